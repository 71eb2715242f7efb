"""Step 7: from the parts of words to their forms: lemma, headword, origin and numbers.

The work is done a column at a time, since a text has tens of thousands of distinct words.
"""

from collections.abc import Callable, Collection
from operator import methodcaller
from typing import Any

import numpy as np

from nlri._arrays.hashing import Ints, Mask
from nlri._arrays.memo import Memo
from nlri._dictionary.thesaurus import Thesaurus
from nlri._dictionary.units import Objects, Units, lexeme_kana
from nlri._engine.lattice.tagging import CompoundTags
from nlri._model.fields import Form, forms_from
from nlri._model.word import MORPHEME_BREAK, NAME_BREAK, ORIGINS, bare
from nlri._text.characters import has_kanji, unvoiced

CONJUGATING = frozenset(("verb", "adjective", "auxiliary"))
_AFFIXES = frozenset(("prefix", "suffix"))
_ORIGIN_BITS = {None: 0} | {origin: 1 << bit for bit, origin in enumerate(ORIGINS)}
_KANA = "".join(map(chr, range(ord("ぁ"), ord("ゖ") + 1)))


class FormMaker:
    """Makes forms, whose `needless` fields it may leave at their defaults."""

    def __init__(self, thesaurus: Thesaurus, tags: CompoundTags, needless: Collection[str]) -> None:
        self._thesaurus, self._tags = thesaurus, tags
        self.makes_headwords = "headword" not in needless
        self._wanted = {name: make for name, make in _OPTIONAL.items() if name not in needless}

    def forms(self, parts: Units, firsts: Ints, pos: Objects, **more: Objects) -> list[Form]:
        """For the words whose parts begin at `firsts`. `more` are further columns."""
        words = _Words(parts, firsts, pos, self._tags)
        columns = words.basic_fields() | more
        if self.makes_headwords:
            columns |= _headword_fields(words, columns, self._thesaurus)
        columns |= {name: make(words) for name, make in self._wanted.items()}
        return forms_from({name: column.tolist() for name, column in columns.items()})


class _Words:
    """The last part of a word is its head."""

    def __init__(self, parts: Units, firsts: Ints, pos: Objects, tags: CompoundTags) -> None:
        self.parts, self.firsts, self.pos, self.compound_tags = parts, firsts, pos, tags
        self.lasts = np.append(firsts[1:], len(parts)) - 1
        self.is_compound = self.lasts > firsts
        self.conjugates = _where(CONJUGATING.__contains__, pos)
        self.head_inflects = self.head("conjugation").astype(bool)
        # A verb that ends a noun (売り|上げ) stays in its form.
        self.is_frozen = self.head_inflects & ~self.conjugates

    def head(self, field: str) -> Objects:
        column: Objects = self.parts[field][self.lasts]
        return column

    def front(self, column: Objects) -> Objects:
        """What all the parts but the head add up to."""
        column = column.copy()
        column[self.lasts] = ""
        return np.add.reduceat(column, self.firsts)

    def basic_fields(self) -> dict[str, Objects]:
        surface = np.add.reduceat(self.parts["surface"], self.firsts)
        reading = _bare(np.add.reduceat(_as_spelt(self.parts), self.firsts))
        signs = np.flatnonzero((self.pos == "sign") & ~self.is_compound)
        reading[signs] = self.parts["reading"][self.lasts[signs]]
        changes = (self.head("lemma") != self.head("surface")) & ~self.is_frozen
        lemma = surface.copy()
        stems = _each(str.removesuffix, surface[changes], self.head("surface")[changes])
        lemma[changes] = stems + self.head("lemma")[changes]
        return {
            "surface": surface,
            "reading": reading,
            "lemma": lemma,
            "pos": self.pos,
            "conjugation": np.where(self.conjugates, self.head("conjugation"), np.array(None)),
        }

    def origins(self) -> Objects:
        bits = np.fromiter(map(_ORIGIN_BITS.__getitem__, self.parts["origin"]), int)
        codes: Ints = np.bitwise_or.reduceat(bits, self.firsts) << 1 | (self.pos == "noun")
        return _ORIGIN_OF_BITS.take(codes)

    def frequencies(self) -> Objects:
        """The lexicon counts short units, and a compound is no commoner than its rarest part."""
        of_parts = np.fmax(self.parts["frequency"].astype(float), 0)
        least = np.minimum.reduceat(of_parts, self.firsts)
        return _each(_FIGURES.__getitem__, least.astype(object))

    def lexemes(self) -> Objects:
        return np.add.reduceat(self.parts["lexeme"], self.firsts)

    def lexeme_readings(self) -> Objects:
        sounds = np.where(self.parts["pos"] == "sign", "", self.parts["lexeme_reading"])
        return _each(lexeme_kana, np.add.reduceat(sounds, self.firsts))

    def tags(self) -> Objects:
        tags, at = self.head("tag"), np.flatnonzero(self.is_compound)
        of_parts, lasts = self.parts["tag"].tolist(), self.lasts[at]
        runs = map(of_parts.__getitem__, map(slice, self.firsts[at].tolist(), (lasts + 1).tolist()))
        tags[at] = list(
            map(self.compound_tags.tag, self.pos[at], runs, self.parts["lexeme"][lasts])
        )
        return tags

    def of_head(self, field: str) -> Objects:
        """What only a word that conjugates has."""
        conjugates = self.conjugates | (self.pos == "suffix")
        return np.where(conjugates, self.head(field), np.array(None))


_OPTIONAL: dict[str, Callable[[_Words], Objects]] = {
    "origin": _Words.origins,
    "frequency": _Words.frequencies,
    "lexeme": _Words.lexemes,
    "lexeme_reading": _Words.lexeme_readings,
    "tag": _Words.tags,
    "conjugation_type": methodcaller("of_head", "conjugation_type"),
    "conjugation_form": methodcaller("of_head", "conjugation_form"),
}


def _headword_fields(
    words: _Words, basic: dict[str, Objects], thesaurus: Thesaurus
) -> dict[str, Objects]:
    """What a word is counted, sorted and romanised by."""
    parts, firsts, lasts, pos = words.parts, words.firsts, words.lasts, words.pos
    compound, frozen, inflects = words.is_compound, words.is_frozen, words.head_inflects
    head, front = words.head, words.front
    base = np.where(frozen | (compound & ~inflects), head("reading"), head("headword_reading"))
    verbs = compound & inflects & words.conjugates
    base[verbs] = _each(_voiced_alike, base[verbs], head("reading")[verbs])
    inflected = _in_compounds(parts, firsts, lasts)
    head_word = np.where(frozen | ~inflects, inflected.take(lasts), head("headword"))

    sounds = _phonetic(parts["surface"], parts["reading"])
    is_name = parts["origin"] == "proper"
    breaks = np.array([MORPHEME_BREAK, NAME_BREAK], object).take(is_name & np.roll(is_name, -1))
    spoken, written = front(parts["reading"]), front(sounds + breaks)
    phonetic = _shared(written + sounds.take(lasts), basic["reading"])
    # お帰り is a form of 帰る, and there is no お帰る.
    polite = (lasts == firsts + 1) & (pos == "verb") & (parts["lexeme"][firsts] == "御")
    inflected[firsts[polite]] = spoken[polite] = written[polite] = ""
    headword = _shared(front(inflected) + head_word, basic["surface"])
    headword_reading = np.where(pos == "sign", headword, _bare(spoken + base))
    listed_as = headword.copy()
    listed_as[~(compound | frozen)] = _listed(parts, lasts[~(compound | frozen)])
    numbers = np.fromiter(thesaurus.numbers_of(listed_as, headword_reading, pos), object)
    return {
        "phonetic": phonetic,
        "headword": headword,
        "headword_reading": _shared(headword_reading, basic["reading"]),
        "headword_phonetic": _shared(written + _phonetic(head_word, base), phonetic),
        "thesaurus": _with_heads(numbers, listed_as, parts, firsts, pos, thesaurus)
        if thesaurus.name
        else numbers,
    }


def compound_origin(origins: Collection[str | None], is_noun: bool) -> str | None:
    """A noun that holds a name is a name, and parts of several origins make a hybrid."""
    known = [origin for origin in origins if origin]
    if "proper" in known and is_noun:
        return "proper"
    return "mixed" if len(known) > 1 else next(iter(known), None)


def _each(function: Callable[..., Any], *columns: Objects) -> Objects:
    return np.fromiter(map(function, *columns), object, len(columns[0]))


def _bare(readings: Objects) -> Objects:
    return np.fromiter([each.replace(MORPHEME_BREAK, "") for each in readings.tolist()], object)


def _where(test: Callable[[Any], bool], column: Objects) -> Mask:
    return np.fromiter(map(test, column), bool, len(column))


def _shared(strings: Objects, others: Objects) -> Objects:
    """Equal strings as one object, which halves the memory that forms take."""
    return np.where(strings == others, others, strings)


def _phonetic(surfaces: Objects, readings: Objects) -> Objects:
    """Digits and Latin letters are romanised as they stand."""
    return np.where(_where(str.isascii, surfaces), surfaces, readings)


def _in_compounds(parts: Units, firsts: Ints, lasts: Ints) -> Objects:
    """How a headword spells each part. One in kana that is said otherwise than its own headword
    stays in kana, since the compound is said so too: おっかさん is not お母さん."""
    spellings = parts["inflected"].copy()
    at = np.flatnonzero((lasts > firsts).repeat(lasts - firsts + 1))
    at = at[(parts["reading"][at] == parts["surface"][at]) & ~parts["conjugation"][at].astype(bool)]
    for place in at[parts["reading"][at] != parts["headword_reading"][at]].tolist():
        surface, usual = parts["surface"][place], bare(parts["headword_reading"][place])
        if unvoiced(surface) not in (unvoiced(usual), unvoiced(usual[:-1]) + "っ"):
            spellings[place] = surface
    return spellings


def _as_spelt(parts: Units) -> Objects:
    """The lexicon reads historical kana by its sound, but the field `reading` follows the text."""
    readings = parts["reading"].copy()
    for at in np.flatnonzero(parts["spelling"] == "old").tolist():
        surface, reading = parts["surface"][at], bare(readings[at])
        kana = surface[len(surface.rstrip(_KANA)) :]
        if kana == surface:
            readings[at] = surface
        elif kana and not any(small in reading[-len(kana) - 1 :] for small in "っゃゅょ"):
            readings[at] = reading[: -len(kana)] + kana
    return readings


def _voiced_alike(base: str, reading: str) -> str:
    """The dictionary form of a verb that may be voiced here: 裏|切る."""
    return reading[0] + base[1:] if base[1:2] == reading[1:2] != "" else base


def _origin_of_bits(code: int) -> str | None:
    origins = [origin for origin, bit in _ORIGIN_BITS.items() if code >> 1 & bit]
    return compound_origin(origins, bool(code & 1))


_ORIGIN_OF_BITS = np.array([_origin_of_bits(code) for code in range(2 << len(ORIGINS))], object)


_FIGURES = Memo[float, float | None](lambda frequency: frequency or None)


def _listed(units: Units, places: Ints) -> Objects:
    """How a thesaurus is likeliest to spell some units: in kanji, where they have any."""
    spellings, listed_as = units["headword"][places], units["listed_as"][places]
    at = np.flatnonzero(spellings != listed_as)
    at = at[~_where(has_kanji, spellings[at])]
    spellings[at] = listed_as[at]
    return spellings


def _with_heads(
    numbers: Objects, tried: Objects, parts: Units, firsts: Ints, pos: Objects, thesaurus: Thesaurus
) -> Objects:
    """A word that is not listed takes the numbers of its last part that is, in any spelling.

    An affix speaks only if it is in kanji.
    """
    lasts = np.append(firsts[1:], len(parts)) - 1
    words = np.flatnonzero(~numbers.astype(bool))
    single = words[firsts[words] == lasts[words]]
    for spelling in ("headword", "lemma", "listed_as"):
        at = lasts[single]
        is_new = (parts[spelling][at] != tried[single]) & ~numbers[single].astype(bool)
        words_left, at = single[is_new], at[is_new]
        numbers[words_left] = _numbers(parts, at, parts[spelling][at], pos[words_left], thesaurus)
    words = words[firsts[words] < lasts[words]]
    at = lasts[words]
    while len(words):
        speaks = ~_where(_AFFIXES.__contains__, parts["pos"][at])
        speaks[~speaks] = _where(has_kanji, parts["headword"][at[~speaks]])
        asked = at[speaks]
        spellings = _listed(parts, asked)
        numbers[words[speaks]] = _numbers(parts, asked, spellings, parts["pos"][asked], thesaurus)
        further = (at > firsts[words]) & ~numbers[words].astype(bool)
        words, at = words[further], at[further] - 1
    return numbers


def _numbers(
    parts: Units, at: Ints, spellings: Objects, pos: Objects, thesaurus: Thesaurus
) -> Objects:
    readings = _bare(parts["headword_reading"][at])
    return np.fromiter(thesaurus.numbers_of(spellings, readings, pos), object)
