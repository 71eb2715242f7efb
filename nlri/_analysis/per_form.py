"""Work that is done once for each form of a passage, not for each word."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, Self

import numpy as np
from numpy.typing import DTypeLike, NDArray

from nlri._model.fields import Form

Indexes = NDArray[np.intp]


class PerForm:
    """A function of a form, worked out only for the forms that are met, and once for each.

    The values are kept for as long as passages share their list of forms. To keep them longer does
    not pay: two thirds of a batch's forms are new.
    """

    def __init__(self, function: Callable[[Form], object], kind: DTypeLike = object) -> None:
        self._work_out: Callable[[list[Form]], Iterable[object]] = partial(map, function)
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
            places = np.sort(ids.compress(unknown))
            places = places.compress(np.diff(places, prepend=-1))
            values = self._work_out(list(map(forms.__getitem__, places.tolist())))
            self._values[places] = np.fromiter(values, self._kind, len(places))
            self._unknown[places] = False
        return self._values.take(ids)
