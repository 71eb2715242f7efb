"""Running text in Roman letters, which needs spaces where Japanese has none."""

import re
from enum import IntFlag, auto
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nlri._analysis.passage import Passage
from nlri._report.transcribe.base import (
    JAPANESE,
    Mask,
    Transcriber,
    keep_line_ends,
    splice,
)
from nlri._report.words import Indexes, PerForm
from nlri._script.furigana import fold
from nlri._script.memo import Memo
from nlri._script.roman import Romanizer, WordClass
from nlri._tables import Tables
from nlri._word import Form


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
_SOUNDS = {
    _Is.CONSONANT_FIRST: re.compile(r"\A[か-もらりるれろゔ]"),
    _Is.DOUBLING_LAST: re.compile(r"っ\Z"),
    _Is.LENGTHENER_FIRST: re.compile(r"\A[ーぁぃぅぇぉゃゅょゝゞ]"),
}
_SHAPES = {
    _Is.LETTER_FIRST: re.compile(r"\A\w"),
    _Is.LETTER_LAST: re.compile(r"[\w%°]\Z"),
    _Is.KANA_LAST: re.compile(r"[ぁ-ゖー]\Z"),
}


class RomanTranscriber(Transcriber):
    """Parts words by spaces, but keeps 思っ and た together, as roman-joins.tsv says."""

    field = "roman"

    def __init__(self, tables: Tables, romanizer: Romanizer, capitals: bool) -> None:
        super().__init__(lambda form: romanizer.word(form.phonetic, form.pos, form.conjugation))
        self._romanizer = romanizer
        self._capitals = capitals
        self._roles = [
            (_Is[row.choice("role", ("host", "clinger")).upper()], WordClass.of(row))
            for row in tables.rows("roman-joins.tsv", "role", "pos", "conjugation", "reading")
        ]
        self._traits = PerForm(self._traits_of, np.uint16)

    def name(self, text: str, phonetic: str) -> str:
        words = [self._romanizer.word(word, "noun") for word in phonetic.split()]
        return " ".join(map(_capitalized, words) if self._capitals else words)

    def _traits_of(self, form: Form) -> int:
        shape = fold(form.surface)
        traits = [trait for trait, pattern in _SHAPES.items() if pattern.search(shape)]
        if JAPANESE.search(shape):
            traits.append(_Is.JAPANESE)
            traits += [trait for trait, sound in _SOUNDS.items() if sound.search(form.phonetic)]
            traits += [_Is.PROPER] * (form.origin == "proper")
            for role, words in self._roles:
                traits += [role] * words.holds(form.pos, form.conjugation, form.reading)
        return sum(set(traits))

    def _pieces(self, passage: Passage) -> list[Any]:
        traits = self._traits(passage.forms, passage.ids)
        japanese = _has(traits, _Is.JAPANESE)
        # These masks are for the seams: before each word, and after the last.
        touching = _between(passage.ends[:-1] == passage.starts[1:])
        bound = self._bound(passage, traits, touching)
        spaced = touching & ~bound & _seams(traits, _Is.LETTER_LAST, _Is.LETTER_FIRST)
        firsts = np.flatnonzero(japanese & ~bound[:-1])
        lasts = np.flatnonzero(japanese & ~bound[1:])
        texts = self._spell(passage, firsts, lasts)
        if self._capitals:
            chosen = _has(traits, _Is.PROPER) | _opens_sentence(passage, traits)
            texts[chosen[firsts]] = [_capitalized(text) for text in texts[chosen[firsts]]]
        spaced[lasts[keep_line_ends(passage, firsts, lasts, texts)] + 1] = False
        texts[spaced[lasts + 1]] += " "
        after_other_script = spaced[firsts] & ~japanese[firsts - 1]
        texts[after_other_script] = " " + texts[after_other_script]
        return splice(passage, firsts, lasts, texts)

    def _bound(self, passage: Passage, traits: NDArray[np.uint16], touching: Mask) -> Mask:
        bound = np.zeros_like(touching)
        if not self._romanizer.is_kana_by_kana:
            for left, right in _BONDS:
                bound |= _seams(traits, left, right)
        wrapped = _between((np.diff(passage.lines()) == 1) & (np.diff(passage.sentences) == 0))
        return bound & (touching | wrapped)

    def _spell(self, passage: Passage, firsts: Indexes, lasts: Indexes) -> NDArray[Any]:
        texts = self._rewritten(passage.forms, passage.ids[firsts])
        joined = np.flatnonzero(lasts > firsts)
        ids = tuple(passage.ids.tolist())
        spelt = Memo[tuple[int, ...], str](
            lambda group: self._romanizer.joined([passage.forms[each] for each in group])
        )
        spans = zip(firsts[joined].tolist(), lasts[joined].tolist(), strict=True)
        texts[joined] = [spelt[ids[first : last + 1]] for first, last in spans]
        return texts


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
    return text[:1].upper() + text[1:]
