"""Questions put to all the forms of a passage at once, of which there may be 300,000."""

import re
from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from nlri._corpus.open import form_column
from nlri._word import Form

Mask = NDArray[np.bool_]
Result = TypeVar("Result")

# Parts the values of a column. No document holds it, since every line end has become "\n".
SEPARATOR = "\r"
_WRAP = re.compile(r"[^\S\r]*\n[^\S\r]*")


class Columns:
    """Some forms, field by field. A field is fetched when it is first asked for."""

    def __init__(self, forms: Sequence[Form]) -> None:
        self.forms = forms
        self._columns: dict[str, list[Any]] = {}

    def __len__(self) -> int:
        return len(self.forms)

    def __getitem__(self, name: str) -> list[Any]:
        if name not in self._columns:
            column = form_column(self.forms, name)
            if name == "surface" and "\n" in "".join(column):
                # A word that was wrapped over a line end is the same word as any other.
                column = ["".join(each.split()) if "\n" in each else each for each in column]
            self._columns[name] = column
        return self._columns[name]

    def among(self, name: str, values: Collection[Any]) -> Mask:
        """Which forms have one of `values` in the field `name`."""
        return np.fromiter(map(values.__contains__, self[name]), np.bool_, len(self))

    def search(self, name: str, pattern: str) -> list[tuple[int, str]]:
        """Each form whose field is matched whole by `pattern`, in any letter case, and its value.

        One search of the joined column is several times faster than one for each form.
        """
        find = partial(_search, pattern)
        if hasattr(self.forms, "search"):
            return list(self.forms.search(name, find)) if self.forms else []
        return find(SEPARATOR.join(self[name]))

    def mask(self, indexes: Sequence[int]) -> Mask:
        mask = np.zeros(len(self), np.bool_)
        mask[np.array(indexes, np.intp)] = True
        return mask


def _search(pattern: str, values: str) -> list[tuple[int, str]]:
    joined = SEPARATOR + values + SEPARATOR
    if "\n" in joined:
        joined = _WRAP.sub("", joined)
    hits = []
    index = offset = 0
    for found in re.finditer(f"{SEPARATOR}((?i:{pattern}))(?={SEPARATOR})", joined):
        index += joined.count(SEPARATOR, offset, found.start())
        offset = found.start()
        hits.append((index, found[1]))
    return hits


class PerForms(Generic[Result]):
    """Keeps the result of `work` for as long as passages bring the same `forms`."""

    def __init__(self, work: Callable[[Columns], Result]) -> None:
        self._work = work
        self._last: tuple[Sequence[Form], int, Result] | None = None

    def __call__(self, forms: Sequence[Form]) -> Result:
        last = self._last
        if last is None or last[0] is not forms or last[1] != len(forms):
            last = self._last = forms, len(forms), self._work(Columns(forms))
        return last[2]
