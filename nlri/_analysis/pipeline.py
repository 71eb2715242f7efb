"""From documents to passages: cut into batches, analyse, and count lines, sentences and words."""

import os
from bisect import bisect_left
from collections import deque
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

import nlri
from nlri._analysis.analyzer import Analyzer, Batch, Result
from nlri._analysis.passage import MARGIN, Passage
from nlri._analysis.sentences import BLOCK, blocks
from nlri._analysis.story_names import with_names
from nlri._analysis.stretches import Stretch, with_ruby
from nlri._engine.base import Span, Step, Words
from nlri._files.cache import release_pages
from nlri._model.fields import Form
from nlri._model.settings import DEFAULT_SETTINGS, Settings
from nlri._sources.document import Document

# A process is started only if it gets this many blocks.
_WORTH_A_PROCESS = 4


class _Chunk(NamedTuple):
    document: Document
    start: int
    end: int


class Pipeline:
    """The loaded tables of one set of settings, ready to analyse any number of texts."""

    def __init__(
        self, settings: Settings = DEFAULT_SETTINGS, needless: Collection[str] = ()
    ) -> None:
        self.settings = settings
        self._analyzer = Analyzer(settings, needless)
        self.tables = self._analyzer.tables
        # Larger batches are faster, and the basic fields alone leave memory for them.
        self._blocks_in_batch = 2 if "headword" in needless else 1

    def passages(self, documents: Iterable[Document]) -> Iterator[Passage]:
        """Analyse documents. Each gives at least one passage, which may have no words."""
        line = number = sentence = 1
        size = 0
        analyzer = self._analyzer
        for stretch in with_names(analyzer, with_ruby(analyzer, self._stretches(documents))):
            document, start, end, words, sentences = stretch
            if not start:
                line = number = sentence = 1
            ranks = np.cumsum(np.diff(sentences, prepend=-1) > 0, dtype=np.int32)
            text = document.text[start:end]
            yield Passage(
                outline=document.outline,
                offset=start,
                text=text,
                before=document.text[max(start - MARGIN, 0) : start],
                after=document.text[end : end + MARGIN],
                first_line=line,
                first_number=number,
                starts=words.starts,
                ends=words.ends,
                sentences=ranks + (sentence - 1),
                ids=words.ids,
                forms=words.forms,
                rubies=stretch.rubies(),
            )
            line, number = line + text.count("\n"), number + len(ranks)
            sentence, size = sentence + int(ranks.max(initial=0)), size + len(text)
        if size > _WORTH_A_PROCESS * BLOCK:
            # The report can use the memory now.
            self._analyzer.lattice.forget()
            release_pages()

    def _stretches(self, documents: Iterable[Document]) -> Iterator[Stretch]:
        waiting: deque[list[_Chunk]] = deque()

        def batches() -> Iterator[Batch]:
            for group in _groups(documents, self._blocks_in_batch * BLOCK):
                waiting.append(group)
                yield _batch(group)

        for words, sentences in self._results(batches()):
            at = 0
            for document, start, end in waiting.popleft():
                span, shift = [at, at + end - start], start - at
                own, inner = (
                    slice(*each.searchsorted(span)) for each in (words.starts, words.cuts)
                )
                starts, ends, cuts = words.starts[own], words.ends[own], words.cuts[inner]
                found = Words(
                    starts + shift, ends + shift, words.ids[own], words.forms, cuts + shift
                )
                yield Stretch(document, start, end, found, sentences[own])
                at += end - start + 1

    def _results(self, batches: Iterator[Batch]) -> Iterator[Result]:
        jobs = self.settings.jobs or _cores()
        worth = _WORTH_A_PROCESS // self._blocks_in_batch
        first = list(islice(batches, worth * jobs if jobs > 1 else 0))
        jobs = len(first) // worth
        if jobs < 2:
            return map(self._analyzer.analyze, chain(first, batches))
        from nlri._analysis.workers import analyze_in_processes

        return analyze_in_processes(self._analyzer, chain(first, batches), jobs)

    def forms(self, text: str, pinned: Sequence[Span] = ()) -> list[Form]:
        """The words of a short text. Each `pinned` span (ascending, apart) is exactly one word."""
        words, _ = self._analyzer.analyze(Batch(text), pinned)
        return [words.forms[index] for index in words.ids.tolist()]

    def other_readings(self, form: Form) -> list[Form]:
        """The same word in each of its other known readings and lexemes, likeliest first."""
        return self._analyzer.alternatives(form)

    def explain(self, text: str) -> list[Step]:
        """Each stage's decisions about a short text."""
        return self._analyzer.explain(text)

    def provenance(self) -> dict[str, str]:
        """What a count depends on. Tables and dictionaries are known by their hashes."""
        settings, thesaurus = self.settings, self._analyzer.thesaurus
        facts = {
            "nlri": nlri.__version__,
            "engine": str(settings.engine),
            "unit": str(settings.unit),
            "tables": self.tables.digest(),
            "thesaurus": "starter" if thesaurus.is_starter else thesaurus.digest,
        }
        if settings.language != "ja":
            facts["language"] = settings.language
        if settings.dictionary:
            facts["dictionary"] = self._analyzer.dictionary.digest()
        return facts


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _groups(documents: Iterable[Document], least: int) -> Iterator[list[_Chunk]]:
    """Short documents share a batch, and a long one fills several."""
    group: list[_Chunk] = []
    size = 0
    for document in documents:
        for start, end in blocks(document.text, document.soft_breaks):
            group.append(_Chunk(document, start, end))
            size += end - start
            if size >= least:
                yield group
                group, size = [], 0
    if group:
        yield group


def _batch(group: list[_Chunk]) -> Batch:
    soft_breaks: list[int] = []
    at = 0
    for document, start, end in group:
        breaks, shift = document.soft_breaks, at - start
        soft_breaks += [
            each + shift for each in breaks[bisect_left(breaks, start) : bisect_left(breaks, end)]
        ]
        at += end - start + 1
    texts = (each.document.text[each.start : each.end] for each in group)
    return Batch("\n".join(texts), soft_breaks)
