"""Running text in Roman letters, which needs spaces where Japanese has none."""

import re
from collections.abc import Iterable, Iterator, Sequence
from enum import IntFlag, auto
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nlri._analysis.passage import Passage
from nlri._analysis.per_form import Indexes, PerForm
from nlri._arrays.memo import Memo
from nlri._corpus.columns import Mask
from nlri._files.tables import Tables
from nlri._lists.entry import GIVEN_NAME, SURNAME, ListEntry
from nlri._lists.transcribe.base import (
    Style,
    Transcriber,
    is_japanese,
    keep_line_ends,
    splice,
)
from nlri._model.fields import Form
from nlri._text.roman import Romanizer, WordClass


class _Is(IntFlag):
    """What spacing needs to know of a form."""

    JAPANESE = auto()
    PROPER = auto()
    HOST = auto()
    CLINGER = auto()
    LETTER_FIRST = auto()
    LETTER_LAST = auto()
    CONSONANT_FIRST = auto()
    DOUBLING_LAST = auto()
    LENGTHENER_FIRST = auto()
    KANA_LAST = auto()


# The end of a word and the start of the next that make them one in writing.
_BONDS = (
    (_Is.HOST, _Is.CLINGER),
    (_Is.DOUBLING_LAST, _Is.CONSONANT_FIRST),
    (_Is.KANA_LAST, _Is.LENGTHENER_FIRST),
)
_NAME_START = re.compile(r"^.|(?<=[^\W\d][ ・]).")
_WORD = np.dtype([("roman", object), ("traits", np.uint16)], align=True)
_LETTERS = int(_Is.LETTER_FIRST | _Is.LETTER_LAST)


def _traits_by_character(patterns: dict[_Is, str]) -> Memo[str, int]:
    return Memo(lambda one: sum(trait for trait in patterns if re.match(patterns[trait], one)))


_FIRST = _traits_by_character(
    {
        _Is.LETTER_FIRST: r"\w",
        _Is.CONSONANT_FIRST: "[か-もら-ろゔ]",
        _Is.LENGTHENER_FIRST: "[ーぁぃぅぇぉゃゅょゝゞ]",
    }
)
_LAST = _traits_by_character({_Is.LETTER_LAST: r"[\w%°]", _Is.DOUBLING_LAST: "っ"})
# After a kanji, ー is a dash: 東京ー大阪.
_LAST_WRITTEN = _traits_by_character({_Is.KANA_LAST: "[ぁ-ヺーｦ-ﾟ]"})


class RomanTranscriber(Transcriber):
    """Parts words by spaces, but keeps 思っ and た together, as roman-joins.tsv says."""

    field = "roman"

    def __init__(self, tables: Tables, romanizer: Romanizer, style: Style) -> None:
        self._rewritten = PerForm.many(self._words, _WORD)
        self._romanizer = romanizer
        self._style = style
        self._roles = [
            (_Is[row.choice("role", ("host", "clinger")).upper()], WordClass.of(row))
            for row in tables.rows("roman-joins.tsv", "role", "pos", "conjugation", "reading")
        ]
        self._listed_readings = {each for _, words in self._roles for each in words.readings}
        self._kinds = Memo(self._traits_of_kind)

    def lines(self, passages: Iterable[Passage]) -> Iterator[str]:
        lines = super().lines(passages)
        return map(str.upper, lines) if self._style.upper else lines

    def _words_of(self, entry: ListEntry) -> Sequence[Form]:
        """One plain space parts a surname and a given name, whatever stood between them."""
        words = entry.words
        names = [at for at, word in enumerate(words) if word.tag in (SURNAME, GIVEN_NAME)]
        if entry.kind != "person" or len(names) < 2:
            return words
        order = names[1:] + names[:1] if self._style.given_name_first else names
        return *words[: names[0]], *map(words.__getitem__, order), *words[names[-1] + 1 :]

    def _words(self, forms: list[Form]) -> Iterator[tuple[str, int]]:
        columns = zip(*map(attrgetter("phonetic", "pos", "conjugation"), forms), strict=True)
        return zip(self._romanizer.words(*columns), map(self._traits_of, forms), strict=True)

    def _traits_of(self, form: Form) -> int:
        surface, phonetic = form.surface, form.phonetic
        traits = _FIRST[phonetic[:1]] | _LAST[phonetic[-1:]] | _LAST_WRITTEN[surface[-1:]]
        if not is_japanese(surface):
            return traits & _LETTERS
        # Few readings are listed, and so few kinds of word need to be told apart.
        reading = form.reading if form.reading in self._listed_readings else ""
        return traits | self._kinds[form.pos, form.conjugation, reading, form.origin]

    def _traits_of_kind(self, kind: tuple[str, str | None, str, str | None]) -> int:
        pos, conjugation, reading, origin = kind
        roles = {role for role, words in self._roles if words.holds(pos, conjugation, reading)}
        return sum(roles) + _Is.JAPANESE + _Is.PROPER * (origin == "proper")

    def _pieces(self, passage: Passage) -> NDArray[Any]:
        words = self._rewritten(passage.forms, passage.ids)
        traits = words["traits"].copy()
        japanese = _has(traits, _Is.JAPANESE)
        # These masks are for the seams: before each word, and after the last.
        touching = _between(passage.ends[:-1] == passage.starts[1:])
        bound = self._bound(passage, traits, touching)
        spaced = touching & ~bound & _seams(traits, _Is.LETTER_LAST, _Is.LETTER_FIRST)
        firsts = np.flatnonzero(japanese & ~bound[:-1])
        lasts = np.flatnonzero(japanese & ~bound[1:])
        texts = words["roman"][firsts]
        self._spell_joined(passage, firsts, lasts, texts)
        if self._style.capitals:
            chosen = _has(traits, _Is.PROPER) | _opens_sentence(passage, traits)
            # A given name behind a space may be a common noun too: 小野田 愛.
            chosen[1:] |= _has(traits[:-1], _Is.PROPER) & ~touching[1:-1]
            texts[chosen[firsts]] = [_capitalized(text) for text in texts[chosen[firsts]]]
        spaced[lasts[keep_line_ends(passage, firsts, lasts, texts)] + 1] = False
        pieces = splice(passage, firsts, lasts, texts)
        before, after = pieces[:-1:2], pieces[2::2]
        before[spaced[firsts] & ~japanese[firsts - 1]] += " "
        after[spaced[lasts + 1]] = " " + after[spaced[lasts + 1]]
        return pieces

    def _bound(self, passage: Passage, traits: NDArray[np.uint16], touching: Mask) -> Mask:
        bound = np.zeros_like(touching)
        if not self._romanizer.is_kana_by_kana:
            for left, right in _BONDS:
                bound |= _seams(traits, left, right)
        for word in np.flatnonzero(bound & ~touching).tolist():
            # A space parts them, but a line end within a sentence does not.
            gap = passage.excerpt(passage.ends[word - 1], passage.starts[word])
            bound[word] = "\n" in gap and passage.sentences[word - 1] == passage.sentences[word]
        return bound

    def _spell_joined(
        self, passage: Passage, firsts: Indexes, lasts: Indexes, texts: NDArray[Any]
    ) -> None:
        """Spell anew the spans of several words."""
        joined = np.flatnonzero(lasts > firsts)
        ids = tuple(passage.ids.tolist())
        spelt = Memo[tuple[int, ...], str](
            lambda group: self._romanizer.joined([passage.forms[each] for each in group])
        )
        spans = zip(firsts[joined].tolist(), lasts[joined].tolist(), strict=True)
        texts[joined] = [spelt[ids[first : last + 1]] for first, last in spans]


def _has(traits: NDArray[np.uint16], trait: _Is) -> Mask:
    return (traits & trait.value).astype(bool)


def _between(inner: Mask) -> Mask:
    return np.concatenate(([False], inner, [False]))


def _seams(traits: NDArray[np.uint16], left: _Is, right: _Is) -> Mask:
    return _between(_has(traits[:-1], left) & _has(traits[1:], right))


def _opens_sentence(passage: Passage, traits: NDArray[np.uint16]) -> Mask:
    """The first word of each sentence, brackets and other signs aside."""
    words = np.flatnonzero(_has(traits, _Is.LETTER_FIRST))
    opens = np.zeros(len(passage), bool)
    opens[words[np.diff(passage.sentences[words], prepend=-1) != 0]] = True
    return opens


def _capitalized(text: str) -> str:
    return _NAME_START.sub(lambda found: found[0].upper(), text)
