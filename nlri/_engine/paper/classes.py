"""The class table: where a change of script cuts a word."""

from itertools import product
from typing import NamedTuple, Self

from nlri._errors import NlriError
from nlri._script.characters import Script
from nlri._tables import Tables

_SCRIPTS = {script.name.lower(): script for script in Script if script is not Script.SPACE}


class Boundary(NamedTuple):
    """One cell of the table. `percent` is how often a word really ended there, if known."""

    cut: bool
    percent: float | None
    place: str


class ClassTable:
    def __init__(self, cells: dict[tuple[Script, Script], Boundary]) -> None:
        self.cells = cells

    @classmethod
    def load(cls, tables: Tables) -> Self:
        cells: dict[tuple[Script, Script], Boundary] = {}
        for row in tables.rows("classes.tsv", "front", "behind", "cut", "percent"):
            pair = _SCRIPTS[row.choice("front", _SCRIPTS)], _SCRIPTS[row.choice("behind", _SCRIPTS)]
            if pair in cells:
                raise row.error(f"this pair of classes already has a row, {cells[pair].place}")
            percent = row.number("percent") if row.cells["percent"] else None
            if percent is not None and not 0 <= percent <= 100:
                raise row.error(f"percent is {percent:g}, but must be from 0 to 100")
            cells[pair] = Boundary(row.choice("cut", ("0", "1")) == "1", percent, row.place)
        for front, behind in product(_SCRIPTS, repeat=2):
            if (_SCRIPTS[front], _SCRIPTS[behind]) not in cells:
                path = tables.paths["classes.tsv"]
                raise NlriError(f"{path}: add a row for front {front} and behind {behind}")
        return cls(cells)

    def cuts(self, front: Script, behind: Script) -> bool:
        """Whether a word ends between characters of these classes. White space always cuts."""
        return Script.SPACE in (front, behind) or self.cells[front, behind].cut
