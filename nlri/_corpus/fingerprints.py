"""The values of a field as 64-bit numbers, which are compared and grouped without making strings.

Among a million different values, the chance that any two share a number is 1 in 30 million.
"""

from collections.abc import Iterable

import numpy as np

from nlri._arrays.hashing import Keys, hash_runs, hash_strings
from nlri._arrays.strings import code_points

# Parts the values of a column. No document holds it, since every line end has become "\n".
SEPARATOR = "\r"


def cell_of(value: object) -> str:
    """Any field's value as text."""
    if isinstance(value, tuple):
        return " ".join(value)
    return "" if value is None else str(value)


def of_cells(cells: str) -> Keys:
    """One for each of the cells, which are joined by SEPARATOR."""
    codes = code_points(SEPARATOR + cells)
    return hash_runs(codes, np.flatnonzero(codes == ord(SEPARATOR)))


def of_values(values: Iterable[object]) -> Keys:
    """What `of_cells` gives for the same values."""
    cells = (each if type(each) is str else cell_of(each) for each in values)
    return hash_strings([SEPARATOR + cell for cell in cells])
