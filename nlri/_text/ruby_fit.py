"""Whether some kana can be the reading of some kanji, character by character."""

import re
from functools import cache

from nlri._files.tables import Tables, read_lines
from nlri._text.characters import VOICING_MARKS, has_kanji, unvoiced, voiced
from nlri._text.furigana import fold

_SMALL_KE = ("か", "が", "こ")
_READING = re.compile("[ぁ-ゖー]+")


def fits(base: str, reading: str) -> bool:
    """Whether each kanji of `base` has one of its readings there, and each kana itself."""
    if reading in _irregular().get(base, ()):
        return True
    ends, sounds = {0}, frozenset[str]()
    for character in base:
        sounds = sounds if character == "々" else _sounds(character)
        stops = range(min(ends) + 1, len(reading) + 1)
        ends = {stop for end in ends for stop in stops if reading[end:stop] in sounds}
        if not ends:
            return False
    return len(reading) in ends


def fits_an_end(base: str, reading: str) -> bool:
    """Whether a reading begins as the first kanji can, or ends as the last can."""
    first, last = (tuple(s for s in _sounds(base[at]) if len(s) > 1) for at in (0, -1))
    return reading.startswith(first) or reading.endswith(last)


@cache
def _sounds(character: str) -> frozenset[str]:
    if character in "ヶヵケ":
        return frozenset((*_SMALL_KE, "け"))
    if not has_kanji(character := fold(character)):
        return frozenset([character])
    return frozenset().union(*map(_changed, _READING.findall(_readings().get(character, ""))))


@cache
def _changed(reading: str) -> frozenset[str]:
    """A reading, also as it changes in a compound: がく, がっ; ひ, び, ぴ."""
    plain = {reading, reading[:-1] + "っ"} if reading[1:].endswith(tuple("つちくき")) else {reading}
    plain |= {voiced(unvoiced(each), mark) for each in plain for mark in VOICING_MARKS}
    # Old names put in a の that is not written: 源頼朝.
    return frozenset(plain | {each + "の" for each in plain})


@cache
def _irregular() -> dict[str, list[str]]:
    rows = Tables().rows("text-irregular-readings.tsv", "spelling", "readings")
    return {row.text("spelling"): row.text("readings").split() for row in rows}


@cache
def _readings() -> dict[str, str]:
    rows = read_lines(Tables().paths["kanji.tsv"], "kanji", "readings")
    return {kanji: readings for _, (kanji, readings) in rows}
