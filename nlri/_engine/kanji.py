"""The kanji table: reads each kanji by its neighbours alone, with no list of words."""

import re
from array import array
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, Self

from nlri._files.tables import Row, Tables
from nlri._model.messages import LabelledValue, Message
from nlri._text.characters import Script, script_of, to_hiragana, voiced

# Where a kanji stands: 1 for a kanji behind it, plus 2 for one in front.
SURROUNDINGS = ("alone", "first", "last", "inside")
# As a reading: whatever the character in front is read as.
REPEAT = "ゝ"
_FILES = "kanji.tsv", "kanji-codes.tsv"
_COLUMNS = "group", "readings", "contexts"
_VOICED_REPEAT = "ゞ"
_REPEATERS = "々〻ゝゞヽヾ"
# With so many readings, a kanji that no special context decides is misread twice as often.
_MANY_READINGS = 8
_READING = re.compile("([0-9A-Za-z]?)([ぁ-ゖーゝ]+)")
_CONTEXT = re.compile("([MN].)([0-9]{1,3})")

_BAD_CONTEXT = Message(
    "kanji.bad-context", "the context {item!r} must be M or N, a character and a number: M河1"
)
_NO_SUCH_READING = Message(
    "kanji.no-such-reading", "the context {item} names a reading that the row does not have"
)
_CONTEXT_TWICE = Message("kanji.context-twice", "the context {item} stands twice")
_WRONG_GROUP = Message(
    "kanji.wrong-group",
    "group must be {group} here: 1 has one reading, 2 several, and 3 special contexts",
)
_BAD_READING = Message(
    "kanji.bad-reading", "the reading {item!r} must be a code and hiragana: Aうた"
)
_BAD_CODE = Message("kanji.bad-code", "the reading {item} must begin with one of the codes {codes}")
_NO_CODE = Message("kanji.no-code", "no reading has a code that applies to the case {case!r}")

Codes = dict[str, tuple[bool, ...]]


class KanjiReading(NamedTuple):
    """A character's reading, why it was chosen, and the row that says so."""

    reading: str
    reason: Message | None
    place: str | None = None
    doubtful: bool = False


class KanjiRow(NamedTuple):
    """A row. `contexts` maps "M河" or "N柳" to its rank in the row and its reading."""

    place: str
    by_surroundings: list[KanjiReading]
    contexts: dict[str, tuple[int, str]]


class KanjiTable:
    def __init__(self, rows: dict[str, Row], codes: Codes, dropped: set[str]) -> None:
        # All rows as one string, since few objects load quickly and take little room.
        self._text = "".join(
            "\t".join([f"\n{kanji}", str(row.line), *(row.cells[column] for column in _COLUMNS)])
            for kanji, row in rows.items()
        )
        self._order = "".join(rows)
        self._starts = array("i", (found.end() for found in re.finditer("\n", self._text + "\n")))
        self._path = next((row.path for row in rows.values()), Path())
        self._codes = codes
        # The shipped table has every kanji that pykakasi knows, so only these are worth its import.
        self._dropped = dropped
        self._entries: dict[str, KanjiRow | None] = {}

    @classmethod
    def load(cls, tables: Tables) -> Self:
        """Load the table. Shipped rows are parsed as they are needed, a user's all at once."""
        rows, codes, shipped = _load_rows(tables), load_codes(tables), Tables()
        if all(tables.paths[name] == shipped.paths[name] for name in _FILES):
            return cls(rows, codes, set())
        table = cls(rows, codes, _load_rows(shipped).keys() - rows.keys())
        for kanji in rows:
            table._entry(kanji)
        return table

    def read(self, text: str, start: int, end: int) -> list[str]:
        """A reading in hiragana for each character of `text[start:end]`, or else the character."""
        return [choice.reading for choice in self.choices(text, start, end)]

    def choices(self, text: str, start: int, end: int) -> list[KanjiReading]:
        """The same as `read`, with the reasons."""
        first = start
        while 0 < first < end and text[first] in _REPEATERS:
            first -= 1
        choices: list[KanjiReading] = []
        for at in range(first, end):
            choice = self._choose(text, at)
            if choice.reading in (REPEAT, _VOICED_REPEAT):
                repeated = _repeat(choices[-1].reading, choice.reading) if choices else None
                choice = choice._replace(reading=repeated or to_hiragana(text[at]))
            choices.append(choice)
        return choices[start - first :]

    def binding(self, text: str, at: int) -> str | None:
        """The row, if any, with a special context that spans the gap in front of `text[at]`."""
        for kanji, context in ((text[at - 1], "N" + text[at]), (text[at], "M" + text[at - 1])):
            if (entry := self._entry(kanji)) and context in entry.contexts:
                return entry.place
        return None

    def _row(self, kanji: str) -> Row:
        at = self._order.index(kanji)
        _, line, *cells = self._text[self._starts[at] : self._starts[at + 1] - 1].split("\t")
        return Row(self._path, int(line), dict(zip(_COLUMNS, cells, strict=True)))

    def _entry(self, kanji: str) -> KanjiRow | None:
        if kanji not in self._entries:
            listed = len(kanji) == 1 and kanji in self._order
            self._entries[kanji] = _parse(self._row(kanji), self._codes) if listed else None
        return self._entries[kanji]

    def _choose(self, text: str, at: int) -> KanjiReading:
        entry = self._entry(text[at])
        if entry is None:
            return _last_resort(text[at]) if text[at] in self._dropped else _as_written(text[at])
        front, behind = text[at - 1 : at], text[at + 1 : at + 2]
        if special := entry.contexts.keys() & {"M" + front, "N" + behind}:
            context = min(special, key=entry.contexts.__getitem__)
            reason = Message("why.special-context", "special context {context}", context=context)
            return KanjiReading(entry.contexts[context][1], reason, entry.place)
        return entry.by_surroundings[surroundings(front, behind)]


def surroundings(front: str, behind: str) -> int:
    """The index in SURROUNDINGS for a kanji between these characters, which may be empty."""
    return 2 * _is_kanji(front) + _is_kanji(behind)


def load_codes(tables: Tables) -> Codes:
    """For each operation code, whether it applies in each of the SURROUNDINGS."""
    return {
        row.text("code"): tuple(row.choice(column, ("0", "1")) == "1" for column in SURROUNDINGS)
        for row in tables.rows("kanji-codes.tsv", "code", *SURROUNDINGS)
    }


def _load_rows(tables: Tables) -> dict[str, Row]:
    rows: dict[str, Row] = {}
    for row in tables.rows("kanji.tsv", "kanji", *_COLUMNS):
        kanji = row.cells["kanji"]
        if len(kanji) != 1:
            message = Message(
                "kanji.one-character", "kanji is {kanji!r}, but must be one character"
            )
            raise row.error(message.fill(kanji=kanji))
        if rows.setdefault(kanji, row) is not row:
            message = Message("kanji.twice", "{kanji} already has a row, {place}")
            raise row.error(message.fill(kanji=kanji, place=rows[kanji].place))
    return rows


def _is_kanji(character: str) -> bool:
    return bool(character) and script_of(character) is Script.KANJI


def _repeat(reading: str, mark: str) -> str | None:
    """What a repetition mark stands for behind `reading`, if that can be repeated."""
    if not reading or script_of(reading[0]) is not Script.HIRAGANA:
        return None
    return voiced(reading) if mark == _VOICED_REPEAT else reading


@cache
def _as_written(character: str) -> KanjiReading:
    if _is_kanji(character):
        return KanjiReading(
            character, Message("why.no-reading", "no reading is known"), doubtful=True
        )
    return KanjiReading(to_hiragana(character), None)


@cache
def _last_resort(kanji: str) -> KanjiReading:
    reading = "".join(part["hira"] for part in _kakasi().convert(kanji))
    if not re.fullmatch("[ぁ-ゖー]+", reading):
        return _as_written(kanji)
    return KanjiReading(
        reading, Message("why.pykakasi", "not in the table; read by pykakasi"), doubtful=True
    )


@cache
def _kakasi() -> Any:
    from pykakasi import kakasi

    return kakasi()  # type: ignore[no-untyped-call]


def _parse(row: Row, codes: Codes) -> KanjiRow:
    readings = _parse_readings(row, codes)
    contexts: dict[str, tuple[int, str]] = {}
    for item in row.cells["contexts"].split():
        if not (parts := _CONTEXT.fullmatch(item)):
            raise row.error(_BAD_CONTEXT.fill(item=item))
        if not 1 <= int(parts[2]) <= len(readings):
            raise row.error(_NO_SUCH_READING.fill(item=item))
        if parts[1] in contexts:
            raise row.error(_CONTEXT_TWICE.fill(item=parts[1]))
        contexts[parts[1]] = len(contexts), readings[int(parts[2]) - 1][1]
    group = "3" if contexts else "2" if len(readings) > 1 else "1"
    if row.choice("group", ("1", "2", "3")) != group:
        raise row.error(_WRONG_GROUP.fill(group=group))
    place, by_surroundings = row.place, []
    for at, case in enumerate(SURROUNDINGS):
        for code, reading in readings:
            if not code or codes[code][at]:
                is_doubtful = len(readings) >= _MANY_READINGS
                by_surroundings.append(KanjiReading(reading, _why(code, case), place, is_doubtful))
                break
        else:
            raise row.error(_NO_CODE.fill(case=case))
    return KanjiRow(place, by_surroundings, contexts)


def _parse_readings(row: Row, codes: Codes) -> list[tuple[str, str]]:
    """Pairs of a code and a reading. An only reading needs no code."""
    readings = []
    items = re.sub(r"(?<=[0-9A-Za-z])\s+", "", row.text("readings")).split()
    for item in items:
        if not (parts := _READING.fullmatch(item)):
            raise row.error(_BAD_READING.fill(item=item))
        if parts[1] not in codes and (parts[1] or len(items) > 1):
            raise row.error(_BAD_CODE.fill(item=item, codes="".join(codes)))
        readings.append((parts[1], parts[2]))
    return readings


@cache
def _why(code: str, case: str) -> Message:
    """Why a reading with this code is chosen in one of the SURROUNDINGS."""
    if not code:
        return Message("why.only-reading", "its only reading")
    place = LabelledValue("surroundings", case)
    return Message("why.code", "code {code} ({place})", code=code, place=place)
