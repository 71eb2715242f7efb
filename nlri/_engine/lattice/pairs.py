"""Which words go together: what it costs for a word to follow another, beyond their classes."""

import numpy as np

from nlri._arrays.hashing import Index, Ints, Keys, Mask, hash_strings, scatter
from nlri._files.tables import Tables, read_columns
from nlri._model.messages import Message

_COSTS = {str(cost): cost for cost in range(-127, 128)}
_NO_COST = Message("pairs.cells", "give each word a whole number from -127 to 127")


class WordPairs:
    """Words are known by the keys of their names. Costs are in tenths of a nat."""

    def __init__(self, tables: Tables) -> None:
        fronts: list[str] = []
        own_costs: list[int] = []
        costs: list[int] = []
        behinds, counts = [np.empty(0, np.uint64)], []
        for chunk in read_columns(tables.paths["pairs.tsv"], "word", "cost", "followers"):
            fronts += chunk.cells["word"]
            own_costs += chunk.parsed("cost", lambda cost: _COSTS.get(cost, _NO_COST))
            names = []
            for row, cells in enumerate(map(str.split, chunk.cells["followers"])):
                if len(cells) % 2 or not _COSTS.keys() >= set(cells[1::2]):
                    raise chunk.error(row, _NO_COST)
                counts.append(len(cells) // 2)
                names += cells[::2]
                costs += map(_COSTS.__getitem__, cells[1::2])
            behinds.append(hash_strings(names))
        front = hash_strings(fronts)
        self._words, self._own = Index(front), np.array([*own_costs, 0], np.int8)
        self._pairs = Index(scatter(front).repeat(counts) ^ np.concatenate(behinds))
        self._costs = np.array([*costs, 0], np.int8)

    def own_costs(self, words: Keys) -> Ints:
        """What each word pays for followers that are not listed. The listed win it back."""
        return self._own.take(self._words.find(words))

    def between(self, scattered_fronts: Keys, behinds: Keys) -> Ints:
        return self._costs.take(self._pairs.find(scattered_fronts ^ behinds))

    def are_listed(self, fronts: Keys, behinds: Keys) -> Mask:
        return self._pairs.find(scatter(fronts) ^ behinds) < self._pairs.size
