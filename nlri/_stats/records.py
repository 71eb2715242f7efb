"""The values of some fields for the words of a passage. Only those asked for are worked out."""

from collections.abc import Callable, Iterator, Sequence
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nlri._analysis.passage import Passage
from nlri._analysis.per_form import Indexes, PerForm
from nlri._corpus.columns import Columns
from nlri._corpus.levels import Levels
from nlri._files.tables import Tables
from nlri._model.fields import HEADING_FIELDS, POSITION_FIELDS, Form
from nlri._text.roman import Romanizer

_POSITIONS: dict[str, Callable[[Passage, Indexes], NDArray[Any]]] = {
    "line": Passage.lines,
    "start": lambda passage, words: passage.starts[words],
    "end": lambda passage, words: passage.ends[words],
    "sentence": lambda passage, words: passage.sentences[words],
    "number": lambda passage, words: words + passage.first_number,
}


class FormValues:
    """Gives a field of many forms at once, be it stored or derived."""

    def __init__(self, romanizer: Romanizer, levels: Levels | None = None) -> None:
        self._romanizer, self._levels = romanizer, levels or Levels(Tables())

    def __call__(self, field: str, forms: Sequence[Form]) -> Sequence[Any]:
        if field == "roman":
            spoken = (self(each, forms) for each in ("phonetic", "pos", "conjugation"))
            return self._romanizer.words(*spoken)
        if field == "level":
            return self._levels.of(Columns(forms))
        return list(map(attrgetter(field), forms))


def positions(field: str, passage: Passage, words: Indexes) -> NDArray[Any]:
    return _POSITIONS[field](passage, words)


def headings(
    fields: Sequence[str], passage: Passage, words: Indexes
) -> tuple[Indexes, list[tuple[str | None, ...]]]:
    """Where the words stand, as (`indexes`, `values`); a value has a cell for each field."""
    columns = [passage.field(field, words) for field in fields]
    sizes = [len(values) for _, values in columns]
    keys = np.ravel_multi_index([indexes for indexes, _ in columns], sizes)
    distinct, inverse = np.unique(keys, return_inverse=True)
    cells = (
        map(values.__getitem__, places.tolist())
        for (_, values), places in zip(columns, np.unravel_index(distinct, sizes), strict=True)
    )
    return inverse, list(zip(*cells, strict=True))


class Records:
    """The values of `fields` for some words, as columns."""

    def __init__(self, fields: Sequence[str], values: FormValues) -> None:
        self._fields = fields
        self._of_form = [each for each in fields if each not in HEADING_FIELDS | POSITION_FIELDS]
        self._values = PerForm.many(
            lambda forms: zip(*(values(each, forms) for each in self._of_form), strict=True)
        )

    def columns(self, passage: Passage, words: Indexes) -> dict[str, Sequence[Any]]:
        columns: dict[str, Sequence[Any]] = dict.fromkeys(self._fields, ())
        if self._of_form and len(words):
            rows = self._values(passage.forms, passage.ids[words]).tolist()
            columns |= zip(self._of_form, zip(*rows, strict=True), strict=True)
        for field in self._fields:
            if field in POSITION_FIELDS:
                columns[field] = positions(field, passage, words).tolist()
            elif field in HEADING_FIELDS:
                indexes, present = passage.field(field, words)
                columns[field] = np.array(present, object)[indexes].tolist()
        return columns

    def rows(self, passage: Passage, words: Indexes) -> Iterator[tuple[Any, ...]]:
        return zip(*self.columns(passage, words).values(), strict=True)
