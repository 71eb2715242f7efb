"""The values of a field as 64-bit numbers, which are compared and grouped without making strings.

Among a million different values, the chance that any two share a number is 1 in 30 million.
"""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from nlri._arrays.hashing import Keys, Mask, hash_runs, hash_strings, scatter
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


def of_rows(columns: Iterable[Keys | Mask]) -> Keys:
    """One for each row of several columns."""
    first, *others = columns
    keys = first.astype(np.uint64)
    for column in others:
        keys = scatter(keys) + column
    return keys


def numbered(keys: Keys) -> NDArray[np.intp]:
    """The same number for equal keys, counting up in order of first appearance.

    Sorting the keys takes half the time of numbering them in a dict.
    """
    distinct, ranks = np.unique(keys, return_inverse=True)
    numbers = np.empty(len(distinct), np.intp)
    numbers[ranks.take(first_places(ranks, len(distinct)))] = np.arange(len(distinct))
    return numbers.take(ranks)


def categorized(keys: Keys) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """For keys of which few differ: where each different one first stands, and which each is."""
    in_order = np.sort(keys)
    distinct = np.append(in_order[:1], in_order[1:][in_order[1:] != in_order[:-1]])
    numbers, firsts = distinct.searchsorted(keys), np.full(len(distinct), len(keys))
    np.minimum.at(firsts, numbers, np.arange(len(keys)))
    return firsts, numbers


def first_places(numbers: NDArray[np.integer], size: int) -> NDArray[np.intp]:
    """Where each of the numbers, which are below `size`, first stands; in ascending order."""
    places, firsts = np.arange(len(numbers)), np.full(size, len(numbers))
    np.minimum.at(firsts, numbers, places)
    return np.flatnonzero(firsts.take(numbers) == places)
