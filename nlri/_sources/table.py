"""Tables as people keep them: finds the header under a title, and the column with the text."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from nlri._errors import NlriError
from nlri._script.characters import HIRAGANA, KANJI, KATAKANA
from nlri._sources import limits
from nlri._sources.archive import Archive, is_archive
from nlri._sources.document import Source, Text
from nlri._sources.encoding import Decoded, decode
from nlri._sources.files import document_name, load, suffix
from nlri._sources.grid import Row, find_delimiter, read_sheets, split_rows

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm")
TEXT_HEADINGS = ("text", "sentence", "body", "本文", "文", "文章", "例文", "テキスト")
READING_HEADINGS = (
    *("reading", "yomi", "kana", "furigana", "よみ", "読み", "読み方", "読み仮名", "よみがな"),
    *("ふりがな", "かな", "ヨミ", "ヨミガナ", "フリガナ", "カナ"),
)

# The header is looked for among this many filled rows, and judged by as many below it.
_TOP = 30
_JAPANESE = re.compile(f"[{KANJI}{HIRAGANA}{KATAKANA}ｦ-ﾟ]")
_SENTENCE = re.compile(r"[。｡．！？!?][」』）]?\s*$")


@dataclass(frozen=True)
class Table:
    """One sheet. `rows` are the filled rows under the header, each with a cell for each column.

    `all_rows` has every row as it was, title, header and empty ones too: row `n` is
    `all_rows[n - 1]`, and their `raw` texts add up to `decoded.text`. A column without a heading
    is named by its number from 1; `header_row` is None if none has one. A workbook's table has
    `sheet` and `merged`; any other has `delimiter` and `decoded`.
    """

    name: str
    header: tuple[str, ...]
    rows: list[Row]
    all_rows: list[Row]
    header_row: Row | None
    delimiter: str | None = None
    decoded: Decoded | None = None
    sheet: str | None = None
    merged: Sequence[tuple[int, int, int]] = ()

    @property
    def newline(self) -> str:
        ending = re.search(r"\r\n\Z|[\r\n]\Z", self.all_rows[0].raw)
        return ending[0] if ending else "\n"

    def find(self, column: str) -> int | None:
        """The index of the column with this heading, whatever its width and letter case."""
        if column in self.header:
            return self.header.index(column)
        return next((i for i, name in enumerate(self.header) if _key(name) == _key(column)), None)

    def index(self, column: str) -> int:
        """The index of the column that a user names by its heading, or by its number from 1."""
        if (found := self.find(column)) is not None:
            return found
        if column in map(str, range(1, len(self.header) + 1)):
            return int(column) - 1
        raise NlriError(f"{self.name}: no column {column!r}; it has {_listed(self.header)}")

    def error(self, row: Row, cause: str) -> NlriError:
        return NlriError(f"{self.name}, row {row.number}: {cause}")


def read_table(
    source: Source, encoding: str | None = None, *, expect: Collection[str] = ()
) -> Table:
    """A CSV, TSV or xlsx file's table. A row with a heading in `expect` is surely the header.

    Of a workbook's sheets, it is the first with such a heading, else the first that is filled.
    """
    name = document_name(source)
    if isinstance(source, Text):
        return delimited_table(name, Decoded(source.text), expect)
    data = load(source)
    if not is_archive(data):
        return delimited_table(name, decode(data, name, encoding), expect)
    tables = workbook_tables(Archive(name, data), expect)
    return max(tables, key=lambda table: any(table.find(each) is not None for each in expect))


def delimited_table(name: str, decoded: Decoded, expect: Collection[str] = ()) -> Table:
    delimiter = find_delimiter(decoded.text, "," if suffix(name) == ".csv" else "\t")
    table = _arrange(name, split_rows(decoded.text, name, delimiter), expect)
    widths = Counter(len(row.cells) for row in table.all_rows if row.cells)
    width = len(table.header_row.cells) if table.header_row else widths.most_common(1)[0][0]
    if len(table.header) > width:
        row = next(row for row in table.rows if row.extent > width)
        cause = f"{row.extent} cells, but the table has {width} columns"
        raise table.error(row, f"{cause}; put quotes around a cell with {delimiter!r} in it")
    return replace(table, delimiter=delimiter, decoded=decoded)


def workbook_tables(archive: Archive, expect: Collection[str] = ()) -> list[Table]:
    tables = [
        replace(_arrange(archive.name, rows, expect), sheet=title, merged=merged)
        for title, rows, merged in read_sheets(archive)
    ]
    if not tables:
        raise NlriError(f"{archive.name}: the workbook is empty")
    return tables


def text_column(table: Table, column: str | None = None) -> int:
    """The index of `column`, or else of the column that is clearly the text."""
    if column is not None:
        return table.index(column)
    sizes = _text_sizes(table)
    most = max(sizes.values())
    rivals = [index for index, size in sizes.items() if size * 2 > most or size == most]
    named = [i for i in sizes if _key(table.header[i]) in TEXT_HEADINGS and sizes[i] * 4 >= most]
    for candidates in (named, rivals):
        if len(candidates) == 1:
            return candidates[0]
    choices = _listed([table.header[index] for index in rivals])
    raise NlriError(f"{table.name}: the text may be in any of {choices}; choose with --column")


def is_known_heading(cell: str) -> bool:
    return _key(cell) in TEXT_HEADINGS + READING_HEADINGS


def _text_sizes(table: Table) -> dict[int, int]:
    """How much text each column has. Labels repeat, so each value counts once."""
    everything = range(len(table.header))
    indexes = [i for i in everything if _key(table.header[i]) not in READING_HEADINGS]
    rows = table.rows[:: len(table.rows) // 2000 + 1]
    texts = {i: "".join({row.cells[i] for row in rows}) for i in indexes or everything}
    japanese = {index: len(_JAPANESE.findall(text)) for index, text in texts.items()}
    if any(japanese.values()):
        return japanese
    return {index: sum(map(str.isalpha, text)) for index, text in texts.items()}


def _arrange(name: str, all_rows: list[Row], expect: Collection[str]) -> Table:
    filled = [row for row in all_rows if "".join(row.cells).strip()]
    if not filled:
        raise NlriError(f"{name}: the table is empty")
    first, headed = _find_top(filled[: 2 * _TOP], {_key(heading) for heading in expect})
    header_row = filled[first] if headed else None
    width = 0
    for row in filled[first:]:
        width = max(width, row.extent) if len(row.cells) > width else width
    if width * len(filled) > limits.SHEET_CELLS:
        raise NlriError(f"{name}: more than the limit of {limits.SHEET_CELLS:,} cells; split it")
    rows = [_fit(row, width) for row in filled[first + headed :]]
    headings = _fit(header_row or Row(0, ()), width).cells
    header = tuple(heading.strip() or str(n) for n, heading in enumerate(headings, 1))
    return Table(name, header, rows, all_rows, header_row)


def _fit(row: Row, width: int) -> Row:
    if len(row.cells) == width:
        return row
    return row._replace(cells=row.cells[:width] + ("",) * (width - len(row.cells)))


def _find_top(rows: list[Row], expect: set[str]) -> tuple[int, bool]:
    """The index of the first row after any title, and whether that row is a header."""
    for index, row in enumerate(rows[:_TOP]):
        if expect.intersection(map(_key, row.cells)):
            return index, True
    first = _skip_title(rows)
    return first, _is_header(rows[first], rows[first + 1 :])


def _skip_title(rows: list[Row]) -> int:
    """A title is narrower than the table, and is a lone cell or stands apart from it."""
    counts = Counter(row.filled for row in rows)
    usual = max(counts, key=lambda filled: (counts[filled], filled))
    gaps = [i for i in range(1, len(rows)) if rows[i].number > rows[i - 1].number + 1]
    for index, row in enumerate(rows[:_TOP]):
        apart = bool(gaps) and index < gaps[0] <= 5
        if usual == 1 and apart and _is_header(rows[gaps[0]], rows[gaps[0] + 1 :], surely=True):
            return gaps[0]
        # A header may lack its first heading, above a column of row numbers.
        narrow = row.filled < usual and row.extent < rows[-1].extent
        if not ((row.filled == 1 and (narrow or usual > 2)) or (narrow and apart)):
            return index
    return 0


def _is_header(row: Row, below: list[Row], *, surely: bool = False) -> bool:
    """A header has a well-known heading, or is unlike the rows below it."""
    if any(map(is_known_heading, row.cells)):
        return True
    alike = []
    for index, cell in enumerate(row.cells):
        shapes = {_shape(each.cells[index]) for each in below if index < len(each.cells)} - {""}
        if shapes and all("0" in shape for shape in shapes):
            alike.append(_shape(cell) in shapes)
    if alike:
        return not all(alike)
    return not surely and bool(below) and not any(map(_SENTENCE.search, row.cells))


def _shape(cell: str) -> str:
    return re.sub(r"\d+", "0", cell.strip())


def _key(heading: str) -> str:
    return unicodedata.normalize("NFKC", heading).strip().casefold()


def _listed(names: Sequence[str]) -> str:
    shown = ", ".join(" ".join(name.split())[:20] for name in names[:12])
    return shown + (", …" if len(names) > 12 else "")
