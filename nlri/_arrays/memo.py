"""Dictionaries that fill themselves."""

from collections.abc import Callable, Iterable, Sequence
from itertools import repeat
from math import inf
from typing import Any, Generic, TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")

_MISSING = object()


class Memo(dict[Key, Value]):
    """Works out a missing value once. Unlike `functools.cache`, it can serve `str.translate`."""

    def __init__(self, compute: Callable[[Key], Value], limit: float = inf) -> None:
        self._compute, self._limit = compute, limit

    def __missing__(self, key: Key) -> Value:
        if len(self) >= self._limit:
            self.clear()
        self[key] = value = self._compute(key)
        return value


class BulkMemo(dict[Key, Value]):
    """A memo for values that are far cheaper to work out many at a time."""

    def __init__(self, compute: Callable[[list[Key]], Iterable[Value]], limit: int) -> None:
        self._compute, self._limit = compute, limit

    def prepare(self, keys: Iterable[Key]) -> None:
        """Work out the values that will soon be asked for."""
        wanted = dict.fromkeys(keys)
        if len(self) > self._limit:
            for key in self.keys() - wanted:
                del self[key]
        if new := [key for key in wanted if key not in self]:
            self.update(zip(new, self._compute(new), strict=True))

    def __missing__(self, key: Key) -> Value:
        [self[key]] = self._compute([key])
        return self[key]


class Numbering(dict[Key, int]):
    """Gives each new key the next number."""

    def __missing__(self, key: Key) -> int:
        self[key] = number = len(self)
        return number


class BatchMemo(Generic[Key, Value]):
    """Works out missing values many at a time. When it is full, it keeps those that were asked
    for again, since half the words of a text never recur."""

    def __init__(self, limit: int) -> None:
        self._limit = limit
        self._once: dict[Key, Value] = {}
        self._again: dict[Key, Value] = {}

    def recall(
        self, keys: Sequence[Key], work_out: Callable[[list[int]], Iterable[Value]]
    ) -> list[Value]:
        """The value of each key. `work_out` is given the places of the keys that have none."""
        if len(self._once) + len(self._again) > self._limit:
            is_crowded = len(self._again) > self._limit * 2 // 3
            self._once, self._again = (self._again, {}) if is_crowded else ({}, self._again)
        once, again, new = self._once, self._again, []
        values: list[Any] = list(map(again.get, keys, repeat(_MISSING)))
        for place in [place for place, value in enumerate(values) if value is _MISSING]:
            values[place] = value = once.pop(keys[place], _MISSING)
            if value is _MISSING:
                new.append(place)
            else:
                again[keys[place]] = values[place]
        for place, made in zip(new, work_out(new) if new else (), strict=True):
            values[place] = once[keys[place]] = made
        return values
