"""Puts any number of hits in order, within a bounded amount of memory."""

import heapq
import os
import pickle
import weakref
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice, pairwise
from operator import itemgetter
from typing import IO, Any, Generic, TypeVar

import numpy as np

from nlri._analysis.per_form import Indexes
from nlri._model.errors import NlriError, message_of
from nlri._model.messages import Message
from nlri._stats.concordance.hits import Hits
from nlri._stats.concordance.order import Order, SortKey

Shown = TypeVar("Shown")

# When the hits and the passages that they keep alive reach this many bytes, they go to disk.
MEMORY = 160_000_000
_PASSAGE_BYTES = 2000
_WORD_BYTES = 24
_HIT_BYTES = 100
# So many times the lines wanted may gather before the best are picked out.
_SLACK = 4
_SHOWN_AT_ONCE = 50_000
_READ_AT_ONCE = 500


class Sorter(Generic[Shown]):
    """`add` hits in the order of the text, then iterate for what `show` makes of them, sorted.

    Only the lines `start:stop` of the whole order are wanted. `show` turns hits into one item
    each, and is given no more than `at_once` of them before their items are passed on.
    """

    def __init__(
        self,
        places: Sequence[SortKey],
        show: Callable[[Hits], Iterable[Shown]],
        start: int,
        stop: int | None,
        at_once: int = _SHOWN_AT_ONCE,
    ) -> None:
        self._order = Order(places)
        self._show = show
        self._start, self._stop = start, stop
        self._at_once = at_once
        self._runs = _Runs()
        self._hold([])

    def add(self, hits: Hits) -> None:
        if hits.size and self._stop:
            hits = self._order.shortlist(hits, self._stop, is_new=True)
        if hits.size and self._stop != 0 and (hits := self._order.within_threshold(hits)).size:
            self._add(hits)

    def _add(self, hits: Hits) -> None:
        self._held.append(hits)
        self._count += hits.size
        self._bytes += _bytes(hits)
        full = self._bytes > MEMORY
        most = self._stop * (1 if full else _SLACK) if self._stop else self._count
        if self._count > most:
            self._drop_outranked()
        if self._count > most:
            self._prune()
        if full:
            self._hold([part for each in self._held for part in each.parted()])
        # With little room won, the same hits would be sorted again and again.
        if full and self._bytes > MEMORY * 3 // 4:
            self._spill()

    def __iter__(self) -> Iterator[Shown]:
        self._drop_outranked()
        if not self._runs:
            return self._shown(self._best()[self._start :])
        self._spill()
        return islice(self._runs.merged(), self._start, self._stop)

    def _hold(self, held: list[Hits]) -> None:
        self._held = held
        self._count = sum(hits.size for hits in held)
        self._bytes = sum(map(_bytes, held))

    def _best(self) -> Indexes:
        return self._order.sort(self._held)[: self._stop]

    def _drop_outranked(self) -> None:
        if self._stop:
            held = (self._order.shortlist(hits, self._stop, is_new=False) for hits in self._held)
            self._hold([hits for hits in held if hits.size])

    def _prune(self) -> None:
        """Let go of the hits beyond the last line wanted, and take no more that are."""
        best = self._best()
        [last] = self._order.keys(list(self._select(best[-1:])), np.array([0]))
        self._order.set_threshold(last)
        self._hold(list(self._select(np.sort(best))))

    def _select(self, ascending: Indexes) -> Iterator[Hits]:
        """Some of the hits, counted through all that are held."""
        starts = np.cumsum([0, *(hits.size for hits in self._held)])
        cuts = pairwise(np.searchsorted(ascending, starts).tolist())
        for hits, start, (low, high) in zip(self._held, starts, cuts, strict=False):
            if low < high:
                yield hits.take(ascending[low:high] - start)

    def _shown(self, order: Indexes) -> Iterator[Shown]:
        for start in range(0, len(order), self._at_once):
            wanted = order[start : start + self._at_once]
            ascending = np.sort(wanted)
            parts = (part for hits in self._select(ascending) for part in hits.parted())
            items = [item for part in parts for item in self._show(part)]
            yield from map(items.__getitem__, np.searchsorted(ascending, wanted).tolist())

    def _spill(self) -> None:
        """Write the held hits to disk as one sorted run, each shown, with its whole key."""
        if self._held:
            best = self._best()
            self._runs.add(zip(self._order.keys(self._held, best), self._shown(best), strict=True))
            self._hold([])


def _bytes(hits: Hits) -> int:
    return _PASSAGE_BYTES + len(hits.passage) * _WORD_BYTES + hits.size * _HIT_BYTES


class _Runs:
    """Sorted runs of (key, item), one after another in a file that vanishes with this object."""

    def __init__(self) -> None:
        self._bounds = [0]

    def __len__(self) -> int:
        return len(self._bounds) - 1

    @cached_property
    def _file(self) -> IO[bytes]:
        import tempfile

        file = tempfile.TemporaryFile(prefix="nlri-")  # noqa: SIM115
        weakref.finalize(self, file.close)
        return file

    def add(self, run: Iterator[tuple[Any, Any]]) -> None:
        try:
            self._file.seek(0, os.SEEK_END)
            while block := list(islice(run, _READ_AT_ONCE)):
                pickle.dump(block, self._file, pickle.HIGHEST_PROTOCOL)
            self._file.flush()
        except OSError as error:
            from tempfile import gettempdir

            raise NlriError(
                Message(
                    "sort.no-room",
                    "{folder}: cannot sort the concordance here: {cause}; "
                    "free some space, or name another folder in the environment variable TMPDIR",
                    folder=gettempdir(),
                    cause=message_of(error),
                )
            ) from error
        self._bounds.append(self._file.tell())

    def merged(self) -> Iterator[Any]:
        """All items in order. At a tie the earlier run, and so the earlier text, comes first."""
        runs = [self._read(start, end) for start, end in pairwise(self._bounds)]
        return map(itemgetter(1), heapq.merge(*runs, key=itemgetter(0)))

    def _read(self, position: int, end: int) -> Iterator[tuple[Any, Any]]:
        while position < end:
            self._file.seek(position)
            block = pickle.load(self._file)
            position = self._file.tell()
            yield from block
