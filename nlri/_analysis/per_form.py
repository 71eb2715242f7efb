"""Work that is done once for each form of a passage, not for each word."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import partial
from typing import Any, Self

import numpy as np
from numpy.typing import DTypeLike, NDArray

from nlri._arrays.memo import BatchMemo
from nlri._model.fields import Form, form_keys

Indexes = NDArray[np.intp]

_REMEMBERED_FORMS = 24_000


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
            places = np.sort(ids.compress(unknown))
            places = places.compress(np.diff(places, prepend=-1))
            met = list(map(forms.__getitem__, places.tolist()))
            keys = form_keys(met)
            values = self._remembered.recall(keys, lambda at: self._work_out([met[i] for i in at]))
            self._values[places] = np.fromiter(values, self._kind, len(met))
            self._unknown[places] = False
        return self._values.take(ids)
