"""The class table: where a change of script cuts a word."""

from itertools import product
from typing import Self

from nlri._engine.method1980.gaps import Gap
from nlri._files.tables import Row, Tables
from nlri._model import doubts
from nlri._model.errors import NlriError
from nlri._model.messages import LabelledValue, Message
from nlri._text.characters import Script

SCRIPTS = {script.name.lower(): script for script in Script if script is not Script.SPACE}
# A cell is doubtful if the paper found it right less often than this, in percent.
_SURE = 70

BY_CLASS = Message("why.class-table", "class table: {front}, then {behind}")


class ClassTable:
    def __init__(self, cells: dict[tuple[Script, Script], Gap]) -> None:
        self._cells = cells

    @classmethod
    def load(cls, tables: Tables) -> Self:
        cells: dict[tuple[Script, Script], Gap] = {}
        for row in tables.rows("classes.tsv", "front", "behind", "cut", "percent"):
            pair = SCRIPTS[row.choice("front", SCRIPTS)], SCRIPTS[row.choice("behind", SCRIPTS)]
            if pair in cells:
                raise row.error(
                    Message(
                        "method1980.pair-twice",
                        "this pair of classes already has a row, {place}",
                        place=cells[pair].place,
                    )
                )
            cells[pair] = _parse(row)
        for front, behind in product(SCRIPTS, repeat=2):
            if (SCRIPTS[front], SCRIPTS[behind]) not in cells:
                path = tables.paths["classes.tsv"]
                raise NlriError(
                    Message(
                        "method1980.pair-missing",
                        "{path}: add a row for front {front} and behind {behind}",
                        path=path,
                        front=front,
                        behind=behind,
                    )
                )
        return cls(cells)

    def cuts(self, front: Script, behind: Script) -> bool:
        """Whether a word ends between characters of these classes. White space always cuts."""
        return Script.SPACE in (front, behind) or self.gap(front, behind).cut

    def gap(self, front: Script, behind: Script) -> Gap:
        """The cell for two classes other than white space."""
        return self._cells[front, behind]


def percent(row: Row) -> float:
    if not 0 <= row.number("percent") <= 100:
        raise row.error(
            Message(
                "method1980.percent",
                "percent is {value}, but must be from 0 to 100",
                value=row.cells["percent"],
            )
        )
    return row.number("percent")


def _parse(row: Row) -> Gap:
    front, behind = row.cells["front"], row.cells["behind"]
    cut = row.choice("cut", ("0", "1")) == "1"
    boundaries = percent(row) if row.cells["percent"] else 100 * cut
    # Inside hiragana it is the string table that decides, so that figure says nothing of a word.
    sure = (boundaries if cut else 100 - boundaries) >= _SURE or front == behind == "hiragana"
    doubt = None if sure else doubts.uncertain_cut()
    return Gap(
        cut,
        BY_CLASS.fill(front=LabelledValue("script", front), behind=LabelledValue("script", behind)),
        row.place,
        doubt,
    )
