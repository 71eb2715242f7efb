"""The hits in one passage: positions only, until they are shown as lines."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nlri._analysis.passage import Passage
from nlri._analysis.per_form import Indexes
from nlri._corpus.store.segments import Segment
from nlri._model.fields import Form

Offsets = NDArray[np.integer[Any]]

# The furthest place that a sort may name, as in L99.
_REACH = 99


class Edge(NamedTuple):
    """The nearest words of the passage before or after, as far as a sort looks."""

    forms: Sequence[Form]
    ids: NDArray[np.int32]

    @classmethod
    def of(cls, passage: Passage, start: int, stop: int) -> "Edge":
        words = np.arange(max(start, 0), min(stop, len(passage)))
        return cls(passage.forms, passage.ids_at(words))

    @classmethod
    def ending(cls, passage: Passage, stop: int) -> "Edge":
        return cls.of(passage, stop - _REACH, stop)

    @classmethod
    def beginning(cls, passage: Passage, start: int) -> "Edge":
        return cls.of(passage, start, start + _REACH)


NO_EDGE = Edge((), np.empty(0, np.int32))


class Hits(NamedTuple):
    """Hit `i` is the words `first[i]:stop[i]`; both ascend. `exact` has offsets that cut words."""

    passage: Passage
    first: Indexes
    stop: Indexes
    exact: tuple[Offsets, Offsets] | None = None
    before: Edge = NO_EDGE
    after: Edge = NO_EDGE

    @property
    def size(self) -> int:
        return len(self.first)

    def take(self, which: Indexes | NDArray[np.bool_]) -> "Hits":
        exact = self.exact and (self.exact[0][which], self.exact[1][which])
        first, stop = self.first[which], self.stop[which]
        return Hits(self.passage, first, stop, exact, self.before, self.after)

    def parted(self) -> Iterator["Hits"]:
        """The hits in a segment, by its parts, so that only those with a hit are unpacked."""
        if not isinstance(segment := self.passage, Segment):
            yield self
            return
        for part, start, which in segment.split(self.first):
            stop = start + len(part)
            before = Edge.ending(segment, start) if start else self.before
            after = Edge.beginning(segment, stop) if stop < len(segment) else self.after
            # Quicker than unpacking the part's own.
            part.ids = segment.ids_at(np.arange(start, stop))
            words = self.first[which] - start, self.stop[which] - start
            yield Hits(part, *words, None, before, after)

    def spans(self) -> tuple[Offsets, Offsets]:
        """Where each keyword starts and ends in the document's text."""
        return self.exact or (self.passage.starts[self.first], self.passage.ends[self.stop - 1])
