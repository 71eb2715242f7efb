"""The `Word` records of a passage, made with as little work for each word as can be."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nlri._analysis.passage import Passage
from nlri._script.roman import Romanizer
from nlri._word import Form, Word

Indexes = NDArray[np.intp]

# A record is the fields of the word's place, then those of its form.
PLACE_FIELDS = Word._fields[: Word._fields.index("surface")]
FORM_FIELDS = Word._fields[len(PLACE_FIELDS) :]
_REMEMBERED_FORMS = 60_000


class PerForm:
    """A function of a form, worked out once for all the words that have the form."""

    def __init__(self, function: Callable[[Form], object]) -> None:
        self._function = lru_cache(_REMEMBERED_FORMS)(function)
        self._reset(())

    def _reset(self, forms: Sequence[Form]) -> None:
        self._forms = forms
        self._values = np.empty(len(forms), object)
        self._known = np.zeros(len(forms), bool)

    def __call__(self, passage: Passage, words: Indexes) -> NDArray[np.object_]:
        """The function's value for each of the `words`."""
        forms, ids = passage.forms, passage.ids[words]
        if forms is not self._forms:
            self._reset(forms)
        new = np.unique(ids[~self._known[ids]])
        values = map(self._function, map(forms.__getitem__, new.tolist()))
        self._values[new] = np.fromiter(values, object, len(new))
        self._known[new] = True
        return self._values[ids]


def form_values(form: Form, romanizer: Romanizer) -> tuple[Any, ...]:
    """The values of FORM_FIELDS."""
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
    by_word = (passage.lines(), passage.starts, passage.ends, passage.sentences)
    return [*(column[words] for column in by_word), words + passage.first_number]


def records(passage: Passage, words: Indexes, values_of: PerForm) -> Iterator[Word]:
    """The records of the words; `values_of` gives the values of FORM_FIELDS."""
    indexes, heads = headings(passage, words)
    figures = zip(*(column.tolist() for column in numbers(passage, words)), strict=True)
    for index, figure, values in zip(
        indexes.tolist(), figures, values_of(passage, words), strict=True
    ):
        yield Word._make(heads[index] + figure + values)
