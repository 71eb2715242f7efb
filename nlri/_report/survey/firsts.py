"""Where each item first stands."""

from typing import Any

import numpy as np

from nlri._analysis.passage import Passage
from nlri._corpus.columns import Mask
from nlri._corpus.query.base import Indexes
from nlri._report.survey.counts import with_room
from nlri._report.survey.items import pick

_CONTEXT = 12  # characters on each side


class Firsts:
    """Notes first occurrences in text order; `in_context` adds their page and their context."""

    def __init__(self, *, in_context: bool = False) -> None:
        self._in_context = in_context
        self._seen = np.zeros(0, np.bool_)
        self._items: list[int] = []
        self._documents: list[str] = []
        self._lines: list[int] = []
        self.details: dict[str, list[Any]] = {"page": [], "context": []} if in_context else {}

    @property
    def found(self) -> int:
        return len(self._items)

    def add(self, passage: Passage, items: Indexes, within: Mask) -> None:
        self._seen = with_room(self._seen, items)
        words = np.flatnonzero(within & ~self._seen.take(items))
        if not len(words):
            return
        words = words[np.sort(np.unique(items[words], return_index=True)[1])]
        self._seen[items[words]] = True
        self._items += items[words].tolist()
        self._documents += [passage.outline.name] * len(words)
        self._lines += passage.lines()[words].tolist()
        if self._in_context:
            pages, names = passage.field("page")
            self.details["page"] += pick(names, pages[words])
            self.details["context"] += (_context(passage, word) for word in words.tolist())

    def ranks(self, size: int) -> Indexes:
        """For each item, the index of its first occurrence; `size` if it has none."""
        ranks = np.full(size, size, np.intp)
        ranks[self._items] = np.arange(len(self._items))
        return ranks

    def places(self, ranks: Indexes) -> list[dict[str, Any]]:
        places = zip(pick(self._documents, ranks), pick(self._lines, ranks), strict=True)
        return [{"document": document, "line": line} for document, line in places]


def _context(passage: Passage, word: int) -> str:
    start, end = int(passage.starts[word]), int(passage.ends[word])
    before, after = passage.excerpt(start - _CONTEXT, start), passage.excerpt(end, end + _CONTEXT)
    return " ".join(f"{before}【{passage.excerpt(start, end)}】{after}".split())
