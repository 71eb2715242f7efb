"""The words that a person should check: like cases grouped, the likeliest miscounts first."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nlri._analysis.passage import Passage
from nlri._arrays.grouping import numbered
from nlri._arrays.hashing import hash_rows
from nlri._corpus.columns import Columns, Indexes, Mask
from nlri._corpus.corrections.correction import ALIKE
from nlri._corpus.corrections.locator import Case, CaseFilter, Locator
from nlri._corpus.corrections.risk import ReviewProgress, Risk, how_much_is_checked, is_unseen
from nlri._corpus.corrections.sheets.row_id import COLUMNS, CellHashes, ReviewRowId, cells_of
from nlri._corpus.open import Texts
from nlri._corpus.query import either_query
from nlri._corpus.selection import Selection
from nlri._corpus.store.blobs import Ints
from nlri._corpus.store.passages import StoredPassage
from nlri._corpus.store.segments import Segment
from nlri._model.settings import DEFAULT_SETTINGS

_WIDTH = 20


@dataclass
class _Cases:
    """Words, each by its running index in the corpus, and the group of each.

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
        self.case_filter = CaseFilter.by(self._selection, query, text)
        self._each = each

    def __len__(self) -> int:
        return len(self._cases.shown)

    @property
    def words(self) -> int:
        """How many words the cases stand for."""
        return len(self._cases.indexes)

    def checked(self) -> ReviewProgress:
        return how_much_is_checked(self._snapshot, self._risk)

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
        for passage, first in self._passages:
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
        for passage, first in self._passages:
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
            case_filter=self.case_filter,
            was_corrected=word.word in passage.patch.indexes,
            marks=CellHashes.of(
                {name: row[name] for name in fields if name in row.keys() - COLUMNS}
            ),
        )
        return row | {"id": str(row_id)}

    @cached_property
    def _newest(self) -> int:
        return Locator(self._snapshot).newest

    @cached_property
    def _passages(self) -> list[tuple[StoredPassage, int]]:
        """All passages of the corpus, each with the running index of its first word."""
        passages = list(self._snapshot.passages())
        return list(zip(passages, accumulate(map(len, passages), initial=0), strict=False))

    @cached_property
    def _risk(self) -> Risk:
        return Risk(self._snapshot)

    def _found(self) -> Iterator[tuple[Indexes, Ints, NDArray[np.float64]]]:
        """The running index, the form and the risk of each word that is wanted."""
        yield np.zeros(0, np.intp), np.zeros(0, np.int32), np.zeros(0)
        firsts = {passage.extent.id: first for passage, first in self._passages}
        for each in self._selection.passages(self.texts if self._query else self.texts.segments()):
            assert isinstance(each, StoredPassage | Segment)
            words = np.flatnonzero(self._selection.mask(each) & self._wanted(each))
            yield words + firsts[each.extent.id], each.ids_at(words), self._risk.of(each, words)

    @cached_property
    def _cases(self) -> _Cases:
        indexes, ids, chances = map(np.concatenate, zip(*self._found(), strict=True))
        forms, doubted = Columns(self._snapshot.forms), self._risk.is_doubted
        is_used = np.bincount(ids) > 0
        used, own = np.flatnonzero(is_used), (is_used.cumsum() - 1).take(ids)
        traits = (forms[name].fingerprints()[used] for name in ALIKE)
        groups = numbered(hash_rows([*traits, doubted[used]]))[own]
        firsts = np.full(groups.max(initial=-1) + 1, len(groups))
        np.minimum.at(firsts, groups, np.arange(len(groups)))
        shown = np.arange(len(groups)) if self._each else firsts
        # The words that a correction has just made lead, while their sentences are fresh in mind.
        unseen = np.bincount(groups, is_unseen(forms)[used][own]) > 0
        gains = np.bincount(groups, chances).round(6), unseen
        ranks = [-each.astype(float)[groups[shown]] for each in (np.bincount(groups), *gains)]
        shown = shown[np.lexsort((shown, firsts[groups[shown]], *ranks))]
        return _Cases(indexes, groups, shown, chances)

    def _wanted(self, passage: Passage) -> Mask:
        if self._query is None:
            return passage.per_word(self._risk.is_doubted)
        wanted = np.zeros(len(passage), bool)
        wanted[self._query.find(passage)[0]] = True
        return wanted
