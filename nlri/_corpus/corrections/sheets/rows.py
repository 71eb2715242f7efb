"""A row of `review --rows`, read back as an edit of that row of the word list."""

from functools import cached_property
from typing import Any

from nlri._corpus.columns import READINGS
from nlri._corpus.corrections import history
from nlri._corpus.corrections.correction import Correction, Piece
from nlri._corpus.corrections.locator import Locator
from nlri._corpus.corrections.row_edit import ROW_FIELDS, RowEdit
from nlri._corpus.corrections.sheets import excel
from nlri._corpus.corrections.sheets.cells import (
    BAD_ID,
    CellReader,
    Cells,
    is_edited,
    is_marked,
)
from nlri._corpus.corrections.sheets.row_id import ListRowId
from nlri._corpus.corrections.values import InvalidEdit, checked, keyword
from nlri._corpus.row_key import RowKey, row_key
from nlri._model.fields import Form
from nlri._model.messages import Message
from nlri._model.word import bare
from nlri._text.characters import without_spaces

# Whether a scope reaches texts that are added later.
_SCOPES = {
    **dict.fromkeys(("", "row", "この行"), False),
    **dict.fromkeys(("later", "word", "all", "今後も", "すべて"), True),
}
_BAD_SCOPE = Message("sheet.bad-row-scope", "scope is {cell!r}, but must be row or later")


class RowSheet:
    def __init__(self, reader: CellReader, locator: Locator) -> None:
        self._reader, self._locator = reader, locator

    def edit(self, cells: Cells) -> RowEdit | None:
        row_id = ListRowId.parse(keyword(cells["id"]))
        if not row_id:
            raise InvalidEdit(BAD_ID.fill(id=cells["id"][:50]))
        key, values = row_id.key, self._values(row_id, cells)
        if not values and not is_marked(cells):
            return None
        if (later := _SCOPES.get(keyword(cells.get("scope", "")))) is None:
            raise InvalidEdit(_BAD_SCOPE.fill(cell=cells["scope"]))
        values = checked(Piece.of(key.headword + str(values.get("headword", "")), **values)).values
        if any(_has_done(each, values, later) for each in self._earlier.get(key, ())):
            return None
        cases = row_id.case_filter.of(self._locator.row(key))
        if (
            values
            and len(cases)
            and not later
            and all(_has(form, values) for form in cases.forms())
        ):
            return None  # as in a column that a person has added
        return RowEdit(key, values, later, cases=cases)

    def _values(self, row_id: ListRowId, cells: Cells) -> dict[str, Any]:
        """Those of the edited cells. The column `reading` is the headword's."""
        key = row_id.key
        values: dict[str, Any] = {}
        originals = {"headword": key.headword, **dict.fromkeys(READINGS, key.reading)}
        for name, cell in cells.items():
            if name in originals:
                if self._is_edit_of(excel.plain(cell), originals[name]):
                    cell = self._reader.restored(name, cell, originals[name])
                    values["headword_reading" if name in READINGS else name] = excel.plain(cell)
            elif name in ROW_FIELDS and is_edited(name, cell, row_id.marks, None):
                cell = self._reader.restored(name, cell, key.headword)
                values[name] = self._reader.value(name, cell)
        return values

    def _is_edit_of(self, typed: str, original: str) -> bool:
        is_respelt = excel.is_number(typed) and excel.is_number(original)
        return (
            bool(typed)
            and not is_respelt
            and not self._reader.spells(typed, without_spaces(original))
        )

    @cached_property
    def _earlier(self) -> dict[RowKey, list[Correction]]:
        earlier: dict[RowKey, list[Correction]] = {}
        for each in history.in_force(self._locator.snapshot.database):
            if each.scope == "row":
                earlier.setdefault(row_key(each.was[0]), []).append(each)
        return earlier


def _has_done(correction: Correction, values: dict[str, Any], later: bool) -> bool:
    is_same = _has(correction.became[0], values) if values else correction.kind == "confirm"
    return is_same and (correction.everywhere or not later)


def _has(form: Form, values: dict[str, Any]) -> bool:
    wanted = {name: bare(each) if name in READINGS else each for name, each in values.items()}
    return all(getattr(form, name) == value for name, value in wanted.items())
