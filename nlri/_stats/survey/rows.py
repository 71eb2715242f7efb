"""The rows of a word list: what each `--by` counts under one key, and in what order."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from nlri._corpus.columns import Mask, Ranks
from nlri._corpus.levels import Levels
from nlri._corpus.query.base import Indexes
from nlri._corpus.word_fields import form_fields, usual_order
from nlri._files.tables import Tables
from nlri._stats.survey.characters import SchoolKanji, characters, is_kanji
from nlri._stats.survey.counts import Counts, Integers
from nlri._stats.survey.items import ENTRY, Column, Items, array, number, pick
from nlri._text.characters import to_hiragana
from nlri._text.order import sort_keys

LEXEME = ("lexeme", "lexeme_reading", "tag")
# For each `--by`, the fields of a form that its rows are made from.
FIELDS = {
    "headword": (*ENTRY, "headword_phonetic", "origin", "thesaurus"),
    "surface": ("surface", "reading", "phonetic", "conjugation", "origin", "thesaurus"),
    "lexeme": (*LEXEME, "origin", "thesaurus"),
    "pos": ENTRY,
    **{
        by: (*ENTRY, *(form_fields(by) or [by]))
        for by in ("origin", "thesaurus", "tag", "conjugation_type", "conjugation_form", "level")
    },
    "kanji": ("surface",),
}
_KEYS_AT_ONCE = 8192


@dataclass(frozen=True)
class ListRows:
    """Item `owners[i]` counts under row `rows[i]`, for each `i`; `owners` ascend.

    `columns` describe the rows, and `keys` gives their sort keys. If they are words, `commonest`
    has each one's commonest item, and `roman` the arguments that romanise them. A large corpus
    has `ranks` for the items, which compare as their keys do.
    """

    owners: Indexes
    rows: Indexes
    columns: dict[str, Column]
    keys: Callable[[Indexes], list[Any]]
    commonest: Indexes | None = None
    roman: Sequence[Column] = ()
    ranks: Callable[[], Ranks | None] = lambda: None

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    def count(self, counts: Counts, items: Mask) -> Counts:
        """The counts of some of the items, by row."""
        if np.array_equal(self.owners, np.arange(len(items))):
            return counts.renamed(self.rows, items)
        return counts.only(items).spread(self.owners, self.rows)

    def types(self, counts: Counts, entries: Indexes) -> Counts:
        """How many different entries each row has in each group, given the items' counts."""
        cells = counts.groups, self.rows[counts.items], entries[counts.items]
        groups, rows, _ = np.unique(cells, axis=1)
        return Counts.merged(groups, rows, np.ones(len(rows), np.int64))

    def in_order(self, rows: Indexes | None = None) -> Indexes:
        """What sorts some of the rows, or all."""
        rows = np.arange(len(self)) if rows is None else rows
        if self.commonest is not None and (ranks := self.ranks()) is not None:
            return np.argsort(ranks.take(self.commonest[rows]), kind="stable")
        keys: list[Any] = []
        for start in range(0, len(rows), _KEYS_AT_ONCE):
            keys += self.keys(rows[start : start + _KEYS_AT_ONCE])
        return np.array(sorted(range(len(keys)), key=keys.__getitem__), np.intp)

    def earliest(self, ranks: Indexes) -> tuple[Indexes, Indexes]:
        """The lowest rank among each row's items, and the rows in that order."""
        # At a tie, as between the kanji of one word, the earlier link comes first.
        links, firsts = len(self.rows), np.full(len(self), np.iinfo(np.intp).max)
        np.minimum.at(firsts, self.rows, ranks[self.owners] * links + np.arange(links))
        return firsts // max(links, 1), np.argsort(firsts)


def rows_by(by: str, items: Items, counts: Integers, tables: Tables, levels: Levels) -> ListRows:
    """`counts` tells how often each item is listed."""
    if by == "kanji":
        return _kanji(items, SchoolKanji(tables))
    words = {"headword": headwords, "surface": _surfaces, "lexeme": _lexemes}
    return words[by](items, counts) if by in words else _classes(by, items, counts, levels)


def headwords(items: Items, counts: Integers) -> ListRows:
    rows = items.entries()
    usual = _commonest(rows, counts)
    columns = _columns(items, usual, "headword", "tag")
    columns["reading"] = items.column("headword_reading", usual)
    phonetic = items.column("headword_phonetic", usual)
    keys, roman = _by_reading(phonetic, columns["headword"]), (phonetic, columns["pos"])
    ranks = partial(items.ranks, "headword")
    return ListRows(np.arange(len(rows)), rows, columns, keys, usual, roman, ranks)


def _surfaces(items: Items, counts: Integers) -> ListRows:
    rows = number(items["surface"])
    usual = _commonest(rows, counts)
    columns = _columns(items, usual, "surface", "reading")
    roman = items["phonetic"].take(usual), columns["pos"], items["conjugation"].take(usual)
    keys = _by_reading(roman[0], columns["surface"])
    ranks = partial(items.ranks, "surface")
    return ListRows(np.arange(len(rows)), rows, columns, keys, usual, roman, ranks)


def _lexemes(items: Items, counts: Integers) -> ListRows:
    rows = number(zip(*(items[field] for field in LEXEME), strict=True))
    usual = _commonest(rows, counts)
    columns = _columns(items, usual, *LEXEME)
    columns["reading"] = array(map(to_hiragana, items["lexeme_reading"].take(usual)))
    keys = _by_reading(columns["reading"], columns["lexeme"])
    roman = columns["reading"], columns["pos"]
    return ListRows(np.arange(len(rows)), rows, columns, keys, usual, roman)


def _columns(items: Items, usual: Indexes, *fields: str) -> dict[str, Column]:
    return {field: items.column(field, usual) for field in (*fields, "pos", "origin", "thesaurus")}


def _by_reading(phonetics: Column, spellings: Column) -> Callable[[Indexes], list[str]]:
    return lambda rows: sort_keys(pick(phonetics, rows), pick(spellings, rows))


def _commonest(rows: Indexes, counts: Integers) -> Indexes:
    """The commonest item of each row; at a tie, the first."""
    size, best = len(rows), np.zeros(rows.max(initial=-1) + 1, np.int64)
    np.maximum.at(best, rows, counts * size + np.arange(size)[::-1])
    commonest: Indexes = (size - 1 - best % max(size, 1)).astype(np.intp)
    return commonest


def _classes(by: str, items: Items, counts: Integers, levels: Levels) -> ListRows:
    values = array(levels.of(items)) if by == "level" else items[by]
    if by == "thesaurus":
        values = array(numbers[0] if numbers else None for numbers in values)
    classes: dict[str | None, int] = {}
    rows = number(values, classes)
    pairs = Counts.merged(rows, items.entries(), counts)
    types = np.bincount(pairs.groups[pairs.counts > 0], minlength=len(classes))
    ranks = {value: rank for rank, value in enumerate(usual_order(by, levels))}
    keys = array((value is None, ranks.get(value or "", 0), value) for value in classes)
    columns: dict[str, Column] = {by: array(classes), "types": types.astype(object)}
    return ListRows(np.arange(len(rows)), rows, columns, partial(pick, keys))


def _kanji(items: Items, school: SchoolKanji) -> ListRows:
    owners, indexes, distinct = characters(items.joined("surface"))
    wanted = np.array(list(map(is_kanji, distinct)), np.bool_)
    kanji = array(distinct)[wanted]
    readings, grades = (array(map(tell, kanji)) for tell in (school.reading, school.grade))
    columns: dict[str, Column] = {"kanji": kanji, "reading": readings, "grade": grades}
    keys = _by_reading(array(school.reading(each) or each for each in kanji), kanji)
    links = wanted[indexes]
    return ListRows(owners[links], (np.cumsum(wanted) - 1)[indexes[links]], columns, keys)
