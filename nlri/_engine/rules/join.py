"""Steps 4 and 5: which neighbouring units form one word, and each word's part of speech."""

from typing import NamedTuple

import numpy as np

from nlri._engine.rules.attributes import OF_UNIT, OF_WORD, Attributes
from nlri._engine.rules.choose import NO_RIVAL
from nlri._engine.rules.propose import Lattice
from nlri._engine.rules.strip import Strip
from nlri._engine.rules.weights import Scene, Weights, around
from nlri._lexicon.hashing import Ints
from nlri._tables import Tables
from nlri._word import PARTS_OF_SPEECH

_NEVER_GIVEN = ("auxiliary-or-particle", "prefix", "suffix", "unclassified")
WORD_CLASSES = tuple(pos for pos in PARTS_OF_SPEECH if pos not in _NEVER_GIVEN)


class Tags(NamedTuple):
    """For each word, its index in WORD_CLASSES, the runner-up's, and the lead."""

    classes: Ints
    rivals: Ints
    margins: Ints


class Joiner:
    def __init__(self, tables: Tables) -> None:
        self.joins = Weights.load(tables, "joins.tsv", ["join"], around(OF_UNIT))
        self.tags = Weights.load(tables, "tags.tsv", WORD_CLASSES, around(OF_WORD))

    def join(self, strip: Strip, path: Lattice, attributes: Attributes) -> Ints:
        """For each unit, a score that is positive if it continues the word in front of it."""
        bound = strip.bound.take(path.starts)
        scores = np.where(bound, NO_RIVAL, -NO_RIVAL)
        free = np.flatnonzero(~(bound | strip.barrier.take(path.starts)))
        scores[free] = self.joins.score(Scene(attributes, free))[:, 0]
        return scores

    def classify(self, attributes: Attributes, words: Ints) -> Tags:
        scores = self.tags.score(Scene(attributes, words))
        every = np.arange(len(words))
        classes = scores.argmax(axis=1)
        best = scores[every, classes]
        scores[every, classes] = -NO_RIVAL
        rivals = scores.argmax(axis=1)
        return Tags(classes, rivals, best - scores[every, rivals])
