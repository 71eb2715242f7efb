"""Whether some kana can be the reading of some kanji, character by character."""

import re
from functools import cache

from nlri._files.tables import Tables, read_lines
from nlri._text.characters import VOICING_MARKS, has_kanji, unvoiced, voiced
from nlri._text.furigana import fold

_SMALL_KE = ("か", "が", "こ")


def fits(base: str, reading: str) -> bool:
    """Whether each kanji of `base` has one of its readings there, and each kana itself."""
    if reading in _irregular().get(base, ()):
        return True
    ends, sounds = {0}, frozenset[str]()
    for character in base:
        sounds = sounds if character == "々" else _sounds(character)
        ends = {end + len(each) for end in ends for each in sounds if reading.startswith(each, end)}
        if not ends:
            return False
    return len(reading) in ends


def fits_an_end(base: str, reading: str) -> bool:
    """Whether a reading begins as the first kanji can, or ends as the last can."""
    first, last = (tuple(s for s in _sounds(base[at]) if len(s) > 1) for at in (0, -1))
    return reading.startswith(first) or reading.endswith(last)


@cache
def _sounds(character: str) -> frozenset[str]:
    """A character's readings, also as they change in a compound: がく, がっ; ひ, び, ぴ."""
    if character in "ヶヵケ":
        return frozenset((*_SMALL_KE, "け"))
    if not has_kanji(character := fold(character)):
        return frozenset([character])
    plain = {*re.findall("[ぁ-ゖー]+", _readings().get(character, ""))}
    plain |= {each[:-1] + "っ" for each in plain if each[1:].endswith(tuple("つちくき"))}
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
