"""A long HTML concordance as data: each stretch of text once, with the position of every hit.

concordance.js draws a page of rows at a time from it.
"""

import tempfile
import weakref
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

import numpy as np
from markupsafe import Markup

from nlri._analysis.per_form import PerForm
from nlri._arrays.strings import code_points, from_code_points
from nlri._model.fields import Form
from nlri._render.concordance.entries import Keyword, KeywordFormatter
from nlri._render.concordance.lines import surroundings
from nlri._render.writers.html import script_data
from nlri._stats.concordance.hits import Hits, Offsets
from nlri._stats.records import headings
from nlri._text.display import harmless

_SPOOLED_IN_MEMORY = 32_000_000
_ORDER_BLOCK = 100_000


class Packer:
    """Packs hits as blocks of data for the browser, and gives each hit's number among them all."""

    def __init__(self, entries: KeywordFormatter, width: int) -> None:
        self._entries = entries
        self._width = width
        self._entry_numbers: dict[Keyword, int] = {}
        self._entry_number = PerForm(self._number_entry, np.int32)
        self._count = 0
        self._spool = tempfile.SpooledTemporaryFile(_SPOOLED_IN_MEMORY, prefix="nlri-")  # noqa: SIM115
        weakref.finalize(self, self._spool.close)

    def __call__(self, hits: Hits) -> range:
        self._write(self._block(hits))
        self._count += hits.size
        return range(self._count - hits.size, self._count)

    def take(self, order: Iterable[int]) -> None:
        """Take the hits' numbers in sorted order, from a sorter that shows through this packer."""
        numbers = iter(order)
        while block := list(islice(numbers, _ORDER_BLOCK)):
            self._write({"order": block})

    def entries(self) -> list[Keyword]:
        return list(self._entry_numbers)

    def data(self) -> Iterator[Markup]:
        """The content of each script element."""
        self._spool.seek(0)
        yield from (Markup(line.decode()) for line in self._spool)
        yield script_data({"entries": self.entries()})

    def _write(self, block: dict[str, Any]) -> None:
        self._spool.write(f"{script_data(block)}\n".encode())

    def _number_entry(self, form: Form) -> int:
        return self._entry_numbers.setdefault(self._entries(form), len(self._entry_numbers))

    def _block(self, hits: Hits) -> dict[str, Any]:
        """Ascending numbers go as their differences, which are short."""
        passage = hits.passage
        text, starts, ends = self._excerpts(hits)
        heading_indexes, places = headings(("document", "section", "page"), passage, hits.first)
        return {
            "text": "\n".join(map(harmless, text.split("\n"))),
            "headings": [[harmless(part or "") for part in each] for each in places],
            "heading": _differences(heading_indexes),
            "start": _differences(starts),
            "length": (ends - starts).tolist(),
            "line": _differences(passage.lines(hits.first)),
            "number": _differences(hits.first + passage.first_number),
            "entry": self._entry_number(passage.forms, passage.ids[hits.first]).tolist(),
        }

    def _excerpts(self, hits: Hits) -> tuple[str, Offsets, Offsets]:
        """Only the text that the lines show, so that a search does not give a whole book away."""
        text, origin = surroundings(hits.passage)
        starts, ends = (offsets - origin for offsets in hits.spans())
        size = len(text) + 1
        opened = np.bincount((starts - self._width).clip(0), minlength=size)
        closed = np.bincount((ends + self._width).clip(0, len(text)), minlength=size)
        kept = np.flatnonzero((opened - closed).cumsum())
        excerpts = from_code_points(code_points(text)[kept])
        return excerpts, np.searchsorted(kept, starts), np.searchsorted(kept, ends)


def _differences(numbers: Offsets) -> list[int]:
    return list(np.diff(numbers, prepend=0).tolist())
