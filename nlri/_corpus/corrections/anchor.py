"""Finds a place again in an edited text, by its surroundings, or says that it is not sure."""

import re
from typing import NamedTuple

import numpy as np

from nlri._corpus.corrections.unspaced import UnspacedText
from nlri._corpus.query.base import Indexes
from nlri._dictionary.amend import shared_length

_CONTEXT = 100  # characters remembered on each side
_CONVINCING = 8  # this many unchanged neighbours identify a place, if no other had as many
_SENTENCE_END = re.compile("[。．！？!?\n]")
# An unspaced text has no white space, so a line end can stand for its beginning and its end.
_EDGE = "\n"


class AnchorMatch(NamedTuple):
    """`start` is an offset. A side is `new` if the character next to the place has changed."""

    start: int
    new_left: bool
    new_right: bool


class Anchor(NamedTuple):
    """What tells one occurrence of a string from the others in its document.

    `rival` is the most neighbours that any other occurrence shared with it. `twins` occurrences
    stood in the same sentence word for word, and it was the one at `rank` among them.
    """

    before: str
    after: str
    rival: int
    twins: int
    rank: int

    @classmethod
    def at(cls, text: UnspacedText, string: str, offset: int) -> "Anchor":
        start = int(text.indexes(offset)[0])
        anchor = cls(*_surroundings(text, start, len(string)), 0, 0, 0)
        found = text.occurrences(string)
        left, right = anchor._likeness(text, found, len(string))
        twins = found[anchor._in_same_sentence(left, right)]
        rival = int((left + right)[found != start].max(initial=0))
        return anchor._replace(rival=rival, twins=len(twins), rank=int((twins < start).sum()))

    def find(self, text: UnspacedText, string: str) -> AnchorMatch | None:
        found = text.occurrences(string)
        left, right = self._likeness(text, found, len(string))
        scores, same_sentence = left + right, self._in_same_sentence(left, right)
        best = np.flatnonzero(scores == scores.max(initial=0))
        # Only the place itself can be more like its old self than any other place was.
        if len(best) == 1 and scores[best[0]] > self.rival:
            chosen = best[0]
            if scores[chosen] < _CONVINCING and not same_sentence[chosen]:
                return None
        elif same_sentence.sum() == self.twins and (self.twins == 1 or self.rival >= _CONTEXT):
            chosen = np.flatnonzero(same_sentence)[self.rank]
        else:
            return None
        return AnchorMatch(int(text.offsets[found[chosen]]), not left[chosen], not right[chosen])

    def _likeness(self, text: UnspacedText, found: Indexes, length: int) -> tuple[Indexes, Indexes]:
        """For each occurrence, how many neighbours on its left and right are the anchor's."""
        left = _agreement(text, found - 1, -1, self.before[::-1])
        return left, _agreement(text, found + length, 1, self.after)

    def _in_same_sentence(self, left: Indexes, right: Indexes) -> np.ndarray:
        opening = _SENTENCE_END.split(self.before)[-1]
        closing = _SENTENCE_END.split(self.after)[0]
        return (left >= len(opening)) & (right >= len(closing))


def _surroundings(text: UnspacedText, start: int, length: int) -> tuple[str, str]:
    before = text.text[max(start - _CONTEXT, 0) : start]
    after = text.text[start + length : start + length + _CONTEXT]
    return (_EDGE + before)[-_CONTEXT:], (after + _EDGE)[:_CONTEXT]


def _before(text: str, end: int) -> str:
    return text[max(end - _CONTEXT, 0) : end][::-1]


def _agreement(text: UnspacedText, starts: Indexes, direction: int, expected: str) -> Indexes:
    """How many of the `expected` characters the text has, going one way from each start."""
    lengths = np.zeros(len(starts), np.intp)
    running = np.arange(len(starts))
    for step, character in enumerate(expected):
        places = starts[running] + step * direction
        inside = (places >= 0) & (places < len(text.text))
        codes = np.where(inside, text.codes.take(places, mode="clip"), ord(_EDGE))
        running = running[codes == ord(character)]
        lengths[running] += 1
        if len(running) <= 1:
            break
    else:
        return lengths
    # Mostly one place is soon left, and strings compare faster than arrays of one.
    for index in running.tolist():
        start, whole = int(starts[index]), text.text
        found = whole[start : start + _CONTEXT] if direction > 0 else _before(whole, start + 1)
        lengths[index] = shared_length(found.ljust(_CONTEXT, _EDGE), expected)
    return lengths
