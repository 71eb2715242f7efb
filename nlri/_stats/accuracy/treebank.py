"""Reads UD Japanese CoNLL-U, whose tokens are short units, and joins them into words."""

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from nlri._files.places import error_at, line_of
from nlri._model.messages import Message
from nlri._stats.accuracy.gold import Label, Lines, Sentence
from nlri._text.characters import has_kanji, to_hiragana

# By the longest start of a UniDic tag.
_PARTS_OF_SPEECH = {
    "名詞-数詞": "numeral",
    "名詞": "noun",
    "代名詞": "pronoun",
    "形状詞": "adjectival-noun",
    "動詞": "verb",
    "形容詞": "adjective",
    "副詞": "adverb",
    "接続詞": "conjunction",
    "感動詞": "interjection",
    "連体詞": "adnominal",
    "助詞": "particle",
    "助動詞": "auxiliary",
    "接頭辞": "prefix",
    "接尾辞": "suffix",
    "補助記号": "sign",
    "記号": "sign",
}
_FUNCTION_WORDS = ("助詞", "助動詞")
_NOUN_PARTS = ("名詞", "接尾辞-名詞的", "記号")
_TOKEN = re.compile(r"[0-9]+(?:[-.][0-9]+)?(?:\t[^\t]*){9}")


class ShortUnit(NamedTuple):
    """`tag` is UniDic's, such as 名詞-数詞. `long_tag` is that of the long unit, if given."""

    surface: str
    tag: str
    reading: str = ""
    lemma: str = ""
    long_tag: str = ""
    begins_long_unit: bool = True
    lexeme: str = ""


def is_conllu(lines: Lines) -> bool:
    first = next((line for _, line in lines if line.strip() and not line.startswith("#")), "")
    return _TOKEN.fullmatch(first) is not None


def has_long_units(lines: Lines) -> bool:
    return any("LUWBILabel=" in line for _, line in lines)


def read_conllu(lines: Lines, name: str, *, short: bool) -> Iterator[Sentence]:
    """The sentences in short units, or in words: by long-unit labels, or else by plain rules."""
    for filled, group in groupby(lines, key=lambda numbered: bool(numbered[1].strip())):
        block = list(group)
        units = list(_units(block, name)) if filled else []
        if units:
            texts = (line.partition("=")[2] for _, line in block if re.match("# *text *=", line))
            text = next(texts, "".join(unit.surface for unit in units)).strip()
            words = [_short(unit) for unit in units] if short else map(as_word, group_words(units))
            yield Sentence(block[0][0], text, list(words))


def group_words(units: Sequence[ShortUnit]) -> list[list[ShortUnit]]:
    words: list[list[ShortUnit]] = []
    for unit in units:
        if words and (_by_labels(unit) if unit.long_tag else _by_rules(words[-1][-1], unit)):
            words[-1].append(unit)
        else:
            words.append([unit])
    return words


def as_word(units: list[ShortUnit]) -> Label:
    *fronts, last = units
    labelled = last.long_tag and not last.long_tag.startswith(_FUNCTION_WORDS)
    # A suffix makes a word of the class that it names: 接尾辞-形容詞的 an adjective.
    pos = _pos(last.long_tag if labelled else last.tag.removeprefix("接尾辞-"))
    readings = [unit.reading for unit in units]
    return Label(
        "".join(unit.surface for unit in units),
        "".join(readings) if all(readings) else "",
        last.lemma and "".join(unit.surface for unit in fronts) + last.lemma,
        "noun" if pos in ("prefix", "suffix") else pos,
    )


def _short(unit: ShortUnit) -> Label:
    return Label(
        unit.surface,
        unit.reading,
        unit.lemma,
        _pos(unit.tag),
        lexeme=unit.lexeme,
        tag=unit.tag if _pos(unit.tag) else "",
    )


def _pos(tag: str) -> str:
    return next((pos for start, pos in _PARTS_OF_SPEECH.items() if tag.startswith(start)), "")


def _by_labels(unit: ShortUnit) -> bool:
    """Our word is the long unit, but that set phrases of function words stay apart."""
    return not unit.begins_long_unit and not unit.long_tag.startswith(_FUNCTION_WORDS)


def _by_rules(front: ShortUnit, unit: ShortUnit) -> bool:
    if any(each.tag.startswith((*_FUNCTION_WORDS, "補助記号")) for each in (front, unit)):
        return False
    if front.tag.startswith("接頭辞") or unit.tag.startswith("接尾辞"):
        return True
    if unit.tag.startswith("動詞"):
        is_light = unit.lemma in ("する", "為る", "できる", "出来る")
        is_renyo = front.tag.startswith("動詞") and front.surface != front.lemma
        return is_renyo or (is_light and "サ変" in front.tag)
    is_noun = front.tag.startswith(_NOUN_PARTS) and "副詞可能" not in front.tag
    return is_noun and unit.tag.startswith(_NOUN_PARTS)


def _units(block: Lines, name: str) -> Iterator[ShortUnit]:
    for number, line in block:
        if line.startswith("#"):
            continue
        if not _TOKEN.fullmatch(line):
            cause = Message("gold.token", "a CoNLL-U token has an ID and nine more cells")
            raise error_at(line_of(name, number), cause)
        index, surface, lemma, _, tag, *_, misc = line.split("\t")
        # Ranges and empty nodes are no text of their own.
        if index.isdecimal():
            notes = dict(item.partition("=")[::2] for item in misc.split("|"))
            info = _unidic_info(surface, notes.get("UnidicInfo", ""))
            reading, lemma, lexeme = info or (notes.get("Reading", ""), lemma, "")
            begins = notes.get("LUWBILabel") != "I"
            long_tag = notes.get("LUWPOS", tag) if "LUWBILabel" in notes else ""
            yield ShortUnit(surface, tag, reading, lemma.strip("_"), long_tag, begins, lexeme)


def _unidic_info(surface: str, info: str) -> tuple[str, str, str] | None:
    """A token's reading, its dictionary form in the text's own spelling, and its lexeme."""
    fields = next(csv.reader([info[: csv.field_size_limit()]]), [])
    if len(fields) < 5:
        return None
    _, lexeme, _, lemma, sound = fields[:5]
    # Only the pronunciation is given, which differs from the spelling in this one word.
    reading = to_hiragana(sound).replace("ゆー", "いう") if lexeme == "言う" else to_hiragana(sound)
    return reading if has_kanji(surface) else to_hiragana(surface), lemma, lexeme
