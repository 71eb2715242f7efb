"""Step 2: the cheapest path through the lattice.

This is Viterbi's search with a beam: from left to right, each node keeps the cheapest way into
it. tests/test_viterbi.py has it as a plain loop. Here it is laid out for NumPy, which needs many
nodes at a time. A character that only one node covers (、, を, a sentence's edge) lies on every
path. Such anchors part the text into short lanes, and all lanes advance together.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from nlri._arrays.hashing import Ints, ranges
from nlri._engine.lattice.builder import Lattice

# A path that costs this much more than the best one up to the same place is given up.
BEAM = 80
NO_RIVAL = 10_000
# A total and its node share one integer, so that one minimum finds both.
_NODE_BITS = 28
_NODE = (1 << _NODE_BITS) - 1
_UNREACHED = 1 << 62


# From the units of some nodes, a function that gives the costs of links between those nodes.
Linker = Callable[[Ints], Callable[[Ints, Ints], Ints]]


class BestPath(NamedTuple):
    """The nodes of the cheapest path. `margins` has for every node how much dearer the cheapest
    path through that node is, or NO_RIVAL if it is out of the beam."""

    nodes: Ints
    margins: Ints


def viterbi(
    lattice: Lattice, costs: Ints, linker: Linker, beam: int = BEAM, *, with_margins: bool = True
) -> BestPath:
    """Without margins, which take a tenth of the time, `margins` is empty."""
    search = _Search(lattice, costs, linker)
    links = []
    for step in range(len(search.first_place) - 1):
        ways, behinds = search.advance(step, beam)
        if with_margins:
            links.append(_Links(ways, behinds.astype(np.int32)))
    margins = np.empty(len(costs) * with_margins, np.int32)
    if with_margins:
        margins[search.order] = search.margins(links, beam)
    return BestPath(search.order.take(search.trace_back()), margins)


class _Links(NamedTuple):
    """Ways into the nodes `behinds`, each as its total and the node that it comes from."""

    ways: Ints
    behinds: Ints


class _Search:
    """Places are ranked by their step, the distance from their lane's start. Nodes are numbered
    anew by the ranks of their starts, and `ins` lists them by the ranks of their ends, so that
    each step works on slices."""

    def __init__(self, lattice: Lattice, costs: Ints, linker: Linker) -> None:
        size = int(lattice.ends.max()) + 1
        leaving = np.bincount(lattice.starts, minlength=size)
        arriving = np.bincount(lattice.ends, minlength=size)
        is_anchor = np.cumsum(leaving - arriving) == 1
        # The first place has only an edge behind it, and the last has nothing: they rank last.
        inner = np.flatnonzero(leaving)[1:]
        count = np.arange(len(inner))
        steps = count - np.maximum.accumulate(count * is_anchor.take(inner - 1))
        self.first_place: list[int] = _firsts(np.bincount(steps)).tolist()
        # NumPy sorts 16-bit integers by radix, several times as fast as wider ones.
        narrow = np.min_scalar_type(size)
        self.places = np.append(inner.take(steps.astype(narrow).argsort(stable=True)), 0)
        ranks = np.full(size, len(self.places), narrow)
        ranks[self.places] = np.arange(len(self.places))

        self.order = ranks.take(lattice.starts).argsort(stable=True)
        self.leaving, arriving = leaving.take(self.places), arriving.take(self.places)
        self.first_out, self.first_in = _firsts(self.leaving), _firsts(arriving)
        self.starts = self.places.astype(narrow).repeat(self.leaving)
        self.ends = lattice.ends.astype(narrow).take(self.order)
        self.ins = ranks.take(self.ends).argsort(stable=True)
        self.end_ranks = np.arange(len(self.places), dtype=narrow).repeat(arriving)

        self.link = linker(lattice.units.take(self.order))
        self.costs = costs.take(self.order)
        self.anchors = is_anchor.take(self.places).repeat(self.leaving)
        self.totals = np.zeros(len(costs), np.int64)
        self.ways_in = np.full(len(costs), _UNREACHED)
        self.cheapest = np.full(len(self.places), _UNREACHED)

    def advance(self, step: int, beam: int) -> _Links:
        """Find the best way into each node that starts at this step of any lane, and give all
        the ways that were tried, with their totals."""
        first, last = self.first_place[step : step + 2]
        arrivals = slice(self.first_in[first], self.first_in[last])
        ins, places = self.ins[arrivals], self.end_ranks[arrivals].astype(np.intp)
        totals = self.totals.take(ins)
        np.minimum.at(self.cheapest, places, totals)
        kept = (totals - self.cheapest.take(places) <= beam).nonzero()[0]
        places, ways = places.take(kept), totals.take(kept) << _NODE_BITS | ins.take(kept)

        degrees = self.leaving.take(places)
        ways, outs = ways.repeat(degrees), ranges(self.first_out.take(places), degrees)
        ways += self.link(ways & _NODE, outs) << _NODE_BITS
        np.minimum.at(self.ways_in, outs, ways)
        # Each lane counts from nothing.
        own = slice(self.first_out[first], self.first_out[last])
        best = self.ways_in[own] >> _NODE_BITS
        self.totals[own] = (best + self.costs[own]) * ~self.anchors[own]
        return _Links(ways, outs)

    def trace_back(self) -> Ints:
        starting_at = np.full(self.ends.max(), -1)
        nodes = np.flatnonzero(self.anchors)
        while len(nodes):
            starting_at[self.starts.take(nodes)] = nodes
            nodes = self.ways_in.take(nodes) & _NODE
            nodes = nodes.compress(~self.anchors.take(nodes))
        return starting_at.compress(starting_at >= 0)

    def margins(self, links: list[_Links], beam: int) -> Ints:
        """From right to left: a node's margin is the least sum of regrets on a way to an anchor.
        A link's regret is how much dearer it is than the best way into the node behind."""
        margins = np.where(self.anchors, 0, NO_RIVAL)
        for ways, behinds in reversed(links):
            near = (margins.take(behinds) < beam).nonzero()[0]
            ways, behinds = ways.take(near), behinds.take(near)
            regrets = (ways >> _NODE_BITS) - (self.ways_in.take(behinds) >> _NODE_BITS)
            np.minimum.at(margins, ways & _NODE, regrets + margins.take(behinds))
        margins[margins >= beam] = NO_RIVAL
        return margins


def _firsts(counts: Ints) -> Ints:
    return np.concatenate(([0], counts.cumsum()))
