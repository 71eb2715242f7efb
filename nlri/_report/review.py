"""The words that a person should check: like cases grouped, those that matter most first."""

import shutil
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from os import PathLike
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from nlri._corpus import fingerprints
from nlri._corpus.columns import Columns
from nlri._corpus.corpus import Corpus
from nlri._corpus.editing.ticket import Ticket, cells_of
from nlri._corpus.open import Texts
from nlri._corpus.query import Query, either_query
from nlri._corpus.selection import Pos, Selection, Where, WordList
from nlri._corpus.store.passages import StoredPassage
from nlri._corpus.store.snapshot import Snapshot
from nlri._errors import NlriWarning
from nlri._report.report import Report
from nlri._report.survey.sheet import check_counts
from nlri._settings import DEFAULT_SETTINGS, StrPath

FIELDS = (
    *("id", "doubt", "count", "left", "surface", "right", "reading", "lemma", "pos", "scope"),
    *("ok", "headword", "thesaurus", "document", "line"),
)
_ALIKE = ("surface", "reading", "lemma", "pos", "doubt")
_WIDTH = 20


def review(
    corpus: StrPath,
    *,
    query: str | None = None,
    text: str | None = None,
    each: bool = False,
    pos: Pos | None = None,
    stop: WordList | None = None,
    where: Where | None = None,
    limit: int | None = None,
) -> Report[dict[str, Any]]:
    """A sheet of the doubtful words, or those of `query` or `text`, for `Corpus.correct`.

    A row shows the first of `count` like cases; with `each`, every case has a row.
    """
    check_counts(limit=limit)
    selection = Selection(pos, stop, where, signs=True)
    queue = Queue(Corpus(corpus).path, selection, either_query(query, text), each)
    facts = {"query": query, "text": text, **selection.facts, "left": f"{len(queue):,}"}
    rows = [{name: row[name] for name in FIELDS} for row in queue.rows(0, limit)]
    return _Sheet("review", FIELDS, rows, texts=[queue.texts], inputs=[stop], facts=facts)


class _Sheet(Report[dict[str, Any]]):
    _shown = ("count", "left", "surface", "right", "reading", "lemma", "pos", "doubt")

    def write(
        self,
        output: StrPath | IO[Any] | None = None,
        *,
        format: str | None = None,
        lang: str = "ja",
    ) -> None:
        """As `Report.write`; but an edited sheet that was never applied is not lost."""
        if isinstance(output, str | PathLike) and Path(output).is_file():
            [snapshot] = self._texts[0].snapshots.values()
            _keep_edits(Path(output), snapshot)
        super().write(output, format=format, lang=lang)

    def _uses_thesaurus(self) -> bool:
        return False


def _keep_edits(sheet: Path, snapshot: Snapshot) -> None:
    from nlri._corpus.editing.sheet import has_edits

    if has_edits(sheet, snapshot):
        copies = (sheet.with_stem(f"{sheet.stem}-unapplied{number}") for number in count(1))
        copy = shutil.copy2(sheet, next(each for each in copies if not each.exists()))
        message = f"{sheet} had edits that nlri correct has not applied; they are kept in {copy}"
        warnings.warn(NlriWarning(message), stacklevel=3)


@dataclass
class _Cases:
    """Words, each by its running index among those of the passages, and the group of each.

    `shown` says which of them have a row, in the order of the rows.
    """

    indexes: NDArray[np.intp]
    groups: NDArray[np.intp]
    shown: NDArray[np.intp]


class Queue:
    """The cases of a corpus as it is now. Rows are made only for those that are asked for."""

    def __init__(
        self,
        corpus: Path,
        selection: Selection | None = None,
        query: Query | None = None,
        each: bool = False,
    ) -> None:
        self.texts = Texts(corpus, DEFAULT_SETTINGS)
        self._snapshot = self.texts.snapshots[corpus]
        self.revision = self._snapshot.revision
        self._selection = selection or Selection(signs=True)
        self._query = query
        self._each = each

    def __len__(self) -> int:
        return len(self._cases.shown)

    @property
    def words(self) -> int:
        """How many words the cases stand for."""
        return len(self._cases.indexes)

    def rows(self, offset: int = 0, limit: int | None = None) -> list[dict[str, Any]]:
        """Besides FIELDS, a row has its word's `start`, `end` and `form`."""
        return self._rows(self._cases.shown[offset:][:limit])

    def cases(self, rank: int, limit: int | None = None) -> list[dict[str, Any]]:
        """A row for each of the like cases of the row at `rank`, in the order of the text."""
        groups = self._cases.groups
        return self._rows(np.flatnonzero(groups == groups[self._cases.shown[rank]])[:limit])

    def _rows(self, cases: NDArray[np.intp]) -> list[dict[str, Any]]:
        indexes, groups = self._cases.indexes[cases], self._cases.groups
        counts = np.bincount(groups)[groups[cases]]
        rows: dict[int, dict[str, Any]] = {}
        # In the order of the text, so that each passage is unpacked once.
        for passage, first in self._passages():
            inside = (indexes >= first) & (indexes < first + len(passage))
            for rank in np.flatnonzero(inside).tolist():
                rows[rank] = _row(passage, int(indexes[rank]) - first, int(counts[rank]))
        return [rows[rank] for rank in range(len(rows))]

    def _passages(self) -> Iterator[tuple[StoredPassage, int]]:
        first = 0
        for passage in self._selection.passages(self.texts):
            assert isinstance(passage, StoredPassage)
            yield passage, first
            first += len(passage)

    @cached_property
    def _cases(self) -> _Cases:
        indexes, ids = [np.zeros(0, np.intp)], [np.zeros(0, np.int32)]
        forms = Columns(self._snapshot.forms)
        doubted = ~forms.among("doubt", [None])
        for passage, first in self._passages():
            words = np.flatnonzero(self._selection.mask(passage) & self._wanted(passage, doubted))
            indexes.append(words + first)
            ids.append(passage.ids[words])
        groups = _groups(forms, np.concatenate(ids))
        sizes = np.bincount(groups)
        _, firsts = np.unique(groups, return_index=True)
        shown = np.arange(len(groups)) if self._each else firsts
        # The commonest first, since an error there spoils the most counts; then the earliest.
        shown = shown[np.lexsort((shown, firsts[groups[shown]], -sizes[groups[shown]]))]
        return _Cases(np.concatenate(indexes), groups, shown)

    def _wanted(self, passage: StoredPassage, doubted: NDArray[np.bool_]) -> NDArray[np.bool_]:
        if self._query is None:
            return doubted.take(passage.ids)
        wanted = np.zeros(len(passage), bool)
        wanted[self._query.find(passage)[0]] = True
        return wanted


def _groups(forms: Columns, ids: NDArray[np.int32]) -> NDArray[np.intp]:
    """For each word a number, counted from 0, that it shares with the like cases."""
    used = np.flatnonzero(np.bincount(ids))
    keys = fingerprints.of_rows(forms.fingerprints(name).take(used) for name in _ALIKE)
    group_of = np.zeros(len(forms), np.intp)
    group_of[used] = fingerprints.numbered(keys)
    return group_of[ids]


def _row(passage: StoredPassage, word: int, cases: int) -> dict[str, Any]:
    form, start, end = passage.form(word), int(passage.starts[word]), int(passage.ends[word])
    return {
        "id": str(Ticket.of(passage.extent.document, start, end, passage.excerpt, form)),
        "doubt": form.doubt,
        "count": cases,
        "left": " ".join(passage.excerpt(start - _WIDTH, start).split()),
        "right": " ".join(passage.excerpt(end, end + _WIDTH).split()),
        **cells_of(form),
        "scope": "here",
        "ok": None,
        "thesaurus": form.thesaurus,
        "document": passage.outline.name,
        "line": passage.line_at(start),
        "start": start,
        "end": end,
        "form": form,
    }
