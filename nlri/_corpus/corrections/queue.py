"""The words that a person should check: like cases grouped, the likeliest miscounts first."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nlri._corpus import fingerprints
from nlri._corpus.columns import Columns
from nlri._corpus.corrections.correction import ALIKE
from nlri._corpus.corrections.locator import Case, Locator, Narrowing
from nlri._corpus.corrections.risk import Risk, is_unseen
from nlri._corpus.corrections.sheets.row_id import COLUMNS, Marks, ReviewRowId, cells_of
from nlri._corpus.open import Texts
from nlri._corpus.query import either_query
from nlri._corpus.selection import Selection
from nlri._corpus.store.passages import StoredPassage
from nlri._model.settings import DEFAULT_SETTINGS

_WIDTH = 20


@dataclass
class _Cases:
    """Words, each by its running index among those of the passages, and the group of each.

    `shown` says which of them have a row, in the order of the rows. `miscounts` has for
    each the chance that it spoils the counts.
    """

    indexes: NDArray[np.intp]
    groups: NDArray[np.intp]
    shown: NDArray[np.intp]
    miscounts: NDArray[np.float64]


class ReviewQueue:
    """The cases of a corpus as it is now. Rows are made only for those that are asked for."""

    def __init__(
        self,
        corpus: Path,
        selection: Selection | None = None,
        query: str | None = None,
        text: str | None = None,
        each: bool = False,
    ) -> None:
        self.texts = Texts(corpus, DEFAULT_SETTINGS)
        self._snapshot = self.texts.snapshots[corpus]
        self.revision = self._snapshot.revision
        self._selection = selection or Selection(signs=True)
        self._query = either_query(query, text)
        self.narrowing = Narrowing.by(self._selection, query, text)
        self._each = each

    def __len__(self) -> int:
        return len(self._cases.shown)

    @property
    def words(self) -> int:
        """How many words the cases stand for."""
        return len(self._cases.indexes)

    def miscounts(self, offset: int = 0) -> float:
        """How many miscounted words the rows from `offset` on are expected to mend."""
        cases = self._cases
        is_left = np.isin(cases.groups, cases.groups[cases.shown[offset:]])
        return float(cases.miscounts[is_left].sum())

    def rows(
        self, offset: int = 0, limit: int | None = None, fields: Collection[str] = ()
    ) -> list[dict[str, Any]]:
        """A row has its word's `start`, `end` and `form` too. Its id vouches for the `fields`."""
        return self._rows(self._cases.shown[offset:][:limit], fields)

    def cases(self, rank: int, limit: int | None = None) -> list[dict[str, Any]]:
        """A row for each of the like cases of the row at `rank`, in the order of the text."""
        groups = self._cases.groups
        return self._rows(np.flatnonzero(groups == groups[self._cases.shown[rank]])[:limit])

    def rank_of(self, word: Case) -> int | None:
        """Which row counts a word."""
        cases = self._cases
        for passage, first in self._passages():
            if passage.extent.id == word.passage.extent.id:
                own = cases.groups[cases.indexes == first + word.word]
                ranks = np.flatnonzero(np.isin(cases.groups[cases.shown], own))
                return int(ranks[0]) if len(ranks) else None
        return None

    def _rows(self, cases: NDArray[np.intp], fields: Collection[str] = ()) -> list[dict[str, Any]]:
        indexes, groups = self._cases.indexes[cases], self._cases.groups
        counts = np.bincount(groups)[groups[cases]].tolist()
        each = self._cases.miscounts
        expected = (
            each[cases] if self._each else np.bincount(groups, each)[groups[cases]]
        ).tolist()
        rows: dict[int, dict[str, Any]] = {}
        # In the order of the text, so that each passage is unpacked once.
        for passage, first in self._passages():
            inside = (indexes >= first) & (indexes < first + len(passage))
            for rank in np.flatnonzero(inside).tolist():
                row = self._row(Case(passage, int(indexes[rank]) - first), counts[rank], fields)
                rows[rank] = row | {"miscounts": round(expected[rank], 2)}
        return [rows[rank] for rank in range(len(rows))]

    def _row(self, word: Case, count: int, fields: Collection[str]) -> dict[str, Any]:
        (passage, start, end), form = word.span, word.form
        row = form._asdict() | {
            **cells_of(form),
            "count": count,
            "left": " ".join(passage.excerpt(start - _WIDTH, start).split()),
            "right": " ".join(passage.excerpt(end, end + _WIDTH).split()),
            "scope": "like" if count > 1 and not self._each else "here",
            "ok": None,
            "thesaurus": form.thesaurus,
            "document": passage.outline.name,
            "line": passage.line_at(start),
            "start": start,
            "end": end,
            "form": form,
        }
        row_id = ReviewRowId.of(
            passage.extent.document, start, end, passage.excerpt, form
        )._replace(
            count_of_cases=count,
            newest=self._newest,
            narrowing=self.narrowing,
            was_corrected=word.word in passage.patch.indexes,
            marks=Marks.of({name: row[name] for name in fields if name in row.keys() - COLUMNS}),
        )
        return row | {"id": str(row_id)}

    @cached_property
    def _newest(self) -> int:
        return Locator(self._snapshot).newest

    def _passages(self) -> Iterator[tuple[StoredPassage, int]]:
        first = 0
        for passage in self._selection.passages(self.texts):
            assert isinstance(passage, StoredPassage)
            yield passage, first
            first += len(passage)

    @cached_property
    def _cases(self) -> _Cases:
        indexes, ids, risks = [np.zeros(0, np.intp)], [np.zeros(0, np.int32)], [np.zeros(0)]
        forms, risk = Columns(self._snapshot.forms), Risk(self._snapshot)
        doubted = risk.is_doubted
        for passage, first in self._passages():
            words = np.flatnonzero(self._selection.mask(passage) & self._wanted(passage, doubted))
            indexes.append(words + first)
            ids.append(passage.ids[words])
            risks.append(risk.of(passage)[words])
        used, own = np.unique(np.concatenate(ids), return_inverse=True)
        traits = (forms.fingerprints(name)[used] for name in ALIKE)
        groups = fingerprints.numbered(fingerprints.of_rows([*traits, doubted[used]]))[own]
        chances = np.concatenate(risks)
        _, firsts = np.unique(groups, return_index=True)
        shown = np.arange(len(groups)) if self._each else firsts
        # The words that a correction has just made lead, while their sentences are fresh in mind.
        unseen = np.bincount(groups, is_unseen(forms)[used][own]) > 0
        gains = np.bincount(groups, chances).round(6), unseen
        ranks = [-each.astype(float)[groups[shown]] for each in (np.bincount(groups), *gains)]
        shown = shown[np.lexsort((shown, firsts[groups[shown]], *ranks))]
        return _Cases(np.concatenate(indexes), groups, shown, chances)

    def _wanted(self, passage: StoredPassage, doubted: NDArray[np.bool_]) -> NDArray[np.bool_]:
        if self._query is None:
            return doubted.take(passage.ids)
        wanted = np.zeros(len(passage), bool)
        wanted[self._query.find(passage)[0]] = True
        return wanted
