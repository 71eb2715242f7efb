"""Steps 4 and 5: which neighbouring units form one word, and each word's part of speech."""

from typing import NamedTuple

import numpy as np

from nlri._arrays.hashing import Index, Ints, Mask, hash_strings
from nlri._engine.lattice.buffer import InputBuffer
from nlri._engine.lattice.builder import Lattice
from nlri._engine.lattice.features import OF_UNIT, OF_WORD, Attributes
from nlri._engine.lattice.viterbi import NO_RIVAL
from nlri._engine.lattice.weights import DECISIVE, FeatureContext, Weights, around
from nlri._files.tables import Tables
from nlri._model.word import PARTS_OF_SPEECH
from nlri._text.characters import Script

_NEVER_GIVEN = ("auxiliary-or-particle", "prefix", "suffix", "unclassified")
WORD_CLASSES = tuple(pos for pos in PARTS_OF_SPEECH if pos not in _NEVER_GIVEN)
# It never continues a word. The training text has too little talk to teach that.
_FINAL_PARTICLE = hash_strings(["助詞-終助詞"])[0]
_PARTICLE = hash_strings(["助詞"])[0]
_ALONE, _BETWEEN = 1, 2
_STANDINGS = {"alone": _ALONE, "between": _BETWEEN}


class Tags(NamedTuple):
    """For each word, its index in WORD_CLASSES, the runner-up's, and the lead."""

    classes: Ints
    rivals: Ints
    margins: Ints


class Joiner:
    TABLES = ("joins.tsv", "tags.tsv", "boundaries.tsv")

    def __init__(self, tables: Tables) -> None:
        self.joins = Weights.load(tables, "joins.tsv", ["join"], around((*OF_UNIT, "genre")))
        self.tags = Weights.load(tables, "tags.tsv", WORD_CLASSES, around(OF_WORD))
        rules = {
            unit: (row.choice("stands", _STANDINGS), row.place)
            for row in tables.rows("boundaries.tsv", "units", "stands")
            for unit in row.text("units").split()
        }
        self.boundaries = {unit: place for unit, (_, place) in rules.items()}
        self._ruled = Index(hash_strings(list(rules)))
        self._standings = np.array([*(_STANDINGS[each] for each, _ in rules.values()), 0])

    def join(self, buffer: InputBuffer, path: Lattice, attributes: Attributes) -> Ints:
        """For each unit, a score that is positive if it continues the word in front of it."""
        bound = buffer.bound.take(path.starts)
        scores = np.where(bound, NO_RIVAL, -NO_RIVAL)
        is_sign = buffer.scripts.take(path.starts) == Script.SIGN
        spellings = np.where(is_sign, attributes("first"), attributes("surface"))
        standings = self._standings.take(self._ruled.find(spellings))
        is_free = ~(bound | buffer.barrier.take(path.starts) | (standings == _ALONE))
        is_free &= attributes("tag") != _FINAL_PARTICLE
        is_free[1:] &= standings[:-1] != _ALONE
        free = np.flatnonzero(is_free)
        scores[free] = self.joins.score(FeatureContext(attributes, free))[:, 0]
        # Both sides of such a unit share one score. A row of them (・・・) is left to the weights.
        at = np.flatnonzero(standings == _BETWEEN)
        at = at[(standings[at - 1] != _BETWEEN) & (standings[at + 1] != _BETWEEN)]
        shared = np.where(
            is_free[at] & is_free[at + 1], (scores[at] + scores[at + 1]) // 2, -NO_RIVAL
        )
        for side in (at, at + 1):
            scores[side] = np.where(bound[side], NO_RIVAL, shared)
        # A particle opens no content word: はっ|と|する is one, but と|する alone is none.
        at = np.flatnonzero((attributes("pos") == _PARTICLE) & (scores <= 0)) + 1
        at = at[(attributes("content")[at] > 0) & (scores[at] > 0) & ~bound[at]]
        scores[at] = scores[at - 1].clip(min=-DECISIVE)
        return scores

    def classify(self, attributes: Attributes, spelt: Mask) -> Tags:
        """A word that is `spelt` with letters or figures is no sign, for lists leave signs out."""
        every = np.arange(len(spelt))
        scores = self.tags.score(FeatureContext(attributes, every))
        scores[spelt, WORD_CLASSES.index("sign")] = -NO_RIVAL
        classes = scores.argmax(axis=1)
        best = scores[every, classes]
        scores[every, classes] = -NO_RIVAL
        rivals = scores.argmax(axis=1)
        return Tags(classes, rivals, best - scores[every, rivals])
