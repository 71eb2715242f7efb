"""A report whose figures are worked out column by column."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from copy import copy
from itertools import islice
from typing import Any, Self

from nlri._files.tables import Tables
from nlri._render.labels import Labels
from nlri._render.report import Record, Report
from nlri._render.writers import text
from nlri._render.writers.cells import Cells, TableColumns
from nlri._render.writers.records import DIALECTS, Dialect
from nlri._stats.survey.counts import Block
from nlri._stats.survey.first_occurrences import PlaceColumn
from nlri._text.display import harmless

_BLOCK_CELLS = 60_000
_SAMPLE_ROWS = 100


class ColumnReport(Report[Record]):
    """`block(rows)` gives a slice of the rows by field, each as a list or as `PlaceColumn`."""

    # The headings of the columns that are named by the user's data.
    _headings: Mapping[str, str] = {}

    def __init__(
        self,
        name: str,
        fields: Sequence[str],
        size: int,
        block: Callable[[slice], Block],
        **more: Any,
    ) -> None:
        super().__init__(name, fields, self._each_row, **more)
        self._range = range(size)
        self._block = block

    def _part(self, rows: range) -> Self:
        """The same table with only some of its rows."""
        part = copy(self)
        part._range, part._rows = rows, part._each_row
        return part

    def _blocks(self) -> Iterator[Block]:
        step = _BLOCK_CELLS // len(self.fields) + 1
        for start in self._range[::step]:
            yield self._block(slice(start, min(start + step, self._range.stop)))

    def _each_row(self, *more: str) -> Iterator[Record]:
        fields = (*self.fields, *more)
        for block in self._blocks():
            for values in zip(*(block[field] for field in fields), strict=True):
                yield dict(zip(fields, values, strict=True))

    def _wording(self, labels: Labels) -> Mapping[str, Callable[[Any], list[str]]]:
        """For some fields, what turns their column into words for the text and HTML formats."""
        return {}

    def _readable(self, labels: Labels, fields: Sequence[str] = ()) -> Iterator[list[list[Any]]]:
        """The columns that are shown, block by block."""
        wording, shown = self._wording(labels), fields or self._shown or self.fields
        for block in self._blocks():
            yield [wording.get(field, list)(block[field]) for field in shown]

    def _shown_cells(self, labels: Labels, fields: Sequence[str] = ()) -> Iterator[Cells]:
        for columns in self._readable(labels, fields):
            yield from zip(*columns, strict=True)

    def _heading(self, field: str, labels: Labels) -> str:
        return self._headings.get(field) or labels.field(field)

    def _with_fields(self, fields: tuple[str, ...], shown: tuple[str, ...]) -> Report[Record]:
        chosen = self._part(self._range)
        chosen.fields, chosen._shown = fields, shown
        return chosen

    def _text(self, labels: Labels) -> Iterator[str]:
        columns = self._columns(labels)
        numeric = columns.numeric(list(islice(self._shown_cells(labels), _SAMPLE_ROWS)))
        yield from text.aligned(columns.headings, self._shown_rows(labels), numeric)
        yield from self._text_footer(labels)

    def _shown_rows(self, labels: Labels) -> Iterator[Sequence[str]]:
        fields = self._shown or self.fields
        for columns in self._readable(labels):
            cells = (self._show(*each, labels) for each in zip(fields, columns, strict=True))
            yield from zip(*cells, strict=True)

    def _show(self, field: str, column: list[Any], labels: Labels) -> Iterable[str]:
        if not labels.has_values(field) and _are_unchanged(column, harmless):
            return column
        alone = TableColumns([field], labels, self._formats)
        return converted(column, lambda value: alone.show([value])[0])

    def _records(self, dialect: Dialect) -> Iterator[str]:
        row = [
            *(each for slot in dialect.slots(self.fields) for each in (slot % "", "")),
            dialect.end,
        ]
        for block in self._blocks():
            # One join of all the pieces is several times as fast as filling a pattern for each row.
            columns = [_cells_of(block[field], dialect) for field in self.fields]
            pieces = row * len(columns[0])
            for place, cells in enumerate(columns):
                pieces[2 * place + 1 :: len(row)] = cells
            yield "".join(pieces)


def _cells_of(column: list[Any] | PlaceColumn, dialect: Dialect) -> list[str]:
    """What `dialect.cell` makes of each value, but with no call for each, where that can be."""
    if isinstance(column, PlaceColumn):
        if dialect.keyed:
            pattern = "".join(dialect.slots(("document", "line"))) + "}"
            documents = converted(column.documents, dialect.cell)
            return list(map(pattern.__mod__, zip(documents, column.lines, strict=True)))
        names = [f"{name}:1" for name in set(column.documents)]
        if all(dialect.cell(name) == name for name in names):
            return column.flat()
        column = column.flat()
    if isinstance(column[0], int | float) and None not in column:
        return converted(column, str)
    if dialect is DIALECTS["tsv"] and _are_unchanged(column, dialect.cell):
        return column
    return converted(column, dialect.cell)


def _are_unchanged(column: list[Any], escape: Callable[[str], str]) -> bool:
    """Whether all values are strings, and none has a character that `escape` would change."""
    try:
        joined = "".join(column)
    except TypeError:
        return False
    return escape(joined) == joined


def converted(column: list[Any], convert: Callable[[Any], str]) -> list[str]:
    """Where values recur, each is converted once."""
    distinct = set(column)
    if len(distinct) * 2 > len(column):
        return list(map(convert, column))
    cells = dict(zip(distinct, map(convert, distinct), strict=True))
    return list(map(cells.__getitem__, column))


def sliced(columns: Block) -> Callable[[slice], Block]:
    return lambda rows: {field: column[rows] for field, column in columns.items()}


def namer(field: str, labels: Labels, tables: Tables) -> Callable[[str | None], str]:
    """Gives a value of `field` as people read it; a thesaurus number gets its class's name."""
    classes: dict[str, str] = {}
    if field == "thesaurus":
        from nlri._dictionary.thesaurus import class_names

        classes = class_names(tables, labels.lang)

    def name(value: str | None) -> str:
        if value is None:
            return labels("survey.none")
        return (
            f"{value} {classes[value[:4]]}" if value[:4] in classes else labels.value(field, value)
        )

    return name
