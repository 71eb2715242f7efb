"""From a row of a table to just the concordance lines that it counts.

An address names a row by its key, which is JSON: a list with an object for each of its words.
"""

import json
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from flask import abort

from nlri._analysis.passage import Passage
from nlri._corpus.columns import PerForms
from nlri._corpus.query import Query, WordQuery
from nlri._corpus.query.base import Indexes
from nlri._corpus.selection import Selection
from nlri._stats.collocates import windows
from nlri._stats.survey.row_filter import key_fields, row_filter

Row = Mapping[str, Any]

_SPECIAL = re.compile(r"""[\\.^$*+?{}\[\]()|"]""")


def cql(*more: str, **values: str | None) -> str:
    """A query for the words whose attributes have just these values, and pass `more` tests."""
    tests = (f'{name}="{escaped(value or "")}"' for name, value in values.items())
    return f"[{' & '.join([*tests, *more])}]"


def escaped(value: str) -> str:
    return _SPECIAL.sub(r"\\\g<0>", value)


def key_of(by: str, *rows: Row) -> str:
    keys = [{field: row.get(field) for field in key_fields(by)} for row in rows]
    return json.dumps(keys, ensure_ascii=False, separators=(",", ":"))


def rows_in(by: str, key: str) -> list[Row]:
    try:
        rows = [{field: row[field] for field in key_fields(by)} for row in json.loads(key)]
    except (ValueError, LookupError, TypeError, RecursionError):
        abort(400)
    if not all(isinstance(value, str | None) for row in rows for value in row.values()):
        abort(400)
    return list(rows)


class RowWords(Query):
    """The words that a row of a survey counts."""

    def __init__(self, by: str, row: Row, selection: Selection) -> None:
        self._test, self._selection = PerForms(row_filter(by, row, selection.levels)), selection

    def find(self, passage: Passage) -> tuple[Indexes, Indexes]:
        first = np.flatnonzero(self.mask(passage))
        return first, first + 1

    def mask(self, passage: Passage) -> Any:
        return self._test(passage.forms).take(passage.ids) & self._selection.mask(passage)


class Collocate(Query):
    """The words of a row that stand within the window around a hit of `query`."""

    def __init__(
        self, query: Query, words: RowWords, selection: Selection, left: int, right: int
    ) -> None:
        self._query, self._words, self._selection = query, words, selection
        self._window = left, right

    def find(self, passage: Passage) -> tuple[Indexes, Indexes]:
        first, stop = self._query.find(passage)
        counted = self._selection.within(passage)[first]
        before, after = windows(passage, first[counted], stop[counted], *self._window)
        found = np.flatnonzero((before | after) & self._words.mask(passage))
        return found, found + 1


class Filled(Query):
    """The hits of `query` whose gap holds just these words."""

    def __init__(self, query: WordQuery, words: Sequence[RowWords]) -> None:
        self._query, self._words = query, words

    def find(self, passage: Passage) -> tuple[Indexes, Indexes]:
        first, stop = self._query.find(passage)
        _, starts, ends = self._query.fillers(passage)
        kept = ends - starts == len(self._words)
        for step, words in enumerate(self._words if len(first) else ()):
            kept &= words.mask(passage).take(starts + step, mode="clip")
        return first[kept], stop[kept]


class Near(Query):
    """The hits of `query` that have a hit of `other` within so many words, in their sentence.

    With no words on either side, `other` must begin within the hit.
    """

    def __init__(self, query: Query, other: Query, left: int, right: int) -> None:
        self._query, self._other, self._left, self._right = query, other, left, right

    def find(self, passage: Passage) -> tuple[Indexes, Indexes]:
        first, stop = self._query.find(passage)
        if not len(first):
            return first, stop
        others, sentences = self._other.find(passage)[0], passage.sentences
        opening = np.maximum(first - self._left, sentences.searchsorted(sentences[first]))
        closing = np.minimum(stop + self._right, sentences.searchsorted(sentences[first], "right"))
        spans = (
            [(opening, first), (stop, closing)] if self._left or self._right else [(first, stop)]
        )
        kept = np.any([others.searchsorted(a) < others.searchsorted(b) for a, b in spans], axis=0)
        return first[kept], stop[kept]
