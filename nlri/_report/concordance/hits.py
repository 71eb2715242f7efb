"""The hits in one passage: positions only, until they are shown as lines."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from operator import add
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nlri._analysis.passage import Passage
from nlri._corpus.store.runs import Run
from nlri._report import words
from nlri._report.words import Indexes, PerForm
from nlri._report.writers.records import Dialect, utf8
from nlri._script.roman import Romanizer
from nlri._word import Form, Word

Offsets = NDArray[np.integer[Any]]

_NOT_UTF8 = b"\xff"


class Line(NamedTuple):
    """A line of a concordance: the `Word` fields of the keyword's first word, and its text."""

    document: str
    section: str | None
    page: str | None
    line: int
    start: int
    end: int
    sentence: int
    number: int
    surface: str
    reading: str
    roman: str
    lemma: str
    headword: str
    pos: str
    conjugation: str | None
    origin: str | None
    frequency: float | None
    thesaurus: tuple[str, ...]
    doubt: str | None
    left: str
    keyword: str
    right: str


class Edge(NamedTuple):
    """The nearest words of the passage before or after, as far as a sort looks."""

    forms: Sequence[Form]
    ids: NDArray[np.int32]


NO_EDGE = Edge((), np.empty(0, np.int32))


class Hits(NamedTuple):
    """Hit `i` is the words `first[i]:stop[i]`; both ascend. `exact` has offsets that cut words."""

    passage: Passage
    first: Indexes
    stop: Indexes
    exact: tuple[Offsets, Offsets] | None = None
    before: Edge = NO_EDGE
    after: Edge = NO_EDGE

    @property
    def size(self) -> int:
        return len(self.first)

    def take(self, which: Indexes | NDArray[np.bool_]) -> "Hits":
        exact = self.exact and (self.exact[0][which], self.exact[1][which])
        first, stop = self.first[which], self.stop[which]
        return Hits(self.passage, first, stop, exact, self.before, self.after)

    def parted(self) -> Iterator["Hits"]:
        """The hits in a run, by its parts, so that only those with a hit are unpacked."""
        if not isinstance(run := self.passage, Run):
            yield self
            return
        cuts = pairwise(self.first.searchsorted(run.bounds).tolist())
        for part, start, (low, high) in zip(run.parts, run.bounds, cuts, strict=False):
            if low < high:
                yield Hits(part, self.first[low:high] - start, self.stop[low:high] - start)

    def spans(self) -> tuple[Offsets, Offsets]:
        """Where each keyword starts and ends in the document's text."""
        return self.exact or (self.passage.starts[self.first], self.passage.ends[self.stop - 1])


class Lines:
    """Turns hits into `Line`s with `width` characters of context on each side."""

    def __init__(self, romanizer: Romanizer, width: int) -> None:
        self._values = PerForm(lambda form: words.form_values(form, romanizer))
        self._width = width

    def __call__(self, hits: Hits) -> Iterator[Line]:
        records = words.records(hits.passage, hits.first, self._values)
        return map(Line._make, map(add, records, zip(*contexts(hits, self._width), strict=True)))


class Records:
    """Turns hits into the same lines as rows of TSV, CSV or JSON Lines."""

    def __init__(self, dialect: Dialect, romanizer: Romanizer, width: int) -> None:
        self._words = words.Formatter(dialect, romanizer)
        slots = dialect.slots(Line._fields)[len(Word._fields) :]
        self._pattern = "".join([*slots, dialect.end])
        self._cell = dialect.cell
        self._width = width

    def __call__(self, hits: Hits) -> Iterator[bytes]:
        records = self._words.records(hits.passage, hits.first, _NOT_UTF8).split(_NOT_UTF8)
        texts = (map(self._cell, column) for column in contexts(hits, self._width))
        ends = map(self._pattern.__mod__, zip(*texts, strict=True))
        return map(add, records, map(utf8, ends))


def contexts(hits: Hits, width: int) -> tuple[list[str], list[str], list[str]]:
    """The left contexts, the keywords and the right contexts, each on one line."""
    text, origin = surroundings(hits.passage)
    context = text.replace("\n", " ").replace("\t", " ").replace("\f", " ")
    starts, ends = ((offsets - origin).tolist() for offsets in hits.spans())
    return (
        [context[max(start - width, 0) : start] for start in starts],
        # A line end within a keyword only wraps the sentence.
        [text[start:end].replace("\n", "") for start, end in zip(starts, ends, strict=True)],
        [context[end : end + width] for end in ends],
    )


def surroundings(passage: Passage) -> tuple[str, int]:
    """A passage's text with its margins, and the offset in the document at which that begins."""
    return passage.before + passage.text + passage.after, passage.offset - len(passage.before)
