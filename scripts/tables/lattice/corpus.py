"""Labelled text as an array of tokens, and how far each label is known."""

import re
from collections.abc import Iterable, Iterator, Sequence
from difflib import SequenceMatcher
from enum import IntEnum
from functools import cache
from itertools import accumulate, pairwise
from typing import NamedTuple, Self

import numpy as np

from nlri._arrays.hashing import ranges
from nlri._dictionary.unidic import UnidicToken
from nlri._text.characters import has_kanji, to_hiragana
from nlri._text.order import spell_out_long_marks

from .teacher import EDGE

Ruby = tuple[int, int, str]

_SAME_SOUND = str.maketrans("ぢづ", "じず", "|")
_LONG_VOWEL = re.compile(
    "(?<=[おこごそぞとどのほぼぽもよょろ])う|(?<=[えけげせぜてでねへべぺめれ])い"
)


class Trust(IntEnum):
    """How much of a token's label is known."""

    NOTHING = 0
    # Its ends and its tag.
    TAG = 1
    # All of it, on the teacher's word.
    TEACHER = 2
    # All of it, on the word of a second reader, or of its kanji before it was respelt.
    WITNESS = 3
    # All of it, on the word of an author who gives ruby only where it is needed.
    RUBY = 4
    # All of it, on a person's word.
    GOLD = 5


class Edit(NamedTuple):
    """Other tokens for those from `first` to `stop`."""

    first: int
    stop: int
    tokens: Sequence[int]
    trust: int


class LabelledSentences(NamedTuple):
    """Sentences, each with an EDGE behind it."""

    tokens: np.ndarray
    trust: np.ndarray

    @classmethod
    def of(cls, tokens: Sequence[int], trust: Trust = Trust.TEACHER) -> Self:
        return cls(np.array(tokens, np.int32), np.full(len(tokens), trust, np.int8))

    @classmethod
    def joined(cls, parts: Iterable["LabelledSentences"]) -> Self:
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def split_like(self, parts: Iterable["LabelledSentences"]) -> list["LabelledSentences"]:
        ends = accumulate((len(part.tokens) for part in parts), initial=0)
        return [self.take(np.arange(first, stop)) for first, stop in pairwise(ends)]

    def sentence_ids(self) -> np.ndarray:
        is_edge = self.tokens == EDGE
        return np.cumsum(is_edge) - is_edge

    def take(self, places: np.ndarray) -> "LabelledSentences":
        return LabelledSentences(self.tokens[places], self.trust[places])

    def replaced(self, edits: Iterable[Edit]) -> "LabelledSentences":
        """The edits are in order. One that overlaps an earlier one is left out."""
        numbers, trust, done = [], [], 0
        for first, stop, tokens, level in edits:
            if first >= done:
                numbers += self.tokens[done:first], np.array(tokens, np.int32)
                trust += self.trust[done:first], np.full(len(tokens), level, np.int8)
                done = stop
        return LabelledSentences(
            np.concatenate([*numbers, self.tokens[done:]]),
            np.concatenate([*trust, self.trust[done:]]),
        )

    def share(self, first: int, stop: int, of: int) -> "LabelledSentences":
        """The sentences from `first` to `stop` of each `of`."""
        turn = self.sentence_ids() % of
        return self.take((first <= turn) & (turn < stop))

    def shuffled_batches(self, chance: np.random.Generator, size: int) -> list[np.ndarray]:
        """The places of whole sentences in a random order, about `size` tokens at a time."""
        ends = np.flatnonzero(self.tokens == EDGE) + 1
        order = chance.permutation(len(ends))
        lengths = np.diff(ends, prepend=0)[order]
        cuts = lengths.cumsum()
        cuts = np.unique(cuts[cuts.searchsorted(np.arange(size, cuts[-1] - size // 4, size))])
        return np.split(ranges(ends[order] - lengths, lengths), cuts[cuts < ends[-1]])


@cache
def sound(reading: str) -> str:
    """A reading with each long vowel spelt in one way."""
    return spell_out_long_marks(_LONG_VOWEL.sub("ー", to_hiragana(reading).translate(_SAME_SOUND)))


def rubies_of(cut: Sequence[UnidicToken], heard: str) -> Iterator[Ruby]:
    """The sound of a whole sentence, shared out where the teacher's sound agrees with it."""
    heard = re.sub("[^ぁ-ゖー]", "", heard)
    sounds = [token.pronounced for token in cut]
    matcher = SequenceMatcher(None, sound("".join(sounds)), sound(heard), autojunk=False)
    same = {a + n: b + n for a, b, size in matcher.get_matching_blocks() for n in range(size + 1)}
    text = "".join(token.surface for token in cut)
    places = accumulate((len(token.surface) for token in cut), initial=0)
    ends = zip(places, accumulate(map(len, sounds), initial=0), strict=True)
    anchors = [(place, same[end]) for place, end in ends if end in same]
    for (start, first), (end, last) in pairwise(anchors):
        if has_kanji(text[start:end]):
            yield start, end, heard[first:last]
