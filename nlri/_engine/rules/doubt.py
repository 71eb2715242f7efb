"""Where the engine may be wrong: an unknown word, a rare name, or a near tie at any step."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from nlri._engine.rules.join import WORD_CLASSES
from nlri._engine.rules.model import Analysis, Model
from nlri._lexicon.hashing import Ints


class Doubt(IntEnum):
    NONE = 0


class Doubts(NamedTuple):
    kinds: Ints
    details: Ints


def find_doubts(model: Model, analysis: Analysis, cut_margins: Ints) -> Doubts:
    return Doubts(*np.zeros((2, len(analysis.firsts)), int))


def describe(model: Model, kind: int, detail: int, parts) -> str | None:
    return None
