"""The fields of a word that `--where` and `--per` take, as they take those of the text."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from nlri._analysis.passage import Passage
from nlri._corpus.columns import Categories, Columns, PerForms
from nlri._corpus.levels import LEVEL_FIELDS, Levels
from nlri._model.fields import CATEGORY, FORM_FIELDS
from nlri._model.word import ORIGINS, PARTS_OF_SPEECH
from nlri._sources.document import Outline

Values = tuple[NDArray[np.intp], Sequence[str | None]]

_OF_WORDS = {"level"} | {
    name
    for name, field in FORM_FIELDS.items()
    if field.en and (field.is_text or field.kind is CATEGORY)
}


def is_word_field(name: str) -> bool:
    return name in _OF_WORDS


def has_own(outline: Outline, name: str) -> bool:
    """Whether a text has such a field itself, as a table may have a column named level."""
    return name in outline.metadata or name in outline.timelines


def form_fields(name: str | None) -> tuple[str, ...]:
    """The fields of a form that a field's values are made from."""
    if name == "level":
        return LEVEL_FIELDS
    return (name,) if name in _OF_WORDS else ()


def usual_order(name: str | None, levels: Levels) -> Sequence[str]:
    """The values of a word's field, if they have an order of their own."""
    return {"pos": PARTS_OF_SPEECH, "origin": ORIGINS, "level": levels.names}.get(name or "", ())


class FieldValues:
    """A field of the text or, where the text has none of that name, of its words."""

    def __init__(self, name: str, levels: Levels) -> None:
        self.name = name
        self._levels = levels
        self._of_forms = PerForms(self._numbered)

    def constant(self, outline: Outline) -> list[str | None]:
        """The one value of a whole document, if it has but one: no word then needs loading."""
        if self._is_of_words(outline):
            return []
        timeline = outline.timeline(self.name)
        return [timeline.at(0)] if not len(timeline.offsets) or timeline.offsets[-1] == 0 else []

    def of(self, passage: Passage) -> Values:
        """(`indexes`, `values`): word `i` has `values[indexes[i]]`."""
        if not self._is_of_words(passage.outline):
            return passage.field(self.name)
        indexes, values = self._of_forms(passage.forms)
        return passage.per_word(indexes), values

    def _is_of_words(self, outline: Outline) -> bool:
        return is_word_field(self.name) and not has_own(outline, self.name)

    def _numbered(self, forms: Columns) -> Values:
        is_level = self.name == "level"
        found = Categories.of(self._levels.of(forms)) if is_level else forms[self.name].categories()
        return found.numbers.astype(np.intp), found.values.tolist()
