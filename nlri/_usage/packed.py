"""A long list that costs nothing to load from the cache."""

import pickle
from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

import numpy as np

Item = TypeVar("Item")


class PackedList(Sequence[Item]):
    """The items lie in one array, which the cache maps, and each is unpickled when asked for."""

    def __init__(self, items: Iterable[Item]) -> None:
        pickles = [pickle.dumps(item) for item in items]
        self._data = np.frombuffer(b"".join(pickles), np.uint8)
        self._offsets = np.cumsum([0, *map(len, pickles)])

    def __len__(self) -> int:
        return len(self._offsets) - 1

    def __getitem__(self, index: Any) -> Any:
        index = range(len(self))[index]
        return pickle.loads(self._data[self._offsets[index] : self._offsets[index + 1]].data)
