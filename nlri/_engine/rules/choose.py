"""Step 2: the cheapest path through the lattice.

A character that only one node covers (、, を, a sentence's edge) lies on every path. Such anchors
part the strip into short lanes, and all lanes advance together, one character at a time.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nlri._engine.rules.propose import Lattice
from nlri._lexicon.hashing import Ints, ranges

# A path that costs this much more than the best one up to the same place is given up.
BEAM = 80
NO_RIVAL = 10_000
# A total and its node share one integer, so that one minimum finds both.
_NODE_BITS = 28
_NODE = (1 << _NODE_BITS) - 1


class Choice(NamedTuple):
    """The nodes of the cheapest path, and for each the best node that ends with it but starts
    elsewhere, with its extra cost. `fronts` holds the best node in front of every node."""

    nodes: Ints
    rivals: Ints
    margins: Ints
    fronts: Ints


def choose(
    lattice: Lattice, costs: Ints, kinds: Ints, matrix: NDArray[np.int16], beam: int = BEAM
) -> Choice:
    """Search a lattice whose nodes have `costs` and classes `kinds`, which index `matrix`."""
    search = _Search(lattice, costs, kinds, matrix)
    for step in range(len(search.first_place) - 1):
        search.advance(step, beam)
    nodes = search.trace_back()
    return Choice(nodes, *search.rivals(nodes), search.fronts)


class _Search:
    """Places are ranked by their step, the distance from their lane's start, and nodes are
    sorted by the ranks of their starts and of their ends, so that each step works on slices."""

    def __init__(
        self, lattice: Lattice, costs: Ints, kinds: Ints, matrix: NDArray[np.int16]
    ) -> None:
        self.starts, self.ends, _ = lattice
        size = int(self.ends.max()) + 1
        leaving = np.bincount(self.starts, minlength=size)
        arriving = np.bincount(self.ends, minlength=size)
        self.anchors = (np.cumsum(leaving - arriving) == 1).take(self.starts)

        # Place 0 has only the first edge behind it, and the last place has nothing.
        places = np.flatnonzero(leaving)[1:]
        opens_lane = np.zeros(size, bool)
        opens_lane[self.ends[self.anchors]] = True
        order = np.arange(len(places))
        steps = order - np.maximum.accumulate(order * opens_lane.take(places))
        places = places.take(_stable_order(steps))
        self.first_place: list[int] = _firsts(np.bincount(steps)).tolist()
        self.leaving, self.arriving = leaving.take(places), arriving.take(places)
        self.first_out, self.first_in = _firsts(self.leaving), _firsts(self.arriving)
        self.by_end, self.first_by_end = _stable_order(self.ends), _firsts(arriving)
        self.ins = self.by_end.take(ranges(self.first_by_end.take(places), self.arriving))
        self.outs = _stable_order(self.starts).take(
            ranges(_firsts(leaving).take(places), self.leaving)
        )

        self.matrix, self.kinds = matrix, kinds.astype(np.intp)
        self.rows = self.kinds * len(matrix)
        self.costs = costs
        self.totals = np.zeros(len(costs), np.int64)
        self.fronts = np.zeros(len(costs), np.int64)

    def advance(self, step: int, beam: int) -> None:
        """Find the best way into each node that starts at this step of any lane."""
        first, last = self.first_place[step : step + 2]
        ins = self.ins[self.first_in[first] : self.first_in[last]]
        outs = self.outs[self.first_out[first] : self.first_out[last]]
        groups = self.first_in[first:last] - self.first_in[first]
        totals = self.totals.take(ins)
        kept = totals <= (np.minimum.reduceat(totals, groups) + beam).repeat(
            self.arriving[first:last]
        )
        counts = np.add.reduceat(kept, groups, dtype=np.intp)
        ins = ins.compress(kept)
        packed = totals.compress(kept) << _NODE_BITS | ins

        degrees = counts.repeat(self.leaving[first:last])
        first_edges = degrees.cumsum() - degrees
        sources = (
            (counts.cumsum() - counts).repeat(self.leaving[first:last]) - first_edges
        ).repeat(degrees)
        sources += np.arange(len(sources))
        links = self.matrix.take(
            self.rows.take(ins).take(sources) + self.kinds.take(outs).repeat(degrees)
        )
        best = np.minimum.reduceat(
            (links.astype(np.int64) << _NODE_BITS) + packed.take(sources), first_edges
        )
        self.fronts[outs] = best & _NODE
        self.totals[outs] = ((best >> _NODE_BITS) + self.costs.take(outs)) * ~self.anchors.take(
            outs
        )

    def trace_back(self) -> Ints:
        found = [nodes := np.flatnonzero(self.anchors)]
        nodes = nodes[self.starts.take(nodes) > 0]
        while len(nodes):
            nodes = self.fronts.take(nodes)
            found.append(nodes := nodes[~self.anchors.take(nodes)])
        path = np.concatenate(found)
        return path.take(np.argsort(self.starts.take(path)))

    def rivals(self, path: Ints) -> tuple[Ints, Ints]:
        rivals, margins = np.full(len(path), -1), np.full(len(path), NO_RIVAL)
        ends = self.ends.take(path[:-1])
        firsts = self.first_by_end.take(ends)
        counts = self.first_by_end.take(ends + 1) - firsts
        others = self.by_end.take(ranges(firsts, counts))
        at = np.arange(len(ends)).repeat(counts)
        differ = self.starts.take(others) != self.starts.take(path).repeat(np.append(counts, 0))
        others, at = others.compress(differ), at.compress(differ)
        groups = np.flatnonzero(np.diff(at, prepend=-1))
        best = np.minimum.reduceat(
            self._up_to(others, path.take(at + 1)) << _NODE_BITS | others, groups
        )
        at = at.take(groups)
        rivals[at] = best & _NODE
        margins[at] = (best >> _NODE_BITS) - self._up_to(path.take(at), path.take(at + 1))
        return rivals, margins

    def _up_to(self, fronts: Ints, nodes: Ints) -> Ints:
        return self.totals.take(fronts) + self.matrix.take(
            self.rows.take(fronts) + self.kinds.take(nodes)
        )


def _firsts(counts: Ints) -> Ints:
    return np.concatenate(([0], counts.cumsum()))


def _stable_order(values: Ints) -> Ints:
    # NumPy sorts 16-bit integers by radix, several times as fast as wider ones.
    small = values.astype(np.uint16) if values.max() < 2**16 else values
    return small.argsort(kind="stable")
