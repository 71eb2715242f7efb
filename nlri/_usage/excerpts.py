"""From places in a stream back to the text that it was made of."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from nlri._analysis.passage import Passage
from nlri._arrays.hashing import Ints
from nlri._usage.stream import MARGIN


class Excerpt(NamedTuple):
    """The characters `start:end` of a document, which are `text`, within their sentence."""

    document: str
    line: int
    start: int
    end: int
    left: str
    text: str
    right: str

    @property
    def source(self) -> str:
        """A quotation from the built-in model has a credit for its document, and no line."""
        return f"{self.document}:{self.line}" if self.line else self.document


class ExcerptFinder:
    """Some `passages`, and where their sentences start and stop in the stream."""

    def __init__(self, passages: Sequence[Passage], starts: Ints, stops: Ints) -> None:
        self._passages = passages
        self._firsts = list(accumulate(map(len, passages), initial=0))
        self._starts, self._stops = starts, stops

    def locate(self, place: int) -> tuple[Passage, int]:
        """The passage of a word, and its index there."""
        number = place - MARGIN * int(np.searchsorted(self._starts, place, "right"))
        index = bisect_right(self._firsts, number) - 1
        return self._passages[index], number - self._firsts[index]

    def excerpt(self, places: range, context: int) -> Excerpt:
        """The words at `places`, which may reach over the edges of their sentence."""
        sentence = np.searchsorted(self._stops, places.start, "right")
        first, stop = int(self._starts[sentence]), int(self._stops[sentence])
        passage, index = self.locate(first)
        starts, ends = (
            each[index : index + stop - first] for each in (passage.starts, passage.ends)
        )
        head, tail = max(places.start, first) - first, min(places.stop, stop) - 1 - first
        start, end = int(starts[head]), int(ends[tail])
        before, after = max(head - context, 0), min(tail + context, len(ends) - 1)
        return Excerpt(
            passage.outline.name,
            passage.first_line + passage.text.count("\n", 0, start - passage.offset),
            start,
            end,
            "…" * (before > 0) + passage.excerpt(int(starts[before]), start),
            passage.excerpt(start, end),
            passage.excerpt(end, int(ends[after])) + "…" * (after < len(ends) - 1),
        )
