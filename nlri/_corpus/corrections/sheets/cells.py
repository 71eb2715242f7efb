"""The cells of a sheet's row: whether a person has edited one, and what value it then has."""

import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

from nlri._corpus.corrections.sheets import excel
from nlri._corpus.corrections.sheets.row_id import CellHashes
from nlri._corpus.corrections.values import FieldName, InvalidEdit, keyword, numbers_in
from nlri._model.fields import FORM_FIELDS, Form
from nlri._model.messages import Message
from nlri._text.characters import without_spaces

# Each cell of a row, by the name of its field.
Cells = Mapping[str, str]

AGAIN = Message("sheet.again", "write a new sheet with nlri review")
BAD_ID = Message("sheet.bad-id", "its id, {id!r}, is not one that nlri review wrote")

_YES = ("ok", "o", "y", "yes", "1", "true", "○", "◯", "〇", "✓", "✔", "はい")
_NO = ("", "n", "no", "0", "false", "いいえ")
_BAD_MARK = Message("sheet.bad-mark", "ok is {cell!r}; write ok or ○ if it is right, else nothing")
_LOST = Message(
    "sheet.lost-character",
    "{field} is {cell!r}: a character was lost in saving; "
    "type it again, and save the sheet as CSV UTF-8 or as .xlsx",
)


class CellReader(NamedTuple):
    """`lossy`: the sheet's encoding lacks characters. `coarse`: thesaurus numbers are as 1.20."""

    lossy: bool
    coarse: bool

    def spells(self, typed: str, original: str) -> bool:
        pieces = excel.pieces_in(typed, original, lossy=self.lossy)
        unedited = excel.plain(original)
        return typed in (unedited, unicodedata.normalize("NFD", unedited)) or pieces == [original]

    def restored(self, name: str, cell: str, *originals: str) -> str:
        """A cell with the characters that saving has made ? of."""
        if "?" not in cell or any("?" in each for each in originals):
            return cell
        for original in originals:
            if restored := excel.restored(cell, original):
                return restored
        raise InvalidEdit(_LOST.fill(field=FieldName(name), cell=cell))

    def value(self, name: str, cell: str) -> object:
        if name == "thesaurus":
            return tuple(map(self._with_zeros, numbers_in(cell)))
        return excel.plain(cell)

    def _with_zeros(self, number: str) -> str:
        """Excel drops the zeros at the end of 1.2000, or of the starter list's 1.20."""
        short = self.coarse and len(number) <= len("1.20")
        return number.ljust(len("1.20" if short else "1.2000"), "0") if "." in number else number


def is_edited(name: str, cell: str, marks: CellHashes, now: Form | None) -> bool:
    """A person may have added the column, so a cell is no edit if the word has its value."""
    if marks.has(name, cell) or not (without_spaces(cell) or name == "thesaurus"):
        return False
    return not (
        now and name in FORM_FIELDS and CellHashes.of({name: getattr(now, name)}).has(name, cell)
    )


def is_marked(cells: Cells) -> bool:
    mark = keyword(cells.get("ok", ""))
    if mark not in _YES + _NO:
        raise InvalidEdit(_BAD_MARK.fill(cell=cells["ok"]))
    return mark in _YES
