"""Betters the teacher's labels by what people have said: ruby, and the labels of gold text."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from functools import cache
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from nlri._dictionary.unidic import UnidicToken
from nlri._text.characters import has_kanji

from .corpus import Edit, LabelledSentences, Ruby, Trust, sound
from .teacher import EDGE, Tokens, unlisted


class Reading(NamedTuple):
    """How the tokens from `first` to `stop` are read together."""

    first: int
    stop: int
    kana: str


class Relabeller:
    def __init__(self, tokens: Tokens) -> None:
        self._tokens = tokens
        self._spelt: dict[str, list[int]] = defaultdict(list)
        for number in sorted(tokens.costs, key=tokens.costs.__getitem__):
            self._spelt[tokens[number].surface].append(number)
        self.reread = cache(self._reading_so)

    def add(self, words: Iterable[UnidicToken]) -> None:
        """Make words known that UniDic lacks."""
        for word in words:
            self._spelt[word.surface].append(self._tokens.listed(word))
        self.reread.cache_clear()

    def spelt(self, surface: str) -> list[int]:
        """The listed tokens of a surface, cheapest first."""
        return self._spelt.get(surface, [])

    def text(self, numbers: Iterable[int]) -> str:
        return "".join([self._tokens[number].surface for number in numbers])

    def readings(self, cut: np.ndarray, rubies: Sequence[Ruby]) -> Iterator[Reading]:
        """Ruby for whole tokens. The rubies of one token count as one: 思《おも》い出《だ》す."""
        surfaces = [self._tokens[number].surface for number in cut.tolist()]
        text, bounds = "".join(surfaces), np.cumsum([0, *map(len, surfaces)])
        spans = np.array([ruby[:2] for ruby in rubies], int).reshape(-1, 2)
        firsts = (bounds.searchsorted(spans[:, 0], "right") - 1).tolist()
        stops, places, index = bounds.searchsorted(spans[:, 1]).tolist(), bounds.tolist(), 0
        while index < len(rubies):
            first, stop, kana, at = firsts[index], stops[index], "", places[firsts[index]]
            while index < len(rubies) and firsts[index] < stop:
                start, end, ruby = rubies[index]
                kana, at, stop = kana + text[at:start] + ruby, end, stops[index]
                index += 1
            yield Reading(first, stop, kana + text[at : places[stop]])

    def read(
        self, cut: np.ndarray, readings: Iterable[Reading], trust: Trust, coin: bool = False
    ) -> LabelledSentences:
        """The teacher's tokens, read so. With `coin`, UniDic's lack is no bar."""
        numbers, edits = cut.tolist(), []
        for first, stop, kana in readings:
            own = tuple(numbers[first:stop])
            better = None if has_kanji(kana) else self.reread(own, kana, coin)
            edits.append(Edit(first, stop, better or own, trust if better else Trust.TAG))
        return LabelledSentences.of(numbers).replaced(edits)

    def spread(
        self, cut: np.ndarray, readings: Sequence[Reading], by_place: Container[str]
    ) -> list[Reading]:
        """With the later places of each word whose ruby a work gives at its first place."""
        numbers, given = cut.tolist(), defaultdict(list)
        is_read = np.zeros(len(cut) + 1, bool)
        for each in readings:
            given[tuple(numbers[each.first : each.stop])].append(each)
            is_read[each.first : each.stop] = True
        places, found = cut.argsort(stable=True), list(readings)
        for own, rubies in given.items():
            surface = self.text(own)
            if surface in by_place or len({each.kana for each in rubies}) > 1:
                continue
            low, high = cut.searchsorted([own[0], own[0] + 1], sorter=places)
            firsts = [
                at
                for at in places[low:high].tolist()
                if tuple(numbers[at : at + len(own)]) == own
                and (len(surface) > 1 or not self._is_in_compound(numbers, at))
            ]
            if firsts and firsts[0] == rubies[0].first:
                free = (at for at in firsts if not is_read[at : at + len(own)].any())
                found += (Reading(at, at + len(own), rubies[0].kana) for at in free)
        return sorted(found)

    def _is_in_compound(self, numbers: list[int], at: int) -> bool:
        front, behind = (self._tokens[numbers[at + step]].surface for step in (-1, 1))
        return has_kanji(front[-1] + behind[0])

    def _reading_so(self, own: tuple[int, ...], reading: str, coin: bool) -> tuple[int, ...] | None:
        wanted, tokens = sound(reading), self._tokens
        if sound("".join(tokens[number].reading for number in own)) == wanted:
            return own
        if len(own) > 6:
            return None
        surface = self.text(own)
        whole = [(n,) for n in self.like(own[-1], surface) if sound(tokens[n].reading) == wanted]
        if found := next(iter(whole), None) or next(self._fitting(own, "", wanted), None):
            return found
        token = tokens[own[0]]
        if coin and len(own) == 1 and token.headword and not token.form and "ー" not in reading:
            sounds = dict.fromkeys(("reading", "lemma_reading", "headword_reading"), reading)
            lexeme = {"headword": ""} if token.is_name else {}
            coined = token._replace(pronounced="", lemma_pronounced="", **sounds, **lexeme)
            return (tokens.number(coined),)
        return None

    def _fitting(self, own: tuple[int, ...], front: str, wanted: str) -> Iterator[tuple[int, ...]]:
        if not own:
            yield from [()] * (sound(front) == wanted)
            return
        tried = set()
        for number in self.like(own[0], self._tokens[own[0]].surface):
            longer = front + self._tokens[number].reading
            if longer not in tried and wanted.startswith(sound(longer)):
                tried.add(longer)
                yield from ((number, *rest) for rest in self._fitting(own[1:], longer, wanted))

    def like(self, number: int, surface: str) -> list[int]:
        """The tokens of a surface, those that are most like the teacher's first."""
        model = self._tokens[number]

        def unlikeness(other: int) -> tuple[bool, ...]:
            token = self._tokens[other]
            is_odd = token.tag.startswith("記号") or token.conjugation_type.startswith("文語")
            differs = token.form[:3] != model.form[:3], token.is_name != model.is_name
            return other != number, is_odd, *differs, token.tag[:2] != model.tag[:2]

        return sorted(self.spelt(surface), key=unlikeness)

    def tagged(self, cut: Sequence[int], gold: Sequence[tuple[str, str, str]]) -> LabelledSentences:
        """One sentence, whose gold gives each unit's surface, lemma, and tag with its type."""
        tokens = self._tokens
        starts = accumulate((len(tokens[number].surface) for number in cut), initial=0)
        taught, found, at = dict(zip(starts, cut, strict=False)), [], 0
        for surface, lemma, tag in gold:
            own = [taught[at]] if at in taught and tokens[taught[at]].surface == surface else []
            fits = [n for n in own + self.spelt(surface) if _has_tag(tokens[n], tag)]
            named = [n for n in fits if lemma in (tokens[n].lemma, tokens[n].headword)]
            number = next(iter(named + fits), None) or tokens.number(unlisted(surface, tag))
            is_told = len({(tokens[n].headword, tokens[n].reading) for n in named}) == 1
            trust = Trust.GOLD if is_told else Trust.TEACHER if number in own else Trust.TAG
            found.append((number, trust))
            at += len(surface)
        numbers, levels = zip(*found, (EDGE, Trust.TEACHER), strict=True)
        return LabelledSentences(np.array(numbers, np.int32), np.array(levels, np.int8))

    def cut_so(self, cut: Sequence[int], units: Sequence[tuple[str, str]]) -> LabelledSentences:
        """One sentence in units, each with its surface, and perhaps its tag or lexeme."""
        tokens = self._tokens
        starts = accumulate((len(tokens[number].surface) for number in cut), initial=0)
        taught, found, at = dict(zip(starts, cut, strict=False)), [], 0
        for surface, hint in units:
            own = [taught[at]] if at in taught and tokens[taught[at]].surface == surface else []
            options = own + self.spelt(surface)
            fits = (
                n for n in options if tokens[n].tag.startswith(hint) or tokens[n].headword == hint
            )
            found.append(next(fits, None) or tokens.number(unlisted(surface, "")))
            at += len(surface)
        return LabelledSentences.of([*found, EDGE], Trust.GOLD)

    def known_as(self, gold: UnidicToken) -> int:
        """UniDic's own token for one of a labelled text, or else that one."""
        keys = "tag", "form", "headword", "headword_reading"
        for number in self.spelt(gold.surface):
            token = self._tokens[number]
            is_alike = all(getattr(token, key) == getattr(gold, key) for key in keys)
            if is_alike and sound(token.pronounced) == sound(gold.pronounced):
                return number
        return self._tokens.number(gold)

    def in_kanji(self, number: int, headword: str, by_lemma: dict[str, list[int]]) -> int | None:
        """The token of `headword` that a token in kana stands for."""
        own = self._tokens[number]
        fits = [n for n in by_lemma.get(headword, ()) if self._tokens[n].reading == own.surface]
        return min(fits, key=lambda n: self._tokens[n].form != own.form, default=None)


def _has_tag(token: UnidicToken, tag: str) -> bool:
    return tag in (token.tag, f"{token.tag}-{token.conjugation_type}")
