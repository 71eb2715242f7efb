"""The compiled tables. This is the only file of the engine that loads anything."""

from functools import partial

from nlri._engine.lattice.buffer import Alphabet
from nlri._engine.lattice.candidates import CandidateRanker, load_learnt, load_written
from nlri._engine.lattice.compose import Composer
from nlri._engine.lattice.dictionary import TABLES, SystemDictionary
from nlri._engine.lattice.features import OF_EVIDENCE, OF_UNIT
from nlri._engine.lattice.join import Joiner
from nlri._engine.lattice.paper import PaperRules
from nlri._engine.lattice.tagging import CompoundTags
from nlri._engine.lattice.vectors import SenseVectors
from nlri._engine.lattice.weights import Weights, around
from nlri._files.tables import Tables


class Model:
    def __init__(self, tables: Tables) -> None:
        self.alphabet = tables.compiled("alphabet", Alphabet, *Alphabet.TABLES)
        self.dictionary = dictionary = tables.compiled("dictionary", SystemDictionary, *TABLES)
        self.lexicon, self.connections = dictionary.lexicon, dictionary.connections
        self.builder, self.extractor = dictionary.builder, dictionary.extractor
        written = partial(load_written, lexicon=dictionary.lexicon)
        self.ranker = CandidateRanker(
            dictionary,
            tables.compiled("senses", load_learnt, "senses.tsv"),
            tables.compiled("readings", written, "readings.tsv", *TABLES),
            tables.compiled("vectors", SenseVectors, "vectors.tsv"),
        )
        self.joiner = tables.compiled("joiner", Joiner, *Joiner.TABLES)
        composer = partial(Composer, new_forms=self.alphabet.new_forms)
        self.composer = tables.compiled("composer", composer, *Composer.TABLES, *Alphabet.TABLES)
        self.compound_tags = CompoundTags(tables)
        self.paper = tables.compiled("paper", PaperRules, *PaperRules.TABLES)
        self.doubts = tables.compiled("doubts", _load_doubts, "doubts.tsv")
        self.is_numeral = dictionary.lexicon.pos_of_class == "numeral"


def _load_doubts(tables: Tables) -> Weights:
    return Weights.load(tables, "doubts.tsv", ["wrong"], around((*OF_UNIT, *OF_EVIDENCE)))
