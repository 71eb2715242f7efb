"""Reads the numerals of a word, and the counters behind them, by the tables of numbers."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import repeat

from nlri._dictionary.units import Unit, plain_unit
from nlri._engine.numbers import Numbers
from nlri._model.word import bare

_REMEMBERED = 2000


def read_counts(
    units: Sequence[Unit], after: str, numbers: Numbers, new_forms: Mapping[int, int]
) -> list[Unit]:
    """The units of a word that stands behind `after`, each with its share of the reading.

    Numerals become one unit only where their reading cannot be shared out: 二十|日 is はつ|か.
    """
    done: list[Unit] = []
    start = 0
    while start < len(units):
        end = start
        while end < len(units) and _is_numeral(units[end], numbers):
            end += 1
        if end == start:
            done.append(units[start])
            start += 1
            continue
        numerals, behind = units[start:end], units[end : end + 2]
        spellings = [unit.surface.translate(new_forms) for unit in behind]
        counter = behind[: _counter_length(behind, spellings, numbers)]
        name = "".join(spellings[: len(counter)])
        front = done[-1].surface if done else after
        if front[-1:] not in numbers.contexts:
            front = ""
        if counted := _counted(numbers, tuple(numerals), tuple(counter), name, front):
            done += counted
            start = end + len(counter)
        else:
            done.append(units[start])
            start += 1
    return done


# The same years and days come again and again.
@lru_cache(_REMEMBERED)
def _counted(
    numbers: Numbers, numerals: tuple[Unit, ...], counter: tuple[Unit, ...], name: str, after: str
) -> list[Unit]:
    """Numerals and their counter, whose `name` is spelt as in the table; none if it is no count."""
    number = "".join([unit.surface for unit in numerals])
    # One kanji before something that is no counter is as the lexicon reads it: 四|天王.
    if len(number) == 1 and not number.isdigit() and not numbers.counts(number, name):
        return []
    usual = bare("".join([unit.reading for unit in counter]))
    sound, counter_sound = numbers.read(number, name, usual, after=after)
    sounds = _halves(counter_sound, bare(counter[1].reading)) if counter[1:] else [counter_sound]
    row = numbers.place(name, after=after)
    return _shared_out(numerals, sound, numbers) + list(map(_read_as, counter, sounds, repeat(row)))


def _is_numeral(unit: Unit, numbers: Numbers) -> bool:
    return unit.pos == "numeral" and numbers.is_number(unit.surface)


def _counter_length(units: Sequence[Unit], spellings: list[str], numbers: Numbers) -> int:
    """How many of the units behind a number count. A listed counter may be two: 分|の."""
    if len(units) > 1 and numbers.is_counter("".join(spellings)):
        return 2
    return bool(units) and units[0].pos in ("noun", "suffix", "sign") and spellings[0] != "."


def _halves(sound: str, second: str) -> list[str]:
    """A counter's reading, parted between its two units; the second may have become voiced."""
    cut = max(len(sound) - len(second), 1)
    return [sound[:cut], sound[cut:]]


def _shared_out(numerals: Sequence[Unit], sound: str, numbers: Numbers) -> list[Unit]:
    if len(numerals) > 1 and (shares := numbers.share_out([u.surface for u in numerals], sound)):
        return [
            _numeral([each], share, numbers) for each, share in zip(numerals, shares, strict=True)
        ]
    return [_numeral(numerals, sound, numbers)]


def _numeral(units: Sequence[Unit], sound: str, numbers: Numbers) -> Unit:
    """One numeral for several. Its lexeme is read as it would be alone: the 3 of 3日 as さん."""
    surface = "".join([unit.surface for unit in units])
    return plain_unit(
        surface,
        sound,
        "numeral",
        units[-1].tag,
        origin=units[0].origin,
        frequency=min([unit.frequency or 0 for unit in units]) or None,
        lexeme=surface if len(units) > 1 or surface[0].isdigit() else units[0].lexeme,
        lexeme_reading=_alone(numbers, surface),
    )


@lru_cache(_REMEMBERED)
def _alone(numbers: Numbers, number: str) -> str:
    return numbers.read(number)[0]


def _read_as(unit: Unit, sound: str, row: str | None) -> Unit:
    """Where the row agrees with the unit, its own reading keeps its breaks."""
    reading = unit.reading if bare(unit.reading) == sound else sound
    return unit.read_as(reading, row)
