"""Several passages as one, since a scan costs more for each passage than for its words."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from nlri._analysis.passage import Passage
from nlri._corpus.store import blobs
from nlri._corpus.store.passages import StoredPassage, read_together

_WORDS = 150_000  # few enough for a processor's cache


class Run(Passage):
    """Consecutive `parts` of a document. Each field is joined when it is first used."""

    def __init__(self, parts: Sequence[StoredPassage]) -> None:
        self.parts = parts
        self.is_patched = any(part.extent.patched for part in parts)
        self.bounds = np.array([0, *accumulate(part.extent.words for part in parts)])

    def __len__(self) -> int:
        return int(self.bounds[-1])

    def __getattr__(self, name: str) -> object:
        value: object
        if name == "ids" and not self.is_patched:
            value = read_together(self.parts, "forms", blobs.view_plain_ints)
            if len(value) != len(self):
                raise self.parts[0].database.damaged()
        elif name in ("ids", "starts", "ends", "sentences"):
            value = np.concatenate([getattr(part, name) for part in self.parts])
        elif name == "text":
            value = "".join(part.text for part in self.parts)
        else:
            value = getattr(self.parts[-1 if name == "after" else 0], name)
        setattr(self, name, value)
        return value


def openings(passage: Passage) -> NDArray[np.integer]:
    """The index of each sentence's first word. A corpus has these without numbering each word."""
    if isinstance(passage, Run) and not passage.is_patched:
        sizes = read_together(passage.parts, "sentences", blobs.unpack_ints)
        return _starts(sizes)
    if isinstance(passage, Run):
        parts = zip(passage.parts, passage.bounds, strict=False)
        return np.concatenate([openings(part) + start for part, start in parts])
    if isinstance(passage, StoredPassage) and not passage.extent.patched:
        return _starts(passage.sentence_sizes)
    return np.flatnonzero(np.diff(passage.sentences, prepend=-1))


def _starts(sizes: NDArray[np.integer]) -> NDArray[np.integer]:
    starts: NDArray[np.integer] = sizes.cumsum() - sizes
    return starts


def runs(passages: Iterable[StoredPassage]) -> Iterator[Passage]:
    """The passages of one document, in runs."""
    parts: list[StoredPassage] = []
    words = 0
    for passage in passages:
        parts.append(passage)
        words += len(passage)
        if words >= _WORDS:
            yield Run(parts)
            parts, words = [], 0
    if parts:
        yield Run(parts)
