"""Reads numbers, and the counters behind them, with their sound changes."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple, Self

from nlri._files.tables import Row, Tables
from nlri._model.errors import NlriError
from nlri._model.messages import Message
from nlri._text.characters import has_kanji, to_hiragana

_CONSONANTS = {
    "k": "かきくけこ",
    "s": "さしすせそ",
    "t": "たちつてと",
    "h": "はひふへほ",
    "p": "ぱぴぷぺぽ",
}
_CONSONANT_OF = {kana: consonant for consonant, row in _CONSONANTS.items() for kana in row}
_H_TO_P = str.maketrans(_CONSONANTS["h"], _CONSONANTS["p"])
_DIGITS = "0123456789"
_POINT = "."
# Up to 京. A longer row of digits is read one by one.
_MOST_DIGITS = 20
_NEEDED = (*_DIGITS, _POINT, "10", "100", "1000", *(str(10**n) for n in range(4, _MOST_DIGITS, 4)))
_THOUSANDS = re.compile(r"(?<![0-9,.])[0-9]{1,3}(?:,[0-9]{3})+(?![0-9])")
_HIRAGANA = re.compile("[ぁ-ゖ]+")
_EXCEPTION = re.compile(r"([^:]+):([ぁ-ゖー]+)(?:/([ぁ-ゖー]+))?")

# The readings of a number (or of its last numeral) and of its counter.
Readings = tuple[str, str]


class Numeral(NamedTuple):
    """A row of numerals.tsv."""

    reading: str
    doubles: str = ""
    doubles_loan: str = ""
    voices: bool = False


class Counter(NamedTuple):
    """A row of counters.tsv, or a counter that has none."""

    reading: str
    loan: bool
    voiced: str
    endings: dict[str, Readings]
    wholes: dict[tuple[str, ...], Readings]
    place: str | None

    @classmethod
    def regular(cls, reading: str, loan: bool = False) -> Self:
        return cls(reading, loan, reading, {}, {}, None)

    @property
    def sounds(self) -> set[str]:
        """All that it may be read as."""
        hardened = self.reading[:1].translate(_H_TO_P) + self.reading[1:]
        exceptions = (sound for _, sound in (*self.endings.values(), *self.wholes.values()))
        return {self.reading, self.voiced, hardened, *exceptions}


class Numbers:
    """A number is spelt out as numerals (350 is 3, 100, 5, 10), and these are read in pairs."""

    def __init__(
        self,
        numerals: dict[str, Numeral],
        spellings: dict[str, str],
        counters: dict[str, dict[str, Counter]],
    ) -> None:
        self._numerals = numerals
        self._spellings = spellings
        self._counters = counters
        # The characters that may, in front of a number, change how it is read.
        self.contexts = "".join(after[-1:] for rows in counters.values() for after in rows)
        self._by_sound: dict[str, list[str]] = {}
        for surface, rows in counters.items():
            for sound in rows[""].sounds if "" in rows and has_kanji(surface) else ():
                self._by_sound.setdefault(sound, []).append(surface)
        digits = "".join(spelling for spelling, name in spellings.items() if name in _DIGITS)
        self._pieces = re.compile(f"([{re.escape(digits)}]+)|(.)", re.DOTALL)

    @classmethod
    def load(cls, tables: Tables) -> Self:
        numerals: dict[str, Numeral] = {}
        spellings = {digit: digit for digit in _DIGITS}
        columns = "numeral", "spellings", "reading", "doubles", "doubles_loan", "voices"
        for row in tables.rows("numerals.tsv", *columns):
            numerals[row.text("numeral")] = _numeral(row)
            spellings |= dict.fromkeys("".join(row.text("spellings").split()), row.cells["numeral"])
        if missing := [name for name in _NEEDED if name not in numerals]:
            raise NlriError(
                Message(
                    "text-table.rows-missing",
                    "{path}: add a row for {rows}",
                    path=tables.paths["numerals.tsv"],
                    rows=missing,
                )
            )
        counters: dict[str, dict[str, Counter]] = {}
        columns = "counter", "reading", "voiced", "endings", "wholes", "after"
        for row in tables.rows("counters.tsv", *columns):
            rows = counters.setdefault(row.text("counter"), {})
            if twin := rows.get(row.cells["after"]):
                raise row.error(
                    Message(
                        "numbers.counter-twice",
                        "this counter already has a row, {place}",
                        place=twin.place,
                    )
                )
            rows[row.cells["after"]] = _counter(row, numerals)
        return cls(numerals, spellings, counters)

    def is_counter(self, surface: str) -> bool:
        return surface in self._counters and surface not in self._numerals

    def counts(self, number: str, counter: str) -> bool:
        """Whether the table has this counter, as it is spelt or as it sounds behind `number`."""
        return self.is_counter(counter) or any(self._in_kana(number, counter, ""))

    def is_number(self, surface: str) -> bool:
        """Whether `surface` is made of numerals alone."""
        bare = surface.replace(",", "")
        return bool(bare.strip(_POINT)) and all(map(self._spellings.__contains__, bare))

    def place(self, counter: str, *, after: str = "") -> str | None:
        """The row of a counter, if it has one."""
        listed = self._listed(counter, after)
        return listed.place if listed else None

    def read(
        self, number: str, counter: str = "", counter_reading: str = "", *, after: str = ""
    ) -> Readings:
        """The readings of a number and of its counter. What is no numeral stays as it is.

        `counter_reading` serves for a counter that the table lacks. `after` is the text in front
        of the number, which tells 5月1日 from 1日.
        """
        if sound := next(self._in_kana(number, counter, after), None):
            return sound, counter
        names, sounds = map(list, _spoken(self, number))
        unit, rest = self._find(counter, to_hiragana(counter_reading or counter), after)
        if whole := unit.wholes.get(tuple(names)):
            return whole[0], whole[1] + rest
        if not names:
            return "", unit.reading + rest
        if _POINT in names:
            # 1.4日 has no よっか.
            regular = {name: pair for name, pair in unit.endings.items() if pair[1] == unit.reading}
            unit = unit._replace(endings=regular)
        sounds[-1], sound = self._meet(names[-1], sounds[-1], unit)
        return "".join(sounds), sound + rest

    def share_out(self, pieces: Sequence[str], sound: str) -> list[str] | None:
        """What each piece of a number gets of its reading, if they are read one after another."""
        names, sounds = _spoken(self, "".join(pieces))
        shares, at = [], 0
        for piece in pieces[:-1]:
            own = _spoken(self, piece)[0]
            shares.append("".join(sounds[at : at + len(own)]))
            if names[at : at + len(own)] != own:
                return None
            at += len(own)
        front = "".join(shares)
        is_whole = at < len(names) and sound.startswith(front)
        return [*shares, sound.removeprefix(front)] if is_whole else None

    def _in_kana(self, number: str, kana: str, after: str) -> Iterator[str]:
        """A number's sounds before the counters that a child's book would spell so: 一ぴき."""
        if not _HIRAGANA.fullmatch(kana) or kana in self._counters:
            return
        for start in dict.fromkeys(kana[:length] for length in (len(kana), 3, 2)):
            for counter in self._by_sound.get(start, ()):
                sound, counter_sound = self.read(number, counter, after=after)
                if counter_sound == start:
                    yield sound

    def _listed(self, counter: str, after: str) -> Counter | None:
        rows = self._counters.get(counter)
        if not rows or not after:
            return rows.get("") if rows else None
        fitting = [front for front in rows if after.endswith(front)]
        return rows[max(fitting, key=len)] if fitting else None

    def _find(self, counter: str, reading: str, after: str) -> tuple[Counter, str]:
        """The counter that `counter` is or begins with (年 in 年生), and the rest of `reading`."""
        if listed := self._listed(counter, after):
            return listed, ""
        for length in range(len(counter) - 1, 0, -1):
            listed = self._listed(counter[:length], after)
            if listed and reading.startswith(listed.reading):
                return listed, reading.removeprefix(listed.reading)
        if to_hiragana(counter) == counter and not has_kanji(counter):
            # No counter at all, but a particle or the like, which changes nothing.
            return Counter.regular(""), reading
        return Counter.regular(reading, loan=not has_kanji(counter)), ""

    def _spell(self, number: str) -> list[str]:
        """The names of the numerals that are spoken."""
        names: list[str] = []
        number = _THOUSANDS.sub(lambda found: found[0].replace(",", ""), number)
        for run, other in self._pieces.findall(number):
            digits = "".join(self._spellings[each] for each in run)
            if other:
                names.append(self._spellings.get(other, other))
            elif names[-1:] == [_POINT] or _is_rough(run, digits):
                names += digits
            else:
                names += _spell_digits(digits)
        return names

    def _sounds(self, names: list[str]) -> list[str]:
        """Read each numeral. A power of ten is the counter of what it multiplies."""
        sounds = [self._numeral(name).reading for name in names]
        for at in range(1, len(names)):
            front, name = names[at - 1], names[at]
            unit = self._listed(name, "") or Counter.regular(sounds[at])
            if name == _POINT or _size(name) > _size(front) or front in unit.endings:
                sounds[at - 1], sounds[at] = self._meet(front, sounds[at - 1], unit)
        return sounds

    def _numeral(self, name: str) -> Numeral:
        return self._numerals.get(name) or Numeral(name)

    def _meet(self, name: str, sound: str, counter: Counter) -> Readings:
        """How the numeral `name`, so far read as `sound`, and its counter change each other."""
        numeral = self._numeral(name)
        if ending := counter.endings.get(name):
            # The first kana may have changed already: さんびゃく.
            changed = sound != numeral.reading
            return sound[0] + ending[0][1:] if changed else ending[0], ending[1]
        doubles = numeral.doubles_loan if counter.loan else numeral.doubles
        if _CONSONANT_OF.get(counter.reading[:1], "none") in doubles:
            return sound[:-1] + "っ", counter.reading[0].translate(_H_TO_P) + counter.reading[1:]
        return sound, counter.voiced if numeral.voices else counter.reading


@lru_cache(2000)
def _spoken(numbers: Numbers, number: str) -> tuple[list[str], list[str]]:
    """A number's numerals, and their sounds. The same years and days come again and again."""
    names = numbers._spell(number)
    return names, numbers._sounds(names)


def _size(name: str) -> int:
    """The number of digits in a numeral; 何 counts as one."""
    return len(name) if name.isdecimal() else 1


def _is_rough(run: str, digits: str) -> bool:
    """Whether two kanji mean "so many, or one more", as in 五六人."""
    return len(run) == 2 and not run.isascii() and int(digits[1]) == int(digits[0]) + 1


def _spell_digits(digits: str) -> list[str]:
    """The numerals of a whole number in figures."""
    if digits.startswith("0") or len(digits) > _MOST_DIGITS:
        return list(digits)
    names: list[str] = []
    for power, digit in zip(range(len(digits) - 1, -1, -1), digits, strict=True):
        myriads, place = divmod(power, 4)
        # A lone 1 is not spoken before 十, 百 and 千, except in いっせんまん.
        if digit != "0" and (digit != "1" or not place or (place == 3 and myriads)):
            names.append(digit)
        if digit != "0" and place:
            names.append(str(10**place))
        if myriads and not place and int(digits[:-power][-4:]):
            names.append(str(10**power))
    return names


def _kana(row: Row, column: str) -> str:
    if not re.fullmatch("[ぁ-ゖー]+", row.text(column)):
        raise row.error(
            Message(
                "numbers.not-hiragana",
                "{column} is {value!r}, but must be in hiragana",
                column=column,
                value=row.cells[column],
            )
        )
    return row.cells[column]


def _numeral(row: Row) -> Numeral:
    for column in ("doubles", "doubles_loan"):
        if not set(row.cells[column]) <= _CONSONANTS.keys():
            raise row.error(
                Message(
                    "numbers.consonants",
                    "{column} may hold only the letters {letters}",
                    column=column,
                    letters="".join(_CONSONANTS),
                )
            )
    voices = row.choice("voices", ("0", "1")) == "1"
    return Numeral(_kana(row, "reading"), row.cells["doubles"], row.cells["doubles_loan"], voices)


def _counter(row: Row, numerals: dict[str, Numeral]) -> Counter:
    surface, reading = row.cells["counter"], _kana(row, "reading")
    endings, wholes = _exceptions(row, "endings"), _exceptions(row, "wholes")
    for name in [*endings, *(name for name in wholes if not set(name) <= set(_DIGITS))]:
        if name not in numerals:
            raise row.error(
                Message("numbers.no-numeral", "{name} is not a numeral of numerals.tsv", name=name)
            )
    return Counter(
        reading,
        loan=not has_kanji(surface) and surface not in numerals,
        voiced=_kana(row, "voiced") if row.cells["voiced"] else reading,
        endings=endings,
        wholes={
            tuple(_spell_digits(name) if name.isdecimal() else [name]): readings
            for name, readings in wholes.items()
        },
        place=row.place,
    )


def _exceptions(row: Row, column: str) -> dict[str, Readings]:
    exceptions = {}
    for item in row.cells[column].split():
        if not (parts := _EXCEPTION.fullmatch(item)):
            raise row.error(
                Message(
                    "numbers.bad-exception",
                    "{column} holds {item!r}, but its items must look like 4:よ or 4:よっ/か",
                    column=column,
                    item=item,
                )
            )
        exceptions[parts[1]] = parts[2], parts[3] or row.cells["reading"]
    return exceptions
