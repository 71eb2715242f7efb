"""Finds the column with a table's entries, and the column with their readings."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, pairwise
from statistics import fmean

from nlri._files.places import shown
from nlri._lists.names.words import Headings
from nlri._lists.reader import Cell, ListReader
from nlri._lists.respell import PLAIN_KANA
from nlri._model.errors import warn
from nlri._model.messages import Message
from nlri._sources.grid import SheetRow
from nlri._sources.header import TEXT_HEADINGS, is_reading_heading, key
from nlri._sources.table import Table, text_column
from nlri._text.characters import has_japanese, has_kanji
from nlri._text.furigana import fold

Indexes = tuple[int, ...]

_SAMPLE, _SEARCHED = 20, 5000
# How well some readings must fit their texts: under a heading like よみ, and under others.
_FITS, _FITS_WELL = 0.4, 0.6
_LETTER = re.compile(r"[^\Wーｰ_]")
_KANA = re.compile("[ぁ-ゖァ-ヺｦ-ﾝ]")


@dataclass(frozen=True)
class EntryColumn:
    """One column of entries, or a surname's and a given name's as one. `holds` is by its heading.

    `readings` are the columns that read it. Those of `shared_with` are for that pair of columns,
    of which this is one.
    """

    indexes: Indexes
    holds: str | None = None
    readings: Indexes = ()
    shared_with: Indexes = ()


class ColumnFinder:
    def __init__(self, table: Table, reader: ListReader) -> None:
        self._table, self._reader = table, reader
        headings = Headings(reader.tables)
        self._headed = [i for i, name in enumerate(table.header) if is_reading_heading(name)]
        uppers = table.upper_header or [""] * len(table.header)
        self._holds = [
            None if index in self._headed else headings.holds(name) or headings.holds(upper)
            for index, (name, upper) in enumerate(zip(table.header, uppers, strict=True))
        ]

    def find(self, column: str | None, reading_column: str | None = None) -> EntryColumn:
        """The columns that are named, or else the likeliest."""
        reading = self._table.index(reading_column) if reading_column else None
        indexes = (self._table.index(column),) if column else self._likeliest(reading)
        holds = "person" if len(indexes) > 1 else self._holds[indexes[0]]
        found = EntryColumn(indexes, None if holds == "word" else holds)
        if reading is None:
            return self._with_readings(found)
        pair = self._full_name
        owner = self._owner((reading,))
        if owner == pair and pair != indexes and indexes[0] in pair:
            return replace(found, readings=(reading,), shared_with=pair)
        if owner and owner != indexes and self._fit(indexes, (reading,)) < _FITS:
            message = Message(
                "list.foreign-readings",
                "{name}: the readings in {readings} seem to be those of {owner}, not of {column}",
            )
            columns = {"readings": (reading,), "owner": owner, "column": indexes}
            names = {role: self.names(each) for role, each in columns.items()}
            warn(message.fill(name=shown(self._table.name), **names))
        return replace(found, readings=(reading,))

    def unused_readings(self, columns: Sequence[EntryColumn]) -> Indexes:
        used = {index for each in columns for index in (*each.indexes, *each.readings)}
        return tuple(index for index in self._headed if index not in used)

    def names(self, indexes: Indexes) -> str:
        return "+".join(self._table.header[index] for index in indexes)

    def cells(self, column: EntryColumn) -> list[Cell]:
        if len(column.indexes) == 1 and not column.readings and not self._table.rubies:
            return [Cell(row.cells[column.indexes[0]]) for row in self._table.rows]
        return [self._cell(row, column) for row in self._table.rows]

    def _cell(self, row: SheetRow, column: EntryColumn) -> Cell:
        """A column's reading outranks the furigana that Excel has stored."""
        indexes, readings = column.indexes, column.readings
        if len(indexes) == len(readings) > 1 or (len(indexes) > 1 and not _reading(row, readings)):
            alone = [readings[at : at + 1] if len(readings) > 1 else () for at in range(2)]
            parts = [
                self._cell(row, EntryColumn((i,), readings=r))
                for i, r in zip(indexes, alone, strict=True)
            ]
            read = " ".join(part.reading or part.text for part in parts).strip()
            is_read = any(part.reading for part in parts)
            return Cell(_text(row, indexes), read * is_read, parts[0].origin)
        text, reading = _text(row, indexes), _reading(row, readings)
        if reading and column.shared_with:
            first, second = (row.cells[index] for index in column.shared_with)
            shares = self._reader.respeller.parted(first, second, reading)
            reading = shares[column.shared_with.index(indexes[0])]
        if not reading and (rubies := self._table.rubies.get((row.number, indexes[0]))):
            return Cell.glossed(text, rubies)
        return Cell(text, reading)

    def _likeliest(self, reading: int | None) -> Indexes:
        """In a list of names, the longest texts are the addresses: so headings count first."""
        table = self._table
        if reading is not None and (owner := self._owner((reading,))):
            return owner
        if any(key(name) in TEXT_HEADINGS for name in table.header):
            return (text_column(table),)
        named = [index for index, holds in enumerate(self._holds) if holds not in (None, "place")]
        if named:
            return self._full_name if named[0] in self._full_name else (named[0],)
        owners = (self._owner((index,)) for index in self._kana_columns)
        return next(filter(None, owners), None) or (text_column(table),)

    def _with_readings(self, column: EntryColumn) -> EntryColumn:
        """A column of readings belongs to the column whose kanji explain it best."""
        indexes, pair = column.indexes, self._full_name
        if len(indexes) > 1:
            alone = [self._with_readings(EntryColumn((index,))) for index in indexes]
            if all(each.readings and not each.shared_with for each in alone):
                return replace(column, readings=alone[0].readings + alone[1].readings)
        others = [index for index in self._kana_columns if index not in indexes]
        for readings in pairwise(others):
            # A full name, with a column of readings for each of its parts.
            alone_fits = (self._fit(indexes, (index,)) for index in readings)
            if (fit := self._fit(indexes, readings)) >= _FITS_WELL and fit > max(alone_fits):
                return replace(column, readings=readings)
        owners = {index: self._owner((index,)) for index in others}
        for wanted in (indexes, pair) if indexes[0] in pair else (indexes,):
            fitting = [(i,) for i in others if owners[i] == wanted]
            if fitting:
                best = max(fitting, key=lambda readings: self._fit(wanted, readings))
                return replace(column, readings=best, shared_with=() if wanted == indexes else pair)
        # Where no kanji explain them, readings follow their column, or precede a name.
        places = [indexes[-1] + 1] + [indexes[0] - 1] * bool(self._holds[indexes[0]])
        beside = (i for i in places if i in self._headed and i in others and not owners[i])
        return replace(column, readings=tuple(islice(beside, 1)))

    def _owner(self, readings: Indexes) -> Indexes | None:
        is_headed = readings[0] in self._headed
        rivals = [(i,) for i in self._text_columns if i not in readings and i not in self._headed]
        fits = {each: self._fit(each, readings) for each in (*rivals, self._full_name) if each}
        # Of two that explain it, the nearer.
        best = max(
            fits, key=lambda each: (fits[each], -abs(each[-1] + 0.5 - readings[0])), default=None
        )
        return best if best and fits[best] >= (_FITS if is_headed else _FITS_WELL) else None

    def _fit(self, indexes: Indexes, readings: Indexes) -> float:
        pairs = (
            (_text(row, indexes), _reading(row, readings)) for row in self._rows_with(readings)
        )
        # Two columns with the same kana are not a text and its reading.
        fits = [
            self._reader.respeller.fit(text, reading)
            for text, reading in pairs
            if has_kanji(text) or (text and readings[0] in self._headed)
        ]
        return fmean(fits) if fits else 0

    def _rows_with(self, readings: Indexes) -> Iterator[SheetRow]:
        return islice((row for row in self._sample if _reading(row, readings)), _SAMPLE)

    @cached_property
    def _sample(self) -> list[SheetRow]:
        return self._table.rows[:: len(self._table.rows) // _SEARCHED + 1]

    @cached_property
    def _full_name(self) -> Indexes:
        """The columns of the surname and the given name, if the table has both."""
        parts = "surname", "given-name"
        return tuple(map(self._holds.index, parts)) if set(parts) <= set(self._holds) else ()

    @cached_property
    def _text_columns(self) -> list[int]:
        everything = range(len(self._table.header))
        return [i for i in everything if any(has_japanese(row.cells[i]) for row in self._sample)]

    @cached_property
    def _kana_columns(self) -> list[int]:
        """Those headed as readings, and then those that have nothing but kana."""

        def is_in_kana(index: int) -> bool:
            cells = list(islice(filter(None, (row.cells[index] for row in self._sample)), _SAMPLE))
            return bool(cells) and all(_KANA.search(each) and not has_kanji(each) for each in cells)

        others = (i for i in range(len(self._table.header)) if i not in self._headed)
        return self._headed + list(filter(is_in_kana, others))


def _text(row: SheetRow, indexes: Indexes) -> str:
    if len(indexes) == 1:
        return row.cells[indexes[0]]
    return " ".join(row.cells[index].strip() for index in indexes).strip()


def _reading(row: SheetRow, indexes: Indexes) -> str:
    """Excel's PHONETIC gives the kanji back if it knows none; and a dash is no reading."""
    if len(indexes) == 1 and PLAIN_KANA.fullmatch(cell := row.cells[indexes[0]].strip()):
        return cell
    cells = [row.cells[index].strip() for index in indexes]
    reading = " ".join(cells)
    is_read = reading and all(map(_LETTER.search, cells)) and not has_kanji(fold(reading))
    return reading if is_read else ""
