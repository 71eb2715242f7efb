"""The author's ruby becomes the reading of the words under it."""

from collections.abc import Iterator, Sequence
from operator import add
from typing import NamedTuple

import numpy as np

from nlri._analysis.lookup import Lookup, needs_lexicon
from nlri._arrays.memo import BulkMemo, Numbering
from nlri._dictionary.amend import amend
from nlri._engine.base import Span, Words
from nlri._model import doubts
from nlri._model.fields import Form
from nlri._sources.document import Ruby
from nlri._text.characters import has_kanji, to_hiragana
from nlri._text.furigana import Furigana, align
from nlri._text.old_kana import OldKana
from nlri._text.ruby_fit import fits


class _Gloss(NamedTuple):
    """The reading of `surface[start:end]` of one word."""

    start: int
    end: int
    reading: str
    guessed: bool = False


class _Covered(NamedTuple):
    """The part of a word that one ruby stands over."""

    form: Form
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.form.surface[self.start : self.end]


# A word, and the ruby that it has.
_Glossed = tuple[Form, tuple[_Gloss, ...]]
_REMEMBERED = 1000


class RubyReader:
    """Changes readings, and never cuts."""

    def __init__(self, lookup: Lookup, old_kana: OldKana) -> None:
        self._lookup, self._old_kana = lookup, old_kana
        self._reread = BulkMemo(self._reread_all, _REMEMBERED)

    def apply(self, words: Words, rubies: Sequence[Ruby]) -> None:
        """Change `words` in place. They and `rubies` have offsets in the same text."""
        firsts = np.searchsorted(words.ends, [ruby.start for ruby in rubies], side="right").tolist()
        stops = np.searchsorted(words.starts, [ruby.end for ruby in rubies]).tolist()
        covered = [
            [_covered(ruby, words, index) for index in range(first, stop)]
            for ruby, first, stop in zip(rubies, firsts, stops, strict=True)
        ]
        shared = (each for under in covered if len(under) > 1 for each in under)
        pieces = (each.text for each in shared if each.text != each.form.surface)
        self._lookup.units.prepare(filter(needs_lexicon, pieces))
        glosses: dict[int, list[_Gloss]] = {}
        for ruby, first, under in zip(rubies, firsts, covered, strict=True):
            for index, gloss in enumerate(self._share_out(ruby.reading, under), first):
                glosses.setdefault(index, []).append(gloss)
        glossed = [(words.forms[words.ids[index]], tuple(own)) for index, own in glosses.items()]
        self._reread.prepare(glossed)
        numbers = Numbering[Form]()
        words.ids[list(glosses)] = [len(words.forms) + numbers[self._reread[g]] for g in glossed]
        words.forms.extend(numbers)

    def _share_out(self, reading: str, under: list[_Covered]) -> Iterator[_Gloss]:
        pieces = [each.text for each in under]
        usual = [
            form.reading
            if form.surface == piece or len(under) == 1
            else self._lookup.reading(piece)
            for (form, _, _), piece in zip(under, pieces, strict=True)
        ]
        for place, (_, start, end) in enumerate(under):
            length, guessed = _share(reading, usual[place:], pieces[place:])
            yield _Gloss(start, end, reading[:length], guessed)
            reading = reading[length:]

    def _reread_all(self, words: list[_Glossed]) -> Iterator[Form]:
        readings = self._readings(words)
        changed = {
            form: None
            for (form, _), reading in zip(words, readings, strict=True)
            if reading not in ("", form.reading)
        }
        others = dict(zip(changed, self._lookup.alternatives(list(changed)), strict=True))
        for (form, glosses), reading in zip(words, readings, strict=True):
            if not reading or form.pos == "sign":
                yield form
                continue
            new = (
                amend(form)
                if reading == form.reading
                else self._read_as(form, reading, others[form])
            )
            is_guessed = any(gloss.guessed for gloss in glosses)
            yield new._replace(doubt=doubts.shared_ruby()) if is_guessed else new

    def _readings(self, words: list[_Glossed]) -> list[str]:
        """Each word's reading: its ruby, and between that what is known of the rest."""
        gaps = {word: _gaps(*word) for word in words if not _agrees(*word)}
        self._lookup.units.prepare(
            text
            for (form, _), own in gaps.items()
            for start, end in own
            if needs_lexicon(rest := form.surface[start:end])
            for text in (form.surface, rest)
        )
        readings = []
        for form, glosses in words:
            if own := gaps.get((form, glosses)):
                between = [self._unglossed(form, start, end) for start, end in own]
                given = [*(gloss.reading for gloss in glosses), ""]
                readings.append("".join(map(add, between, given)))
            else:
                readings.append(form.reading)
        return readings

    def _read_as(self, form: Form, reading: str, others: list[Form]) -> Form:
        """A word with another reading, as it is spelt. Old kana is romanised and sorted by its
        sound. `others` are what else its spelling may be."""
        # 行(おこな)っ is another verb, and not 行く with an odd reading.
        known = [each for each in others if each.reading == reading] or [
            each for each in (form, *others) if self._old_kana.spells(reading, each.reading)
        ]
        if known:
            return amend(known[0])._replace(reading=reading)
        sound = self._old_kana.sound(reading, form.conjugation)
        is_regular = fits(form.surface, reading)
        is_old = not is_regular and fits(form.surface, sound)
        new = amend(form, reading=sound if is_old else reading)._replace(reading=reading)
        if form.lexeme == form.lexeme_reading and form.origin == "proper":
            # UniDic's lexeme of a name is its reading.
            return new._replace(lexeme=new.lexeme_reading)
        # 本気 read まじ is still the lexeme 本気, and can be joined to other lists as such.
        is_wordplay = form.frequency and not (is_regular or is_old)
        return new._replace(lexeme_reading=form.lexeme_reading) if is_wordplay else new

    def _unglossed(self, form: Form, start: int, end: int) -> str:
        """The reading of a stretch that has no ruby: its share of the word's, if that is plain."""
        if start >= end:
            return ""
        if any(map(str.isdigit, form.surface)):
            return self._lookup.reading(form.surface[start:end])
        reading, at = "", 0
        for piece, kana in self._pieces(form, start, end):
            cut = piece[max(start - at, 0) : max(end - at, 0)]
            reading += kana if kana and cut == piece else self._lookup.reading(cut) if cut else ""
            at += len(piece)
        return reading

    def _pieces(self, form: Form, start: int, end: int) -> Furigana:
        """A word's runs of kanji and kana; within each short unit, if a run has ruby in part."""
        surface = form.surface
        if not any(
            at and has_kanji(surface[at - 1]) and has_kanji(surface[at : at + 1])
            for at in (start, end)
        ):
            return align(surface, form.reading)
        units = self._lookup.units[surface]
        if "".join(unit.surface for unit in units) != surface:
            return align(surface, form.reading)
        return [piece for unit in units for piece in align(unit.surface, unit.reading)]


def _covered(ruby: Ruby, words: Words, index: int) -> _Covered:
    start, end = words.starts.item(index), words.ends.item(index)
    form = words.forms[words.ids.item(index)]
    return _Covered(form, max(ruby.start - start, 0), min(ruby.end, end) - start)


def _gaps(form: Form, glosses: tuple[_Gloss, ...]) -> list[Span]:
    """The stretches in front of each gloss and behind the last, which may be empty."""
    starts, ends = [0, *(each.end for each in glosses)], [each.start for each in glosses]
    return list(zip(starts, [*ends, len(form.surface)], strict=True))


def _agrees(form: Form, glosses: tuple[_Gloss, ...]) -> bool:
    """Whether a word's reading has its ruby already, as いっぴき has that of 一匹《ぴき》."""
    ends, at = {0}, 0
    for gloss in (*glosses, _Gloss(len(form.surface), len(form.surface), "")):
        for character in to_hiragana(form.surface[at : gloss.start]):
            if "ぁ" <= character <= "ゖ":
                ends = {end + 1 for end in ends if form.reading.startswith(character, end)}
            elif ends:
                ends = set(range(min(ends) + 1, len(form.reading) + 1))
        ends = {
            end + len(gloss.reading) for end in ends if form.reading.startswith(gloss.reading, end)
        }
        at = gloss.end
    return len(form.reading) in ends


def _share(reading: str, usual: list[str], pieces: list[str]) -> tuple[int, bool]:
    """How much of `reading` belongs to the first of `pieces`, and whether that is a guess."""
    if len(pieces) == 1:
        return len(reading), False
    if reading.startswith(usual[0]) and len(reading) > len(usual[0]):
        return len(usual[0]), False
    if (found := reading.find(usual[1], 1)) > 0 and not has_kanji(pieces[1]):
        return found, False
    if reading.endswith(rest := "".join(usual[1:])) and len(reading) > len(rest):
        return len(reading) - len(rest), False
    return max(round(len(reading) * len(pieces[0]) / len("".join(pieces))), 1), True
