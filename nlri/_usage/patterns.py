"""Finds the patterns of usage-patterns.tsv: the stem of a word, and the letters after it.

They are matched by letters and not by words, since the engine cuts a wrong ending in odd ways:
寒いくない may come out as 寒|いく|ない, and 静かくない as one unknown noun.
"""

from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from nlri._arrays.hashing import Ints, Keys, Mask, hash_strings, ranges
from nlri._arrays.strings import code_points
from nlri._usage.grammar import WORD_CLASSES, Pattern
from nlri._usage.lookup import among
from nlri._usage.stream import Stream

_FOLLOWER_TRAITS = {"noun": "is_nominal", "verb": "is_verb", "sign": "is_sign"}
_SHORTEST_STEM = 2
_LAST_HIRAGANA = ord("ゟ")


class Matches(NamedTuple):
    """Each is of the `pattern` of that index, in the words `start:stop`."""

    pattern: Ints
    start: Ints
    stop: Ints


class Letters:
    """A stream as text, from the `surfaces` of its forms."""

    def __init__(self, stream: Stream, surfaces: Sequence[str]) -> None:
        self._stream = stream
        used, sizes = np.flatnonzero(np.bincount(stream.ids)), np.zeros(len(surfaces), np.intp)
        words = [surfaces[id] or "\n" for id in used.tolist()]
        sizes[used], letters = [*map(len, words)], code_points("".join(words))
        self._offsets = np.append(0, np.cumsum(sizes[stream.ids]))
        self._codes = letters[ranges((np.cumsum(sizes) - sizes)[stream.ids], sizes[stream.ids])]

    def matches(self, patterns: Sequence[Pattern]) -> Matches:
        classes = self._stream.at("word_class")
        words = {name: np.flatnonzero(classes == n) for n, name in enumerate(WORD_CLASSES)}
        ends = {
            name: self._offsets[places] + self._stream.at("stem_size", places)
            for name, places in words.items()
        }
        found = [np.zeros((3, 0), np.intp)]
        for index, (word_class, ending, before, never_before, never_after) in enumerate(patterns):
            fits = self._reads(ends[word_class], ending)
            start, end = words[word_class][fits], ends[word_class][fits] + len(ending)
            stop = np.searchsorted(self._offsets, end)
            fits = self._is_before(end, stop, before)
            for each in never_before:
                fits &= ~self._reads(end, each)
            for each in never_after:
                fits &= ~self._reads(self._offsets[start], each + ending)
            found.append(np.stack([np.full(len(start), index), start, stop])[:, fits])
        return Matches(*np.concatenate(found, axis=1))

    def _reads(self, offsets: Ints, text: str) -> Mask:
        fits = np.ones(len(offsets), np.bool_)
        for distance, letter in enumerate(text):
            fits[fits] = self._codes.take(offsets[fits] + distance, mode="clip") == ord(letter)
        return fits

    def _is_before(self, end: Ints, stop: Ints, follower: str) -> Mask:
        """Within a word, which must then be unknown, only kanji or katakana can begin another."""
        is_cut = self._offsets[stop] == end
        is_whole = self._stream.at(_FOLLOWER_TRAITS[follower], stop) if follower else True
        is_inside = self._stream.at("is_noun", stop - 1) & (self._codes[end] > _LAST_HIRAGANA)
        return np.where(is_cut, is_whole, is_inside if follower else True)


def with_hidden_stems(stream: Stream, surfaces: Sequence[str], lemmas: dict[str, Keys]) -> Stream:
    """A noun or a verb that is the stem of one of the `lemmas` of a class is taken for that stem.

    So is the beginning of an unknown one. The engine takes 便利 for a noun unless な follows, and
    so the 寒 of 寒いくない; and it takes the 静かく of 静かくない for a verb.
    """
    traits = stream.traits | {
        name: stream.traits[name].copy() for name in ("word_class", "stem_size")
    }
    # What is set last stays: a word's longest stem, of the first class that it has one of.
    stems = [
        (id, size)
        for id in set(stream.ids[stream.at("is_noun") | stream.at("is_verb")].tolist())
        for size in range(1, len(surfaces[id]) + 1)
        if size == len(surfaces[id]) or (size >= _SHORTEST_STEM and not traits["count"][id])
    ]
    for word_class, known in reversed(lemmas.items()):
        ending = "い" * (word_class == "adjective")
        keys = hash_strings([surfaces[id][:size] + ending for id, size in stems])
        for id, size in compress(stems, among(keys, known)):
            traits["word_class"][id], traits["stem_size"][id] = WORD_CLASSES.index(word_class), size
    return Stream(traits, stream.ids)
