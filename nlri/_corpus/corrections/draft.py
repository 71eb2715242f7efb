"""The words of one passage while corrections are laid on them."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial

import numpy as np
from numpy.typing import NDArray

from nlri._corpus.corrections.form_builder import FormBuilder
from nlri._corpus.corrections.unspaced import UnspacedText
from nlri._corpus.query.base import Indexes
from nlri._corpus.store.blobs import Ints
from nlri._corpus.store.passages import Patch, StoredPassage
from nlri._model.fields import Form

# The rows of a draft's words. ORIGIN is the word's index in the engine's analysis, or CORRECTED.
START, END, SENTENCE, FORM, ORIGIN = range(5)
CORRECTED = -1


class PassageDraft:
    """A place is the offset, in the document, at which a correction's text starts."""

    def __init__(self, passage: StoredPassage, builder: FormBuilder) -> None:
        self.passage = passage
        self._builder = builder

    @cached_property
    def unspaced(self) -> UnspacedText:
        return UnspacedText(self.passage.text, self.passage.offset)

    @cached_property
    def _analysed(self) -> Ints:
        passage = self.passage
        rows = [*passage.analysed_spans, passage.analysed_sentences, passage.analysed_ids]
        return np.vstack([*rows, np.arange(len(passage.analysed_ids), dtype=np.int32)])

    @cached_property
    def words(self) -> Ints:
        if not self.passage.extent.patched:
            return self._analysed.copy()
        patch = self.passage.patch
        patched = [*patch.words, np.full(len(patch.indexes), CORRECTED, np.int32)]
        return np.vstack([patch.over(*rows) for rows in zip(self._analysed, patched, strict=True)])

    def patch(self) -> Patch:
        origins = self.words[ORIGIN]
        dropped = np.ones(self._analysed.shape[1] + 1, bool)
        dropped[origins] = dropped[CORRECTED] = False
        indexes = np.flatnonzero(origins == CORRECTED).astype(np.int32)
        words = self.words[:ORIGIN, indexes]
        return Patch(np.flatnonzero(dropped).astype(np.int32), indexes, words)

    def form(self, word: int) -> Form:
        return self._builder.forms[int(self.words[FORM, word])]

    def analysed_forms(self) -> Ints:
        """The engine's form for each word, or -1 if it cut the text otherwise there."""
        analysed = self._analysed
        beneath = analysed.take(analysed[START].searchsorted(self.words[START]), 1, mode="clip")
        is_same = (beneath[[START, END]] == self.words[[START, END]]).all(axis=0)
        return np.where(is_same, beneath[FORM], -1)

    def text_of(self, first: int, last: int) -> str:
        """Some words without their white space."""
        start, stop = self.unspaced.indexes([self.words[START, first], self.words[END, last]])
        return self.unspaced.text[start:stop]

    def occurrences(self, text: str) -> Indexes:
        if not all(map(self.passage.text.__contains__, text)):
            return np.zeros(0, np.intp)
        return self.unspaced.offsets[self.unspaced.occurrences(text)]

    def ends(self, text: str, places: Indexes) -> Indexes:
        last = self.unspaced.indexes(places) + len(text) - 1
        return self.unspaced.offsets.take(last, mode="clip") + 1

    def can_take(self, text: str, places: Indexes) -> NDArray[np.bool_]:
        """Whether the text is at each place, within one sentence."""
        is_there = np.isin(places, self.occurrences(text))
        first, last = self.overlapped(places[is_there], self.ends(text, places[is_there]))
        is_there[is_there] = self.words[SENTENCE, first] == self.words[SENTENCE, last]
        return is_there

    def is_whole(self, text: str, places: Indexes, *, one_word: bool) -> NDArray[np.bool_]:
        """Whether the text at each place is one word, or else a run of words in a sentence."""
        ends = self.ends(text, places)
        first, last = self.overlapped(places, ends)
        words = self.words
        fits: NDArray[np.bool_] = (words[START, first] == places) & (words[END, last] == ends)
        fits &= first == last if one_word else words[SENTENCE, first] == words[SENTENCE, last]
        return fits

    def has_cut(self, offset: int) -> bool:
        word = np.searchsorted(self.words[END], offset, "right")
        return bool(word == self.words.shape[1] or self.words[START, word] >= offset)

    def sentences(self, places: Indexes) -> Ints:
        sentences: Ints = self.words[SENTENCE, self.overlapped(places, places + 1)[0]]
        return sentences

    def restore(self, sentences: Ints) -> None:
        """Take some sentences back to the engine's analysis."""
        # Each sentence is a run of words, here as there: the runs are taken from each in turn.
        edges = (np.unique(sentences)[:, None] + np.arange(2, dtype=np.int32)).ravel()
        sources = self.words, self._analysed
        cuts = [np.searchsorted(each[SENTENCE], edges).tolist() for each in sources]
        bounds = [[0, *each, None] for each in cuts]
        runs = [
            sources[run % 2][:, bounds[run % 2][run] : bounds[run % 2][run + 1]]
            for run in range(len(edges) + 1)
        ]
        self.words = np.hstack(runs)

    def apply(
        self, surfaces: Sequence[str], places: Indexes, form_of: Callable[[int, int], int]
    ) -> None:
        """Put words at the places, which ascend and do not overlap.

        `form_of` is told the word's index, and the form of a word that has its span now, or -1.
        """
        lengths = np.array(list(map(len, surfaces)))
        stops = self.unspaced.indexes(places)[:, None] + np.cumsum(lengths)
        starts, ends = self.unspaced.offsets[stops - lengths], self.unspaced.offsets[stops - 1] + 1
        self._cut_around(starts[:, 0], ends[:, -1])
        first, last = self.overlapped(starts[:, 0], ends[:, -1])
        new = np.full((5, *starts.shape), CORRECTED, np.int32)
        new[START], new[END], new[SENTENCE] = starts, ends, self.words[SENTENCE, first][:, None]
        for index, length in enumerate(lengths):
            spans = starts[:, index], ends[:, index]
            new[FORM, :, index] = self._ids(partial(form_of, index), length, *spans)
        self._replace(first, last, new)

    def overlapped(self, starts: Indexes, ends: Indexes) -> tuple[Indexes, Indexes]:
        """The first and the last word that each span touches."""
        # Needles of another type would make NumPy convert the whole haystack.
        first = np.searchsorted(self.words[END], starts.astype(np.int32), "right")
        return first, np.searchsorted(self.words[START], ends.astype(np.int32)) - 1

    def _ids(
        self, form_of: Callable[[int], int], length: int, starts: Indexes, ends: Indexes
    ) -> Indexes:
        """The forms of one word at each of its places."""
        words = self.words[:, self.overlapped(starts, ends)[0]]
        standing = np.where((words[START] == starts) & (words[END] == ends), words[FORM], -1)
        distinct, inverse = np.unique(standing, return_inverse=True)
        ids = np.array(list(map(form_of, distinct.tolist())))[inverse]
        for at in np.flatnonzero(ends - starts != length):
            ids[at] = self._builder.respelt(ids[at], self.passage.excerpt(starts[at], ends[at]))
        return ids

    def _cut_around(self, starts: Indexes, ends: Indexes) -> None:
        """Cut each word that reaches over the edge of a span, as another engine's words may."""
        first, last = self.overlapped(starts, ends)
        inside = [starts[self.words[START, first] < starts], ends[self.words[END, last] > ends]]
        for offset in np.concatenate(inside).tolist():
            if not self.has_cut(offset):
                self._cut(offset)

    def _cut(self, offset: int) -> None:
        word = np.searchsorted(self.words[END], [offset], "right")
        halves = self.words[:, word].repeat(2, axis=1)
        [index] = self.unspaced.indexes(offset)
        halves[END, 0] = self.unspaced.offsets[index - 1] + 1
        halves[START, 1] = self.unspaced.offsets[index]
        written = map(self.passage.excerpt, halves[START].tolist(), halves[END].tolist())
        halves[FORM], halves[ORIGIN] = list(map(self._builder.left_over, written)), CORRECTED
        self._replace(word, word, halves[:, None, :])

    def _replace(self, first: Indexes, last: Indexes, new: Ints) -> None:
        """Put `new[:, i]` in the place of the words from `first[i]` to `last[i]`."""
        old, count = last - first + 1, new.shape[2]
        if (old != count).any():
            copies = np.ones(self.words.shape[1], np.intp)
            copies[np.repeat(first - np.cumsum(old) + old, old) + np.arange(old.sum())] = 0
            copies[first] = count
            self.words = self.words.repeat(copies, axis=1)
            first = first + np.cumsum(count - old) - (count - old)
        self.words[:, first[:, None] + np.arange(count)] = new
