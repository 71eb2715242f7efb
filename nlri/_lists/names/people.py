"""Cuts a person's name into a surname and a given name, and reads each."""

import re
from collections.abc import Mapping
from itertools import accumulate
from math import prod
from typing import NamedTuple

from nlri._arrays.memo import Memo
from nlri._files.tables import Tables
from nlri._lists.entry import GIVEN_NAME, SURNAME, EntryDoubt, PartialEntry, noun
from nlri._lists.names.bearers import REMEMBERED, Bearers, Fit, Name
from nlri._lists.names.table import NameKey, characters
from nlri._lists.names.words import list_words
from nlri._model import doubts
from nlri._model.fields import Form
from nlri._model.word import bare
from nlri._text.characters import KANJI, has_kanji

# What an entry may be made of.
LAYOUTS = ("person", "surname", "given-name")
# The prior chances of another layout than its column's, and of an honorific.
OTHER_LAYOUT, _HONORIFIC = 0.003, 0.02
# An entry is in doubt if its chance of being right is below the first, or if a second cut has
# that share of the best one's chance. scripts/measure_names.py shows what they do.
SURE, RIVAL = 0.86, 0.15
# The share of people that makes a name a common one.
_COMMON = 1e-4
# Letters. A longer run is no name, and has too many ways to be cut.
_LONGEST, _LONGEST_READING = 30, 40

_NAME = rf"[{KANJI}ぁ-ゖーゝゞ]++(?: ++[{KANJI}ぁ-ゖーゝゞ]++)*+"
_NOTE = re.compile(r"\s*+[(\[【※].*", re.DOTALL)
_LETTERS = re.compile("[^ ]")

# Where each part of a name starts and ends, and its tag.
_Spans = tuple[tuple[int, int, str], ...]


class _Part(NamedTuple):
    """The letters `start:end` of a name, as a surname or a given name."""

    start: int
    end: int
    tag: str
    key: str
    name: Name


class Cut(NamedTuple):
    chance: float
    layout: str
    parts: list[_Part]


class People:
    """`own` has the readings of the user's dictionary, which outrank the tables'."""

    def __init__(self, tables: Tables, own: Mapping[str, str]) -> None:
        self._spelling = NameKey(tables)
        self._own = {self._spelling.key(surface): reading for surface, reading in own.items()}
        self.bearers = Bearers(tables, self._own)
        self._honorifics = list_words(tables, "honorific")
        self._endings = tuple(self._honorifics)
        self._body = re.compile("|".join(map(re.escape, list_words(tables, "body"))) or "$^")
        self._entry = re.compile(rf"\W*?({_NAME})(?:{_NOTE.pattern}|\s*)", re.DOTALL)
        self._forms = Memo[tuple[str, str, str], Form](lambda word: noun(*word), REMEMBERED)

    def name(self, text: str, tag: str) -> Name | None:
        return self.bearers.name(self._spelling.key(text), tag)

    def plain_key(self, text: str) -> str:
        """Empty if the text may have an honorific, or be a body's name or one of the user's own."""
        key = self._spelling.key(text)
        is_own = self._own and key.replace(" ", "") in self._own
        return "" if is_own or key.endswith(self._endings) or self._body.search(key) else key

    def likeliest(self, text: str) -> Cut | None:
        """The best way to take a text for a name of any layout."""
        found = self._entry.fullmatch(self._spelling.key(text))
        return next(iter(self._cuts(found[1], None)), None) if found else None

    def read(self, text: str, layout: str, given: str, is_enlarged: bool) -> PartialEntry | None:
        """None if the text is no name. A `given` reading is shared out between its parts."""
        key = self._spelling.key(text)
        if not (found := self._entry.fullmatch(key)):
            return None
        cuts = self._cuts(name := found[1], layout)
        if not cuts or _is_phrase(cuts[0]):
            return None
        cut, given = cuts[0], given or self._own.get(name.replace(" ", ""), "")
        if given:
            given = self._name_in(given, name)
            shared = self._share_out(given, [cut], is_enlarged, may_align=False) or self._share_out(
                given, self._cuts(name, layout, least=0), is_enlarged, may_align=True
            )
            if not shared:
                return None
            cut, fits = shared
            phonetics, doubted = [fit.phonetic for fit in fits], _doubted(cut, fits, given)
        else:
            phonetics, doubted = [part.name.likeliest for part in cut.parts], _unsure(cut.parts)
        is_plain = len(key) == len(text)
        ends = range(len(text) + 1) if is_plain else [0, *accumulate(map(len, characters(text)))]
        offsets, draft, at = ends[found.start(1) :], PartialEntry([], []), 0
        for part, phonetic in zip(cut.parts, phonetics, strict=True):
            start, end = offsets[part.start], offsets[part.end]
            if at < start:
                draft.parts.append(text[at:start])
            draft.parts.append(self._forms[text[start:end], phonetic, part.tag])
            if part in doubted:
                draft.doubts.append(doubt_of(start, end, part.name, phonetic))
            at = end
        if len(cuts) > 1 and not given and (other := _other_reading(*cuts[:2])):
            draft.doubts.append(EntryDoubt(offsets[0], at, (other,)))
        if at < len(text):
            draft.parts.extend(self._tail(text[at:]))
        return draft

    def _tail(self, text: str) -> list[Form | str]:
        word = text.lstrip()
        for honorific, readings in self._honorifics.items():
            if word.startswith(honorific):
                suffix = noun(honorific, readings[0])._replace(pos="suffix")
                return [text[: -len(word)], suffix, word[len(honorific) :]]
        return [text]

    def _name_in(self, given: str, key: str) -> str:
        """A reading without its note, and without the honorific that its text ends in."""
        given = _NOTE.sub("", given).replace("・", " ")
        given = self._spelling.key(given) if has_kanji(given) else given
        honorific = self._honorific(key)
        # The 氏 of 尊氏 is no honorific.
        if honorific and (len(honorific) > 1 or len(key) > 4 or honorific == "様"):
            return given.removesuffix(self._honorifics[honorific][0]).strip()
        return given

    def _honorific(self, key: str) -> str:
        return next(filter(key.endswith, self._endings)) if key.endswith(self._endings) else ""

    def _cuts(self, key: str, expected: str | None, least: float = RIVAL) -> list[Cut]:
        """The ways to take a run of letters and spaces for a name, likeliest first.

        Those with under `least` of the best one's chance are left out, mostly unread.
        """
        if len(key) > _LONGEST or self._body.search(key):
            return []
        bounds = self._bounds(key, expected, 1)
        if honorific := self._honorific(key):
            bounds += self._bounds(key.removesuffix(honorific).rstrip(), expected, _HONORIFIC)
        cuts, best = [], 0.0
        for bound, chance, layout, spans in sorted(bounds, reverse=True):
            if bound < best * least:
                break
            parts = []
            for start, end, tag in spans:
                letters = key[start:end].replace(" ", "")
                if not (name := self.bearers.name(letters, tag)):
                    break
                chance *= name.share
                parts.append(_Part(start, end, tag, letters, name))
            else:
                cuts.append(Cut(chance, layout, parts))
                best = max(best, chance)
        if len(cuts) < 2:
            return cuts
        return sorted(
            (cut for cut in cuts if cut.chance >= best * least), key=lambda cut: -cut.chance
        )

    def _bounds(
        self, key: str, expected: str | None, prior: float
    ) -> list[tuple[float, float, str, _Spans]]:
        """For each cut: a bound on its chance, its prior chance, its layout and its spans."""
        bounds, bound_of, is_solid = [], self.bearers.bound, " " not in key
        shape = "字" * len(key) if is_solid and has_kanji(key) else _LETTERS.sub("x", key)
        for layout, spans in _SPANS[shape]:
            bound = chance = prior if expected in (layout, None) else prior * OTHER_LAYOUT
            for start, end, tag in spans:
                bound *= bound_of(key[start:end].replace(" ", ""), tag)
            bounds.append((bound, chance, layout, spans))
        return bounds

    def _share_out(
        self, given: str, cuts: list[Cut], is_enlarged: bool, *, may_align: bool
    ) -> tuple[Cut, list[Fit]] | None:
        """The cut that fits a reading best, and each part's share of it."""
        best, most = None, 0.0
        for cut in cuts:
            for kana in _shares(given, len(cut.parts)) if cut.chance > most else ():
                chance, fits = cut.chance, []
                for part, heard in zip(cut.parts, kana, strict=True):
                    fits.append(
                        self.bearers.fit(part.key, part.name, heard, is_enlarged, may_align)
                    )
                    if (chance := chance * fits[-1].chance) <= most:
                        break
                else:
                    most, best = chance, (cut, fits)
        return best


def _spans(shape: str) -> list[tuple[str, _Spans]]:
    """The cuts of a name that is shaped like 字字字 (with kanji), xxx (in kana) or xx xx.

    Spaces part a surname from a given name, unless they only spread out its letters. Of three
    names or more, the first is the surname.
    """
    runs = [found.span() for found in re.finditer("[^ ]+", shape)]
    if len(runs) > 2 and "x" not in shape.split():
        return [("person", tuple((*run, GIVEN_NAME if run[0] else SURNAME) for run in runs))]
    end, seams = len(shape), [found.span() for found in re.finditer(" +|(?<=字)(?=字)", shape)]
    cuts: list[tuple[str, _Spans]] = [
        ("person", ((0, left, SURNAME), (right, end, GIVEN_NAME))) for left, right in seams
    ]
    if " " not in shape or "xx" not in shape:
        cuts += [("surname", ((0, end, SURNAME),)), ("given-name", ((0, end, GIVEN_NAME),))]
    return cuts


_SPANS = Memo(_spans, 10_000)


def _shares(given: str, count: int) -> list[tuple[str, ...]]:
    """The ways to part a reading in `count`. Only for two does it need no spaces."""
    runs = given.split() if len(given) <= _LONGEST_READING else []
    if count != 2:
        return [tuple(runs)] * (len(runs) == count)
    pieces = runs[0] if len(runs) == 1 else runs
    return [("".join(pieces[:at]), "".join(pieces[at:])) for at in range(1, len(pieces))]


def _is_phrase(cut: Cut) -> bool:
    """猫は白い: no common name, and an unlisted one with kana in it."""
    if cut.chance > _COMMON**2:
        return False
    unlisted = "".join([part.key for part in cut.parts if not part.name.is_listed])
    is_rare = all(part.name.share < _COMMON for part in cut.parts)
    return is_rare and not all(map(has_kanji, unlisted))


def _unsure(parts: list[_Part]) -> list[_Part]:
    """The parts to blame, if together they are too likely to be misread."""
    if prod([part.name.certainty for part in parts]) >= SURE:
        return []
    return [part for part in parts if part.name.certainty < SURE**0.5]


def _doubted(cut: Cut, fits: list[Fit], given: str) -> list[_Part]:
    """The parts whose kanji do not explain their share of a reading, or stand unread in it."""
    odd = [part for part, fit in zip(cut.parts, fits, strict=True) if fit.is_odd]
    if not has_kanji(given):
        return odd
    return odd + _unsure([part for part in cut.parts if part.key in given])


def doubt_of(start: int, end: int, name: Name, chosen: str) -> EntryDoubt:
    others = tuple(bare(each) for each in name.readings if each != chosen)
    return EntryDoubt(
        start, end, others, "" if others and name.is_listed else doubts.reading_guessed()
    )


def _other_reading(best: Cut, rival: Cut) -> str | None:
    ours, other = ([bare(part.name.likeliest) for part in cut.parts] for cut in (best, rival))
    return " ".join(other) if other != ours else None
