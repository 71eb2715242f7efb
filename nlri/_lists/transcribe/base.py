"""Puts a new text in the place of each word, and keeps the lines and all that lies between."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nlri._analysis.passage import Passage
from nlri._analysis.per_form import Indexes, PerForm
from nlri._arrays.strings import code_points
from nlri._corpus.columns import Mask
from nlri._lists.entry import GAP, ListEntry, gap
from nlri._model.fields import Form
from nlri._sources.document import Outline, Source
from nlri._text.characters import has_japanese
from nlri._text.furigana import fold

_ENTRIES_AT_ONCE = 5000
_SENTENCE_ENDS = code_points("\n。！？!?")


class Style(NamedTuple):
    """The options of `nlri romanize` that say how to write."""

    system: str = "hepburn"
    long_vowels: str | None = None
    capitals: bool = False
    upper: bool = False
    given_name_first: bool = False
    grade: int | None = None
    known_kanji: Source | None = None
    once: bool = False


class Transcriber:
    """Puts what `rewrite` gives in each word's place, and keeps the text where it gives None."""

    # The result's name as a field.
    field = "reading"
    # Whether it needs the text cut into short units.
    wants_short_units = False

    def __init__(self, rewrite: Callable[[Form], object]) -> None:
        self._rewritten = PerForm(rewrite)

    def lines(self, passages: Iterable[Passage]) -> Iterator[str]:
        """The lines of one document."""
        return split_lines(map("".join, self._ended(passages)))

    def _join(self, lines: list[str]) -> str:
        """Some of those lines as one text."""
        return "\n".join(lines)

    def entries(self, entries: Sequence[ListEntry]) -> list[str]:
        """Each entry of a list as one text."""
        words = [self._words_of(entry) for entry in entries]
        chunks = range(0, len(words), _ENTRIES_AT_ONCE)
        lines = self.lines(_passage(words[at : at + _ENTRIES_AT_ONCE]) for at in chunks)
        return [self._join(list(islice(lines, each.text.count("\n") + 1))) for each in entries]

    def _words_of(self, entry: ListEntry) -> Sequence[Form]:
        return entry.words

    def _ended(self, passages: Iterable[Passage]) -> Iterator[list[Any]]:
        """Each passage's pieces, and an end for the last line, all of which may have moved up."""
        text = ""
        for passage in passages:
            yield self._pieces(passage).tolist()
            text = passage.text or text
        if text and not text.endswith("\n"):
            yield ["\n"]

    def _pieces(self, passage: Passage) -> NDArray[Any]:
        texts = self._rewritten(passage.forms, passage.ids)
        words = np.flatnonzero(texts.astype(bool))
        texts = texts[words]
        keep_line_ends(passage, words, words, texts)
        return splice(passage, words, words, texts)


def _passage(entries: Sequence[Sequence[Form]]) -> Passage:
    """The words of some entries, an entry a line."""
    line_end = gap("\n")
    pieces = [form for words in entries for form in (*words, line_end)]
    text = "".join([form.surface for form in pieces])
    lengths = np.array([len(form.surface) for form in pieces], np.int32)
    is_word = np.array([form.pos != GAP for form in pieces])
    ends = lengths.cumsum(dtype=np.int32)[is_word]
    starts = ends - lengths[is_word]
    # A name that recurs is one and the same object, and is then rewritten only once.
    words = [form for form in pieces if form.pos != GAP]
    _, firsts, ids = np.unique(list(map(id, words)), return_index=True, return_inverse=True)
    sentence_ends = np.flatnonzero(np.isin(code_points(text), _SENTENCE_ENDS))
    return Passage(
        outline=Outline("list"),
        offset=0,
        text=text,
        before="",
        after="",
        first_line=1,
        first_number=1,
        starts=starts,
        ends=ends,
        sentences=sentence_ends.searchsorted(starts).astype(np.int32),
        ids=ids.astype(np.int32),
        forms=[words[at] for at in firsts.tolist()],
    )


def is_japanese(surface: str) -> bool:
    return has_japanese(surface) or has_japanese(fold(surface))


def split_lines(chunks: Iterable[str]) -> Iterator[str]:
    """The lines of a text that comes in chunks."""
    begun: list[str] = []
    for chunk in chunks:
        first, *others = chunk.split("\n")
        begun.append(first)
        if others:
            yield "".join(begun)
            yield from others[:-1]
            begun = others[-1:]
    if last := "".join(begun):
        yield last


def line_ends(passage: Passage, firsts: Indexes, lasts: Indexes) -> Indexes:
    """How many line ends lie within each span of words: one, if hard-wrapped text cuts it."""
    offsets = np.flatnonzero(code_points(passage.text) == ord("\n")) + passage.offset
    return offsets.searchsorted(passage.ends[lasts]) - offsets.searchsorted(passage.starts[firsts])


def keep_line_ends(passage: Passage, firsts: Indexes, lasts: Indexes, texts: NDArray[Any]) -> Mask:
    """Put the line ends from within each span after its text, and say which spans had any."""
    counts = line_ends(passage, firsts, lasts)
    for index in np.flatnonzero(counts).tolist():
        texts[index] += "\n" * counts[index]
    return counts > 0


def splice(passage: Passage, firsts: Indexes, lasts: Indexes, texts: NDArray[Any]) -> NDArray[Any]:
    """By turns, the text between the spans of words, and what takes each span's place."""
    text = passage.text
    starts = np.append(0, passage.ends[lasts] - passage.offset)
    ends = np.append(passage.starts[firsts] - passage.offset, len(text))
    gaps = np.flatnonzero(starts < ends)
    spans = zip(starts[gaps].tolist(), ends[gaps].tolist(), strict=True)
    pieces = np.full(2 * len(texts) + 1, "", object)
    pieces[2 * gaps] = [text[start:end] for start, end in spans]
    pieces[1::2] = texts
    return pieces
