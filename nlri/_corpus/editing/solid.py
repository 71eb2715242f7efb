"""Text without its white space, so that a word is the same however the lines were wrapped."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nlri._script.characters import code_points

Indexes = NDArray[np.intp]

# No white space comes after the ideographic space, so the last entry serves all higher codes.
_IS_SOLID = np.array([not chr(code).isspace() for code in range(ord("\u3000") + 2)])


def solid(text: str) -> str:
    return "".join(text.split())


class Solid:
    """Character `i` of `text` stands at `offsets[i]` in the document."""

    def __init__(self, written: str, offset: int = 0) -> None:
        self._written = written
        self._offset = offset
        self.text = solid(written)

    @cached_property
    def offsets(self) -> Indexes:
        is_solid = _IS_SOLID.take(code_points(self._written), mode="clip")
        return np.flatnonzero(is_solid) + self._offset

    @cached_property
    def codes(self) -> NDArray[np.uint32]:
        return code_points(self.text)

    def indexes(self, offsets: ArrayLike) -> Indexes:
        return np.searchsorted(self.offsets, np.atleast_1d(offsets))

    def occurrences(self, string: str) -> Indexes:
        """Every index at which `string` starts, overlaps included."""
        first = self.text.find(string)
        if first < 0:
            return np.zeros(0, np.intp)
        starts = self.codes[first : len(self.text) - len(string) + 1]
        found = np.flatnonzero(starts == ord(string[0])) + first
        for step, character in enumerate(string[1:], 1):
            found = found[self.codes[found + step] == ord(character)]
        return found
