"""Whether some kana can be the reading of some kanji, character by character."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import chain

from nlri._files.tables import Tables, read_columns
from nlri._text.characters import VOICING_MARKS, has_kanji, unvoiced, voiced
from nlri._text.furigana import fold

_SMALL_KE = ("か", "が", "こ")
_READING = re.compile("[ぁ-ゖー]+")


def fits(base: str, reading: str) -> bool:
    """Whether each kanji of `base` has one of its readings there, and each kana itself."""
    return base in fitting_ends(base, reading)


def fitting_ends(word: str, reading: str) -> Iterator[str]:
    """The ends of `word` that `fits` allows for the reading, the shortest first."""
    # Where the end's share of the reading may begin.
    starts, irregular = {len(reading)}, _irregular().get(reading, ())
    for at in reversed(range(len(word))):
        if not starts and not irregular:
            return
        sounds = _sounds(word[: at + 1].rstrip("々")[-1:])
        starts = {start for end in starts for start in range(end) if reading[start:end] in sounds}
        if (0 in starts and word[at] != "々") or word[at:] in irregular:
            yield word[at:]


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
    """The spellings that have each reading as a whole."""
    spellings: dict[str, list[str]] = {}
    for row in Tables().rows("text-irregular-readings.tsv", "spelling", "readings"):
        for reading in row.text("readings").split():
            spellings.setdefault(reading, []).append(row.text("spelling"))
    return spellings


@cache
def _readings() -> dict[str, str]:
    chunks = read_columns(Tables().paths["kanji.tsv"], "kanji", "readings")
    columns = (zip(each.cells["kanji"], each.cells["readings"], strict=True) for each in chunks)
    return dict(chain.from_iterable(columns))
