"""What `--sort` means: which words decide a line's place, and how they compare."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nlri._corpus.columns import Columns, Mask, PerForms
from nlri._errors import OptionError
from nlri._report.concordance.hits import Hits
from nlri._script.characters import code_points
from nlri._script.memo import Memo
from nlri._script.order import sort_key
from nlri._word import Form

Numbers = NDArray[np.int32]

_REMEMBERED_KEYS = 100_000
_MOST_KEYS = 3
# How many words of a phrase or a context take part in a comparison.
_DEPTH = 5
_PLACE = re.compile("([lr])([1-9][0-9]?)")


class Place(NamedTuple):
    """The word `step` words after the keyword's first ("k"), or to its left or right."""

    side: str
    step: int
    by_headword: bool = False

    def words(self, hits: Hits) -> Iterator[tuple[Sequence[Form], Numbers, Mask]]:
        """The words at this place, as (`forms`, their ids, which hits they belong to)."""
        forms, ids = hits.passage.forms, hits.passage.ids
        if self.side == "k":
            wanted = hits.first + self.step
            inside = wanted < hits.stop
        elif self.side == "l":
            wanted = hits.first - self.step
            inside = wanted >= 0
        else:
            wanted = hits.stop + (self.step - 1)
            inside = wanted < len(ids)
        yield forms, ids.take(wanted[inside]), inside
        if self.side != "k" and not inside.all():
            edge, shift = (
                (hits.before, len(hits.before.ids)) if self.side == "l" else (hits.after, -len(ids))
            )
            beyond = ~inside & (wanted + shift >= 0) & (wanted + shift < len(edge.ids))
            if beyond.any():
                yield edge.forms, edge.ids.take(wanted[beyond] + shift), beyond


_NAMED = {
    "reading": [Place("k", step) for step in range(_DEPTH)],
    "headword": [Place("k", step, by_headword=True) for step in range(_DEPTH)],
    "left": [Place("l", step + 1) for step in range(_DEPTH)],
    "right": [Place("r", step + 1) for step in range(_DEPTH)],
    "position": [],
}


def sort_keys(sort: str | Sequence[str]) -> list[str]:
    return [key.strip() for key in (sort.split(",") if isinstance(sort, str) else sort)]


def parse_sort(sort: str | Sequence[str]) -> list[Place]:
    """The places that keys such as "reading" or "R1,R2,L1" name. Position settles every tie."""
    keys = sort_keys(sort)
    if not 0 < len(keys) <= _MOST_KEYS:
        raise OptionError(f"sort takes one to {_MOST_KEYS} keys, not {len(keys)}")
    if "position" in (key.lower() for key in keys[:-1]):
        raise OptionError("position leaves nothing to sort by: make it the last sort key")
    return [place for key in keys for place in _places(key)]


def _places(key: str) -> list[Place]:
    if place := _PLACE.fullmatch(key.lower()):
        return [Place(place[1], int(place[2]))]
    if key.lower() not in _NAMED:
        raise OptionError(
            f"unknown sort key {key!r}: choose from {', '.join(_NAMED)}, or places such as R1,R2,L1"
        )
    return _NAMED[key.lower()]


_INITIALS: Memo[int, str] = Memo(lambda code: sort_key(chr(code), "")[0])


def initial(sound: str) -> str:
    """The first character of the sort key of a phonetic reading."""
    return sound[:1].translate(_INITIALS)


class Keys:
    """The sort keys of words. Each is worked out once, and known by its number; 0 is no word."""

    def __init__(self, by_headword: bool) -> None:
        self._fields = ("headword_phonetic", "headword") if by_headword else ("phonetic", "surface")
        self._numbers = {"": 0}
        self._number = lru_cache(_REMEMBERED_KEYS)(self._number_key)
        self._known = PerForms(lambda columns: (columns, np.zeros(len(columns), np.int32)))
        self._initials = PerForms(self._find_initials)

    def numbers(self, hits: Hits, place: Place) -> Numbers:
        return _gather(hits, place, self._numbers_of)

    def initials(self, hits: Hits, place: Place) -> Numbers:
        """The first character of each key: far quicker to find than the keys of many forms."""
        return _gather(hits, place, lambda forms, ids: self._initials(forms).take(ids))

    def strings(self) -> list[str]:
        """The key that each number stands for."""
        return list(self._numbers)

    def ranks(self, numbers: Numbers) -> Numbers:
        """Integers that compare as the keys of `numbers` do."""
        used = sorted(np.flatnonzero(np.bincount(numbers)).tolist(), key=self.strings().__getitem__)
        ranks = np.zeros(len(self._numbers), np.int32)
        ranks[used] = np.arange(len(used))
        return ranks.take(numbers)

    def _numbers_of(self, forms: Sequence[Form], ids: Numbers) -> Numbers:
        columns, known = self._known(forms)
        numbers = known.take(ids)
        if numbers.all():
            return numbers
        new = list(set(ids[numbers == 0].tolist()))
        sounds, spellings = (columns[field] for field in self._fields)
        known[new] = [self._number(sounds[index], spellings[index]) for index in new]
        return known.take(ids)

    def _number_key(self, sound: str, spelling: str) -> int:
        return self._numbers.setdefault(sort_key(sound, spelling), len(self._numbers))

    def _find_initials(self, columns: Columns) -> Numbers:
        firsts = "".join([sound[:1] or " " for sound in columns[self._fields[0]]])
        return code_points(firsts.translate(_INITIALS)).astype(np.int32)


def _gather(
    hits: Hits, place: Place, values_of: Callable[[Sequence[Form], Numbers], Numbers]
) -> Numbers:
    values = np.zeros(hits.size, np.int32)
    for forms, ids, which in place.words(hits):
        values[which] = values_of(forms, ids)
    return values
