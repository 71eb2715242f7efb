"""One record for each word."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from nlri._analysis.passage import Passage
from nlri._corpus.open import Sources, Texts
from nlri._report import words
from nlri._report.report import Report
from nlri._report.words import PLACE_FIELDS, Indexes, PerForm
from nlri._report.writers.records import Dialect
from nlri._script.roman import Romanizer
from nlri._settings import DEFAULT_SETTINGS, Settings
from nlri._tables import Tables
from nlri._word import Word


def analyze(
    sources: Sources,
    *,
    settings: Settings = DEFAULT_SETTINGS,
    **_: Any,
) -> Report[Word]:
    return _Analysis(Texts(sources, settings), Romanizer(Tables(settings.tables)))


class _Analysis(Report[Word]):
    _shown = (
        *("document", "line", "surface", "reading", "roman", "lemma", "headword"),
        *("pos", "conjugation", "origin", "thesaurus", "doubt"),
    )

    def __init__(self, texts: Texts, romanizer: Romanizer) -> None:
        super().__init__("analyze", Word._fields, self._words, texts=[texts])
        self._romanizer = romanizer

    def _chosen(self) -> Iterator[tuple[Passage, Indexes]]:
        for passage in self._texts[0]:
            yield passage, np.arange(len(passage))

    def _words(self) -> Iterator[Word]:
        values_of = PerForm(lambda form: words.form_values(form, self._romanizer))
        for passage, chosen in self._chosen():
            yield from words.records(passage, chosen, values_of)

    def _records(self, dialect: Dialect) -> Iterator[str]:
        """A passage at a time, by one use of `%`: only the numbers are formatted for each word."""
        prefixes = dialect.prefixes(self.fields)
        head, figures, tail = prefixes[:3], prefixes[3:8], prefixes[len(PLACE_FIELDS) :]
        pattern = "%s" + "".join(f"{prefix}%d" for prefix in figures) + "%s" + dialect.end
        tails_of = PerForm(
            lambda form: dialect.join(tail, words.form_values(form, self._romanizer))
        )
        for passage, chosen in self._chosen():
            indexes, places = words.headings(passage, chosen)
            heads = np.array([dialect.join(head, place) for place in places], object)
            columns = [heads[indexes], *words.numbers(passage, chosen), tails_of(passage, chosen)]
            yield pattern * len(chosen) % tuple(np.stack(columns, axis=1).ravel().tolist())
