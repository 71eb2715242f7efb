"""Writes a list back as the file that it was, or in any other format as a plain table."""

import io
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from os import PathLike
from typing import IO, Any, Self

from nlri._lists.listing import Listing
from nlri._lists.source import is_plain, own_format
from nlri._model.messages import Message
from nlri._model.settings import StrPath
from nlri._render.formats import check_destination, format_of, wants_labels
from nlri._render.labels import Labels
from nlri._render.report import Record, Report
from nlri._render.writers.cells import Cells, distinct
from nlri._render.writers.records import DIALECTS
from nlri._sources.encoding import Decoded
from nlri._sources.table import Table
from nlri._text.display import harmless

# From the index of a table's row to its value in a new column.
Column = Callable[[int], Any]


class DoubtText(str):
    """A doubt in English, which a page can say in its own language."""

    message: Message

    @classmethod
    def of(cls, message: Message | None) -> Self | None:
        if message is None:
            return None
        text = cls(harmless(message.text("en")))
        text.message = message
        return text


def labelled(value: Any, labels: Labels) -> Any:
    return harmless(labels.message(value.message)) if isinstance(value, DoubtText) else value


class ListingReport(Report[Record]):
    """`order` has the indexes of the table's rows, as they are to stand.

    `described` are columns that a plain list has only when it is written as a table.
    """

    def __init__(
        self,
        name: str,
        listing: Listing,
        order: Sequence[int],
        added: Mapping[str, Column],
        described: Mapping[str, Column],
        inputs: Iterable[object],
    ) -> None:
        table = listing.table
        names = list(described or table.header)
        extra = [field for field in added if field not in described]
        fields = distinct([*names, *extra])
        self._values = [*described.values(), *(added[field] for field in extra)]
        self._fields_of = dict(zip(fields[len(names) :], extra, strict=True))
        facts = {"sources": table.name.rpartition("/")[2]}
        super().__init__(name, fields, self._dicts, inputs=inputs, facts=facts)
        self.listing, self.order, self.added = listing, order, added

    def write(
        self,
        output: StrPath | IO[Any] | None = None,
        *,
        format: str | None = None,
        lang: str = "ja",
        headers: str = "names",
    ) -> None:
        """As `Report.write`; the source's own format keeps all else that was in the source."""
        own, chosen = own_format(self.listing.table), format_of(output, format)
        if chosen != own and (chosen != "text" or own in ("xlsx", None)):
            return super().write(output, format=format, lang=lang, headers=headers)
        columns = self._new_columns(Labels(lang), wants_labels(headers))
        is_file = isinstance(output, str | PathLike) and output != "-"
        with self._open(output) as file:
            if own == "xlsx":
                check_destination(file, own)
                file.write(self._workbook(columns))
            else:
                text = "".join(_changed_rows(self.listing.table, self.order, columns))
                text = _for_terminal(text) if file.isatty() else text
                data = self._encoded(text, is_file, chosen == "csv")
                file.write(data.decode() if isinstance(file, io.TextIOBase) else data)
            file.flush()

    def _dicts(self) -> Iterator[dict[str, Any]]:
        table = self.listing.table
        for index in self.order:
            cells = () if is_plain(table) else table.rows[index].cells
            yield dict(
                zip(self.fields, [*cells, *(each(index) for each in self._values)], strict=True)
            )

    def _shown_cells(self, labels: Labels, fields: Sequence[str] = ()) -> Iterator[Cells]:
        rows = super()._shown_cells(labels, fields)
        return ([labelled(value, labels) for value in row] for row in rows)

    def _heading(self, field: str, labels: Labels) -> str:
        """The user's own headings are not translated, whatever field they are named like."""
        is_ours = field in self._fields_of or is_plain(self.listing.table)
        return labels.field(self._fields_of.get(field, field)) if is_ours else field

    def _uses_thesaurus(self) -> bool:
        return False

    def _new_columns(self, labels: Labels, is_labelled: bool) -> list[dict[int, str]]:
        """Each new column by row numbers, with its heading."""
        table = self.listing.table
        names = list(map(labels.field, self.added)) if is_labelled else list(self.added)
        headings = distinct([*table.header, *names])[len(table.header) :]
        columns = []
        for heading, values in zip(headings, self.added.values(), strict=True):
            column = {
                row.number: heading * (row is table.header_rows[0]) for row in table.header_rows
            }
            for row, index in zip(table.rows, self.order, strict=True):
                value = labelled(values(index), labels) if is_labelled else values(index)
                column[row.number] = value or ""
            columns.append(column)
        return columns

    def _encoded(self, text: str, is_file: bool, is_csv: bool) -> bytes:
        was = self.listing.table.decoded or Decoded("")
        if is_file and (not self.added or was.encoding.startswith("utf-16")):
            return was.encode(text)
        # A macron is not in Shift_JIS, and without the mark Excel would not know UTF-8.
        is_marked = is_csv or (was.mark and was.encoding == "utf-8")
        return text.encode("utf-8-sig" if is_marked else "utf-8", "backslashreplace")

    def _workbook(self, columns: list[dict[int, str]]) -> bytes:
        from nlri._lists.workbook import SheetEditor

        table = self.listing.table
        assert table.archive and table.sheet
        sheet = SheetEditor(table.archive, table.sheet)
        moves = zip(self.order, table.rows, strict=True)
        sheet.move_rows({table.rows[index].number: row.number for index, row in moves})
        for column in columns:
            sheet.add_column(column, like=self.listing.columns[0].found.indexes[0] + 1)
        return sheet.saved()


def _changed_rows(
    table: Table, order: Sequence[int], columns: list[dict[int, str]]
) -> Iterator[str]:
    """Line ends stay where they are, since the last row may have none."""
    delimiter, dialect = table.delimiter or "\t", DIALECTS.get(own_format(table) or "")
    as_cell = dialect.cell if dialect else harmless
    moves = zip(table.rows, order, strict=True)
    sources = {row.number: table.all_rows[table.rows[index].number - 1] for row, index in moves}
    widened = columns[0] if columns else {}
    width = max((len(table.all_rows[number - 1].cells) for number in widened), default=0)
    for row in table.all_rows:
        source = sources.get(row.number, row)
        yield source.raw.rstrip("\r\n")
        if row.number in widened:
            yield delimiter * (width - len(source.cells))
            for cell in (as_cell(column[row.number]) for column in columns):
                yield delimiter + (f'"{cell}"' if delimiter in cell and cell[0] != '"' else cell)
        yield row.raw[len(row.raw.rstrip("\r\n")) :]


def _for_terminal(text: str) -> str:
    """Escape codes are shown, and not obeyed."""
    lines = text.replace("\r\n", "\n").split("\n")
    return "\n".join("\t".join(map(harmless, line.split("\t"))) for line in lines)
