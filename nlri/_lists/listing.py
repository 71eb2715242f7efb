"""A list or a table with its entries read, and what was guessed on the way."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from nlri._files.places import shown
from nlri._lists.columns import ColumnFinder, EntryColumn
from nlri._lists.entry import ListEntry, joined
from nlri._lists.names.words import Headings
from nlri._lists.reader import MIXED, Cell, ListReader
from nlri._lists.source import is_plain, open_list, without_header
from nlri._model.errors import OptionError, warn
from nlri._model.fields import Form
from nlri._model.messages import Message, Plural, some_of
from nlri._model.settings import Settings
from nlri._sources.document import Source
from nlri._sources.table import Table
from nlri._text.characters import has_kanji

_LAYOUTS = {
    "person": Message("list.people", "taken for people's names"),
    "surname": Message("list.surnames", "taken for surnames"),
    "given-name": Message("list.given-names", "taken for given names"),
    "place": Message("list.places", "taken for places"),
    "title": Message("list.titles", "taken for titles"),
    "text": Message("list.texts", "taken for ordinary text"),
    MIXED: Message("list.mixed", "taken for names, places and other text"),
}
_NAMED_ROWS, _NAMED_WORDS = 5, 20


class ReadColumn(NamedTuple):
    """`entries` go with the table's rows. `reading_name` is "" if no column reads them."""

    name: str
    reading_name: str
    found: EntryColumn
    layout: str
    entries: list[ListEntry]
    has_furigana: bool


@dataclass(frozen=True)
class Listing:
    """The first of `columns` has the entries, and any others are further keys to sort by."""

    table: Table
    columns: list[ReadColumn]
    unused_readings: list[str]

    @property
    def entries(self) -> list[ListEntry]:
        return self.columns[0].entries

    def doubt(self, index: int) -> Message | None:
        return joined([each.entries[index].doubt for each in self.columns])

    def summary(self, is_sorted: bool, shows_doubts: bool) -> Message | None:
        """All that was guessed, and which rows need a look."""
        table, first = self.table, self.columns[0]
        doubted = [
            row.number
            for row, *entries in zip(
                table.rows, *(each.entries for each in self.columns), strict=True
            )
            if any(entry.doubts for entry in entries)
        ]
        if is_plain(table):
            return lines_summary(table.name, first.layout, doubted, shows_doubts)
        facts = [
            Message("list.sorted-by", "sorted by the column {column}", column=first.name)
            if is_sorted
            else Message("list.rewritten", "rewrote the column {column}", column=first.name),
            *_how_read(first),
        ]
        if table.header_row:
            facts.append(
                Message("list.header", "with row {row} as the header", row=table.header_row.number)
            )
        for each in self.columns[1:]:
            facts += Message("list.then", "then by {column}", column=each.name), *_how_read(each)
        if self.unused_readings:
            facts.append(
                Message("list.unused", "not using {columns}", columns=self.unused_readings)
            )
        return _summary(table.name, [*facts, _LAYOUTS[first.layout]], doubted, shows_doubts)


def read_listing(
    source: Source,
    settings: Settings,
    *,
    kind: str | None = None,
    reading_column: str | None = None,
    then: Sequence[str] = (),
    readings: Mapping[int, str] = {},
) -> Listing:
    """`readings` are chosen ones by row number, which outrank all others."""
    reader = ListReader(settings)
    named = list(filter(None, (settings._column, reading_column, *then)))
    table = open_list(source, settings, named, Headings(reader.tables).known)
    if _has_entry_for_header(table, reader, named):
        table = without_header(table)
    finder = ColumnFinder(table, reader)
    found = [
        EntryColumn((0,)) if is_plain(table) else finder.find(settings._column, reading_column)
    ]
    found += map(finder.find, then)
    columns: list[ReadColumn] = []
    for column in found:
        cells, told = finder.cells(column), column.holds
        if not columns:
            _choose(cells, table, readings)
            is_refined = kind == "person" and told in ("surname", "given-name")
            told = kind if kind and not is_refined else told
        layout = reader.layout([cell.text for cell in cells], told)
        name, reading_name = map(finder.names, (column.indexes, column.readings))
        has_furigana = any(cell.origin == "stored" for cell in cells)
        columns.append(
            ReadColumn(name, reading_name, column, layout, reader.read(cells, layout), has_furigana)
        )
    warn_of_unread(word for entry in columns[0].entries if entry.doubts for word in entry.words)
    return Listing(table, columns, [table.header[i] for i in finder.unused_readings(found)])


def lines_summary(name: str, layout: str, doubted: list[int], shows_doubts: bool) -> Message | None:
    """Of a plain list. Ordinary text that leaves no doubt needs none."""
    is_usual = layout == "text" and not doubted
    return None if is_usual else _summary(name, [_LAYOUTS[layout]], doubted, shows_doubts)


def warn_of_unread(words: Iterable[Form]) -> None:
    if surfaces := dict.fromkeys(word.surface for word in words if has_kanji(word.reading)):
        message = Message(
            "romanize.unread", "no reading is known for {words}; give one with {--dictionary}"
        )
        warn(message.fill(words=some_of(list(surfaces), _NAMED_WORDS)))


def _summary(name: str, facts: list[Message], doubted: list[int], shows_doubts: bool) -> Message:
    summary = Message("list.summary", "{name}: {facts}", name=shown(name), facts=facts)
    if not doubted:
        return summary
    rows = Plural(
        "list.doubted",
        "{summary}; {count:,} row is in doubt ({rows})",
        "{summary}; {count:,} rows are in doubt ({rows})",
        len(doubted),
        summary=summary,
        rows=[*doubted[:_NAMED_ROWS], *["…"] * (len(doubted) > _NAMED_ROWS)],
    )
    advice = Message(
        "list.see-doubts",
        "{rows}: {--doubts} adds the column doubt, with the other readings",
        rows=rows,
    )
    return rows if shows_doubts else advice


def _how_read(column: ReadColumn) -> list[Message]:
    by_column = Message("list.read-in", "as read in {column}", column=column.reading_name)
    by_excel = Message("list.read-by-excel", "with the furigana stored in its cells")
    return [by_column] * bool(column.reading_name) + [by_excel] * column.has_furigana


def _has_entry_for_header(table: Table, reader: ListReader, named: list[str]) -> bool:
    """A list without a header has a name, or a text and its reading, in its first row."""
    if not table.header_row or table.has_sure_header or not all(map(str.isdigit, named)):
        return False
    cells = [cell for cell in table.header_row.cells if cell.strip()][:10]
    return any(reader.kind_of(cell, strictly=False) != "text" for cell in cells) or any(
        has_kanji(text) and not has_kanji(kana) and reader.respeller.fit(text, kana) == 1
        for text in cells
        for kana in cells
    )


def _choose(cells: list[Cell], table: Table, readings: Mapping[int, str]) -> None:
    places = {row.number: index for index, row in enumerate(table.rows)} if readings else {}
    for number, reading in readings.items():
        if number not in places:
            message = Message("list.no-row", "{name}: there is no entry in row {row}")
            raise OptionError(message.fill(name=shown(table.name), row=number))
        if has_kanji(reading):
            message = Message(
                "list.not-kana", "{name}, row {row}: write the reading {reading!r} in kana"
            )
            raise OptionError(message.fill(name=shown(table.name), row=number, reading=reading))
        if reading.strip():
            cells[places[number]] = Cell(cells[places[number]].text, reading, "chosen")
