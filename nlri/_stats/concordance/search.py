"""One pass over the texts: finds the hits, counts them, and hands them to sorters."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, TypeVar

import numpy as np

from nlri._analysis.passage import Passage
from nlri._analysis.per_form import Indexes
from nlri._corpus.open import Texts
from nlri._corpus.query import Query, WordQuery
from nlri._corpus.selection import Selection
from nlri._stats.concordance.hits import NO_EDGE, Edge, Hits
from nlri._stats.concordance.order import SortKey
from nlri._stats.concordance.sorter import Sorter

Shown = TypeVar("Shown")


@dataclass
class DocumentHits:
    """A document that was searched: its length, and the words, from 0, at which hits start."""

    name: str
    words: int = 0
    hits: list[Indexes] = field(default_factory=list)


@dataclass
class HitCount:
    total: int = 0
    documents: list[DocumentHits] = field(default_factory=list)


@dataclass(frozen=True)
class Search:
    """What is looked for (every word, without a `query`), and which lines of it are wanted."""

    texts: Texts
    query: Query | None
    selection: Selection
    places: Sequence[SortKey]
    offset: int = 0
    limit: int | None = None

    def sorter(self, show: Callable[[Hits], Iterable[Shown]], **options: Any) -> Sorter[Shown]:
        stop = None if self.limit is None else self.offset + self.limit
        return Sorter(self.places, show, self.offset, stop, **options)

    def run(self, *sorters: Sorter[Any], spread: bool = False) -> HitCount:
        """Give each sorter all the hits. Only with `spread` does the found keep their positions."""
        found = HitCount()
        for hits in self._hits():
            for sorter in sorters:
                sorter.add(hits)
            passage, documents = hits.passage, found.documents
            found.total += hits.size
            if not documents or not passage.offset or documents[-1].name != passage.outline.name:
                documents.append(DocumentHits(passage.outline.name))
            if spread:
                documents[-1].hits.append(hits.first + documents[-1].words)
            documents[-1].words += len(passage)
        return found

    def _hits(self) -> Iterator[Hits]:
        # A match in the bare text may reach into the next passage, and so could not be parted.
        passages = self.texts.segments() if isinstance(self.query, WordQuery) else self.texts
        neighbours = _Neighbours(passages)
        needs_context = any(place.side != "k" for place in self.places)
        for passage in self.selection.passages(neighbours if needs_context else passages):
            hits = self._find(passage)
            yield neighbours.around(hits) if needs_context and hits.size else hits

    @property
    def _is_filtered(self) -> bool:
        return any(self.selection.facts.values())

    def _find(self, passage: Passage) -> Hits:
        if self.query is None:
            first = np.flatnonzero(self.selection.mask(passage))
            return Hits(passage, first, first + 1)
        if isinstance(self.query, WordQuery) and self.query.filters_gap and self._is_filtered:
            hits = Hits(passage, *self.query.find(passage))
            gaps, selection = self.query.fillers(passage)[1], self.selection
            return hits.take(selection.within(passage)[hits.first] & selection.mask(passage)[gaps])
        if isinstance(self.query, WordQuery):
            hits = Hits(passage, *self.query.find(passage))
        else:
            first, stop, starts, ends = self.query.hits(passage)
            hits = Hits(passage, first, stop, (starts, ends))
        if hits.size and self._is_filtered:
            return hits.take(self.selection.mask(passage).take(hits.first))
        return hits


class _Neighbours:
    """Passages, of which the one last given knows those beside it in its document."""

    def __init__(self, passages: Iterable[Passage]) -> None:
        self._passages = passages
        self._before: Passage | None = None
        self._after: Passage | None = None

    def __iter__(self) -> Iterator[Passage]:
        before = current = None
        for after in chain(self._passages, [None]):
            if current is not None:
                self._before = before if current.offset else None
                self._after = after if after is not None and after.offset else None
                yield current
            before, current = current, after

    def around(self, hits: Hits) -> Hits:
        before, after = self._before, self._after
        return hits._replace(
            before=NO_EDGE if before is None else Edge.ending(before, len(before)),
            after=NO_EDGE if after is None else Edge.beginning(after, 0),
        )
