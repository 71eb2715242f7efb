"""Words as rows of TSV, CSV or JSON Lines, with no work left in Python for each word."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, compress, count, groupby, repeat
from operator import not_
from typing import Any

import numpy as np

from nlri._analysis.passage import Passage
from nlri._analysis.per_form import Indexes, PerForm
from nlri._arrays.memo import Memo
from nlri._model.fields import HEADING_FIELDS, POSITION_FIELDS, WORD_FIELDS, Form
from nlri._render.writers.figures import rows_of
from nlri._render.writers.records import Dialect, utf8
from nlri._stats.records import FormValues, headings, positions

_REMEMBERED_CELLS = 3000

# Turns a column of values into columns of text, which are to stand side by side.
_Writer = Callable[[Sequence[Any]], list[Iterable[str]]]


class Formatter:
    """Neighbouring fields of a heading, or of a form, are formatted together and once for many.

    The numbers between them are written by NumPy. A field that is no word's is given by the caller.
    """

    def __init__(self, dialect: Dialect, fields: Sequence[str], values: FormValues) -> None:
        self._cell = dialect.cell
        self._slots = dict(zip(fields, dialect.slots(fields), strict=True))
        self._runs = [(source, list(run)) for source, run in groupby(fields, _source)]
        self._forms = {
            run[0]: PerForm.many(
                _FormCells(dialect, {each: self._slots[each] for each in run}, values)
            )
            for source, run in self._runs
            if source == "form"
        }

    def records(
        self, passage: Passage, words: Indexes, end: bytes, given: Mapping[str, list[str]] = {}
    ) -> bytes:
        """The words' records in UTF-8, each followed by `end`."""
        pattern: list[Any] = []
        cells: list[Any] = []
        for source, run in self._runs:
            if source == "position":
                for field in run:
                    before = utf8(self._slots[field].removesuffix("%s"))
                    pattern += before, positions(field, passage, words)
                continue
            pattern.append(b"%b")
            if source == "form":
                cells.append(self._forms[run[0]](passage.forms, passage.ids[words]))
            elif source == "heading":
                indexes, values = headings(run, passage, words)
                cells.append(self._filled(run, values)[indexes])
            else:
                cells.append(self._filled(run, zip(*map(given.__getitem__, run), strict=True)))
        rows = rows_of([*pattern, end], len(words))
        return rows % tuple(np.array(cells, object).T.ravel().tolist())

    def _filled(self, fields: list[str], rows: Iterable[Sequence[Any]]) -> Any:
        pattern, cell = "".join(map(self._slots.__getitem__, fields)), self._cell
        return np.array([utf8(pattern % tuple(map(cell, row))) for row in rows], object)


def _source(field: str) -> str:
    if field in HEADING_FIELDS:
        return "heading"
    if field in POSITION_FIELDS:
        return "position"
    return "form" if field in WORD_FIELDS else "given"


class _FormCells:
    """Some fields of forms, a column at a time."""

    def __init__(self, dialect: Dialect, slots: dict[str, str], values: FormValues) -> None:
        self._values = values
        self._writers = {
            field: (_spellings if WORD_FIELDS[field].is_text else _recurring)(dialect.cell, slot)
            for field, slot in slots.items()
        }

    def __call__(self, forms: list[Form]) -> Iterator[bytes]:
        stored = dict(zip(Form._fields, zip(*forms, strict=True), strict=True))
        pieces = chain.from_iterable(
            write(stored.get(field) or self._values(field, forms))
            for field, write in self._writers.items()
        )
        return map(utf8, map("".join, zip(*pieces, strict=False)))


def _spellings(cell: Callable[[Any], str], slot: str) -> _Writer:
    """Letters need no escapes, so most spellings can stand as they are, in any quotes they get."""
    name, (opening, closing) = slot % "", cell("あ").split("あ")

    def write(column: Sequence[str]) -> list[Iterable[str]]:
        cells = list(column)
        for at in compress(count(), map(not_, map(str.isalpha, column))):
            cells[at] = cell(column[at]).removeprefix(opening).removesuffix(closing)
        return [repeat(name + opening), cells, *([repeat(closing)] if closing else [])]

    return write


def _recurring(cell: Callable[[Any], str], slot: str) -> _Writer:
    cells = Memo[Any, str](lambda value: slot % cell(value), _REMEMBERED_CELLS)
    return lambda column: [map(cells.__getitem__, column)]
