"""Finds the words of a corpus that a person points at: by their place, or by what they are."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from nlri._corpus.columns import Columns, unwrapped
from nlri._corpus.corrections.correction import LIKE_CASE, traits
from nlri._corpus.query import either_query
from nlri._corpus.query.base import Indexes
from nlri._corpus.row_key import RowKey, row_key
from nlri._corpus.selection import Selection
from nlri._corpus.store.passages import StoredPassage
from nlri._corpus.store.segments import Segment
from nlri._corpus.store.snapshot import Snapshot, StoredDocument
from nlri._model.fields import Form


class Case(NamedTuple):
    """One word of a passage."""

    passage: StoredPassage
    word: int

    @property
    def form(self) -> Form:
        return self.passage.form(self.word)

    @property
    def start(self) -> int:
        return int(self.passage.starts[self.word])

    @property
    def end(self) -> int:
        return int(self.passage.ends[self.word])

    @property
    def span(self) -> tuple[StoredPassage, int, int]:
        return self.passage, self.start, self.end

    @property
    def analysed(self) -> Form | None:
        """The word as the engine gave it, unless a correction has cut it otherwise."""
        starts, ends = self.passage.analysed_spans
        index = min(int(starts.searchsorted(self.start)), len(starts) - 1)
        if (starts[index], ends[index]) != (self.start, self.end):
            return None
        return self.passage.forms[int(self.passage.analysed_ids[index])]


class Cases:
    """Some words, passage by passage."""

    def __init__(self, parts: list[tuple[StoredPassage, Indexes]]) -> None:
        self.parts = [(passage, words) for passage, words in parts if len(words)]

    def __len__(self) -> int:
        return sum(len(words) for _, words in self.parts)

    def __iter__(self) -> Iterator[Case]:
        return (Case(passage, word) for passage, words in self.parts for word in words.tolist())

    def __add__(self, other: "Cases") -> "Cases":
        parts = dict(self.parts)
        for passage, words in other.parts:
            parts[passage] = np.union1d(parts.get(passage, words), words)
        return Cases(list(parts.items()))

    def where(self, test: Callable[[Case], bool]) -> "Cases":
        return Cases(
            [
                (passage, words[[test(Case(passage, word)) for word in words.tolist()]])
                for passage, words in self.parts
            ]
        )

    def forms(self) -> Counter[Form]:
        ids = Counter(id for passage, words in self.parts for id in passage.ids[words].tolist())
        forms: Counter[Form] = Counter()
        for id, count in ids.items():
            forms[self.parts[0][0].forms[id]] += count
        return forms

    def spellings(self) -> Counter[str]:
        spellings: Counter[str] = Counter()
        for form, count in self.forms().items():
            spellings[unwrapped(form.lemma)] += count
        return spellings

    def up_to(self, newest: int) -> "Cases":
        """Without those in documents that were added after one."""
        return Cases([each for each in self.parts if each[0].extent.document <= newest])

    def commonest(self) -> Case:
        """The first word of the form that most of them have."""
        ids = np.concatenate([passage.ids[words] for passage, words in self.parts])
        id = np.bincount(ids).argmax()
        return next(case for case in self if case.passage.ids[case.word] == id)


class CaseFilter(NamedTuple):
    """The options that kept some words of a kind out of a sheet or a page."""

    pos: tuple[str, ...] = ()
    where: tuple[str, ...] = ()
    query: str | None = None
    text: str | None = None

    @classmethod
    def by(
        cls, selection: Selection, query: str | None = None, text: str | None = None
    ) -> "CaseFilter":
        return cls(tuple(selection.facts["pos"]), tuple(selection.facts["where"]), query, text)

    def of(self, cases: Cases) -> Cases:
        if not any(self):
            return cases
        selection = Selection(self.pos or None, None, self.where, signs=True)
        query = either_query(self.query, self.text)
        parts = [(each, words[selection.mask(each)[words]]) for each, words in cases.parts]
        if query:
            parts = [(each, np.intersect1d(words, query.find(each)[0])) for each, words in parts]
        return Cases(parts)


class Locator:
    """Keeps the passages that it has unpacked."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self.document = cache(snapshot.document)
        self._passages: dict[int, StoredPassage] = {}
        self._by_document: dict[int, list[StoredPassage]] = {}

    @cached_property
    def newest(self) -> int:
        """No document that is added later has so low an id."""
        return max((each.id for each in self.snapshot.documents()), default=0)

    def passage(self, document: StoredDocument, offset: int) -> StoredPassage:
        if document.id not in self._by_document:
            self._by_document[document.id] = list(map(self._kept, document.passages()))
        passages = self._by_document[document.id]
        return next((each for each in reversed(passages) if each.offset <= offset), passages[0])

    def word_at(self, document: StoredDocument, offset: int) -> Case | None:
        passage = self.passage(document, offset)
        word = int(passage.ends.searchsorted(offset, "right"))
        return (
            Case(passage, word) if word < len(passage) and passage.starts[word] <= offset else None
        )

    def alike(self, form: Form) -> Cases:
        """The words that share a review row with this one."""
        wanted = traits(form, LIKE_CASE)
        return self.words(form.headword, lambda each: traits(each, LIKE_CASE) == wanted)

    def row(self, key: RowKey) -> Cases:
        return self.words(key.headword, lambda form: row_key(form) == key)

    def words(self, headword: str, test: Callable[[Form], bool]) -> Cases:
        """Those under a headword whose forms pass a test."""
        forms = self.snapshot.forms
        is_wanted = Columns(forms).among("headword", [headword])
        for id in np.flatnonzero(is_wanted).tolist():
            is_wanted[id] = test(forms[id])
        parts = []
        for segment in self._segments if is_wanted.any() else ():
            words = np.flatnonzero(segment.per_word(is_wanted))
            for part, first, which in segment.split(words):
                parts.append((self._kept(part), words[which] - first))
        return Cases(parts)

    @cached_property
    def _segments(self) -> list[Segment]:
        return list(self.snapshot.segments())

    def _kept(self, passage: StoredPassage) -> StoredPassage:
        return self._passages.setdefault(passage.extent.id, passage)
