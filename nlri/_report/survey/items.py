"""Numbers the different words of many passages, whose own numbers for forms do not agree."""

from collections.abc import Callable, Iterable, Sequence
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nlri._analysis.passage import Passage
from nlri._corpus.columns import Columns, Mask, PerForms
from nlri._corpus.query.base import Indexes
from nlri._corpus.selection import Selection

# Large columns are arrays: these are picked from faster than lists, and never garbage-collected.
Values = NDArray[np.object_]

ENTRY = ("headword", "headword_reading", "pos")

# A word that does not conjugate is the same word in any of these uses: 朝 in 朝が and in 朝起きる.
_ONE_CLASS = dict.fromkeys(
    ("noun", "pronoun", "numeral", "adjectival-noun", "adverb", "conjunction", "adnominal"), "noun"
)
_UNMET = -1


def number(keys: Iterable[Any], numbers: dict[Any, int] | None = None) -> Indexes:
    """The same number for equal keys, counting up in order of first appearance."""
    known = {} if numbers is None else numbers
    return np.array([known.setdefault(key, len(known)) for key in keys], np.intp)


def same_class(pos: str) -> list[str]:
    """The parts of speech that count in one row with `pos`."""
    return list(_ONE_CLASS) if pos in _ONE_CLASS else [pos]


def array(values: Iterable[Any]) -> Values:
    return np.fromiter(values, object)


def pick(values: Values, indexes: NDArray[np.integer]) -> list[Any]:
    return list(values.take(indexes).tolist())


class Items:
    """Forms that agree in `fields`, and in what the `tests` say of them, are one item.

    Items are numbered as they are met, so the numbers do not depend on how a text is cut.
    """

    def __init__(
        self, fields: Sequence[str], selection: Selection, **tests: Callable[[Columns], Mask]
    ) -> None:
        self._fields = tuple(dict.fromkeys(("pos", *fields)))
        self._tests = {"chosen": selection.accepts, **tests}
        self._numbers: dict[tuple[Any, ...], int] = {}
        self._columns: dict[str, Values] = {}
        self._tables = PerForms(self._start)

    def __len__(self) -> int:
        return len(self._numbers)

    def __getitem__(self, name: str) -> Values:
        """One field, or one test's verdict, for each item."""
        if name not in self._columns or len(self._columns[name]) != len(self):
            place = [*self._fields, *self._tests].index(name)
            self._columns[name] = array(map(itemgetter(place), self._numbers))
        return self._columns[name]

    def of(self, passage: Passage) -> Indexes:
        """The item of each word."""
        columns, table = self._tables(passage.forms)
        items: Indexes = table.take(passage.ids).astype(np.intp)
        if items.min(initial=0) == _UNMET:
            unmet = np.flatnonzero(items == _UNMET)
            ids = passage.ids[unmet]
            new = ids[np.sort(np.unique(ids, return_index=True)[1])]
            keys = zip(*(pick(column, new) for column in columns), strict=True)
            table[new] = number(keys, self._numbers)
            items[unmet] = table[ids]
        return items

    def entries(self) -> Indexes:
        """The entry of each item: its headword, told from others by reading and word class."""
        headwords, readings, pos = (self[field] for field in ENTRY)
        return number(zip(headwords, readings, map(_ONE_CLASS.get, pos, pos), strict=True))

    def chosen(self) -> Mask:
        """The items that pass `--pos` and `--stop`."""
        return self["chosen"].astype(np.bool_)

    def running(self) -> Mask:
        """The items that make up the size of a text: all but signs, unless those are chosen."""
        return np.not_equal(self["pos"], "sign") | self.chosen()

    def _start(self, columns: Columns) -> tuple[list[Values], NDArray[np.int32]]:
        verdicts = [test(columns).astype(object) for test in self._tests.values()]
        unmet = np.full(len(columns), _UNMET, np.int32)
        return [*(array(columns[field]) for field in self._fields), *verdicts], unmet
