"""Values as the cells of a table, for programs and for people."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from nlri._report.labels import Labels

Cells = Sequence[Any]

# Characters that would move the cursor, command the terminal or reverse the line.
_CONTROLS = re.compile("[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def flat(value: object) -> str:
    """Any value as one cell: a list is parted by spaces, a place reads `document:line`."""
    if isinstance(value, str):
        return value
    if isinstance(value, tuple | list):
        return " ".join(map(flat, value))
    if isinstance(value, dict):
        return ":".join(map(flat, value.values()))
    return "" if value is None else str(value)


def harmless(text: str) -> str:
    """The text on one line, with a visible stand-in for each control character."""
    return text if text.isprintable() else _CONTROLS.sub(_stand_in, text)


def _stand_in(control: re.Match[str]) -> str:
    if control[0].isspace():
        return " "
    return chr(ord("␀") + ord(control[0])) if control[0] < " " else "\ufffd"


def is_number(value: object) -> bool:
    return isinstance(value, int | float)


class Columns:
    """Some fields as people read them. `formats` has a number's format, such as ".1%"."""

    def __init__(
        self, fields: Sequence[str], labels: Labels, formats: Mapping[str, str] | None = None
    ) -> None:
        self.fields = fields
        self.headings = [labels.field(field) for field in fields]
        self._shows = [_shower(each, labels, (formats or {}).get(each)) for each in fields]

    def show(self, row: Cells) -> list[str]:
        return [show(value) for show, value in zip(self._shows, row, strict=True)]

    def numeric(self, rows: Sequence[Cells]) -> list[bool]:
        """For each column, whether it holds numbers, which stand flush right."""
        return [any(is_number(row[index]) for row in rows) for index in range(len(self.fields))]


def _shower(field: str, labels: Labels, spec: str | None) -> Callable[[Any], str]:
    labelled = bool(labels.values(field))

    def show(value: Any) -> str:
        if isinstance(value, str):
            return harmless(labels.value(field, value) if labelled else value)
        if is_number(value):
            return format(value, spec or (".2f" if isinstance(value, float) else ""))
        return harmless(flat(value))

    return show
