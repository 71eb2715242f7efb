"""The runners-up of a path: the nodes that the next cheapest paths have in place of its own."""

from typing import NamedTuple, Self

import numpy as np

from nlri._arrays.hashing import Ints, ranges
from nlri._engine.lattice.builder import Lattice
from nlri._engine.lattice.dictionary import SystemDictionary
from nlri._engine.lattice.viterbi import NO_RIVAL, BestPath


class Rivals(NamedTuple):
    """For each unit of a path: the best node that overlaps it with other ends (or -1), the unit
    of the best that is another word with the same ends, and by how much each is dearer."""

    cuts: Ints
    cut_margins: Ints
    words: Ints
    word_margins: Ints

    @classmethod
    def none(cls, path: Lattice) -> Self:
        margins = np.full(len(path.units), NO_RIVAL)
        return cls(np.full(len(margins), -1), margins, path.units, margins)


def find_rivals(dictionary: SystemDictionary, lattice: Lattice, best: BestPath) -> Rivals:
    path, nodes = lattice.take(best.nodes), np.flatnonzero(best.margins < NO_RIVAL)
    near, margins = lattice.take(nodes), best.margins.take(nodes).astype(np.int64)
    place_of = np.arange(len(path.units)).repeat(path.ends - path.starts)
    firsts, lasts = place_of.take(near.starts), place_of.take(near.ends - 1)
    fits = (path.starts.take(firsts) == near.starts) & (path.ends.take(firsts) == near.ends)

    def cheapest(places: Ints, among: Ints) -> tuple[Ints, Ints]:
        packed = np.full(len(path.units), NO_RIVAL * len(nodes))
        np.minimum.at(packed, places, margins.take(among) * len(nodes) + among)
        least, at = np.divmod(packed, len(nodes))
        return np.where(least < NO_RIVAL, nodes.take(at), -1), least

    others = np.flatnonzero(~fits)
    counts = (lasts - firsts + 1).take(others)
    cuts, cut_margins = cheapest(ranges(firsts.take(others), counts), others.repeat(counts))
    alike = np.flatnonzero(fits)
    own, other = path.units.take(firsts.take(alike)), near.units.take(alike)
    lexicon, words = dictionary.lexicon, dictionary.extractor.of_ids
    differs = words("word", own) != words("word", other)
    # The ranker has its own, better lead over the candidates that it tells apart.
    is_ranked = dictionary.ambiguous.take(own) & (lexicon.identity[own] != lexicon.identity[other])
    is_ranked &= dictionary.families.take(own) == dictionary.families.take(other)
    alike = alike[differs & ~is_ranked]
    rivals, word_margins = cheapest(firsts.take(alike), alike)
    return Rivals(cuts, cut_margins, lattice.units.take(rivals), word_margins)
