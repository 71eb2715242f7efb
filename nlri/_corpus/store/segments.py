"""Consecutive passages as one, and the summary by which a corpus searches and counts them.

A scan costs more for each passage than for its words, so queries and counts go by segments.
"""

from collections.abc import Container, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate, groupby, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nlri._analysis.passage import Passage
from nlri._arrays.grouping import first_places
from nlri._corpus.columns import Indexes
from nlri._corpus.store import blobs
from nlri._corpus.store.blobs import Ints, Narrow
from nlri._corpus.store.passages import StoredPassage

# NumPy widens the indexes of `take` first, which is quick only while they fit a processor's cache.
_CHUNK = 16_384
# Comparing all words with each of so many entries is quicker than looking each word up.
_FEW_ENTRIES = 24


class Segment(Passage):
    """Consecutive `parts` of a document. Each field is joined when it is first used.

    It is known by the `extent` of its first part.
    """

    def __init__(self, parts: Sequence[StoredPassage]) -> None:
        self.parts, self.extent = parts, parts[0].extent
        self.bounds = np.array([0, *accumulate(part.extent.words for part in parts)])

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

    def lines(self, words: Indexes) -> Indexes:
        """The `words` ascend. Only the parts that have any are unpacked."""
        parts = (part.lines(words[which] - first) for part, first, which in self.split(words))
        return np.concatenate([words[:0], *parts])

    def split(self, words: Indexes) -> Iterator[tuple[StoredPassage, int, slice]]:
        """The parts that have any of some ascending `words`: each, its first word, and which."""
        cuts = pairwise(words.searchsorted(self.bounds).tolist())
        for part, first, (low, high) in zip(self.parts, self.bounds.tolist(), cuts, strict=False):
            if low < high:
                yield part, first, slice(low, high)


class SummarizedSegment(Segment):
    """A segment that has a row in the table `segments`, which spares it reading its passages.

    The row lists the segment's forms as its `vocabulary`, and each word as an entry of that list.
    """

    @cached_property
    def ids(self) -> Ints:  # type: ignore[override]
        return self._spread(self.vocabulary)

    def ids_at(self, words: Indexes) -> Ints:
        return self.vocabulary.take(self._words.take(words, mode="clip"))

    def per_word(self, per_form: NDArray[Any]) -> NDArray[Any]:
        per_entry = per_form.take(self.vocabulary)
        if per_entry.dtype != np.bool_ or np.count_nonzero(per_entry) > _FEW_ENTRIES:
            return self._spread(per_entry)
        # Most segments lack a rare word, and then their words are not even read.
        found = np.zeros(len(self), np.bool_)
        for entry in np.flatnonzero(per_entry).tolist():
            found |= self._words == entry
        return found

    @cached_property
    def vocabulary(self) -> Ints:
        return self.read("forms").astype(np.int32)

    def read(self, column: str) -> Narrow:
        database = self.parts[0].database
        query = f"SELECT {column} FROM segments WHERE passage = ?"
        blob = database.value(query, self.extent.id)
        return database.unpack(blobs.view_ints, blob)

    @cached_property
    def _words(self) -> Narrow:
        return self.read("words").copy()

    def _spread(self, per_entry: NDArray[Any]) -> NDArray[Any]:
        values = np.empty(len(self), per_entry.dtype)
        for start in range(0, len(self), _CHUNK):
            chunk = slice(start, start + _CHUNK)
            per_entry.take(self._words[chunk], out=values[chunk], mode="wrap")
        return values


class FrequencyList(Passage):
    """Stands for a segment where words are only counted: `ids[i]` stands `counts[i]` times.

    The forms are in the order of their first words, whose `lines` it knows. The last word has
    an entry of its own, so that the list ends as the text does.
    """

    def __init__(self, segment: SummarizedSegment) -> None:
        self.outline, self.offset, self.forms = segment.outline, segment.offset, segment.forms
        self.ids, self.counts = segment.vocabulary, segment.read("counts").astype(np.int32)
        self._segment = segment

    def lines(self, words: Indexes) -> Indexes:
        return self._segment.read("lines").cumsum(dtype=np.intp).take(words)


def segments(passages: Iterable[StoredPassage], summarized: Container[int]) -> Iterator[Segment]:
    """The passages of one document, in segments. `summarized` has some first passages' ids."""
    for _, group in groupby(passages, lambda passage: passage.extent.segment):
        parts = list(group)
        yield (SummarizedSegment if parts[0].extent.id in summarized else Segment)(parts)


def frequency_list(passage: Passage) -> Passage:
    """The list that a corpus keeps for a segment, or else the passage itself."""
    return FrequencyList(passage) if isinstance(passage, SummarizedSegment) else passage


def weights(passage: Passage) -> Ints:
    """How many words each of its `ids` stands for."""
    return passage.counts if isinstance(passage, FrequencyList) else np.ones(len(passage), np.int32)


def sentence_starts(passage: Passage) -> Indexes:
    """The index of each sentence's first word. A corpus has these without numbering each word."""
    if isinstance(passage, SummarizedSegment):
        return _starts(passage.read("sentences"))
    if isinstance(passage, Segment):
        parts = zip(passage.parts, passage.bounds, strict=False)
        return np.concatenate([sentence_starts(part) + start for part, start in parts])
    if isinstance(passage, StoredPassage) and not passage.extent.patched:
        return _starts(passage.sentence_sizes)
    return np.flatnonzero(np.diff(passage.sentences, prepend=-1))


def write_summary(segment: Segment) -> None:
    ids = segment.ids[:-1].astype(np.intp)
    entry_of_form = np.zeros(ids.max(initial=0) + 1, np.intp)
    firsts = first_places(ids, len(entry_of_form))
    entry_of_form[ids[firsts]] = np.arange(len(firsts))
    words, firsts = np.append(entry_of_form.take(ids), len(firsts)), np.append(firsts, len(ids))
    segment.parts[0].database.put(
        "segments",
        passage=segment.extent.id,
        forms=blobs.pack_plain_ints(segment.ids[firsts]),
        counts=blobs.pack_plain_ints(np.bincount(words)),
        lines=blobs.pack_ints(np.diff(segment.lines(firsts), prepend=0)),
        sentences=blobs.pack_plain_ints(np.diff(sentence_starts(segment), append=len(segment))),
        words=blobs.pack_plain_ints(words),
    )


def _starts(sizes: NDArray[np.integer]) -> Indexes:
    starts: Indexes = sizes.cumsum(dtype=np.intp) - sizes
    return starts
