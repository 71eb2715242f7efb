"""Reads a sheet of either kind back, as the edits that the corpus does not have yet."""

from nlri._corpus.corrections.batch import AnyEdit
from nlri._corpus.corrections.correction import FIELDS
from nlri._corpus.corrections.locator import Locator
from nlri._corpus.corrections.sheets.cells import AGAIN, CellReader
from nlri._corpus.corrections.sheets.row_id import WATCHED, ListRowId, ReviewRowId
from nlri._corpus.corrections.sheets.rows import RowSheet
from nlri._corpus.corrections.sheets.words import WordSheet
from nlri._corpus.corrections.values import InvalidEdit, keyword
from nlri._files.places import Located, error_at, row_of, warn_at
from nlri._model.errors import NlriError, message_of
from nlri._model.fields import WORD_FIELDS
from nlri._model.messages import Message
from nlri._sources.document import Source
from nlri._sources.table import Table, read_table
from nlri._text.characters import without_spaces

_EDITABLE = ("surface", *FIELDS, "ok")
# Each heading, as a name or as a label, with the field that it stands for.
_HEADINGS = {
    **{keyword(label): name for name, f in WORD_FIELDS.items() for label in (f.ja, f.en)},
    **{"適用範囲": "scope", "確認": "ok", "度数": "count"},
    **{name: name for name in ("id", "scope", *_EDITABLE, *WATCHED, *WORD_FIELDS)},
}
# What else nlri writes in a sheet.
_SHOWN = """
    left right miscounts per_10k coverage documents dispersion first rank spelling spellings
    doubted level
""".split()  # noqa: SIM905
_NAMED_ROWS = 10

_NO_ID = Message(
    "sheet.no-id", "it has no column id, so it is no review sheet; {again}", again=AGAIN
)
_TWICE = Message("sheet.two-columns", "two columns are headed {name}; rename one")
_NO_COLUMN = Message("sheet.no-columns", "it has none of the columns {columns}")
_UNCHANGED = Message("sheet.unchanged", "{cause}\nNothing was changed.")
_ALSO_BAD = Message("sheet.also-bad", "{cause}\nNothing was changed. Also bad: row {rows}")
_IGNORED = Message(
    "sheet.ignored-column",
    "what you wrote in the column {heading} was not read; these can be corrected: {columns}",
)


class _BadRows(NlriError):
    """The file is a review sheet, but cannot be applied as it is."""


def read_sheet(source: Source, encoding: str | None, locator: Locator) -> list[AnyEdit]:
    table = read_table(source, encoding, expect=("id",))
    columns = _columns(table)
    edits = _edits(table, columns, locator)
    for heading in _ignored(table, columns):
        warn_at(table.name, _IGNORED.fill(heading=heading, columns=_EDITABLE[:-1]))
    return edits


def has_edits(file: Source, locator: Locator) -> bool:
    """Whether a file is a review sheet with work in it that the corpus does not have."""
    try:
        table = read_table(file, expect=("id",))
        return bool(_edits(table, _columns(table), locator))
    except NlriError as error:
        return isinstance(error, _BadRows)


def _edits(table: Table, columns: dict[str, int], locator: Locator) -> list[AnyEdit]:
    lossy = table.decoded is not None and not table.decoded.encoding.startswith("utf")
    reader = CellReader(lossy, locator.snapshot.provenance.get("thesaurus") == "starter")
    words, rows = WordSheet(reader, locator), RowSheet(reader, locator)
    edits, bad = [], {}
    for row in table.rows:
        cells = {name: row.cells[index] for name, index in columns.items()}
        place = row_of(table.name, row.number)
        sheet = rows if keyword(cells["id"]).startswith("r") else words
        try:
            if any(map(without_spaces, cells.values())) and (edit := sheet.edit(cells)):
                edits.append(edit._replace(label=place))
        except InvalidEdit as error:
            bad[row.number] = Located(place, message_of(error))
    if bad:
        first, *others = bad
        also = [*others[:_NAMED_ROWS], *["…"] * bool(others[_NAMED_ROWS:])]
        raise _BadRows((_ALSO_BAD if also else _UNCHANGED).fill(cause=bad[first], rows=also))
    return edits


def _columns(table: Table) -> dict[str, int]:
    columns: dict[str, int] = {}
    for index, heading in enumerate(table.header):
        if name := _HEADINGS.get(keyword(heading)):
            if name in columns and name in ("id", "scope", *_EDITABLE):
                raise error_at(table.name, _TWICE.fill(name=name))
            columns.setdefault(name, index)
    if "id" not in columns:
        raise error_at(table.name, _NO_ID)
    if not columns.keys() & {*_EDITABLE}:
        raise error_at(table.name, _NO_COLUMN.fill(columns=_EDITABLE))
    return columns


def _ignored(table: Table, columns: dict[str, int]) -> list[str]:
    """The headings of the columns in which a person has written to no effect."""
    ids = [keyword(row.cells[columns["id"]]) for row in table.rows]
    parsed = [ReviewRowId.parse(id) or ListRowId.parse(id) for id in ids]
    # Under labels, which are not known here, nlri's own columns are those that are mostly full.
    has_labels = any(keyword(table.header[index]) != name for name, index in columns.items())
    ignored = []
    for index, heading in enumerate(table.header):
        name, cells = _HEADINGS.get(keyword(heading)), [row.cells[index] for row in table.rows]
        filled = sum(map(bool, map(without_spaces, cells)))
        if name in WATCHED:
            pairs = zip(parsed, cells, strict=True)
            is_written_in = any(id and id.marks.contradict(name, cell) for id, cell in pairs)
        else:
            is_ours = name or keyword(heading) in _SHOWN or (has_labels and filled * 2 > len(cells))
            is_written_in = bool(filled) and not is_ours
        ignored += [heading] * is_written_in
    return ignored
