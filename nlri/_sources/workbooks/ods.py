"""OpenDocument spreadsheets, whose cells hold their text as it is shown."""

from nlri._sources import limits
from nlri._sources.archive import Archive
from nlri._sources.grid import Grid, Merged, SheetRow
from nlri._sources.markup import Element, attribute
from nlri._sources.opendocument import OdtStyles, TextWalker, content_of, count


def read_ods(archive: Archive) -> list[Grid]:
    root = content_of(archive)
    styles = OdtStyles(root)
    tables = root.iterfind("{*}body/{*}spreadsheet/{*}table")
    return [_read_sheet(archive.name, table, styles) for table in tables]


def _read_sheet(name: str, table: Element, styles: OdtStyles) -> Grid:
    """Empty rows and cells are repeated to the very edge of a sheet, and are not written out."""
    rows: list[SheetRow] = []
    merged: list[Merged] = []
    number = size = 0
    for row in table.iter("{*}table-row"):
        cells: list[str] = []
        column = 0
        for cell in row.iterchildren("{*}table-cell", "{*}covered-table-cell"):
            repeats = count(cell, "number-columns-repeated")
            if text := _text(name, cell, styles):
                limits.check_cells(name, column + repeats)
                cells += [""] * (column - len(cells)) + [text] * repeats
                down, across = (count(cell, f"number-{way}-spanned") for way in ("rows", "columns"))
                if down * across > 1:
                    merged.append(Merged(number + 1, number + down, column, column + across - 1))
            column += repeats
        first, number = number + 1, number + count(row, "number-rows-repeated")
        if cells:
            size += (number - len(rows)) * max(len(cells), limits.CELLS_OF_A_ROW)
            limits.check_cells(name, size)
            rows += (SheetRow(n, ()) for n in range(len(rows) + 1, first))
            rows += (SheetRow(n, tuple(cells)) for n in range(first, number + 1))
    return Grid(attribute(table, "name"), rows, merged, styles.hides(table))


def _text(name: str, cell: Element, styles: OdtStyles) -> str:
    if date := attribute(cell, "date-value"):
        return date.replace("T", " ").removesuffix(" 00:00:00")
    paragraphs = cell.iterchildren("{*}p")
    return "\n".join(TextWalker(name, styles).walk(each).text[:-1] for each in paragraphs)
