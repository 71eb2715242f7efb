"""What kind of text a sentence comes from: 家 is often うち in a story, and seldom in a report."""

import numpy as np

from nlri._arrays.hashing import Index, Keys, hash_strings
from nlri._engine.lattice.buffer import EDGE
from nlri._files.tables import Tables

GENRES = ["story", "plain", "report"]
# In tenths of a nat: the least evidence for each genre but the first.
_EVIDENCE = (-17, 5)
_KEYS, _EDGE = hash_strings(GENRES), hash_strings([EDGE])[0]


class Genres:
    """Naive Bayes over the surfaces of a sentence's units."""

    def __init__(self, tables: Tables) -> None:
        rows = tables.rows("genres.tsv", "surface", "weight")
        weights = {row.text("surface"): row.number("weight") for row in rows}
        self._index = Index(hash_strings(list(weights)))
        self._weights = np.array([*weights.values(), 0], np.int32)

    def of(self, surfaces: Keys) -> Keys:
        """For each unit of a path, the genre of its sentence."""
        firsts = np.flatnonzero(surfaces == _EDGE)
        sizes = np.diff(firsts, append=len(surfaces))
        sums = np.add.reduceat(self._weights.take(self._index.find(surfaces)), firsts)
        # Words are not independent witnesses, so a long sentence's sum is scaled down.
        genres: Keys = _KEYS.take(np.searchsorted(_EVIDENCE, sums / np.sqrt(sizes + 2)))
        return genres.repeat(sizes)
