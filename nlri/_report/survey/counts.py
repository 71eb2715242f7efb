"""How often each item stands in each group: a sparse table, since most words are rare."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nlri._corpus.columns import Mask
from nlri._corpus.query.base import Indexes

Integers = NDArray[np.int64]

_WAITING_WORDS = 1 << 19
_ITEM_BITS = 32


class Counts(NamedTuple):
    """Item `items[i]` stands `counts[i]` times in group `groups[i]`; each pair is there once."""

    groups: Indexes
    items: Indexes
    counts: Integers

    @classmethod
    def merged(cls, groups: Indexes, items: Indexes, counts: Integers) -> "Counts":
        """The table in which the counts of equal pairs are added up."""
        keys = groups << _ITEM_BITS | items
        if (keys[1:] > keys[:-1]).all():
            return cls(groups, items, counts)
        order = np.argsort(keys, kind="stable")
        firsts = np.flatnonzero(np.diff(keys[order], prepend=-1))
        kept = order[firsts]
        return cls(groups[kept], items[kept], np.add.reduceat(counts[order], firsts))

    def per_item(self, size: int) -> Integers:
        return sums(self.items, self.counts, size)

    def per_group(self, size: int) -> Integers:
        return sums(self.groups, self.counts, size)

    def only(self, items: Mask) -> "Counts":
        kept = np.flatnonzero(items.take(self.items))
        return Counts(self.groups.take(kept), self.items.take(kept), self.counts.take(kept))

    def renamed(self, targets: Indexes) -> "Counts":
        """The counts with each item `i` counted as `targets[i]`."""
        return Counts.merged(self.groups, targets.take(self.items), self.counts)

    def spread(self, owners: Indexes, targets: Indexes) -> "Counts":
        """The counts with item `owners[i]` counted as `targets[i]`, for each `i`; owners ascend."""
        bounds = np.searchsorted(owners, np.arange(self.items.max(initial=0) + 2))
        cells, links = ranges(bounds[self.items], bounds[self.items + 1])
        return Counts.merged(self.groups[cells], targets[links], self.counts[cells])

    def weighted(self, weights: Integers) -> "Counts":
        return self._replace(counts=self.counts * weights.take(self.items))

    def first_groups(self, size: int) -> Indexes:
        """The lowest group of each item, or -1 if it is in none."""
        firsts = np.full(size, np.iinfo(np.intp).max)
        np.minimum.at(firsts, self.items, self.groups)
        return np.where(np.bincount(self.items, minlength=size), firsts, -1)


class Tally:
    """Adds up `Counts`, passage by passage."""

    def __init__(self) -> None:
        none = np.zeros(0, np.intp)
        self._done = [Counts(none, none, none)]
        self._group = 0
        self._waiting: list[Indexes] = []
        self._waiting_words = 0

    def add(self, items: Indexes, groups: int | Indexes = 0) -> None:
        """Count words, which are all in one group or each in its own."""
        if not isinstance(groups, int):
            self._done.append(Counts.merged(groups, items, np.ones(len(items), np.int64)))
            return
        if groups != self._group or self._waiting_words > _WAITING_WORDS:
            self._flush()
        self._group = groups
        self._waiting.append(items)
        self._waiting_words += len(items)

    def result(self) -> Counts:
        self._flush()
        self._done = [Counts.merged(*map(np.concatenate, zip(*self._done, strict=True)))]
        return self._done[0]

    def _flush(self) -> None:
        if self._waiting:
            counts = np.bincount(np.concatenate(self._waiting))
            items = np.flatnonzero(counts != 0)
            self._done.append(Counts(np.full(len(items), self._group), items, counts[items]))
            self._waiting, self._waiting_words = [], 0


def sums(indexes: Indexes, counts: Integers, size: int) -> Integers:
    totals = np.zeros(size, np.int64)
    np.add.at(totals, indexes, counts)
    return totals


def ranges(starts: Indexes, stops: Indexes) -> tuple[Indexes, Indexes]:
    """Every number of every range `starts[i]:stops[i]`, as (`i`, the number)."""
    lengths = np.maximum(stops - starts, 0)
    owners = np.repeat(np.arange(len(starts)), lengths)
    return owners, np.arange(len(owners)) + (starts + lengths - np.cumsum(lengths))[owners]
