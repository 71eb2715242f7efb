"""A trie that is walked from all positions of a text at once, one depth at a time."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from nlri._lexicon.hashing import Index, Ints, Keys, scatter
from nlri._script.characters import code_points


class Trie:
    """Finds distinct, non-empty strings in a text, and knows each by its place in the list."""

    def __init__(self, strings: Sequence[str]) -> None:
        codes = code_points("".join(strings))
        left = np.fromiter(map(len, strings), np.int64, len(strings))
        at = np.cumsum(left) - left
        growing, nodes = np.arange(len(strings)), np.full(len(strings), -1)
        edges: list[Keys] = []
        last_nodes = np.empty(len(strings), np.int64)
        while len(growing):
            keys, nodes = np.unique(_edge(nodes, codes[at]), return_inverse=True)
            nodes += sum(map(len, edges))
            edges.append(keys)
            last_nodes[growing] = nodes
            longer = left > 1
            growing, nodes, at, left = (
                growing[longer],
                nodes[longer],
                at[longer] + 1,
                left[longer] - 1,
            )
        self._edges = Index(np.concatenate(edges))
        self._string_at = np.full(sum(map(len, edges)), -1, np.int32)
        self._string_at[last_nodes] = np.arange(len(strings))

    def search(self, codes: NDArray[np.uint32], starts: Ints, limits: Ints) -> tuple[Ints, ...]:
        """(start, end, string) of each match that begins at one of `starts`, shortest first.

        A match from `start` goes no further than `limits[start]`.
        """
        found = []
        nodes: Ints = np.full(len(starts), -1)
        ends = starts
        while not found or len(starts):
            nodes = self._edges.find(_edge(nodes, codes.take(ends)))
            alive = np.flatnonzero(nodes >= 0)
            starts, ends, nodes = starts.take(alive), ends.take(alive) + 1, nodes.take(alive)
            strings = self._string_at.take(nodes)
            whole = np.flatnonzero(strings >= 0)
            found.append((starts.take(whole), ends.take(whole), strings.take(whole)))
            alive = np.flatnonzero(ends < limits.take(starts))
            starts, ends, nodes = starts.take(alive), ends.take(alive), nodes.take(alive)
        return tuple(np.concatenate(column) for column in zip(*found, strict=True))

    def get(self, string: str) -> int:
        """The place of a string in the list, or -1."""
        limits = np.array([len(string)])
        _, ends, strings = self.search(code_points(string), np.array([0]), limits)
        return int(strings[-1]) if len(ends) and ends[-1] == len(string) else -1


def _edge(nodes: Ints, codes: NDArray[np.uint32]) -> Keys:
    return scatter((nodes.astype(np.int64) + 1 << 21) + codes)
