"""What a row of a word list can tell of its words, worked out only for the rows that are shown."""

from collections import Counter
from collections.abc import Callable, Iterable
from functools import cache, cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from nlri._corpus.levels import Levels
from nlri._corpus.query.base import Indexes
from nlri._corpus.word_fields import form_fields
from nlri._files.tables import Tables
from nlri._model.fields import FORM_FIELDS
from nlri._stats.survey.counts import Integers, ranges, sums
from nlri._stats.survey.items import Items, pick
from nlri._stats.survey.kanji_readings import KanjiReadings
from nlri._stats.survey.rows import ListRows
from nlri._stats.survey.spellings import SPELLING_FIELDS, own_spelling

_MADE_FROM = {
    "spelling": SPELLING_FIELDS,
    "spellings": SPELLING_FIELDS,
    "words": SPELLING_FIELDS,
    "readings": ("surface", "reading"),
    "doubted": ("doubt",),
}
OF_WORDS = (
    *("spelling", "spellings", "level"),
    *(name for name, field in FORM_FIELDS.items() if field.en),
)
OF_KANJI = ("readings", "words")


class SpellingCount(dict[str, Any]):
    """A spelling and its count. It is never changed, so a writer may keep its cell."""

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(tuple(self.values()))


def made_from(field: str) -> tuple[str, ...]:
    """The fields of a form that a field of a row needs."""
    return _MADE_FROM.get(field) or ((field,) if field in FORM_FIELDS else form_fields(field))


class RowDetails:
    """`weights[i]` is how much `rows.owners[i]` speaks for its row; `totals` count the items."""

    def __init__(
        self,
        rows: ListRows,
        items: Items,
        weights: Integers,
        totals: Integers,
        tables: Tables,
        levels: Levels,
    ) -> None:
        self._rows, self._items, self._weights, self._totals = rows, items, weights, totals
        self._tables, self._levels = tables, levels

    def column(self, field: str, rows: Indexes) -> list[Any]:
        if field == "doubted":
            return list(self._doubted[rows].tolist())
        if field in ("spelling", "spellings", "readings", "words"):
            ranked = self._ranked(rows, self._reading if field == "readings" else self._spelling)
            if field == "spellings":
                return [
                    tuple(SpellingCount(spelling=a, count=b) for a, b in each) for each in ranked
                ]
            values = [tuple(value for value, _ in each) for each in ranked]
            return [each[0] for each in values] if field == "spelling" else values
        assert self._rows.commonest is not None
        usual = self._rows.commonest[rows]
        if field == "level":
            return self._levels.of({each: self._items[each][usual] for each in made_from(field)})
        return pick(self._items[field], usual)

    def _ranked(
        self, rows: Indexes, tell: Callable[[int, int], Any]
    ) -> list[list[tuple[Any, int]]]:
        """For each row, what `tell` says of it and each of its items, with counts."""
        tallies = [Counter[Any]() for _ in rows]
        for row, tally, links in zip(rows.tolist(), tallies, self._links(rows), strict=True):
            for item, weight in links:
                tally[tell(row, item)] += weight
        return [tally.most_common() for tally in tallies]

    def _links(self, rows: Indexes) -> Iterable[Iterable[tuple[int, int]]]:
        """The items of each row, with their weights, in the order of the text."""
        order, bounds = self._by_row
        links = order[ranges(bounds[rows], bounds[rows + 1])[1]]
        pairs = list(
            zip(self._rows.owners[links].tolist(), self._weights[links].tolist(), strict=True)
        )
        ends = np.cumsum(bounds[rows + 1] - bounds[rows]).tolist()
        return (pairs[start:end] for start, end in pairwise([0, *ends]))

    @cached_property
    def _by_row(self) -> tuple[Indexes, Indexes]:
        used = np.flatnonzero(self._weights)
        order = used[np.argsort(self._rows.rows[used], kind="stable")]
        return order, np.searchsorted(self._rows.rows[order], np.arange(len(self._rows) + 1))

    @cached_property
    def _doubted(self) -> Integers:
        counts = self._totals * self._items["doubt"].astype(np.bool_)
        return sums(self._rows.rows, counts[self._rows.owners], len(self._rows))

    def _spelling(self, _: int, item: int) -> str:
        return own_spelling(self._items, item)[0]

    def _reading(self, row: int, item: int) -> str:
        readings = self._kanji_readings(self._items["surface"][item], self._items["reading"][item])
        kanji = self._rows.columns["kanji"][row]
        return str(readings.get(kanji, kanji))

    @cached_property
    def _kanji_readings(self) -> Callable[[str, str], dict[str, str]]:
        return cache(KanjiReadings(self._tables).of)
