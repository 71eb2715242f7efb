"""The `Word` records of a passage, made with as little work for each word as can be."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain
from typing import Any, Self

import numpy as np
from numpy.typing import DTypeLike, NDArray

from nlri._analysis.passage import Passage
from nlri._report.writers.figures import rows_of
from nlri._report.writers.records import Dialect, utf8
from nlri._script.memo import BatchMemo, Memo
from nlri._script.roman import Romanizer
from nlri._word import Form, Word, form_keys

Indexes = NDArray[np.intp]

# The parts of a record: what holds for a stretch of text, for one word, and for one form.
HEADINGS = slice(0, Word._fields.index("line"))
NUMBERS = slice(HEADINGS.stop, Word._fields.index("surface"))
FORM = slice(NUMBERS.stop, len(Word._fields))

# The FORM part starts with so many strings of the word's own; its other values recur.
_SPELLINGS = Word._fields[FORM].index("pos")
_REMEMBERED_FORMS, _REMEMBERED_CELLS = 24_000, 3000


class PerForm:
    """A function of a form, worked out only for the forms that are met, and once for each."""

    def __init__(self, function: Callable[[Form], object], kind: DTypeLike = object) -> None:
        self._work_out: Callable[[list[Form]], Iterable[object]] = partial(map, function)
        self._remembered = BatchMemo[Hashable, object](_REMEMBERED_FORMS)
        self._kind = kind
        self._reset(())

    @classmethod
    def many(
        cls, function: Callable[[list[Form]], Iterable[object]], kind: DTypeLike = object
    ) -> Self:
        """From a function that takes many forms at once."""
        per_form = cls(id, kind)
        per_form._work_out = function
        return per_form

    def _reset(self, forms: Sequence[Form]) -> None:
        self._forms = forms
        self._values = np.empty(len(forms), self._kind)
        self._unknown = np.ones(len(forms), bool)

    def __call__(self, forms: Sequence[Form], ids: NDArray[np.int32]) -> NDArray[Any]:
        """The function's value for each `forms[id]`."""
        if forms is not self._forms or len(forms) != len(self._values):
            self._reset(forms)
        if (unknown := self._unknown.take(ids)).any():
            new = sorted(set(ids.compress(unknown).tolist()))
            met = list(map(forms.__getitem__, new))
            keys = form_keys(met)
            values = self._remembered.recall(keys, lambda at: self._work_out([met[i] for i in at]))
            places = np.array(new)
            self._values[places] = np.fromiter(values, self._kind, len(new))
            self._unknown[places] = False
        return self._values.take(ids)


def form_values(form: Form, romanizer: Romanizer) -> tuple[Any, ...]:
    """The FORM part of a record."""
    return (
        form.surface,
        form.reading,
        romanizer.word(form.phonetic, form.pos, form.conjugation),
        form.lemma,
        form.headword,
        form.pos,
        form.conjugation,
        form.origin,
        form.frequency,
        form.thesaurus,
        form.doubt,
    )


def headings(passage: Passage, words: Indexes) -> tuple[Indexes, list[tuple[str | None, ...]]]:
    """Where the words stand, as (`indexes`, `values`); a value is (document, section, page)."""
    sections, section_names = passage.field("section")
    pages, page_names = passage.field("page")
    pairs = sections[words] * len(page_names) + pages[words]
    distinct, indexes = np.unique(pairs, return_inverse=True)
    places = (divmod(pair, len(page_names)) for pair in distinct.tolist())
    name = passage.outline.name
    return indexes, [(name, section_names[section], page_names[page]) for section, page in places]


def numbers(passage: Passage, words: Indexes) -> list[NDArray[Any]]:
    """The line, start, end, sentence and running number of each of the words."""
    by_word = (passage.starts, passage.ends, passage.sentences)
    return [
        passage.lines(words),
        *(column[words] for column in by_word),
        words + passage.first_number,
    ]


def records(passage: Passage, words: Indexes, values_of: PerForm) -> Iterator[tuple[Any, ...]]:
    """The values of each word's `Word` fields; `values_of` gives those of its form."""
    indexes, heads = headings(passage, words)
    figures = zip(*(column.tolist() for column in numbers(passage, words)), strict=True)
    forms = values_of(passage.forms, passage.ids[words]).tolist()
    for index, figure, values in zip(indexes.tolist(), figures, forms, strict=True):
        yield heads[index] + figure + values


class Formatter:
    """Writes records in UTF-8, with every cell but the numbers made once for many."""

    def __init__(self, dialect: Dialect, romanizer: Romanizer) -> None:
        slots = dialect.slots(Word._fields)
        self._romanizer = romanizer
        self._heading = _filler(dialect, slots[HEADINGS])
        self._before_numbers = [utf8(slot.removesuffix("%s")) for slot in slots[NUMBERS]]
        self._spellings = _filler(dialect, slots[FORM][:_SPELLINGS])
        # Letters need neither quotes nor escapes, so they can go into the pattern as they are.
        self._letters = self._spellings(["あ"] * _SPELLINGS).replace("あ", "%s")
        self._tags = [_recurring(dialect, slot) for slot in slots[FORM][_SPELLINGS:]]
        self._forms = PerForm.many(self._form_cells)

    def records(self, passage: Passage, words: Indexes, end: bytes) -> bytes:
        """The words' records, each followed by `end`. No work is left in Python for each word."""
        indexes, values = headings(passage, words)
        cells = np.empty((len(words), 2), object)
        cells[:, 0] = np.array([utf8(self._heading(each)) for each in values], object)[indexes]
        cells[:, 1] = self._forms(passage.forms, passage.ids[words])
        figures: Iterable[tuple[Any, Any]] = zip(
            self._before_numbers, numbers(passage, words), strict=True
        )
        pattern = rows_of([b"%b", *chain.from_iterable(figures), b"%b" + end], len(words))
        return pattern % tuple(cells.ravel().tolist())

    def _form_cells(self, forms: list[Form]) -> Iterator[bytes]:
        surfaces, readings, phonetics, lemmas, headwords, _, _, *tags = zip(*forms, strict=True)
        romans = self._romanizer.words(phonetics, *tags[:2])
        spelt = (
            self._letters % each if "".join(each).isalpha() else self._spellings(each)
            for each in zip(surfaces, readings, romans, lemmas, headwords, strict=True)
        )
        cells = map(map, self._tags, tags)
        return map(utf8, map("".join, zip(spelt, *cells, strict=True)))


def _filler(dialect: Dialect, slots: Sequence[str]) -> Callable[[Sequence[Any]], str]:
    pattern = "".join(slots)
    return lambda values: pattern % tuple(map(dialect.cell, values))


def _recurring(dialect: Dialect, slot: str) -> Callable[[Any], str]:
    return Memo[Any, str](lambda value: slot % dialect.cell(value), _REMEMBERED_CELLS).__getitem__
