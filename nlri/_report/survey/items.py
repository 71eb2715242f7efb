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

ENTRY = ("headword", "headword_reading", "pos")

_UNMET = -1


def number(keys: Iterable[Any], numbers: dict[Any, int] | None = None) -> Indexes:
    """The same number for equal keys, counting up in order of first appearance."""
    known = {} if numbers is None else numbers
    return np.array([known.setdefault(key, len(known)) for key in keys], np.intp)


def pick(values: Sequence[Any], indexes: NDArray[np.integer]) -> list[Any]:
    return list(map(values.__getitem__, indexes.tolist()))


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
        self._tables = PerForms(self._start)

    def __len__(self) -> int:
        return len(self._numbers)

    def __getitem__(self, name: str) -> list[Any]:
        """One field, or one test's verdict, for each item."""
        return list(map(itemgetter([*self._fields, *self._tests].index(name)), self._numbers))

    def of(self, passage: Passage) -> Indexes:
        """The item of each word."""
        columns, table = self._tables(passage.forms)
        items: Indexes = table.take(passage.ids)
        if len(unmet := np.flatnonzero(items == _UNMET)):
            ids = passage.ids[unmet]
            new = ids[np.sort(np.unique(ids, return_index=True)[1])].tolist()
            keys = zip(*(map(column.__getitem__, new) for column in columns), strict=True)
            table[new] = number(keys, self._numbers)
            items[unmet] = table[ids]
        return items

    def chosen(self) -> Mask:
        """The items that pass `--pos` and `--stop`."""
        return np.array(self["chosen"], np.bool_)

    def running(self) -> Mask:
        """The items that make up the size of a text: all but signs, unless those are chosen."""
        return np.array([pos != "sign" for pos in self["pos"]], np.bool_) | self.chosen()

    def _start(self, columns: Columns) -> tuple[list[list[Any]], Indexes]:
        verdicts = [test(columns).tolist() for test in self._tests.values()]
        unmet = np.full(len(columns), _UNMET, np.intp)
        return [*(columns[field] for field in self._fields), *verdicts], unmet
