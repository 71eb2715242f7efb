"""What every engine takes and gives."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from nlri._model.fields import Form
from nlri._model.messages import Message

Span = tuple[int, int]


class Words(NamedTuple):
    """Word `i` is `text[starts[i]:ends[i]]`, and has the form `forms[ids[i]]`.

    The words ascend, hold no white space, and leave out nothing but white space.
    `cuts` ascend too, and say where a short unit begins inside a word.
    """

    starts: NDArray[np.int32]
    ends: NDArray[np.int32]
    ids: NDArray[np.int32]
    forms: list[Form]
    cuts: NDArray[np.int32] = np.empty(0, np.int32)


class Step(NamedTuple):
    """One decision of a stage, and the table row behind it ("kanji.tsv:120"), if there is one."""

    stage: str
    text: str
    result: Message | str
    reason: Message | str
    row: str | None = None


class Engine(Protocol):
    """Engines see normalised text with one sentence a line, and treat each line on its own."""

    def analyze(self, text: str, pinned: Sequence[Span] = ()) -> Words:
        """Find the words. Each `pinned` span (ascending, apart) comes out as exactly one word."""

    def explain(self, text: str, pinned: Sequence[Span] = ()) -> list[Step]:
        """The decisions that lead to the result of `analyze`, stage by stage."""
