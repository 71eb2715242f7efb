"""An engine's accuracy, with what each figure measures."""

from collections.abc import Iterator, Mapping
from typing import Any

from nlri._render.engine import EngineReport
from nlri._render.labels import Labels
from nlri._render.report import Record
from nlri._render.writers import text
from nlri._render.writers.cells import Cells, TableColumns


class Evaluation(EngineReport[Record]):
    """Text and HTML say beside each figure what it measures."""

    _formats: Mapping[str, str] = {"percent": ".2f", "out_of": ",.10g"}

    def _text(self, labels: Labels) -> Iterator[str]:
        yield from text.table(self._columns(labels), self._described(labels))
        yield from self._text_footer(labels)

    def _context(self, labels: Labels) -> dict[str, Any]:
        return {"columns": self._columns(labels), "rows": self._described(labels)}

    def _columns(self, labels: Labels) -> TableColumns:
        return TableColumns((*self.fields, "measures"), labels, self._formats)

    def _described(self, labels: Labels) -> list[Cells]:
        return [[*row, labels(f"meaning.{row[0]}")] for row in self._cells()]
