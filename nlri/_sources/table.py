"""A table as people keep it, and the column in it that has the text."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, chain

from nlri._files.places import error_at, row_of
from nlri._model.errors import NlriError
from nlri._model.messages import Message
from nlri._model.settings import Settings
from nlri._sources import limits
from nlri._sources.archive import Archive, is_archive
from nlri._sources.document import Ruby, Source, Text
from nlri._sources.encoding import Decoded, decode
from nlri._sources.files import document_name, load, suffix
from nlri._sources.grid import Grid, Merged, SheetRow, find_delimiter, split_rows
from nlri._sources.header import TEXT_HEADINGS, find_header, is_reading_heading, is_sure_header, key
from nlri._sources.workbooks import is_workbook, is_xls, is_xlsx, read_grids
from nlri._text.characters import HIRAGANA, KANJI, KATAKANA

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")
_JAPANESE = re.compile(f"[{KANJI}{HIRAGANA}{KATAKANA}ｦ-ﾟ]")

_EMPTY = Message("table.empty", "the table is empty")
_NO_TABLE = Message("table.none", "not a table; save it as text, CSV or an Excel workbook")
_NO_SHEET = Message("sheet.missing", "no sheet {sheet!r}; it has {sheets}")
_WIDE_ROW = Message(
    "table.wide-row",
    "{cells} cells, but the table has {width} columns; "
    "put quotes around a cell with {delimiter!r} in it",
)
_WHICH_COLUMN = Message(
    "table.which-column", "the text may be in any of {columns}; choose with {--column}"
)


@dataclass(frozen=True)
class Table:
    """One sheet. `rows` are the filled rows under the header, each with a cell for each column.

    `all_rows` has every row as it was, title, header and empty ones too: row `n` is
    `all_rows[n - 1]`, and their `raw` texts add up to `decoded.text`. A column without a heading
    is named by its number from 1; `header_row` is None if none has one. Of a header of two rows,
    `header_row` is the upper one, and its headings are `upper_header`.

    A workbook's table has `grid`, and `archive` if that is .xlsx; any other has `delimiter` and
    `decoded`.
    """

    name: str
    header: tuple[str, ...]
    rows: list[SheetRow]
    all_rows: list[SheetRow]
    header_row: SheetRow | None
    delimiter: str | None = None
    decoded: Decoded | None = None
    upper_header: tuple[str, ...] = ()
    grid: Grid | None = None
    archive: Archive | None = None

    @property
    def sheet(self) -> str | None:
        return self.grid.title if self.grid else None

    @property
    def merged(self) -> Sequence[Merged]:
        return self.grid.merged if self.grid else ()

    @property
    def header_rows(self) -> list[SheetRow]:
        """The header as it is in the file: no row, one or two."""
        first = self.header_row.number - 1 if self.header_row else len(self.all_rows)
        return self.all_rows[first : first + 1 + bool(self.upper_header)]

    @cached_property
    def rubies(self) -> Mapping[tuple[int, int], Sequence[Ruby]]:
        """The furigana that Excel has stored, by row number and column index."""
        if not (self.archive and self.grid and self.grid.member):
            return {}
        from nlri._sources.workbooks.xlsx import stored_furigana

        return stored_furigana(self.archive, self.grid.member)

    @property
    def has_sure_header(self) -> bool:
        """Whether the header could not be a row of data."""
        row = self.header_row
        return row is not None and (bool(self.upper_header) or is_sure_header(row, self.rows))

    def find(self, column: str) -> int | None:
        """The index of the column with this heading, whatever its width and letter case."""
        if column in self.header:
            return self.header.index(column)
        names = chain(enumerate(self.header), enumerate(self.upper_header))
        return next((i for i, name in names if name and key(name) == key(column)), None)

    def index(self, column: str) -> int:
        """The index of the column that a user names by its heading, or by its number from 1."""
        if (found := self.find(column)) is not None:
            return found
        if key(column) in map(str, range(1, len(self.header) + 1)):
            return int(column) - 1
        cause = Message("table.no-column", "no column {column!r}; it has {columns}")
        raise error_at(self.name, cause.fill(column=column, columns=_listed(self.header)))

    def error(self, row: SheetRow, cause: Message) -> NlriError:
        return error_at(row_of(self.name, row.number), cause)


def read_table(
    source: Source, encoding: str | None = None, *, expect: Collection[str] = ()
) -> Table:
    """Of a file's tables, the first with a heading in `expect`, else the first of all."""
    tables = open_tables(source, Settings(encoding=encoding), expect)
    return max(tables, key=lambda table: any(table.find(each) is not None for each in expect))


def open_tables(source: Source, settings: Settings, expect: Collection[str] = ()) -> list[Table]:
    """The tables of a file of any kind. A row with a heading in `expect` is surely the header."""
    content = load_content(source, settings)
    name = document_name(source)
    if isinstance(content, Decoded):
        return [delimited_table(name, content, expect)]
    return workbook_tables(content, expect, settings._sheets, name)


def load_content(source: Source, settings: Settings) -> Decoded | Archive | bytes:
    """A file's text, or else its workbook: an archive, or the bytes of an .xls file."""
    if isinstance(source, Text):
        return Decoded(source.text)
    name, data = document_name(source), load(source)
    if is_archive(data):
        return Archive(name, data)
    return data if is_xls(name, data) else decode(data, name, settings.encoding)


def delimited_table(name: str, decoded: Decoded, expect: Collection[str] = ()) -> Table:
    delimiter = find_delimiter(decoded.text, "," if suffix(name) == ".csv" else "\t")
    table = _arrange(name, split_rows(decoded.text, name, delimiter), expect)
    widths = Counter(len(row.cells) for row in table.all_rows if row.cells)
    width = max((len(row.cells) for row in table.header_rows), default=0)
    width = width or widths.most_common(1)[0][0]
    if len(table.header) > width:
        row = next(row for row in table.rows if row.extent > width)
        raise table.error(row, _WIDE_ROW.fill(cells=row.extent, width=width, delimiter=delimiter))
    return replace(table, delimiter=delimiter, decoded=decoded)


def workbook_tables(
    book: Archive | bytes, expect: Collection[str] = (), sheets: Sequence[str] = (), name: str = ""
) -> list[Table]:
    """The sheets that are named, or else all that are visible and have anything in them."""
    if isinstance(book, Archive):
        name = book.name
        if not is_workbook(book):
            raise error_at(name, _NO_TABLE)
    archive = book if isinstance(book, Archive) and is_xlsx(book) else None
    grids = read_grids(name, book, with_hidden=bool(sheets))
    return sheet_tables(name, choose_sheets(name, grids, sheets), expect, archive)


def sheet_tables(
    name: str, grids: list[Grid], expect: Collection[str], archive: Archive | None = None
) -> list[Table]:
    return [
        replace(_arrange(name, grid.rows, expect, grid.merged), grid=grid, archive=archive)
        for grid in grids
    ]


def choose_sheets(name: str, grids: list[Grid], sheets: Sequence[str]) -> list[Grid]:
    """A sheet is named by its title, or by its place among the visible ones from 1."""
    visible = [grid for grid in grids if not grid.is_hidden]
    known = {str(number): grid for number, grid in enumerate(visible, 1)}
    known |= {key(grid.title): grid for grid in grids}
    if missing := [sheet for sheet in sheets if key(sheet) not in known]:
        titles = _listed([grid.title for grid in visible])
        raise error_at(name, _NO_SHEET.fill(sheet=missing[0], sheets=titles))
    chosen = {known[key(sheet)].title: known[key(sheet)] for sheet in sheets}.values() or visible
    if filled := [grid for grid in chosen if grid.is_filled]:
        return filled
    raise error_at(name, _EMPTY if sheets else Message("sheet.none", "the workbook is empty"))


def text_column(table: Table, column: str | None = None) -> int:
    """The index of `column`, or else of the column that is clearly the text."""
    if column is not None:
        return table.index(column)
    if not table.rows:
        return 0
    sizes = _text_sizes(table)
    most = max(sizes.values())
    rivals = [index for index, size in sizes.items() if size * 2 > most or size == most]
    named = [i for i in sizes if key(table.header[i]) in TEXT_HEADINGS and sizes[i] * 4 >= most]
    for candidates in (named, rivals):
        if len(candidates) == 1:
            return candidates[0]
    choices = _listed([table.header[index] for index in rivals])
    raise error_at(table.name, _WHICH_COLUMN.fill(columns=choices))


def _text_sizes(table: Table) -> dict[int, int]:
    """How much text each column has. Labels repeat, so each value counts once."""
    everything = range(len(table.header))
    indexes = [i for i in everything if not is_reading_heading(table.header[i])]
    rows = table.rows[:: len(table.rows) // 2000 + 1]
    texts = {i: "".join({row.cells[i] for row in rows}) for i in indexes or everything}
    japanese = {index: len(_JAPANESE.findall(text)) for index, text in texts.items()}
    if any(japanese.values()):
        return japanese
    return {index: sum(map(str.isalpha, text)) for index, text in texts.items()}


def _arrange(
    name: str, all_rows: list[SheetRow], expect: Collection[str], merged: Sequence[Merged] = ()
) -> Table:
    filled = [row for row in all_rows if "".join(row.cells).strip()]
    if not filled:
        raise error_at(name, _EMPTY)
    place = find_header(filled, expect, merged)
    width = 0
    for row in filled[place.start :]:
        width = max(width, row.extent) if len(row.cells) > width else width
    limits.check_cells(name, width * len(filled))
    rows = [_fit(row, width) for row in filled[place.stop :]]
    headings = [tuple(map(str.strip, _fit(filled[index], width).cells)) for index in place]
    upper = headings[0] if len(headings) > 1 else ()
    own = _joined(*headings) if upper else next(iter(headings), ("",) * width)
    header = tuple(heading or str(number) for number, heading in enumerate(own, 1))
    header_row = filled[place.start] if place else None
    return Table(name, header, rows, all_rows, header_row, upper_header=upper)


def _joined(upper: tuple[str, ...], lower: tuple[str, ...]) -> tuple[str, ...]:
    """The lower headings; where one comes twice, with the heading that spans it: 前期 国語."""
    spanning = accumulate(upper, _or_left)
    counts = Counter(lower)
    return tuple(
        f"{span} {own}".strip() if own and counts[own] > 1 else own or above
        for span, above, own in zip(spanning, upper, lower, strict=True)
    )


def _or_left(left: str, heading: str) -> str:
    return heading or left


def _fit(row: SheetRow, width: int) -> SheetRow:
    if len(row.cells) == width:
        return row
    return row._replace(cells=row.cells[:width] + ("",) * (width - len(row.cells)))


def _listed(names: Sequence[str]) -> list[str]:
    return [" ".join(name.split())[:20] for name in names[:12]] + ["…"] * (len(names) > 12)
