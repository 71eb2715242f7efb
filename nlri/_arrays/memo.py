"""Dictionaries that fill themselves."""

from collections.abc import Callable, Iterable
from math import inf
from typing import TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")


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
