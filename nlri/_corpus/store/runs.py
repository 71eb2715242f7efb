"""Several passages as one, since a scan costs more for each passage than for its words."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from nlri._analysis.passage import Passage
from nlri._corpus.store.passages import StoredPassage

_WORDS = 150_000  # few enough for a processor's cache


class Run(Passage):
    """Consecutive `parts` of a document. Each field is joined when it is first used."""

    def __init__(self, parts: Sequence[Passage]) -> None:
        self.parts = parts
        self.bounds = np.cumsum([0, *map(len, parts)])

    def __len__(self) -> int:
        return int(self.bounds[-1])

    def __getattr__(self, name: str) -> object:
        value: object
        if name in ("ids", "starts", "ends", "sentences"):
            value = np.concatenate([getattr(part, name) for part in self.parts])
        elif name == "text":
            value = "".join(part.text for part in self.parts)
        else:
            value = getattr(self.parts[-1 if name == "after" else 0], name)
        setattr(self, name, value)
        return value


def openings(passage: Passage) -> NDArray[np.integer]:
    """The index of each sentence's first word. A corpus has these without numbering each word."""
    if isinstance(passage, Run):
        parts = zip(passage.parts, passage.bounds, strict=False)
        return np.concatenate([openings(part) + start for part, start in parts])
    if isinstance(passage, StoredPassage) and not passage.extent.patched:
        return np.cumsum(np.append(0, passage.sentence_sizes)[:-1])
    return np.flatnonzero(np.diff(passage.sentences, prepend=-1))


def runs(passages: Iterable[Passage]) -> Iterator[Passage]:
    """The passages of one document, in runs."""
    parts: list[Passage] = []
    words = 0
    for passage in passages:
        parts.append(passage)
        words += len(passage)
        if words >= _WORDS:
            yield Run(parts)
            parts, words = [], 0
    if parts:
        yield Run(parts)
