"""The hits in one passage: positions only, until they are shown as lines."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nlri._analysis.passage import Passage
from nlri._analysis.per_form import Indexes
from nlri._corpus.store.runs import Run
from nlri._model.fields import Form

Offsets = NDArray[np.integer[Any]]


class Edge(NamedTuple):
    """The nearest words of the passage before or after, as far as a sort looks."""

    forms: Sequence[Form]
    ids: NDArray[np.int32]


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
        """The hits in a run, by its parts, so that only those with a hit are unpacked."""
        if not isinstance(run := self.passage, Run):
            yield self
            return
        cuts = pairwise(self.first.searchsorted(run.bounds).tolist())
        for part, start, (low, high) in zip(run.parts, run.bounds, cuts, strict=False):
            if low < high:
                part.ids = run.ids[start : start + len(part)].astype(np.int32)
                yield Hits(part, self.first[low:high] - start, self.stop[low:high] - start)

    def spans(self) -> tuple[Offsets, Offsets]:
        """Where each keyword starts and ends in the document's text."""
        return self.exact or (self.passage.starts[self.first], self.passage.ends[self.stop - 1])
