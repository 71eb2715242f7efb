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
        keys = scatter(keys)
        keys += column
    return keys


def grouped(keys: Keys) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Where each different key first stands, and for each key which of those it is."""
    # Sorting numbers is several times as fast as `argsort`, so a key's low bits carry its place.
    low = np.uint64((1 << len(keys).bit_length()) - 1)
    order = (np.sort(keys & ~low | np.arange(len(keys), dtype=np.uint64)) & low).view(np.int64)
    in_order = keys.take(order)
    if (in_order[1:] < in_order[:-1]).any():  # some keys differ only in those bits
        order = np.argsort(keys, kind="stable")
        in_order = keys.take(order)
    is_new = np.ones(len(keys), np.bool_)
    is_new[1:] = in_order[1:] != in_order[:-1]
    numbers = np.empty(len(keys), np.intp)
    numbers[order] = is_new.cumsum() - 1
    return order[is_new].astype(np.intp, copy=False), numbers


def numbered(keys: Keys) -> NDArray[np.intp]:
    """The same number for equal keys, counting up in order of first appearance."""
    firsts, groups = grouped(keys)
    is_first = np.zeros(len(keys), np.bool_)
    is_first[firsts] = True
    numbers: NDArray[np.intp] = (is_first.cumsum() - 1).take(firsts).take(groups)
    return numbers


def first_places(numbers: NDArray[np.integer], size: int) -> NDArray[np.intp]:
    """Where each of the numbers, which are below `size`, first stands; in ascending order."""
    places, firsts = np.arange(len(numbers)), np.full(size, len(numbers))
    np.minimum.at(firsts, numbers, places)
    return np.flatnonzero(firsts.take(numbers) == places)
