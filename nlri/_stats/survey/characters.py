"""The characters that words are written with, and when school teaches each kanji."""

from typing import NamedTuple

import numpy as np

from nlri._arrays.strings import code_points
from nlri._corpus.fingerprints import SEPARATOR
from nlri._corpus.query.base import Indexes
from nlri._files.tables import Tables
from nlri._model.messages import Message
from nlri._text.characters import Script, script_of
from nlri._text.normalize import normalize

GRADES = ("1", "2", "3", "4", "5", "6", "secondary", "other")

# They behave as kanji when words are cut, but nobody counts them among the kanji of a text.
_KANJI_SIGNS = "々〆〇〻〓"
_BAD_KANJI = Message("kanji.one-row", "kanji must be one character, and have one row")


class WordCharacters(NamedTuple):
    """Word `owners[i]` has the character `distinct[indexes[i]]`, in order of word and place."""

    owners: Indexes
    indexes: Indexes
    distinct: list[str]


def characters(surfaces: str) -> WordCharacters:
    """The characters of words that are joined by SEPARATOR, in normal form: ｶﾞ is one katakana."""
    normal = normalize(surfaces)
    codes = code_points(normal.text).astype(np.intp)
    written = np.flatnonzero((codes != ord("\n")) & (codes != ord(" ")))
    owners = (code_points(surfaces) == ord(SEPARATOR)).cumsum().take(normal.starts.take(written))
    codes = codes.take(written)
    is_used = np.bincount(codes) > 0
    distinct, indexes = np.flatnonzero(is_used), (is_used.cumsum() - 1).take(codes)
    return WordCharacters(owners, indexes, list(map(chr, distinct.tolist())))


def is_kanji(character: str) -> bool:
    return script_of(character) is Script.KANJI and character not in _KANJI_SIGNS


class SchoolKanji:
    def __init__(self, tables: Tables) -> None:
        self._grades: dict[str, str] = {}
        self._readings: dict[str, str] = {}
        for row in tables.rows("kanji-grades.tsv", "kanji", "grade", "reading"):
            kanji = row.text("kanji")
            if len(kanji) != 1 or kanji in self._grades:
                raise row.error(_BAD_KANJI)
            self._grades[kanji] = row.choice("grade", GRADES)
            self._readings[kanji] = row.cells["reading"]

    def grade(self, kanji: str) -> str:
        return self._grades.get(kanji, "other")

    def reading(self, kanji: str) -> str | None:
        return self._readings.get(kanji) or None
