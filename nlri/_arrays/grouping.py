"""Finds the equal ones among many numbers, several times as fast as `np.unique`."""

import numpy as np
from numpy.typing import NDArray

from nlri._arrays.hashing import Keys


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
