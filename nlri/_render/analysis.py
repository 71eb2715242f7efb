"""A report with a row for each word."""

from collections.abc import Iterator, Sequence
from typing import Any, Self

import numpy as np

from nlri._analysis.passage import Passage
from nlri._analysis.per_form import Indexes
from nlri._corpus.levels import Levels
from nlri._corpus.open import Texts
from nlri._corpus.selection import Selection
from nlri._model.fields import WORD_FIELDS
from nlri._model.messages import Message
from nlri._model.word import Word
from nlri._render.fields import row_type
from nlri._render.report import Report
from nlri._render.words import Formatter
from nlri._render.writers.records import Dialect, utf8
from nlri._stats.records import FormValues, Records
from nlri._text.roman import Romanizer


class WordReport(Report[Word]):
    _further = tuple(WORD_FIELDS)
    _shown: Sequence[str] = (
        *("document", "line", "surface", "reading", "roman", "lemma", "headword"),
        *("pos", "conjugation", "origin", "thesaurus", "doubt"),
    )

    def __init__(
        self, texts: Texts, selection: Selection, romanizer: Romanizer, levels: Levels, **about: Any
    ) -> None:
        super().__init__("analyze", Word._fields, self._words, texts=[texts], **about)
        self._selection, self._levels = selection, levels
        self._values = FormValues(romanizer, levels)

    def _with_fields(self, fields: tuple[str, ...], shown: tuple[str, ...]) -> Self:
        self.fields, self._shown = fields, shown
        return self

    def _notes(self) -> list[Message]:
        return [*super()._notes(), *(self._levels.notes() if "level" in self.fields else ())]

    def _chosen(self) -> Iterator[tuple[Passage, Indexes]]:
        for passage in self._selection.passages(self._texts[0]):
            yield passage, np.flatnonzero(self._selection.mask(passage))

    def _words(self) -> Iterator[Word]:
        records, make = Records(self.fields, self._values), row_type(Word, self.fields)._make
        for passage, chosen in self._chosen():
            yield from map(make, records.rows(passage, chosen))

    def _records(self, dialect: Dialect) -> Iterator[bytes]:
        formatter = Formatter(dialect, self.fields, self._values)
        for passage, chosen in self._chosen():
            yield formatter.records(passage, chosen, utf8(dialect.end))
