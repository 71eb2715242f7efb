"""A trie that is walked from all positions of a text at once, one depth at a time."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from nlri._arrays.hashing import Index, Ints, Keys, scatter, scatter_one
from nlri._arrays.strings import code_points

_CODE_BITS = 21


class Trie:
    """Finds distinct, non-empty strings in a text, and knows each by its place in the list.

    That place is also the number of the node where the string ends; other nodes come after them.
    """

    def __init__(self, strings: Sequence[str]) -> None:
        self._strings = len(strings)
        codes = code_points("".join(strings))
        lengths = np.fromiter(map(len, strings), np.int64, len(strings))
        starts = np.cumsum(lengths) - lengths
        growing, nodes = np.arange(len(strings)), np.full(len(strings), -1)
        edges, count = np.empty(len(codes), np.uint64), len(strings)
        for depth in range(lengths.max()):
            keys = _edge(nodes, codes[starts[growing] + depth])
            keys, taken = np.unique(keys, return_inverse=True)
            ended = lengths[growing] == depth + 1
            targets = np.full(len(keys), -1)
            targets[taken[ended]] = growing[ended]
            inner = np.flatnonzero(targets < 0)
            targets[inner] = count + np.arange(len(inner))
            edges[targets], count = keys, count + len(inner)
            growing, nodes = growing[~ended], targets[taken[~ended]]
        self._edges = Index(edges[:count])

    def search(self, codes: NDArray[np.uint32], starts: Ints, limits: Ints) -> tuple[Ints, ...]:
        """(start, end, string) of each match that begins at one of `starts`, shortest first.

        A match from `start` goes no further than `limits[start]`.
        """
        found: list[tuple[Ints, Ints, Ints]] = []
        nodes: Ints = np.full(len(starts), -1)
        while not found or len(starts):
            ends = starts + (len(found) + 1)
            nodes = self._edges.find(_edge(nodes, codes.take(ends - 1)))
            whole = (nodes < self._strings).nonzero()[0]
            found.append((starts.take(whole), ends.take(whole), nodes.take(whole)))
            alive = ((nodes < self._edges.size) & (ends < limits.take(starts))).nonzero()[0]
            starts, nodes = starts.take(alive), nodes.take(alive)
        return tuple(np.concatenate(column) for column in zip(*found, strict=True))

    def get(self, string: str) -> int:
        """The place of a string in the list, or -1."""
        node = -1
        for character in string:
            node = self._edges.find_one(scatter_one((node + 1 << _CODE_BITS) + ord(character)))
            if node == self._edges.size:
                break
        return node if node < self._strings else -1


def _edge(nodes: Ints, codes: NDArray[np.uint32]) -> Keys:
    return scatter((nodes.astype(np.int64) + 1 << _CODE_BITS) + codes)
