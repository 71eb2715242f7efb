"""Reads an address by Japan Post's data, from its prefecture, if it has one, down to its town."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import accumulate, pairwise
from typing import NamedTuple

from nlri._arrays.memo import Memo
from nlri._engine.numbers import Numbers
from nlri._files.tables import Tables
from nlri._lists.entry import PLACE_NAME, EntryDoubt, PartialEntry, noun
from nlri._lists.names.table import NameKey, NameTable, characters
from nlri._lists.names.words import list_words
from nlri._model import doubts
from nlri._model.fields import Form
from nlri._model.word import MORPHEME_BREAK, bare
from nlri._text.characters import KANJI, has_kanji

LEVELS = ("prefecture", "district", "municipality", "town")
# 霞が関 is 霞ヶ関 too, and 堀之内 is 堀ノ内.
_ALIKE = {"が": "け", "之": "の", "っ": "つ"}
_LONGEST_NAME = 24
_POSTAL_CODE = re.compile(r" *(?:〒? *\d{3}[-ー‐−]?\d{4})? *")
_KANJI_RUN = re.compile(f"(?![一二三四五六七八九十]+[丁番])[{KANJI}]+")
_COUNTED = re.compile(r"(\d+)(じょう)?")
_AFTER_STREET = re.compile(r"(.*\dじょう)\|?(ひがし|にし|みなみ|きた)")
# 四条 is しじょう in Kyoto, but numbered streets count so.
_STREET_NUMBERS = {"よん": "よ", "なな": "しち", "きゅう": "く"}


class _Place(NamedTuple):
    """`within` names all the places around it, widest first. A space parts a town's two words."""

    within: str
    name: str
    level: str
    reading: str


class _Match(NamedTuple):
    """The letters `start:end` of an address."""

    start: int
    end: int
    place: _Place


_Chain = tuple[_Match, ...]


class _Address(PartialEntry):
    def words(self, analysed: Mapping[str, list[Form]]) -> list[Form]:
        """Even a common noun begins a name if it follows a space: さくらビル."""
        words = super().words(analysed)
        for index, (front, word) in enumerate(pairwise(words), 1):
            if front.surface.isspace() and word.pos == "noun":
                words[index] = word._replace(origin="proper")
        return words


class PlaceNames:
    """With `short`, a kind of place is a word of its own: 札幌 and 市."""

    def __init__(self, tables: Tables, own: Mapping[str, str], short: bool = False) -> None:
        self._spelling, self._numbers = NameKey(tables, _ALIKE), Numbers.load(tables)
        self._own = {self._spelling.key(surface): reading for surface, reading in own.items()}
        columns = "name", *_Place._fields
        self._table = NameTable(tables, "list-places.tsv", columns, _place, _ALIKE)
        self._places = Memo(self._table.get)
        self._kinds, self._is_short = list_words(tables, "place"), short
        self._between = list_words(tables, "direction") | list_words(tables, "filler")
        directions, fillers = (
            "|".join(list_words(tables, role)) for role in ("direction", "filler")
        )
        self._streets = re.compile(f"(?:.{{1,30}}?(?:{directions}))+")
        self._filler = re.compile(f" *(?:{fillers})? *")
        self._words = Memo(self._words_of, 100_000)

    def is_address(self, text: str) -> bool:
        """Whether a text is a prefecture or a municipality, or goes on from one to a town."""
        key = self._spelling.key(text).rstrip()
        chains = self._chains(key)
        if not chains or chains[0][0].place.level == "town":
            return False
        last = chains[0][-1]
        return last.end == len(key) or (last.place.level == "town" and "。" not in key)

    def read(self, text: str) -> PartialEntry | None:
        """None if the text begins with no known place."""
        key = self._spelling.key(text)
        if not (chains := self._bare_name(key) or self._chains(key)):
            return None
        letters = characters(text)
        offsets = [0, *accumulate(map(len, letters))]
        draft, at = _Address([], []), 0
        for index, (start, end, _) in enumerate(chains[0]):
            first, stop = offsets[start], offsets[end]
            readings = Counter(chain[index].place.reading for chain in chains).most_common(4)
            reading, *others = (reading for reading, _ in readings)
            if key[start:end] in self._own:
                reading, others = self._own[key[start:end]], []
            draft.parts.extend(self._passed(text[at:first]))
            draft.parts.extend(self._words[text[first:stop], reading, chains[0][index].place.level])
            if spoken := [bare(each).replace(" ", "") for each in others]:
                draft.doubts.append(EntryDoubt(first, stop, tuple(spoken)))
            at = stop
        draft.parts.extend(self._passed(text[at:]))
        if unlisted := _KANJI_RUN.match(key, chains[0][-1].end):
            draft.doubts.append(
                EntryDoubt(at, offsets[unlisted.end()], (), doubts.reading_guessed())
            )
        return draft

    def _bare_name(self, key: str) -> list[_Chain]:
        """神戸 alone is the city, and not one of the towns of that name."""
        name = key.strip()
        for kind in "都府県市区":
            suffix = self._kinds.get(kind, [""])[0]
            if places := [each for each in self._places[name + kind] if each.level != "town"]:
                start = key.index(name)
                stems = (
                    each._replace(level="town", reading=each.reading.removesuffix(suffix))
                    for each in places
                )
                return [(_Match(start, start + len(name), each),) for each in stems]
        return []

    def _chains(self, key: str) -> list[_Chain]:
        """The equally good ways to read the beginning of a text as places within each other."""
        code = _POSTAL_CODE.match(key)
        chains = list(self._extended(key, (), code.end() if code else 0))
        best = max(map(_merit, chains), default=None)
        chains = [chain for chain in chains if _merit(chain) == best]
        return [chain for chain in chains if _spans(chain) == _spans(chains[0])]

    def _extended(self, key: str, chain: _Chain, at: int) -> Iterator[_Chain]:
        outer = chain[-1].place if chain else None
        path = outer.within + outer.name if outer else ""
        for start in self._starts(key, at, path):
            for end in range(start + 1, min(start + _LONGEST_NAME, len(key)) + 1):
                if key[start:end] not in self._table:
                    continue
                for place in self._places[key[start:end]]:
                    if not place.within.startswith(path):
                        continue
                    longer = (*chain, _Match(start, end, place))
                    if place.level != "town":
                        yield longer
                        yield from self._extended(key, longer, end)
                    elif place.within == path or not _KANJI_RUN.match(key, end):
                        # Away from its municipality, 浦和 in 浦和市 would be a chance likeness.
                        yield longer

    def _starts(self, key: str, at: int, path: str) -> list[int]:
        """Where the next place may begin: at once, or after 大字, or after Kyoto's streets."""
        streets = self._streets if path.startswith("京都府京都市") else None
        matches = (pattern.match(key, at) for pattern in (self._filler, streets) if pattern)
        return sorted({at, *(found.end() for found in matches if found)})

    def _passed(self, text: str) -> list[Form | str]:
        """What stands between places, or after them, is the engine's but for a few words."""
        for word, readings in self._between.items() if text else ():
            if self._spelling.key(text.rstrip()).endswith(self._spelling.key(word)):
                end = len(text.rstrip())
                start = end - len(word)
                return [text[:start], noun(text[start:end], readings[0]), text[end:]]
        return [text]

    def _words_of(self, wanted: tuple[str, str, str]) -> list[Form]:
        surface, phonetic, level = wanted
        if " " in phonetic and (cut := surface.find("町", 1) + 1):
            pairs = zip((surface[:cut], surface[cut:]), phonetic.split(" ", 1), strict=True)
            return [word for pair in pairs for word in self._words[*pair, level]]
        name, kind = surface[:-1], surface[-1]
        # Hokkaido's grids: 北1条|西.
        if name.endswith("条") and (found := _AFTER_STREET.fullmatch(phonetic)):
            return [*self._words[name, found[1], level], self._name(kind, found[2])]
        is_parted = self._is_short and (level != "town" or (kind == "町" and len(name) > 1))
        for suffix in self._kinds.get(kind, ()) if is_parted else ():
            if phonetic.endswith(suffix):
                stem = phonetic.removesuffix(suffix).rstrip(MORPHEME_BREAK)
                return [self._name(name, stem), noun(kind, suffix)._replace(pos="suffix")]
        return [self._name(surface, phonetic)]

    def _name(self, surface: str, phonetic: str) -> Form:
        form = noun(surface, phonetic, PLACE_NAME)
        return form._replace(reading=_COUNTED.sub(self._spelt_out, form.reading))

    def _spelt_out(self, found: re.Match[str]) -> str:
        number = self._numbers.read(found[1])[0]
        for usual, street in _STREET_NUMBERS.items() if found[2] else ():
            number = re.sub(f"{usual}$", street, number)
        return number + (found[2] or "")


def _place(*cells: str) -> _Place:
    place = _Place(*cells)
    if place.level not in LEVELS or not place.reading or has_kanji(place.reading):
        raise ValueError(place)
    return place


def _merit(chain: _Chain) -> tuple[int, bool, int]:
    """The longest wins; then one that begins above a town, and one that skips the least."""
    return chain[-1].end, chain[0].place.level != "town", len(chain)


def _spans(chain: _Chain) -> list[tuple[int, int]]:
    return [(match.start, match.end) for match in chain]
