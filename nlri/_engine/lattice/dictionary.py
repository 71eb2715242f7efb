"""The lexicon and the costs of its units, alone and side by side."""

from collections.abc import Callable

import numpy as np

from nlri._arrays.hashing import Ints, Mask, scatter
from nlri._dictionary.lexicon import Lexicon
from nlri._engine.lattice.buffer import InputBuffer
from nlri._engine.lattice.builder import Lattice, LatticeBuilder
from nlri._engine.lattice.connections import ConnectionMatrix
from nlri._engine.lattice.features import FeatureExtractor
from nlri._engine.lattice.genres import Genres
from nlri._engine.lattice.pairs import WordPairs
from nlri._engine.lattice.styles import Styles
from nlri._files.tables import Tables
from nlri._text.characters import Script

TABLES = (
    "lexicon.tsv",
    "costs.tsv",
    "pairs.tsv",
    "genres.tsv",
    "styles.tsv",
    "style-cues.tsv",
    "conjugation.tsv",
    "unidic-tags.tsv",
    "unidic-forms.tsv",
)
_GRAMMAR = ("particle", "auxiliary", "sign")


class SystemDictionary:
    def __init__(
        self, tables: Tables, lexicon: Lexicon, connections: ConnectionMatrix, pairs: WordPairs
    ) -> None:
        self.lexicon, self.connections, self.pairs = lexicon, connections, pairs
        self.styles = Styles(tables)
        self.extractor = FeatureExtractor(lexicon, Genres(tables))
        self.builder = LatticeBuilder(lexicon)
        self.families, self.ambiguous = _families(lexicon)
        own_costs = self.pairs.own_costs(lexicon.of_entry["word"])
        self._costs = lexicon.cost + own_costs.take(lexicon.entry)
        self._spellings = lexicon.of_entry["spelling"].take(lexicon.entry)
        # The final and the attributive form look alike.
        forms = [name.replace("連体", "終止") for name in self.extractor.names["form"]]
        self._forms = np.unique(forms, return_inverse=True)[1]

    def unit_costs(self, units: Ints, styles: Ints) -> Ints:
        """What units cost in sentences of these styles."""
        table = self.styles.costs
        by_style = table.take(styles * table.shape[1] + self._spellings.take(units))
        costs: Ints = self._costs.take(units) + by_style
        return costs

    def node_costs(self, buffer: InputBuffer, lattice: Lattice) -> Ints:
        costs = self.unit_costs(lattice.units, buffer.styles.take(lattice.starts))
        nodes, surcharges = self.builder.surcharges(buffer, lattice)
        costs[nodes] += surcharges
        # A space before a particle is odd after Japanese, but usual after a Latin word or a figure.
        after_space = buffer.spaced.copy()
        after_space[1:] &= buffer.scripts <= Script.KATAKANA
        if after_space.any():
            nodes = np.flatnonzero(after_space.take(lattice.starts))
            ids = self.lexicon.connection_id.take(lattice.units[nodes])
            costs[nodes] += self.connections.after_space.take(ids)
        return costs

    def linker(self, units: Ints) -> Callable[[Ints, Ints], Ints]:
        """Gives the costs of links, whose fronts and behinds are given as places in `units`."""
        matrix, units = self.connections.matrix, units.astype(np.intp, copy=False)
        ids = self.lexicon.connection_id.take(units).astype(np.int32)
        rows, words = ids * len(matrix), self.extractor.of_ids("word", units)
        scattered = scatter(words)

        def link(fronts: Ints, behinds: Ints) -> Ints:
            by_class = matrix.take(rows.take(fronts) + ids.take(behinds))
            by_word = self.pairs.between(scattered.take(fronts), words.take(behinds))
            costs: Ints = np.add(by_class, by_word, dtype=np.int64)
            return costs

        return link

    def forms(self, units: Ints) -> Ints:
        """A number for the conjugated form of each unit, and 0 where it has none."""
        forms: Ints = self._forms.take(self.lexicon.connection_id.take(units))
        return forms


def _families(lexicon: Lexicon) -> tuple[Ints, Mask]:
    """Which units may replace each other, and which of them have a rival among those.

    Words in kanji may change their part of speech with their reading, as 方 does. For words in
    kana the lattice has settled it, and only the headword is open.
    """
    of_class = np.unique(lexicon.pos_of_class, return_inverse=True)[1] + 1
    is_grammar = np.isin(lexicon.pos_of_class, _GRAMMAR).take(lexicon.connection_id)
    in_kanji = lexicon.of_entry["in_kanji"].take(lexicon.entry)
    families = np.where(in_kanji & ~is_grammar, 0, of_class.take(lexicon.connection_id))
    _, first, family = np.unique(
        lexicon.surface.astype(np.int64) * 32 + families, return_index=True, return_inverse=True
    )
    mixed = np.bincount(family, lexicon.identity != lexicon.identity[first][family]) > 0
    return families.astype(np.int8), mixed[family] & ~is_grammar
