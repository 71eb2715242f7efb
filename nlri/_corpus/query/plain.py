"""Parses a plain query: words and phrases, with `*`, `?` and `|`."""

import re
from collections.abc import Iterator
from itertools import groupby

from nlri._corpus.columns import READINGS, SPELLINGS, Columns, Mask, any_of
from nlri._corpus.fingerprints import SEPARATOR
from nlri._corpus.query.base import MAX_WORDS, malformed
from nlri._corpus.query.pattern import Alternation, Pattern, Series, Term, size
from nlri._corpus.query.phrase import phrase
from nlri._corpus.spelling import cut, tidy
from nlri._dictionary.pos import pos_named
from nlri._model.errors import OptionError, warn
from nlri._model.messages import Message
from nlri._text.characters import has_kanji, to_hiragana

# Japanese keyboards give the full-width forms; ？ is left out, since texts are full of it.
_STARS, _BARS = "*＊", "|｜"
_OPEN_ENDS = f"{_STARS}〜～~"
_OPEN_ENDED = re.compile(rf"([{_OPEN_ENDS}]?)([^{_OPEN_ENDS}{_BARS}?\\]+)([{_OPEN_ENDS}]?)")
_ESCAPE = re.compile(r"\\(.)")
_CHARACTER = re.compile(r"\\?.")
_MAX_PHRASE = MAX_WORDS  # characters


def parse_plain(query: str) -> Series:
    """White space parts the words; those without operators run together into one phrase."""
    parts = list(re.finditer(r"\S+", query))
    # Analysing the words of a query takes time, so too many are refused first.
    if sum(len(list(_split(part[0], _BARS))) for part in parts) > MAX_WORDS:
        raise _too_many(query)
    is_phrase = len(parts) > 1
    items: list[Pattern] = []
    for literal, run in groupby(parts, lambda part: _is_literal(part[0], is_phrase)):
        own = list(run)
        if literal:
            items.append(_phrase(query, own[0].start(), [part[0] for part in own]))
        else:
            items += (each for part in own for each in _words(query, part.start(), part[0]))
    pattern = Series(tuple(items))
    if size(pattern) > MAX_WORDS:
        raise _too_many(query)
    return pattern


def _too_many(query: str) -> OptionError:
    cause = Message("query.words", "a query may name at most {most} words", most=MAX_WORDS)
    return malformed(query, 0, cause)


def _words(query: str, offset: int, part: str) -> list[Pattern]:
    """A part that is not literal: a part of speech, a phrase with an open end, or one word."""
    if pos := _pos_of(part):
        warn(
            Message(
                "query.pos-name",
                "{name} was taken as a part of speech; for the word itself, write \\{name}",
                name=part,
            )
        )
        return [Term(lambda columns: columns.among("pos", [pos]))]
    if set(part) <= set(_OPEN_ENDS):
        return [Term()]
    if not (found := _open_ended(part)):
        return [_choice(query, offset, part)]
    before, after = ([Term()] * bool(end) for end in (found[1], found[3]))
    words = [*before, _phrase(query, offset, [found[2]]), *after]
    # *に入る may also mean one word, such as 気に入る; but no word holds を.
    may_be_one = "を" not in part and not set(part).isdisjoint(_STARS)
    return [Alternation((_wildcard(part), Series(tuple(words))))] if may_be_one else words


def _pos_of(part: str) -> str | None:
    """Only by its Japanese name: noun may well be a word of the text."""
    pos = pos_named(part)
    return pos if pos != part and not part.isascii() else None


def _open_ended(part: str) -> re.Match[str] | None:
    """In *を読む and 本を〜, the sign beside the particle stands for a word."""
    found = _OPEN_ENDED.fullmatch(part)
    if not (found and (found[1] or found[3]) and (has_kanji(part) or "を" in part)):
        return None
    words = cut(found[2])
    edges = words[:1] * bool(found[1]) + words[-1:] * bool(found[3])
    return found if edges and all(each.pos == "particle" for each in edges) else None


def _is_literal(part: str, is_phrase: bool = False) -> bool:
    if _open_ended(part) or (is_phrase and (_pos_of(part) or set(part) <= set(_OPEN_ENDS))):
        return False
    return set(_CHARACTER.findall(part)).isdisjoint(f"{_STARS}{_BARS}?")


def _split(part: str, signs: str) -> Iterator[tuple[int, str]]:
    """The stretches between the unescaped `signs`, each with its offset."""
    start = 0
    for character in _CHARACTER.finditer(part):
        if character[0] in set(signs):
            yield start, part[start : character.start()]
            start = character.end()
    yield start, part[start:]


def _choice(query: str, offset: int, part: str) -> Pattern:
    options: list[Pattern] = []
    for start, option in _split(part, _BARS):
        if not option:
            cause = Message(
                "query.bar",
                "| needs a word on each side, without spaces; write \\| to find the sign",
            )
            raise malformed(query, offset + start, cause)
        literal = _is_literal(option)
        options.append(_phrase(query, offset + start, [option]) if literal else _wildcard(option))
    return options[0] if len(options) == 1 else Alternation(tuple(options))


def _phrase(query: str, offset: int, parts: list[str]) -> Pattern:
    words = " ".join(map(_literal, parts)).split()
    if not 0 < sum(map(len, words)) <= _MAX_PHRASE:
        cause = Message(
            "query.phrase",
            "a phrase has from 1 to {most} visible characters; try {--text}",
            most=_MAX_PHRASE,
        )
        raise malformed(query, offset, cause)
    return phrase(words)


def _literal(text: str) -> str:
    return tidy(_ESCAPE.sub(r"\1", text))


def _wildcard(part: str) -> Term:
    if not part.strip(_STARS):
        return Term()
    patterns = dict.fromkeys(SPELLINGS, _translate(part))
    patterns |= dict.fromkeys(READINGS, _translate(part, hiragana=True))

    def test(columns: Columns) -> Mask:
        found = (columns[field].search(pattern) for field, pattern in patterns.items())
        return columns.mask([index for matches in found for index, _ in matches])

    return Term(test)


def _translate(part: str, hiragana: bool = False) -> str:
    """Wildcards as a regular expression. Its atomic groups keep `*a*a*a*b` from backtracking."""
    one = f"[^{SEPARATOR}]"

    def exactly(text: str) -> str:
        return "".join(map(any_of, to_hiragana(_literal(text)) if hiragana else _literal(text)))

    head, *rest = (
        one.join(exactly(text) for _, text in _split(stretch, "?"))
        for _, stretch in _split(part, _STARS)
    )
    middle = "".join(f"(?>{one}*?{stretch})" for stretch in rest[:-1])
    return f"{head}{middle}{one}*{rest[-1]}" if rest else head
