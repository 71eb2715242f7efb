"""The compiled tables. This is the only file of the engine that loads anything."""

from contextlib import suppress
from functools import partial

from nlri._dictionary.lexicon import Lexicon
from nlri._engine.lattice.buffer import Alphabet
from nlri._engine.lattice.candidates import CandidateRanker, load_learnt, load_written
from nlri._engine.lattice.compose import Composer
from nlri._engine.lattice.connections import ConnectionMatrix
from nlri._engine.lattice.dictionary import TABLES, SystemDictionary
from nlri._engine.lattice.features import OF_EVIDENCE, OF_UNIT
from nlri._engine.lattice.join import Joiner
from nlri._engine.lattice.pairs import WordPairs
from nlri._engine.lattice.paper import PaperRules
from nlri._engine.lattice.tagging import CompoundTags
from nlri._engine.lattice.vectors import SenseVectors
from nlri._engine.lattice.weights import Weights, around
from nlri._files.tables import Tables, progress


class Model:
    def __init__(self, tables: Tables) -> None:
        self.dictionary = dictionary = _dictionary(tables)
        self.lexicon, self.connections = dictionary.lexicon, dictionary.connections
        self.builder, self.extractor = dictionary.builder, dictionary.extractor
        written = partial(load_written, lexicon=dictionary.lexicon)
        self.ranker = CandidateRanker(
            dictionary,
            _senses(tables),
            tables.compiled("readings", written, "readings.tsv", *TABLES),
            _vectors(tables),
        )
        self.alphabet, self.composer = _alphabet(tables), _composer(tables)
        self.joiner = _joiner(tables)
        self.compound_tags = CompoundTags(tables)
        self.paper = tables.compiled("paper", PaperRules, *PaperRules.TABLES)
        self.doubts = tables.compiled("doubts", _load_doubts, "doubts.tsv")
        self.is_numeral = dictionary.lexicon.pos_of_class == "numeral"


def _dictionary(tables: Tables) -> SystemDictionary:
    def make(own: Tables) -> SystemDictionary:
        from nlri._files.processes import meanwhile

        # The lexicon takes as long as the other tables together.
        with meanwhile(_compile_others, tables):
            connections = ConnectionMatrix(own)
            lexicon = Lexicon(own, connections.classes)
        return SystemDictionary(own, lexicon, connections, _pairs(own))

    return tables.compiled("dictionary", make, *TABLES)


def _compile_others(tables: Tables) -> None:
    """Fill the cache. What fails here is tried again by the parent, which reports it."""
    progress.set(lambda name, share: None)
    with suppress(Exception):
        for load in (_pairs, _senses, _vectors, _joiner, _composer):
            load(tables)


def _pairs(tables: Tables) -> WordPairs:
    return tables.compiled("pairs", WordPairs, "pairs.tsv")


def _senses(tables: Tables) -> Weights:
    return tables.compiled("senses", load_learnt, "senses.tsv")


def _vectors(tables: Tables) -> SenseVectors:
    return tables.compiled("vectors", SenseVectors, "vectors.tsv")


def _joiner(tables: Tables) -> Joiner:
    return tables.compiled("joiner", Joiner, *Joiner.TABLES)


def _alphabet(tables: Tables) -> Alphabet:
    return tables.compiled("alphabet", Alphabet, *Alphabet.TABLES)


def _composer(tables: Tables) -> Composer:
    make = partial(Composer, new_forms=_alphabet(tables).new_forms)
    return tables.compiled("composer", make, *Composer.TABLES, *Alphabet.TABLES)


def _load_doubts(tables: Tables) -> Weights:
    return Weights.load(tables, "doubts.tsv", ["wrong"], around((*OF_UNIT, *OF_EVIDENCE)))
