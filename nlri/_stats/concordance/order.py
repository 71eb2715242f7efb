"""What `--sort` means: which words decide a line's place, and how they compare."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nlri._analysis.per_form import Indexes
from nlri._arrays.memo import Memo
from nlri._corpus.columns import SOUNDS, Columns, Mask, PerForms
from nlri._model.errors import OptionError
from nlri._model.fields import Form
from nlri._model.messages import Message
from nlri._stats.concordance.hits import Hits
from nlri._text.order import sort_key

Numbers = NDArray[np.int32]
_Words = PerForms["_FormSortKeys"]

_REMEMBERED_KEYS = 100_000
_UNKNOWN = -2
# For so many new forms, it pays to look at the initials of all.
_MANY_FORMS = 500
_MOST_KEYS = 3
# How many words of a phrase or a context take part in a comparison.
_DEPTH = 5
_PLACE = re.compile("([lr])([1-9][0-9]?)")


class SortKey(NamedTuple):
    """The word `step` words after the keyword's first ("k"), or to its left or right."""

    side: str
    step: int
    by_headword: bool = False

    def words(self, hits: Hits) -> Iterator[tuple[Sequence[Form], Numbers, Mask | slice]]:
        """The words at this place, as (`forms`, their ids, which hits they belong to)."""
        passage, forms = hits.passage, hits.passage.forms
        if self.side == "k":
            wanted = hits.first + self.step
            inside = wanted < hits.stop if self.step else slice(None)
            yield forms, passage.ids_at(wanted[inside]), inside
            return
        wanted = hits.first - self.step if self.side == "l" else hits.stop + (self.step - 1)
        if wanted[0] >= 0 and wanted[-1] < len(passage):
            yield forms, passage.ids_at(wanted), slice(None)
            return
        inside = (wanted >= 0) & (wanted < len(passage))
        yield forms, passage.ids_at(wanted[inside]), inside
        for edge, first in (hits.before, -len(hits.before.ids)), (hits.after, len(passage)):
            inside = (wanted >= first) & (wanted < first + len(edge.ids))
            if inside.any():
                yield edge.forms, edge.ids.take(wanted[inside] - first), inside


_NAMED = {
    "reading": [SortKey("k", step) for step in range(_DEPTH)],
    "headword": [SortKey("k", step, by_headword=True) for step in range(_DEPTH)],
    "left": [SortKey("l", step + 1) for step in range(_DEPTH)],
    "right": [SortKey("r", step + 1) for step in range(_DEPTH)],
    "position": [],
}


def sort_keys(sort: str | Sequence[str]) -> list[str]:
    keys = sort if isinstance(sort, str) else ",".join(sort)
    return [
        key.strip() for key in unicodedata.normalize("NFKC", keys).replace("、", ",").split(",")
    ]


def parse_sort(sort: str | Sequence[str]) -> list[SortKey]:
    """The places that keys such as "reading" or "R1,R2,L1" name. Position settles every tie."""
    keys = sort_keys(sort)
    if not 0 < len(keys) <= _MOST_KEYS:
        raise OptionError(
            Message(
                "sort.keys",
                "{--sort} takes one to {most} keys, not {count}",
                most=_MOST_KEYS,
                count=len(keys),
            )
        )
    if "position" in (key.lower() for key in keys[:-1]):
        raise OptionError(
            Message(
                "sort.position", "position leaves nothing to sort by: make it the last sort key"
            )
        )
    return [place for key in keys for place in _places(key)]


def _places(key: str) -> list[SortKey]:
    if place := _PLACE.fullmatch(key.lower()):
        return [SortKey(place[1], int(place[2]))]
    if key.lower() not in _NAMED:
        raise OptionError(
            Message(
                "sort.key",
                "unknown sort key {key!r}: choose from {choices}, or places such as R1,R2,L1",
                key=key,
                choices=list(_NAMED),
            )
        )
    return _NAMED[key.lower()]


_INITIALS: Memo[str, str] = Memo(lambda character: sort_key(character, "")[0])


def initial(sound: str) -> str:
    """The first character of the sort key of a phonetic reading."""
    return _INITIALS[sound[:1]]


class _FormSortKeys:
    """The sound and the spelling by which each form sorts."""

    def __init__(self, by_headword: bool, columns: Columns) -> None:
        name = "headword" if by_headword else "surface"
        self.sounds, self.spellings = columns[SOUNDS[name]], columns[name]
        self.ranks = self.spellings.ranks()
        # The best ranks of the hits so far, in ascending order.
        self.best = np.zeros(0)

    @cached_property
    def initials(self) -> Numbers:
        """The code of each sound's `initial`."""
        codes = self.sounds.initials()
        used = np.flatnonzero(np.bincount(codes))
        table = np.zeros(used[-1] + 1, np.int32)
        table[used] = [ord(initial(chr(code).strip())) for code in used.tolist()]
        return table.take(codes)


class _PerWord:
    """A number for each word, worked out from its sound and spelling when its form is first met.

    It is 1, without asking, for a word whose initial comes after the character `last`.
    """

    def __init__(
        self, words: _Words, measure: Callable[[str, str], int], absent: int, last: str = ""
    ) -> None:
        self._words = words
        self._measure = measure
        self._absent = absent
        self._last = last
        self._known = PerForms(lambda columns: np.full(len(columns), _UNKNOWN, np.int32))

    def __call__(self, hits: Hits, place: SortKey) -> Numbers:
        """The number of the word at `place` for each hit; `absent` where there is no word."""
        numbers = np.full(hits.size, self._absent, np.int32)
        for forms, ids, which in place.words(hits):
            if len(ids) == hits.size:
                return self._of(forms, ids)
            numbers[which] = self._of(forms, ids)
        return numbers

    def _of(self, forms: Sequence[Form], ids: Numbers) -> Numbers:
        known = self._known(forms)
        numbers = known.take(ids)
        if numbers.min(initial=0) != _UNKNOWN:
            return numbers
        words, new = self._words(forms), set(ids[numbers == _UNKNOWN].tolist())
        if self._last and len(new) > _MANY_FORMS:
            known[words.initials > ord(self._last)] = 1
            new = set(ids[known.take(ids) == _UNKNOWN].tolist())
        known[list(new)] = [self._measure(words.sounds[at], words.spellings[at]) for at in new]
        return known.take(ids)


class Order:
    """Compares hits by the words at some places. Where there is no word, the key is ""."""

    def __init__(self, places: Sequence[SortKey]) -> None:
        self._places = places
        self._key = lru_cache(_REMEMBERED_KEYS)(sort_key)
        self._numbers = {"": 0}
        self._words = {each: PerForms(partial(_FormSortKeys, each)) for each in (False, True)}
        self._numbered = {
            each: _PerWord(self._words[each], self._number, 0) for each in self._words
        }
        self._against = lru_cache(2 * len(places))(self._comparison)
        self._threshold: list[tuple[SortKey, _PerWord]] | None = None

    def sort(self, parts: Sequence[Hits]) -> Indexes:
        """The indexes of the hits, counted through all parts, in order; a tie goes to the first."""
        columns = [self._ranks(column) for column in self._columns(parts) if column.any()]
        return np.lexsort(columns[::-1]) if columns else np.arange(sum(p.size for p in parts))

    def keys(self, parts: Sequence[Hits], indexes: Indexes) -> list[tuple[str, ...]]:
        """For some of the hits, keys that compare as `sort` does."""
        columns = [column[indexes] for column in self._columns(parts)]
        strings = np.array(list(self._numbers), object)
        rows = zip(*(strings[column] for column in columns), strict=True)
        return list(rows) if columns else [()] * len(indexes)

    def set_threshold(self, key: tuple[str, ...]) -> None:
        """From now on, `within_threshold` keeps only hits that come before `key`."""
        self._threshold = [
            (place, self._against(place.by_headword, part))
            for depth, (place, part) in enumerate(zip(self._places, key, strict=True))
            if any(key[depth:])
        ]

    def shortlist(self, hits: Hits, most: int, *, is_new: bool) -> Hits:
        """Without the hits whose first words' ranks put them behind the `most` best so far.

        A large corpus has such ranks, and then only a few of its words ever need a sort key.
        Hits that are not new have been here before, and are not counted again.
        """
        if not self._places or self._places[0].side != "k":
            return hits
        words = self._words[self._places[0].by_headword](hits.passage.forms)
        if words.ranks is None:
            return hits
        ranks = words.ranks.take(hits.passage.ids_at(hits.first))
        if is_new:
            better = ranks if len(words.best) < most else ranks[ranks < words.best[-1]]
            words.best = np.sort(np.concatenate([words.best, better]))[:most]
        if len(words.best) < most:
            return hits
        return hits.take(np.flatnonzero(ranks <= words.best[-1]))

    def within_threshold(self, hits: Hits) -> Hits:
        """The hits that come before the threshold. Few do, so few words need a sort key."""
        if self._threshold is None:
            return hits
        clear, tied = [np.empty(0, np.intp)], np.arange(hits.size)
        for depth, (place, compare) in enumerate(self._threshold):
            signs = compare(hits.take(tied) if depth else hits, place)
            clear.append(tied[signs < 0])
            tied = tied[signs == 0]
            if not len(tied):
                break
        return hits.take(np.sort(np.concatenate(clear)))

    def _columns(self, parts: Sequence[Hits]) -> Iterator[Numbers]:
        """For each place, the number of each hit's key."""
        rows = [[self._numbered[p.by_headword](hits, p) for p in self._places] for hits in parts]
        return map(np.concatenate, zip(*rows, strict=True))

    def _number(self, sound: str, spelling: str) -> int:
        return self._numbers.setdefault(self._key(sound, spelling), len(self._numbers))

    def _ranks(self, numbers: Numbers) -> Numbers:
        """Integers that compare as the keys with these numbers do."""
        used = np.flatnonzero(np.bincount(numbers)).tolist()
        ranks = np.zeros(len(self._numbers), np.int32)
        ranks[sorted(used, key=list(self._numbers).__getitem__)] = np.arange(len(used))
        return ranks.take(numbers)

    def _comparison(self, by_headword: bool, threshold: str) -> _PerWord:
        """Gives -1, 0 or 1 as a word's key is before the `threshold`, is it, or is after it."""

        def compare(sound: str, spelling: str) -> int:
            if initial(sound) > threshold[:1]:
                return 1
            key = self._key(sound, spelling)
            return (key > threshold) - (key < threshold)

        return _PerWord(self._words[by_headword], compare, -1 if threshold else 0, threshold[:1])
