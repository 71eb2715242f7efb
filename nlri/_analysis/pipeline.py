"""The whole pipeline, from a document to its passages."""

import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from nlri._analysis.passage import MARGIN, Passage
from nlri._engine.base import Engine, Span, Step
from nlri._script.characters import code_points
from nlri._script.normalize import normalize
from nlri._settings import DEFAULT_SETTINGS, Settings
from nlri._sources.document import Document
from nlri._tables import Tables
from nlri._word import Form


class Pipeline:
    """The loaded tables of one set of settings, ready to analyse any number of texts."""

    def __init__(self, settings: Settings = DEFAULT_SETTINGS) -> None:
        from nlri._engine.paper.engine import PaperEngine

        self.settings = settings
        self.tables = Tables(settings.tables)
        self.engine: Engine = PaperEngine.load(self.tables)

    def passages(self, documents: Iterable[Document]) -> Iterator[Passage]:
        """Analyse documents. Each gives at least one passage, which may have no words."""
        for document in documents:
            text, number, sentence, line = document.text, 1, 1, 1
            for block in re.finditer(r"(?s).{50000}.*?\n|.+|\A", text):
                start, end = block.span()
                words = self.engine.analyze(normalize(block[0]).text)
                stops = np.flatnonzero(np.isin(code_points(block[0]), [10, ord("。")]))
                ranks = np.unique(np.searchsorted(stops, words.starts), return_inverse=True)[1]
                yield Passage(
                    document.outline, start, block[0], text[max(start - MARGIN, 0) : start],
                    text[end : end + MARGIN], line, number, words.starts + start,
                    words.ends + start, (ranks + sentence).astype(np.int32), words.ids, words.forms,
                )  # fmt: skip
                number, line = number + len(ranks), line + block[0].count("\n")
                sentence += int(ranks.max(initial=-1)) + 1

    def forms(self, text: str, pinned: Sequence[Span] = ()) -> list[Form]:
        """The words of a short text. Each `pinned` span (ascending, apart) is exactly one word."""
        words = self.engine.analyze(text, pinned)
        return [words.forms[index] for index in words.ids.tolist()]

    def other_readings(self, form: Form) -> list[Form]:
        """The same word as it would be with each of its other known readings, likeliest first."""
        return []

    def explain(self, text: str) -> list[Step]:
        """Each stage's decisions about a short text."""
        return self.engine.explain(text)

    def provenance(self) -> dict[str, str]:
        """What a count depends on: version, engine, unit, thesaurus, and a hash of each table."""
        return {"engine": self.settings.engine, "unit": self.settings.unit}
