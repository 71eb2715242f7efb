"""The engine of `--engine 1980`."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import Self

import numpy as np

from nlri._engine.base import Span, Step, Words
from nlri._engine.method1980.flow import Flow, Trace
from nlri._engine.method1980.reading import KanjiReader, doubt, phonetic
from nlri._engine.method1980.steps import steps
from nlri._engine.method1980.token import Token
from nlri._engine.numbers import Numbers
from nlri._files.tables import Tables
from nlri._model.fields import Form


class Engine1980:
    """Knows no words, so each form is its own lemma and headword until a lexicon is merged."""

    def __init__(self, flow: Flow, reader: KanjiReader) -> None:
        self._flow = flow
        self._reader = reader

    @classmethod
    def load(cls, tables: Tables) -> Self:
        flow = Flow.load(tables)
        numbers = tables.compiled("numbers", Numbers.load, "numerals.tsv", "counters.tsv")
        return cls(flow, KanjiReader(flow.kanji, numbers))

    def analyze(self, text: str, pinned: Sequence[Span] = ()) -> Words:
        ids: dict[Form, int] = {}
        words = [
            (
                offset + word.start,
                offset + word.end,
                ids.setdefault(self._form(trace, word), len(ids)),
            )
            for offset, trace in self._traces(text, pinned)
            for word in trace.words
        ]
        starts, ends, indexes = np.array(words, np.int32).reshape(-1, 3).T.copy()
        return Words(starts, ends, indexes, list(ids))

    def explain(self, text: str, pinned: Sequence[Span] = ()) -> list[Step]:
        traces = self._traces(text, pinned)
        return [step for _, trace in traces for step in steps(trace, self._reader)]

    def _traces(self, text: str, pinned: Sequence[Span]) -> Iterator[tuple[int, Trace]]:
        """Each line's offset, and what the stages make of it."""
        offset = 0
        for line in text.split("\n"):
            first, stop = (bisect_left(pinned, (at,)) for at in (offset, offset + len(line)))
            spans = [(start - offset, end - offset) for start, end in pinned[first:stop]]
            if line.strip():
                yield offset, self._flow.run(line, spans)
            offset += len(line) + 1

    def _form(self, trace: Trace, word: Token) -> Form:
        surface = trace.line[word.start : word.end]
        parts = self._reader.parts(trace.line, word.start, word.end)
        reading, sounds = "".join(part.choice.reading for part in parts), phonetic(parts)
        tag = word.tags[0]
        return Form(
            *(surface, reading, sounds, surface, surface, reading, sounds, tag.pos),
            conjugation=tag.conjugation,
            doubt=word.doubt or doubt(parts),
        )
