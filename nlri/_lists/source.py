"""Opens a list or a table. A plain list is a table of one column, with no header or delimiter."""

import codecs
import io
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from nlri._files.places import shown
from nlri._model.errors import warn
from nlri._model.messages import Message
from nlri._model.settings import Settings
from nlri._sources.document import Source, Text
from nlri._sources.encoding import Decoded
from nlri._sources.files import document_name, suffix
from nlri._sources.grid import SheetRow, is_table_text
from nlri._sources.table import (
    TABLE_SUFFIXES,
    Table,
    delimited_table,
    load_content,
    workbook_tables,
)

_HEAD = 16384


def is_table(source: Source, settings: Settings, *columns: str | None) -> bool:
    """Whether a file's name, the naming of a column, or Excel's "Unicode text" says so."""
    ending = suffix(document_name(source))
    if ending in TABLE_SUFFIXES or settings._column or any(columns):
        return True
    if ending != ".txt" or isinstance(source, Text) or not Path(source).is_file():
        return False
    with suppress(OSError), Path(source).open("rb") as file:
        head = file.read(_HEAD)
        return head.startswith(codecs.BOM_UTF16_LE) and is_table_text(
            head.decode("utf-16", "ignore")
        )
    return False


def open_list(
    source: Source, settings: Settings, columns: Sequence[str], headings: Collection[str]
) -> Table:
    """The header is the row with the `columns` that the user names, or else with `headings`."""
    name, content = document_name(source), load_content(source, settings)
    expect = [column for column in columns if not column.isdigit()] or headings
    if not isinstance(content, Decoded):
        return _sheet(workbook_tables(content, expect, settings._sheets, name), expect)
    if is_table(source, settings, *columns) or is_table_text(content.text):
        return delimited_table(name, content, expect)
    lines = io.StringIO(content.text, newline="")
    rows = [SheetRow(number, (line.rstrip("\r\n"),), line) for number, line in enumerate(lines, 1)]
    return Table(name, ("text",), [row for row in rows if row.filled], rows, None, None, content)


def is_plain(table: Table) -> bool:
    return not table.delimiter and not table.grid


def own_format(table: Table) -> str | None:
    """The format in which a table can be written back with all else that its file holds."""
    if table.grid:
        return "xlsx" if table.archive else None
    return {None: "text", "\t": "tsv"}.get(table.delimiter, "csv")


def without_header(table: Table) -> Table:
    """The same table, with what was taken for its header as its first entry."""
    assert table.header_row
    width = len(table.header)
    first = table.header_row._replace(cells=(table.header_row.cells + ("",) * width)[:width])
    numbers = tuple(map(str, range(1, width + 1)))
    return replace(table, header=numbers, header_row=None, rows=[first, *table.rows])


def _sheet(tables: list[Table], headings: Collection[str]) -> Table:
    table = max(tables, key=lambda table: any(table.find(each) is not None for each in headings))
    if len(tables) > 1:
        message = Message(
            "list.one-sheet",
            "{name}: of its {count} sheets, only {sheet} is used; {--sheet} names another",
        )
        warn(message.fill(name=shown(table.name), count=len(tables), sheet=table.sheet))
    return table
