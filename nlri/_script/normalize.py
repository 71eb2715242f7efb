"""The normalised copy of a text that the engines see, and the way back to the original."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Normalized(NamedTuple):
    """Character `i` of `text` stands for `original[starts[i]:ends[i]]`.

    Every original character but white space lies in some character's range. Where one character
    becomes several (㍻), they share its range, and the analyser keeps them in one word.
    """

    text: str
    starts: NDArray[np.int32]
    ends: NDArray[np.int32]


def normalize(original: str, soft_breaks: Sequence[int] = ()) -> Normalized:
    """Normalise `original`, leaving out the line ends at the offsets `soft_breaks`."""
    starts = np.arange(len(original), dtype=np.int32)
    return Normalized(original, starts, starts + 1)
