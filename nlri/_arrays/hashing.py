"""Strings as 64-bit keys, and an index that looks up many keys at once."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nlri._arrays.strings import code_points

Keys = NDArray[np.uint64]
Ints = NDArray[np.signedinteger[Any]]
Mask = NDArray[np.bool_]

_ODD_INT, _ALL_BITS = 0x9E3779B97F4A7C15, 2**64 - 1
_ODD = np.uint64(_ODD_INT)
_HALF = np.uint64(32)
# So many strings fit a processor's cache.
_CHUNK = 5000
_BUCKET_SIZE, _LOAD = 4, 0.85


def scatter(values: NDArray[np.integer[Any]]) -> Keys:
    """Spread integers over 64 bits; distinct values give distinct keys."""
    keys: Keys = np.multiply(values, _ODD, dtype=np.uint64, casting="unsafe")
    keys ^= keys >> np.uint64(29)
    keys *= _ODD
    keys ^= keys >> _HALF
    return keys


def scatter_one(value: int) -> int:
    """What `scatter` gives for one integer, without the cost of an array."""
    key = value * _ODD_INT & _ALL_BITS
    key = (key ^ key >> 29) * _ODD_INT & _ALL_BITS
    return key ^ key >> 32


def combine(first: Keys, second: Keys) -> Keys:
    """One key for an ordered pair of scattered keys."""
    keys = first ^ second
    keys *= _ODD
    return keys


def ranges(firsts: Ints, counts: Ints) -> Ints:
    """`firsts[i]`, `firsts[i] + 1`, ... `counts[i]` times, for each i in turn."""
    offsets: Ints = (firsts - counts.cumsum() + counts).repeat(counts)
    offsets += np.arange(len(offsets))
    return offsets


def hash_runs(values: NDArray[np.integer[Any]], starts: Ints) -> Keys:
    """A key for each run of `values`. Runs begin at `starts`, the first at 0; none is empty."""
    placed = ranges(np.ones_like(starts, np.int64), np.diff(starts, append=len(values)))
    placed <<= 40
    placed += values.astype(np.int64, copy=False)
    return np.add.reduceat(scatter(placed), starts)


def hash_spans(values: NDArray[np.integer[Any]], starts: Ints, ends: Ints) -> Keys:
    """The keys that `hash_runs` gives to stretches of `values`, which may overlap."""
    lengths = ends - starts
    return hash_runs(values.take(ranges(starts, lengths)), lengths.cumsum() - lengths)


def hash_rows(columns: Iterable[NDArray[Any]]) -> Keys:
    """A key for each row of a table of integers, whose columns are given."""
    first, *others = columns
    keys = first.astype(np.uint64)
    for column in others:
        keys *= _ODD
        np.add(keys, column, out=keys, dtype=np.uint64, casting="unsafe")
    return scatter(keys)


def hash_characters(codes: NDArray[np.uint32]) -> Keys:
    """The keys that `hash_runs` gives to runs of one character."""
    return scatter(codes.astype(np.int64) + (1 << 40))


def hash_strings(strings: Sequence[str]) -> Keys:
    """The keys that `hash_runs` gives to the same strings inside a text."""
    if len(strings) > _CHUNK:
        chunks = (strings[at : at + _CHUNK] for at in range(0, len(strings), _CHUNK))
        return np.concatenate(list(map(hash_strings, chunks)))
    filled = [string or "\0" for string in strings] if not all(strings) else strings
    lengths = np.fromiter(map(len, filled), np.int64, len(filled))
    return hash_runs(code_points("".join(filled)), np.cumsum(lengths) - lengths)


class Index:
    """Maps evenly spread keys to their places in the array it was built from.

    This is a perfect hash in the manner of Belazzougui, Botelho and Dietzfelbinger (2009): each
    bucket of keys has a multiplier that sends them to cells of their own. A cell holds its key
    XOR its place, so the right key turns it into a place, and any other into a huge number.
    """

    def __init__(self, keys: Keys) -> None:
        self.size = len(keys)
        keys, places = np.unique(keys, return_index=True)
        bits = max((len(keys) // _BUCKET_SIZE).bit_length(), 1)
        self._shift = np.uint64(64 - bits)
        self._multipliers = np.ones(2**bits, np.uint32)
        self._cells = np.full(int(len(keys) / _LOAD) + 1, _ODD)
        sizes = np.bincount(self._buckets(keys), minlength=2**bits)
        firsts, free = sizes.cumsum() - sizes, np.ones(len(self._cells), bool)
        for size in range(sizes.max(), 0, -1):
            self._settle(keys[firsts[sizes == size] + np.arange(size)[:, None]], free)
        self._cells[self._slots(keys)] = keys ^ places.astype(np.uint64)

    def find(self, keys: Keys) -> Ints:
        """The place of each key, or `size`."""
        found = self._cells.take(self._slots(keys))
        found ^= keys
        return np.minimum(found, np.uint64(self.size), out=found).view(np.int64)

    def find_one(self, key: int) -> int:
        """What `find` gives for one key."""
        mixed = self._multipliers.item(key >> int(self._shift)) * key & _ALL_BITS
        return min(self._cells.item((mixed >> 32) * len(self._cells) >> 32) ^ key, self.size)

    def _buckets(self, keys: Keys) -> Ints:
        return (keys >> self._shift).view(np.int64)

    def _slots(self, keys: Keys) -> Ints:
        return self._cells_of(keys * self._multipliers.take(self._buckets(keys)))

    def _cells_of(self, products: Keys) -> Ints:
        """Scale the upper bits down to the number of cells, in place."""
        products >>= _HALF
        products *= np.uint64(len(self._cells))
        products >>= _HALF
        return products.view(np.int64)

    def _settle(self, buckets: Keys, free: Mask) -> None:
        """Try multipliers until each column of `buckets` has found free cells."""
        claims, attempt = np.empty(len(free), np.int32), 0
        while buckets.size:
            attempt += 1
            multiplier = np.uint64(scatter_one(attempt) >> 32 | 1)
            slots = self._cells_of(buckets * multiplier)
            if not len(fits := np.flatnonzero(free.take(slots).all(axis=0))):
                continue
            # Of several keys that ask for one cell, the last gets it.
            slots = slots.take(fits, axis=1)
            claims[slots.T] = own = np.arange(slots.size, dtype=np.int32).reshape(slots.T.shape)
            wins = (claims[slots.T] == own).all(axis=1)
            free[slots[:, wins]] = False
            self._multipliers[self._buckets(buckets[0, fits[wins]])] = multiplier
            buckets = np.delete(buckets, fits[wins], axis=1)
