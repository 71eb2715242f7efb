"""The concordance in each format."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import IO, Any, Self, TypeVar

import numpy as np

from nlri._corpus.levels import Levels
from nlri._corpus.where import shared_folder
from nlri._files.tables import Tables
from nlri._model.fields import WORD_FIELDS
from nlri._model.messages import Message
from nlri._render.concordance.entries import KeywordFormatter, KwicRow, KwicRows, kana_index
from nlri._render.concordance.lines import CONTEXT, FormattedLines, Line, LineBuilder
from nlri._render.labels import Labels
from nlri._render.report import Report
from nlri._render.writers import text
from nlri._render.writers.records import Dialect
from nlri._stats.concordance.hits import Hits
from nlri._stats.concordance.search import HitCount, Search
from nlri._stats.records import FormValues
from nlri._text.display import harmless
from nlri._text.roman import Romanizer

Shown = TypeVar("Shown")

_TEXT_COLUMNS = (
    *("word", "reading", "number", "roman", "pos", "thesaurus"),
    *("left", "keyword", "right", "place"),
)
# For readers, and not for an editor.
_PLAIN_COLUMNS = ("word", "reading", "left", "keyword", "right", "place")
_DOUBT_MARK = "※"


class Concordance(Report[Line]):
    _template = "concordance.html"
    _further = tuple(WORD_FIELDS)

    def __init__(
        self,
        search: Search,
        tables: Tables,
        romanizer: Romanizer,
        width: int,
        plain: bool,
        **about: Any,
    ) -> None:
        super().__init__("concordance", Line._fields, self._lines, texts=[search.texts], **about)
        self._search = search
        self._tables = tables
        self._romanizer = romanizer
        self._width = width
        self._plain = plain
        self._levels = Levels(tables)
        self._values = FormValues(romanizer, self._levels)
        self._is_table = False

    def _with_fields(self, fields: tuple[str, ...], shown: tuple[str, ...]) -> Self:
        self.fields, self._shown = fields, shown
        self._is_table, self._template = True, Report._template
        return self

    def _sorted(self, show: Callable[[Hits], Iterable[Shown]]) -> tuple[Iterator[Shown], HitCount]:
        sorter = self._search.sorter(show)
        found = self._search.run(sorter)
        return iter(sorter), found

    def _lines(self) -> Iterator[Line]:
        return self._sorted(LineBuilder(self.fields, self._values, self._width))[0]

    def _records(self, dialect: Dialect) -> Iterator[bytes]:
        return self._sorted(FormattedLines(dialect, self.fields, self._values, self._width))[0]

    def _text(self, labels: Labels) -> Iterator[str]:
        if self._is_table:
            yield from super()._text(labels)
            return
        rows, found = self._sorted(self._rows_in(labels))
        folder = _common_folder(found)
        if self._shown_of(found):
            columns = _PLAIN_COLUMNS if self._plain else _TEXT_COLUMNS
            headings = [labels.field(name) for name in columns]
            right = [name in ("number", "left") for name in columns]
            cells = (_text_cells(row, folder, columns) for row in rows)
            # Contexts are never left to stick out, for that would move the keyword.
            yield from text.aligned(headings, cells, right, widest=max(2 * self._width, 60))
            yield "\n"
        yield f"{labels('fact.hits')}: {self._count(found, labels)}\n"
        yield from self._text_footer(labels)

    def _write_docx(self, file: IO[Any], labels: Labels) -> None:
        from nlri._render.writers import docx

        if self._is_table:
            return super()._write_docx(file, labels)
        rows, found = self._sorted(self._rows_in(labels))
        columns = (
            _PLAIN_COLUMNS if self._plain else (*_PLAIN_COLUMNS[:2], "pos", *_PLAIN_COLUMNS[2:])
        )
        folder, document = _common_folder(found), docx.new_document(labels("title.concordance"))
        cells = [_text_cells(row, folder, columns) for row in islice(rows, docx.MOST_ROWS + 1)]
        alignments = {columns.index("left"): "right", columns.index("keyword"): "center"}
        docx.add_table(document, list(map(labels.field, columns)), cells, alignments)
        count = f"{labels('fact.hits')}: {self._count(found, labels)}"
        docx.add_remarks(document, ["", count, *self._remarks(labels)])
        document.save(file)

    def _notes(self) -> list[Message]:
        return [*super()._notes(), *(self._levels.notes() if "level" in self.fields else ())]

    def _uses_thesaurus(self) -> bool:
        return super()._uses_thesaurus() and not self._plain

    def _context(self, labels: Labels) -> dict[str, Any]:
        from nlri._render.concordance.packer import Packer
        from nlri._render.writers.html import PAGE_ROWS, PLAIN_ROWS

        if self._is_table:
            return super()._context(labels)

        search, entries = self._search, self._entries(labels)
        is_short = search.limit is not None and search.limit <= PLAIN_ROWS
        first = (search if is_short else replace(search, limit=PLAIN_ROWS)).sorter(
            self._rows_in(labels)
        )
        packer = Packer(entries, self._width)
        whole = search.sorter(packer, at_once=sys.maxsize)
        found = search.run(first, *([] if is_short else [whole]), spread=search.query is not None)
        rows, data = list(first), None
        shown = [row.entry for row in rows]
        if self._shown_of(found) > PLAIN_ROWS:
            packer.take(whole)
            rows, data, shown = rows[:PAGE_ROWS], packer.data(), packer.entries()
        indexed = bool(search.places) and search.places[0].side == "k"
        return {
            "rows": rows,
            "data": data,
            "total": found.total,
            "count": self._count(found, labels),
            "width": self._width,
            "plain": self._plain,
            "folder": _common_folder(found),
            "letters": kana_index(shown) if indexed else [],
            "doubted": any(entry.doubt for entry in shown),
            "strips": _strips(found) if search.query and found.total else [],
        }

    def _entries(self, labels: Labels) -> KeywordFormatter:
        by_headword = any(place.by_headword for place in self._search.places[:1])
        return KeywordFormatter(self._tables, self._romanizer, labels, by_headword, self._plain)

    def _rows_in(self, labels: Labels) -> KwicRows:
        return KwicRows(LineBuilder(Line._fields, self._values, self._width), self._entries(labels))

    def _shown_of(self, found: HitCount) -> int:
        rest, limit = max(found.total - self._search.offset, 0), self._search.limit
        return rest if limit is None else min(rest, limit)

    def _count(self, found: HitCount, labels: Labels) -> str:
        shown, offset = self._shown_of(found), self._search.offset
        if shown == found.total:
            return f"{shown:,}"
        key = "concordance.part" if shown else "concordance.none"
        return labels(key, total=found.total, first=offset + 1, last=offset + shown)


def _text_cells(row: KwicRow, folder: str, columns: Sequence[str]) -> list[str]:
    entry, line = row
    cells = entry._asdict() | {
        "number": str(line.number),
        "pos": f"{entry.code:2} {entry.pos}",
        **{name: harmless(getattr(line, name)) for name in CONTEXT},
        "place": row.place(folder) + (entry.doubt and f" {_DOUBT_MARK}{entry.doubt}"),
    }
    return [cells[name] for name in columns]


def _common_folder(found: HitCount) -> str:
    return shared_folder([document.name for document in found.documents])


def _strips(found: HitCount) -> list[Any]:
    from nlri._render import charts

    folder = _common_folder(found)
    return [
        charts.strip(each.name.removeprefix(folder), each.words, np.concatenate(each.hits))
        for each in found.documents
    ]
