"""The string table: particles, auxiliaries and other strings that a change of script cannot cut."""

import re
from collections.abc import Iterable, Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple, Self

from nlri._engine.method1980.gaps import Gaps
from nlri._engine.method1980.tags import Tag, parse_tags
from nlri._files.tables import Row, Tables
from nlri._model.messages import Message

LONGEST = 10
_LENGTHS = re.compile(r"(~?)([1-9][0-9]?(?: +[1-9][0-9]?)*)(~?)")


class StringRow(NamedTuple):
    """A string, cut into words. At an open end, the word runs on into the text beside it."""

    string: str
    words: tuple[str, ...]
    tags: tuple[Tag, ...]
    open_front: bool = False
    open_back: bool = False
    place: str | None = None

    @property
    def bounds(self) -> list[int]:
        """The offsets at which its words begin and end."""
        return list(accumulate(map(len, self.words), initial=0))

    def __str__(self) -> str:
        return "~" * self.open_front + " ".join(self.words) + "~" * self.open_back


class RowMatch(NamedTuple):
    """A row that fits `line[start:end]`."""

    start: int
    end: int
    row: StringRow


class StringTable:
    def __init__(self, rows: Iterable[StringRow]) -> None:
        self.rows = sorted(rows, key=lambda row: -len(row.string))
        # By first character, longest first, each with what it says of the gaps it touches.
        self._rows: dict[str, list[tuple[StringRow, list[tuple[int, bool]]]]] = {}
        for row in self.rows:
            self._rows.setdefault(row.string[0], []).append((row, _demands(row)))

    @classmethod
    def load(cls, tables: Tables) -> Self:
        rows: dict[str, StringRow] = {}
        for row in tables.rows("strings.tsv", "string", "lengths", "codes"):
            if twin := rows.get(row.text("string")):
                raise row.error(
                    Message(
                        "method1980.string-twice",
                        "{string} already has a row, {place}",
                        string=twin.string,
                        place=twin.place,
                    )
                )
            rows[row.cells["string"]] = _parse(row)
        return cls(rows.values())

    def matches_at(self, line: str, at: int, gaps: Gaps) -> Iterator[RowMatch]:
        """The rows that fit at one place and respect the settled gaps, longest first."""
        for row, demands in self._rows.get(line[at], ()):
            if line.startswith(row.string, at) and all(
                at + offset not in gaps or gaps[at + offset].cut == cut for offset, cut in demands
            ):
                yield RowMatch(at, at + len(row.string), row)

    def match(self, line: str, gaps: Gaps) -> list[RowMatch]:
        """From left to right, the longest row that fits."""
        matches: list[RowMatch] = []
        free = 0
        for at, character in enumerate(line):
            may_fit = at >= free and character in self._rows
            if may_fit and (match := next(self.matches_at(line, at, gaps), None)):
                matches.append(match)
                free = match.end
        return matches


def _demands(row: StringRow) -> list[tuple[int, bool]]:
    """For each gap in the string and at its closed ends, whether the row cuts there."""
    offsets = range(row.open_front, len(row.string) + 1 - row.open_back)
    return [(offset, offset in row.bounds) for offset in offsets]


def _parse(row: Row) -> StringRow:
    string = row.cells["string"]
    if len(string) > LONGEST or string.split() != [string]:
        raise row.error(
            Message(
                "method1980.long-string",
                "a string has at most {most} characters, and no white space",
                most=LONGEST,
            )
        )
    if not (parts := _LENGTHS.fullmatch(row.text("lengths").strip())):
        raise row.error(
            Message(
                "method1980.lengths",
                "lengths is {value!r}, but must look like 2 1 1 or ~1 1",
                value=row.cells["lengths"],
            )
        )
    bounds = list(accumulate(map(int, parts[2].split()), initial=0))
    if bounds[-1] != len(string):
        raise row.error(
            Message(
                "method1980.lengths-sum",
                "the lengths add up to {total}, but {string} has {length}",
                total=bounds[-1],
                string=string,
                length=len(string),
            )
        )
    words = tuple(string[start:end] for start, end in pairwise(bounds))
    tags = parse_tags(row, "codes")
    if len(tags) != len(words):
        raise row.error(
            Message(
                "method1980.codes-count",
                "give one code for each of the words {words}",
                words=" ".join(words),
            )
        )
    return StringRow(string, words, tags, bool(parts[1]), bool(parts[3]), row.place)
