"""The rows of a word list: what each `--by` counts under one key, and in what order."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from nlri._corpus.columns import Mask
from nlri._corpus.query.base import Indexes
from nlri._report.survey.characters import SchoolKanji, characters, is_kanji
from nlri._report.survey.counts import Counts, Integers
from nlri._report.survey.items import ENTRY, Items, number, pick
from nlri._script.order import sort_key
from nlri._tables import Tables
from nlri._word import ORIGINS, PARTS_OF_SPEECH

# For each `--by`, the fields of a form that its rows are made from.
FIELDS = {
    "headword": (*ENTRY, "headword_phonetic", "origin", "thesaurus"),
    "surface": ("surface", "reading", "phonetic", "conjugation", "origin", "thesaurus"),
    "pos": ENTRY,
    "origin": (*ENTRY, "origin"),
    "thesaurus": (*ENTRY, "thesaurus"),
    "kanji": ("surface",),
}
_RANKS = {value: rank for rank, value in enumerate((*PARTS_OF_SPEECH, *ORIGINS))}


@dataclass(frozen=True)
class Rows:
    """Item `owners[i]` counts under row `rows[i]`, for each `i`; `owners` ascend.

    `columns` describe the rows, `key` sorts them, and `roman` holds the arguments that romanise
    them, if they are words.
    """

    owners: Indexes
    rows: Indexes
    columns: dict[str, list[Any]]
    key: Callable[[int], Any]
    roman: Sequence[list[Any]] = ()

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    def count(self, counts: Counts, items: Mask) -> Counts:
        """The counts of some of the items, by row."""
        counts = counts.only(items)
        if np.array_equal(self.owners, np.arange(len(items))):
            return counts.renamed(self.rows)
        return counts.spread(self.owners, self.rows)

    def in_order(self) -> Indexes:
        return np.array(sorted(range(len(self)), key=self.key), np.intp)

    def earliest(self, ranks: Indexes) -> tuple[Indexes, Indexes]:
        """The lowest rank among each row's items, and the rows in that order."""
        links = np.argsort(ranks[self.owners], kind="stable")
        firsts = np.unique(self.rows[links], return_index=True)[1]
        return ranks[self.owners[links[firsts]]], np.argsort(firsts)


def rows_by(by: str, items: Items, counts: Integers, tables: Tables) -> Rows:
    """`counts` tells how often each item is listed."""
    if by == "kanji":
        return _kanji(items, SchoolKanji(tables))
    if by == "surface":
        return _surfaces(items, counts)
    return headwords(items, counts) if by == "headword" else _classes(by, items, counts)


def entries(items: Items) -> Indexes:
    """The entry of each item: its headword, told from others by reading and part of speech."""
    return number(zip(*(items[field] for field in ENTRY), strict=True))


def headwords(items: Items, counts: Integers) -> Rows:
    rows = entries(items)
    usual = _commonest(items, rows, counts)
    columns = {field: usual(field) for field in ("headword", "pos", "origin", "thesaurus")}
    columns["reading"], phonetic = usual("headword_reading"), usual("headword_phonetic")
    key = _by_reading(phonetic, columns["headword"])
    return Rows(np.arange(len(rows)), rows, columns, key, (phonetic, columns["pos"]))


def _surfaces(items: Items, counts: Integers) -> Rows:
    rows = number(items["surface"])
    usual = _commonest(items, rows, counts)
    columns = {
        field: usual(field) for field in ("surface", "reading", "pos", "origin", "thesaurus")
    }
    roman = usual("phonetic"), columns["pos"], usual("conjugation")
    key = _by_reading(roman[0], columns["surface"])
    return Rows(np.arange(len(rows)), rows, columns, key, roman)


def _by_reading(phonetics: list[str], spellings: list[str]) -> Callable[[int], str]:
    return lambda row: sort_key(phonetics[row], spellings[row])


def _commonest(items: Items, rows: Indexes, counts: Integers) -> Callable[[str], list[Any]]:
    """Gives any field for each row, as the commonest of its items has it."""
    order = np.lexsort((-counts, rows))
    commonest = order[np.flatnonzero(np.diff(rows[order], prepend=-1))]
    return lambda field: pick(items[field], commonest)


def _classes(by: str, items: Items, counts: Integers) -> Rows:
    values = items[by]
    if by == "thesaurus":
        values = [numbers[0] if numbers else None for numbers in values]
    classes: dict[str | None, int] = {}
    rows = number(values, classes)
    pairs = Counts.merged(rows, entries(items), counts)
    types = np.bincount(pairs.groups[pairs.counts > 0], minlength=len(classes))
    keys = [(value is None, _RANKS.get(value or "", 0), value) for value in classes]
    return Rows(
        np.arange(len(rows)), rows, {by: list(classes), "types": types.tolist()}, keys.__getitem__
    )


def _kanji(items: Items, school: SchoolKanji) -> Rows:
    owners, indexes, distinct = characters(items["surface"])
    wanted = np.array(list(map(is_kanji, distinct)), np.bool_)
    kanji = pick(distinct, np.flatnonzero(wanted))
    readings = list(map(school.reading, kanji))
    columns = {"kanji": kanji, "reading": readings, "grade": list(map(school.grade, kanji))}
    key = _by_reading([school.reading(each) or each for each in kanji], kanji)
    links = wanted[indexes]
    return Rows(owners[links], (np.cumsum(wanted) - 1)[indexes[links]], columns, key)
