"""An analysed stretch of a document, held as arrays so that millions of words stay cheap."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nlri._arrays.strings import code_points
from nlri._model.fields import Form
from nlri._sources.document import Outline, Ruby

# How many characters of context a passage keeps from beyond each of its ends.
MARGIN = 200


@dataclass(eq=False)
class Passage:
    """Whole sentences of one document. A document's passages, in order, tile its text.

    Word `i` spans `starts[i]:ends[i]` of the document's text, and its form is `forms[ids[i]]`.
    `forms` may hold forms that this passage does not use, and may be one object shared by many
    passages, so work done for each form can be kept for as long as `forms` is the same object.
    Lines, sentences and running numbers count from 1 in each document.
    """

    outline: Outline
    offset: int
    text: str
    before: str
    after: str
    first_line: int
    first_number: int
    starts: NDArray[np.int32]
    ends: NDArray[np.int32]
    sentences: NDArray[np.int32]
    ids: NDArray[np.int32]
    forms: Sequence[Form]
    # The author's ruby in this stretch; a passage from a corpus file has none.
    rubies: Sequence[Ruby] = ()

    def __len__(self) -> int:
        return len(self.ids)

    def changed(self, **changes: Any) -> "Passage":
        """A copy with other values, also of a passage that loads its parts from a corpus."""
        own = {each.name: getattr(self, each.name) for each in fields(Passage)}
        return Passage(**own | changes)

    def form(self, index: int) -> Form:
        return self.forms[int(self.ids[index])]

    def ids_at(self, words: NDArray[np.intp]) -> NDArray[np.int32]:
        """The ids of some words; an index beyond the end means the last word."""
        return self.ids.take(words, mode="clip")

    def per_word(self, per_form: NDArray[Any]) -> NDArray[Any]:
        """A value for each word, from one for each form."""
        return per_form.take(self.ids)

    def excerpt(self, start: int, end: int) -> str:
        """The document's text from `start` to `end`, as far as the margins reach."""
        start, end = start - self.offset, end - self.offset
        before = self.before[max(len(self.before) + start, 0) : max(len(self.before) + end, 0)]
        after = self.after[max(start - len(self.text), 0) : max(end - len(self.text), 0)]
        return before + self.text[max(start, 0) : max(end, 0)] + after

    def lines(self, words: NDArray[np.intp]) -> NDArray[np.intp]:
        """The line on which each of the words starts."""
        line_ends = np.flatnonzero(code_points(self.text) == ord("\n")) + self.offset
        return np.searchsorted(line_ends, self.starts[words]) + self.first_line

    def field(
        self, name: str, words: NDArray[np.intp] | slice = slice(None)
    ) -> tuple[NDArray[np.intp], list[str | None]]:
        """A field of the `words`, as (`indexes`, `values`): word `i` has `values[indexes[i]]`."""
        offsets, values = self.outline.timeline(name)
        ends = [self.offset, self.offset + len(self.text)]
        first, last = np.searchsorted(offsets, ends, side="right").tolist()
        indexes = np.searchsorted(offsets[first:last], self.starts[words], side="right")
        return indexes, [values[first - 1] if first else None, *values[first:last]]
