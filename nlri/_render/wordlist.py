"""The word list as text, as a page and as a Word document."""

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from functools import partial
from itertools import groupby, islice
from typing import IO, Any

import numpy as np

from nlri._corpus.query.base import Indexes
from nlri._corpus.where import short_names
from nlri._files.tables import Tables
from nlri._model.messages import Message
from nlri._render import charts
from nlri._render.labels import Labels
from nlri._render.table import ColumnReport, converted, namer
from nlri._render.wordlist_columns import WORDS, WordListColumns, further_fields
from nlri._stats.survey.first_occurrences import PlaceColumn
from nlri._stats.survey.groups import NO_GROUP, headings

_MANY_ROWS = (*WORDS, "kanji")
_SHOWN_WORDS = 8


class WordListReport(ColumnReport):
    _template = "wordlist.html"
    _formats: Mapping[str, str] = {"per_10k": ".1f", "coverage": ".1%"}

    def __init__(self, table: WordListColumns, rows: Indexes, tables: Tables, **more: Any) -> None:
        super().__init__(
            "wordlist", table.fields, len(rows), lambda at: table.block(rows[at]), **more
        )
        self._table, self._figures, self._counter = table, table.figures, table.counter
        self._tables = tables
        self._shown, self._further = table.shown(), further_fields(table.counter.by)

    def _title(self, labels: Labels) -> str:
        unit = "kanji" if self._counter.by == "kanji" else "words"
        is_new = self._counter.new and self._counter.by in _MANY_ROWS
        return labels(f"wordlist.new.{unit}" if is_new else f"wordlist.title.{unit}")

    def _uses_thesaurus(self) -> bool:
        return "thesaurus" in self._shown

    def _notes(self) -> list[Message]:
        per = self._table.per
        has_levels = "level" in self.fields or (per and per.field == "level" and per.has_types)
        return [*super()._notes(), *(self._counter.selection.levels.notes() if has_levels else ())]

    def _heading(self, field: str, labels: Labels) -> str:
        if field == "words":
            return labels.field("word")
        if not (per := self._table.per) or field not in per.columns:
            return labels.field(field)
        name, of_types = per.columns[field]
        if not per.has_types:
            return labels.value(per.field, name) if name else NO_GROUP
        name = namer(per.field, labels, self._tables)(name)
        return labels("wordlist.of_types" if of_types else "wordlist.of_tokens", name=name)

    def _wording(self, labels: Labels) -> Mapping[str, Callable[[Any], list[str]]]:
        paths = [name or "" for name in self._figures.document_names]
        short = dict(zip(paths, short_names(paths), strict=True))
        by = self._counter.by

        def places(column: PlaceColumn) -> list[str]:
            return PlaceColumn(converted(column.documents, short.__getitem__), column.lines).flat()

        wording: dict[str, Callable[[Any], list[str]]] = {
            "first": places,
            "lesson": partial(converted, convert=lambda name: short.get(name, name)),
            "readings": partial(converted, convert="、".join),
            "words": partial(converted, convert=_some_words),
        }
        if field := self._table.group_field:
            names = self._figures.new_names
            shown = dict(zip(names, headings(field, names), strict=True))
            wording[field] = partial(converted, convert=shown.__getitem__)
        if by not in _MANY_ROWS:
            wording[by] = partial(converted, convert=namer(by, labels, self._tables))
        return wording

    def _labelled_facts(self, labels: Labels) -> list[tuple[str, str]]:
        """A lesson is shown by its title, however it was asked for."""
        if new := self._counter.new:
            names = self._figures.new_names
            shown = zip(names, headings(new.field, names), strict=True)
            met = [heading for name, heading in shown if new.accepts(name)]
            self._facts["new"] = met[0] if len(met) == 1 else None if new.takes_any else str(new)
        return super()._labelled_facts(labels)

    def _context(self, labels: Labels) -> dict[str, Any]:
        by, counts = self._counter.by, self._figures.counts
        ranked = self._table.by_count[: np.count_nonzero(counts)]
        keys, name = self._figures.rows.columns[by], namer(by, labels, self._tables)
        return super()._context(labels) | {
            "title": self._title(labels),
            "by": by,
            "is_new": bool(self._counter.new),
            "size": self._figures.size,
            "tokens": int(counts.sum()),
            "types": len(ranked),
            "once": int((counts == 1).sum()),
            "curve": charts.curve(counts[ranked]) if by in _MANY_ROWS else None,
            "commonest": [(name(keys[row]), int(counts[row])) for row in ranked[: charts.BARS]],
        }

    def _write_docx(self, file: IO[Any], labels: Labels) -> None:
        """The new words of each lesson get a heading and a table of their own."""
        from nlri._render.writers import docx

        page = copy(self)
        # The contexts would turn the page on its side.
        if self._shown == self._table.shown():
            page._shown = [field for field in self._shown if field != "context"]
        columns = page._columns(labels)
        cells = list(islice(page._shown_cells(labels), docx.MOST_ROWS + 1))
        start = int(columns.fields[0] == self._table.group_field and len(cells) <= docx.MOST_ROWS)
        start *= len(columns.fields) > 1
        right = {at: "right" for at, each in enumerate(columns.numeric(cells)[start:]) if each}
        document = docx.new_document(self._title(labels))
        docx.add_remarks(document, (f"{a}: {b}" for a, b in self._labelled_facts(labels)))
        for group, rows in groupby(map(columns.show, cells), lambda row: row[:start]):
            for heading in group:
                document.add_heading(docx.printable(heading), 2)
            docx.add_table(document, columns.headings[start:], [row[start:] for row in rows], right)
        docx.add_remarks(
            document, [""] + [labels("report.empty")] * (not cells) + self._remarks(labels)
        )
        document.save(file)


def _some_words(words: Sequence[str]) -> str:
    return "、".join(words[:_SHOWN_WORDS]) + " …" * (len(words) > _SHOWN_WORDS)
