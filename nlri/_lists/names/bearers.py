"""Surnames and given names: how many people bear each, and how they read it."""

from collections.abc import Mapping
from functools import cached_property, partial
from itertools import product
from math import exp, prod
from typing import NamedTuple, Self

from nlri._arrays.memo import Memo
from nlri._files.tables import Tables
from nlri._lists.entry import GIVEN_NAME, SURNAME
from nlri._lists.names.kanji import AlignedKanji, Aligner, enlarged, phonetic_of
from nlri._lists.names.table import NameTable, shares
from nlri._model.word import bare
from nlri._text.characters import has_kanji

_TABLES = {SURNAME: "list-surnames.tsv", GIVEN_NAME: "list-given-names.tsv"}
# The share of people with a name that is only known to exist, and with any unlisted name of one
# letter, of two, and so on.
_LISTED = 0.7e-6
_UNLISTED = (0.001, 0.01, 0.01, 0.002, 0.0005, 0.0001)
_UNLISTED_BOUNDS = Memo[int, float](lambda letters: _LISTED * 0.1 ** max(letters - 2, 0))
_RARE_LETTER, _OWN = 1e-6, 1e-4
_MOST_KANJI, _GUESSED = 3, 0.5
REMEMBERED = 200_000


class Name(NamedTuple):
    """`share` of all people bear it. `certainty` is the chance that the `likeliest` of its phonetic
    `readings` is right."""

    share: float
    readings: dict[str, float]
    likeliest: str
    certainty: float
    is_listed: bool

    @classmethod
    def of(cls, share: float, readings: dict[str, float], is_listed: bool = True) -> Self:
        likeliest = next(iter(readings))
        certainty = readings[likeliest] * (1 if is_listed else _GUESSED)
        return cls(share, readings, likeliest, certainty, is_listed)

    @property
    def is_borne(self) -> bool:
        """Whether somebody who was counted bears it."""
        return self.share > _LISTED


class Fit(NamedTuple):
    """How likely a name is to be read as some kana. It `is_odd` if its kanji cannot be so."""

    phonetic: str
    chance: float
    is_odd: bool = False


def kanji_patterns(key: str) -> list[str]:
    """The rows that stand for each letter of an unlisted name: 山*, *山* and *山."""
    last = max(len(key) - 1, 1)
    return ["*" * (at > 0) + letter + "*" * (at < last) for at, letter in enumerate(key)]


class Bearers:
    """Names are known by their `NameKey.key`. The user's `own` readings outrank the tables'."""

    def __init__(self, tables: Tables, own: Mapping[str, str]) -> None:
        self._tables, self._own = tables, own
        columns = "name", "per_million", "readings"
        self._lists = {
            tag: NameTable(tables, name, columns, _name) for tag, name in _TABLES.items()
        }
        self._names = {tag: Memo(partial(self._find, tag), REMEMBERED) for tag in _TABLES}
        self._letters = Memo[tuple[str, str], Name](lambda at: self._letter(*at))
        self._aligned = Memo[tuple[str, str, bool], Fit](lambda at: self._align(*at), REMEMBERED)

    def name(self, key: str, tag: str) -> Name | None:
        """None if the key could be no name."""
        return self._names[tag][key]

    def bound(self, key: str, tag: str) -> float:
        """The most that a name's share can be. It spares guessing at an unlisted one."""
        names = self._names[tag]
        if key in names or key in self._lists[tag].blocks[key[:1]] or key in self._own:
            return name.share if (name := names[key]) else 0
        return _UNLISTED_BOUNDS[len(key)]

    def fit(self, key: str, name: Name, kana: str, is_enlarged: bool, may_align: bool) -> Fit:
        """Kanji in the place of `kana` leave the choice to the table."""
        if kana in name.readings and not is_enlarged:
            return Fit(kana, name.readings[kana])
        for phonetic, chance in name.readings.items():
            if (enlarged(bare(phonetic)) if is_enlarged else bare(phonetic)) == kana:
                return Fit(phonetic, chance)
        if not may_align:
            return Fit(kana, 0)
        if has_kanji(kana):
            is_own = all(each in key for each in kana if has_kanji(each))
            return Fit(name.likeliest, is_own * (1 if kana == key else _RARE_LETTER**2))
        return self._aligned[key, kana, is_enlarged]

    def _find(self, tag: str, key: str) -> Name | None:
        listed = self._lists[tag].get(key)
        if key in self._own:
            return Name.of(max([_OWN, *(name.share for name in listed)]), {self._own[key]: 1})
        return listed[0] if listed else self._guess(key, tag)

    def _guess(self, key: str, tag: str) -> Name | None:
        """An unlisted name, letter by letter."""
        if not has_kanji(key):
            return Name.of(_LISTED * 0.1 ** len(key), {key: 1}) if key else None
        if len(key) > len(_UNLISTED) or sum(map(has_kanji, key)) > _MOST_KANJI:
            return None
        letters = [self._letters[pattern, tag] for pattern in kanji_patterns(key)]
        ways = product(*(list(letter.readings.items())[:2] for letter in letters))
        ranked = sorted(ways, key=lambda way: -prod(chance for _, chance in way))[:3]
        readings = {
            phonetic_of(AlignedKanji(0, 0, kana) for kana, _ in way): prod(
                chance for _, chance in way
            )
            for way in ranked
        }
        share = _UNLISTED[len(key) - 1] * prod(each.share for each in letters)
        return Name.of(min(share, _UNLISTED_BOUNDS[len(key)]), readings, is_listed=False)

    def _letter(self, pattern: str, tag: str) -> Name:
        listed = self._lists[tag].get(pattern)
        if listed:
            return listed[0]
        return Name.of(_RARE_LETTER, {self._aligner.usual_reading(pattern.strip("*")): 1})

    def _align(self, key: str, kana: str, is_enlarged: bool) -> Fit:
        if not (found := self._aligner.align(key, kana, is_enlarged=is_enlarged)):
            return Fit(kana, 0)
        is_odd = any(piece.is_guess for piece in found.pieces)
        return Fit(phonetic_of(found.pieces), exp(-found.cost) / 10, is_odd)

    @cached_property
    def _aligner(self) -> Aligner:
        return Aligner.load(self._tables)


def _name(per_million: str, readings: str) -> Name:
    if not readings:
        raise ValueError(readings)
    return Name.of(float(per_million) / 1e6 if per_million else _LISTED, shares(readings))
