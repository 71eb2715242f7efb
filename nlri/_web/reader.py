"""Stretches of a stored document, word by word, as the text view and the review show them."""

from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from nlri._corpus.store.passages import StoredPassage
from nlri._corpus.store.snapshot import StoredDocument
from nlri._model.fields import Form
from nlri._sources.document import Outline

_REACH = 300


class ShownWord(NamedTuple):
    """A word at its place. `gap` is the white space before it."""

    start: int
    end: int
    sentence: int
    form: Form
    is_corrected: bool
    gap: str


class Contents:
    """A document's headings and pages, by which it reads as a book."""

    def __init__(self, outline: Outline) -> None:
        sections = outline.timeline("section")
        self.chapters = [(start, title) for start, title in zip(*sections, strict=True) if title]
        self.running_heads = outline.metadata.get("running_heads")
        self.chapter_at, self.page_at = sections.at, outline.timeline("page").at
        # A corpus of format 1 knows where its sections start, but not where their headings end.
        self._headings = [(each.start, each.end) for each in outline.headings] or [
            (start, start + len(title)) for start, title in self.chapters
        ]

    def is_heading(self, offset: int) -> bool:
        index = bisect_right(self._headings, offset, key=lambda span: span[0])
        return index > 0 and offset < self._headings[index - 1][1]


class Reader:
    page_size = 1500  # characters, roughly

    def __init__(self, document: StoredDocument) -> None:
        self.name, self.outline = document.name, Contents(document.outline)
        self._passages = list(document.passages())
        self.length = sum(each.extent.characters for each in self._passages)

    def line_at(self, offset: int) -> int:
        return self._passage(offset).line_at(offset)

    def page(self, number: int) -> list[ShownWord]:
        """Pages count from 1, and together hold every word once."""
        return self.tokens(
            self._cut((number - 1) * self.page_size), self._cut(number * self.page_size)
        )

    def page_of(self, offset: int) -> int:
        number = min(offset, self.length - 1) // self.page_size + 1
        return number + (self._cut(number * self.page_size) <= offset < self.length)

    def around(self, offset: int) -> list[ShownWord]:
        """The paragraph at a place, or some sentences of it, and a little of its neighbours."""
        return self.tokens(self._cut(max(offset - 30, 0)), self._cut(offset + _REACH + 1))

    def tokens(self, start: int, stop: int) -> list[ShownWord]:
        """The words that begin in a span."""
        return [
            token
            for passage in self._passages
            if passage.offset < stop and start < passage.offset + passage.extent.characters
            for token in _tokens(passage, start, stop)
        ]

    def word_at(self, offset: int) -> ShownWord | None:
        passage = self._passage(offset)
        index = int(passage.ends.searchsorted(offset, "right"))
        if index == len(passage) or passage.starts[index] > offset:
            return None
        return next(_tokens(passage, int(passage.starts[index]), offset + 1))

    def sentence(self, word: ShownWord, reach: int) -> list[ShownWord]:
        """The word among those of its sentence that begin within so many characters of it."""
        near = self.tokens(word.start - reach, word.end + reach)
        return [token for token in near if token.sentence == word.sentence]

    def _cut(self, offset: int) -> int:
        """The best place to part the text shortly before `offset`: a line's or sentence's start."""
        if offset >= self.length:
            return self.length
        passage = self._passage(offset)
        line = passage.offset + passage.text.rfind("\n", 0, offset - passage.offset) + 1
        index = int(passage.starts.searchsorted(offset, "right")) - 1
        opening = passage.sentences.searchsorted(passage.sentences[index]) if index >= 0 else None
        sentence = offset if opening is None else int(passage.starts[opening])
        return next(each for each in (line, sentence, offset) if each > offset - _REACH)

    def _passage(self, offset: int) -> StoredPassage:
        return self._passages[bisect_right(self._passages, offset, key=lambda p: p.offset) - 1]


def _tokens(passage: StoredPassage, start: int, stop: int) -> Iterator[ShownWord]:
    corrected = set(passage.patch.indexes.tolist())
    for index in range(*passage.starts.searchsorted([start, stop]).tolist()):
        opening = int(passage.starts[index])
        before = passage.excerpt(opening - 20, opening)
        yield ShownWord(
            opening,
            int(passage.ends[index]),
            int(passage.sentences[index]),
            passage.form(index),
            index in corrected,
            before[len(before.rstrip()) :],
        )
