"""The author's ruby becomes the reading of the words under it."""

from collections.abc import Iterator, Sequence
from itertools import chain
from operator import add
from typing import NamedTuple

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

    place: int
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

    def apply(self, texts: Sequence[tuple[Words, Sequence[Ruby]]]) -> None:
        """Change each text's words in place. They and its ruby have offsets in that text."""
        covered = [_covered(words, rubies) for words, rubies in texts]
        shared = (each for under in chain(*covered) if len(under) > 1 for each in under)
        pieces = (each.text for each in shared if each.text != each.form.surface)
        self._lookup.units.prepare(filter(needs_lexicon, pieces))
        glossed = [
            self._glossed(own, rubies) for own, (_, rubies) in zip(covered, texts, strict=True)
        ]
        self._reread.prepare(word for own in glossed for word in own.values())
        for own, (words, _) in zip(glossed, texts, strict=True):
            numbers, count = Numbering[Form](), len(words.forms)
            words.ids[list(own)] = [count + numbers[self._reread[word]] for word in own.values()]
            words.forms.extend(numbers)

    def _glossed(
        self, covered: list[list[_Covered]], rubies: Sequence[Ruby]
    ) -> dict[int, _Glossed]:
        """The words that have ruby, by their places."""
        words: dict[int, _Glossed] = {}
        for ruby, under in zip(rubies, covered, strict=True):
            for each, gloss in zip(under, self._share_out(ruby.reading, under), strict=True):
                _, earlier = words.get(each.place, (None, ()))
                words[each.place] = each.form, (*earlier, gloss)
        return words

    def _share_out(self, reading: str, under: list[_Covered]) -> Iterator[_Gloss]:
        pieces = [each.text for each in under]
        usual = [
            each.form.reading
            if each.form.surface == each.text or len(under) == 1
            else self._lookup.reading(each.text)
            for each in under
        ]
        guessed = False
        for at, each in enumerate(under):
            length, is_guess = _share(reading, usual[at:], pieces[at:])
            # What is left behind a guess is one too.
            guessed |= is_guess
            yield _Gloss(each.start, each.end, reading[:length], guessed)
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


def _covered(words: Words, rubies: Sequence[Ruby]) -> list[list[_Covered]]:
    """For each ruby, what it stands over."""

    def part(ruby: Ruby, place: int) -> _Covered:
        start, end = words.starts.item(place), words.ends.item(place)
        form = words.forms[words.ids.item(place)]
        return _Covered(place, form, max(ruby.start - start, 0), min(ruby.end, end) - start)

    firsts = words.ends.searchsorted([ruby.start for ruby in rubies], "right").tolist()
    stops = words.starts.searchsorted([ruby.end for ruby in rubies]).tolist()
    spans = zip(rubies, firsts, stops, strict=True)
    return [[part(ruby, place) for place in range(first, stop)] for ruby, first, stop in spans]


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
