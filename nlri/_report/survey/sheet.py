"""A report whose figures are worked out column by column."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from nlri._errors import OptionError
from nlri._report.labels import Labels
from nlri._report.report import Report
from nlri._report.writers import text
from nlri._report.writers.cells import Cells, Columns
from nlri._report.writers.records import DIALECTS, Dialect
from nlri._script.memo import Memo
from nlri._tables import Tables

Record = dict[str, Any]
Block = Mapping[str, Sequence[Any]]

_BLOCK_CELLS = 60_000


class Sheet(Report[Record]):
    """`block(rows)` gives the values of a slice of the rows, by field."""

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
        self._size = size
        self._block = block

    def _blocks(self) -> Iterator[list[Sequence[Any]]]:
        step = _BLOCK_CELLS // len(self.fields) + 1
        for start in range(0, self._size, step):
            block = self._block(slice(start, min(start + step, self._size)))
            yield [block[field] for field in self.fields]

    def _each_row(self) -> Iterator[Record]:
        for columns in self._blocks():
            for values in zip(*columns, strict=True):
                yield dict(zip(self.fields, values, strict=True))

    def _readable(self, labels: Labels) -> Iterator[Cells]:
        """The rows of the text and HTML formats."""
        return self._cells(self._shown)

    def _columns(self, labels: Labels) -> Columns:
        columns = super()._columns(labels)
        columns.headings = [
            self._headings.get(each) or labels.field(each) for each in columns.fields
        ]
        return columns

    def _text(self, labels: Labels) -> Iterator[str]:
        yield from text.table(self._columns(labels), self._readable(labels))
        yield from self._text_footer(labels)

    def _context(self, labels: Labels) -> dict[str, Any]:
        return {"columns": self._columns(labels), "rows": self._readable(labels)}

    def _records(self, dialect: Dialect) -> Iterator[str]:
        pattern = "".join(dialect.slots(self.fields)) + dialect.end
        for columns in self._blocks():
            cells = (_cells_of(column, dialect) for column in columns)
            yield "".join(map(pattern.__mod__, zip(*cells, strict=True)))


def _cells_of(column: Sequence[Any], dialect: Dialect) -> Iterable[Any]:
    """What `dialect.cell` makes of each value, but with no call for each, where that can be."""
    kinds = set(map(type, column))
    if kinds <= {int, float}:
        return column
    if kinds == {dict}:
        if dialect.keyed:
            return map(dialect.cell, column)
        column, kinds = ["{document}:{line}".format_map(place) for place in column], {str}
    if (
        kinds == {str}
        and dialect is DIALECTS["tsv"]
        and dialect.cell(text := "".join(column)) == text
    ):
        return column
    return map(Memo(dialect.cell).__getitem__, column)


def sliced(columns: Block) -> Callable[[slice], Block]:
    return lambda rows: {field: column[rows] for field, column in columns.items()}


def namer(field: str, labels: Labels, tables: Tables) -> Callable[[str | None], str]:
    """Gives a value of `field` as people read it; a thesaurus number gets its class's name."""
    classes: dict[str, str] = {}
    if field == "thesaurus":
        from nlri._lexicon.thesaurus import class_names

        classes = class_names(tables, labels.lang)

    def name(value: str | None) -> str:
        if value is None:
            return labels("survey.none")
        return (
            f"{value} {classes[value[:4]]}" if value[:4] in classes else labels.value(field, value)
        )

    return name


def check_least(least: int, **options: int | None) -> None:
    for option, value in options.items():
        if value is not None and value < least:
            raise OptionError(f"{option.replace('_', '-')} must be {least} or more, not {value}")
