"""Strings as 64-bit keys, and an index that looks up many keys at once."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nlri._script.characters import code_points

Keys = NDArray[np.uint64]
Ints = NDArray[np.signedinteger[Any]]
Mask = NDArray[np.bool_]

_ODD = np.uint64(0x9E3779B97F4A7C15)


def scatter(values: NDArray[np.integer[Any]]) -> Keys:
    """Spread integers over 64 bits; distinct values give distinct keys."""
    keys = values.astype(np.uint64) * _ODD
    keys ^= keys >> np.uint64(29)
    keys *= _ODD
    keys ^= keys >> np.uint64(32)
    return keys


def combine(first: Keys, second: Keys) -> Keys:
    """One key for an ordered pair of scattered keys."""
    return (first ^ second) * _ODD


def ranges(firsts: Ints, counts: Ints) -> Ints:
    """`firsts[i]`, `firsts[i] + 1`, ... `counts[i]` times, for each i in turn."""
    ends = np.cumsum(counts)
    return np.arange(ends[-1] if len(ends) else 0) + np.repeat(firsts - ends + counts, counts)


def hash_runs(values: NDArray[np.integer[Any]], starts: Ints) -> Keys:
    """A key for each run of `values`. Runs begin at `starts`, the first at 0; none is empty."""
    lengths = np.diff(starts, append=len(values))
    places = np.arange(len(values)) - np.repeat(starts, lengths)
    return np.add.reduceat(scatter(values.astype(np.int64) + (places + 1 << 40)), starts)


def hash_characters(codes: NDArray[np.uint32]) -> Keys:
    """The keys that `hash_runs` gives to runs of one character."""
    return scatter(codes.astype(np.int64) + (1 << 40))


def hash_strings(strings: Sequence[str]) -> Keys:
    """The keys that `hash_runs` gives to the same strings inside a text."""
    filled = [string or "\0" for string in strings]
    lengths = np.fromiter(map(len, filled), np.int64, len(filled))
    return hash_runs(code_points("".join(filled)), np.cumsum(lengths) - lengths)


class Index:
    """Maps distinct, evenly spread keys to their places in the array it was built from."""

    def __init__(self, keys: Keys) -> None:
        order = np.argsort(keys)
        self._keys = np.append(keys[order], np.uint64(2**64 - 1))
        self._places = np.append(order, -1).astype(np.int32)
        bits = len(keys).bit_length() + 1
        self._shift = np.uint64(64 - bits)
        bucket_floors = np.arange(2**bits, dtype=np.uint64) << self._shift
        self._buckets = np.searchsorted(self._keys, bucket_floors).astype(np.int32)

    def find(self, keys: Keys) -> Ints:
        """The place of each key, or -1."""
        slots = self._buckets.take((keys >> self._shift).view(np.int64)).astype(np.intp)
        found = self._keys.take(slots)
        pending = np.flatnonzero(found < keys)
        while len(pending):
            slots[pending] = further = slots.take(pending) + 1
            found[pending] = there = self._keys.take(further)
            pending = pending[there < keys.take(pending)]
        return self._places.take(np.where(found == keys, slots, -1))
