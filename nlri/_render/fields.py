"""The option `fields`, which chooses a report's columns."""

import re
from collections import namedtuple
from collections.abc import Iterable
from typing import Any

from nlri._model.errors import check_choice
from nlri._render.report import Report, Row

# Names, or one string of them separated by commas. With + in front, they add to the usual ones.
Fields = str | Iterable[str]


def with_fields(report: Report[Row], fields: Fields | None) -> Report[Row]:
    """A report with the fields that the option of that name asks for."""
    if fields is None:
        return report
    asked, adds = named_fields(fields)
    known = list(dict.fromkeys([*report.fields, *report._further]))
    for name in asked or [""]:
        check_choice("fields", name, known)
    usual, shown = (report.fields, report._shown or report.fields) if adds else ((), ())
    return report._with_fields(*(tuple(dict.fromkeys([*each, *asked])) for each in (usual, shown)))


def named_fields(fields: Fields | None) -> tuple[list[str], bool]:
    """The names in the option `fields`, and whether they add to the usual ones."""
    if fields is None:
        return [], True
    given = re.split("[,，、]", fields) if isinstance(fields, str) else list(fields)
    names = (each.strip().lstrip("+＋") for each in given)
    return list(filter(None, names)), any(each.strip().startswith(("+", "＋")) for each in given)


def row_type(usual: Any, fields: tuple[str, ...]) -> Any:
    """The named tuple `usual`, or one like it with other fields."""
    return usual if fields == usual._fields else namedtuple(usual.__name__, fields)
