"""Where each item first stands."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nlri._analysis.passage import Passage
from nlri._arrays.grouping import first_places
from nlri._arrays.memo import Numbering
from nlri._corpus.columns import Mask
from nlri._corpus.query.base import Indexes
from nlri._stats.survey.counts import with_room
from nlri._stats.survey.items import Values, array, pick

DETAILS = ("lesson", "section", "page", "context")
_CONTEXT = 12  # characters on each side


@dataclass(frozen=True)
class PlaceColumn:
    """A column of places, each of which is a dict only when it must be."""

    documents: list[str]
    lines: list[int]

    def __iter__(self) -> Iterator[dict[str, Any]]:
        places = zip(self.documents, self.lines, strict=True)
        return ({"document": document, "line": line} for document, line in places)

    def flat(self) -> list[str]:
        places = zip(self.documents, self.lines, strict=True)
        return [f"{document}:{line}" for document, line in places]


class FirstOccurrences:
    """Notes first occurrences in text order, with those of their `DETAILS` that are asked for."""

    def __init__(self, asked: Collection[str] = ()) -> None:
        self._details = [field for field in DETAILS if field in asked]
        self.needs_text = bool(self._details)
        self._seen = np.zeros(0, np.bool_)
        self._items = [np.zeros(0, np.intp)]
        self._documents = Numbering[str]()
        fields = ("document", "line", *self._details)
        self._parts: dict[str, list[NDArray[Any]]] = {
            field: [np.zeros(0, np.intp)] for field in fields
        }
        self.found = 0

    def add(self, passage: Passage, items: Indexes, within: Mask) -> None:
        self._seen = with_room(self._seen, items)
        words = np.flatnonzero(within & ~self._seen.take(items))
        if not len(words):
            return
        words = words[first_places(items[words], len(self._seen))]
        self._seen[items[words]] = True
        self._items.append(items[words])
        self.found += len(words)
        self._parts["document"].append(np.full(len(words), self._documents[passage.outline.name]))
        self._parts["line"].append(passage.lines(words))
        for field in self._details:
            self._parts[field].append(_detail(field, passage, words))

    def ranks(self, size: int) -> Indexes:
        """For each item, the index of its first occurrence; `size` if it has none."""
        ranks = np.full(size, size, np.intp)
        ranks[np.concatenate(self._items)] = np.arange(self.found)
        return ranks

    def places(self, ranks: Indexes) -> PlaceColumn:
        documents, lines = (self._columns[field].take(ranks) for field in ("document", "line"))
        return PlaceColumn(pick(array(self._documents), documents), lines.tolist())

    @property
    def details(self) -> dict[str, Values]:
        return {field: self._columns[field] for field in self._details}

    @cached_property
    def _columns(self) -> dict[str, NDArray[Any]]:
        return {field: np.concatenate(each) for field, each in self._parts.items()}


def _detail(field: str, passage: Passage, words: Indexes) -> Values:
    if field == "context":
        return array(_context(passage, word) for word in words.tolist())
    indexes, values = passage.field(field, words)
    return array(values).take(indexes)


def _context(passage: Passage, word: int) -> str:
    start, end = int(passage.starts[word]), int(passage.ends[word])
    before, after = passage.excerpt(start - _CONTEXT, start), passage.excerpt(end, end + _CONTEXT)
    return " ".join(f"{before}【{passage.excerpt(start, end)}】{after}".split())
