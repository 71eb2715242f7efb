"""How often each item stands in each group: a sparse table, since most words are rare."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nlri._corpus.columns import Mask
from nlri._corpus.query.base import Indexes

Integers = NDArray[np.int64]
# A shelf has millions of cells, so joined tables keep their numbers in 32 bits.
Cells = NDArray[np.integer]

_ITEM_BITS = 32
_SLICE = 1 << 16


class Counts(NamedTuple):
    """Item `items[i]` stands `counts[i]` times in group `groups[i]`; each pair is there once."""

    groups: Cells
    items: Cells
    counts: Cells

    @classmethod
    def merged(cls, groups: Cells, items: Cells, counts: Cells) -> "Counts":
        """The table in which the counts of equal pairs are added up, in order of group."""
        width = int(items.max(initial=0)) + 1
        cells = groups.astype(np.int64) * width + items
        if (size := (int(groups.max(initial=0)) + 1) * width) < len(items):
            # With so few different pairs, a full table is quicker than sorting.
            used = np.flatnonzero(np.bincount(cells))
            return cls(*np.divmod(used, width), sums(cells, counts, size)[used])
        cells, counts = _sorted_by(cells, counts)
        firsts = np.flatnonzero(np.diff(cells, prepend=-1) != 0)
        cells = cells.take(firsts)
        groups = cells // width
        return cls(groups, cells - groups * width, np.add.reduceat(counts, firsts, dtype=np.int32))

    @classmethod
    def joined(cls, tables: Sequence["Counts"]) -> "Counts":
        return cls(*(np.concatenate(each, dtype=np.int32) for each in zip(*tables, strict=True)))

    def per_item(self, size: int) -> Integers:
        return sums(self.items, self.counts, size)

    def per_group(self, size: int) -> Integers:
        return sums(self.groups, self.counts, size)

    def at(self, groups: Cells, items: Cells) -> Integers:
        """The count of each `items[i]` in `groups[i]`."""
        keys, wanted = _keys(self.groups, self.items), _keys(groups, items)
        if not len(keys):
            return np.zeros(len(wanted), np.int64)
        order = np.argsort(keys)
        cells = order.take(np.searchsorted(keys, wanted, sorter=order), mode="clip")
        return np.where(keys[cells] == wanted, self.counts[cells], 0).astype(np.int64)

    def only(self, items: Mask) -> "Counts":
        return Counts.joined([part._only(items) for part in self._parts()])

    def renamed(self, targets: Indexes, wanted: Mask) -> "Counts":
        """The counts of the `wanted` items, each item `i` counted as `targets[i]`."""
        # Few items share a target, and only their counts need the sorting that merges them.
        is_shared, targets = np.bincount(targets).take(targets) > 1, targets.astype(np.int32)
        alone, shared = (
            [part._only(items, targets) for part in self._parts()]
            for items in (wanted & ~is_shared, wanted & is_shared)
        )
        return Counts.joined([*alone, Counts.merged(*Counts.joined(shared))])

    def _only(self, wanted: Mask, targets: Cells | None = None) -> "Counts":
        kept = wanted.take(self.items).nonzero()[0]
        groups, items, counts = (each.take(kept) for each in self)
        return Counts(groups, items if targets is None else targets.take(items), counts)

    def _parts(self) -> Iterator["Counts"]:
        parts = slices(max(len(self.items), 1))
        return (Counts(*(each[part] for each in self)) for part in parts)

    def spread(self, owners: Indexes, targets: Indexes) -> "Counts":
        """The counts with item `owners[i]` counted as `targets[i]`, for each `i`; owners ascend."""
        bounds = np.searchsorted(owners, np.arange(self.items.max(initial=0) + 2))
        cells, links = ranges(bounds[self.items], bounds[self.items + 1])
        return Counts.merged(self.groups[cells], targets[links], self.counts[cells])

    def weighted(self, weights: Integers) -> "Counts":
        return self._replace(counts=self.counts * weights.astype(np.int32).take(self.items))

    def first_groups(self, size: int) -> Indexes:
        """The lowest group of each item, or -1 if it is in none."""
        firsts = np.full(size, np.iinfo(np.intp).max)
        np.minimum.at(firsts, self.items.astype(np.intp), self.groups.astype(np.intp))
        return np.where(np.bincount(self.items, minlength=size), firsts, -1)


def _sorted_by(keys: Integers, counts: Cells) -> tuple[Integers, Cells]:
    """Sorting numbers is several times as fast as `argsort`, so a key carries its count."""
    bits = int(counts.max(initial=0)).bit_length()
    if int(keys.max(initial=0)) >> (63 - bits):
        order = np.argsort(keys)
        return keys[order], counts[order]
    pairs = np.sort(keys << bits | counts)
    return pairs >> bits, pairs & (1 << bits) - 1


def _keys(groups: Cells, items: Cells) -> Integers:
    return groups.astype(np.int64) << _ITEM_BITS | items


class Tally:
    """Adds up `Counts`, passage by passage. The counts of the latest group are kept dense."""

    def __init__(self) -> None:
        self._done: list[Counts] = []
        self._may_repeat = False
        self._group = 0
        self._latest = np.zeros(0, np.int32)

    def add(self, items: Indexes, groups: int | Indexes = 0, counts: Cells | None = None) -> None:
        """Count words, which are all in one group or each in its own. By default, each is one."""
        counts = np.ones(len(items), np.int32) if counts is None else counts
        if not isinstance(groups, int):
            self._done.append(Counts.merged(groups, items, counts))
            self._may_repeat = True
            return
        if groups != self._group:
            self._flush()
            self._may_repeat |= groups < self._group
            self._group = groups
        self._latest = with_room(self._latest, items)
        np.add.at(self._latest, items, counts)

    def result(self) -> Counts:
        """All the counts; call it once, at the end."""
        self._flush()
        counts = Counts.joined(self._done)
        self._done.clear()
        return Counts.merged(*counts) if self._may_repeat else counts

    def _flush(self) -> None:
        items = np.flatnonzero(self._latest != 0)
        groups = np.broadcast_to(self._group, len(items))
        self._done.append(Counts(groups, items.astype(np.int32), self._latest.take(items)))
        self._latest[items] = 0


def with_room(table: NDArray[Any], indexes: Indexes) -> NDArray[Any]:
    """The table, lengthened with zeros if need be, so that it has all the `indexes`."""
    needed = int(indexes.max(initial=0)) + 1
    return table if needed <= len(table) else np.pad(table, (0, needed * 3 // 2 - len(table)))


def sums(indexes: Cells, counts: Cells, size: int) -> Integers:
    totals = np.zeros(size, np.int64)
    for part in slices(len(indexes)):
        np.add.at(totals, indexes[part].astype(np.intp), counts[part].astype(np.int64))
    return totals


def slices(length: int) -> Iterator[slice]:
    """Parts of a long array, so that what is made from each stays in the processor's cache."""
    return (slice(start, start + _SLICE) for start in range(0, length, _SLICE))


def ranges(starts: Indexes, stops: Indexes) -> tuple[Indexes, Indexes]:
    """Every number of every range `starts[i]:stops[i]`, as (`i`, the number)."""
    lengths = np.maximum(stops - starts, 0)
    owners = np.repeat(np.arange(len(starts)), lengths)
    return owners, np.arange(len(owners)) + (starts + lengths - np.cumsum(lengths))[owners]


Block = Mapping[str, Any]
