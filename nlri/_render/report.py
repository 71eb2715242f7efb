"""The result of every command: rows to iterate, or to write in any format."""

import contextlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain, islice
from os import PathLike
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, Generic, TypeVar

from nlri._files.output import open_output, write_chunks
from nlri._model.errors import warn
from nlri._model.messages import Message
from nlri._model.settings import StrPath
from nlri._render.formats import check_destination, format_of, wants_labels
from nlri._render.labels import Labels
from nlri._render.writers import text
from nlri._render.writers.cells import Cells, TableColumns, distinct, flat
from nlri._render.writers.records import DIALECTS, Dialect
from nlri._text.display import harmless

if TYPE_CHECKING:
    from nlri._corpus.open import Texts

Row = TypeVar("Row")
# The row of most reports.
Record = dict[str, Any]

_NAMED_SOURCES = 3
_COUNTING = ("wordlist", "profile", "index", "keywords", "collocates")
_STARTER = Message(
    "note.starter",
    "Thesaurus numbers come from the coarse, model-labelled starter list, not from the Bunrui Goi "
    "Hyo itself; for that, run: nlri thesaurus install",
)


class Report(Generic[Row]):
    """Rows with named `fields`. Iterate over it for the rows, or `write` it.

    Reports are made by the library's functions; the constructor is not public.
    """

    # The fields that text and HTML show, if not all; formats of numbers there; the page.
    _shown: Sequence[str] = ()
    _formats: Mapping[str, str] = {}
    _template = "table.html"
    # The fields that are given only when they are asked for.
    _further: Sequence[str] = ()

    def __init__(
        self,
        name: str,
        fields: Sequence[str],
        rows: Iterable[Row] | Callable[[], Iterable[Row]],
        *,
        texts: "Iterable[Texts]" = (),
        inputs: Iterable[object] = (),
        facts: Mapping[str, object] | None = None,
        formats: Mapping[str, str] | None = None,
    ) -> None:
        self.fields = tuple(fields)
        self._name = name
        self._rows = rows
        self._texts = list(texts)
        self._inputs = list(inputs)
        self._facts = dict(facts or {})
        self._formats = {**self._formats, **(formats or {})}

    def __iter__(self) -> Iterator[Row]:
        return iter(self._rows() if callable(self._rows) else self._rows)

    def __repr__(self) -> str:
        return f"<nlri {self._name} report: {', '.join(self.fields)}>"

    def write(
        self,
        output: StrPath | IO[Any] | None = None,
        *,
        format: str | None = None,
        lang: str = "ja",
        headers: str = "names",
    ) -> None:
        """Write to a path, to an open file, or by default to standard output.

        `format` is text, html, tsv, csv, jsonl, xlsx or docx; by default it follows the path's
        ending. `lang` (ja or en) is the language of labels. With `headers="labels"`, the table
        formats have them too. A failure leaves an existing file as it was.
        """
        labelled = wants_labels(headers)
        labels, format = Labels(lang), format_of(output, format)
        with self._open(output) as file:
            check_destination(file, format)
            if format == "xlsx":
                self._write_xlsx(file, labels, labelled)
            elif format == "docx":
                self._write_docx(file, labels)
            else:
                write_chunks(file, self._chunks(format, labels, labelled))
        if format in DIALECTS:
            for note in self._notes():
                warn(note)

    # What a report with a layout of its own overrides.

    def _text(self, labels: Labels) -> Iterable[str]:
        """The text format, in pieces with their line ends."""
        yield from text.table(self._columns(labels), self._shown_cells(labels))
        yield from self._text_footer(labels)

    def _context(self, labels: Labels) -> dict[str, Any]:
        """What the template needs besides the title, facts, notes and provenance."""
        return {"columns": self._columns(labels), "rows": self._shown_cells(labels)}

    def _records(self, dialect: Dialect) -> Iterable[str | bytes]:
        """The rows as TSV, CSV or JSON Lines, in pieces with their line ends."""
        return dialect.lines(self.fields, self._cells())

    def _write_docx(self, file: IO[Any], labels: Labels) -> None:
        from nlri._render.writers import docx

        document = docx.new_document(labels(f"title.{self._name}"))
        columns = self._columns(labels)
        rows = list(islice(self._shown_cells(labels), docx.MOST_ROWS + 1))
        right = {index: "right" for index, each in enumerate(columns.numeric(rows)) if each}
        docx.add_table(document, columns.headings, list(map(columns.show, rows)), right)
        docx.add_remarks(document, ["", *self._remarks(labels)])
        document.save(file)

    def _shown_cells(self, labels: Labels, fields: Sequence[str] = ()) -> Iterator[Cells]:
        """The values that people get of some fields, by default those shown."""
        return self._cells(fields or self._shown)

    def _heading(self, field: str, labels: Labels) -> str:
        return labels.field(field)

    def _with_fields(self, fields: tuple[str, ...], shown: tuple[str, ...]) -> "Report[Any]":
        """The same rows with other fields. A layout that is made for the usual ones gives way."""
        return _Projection(self, fields, shown)

    def _notes(self) -> list[Message]:
        """What a reader must know before quoting the report."""
        starter = self._uses_thesaurus() and any(
            each.get("thesaurus") == "starter" and "language" not in each
            for each in self._provenance()
        )
        return [_STARTER] if starter else []

    def _uses_thesaurus(self) -> bool:
        return any(field.startswith("thesaurus") for field in self.fields)

    # What the layouts are made of.

    def _cells(self, fields: Sequence[str] = ()) -> Iterator[Cells]:
        """The values of some fields, or of all. A row is a dict, or a tuple in field order."""
        places = [self.fields.index(field) for field in fields]
        rows: Iterable[Any] = self
        for row in rows:
            if isinstance(row, dict):
                yield [row[field] for field in fields or self.fields]
            else:
                yield [row[place] for place in places] if fields else row

    def _columns(self, labels: Labels) -> TableColumns:
        columns = TableColumns(self._shown or self.fields, labels, self._formats)
        columns.headings = [self._heading(field, labels) for field in columns.fields]
        return columns

    def _labelled(self, labels: Labels) -> tuple[list[str], Iterator[Cells]]:
        """All fields under a page's headings and with its values; but numbers stay numbers."""
        named = [field if labels.has_values(field) else None for field in self.fields]
        rows = (
            [
                labels.value(field, value) if field and isinstance(value, str) else value
                for field, value in zip(named, row, strict=True)
            ]
            for row in self._shown_cells(labels, self.fields)
        )
        return distinct(self._heading(field, labels) for field in self.fields), rows

    def _shown_notes(self, labels: Labels) -> list[str]:
        return list(map(labels.message, [*self._notes(), *self._checked]))

    @cached_property
    def _checked(self) -> list[Message]:
        """How much a person has checked of each corpus whose words are counted."""
        snapshots = [each for texts in self._texts[:1] for each in texts.snapshots.values()]
        if not (snapshots and self._name in _COUNTING):
            return []
        from nlri._corpus.corrections.risk import how_much_is_checked

        return [how_much_is_checked(snapshot).message() for snapshot in snapshots]

    def _remarks(self, labels: Labels) -> list[str]:
        """What stands at the foot: the notes, and what made the analysis."""
        made = [f"{labels('report.provenance')}: {each}" for each in self._citations()]
        return [*self._shown_notes(labels), *made]

    def _provenance(self) -> list[dict[str, str]]:
        found = [each for texts in self._texts for each in texts.provenance()]
        return [each for index, each in enumerate(found) if each not in found[:index]]

    def _citations(self) -> list[str]:
        return [
            harmless(", ".join(f"{key} {value}" for key, value in each.items()))
            for each in self._provenance()
        ]

    def _labelled_facts(self, labels: Labels) -> list[tuple[str, str]]:
        """What was asked, for the head of a page: the sources, and each option that was given."""
        names = [_source_name(each, labels) for texts in self._texts[:1] for each in texts.sources]
        sources = ", ".join(names[:_NAMED_SOURCES])
        if len(names) > _NAMED_SOURCES:
            sources = labels("report.more", names=sources, count=len(names) - _NAMED_SOURCES)
        shown = []
        for key, value in {"sources": sources, **self._facts}.items():
            parts = value if isinstance(value, list | tuple) else [value]
            if said := ", ".join(labels.value(key, flat(part)) for part in parts):
                shown.append((labels(f"fact.{key}"), harmless(said)))
        return shown

    def _text_footer(self, labels: Labels) -> Iterator[str]:
        if lines := self._remarks(labels):
            yield "\n" + "".join(f"{line}\n" for line in lines)

    # Writing.

    def _open(self, output: StrPath | IO[Any] | None) -> contextlib.AbstractContextManager[IO[Any]]:
        return open_output(output, inputs=[*self._inputs, *self._read_files()])

    def _read_files(self) -> Iterator[object]:
        for texts in self._texts:
            yield from (*texts.sources, *texts.settings._files)

    def _chunks(self, format: str, labels: Labels, labelled: bool) -> Iterable[str | bytes]:
        if format == "text":
            return self._text(labels)
        if format == "html":
            return self._html(labels)
        dialect = DIALECTS[format]
        headings, rows = self._labelled(labels) if labelled else (list(self.fields), None)
        records = iter(self._records(dialect) if rows is None else dialect.lines(headings, rows))
        # Input that cannot be read fails here, before any header is out.
        first = list(islice(records, 1))
        return chain([dialect.header(headings)], first, records)

    def _html(self, labels: Labels) -> Iterable[str]:
        from nlri._render.writers.html import environment

        context = self._context(labels)
        frame = {
            "report": self,
            "title": labels(f"title.{self._name}"),
            "facts": self._labelled_facts(labels),
            "notes": lambda: self._shown_notes(labels),
            "citations": self._citations,
        }
        return environment(labels.lang).get_template(self._template).generate(frame | context)

    def _write_xlsx(self, file: IO[Any], labels: Labels, labelled: bool) -> None:
        from nlri._render.writers.xlsx import workbook

        headings, rows = self._labelled(labels) if labelled else (self.fields, self._cells())
        with workbook(file) as book:
            name = labels(f"title.{self._name}") if labelled else self._name
            book.add_table(name, self.fields, headings, rows)
            made = [(labels("report.provenance"), each) for each in self._citations()]
            notes = [("", note) for note in self._shown_notes(labels)]
            book.add_notes(labels("report.about"), [*self._labelled_facts(labels), *made, *notes])


class _Projection(Report[Any]):
    """Some fields of another report, as a plain table."""

    def __init__(self, whole: Report[Any], fields: tuple[str, ...], shown: tuple[str, ...]) -> None:
        super().__init__(
            whole._name,
            fields,
            self._projected,
            texts=whole._texts,
            facts=whole._facts,
            formats=whole._formats,
        )
        self._whole, self._shown = whole, shown

    def _projected(self) -> Iterator[dict[str, Any]]:
        return ({field: row[field] for field in self.fields} for row in self._whole)

    def _records(self, dialect: Dialect) -> Iterable[str | bytes]:
        return dialect.lines(self.fields, super()._cells() if dialect.keyed else self._cells())

    def _cells(self, fields: Sequence[str] = ()) -> Iterator[Cells]:
        return self._whole._cells(fields or self.fields)

    def _shown_cells(self, labels: Labels, fields: Sequence[str] = ()) -> Iterator[Cells]:
        return self._whole._shown_cells(labels, fields or self._shown)

    def _heading(self, field: str, labels: Labels) -> str:
        return self._whole._heading(field, labels)

    def _notes(self) -> list[Message]:
        return [each for each in self._whole._notes() if each != _STARTER or self._uses_thesaurus()]

    def _provenance(self) -> list[dict[str, str]]:
        return self._whole._provenance()

    def _open(self, output: StrPath | IO[Any] | None) -> contextlib.AbstractContextManager[IO[Any]]:
        return self._whole._open(output)


def _source_name(source: Any, labels: Labels) -> str:
    """A source by its last name only: a report gets passed on, and a path tells of its owner."""
    if source == "-":
        return labels("report.stdin")
    return Path(source).resolve().name if isinstance(source, str | PathLike) else str(source.name)
