"""Stretches of analysed text on their way to becoming passages, and the ruby that they get.

This runs over the stretches in order, after the engine and outside the worker processes, so
batches and `jobs` cannot change its result.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nlri._analysis.analyzer import Analyzer
from nlri._engine.base import Words
from nlri._sources.document import Document, Ruby

if TYPE_CHECKING:
    from nlri._analysis.ruby_memory import DocumentMemory

# Ruby is read in so many characters at a time: each round of look-ups has a high fixed cost.
_AT_A_TIME = 100_000


class Stretch(NamedTuple):
    """The words of `document.text[start:end]`, and for each a number that its sentence shares."""

    document: Document
    start: int
    end: int
    words: Words
    sentences: NDArray[np.intp]

    def rubies(self) -> list[Ruby]:
        rubies = self.document.rubies
        first, stop = (bisect_left(rubies, (edge,)) for edge in (self.start, self.end))
        return [Ruby(a, min(b, self.end), kana) for a, b, kana in rubies[first:stop]]


def with_ruby(analyzer: Analyzer, stretches: Iterable[Stretch]) -> Iterator[Stretch]:
    """The stretches with their words read as their ruby says, and as earlier ruby has taught."""
    memory: DocumentMemory | None = None
    for plain in _groups(stretches):
        if not plain[0].document.rubies:
            yield from plain
            continue
        group = _with_own_forms(plain)
        analyzer.ruby.apply([(each.words, each.rubies()) for each in group])
        recalled = []
        for each in group:
            if not each.start:
                memory = analyzer.memory(each.document)
            recalled.append(memory.recall(each.words, each.rubies()) if memory else None)
        pairs = list(zip(group, recalled, strict=True))
        analyzer.ruby.apply([(each.words, own.rubies) for each, own in pairs if own])
        for each, own in pairs:
            if own and own.names:
                words, kept = own.memory.with_names(each.words, own.names)
                yield each._replace(words=words, sentences=each.sentences[kept])
            else:
                yield each


def _with_own_forms(group: list[Stretch]) -> list[Stretch]:
    """Ruby adds forms, and a list that an earlier passage of the batch has must not change."""
    shared = {id(each.words.forms): each.words.forms for each in group}
    own = {key: list(forms) for key, forms in shared.items()}
    return [s._replace(words=s.words._replace(forms=own[id(s.words.forms)])) for s in group]


def _groups(stretches: Iterable[Stretch]) -> Iterator[list[Stretch]]:
    """A group begins with a stretch of a document with ruby, or is one stretch alone."""
    group: list[Stretch] = []
    size = 0
    for each in stretches:
        group.append(each)
        size += each.end - each.start
        if size >= _AT_A_TIME or not group[0].document.rubies:
            yield group
            group, size = [], 0
    if group:
        yield group
