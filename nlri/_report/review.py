"""The words that a person should check: like cases grouped, those that matter most first."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nlri._corpus.corpus import Corpus
from nlri._corpus.editing.ticket import Ticket, cells_of
from nlri._corpus.open import Texts
from nlri._corpus.query import Query, parse_query
from nlri._corpus.selection import Pos, Selection, Where, WordList
from nlri._corpus.store.forms import StoredForms
from nlri._corpus.store.passages import StoredPassage
from nlri._errors import OptionError
from nlri._report.report import Report
from nlri._report.survey.items import array, number, pick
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
    each: bool = False,
    pos: Pos | None = None,
    stop: WordList | None = None,
    where: Where | None = None,
    limit: int | None = None,
) -> Report[dict[str, Any]]:
    """A sheet of the doubtful words, or of those that `query` finds, for `Corpus.correct`.

    A row shows the first of `count` like cases; with `each`, every case has a row.
    """
    if limit is not None and limit < 0:
        raise OptionError(f"limit must be 0 or more, not {limit}")
    selection = Selection(pos, stop, where, signs=True)
    queue = Queue(
        Corpus(corpus).path, selection, None if query is None else parse_query(query), each
    )
    facts = {"query": query, **selection.facts, "left": f"{len(queue):,}"}
    rows = [{name: row[name] for name in FIELDS} for row in queue.rows(0, limit)]
    return _Sheet("review", FIELDS, rows, texts=[queue.texts], inputs=[stop], facts=facts)


class _Sheet(Report[dict[str, Any]]):
    _shown = ("count", "left", "surface", "right", "reading", "lemma", "pos", "doubt")

    def _uses_thesaurus(self) -> bool:
        return False


@dataclass
class _Cases:
    """Words, each by its running index among those of the passages, and the size of its group."""

    indexes: NDArray[np.intp]
    counts: NDArray[np.intp]
    words: int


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
        return len(self._cases.indexes)

    @property
    def words(self) -> int:
        """How many words the cases stand for."""
        return self._cases.words

    def rows(self, offset: int = 0, limit: int | None = None) -> list[dict[str, Any]]:
        """Besides FIELDS, a row has its word's `start`, `end` and `form`."""
        indexes, counts = (
            each[offset:][:limit] for each in (self._cases.indexes, self._cases.counts)
        )
        rows: dict[int, dict[str, Any]] = {}
        # In the order of the text, so that each passage is unpacked once.
        for passage, first in self._passages():
            for rank in np.flatnonzero(
                (indexes >= first) & (indexes < first + len(passage))
            ).tolist():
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
        forms = self._snapshot.forms
        doubted = np.fromiter(forms.column("doubt"), bool)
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
        return _Cases(np.concatenate(indexes)[shown], sizes[groups[shown]], len(groups))

    def _wanted(self, passage: StoredPassage, doubted: NDArray[np.bool_]) -> NDArray[np.bool_]:
        if self._query is None:
            return doubted.take(passage.ids)
        wanted = np.zeros(len(passage), bool)
        wanted[self._query.find(passage)[0]] = True
        return wanted


def _groups(forms: StoredForms, ids: NDArray[np.int32]) -> NDArray[np.intp]:
    """For each word a number, counted from 0, that it shares with the like cases."""
    used = np.flatnonzero(np.bincount(ids))
    columns = [pick(array(forms.column(name)), used) for name in _ALIKE]
    group_of = np.zeros(len(forms), np.intp)
    group_of[used] = number(zip(*columns, strict=True))
    return group_of[ids]


def _row(passage: StoredPassage, word: int, count: int) -> dict[str, Any]:
    form, start, end = passage.form(word), int(passage.starts[word]), int(passage.ends[word])
    return {
        "id": str(Ticket.of(passage.extent.document, start, end, passage.excerpt, form)),
        "doubt": form.doubt,
        "count": count,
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
