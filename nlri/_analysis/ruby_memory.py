"""A document remembers: ruby that is given once holds for the same word further on."""

from collections.abc import Collection, Container, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nlri._analysis.offsets import fused
from nlri._analysis.ruby_propagation import RubyBase, RubyPropagation, RubyScope
from nlri._arrays.strings import code_points, from_code_points
from nlri._engine.base import Span, Words
from nlri._model.fields import Form
from nlri._sources.document import Document, Ruby
from nlri._text.characters import VOICING_MARKS, has_kanji, unvoiced, voiced, without_spaces


class _Occurrence(NamedTuple):
    """`text[start:end]`, which lies in the words from `first` to `last`, and in the short units
    that make up `text[front:back]`."""

    start: int
    end: int
    first: int
    last: int
    front: int
    back: int


# A name's place and reading.
_Name = tuple[_Occurrence, str]


class _Lesson(NamedTuple):
    reading: str
    has_honorific: bool
    # Whether it is a person's name that the lexicon lacks.
    is_name: bool


class Recalled(NamedTuple):
    """What a memory has for one stretch: the ruby that is left out there, and the new names."""

    memory: "DocumentMemory"
    rubies: list[Ruby]
    names: list[_Name]


class DocumentMemory:
    """`own_words` are those of a user's dictionary, which outranks what is only remembered."""

    def __init__(
        self,
        document: Document,
        propagation: RubyPropagation,
        own_words: Container[str],
    ) -> None:
        self._text, self._wraps = document.text, np.array(document.soft_breaks, np.intp)
        self._propagation, self._own_words = propagation, own_words
        self._called = propagation.called_by_name(document.text)
        bases = (
            (without_spaces(self._text[start:end]), kana) for start, end, kana in document.rubies
        )
        propagation.new_names.prepare((base, kana, base in self._called) for base, kana in bases)
        # None for a word that the author reads in several ways.
        self._lessons: dict[RubyBase, _Lesson | None] = {}
        # The strings that have had ruby, under their first two characters.
        self._bases: dict[str, set[str]] = {}

    def recall(self, words: Words, rubies: Sequence[Ruby]) -> Recalled:
        """Learn from each ruby of the next stretch in its turn, and recall what fits there."""
        if not len(words.ids):
            return Recalled(self, [], [])
        taught = {(a, b): kana for a, b, kana in rubies if has_kanji(self._text[a:b])}
        for base in (without_spaces(self._text[start:end]) for start, end in taught):
            self._bases.setdefault(base[:2], set()).add(base)
        misread: list[tuple[_Occurrence, RubyBase, _Lesson]] = []
        names: list[_Name] = []
        done = 0
        for place in _places(words, [*taught, *self._repeats(words, rubies)]):
            spelling = self._spelling(words, place)
            if own := taught.get(place[:2]):
                self._learn(spelling, own, words, place)
            lesson = self._lessons.get(spelling)
            if not lesson or place.start < done:
                continue
            if words.forms[words.ids[place.first]].surface in self._own_words:
                continue
            done = place.end
            if lesson.is_name:
                names.append((place, lesson.reading))
            if not own and not _is_read_so(words, place, lesson.reading):
                misread.append((place, spelling, lesson))
        self._propagation.reaches.prepare(
            (spelling, lesson.reading, lesson.has_honorific) for _, spelling, lesson in misread
        )
        recalled = [
            Ruby(place.start, place.end, lesson.reading)
            for place, spelling, lesson in misread
            if lesson.is_name or self._holds(spelling, lesson, words, place)
        ]
        return Recalled(self, recalled, names)

    def _repeats(self, words: Words, rubies: Sequence[Ruby]) -> Iterator[Span]:
        """Where a string that has had ruby stands without, also if a line wraps inside it."""
        start, end = int(words.starts[0]), int(words.ends[-1])
        codes = code_points(self._text[start:end]).copy()
        for ruby in rubies:
            codes[max(ruby.start - start, 0) : max(ruby.end - start, 0)] = 0
        wraps = self._wraps[slice(*self._wraps.searchsorted([start, end]))]
        codes, offsets = (
            np.delete(codes, wraps - start),
            np.delete(np.arange(start, end), wraps - start),
        )
        text = from_code_points(codes)
        for at in _beginnings(codes, self._bases).tolist():
            for head in {text[at], text[at : at + 2]}:
                for base in self._bases.get(head, ()):
                    if text.startswith(base, at):
                        yield offsets.item(at), offsets.item(at + len(base) - 1) + 1

    def _spelling(self, words: Words, place: _Occurrence) -> RubyBase:
        """A stretch with the rest of its short units, by which 京都 in 東京都 is another word."""
        start, end, _, last, front, back = place
        text, form = self._text, words.forms[words.ids.item(last)]
        behind = text[end:back]
        if form.conjugation and back == words.ends[last]:
            stem = without_spaces(text[words.starts[last] : end])
            behind = form.lemma[len(stem) :] if form.lemma.startswith(stem) else behind
        return RubyBase(
            without_spaces(text[front:start]),
            without_spaces(text[start:end]),
            without_spaces(behind),
        )

    def _learn(self, spelling: RubyBase, reading: str, words: Words, place: _Occurrence) -> None:
        is_behind_kanji = has_kanji(self._text[place.start - 1 : place.start])
        if (is_behind_kanji or place.start > words.starts[place.first]) and not spelling.before:
            reading = self._propagation.alone(spelling, reading)
        if spelling not in self._lessons:
            is_name = self._is_new_name(spelling, reading, is_cut=place.first < place.last)
            self._lessons[spelling] = _Lesson(reading, self._has_honorific(place), is_name)
        earlier = self._lessons[spelling]
        if earlier and unvoiced(earlier.reading) != unvoiced(reading):
            self._lessons[spelling] = None

    def _is_new_name(self, spelling: RubyBase, reading: str, *, is_cut: bool) -> bool:
        before, base, behind = spelling
        is_called = base in self._called
        if before or behind or not self._propagation.new_names[base, reading, is_called]:
            return False
        # With no honorific to show it, a name is at least used again, or was cut into words.
        return is_called or is_cut or self._text.find(base) != self._text.rfind(base)

    def _has_honorific(self, place: _Occurrence) -> bool:
        return self._propagation.honorific.match(self._text, place.end) is not None

    def _holds(self, spelling: RubyBase, lesson: _Lesson, words: Words, place: _Occurrence) -> bool:
        reach = self._propagation.reaches[spelling, lesson.reading, lesson.has_honorific]
        if reach is RubyScope.OUTSIDE_COMPOUNDS:
            start, end = words.starts[place.first], words.ends[place.last]
            rest = self._text[start : place.start] + self._text[place.end : end]
            return not has_kanji(rest) or self._has_honorific(place)
        if reach is RubyScope.BEFORE_HONORIFIC:
            return self._has_honorific(place)
        return reach is RubyScope.EVERYWHERE

    def with_names(self, words: Words, names: list[_Name]) -> tuple[Words, NDArray[np.intp]]:
        """The words with each name as one, and which of them are left."""
        is_kept, ends, done = np.ones(len(words.ids), bool), words.ends.copy(), -1
        ids: dict[Form, int] = {}
        for (start, end, first, last, _, _), reading in names:
            if first <= done:
                continue
            cuts = words.starts[first], start, end, ends[last]
            pieces = [self._text[a:b] for a, b in pairwise(cuts)]
            form = fused([words.forms[index] for index in words.ids[first : last + 1]])
            form = form._replace(surface="".join(pieces))
            form = self._propagation.as_name(form, RubyBase(*map(without_spaces, pieces)), reading)
            words.ids[first] = ids.setdefault(form, len(words.forms) + len(ids))
            is_kept[first + 1 : last + 1], ends[first], done = False, ends[last], last
        kept = np.flatnonzero(is_kept)
        return Words(words.starts[kept], ends[kept], words.ids[kept], [*words.forms, *ids]), kept


def _beginnings(codes: NDArray[np.uint32], heads: Collection[str]) -> NDArray[np.intp]:
    """Where one of `heads`, of one or two characters, stands in a text."""
    pairs = np.sort(code_points("".join(head.ljust(2, "\0") for head in heads)).view(np.uint64))
    at = np.flatnonzero(np.isin(codes, pairs.view(np.uint32)[::2], kind="table"))
    first, second = (np.append(codes, 0).take(at + step).astype(np.uint64) for step in (0, 1))
    keys = np.array([first, first | second << 32])
    return at.compress((pairs.take(pairs.searchsorted(keys), mode="clip") == keys).any(axis=0))


def _places(words: Words, spans: list[Span]) -> list[_Occurrence]:
    """The places of some spans in the text's order; of two at one start, the longer first."""
    starts, ends = np.array(spans, np.intp).reshape(-1, 2).T
    firsts, lasts = words.ends.searchsorted(starts, "right"), words.starts.searchsorted(ends) - 1
    opens, closes = (np.sort(np.append(each, words.cuts)) for each in (words.starts, words.ends))
    fronts = opens.take(opens.searchsorted(starts, "right") - 1, mode="clip")
    backs = closes.take(closes.searchsorted(ends), mode="clip")
    fronts = np.maximum(fronts, words.starts.take(firsts, mode="clip"))
    backs = np.minimum(backs, words.ends.take(lasts, mode="clip"))
    order = np.lexsort((-ends, starts))
    table = np.column_stack([starts, ends, firsts, lasts, fronts, backs])
    return list(map(_Occurrence._make, table[order[(firsts <= lasts)[order]]].tolist()))


def _is_read_so(words: Words, place: _Occurrence, reading: str) -> bool:
    """Whether the engine has this reading, which a compound may voice, and no doubt."""
    start, end, first, last, _, _ = place
    forms = [words.forms[index] for index in words.ids[first : last + 1].tolist()]
    found = "".join([form.reading for form in forms])
    if words.starts.item(first) < start:
        return reading in found or any(voiced(reading, mark) in found for mark in VOICING_MARKS)
    is_same = found == reading if end == words.ends.item(last) else found.startswith(reading)
    return is_same and not any(form.doubt for form in forms)
