"""What follows from a person's change to a word: the lexicon's entry, or the word as written."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import Any

from nlri._analysis.pipeline import Pipeline
from nlri._corpus.row_key import same_class
from nlri._dictionary.amend import amend, shared_length, swap_ending
from nlri._model.fields import Form
from nlri._model.word import MORPHEME_BREAK, bare
from nlri._text.characters import has_kanji, to_hiragana, without_spaces

# What the lexicon says of a headword, whichever way it is spelt or conjugated.
_LOOKED_UP = ("origin", "frequency", "thesaurus", "lexeme", "lexeme_reading")
_ENTRY = ("headword", "headword_reading", "headword_phonetic", *_LOOKED_UP)
_IDENTITY = ("reading", "lemma", "headword", "headword_reading", "pos")


class Reviser:
    """Loads the engine only when a change needs it."""

    def __init__(self, pipeline: Callable[[], Pipeline]) -> None:
        self._pipeline = pipeline

    def words(self, left: str, surfaces: Sequence[str], right: str) -> list[Form]:
        """Each surface as one word, in its context."""
        spans = list(pairwise(accumulate(map(len, surfaces), initial=len(left))))
        forms = self._pipeline().forms(left + "".join(surfaces) + right, spans)
        starts = accumulate((len(form.surface) for form in forms), initial=0)
        by_start = dict(zip(starts, forms, strict=False))
        return [by_start[start] for start, _ in spans]

    def guesses(self, left: str, surfaces: Sequence[str], right: str) -> list[Form]:
        """Like `words`; but a kanji that is cut off a compound is mostly its own word: 水 みず."""
        forms = self.words(left, surfaces, right)
        for index, form in enumerate(forms if self._pipeline().settings.unit == "word" else ()):
            if forms[1:] and len(form.surface) == 1 and has_kanji(form.surface):
                [alone] = self.words(left, [form.surface], right)
                if (alone.frequency or 0) > (form.frequency or 0):
                    forms[index] = alone
        return forms

    def short_units(self, words: Sequence[str]) -> list[list[Form]]:
        """The parts of each of the words, which hold no white space."""
        if not words:
            return []
        forms = iter(_with_short_units(self._pipeline()).forms("\n".join(words)))
        parts: list[list[Form]] = []
        for word in words:
            parts.append([])
            while sum(len(each.surface) for each in parts[-1]) < len(word):
                parts[-1].append(next(forms))
        return parts

    def others(self, form: Form) -> list[Form]:
        """The other words that the lexicon has with this spelling, likeliest first."""
        return [each for each in self._pipeline().other_readings(form) if _is_sure(each)]

    def revised(self, form: Form, values: Mapping[str, Any]) -> Form:
        said = dict(values)
        if "reading" in said:
            said["reading"] = _as_inflected(said["reading"], form)
        differing = {n for n in _IDENTITY if n in said and bare(said[n]) != getattr(form, n)}
        if differing - {"lemma"}:
            form = self._as_known(form, said, differing) or _as_written(form, said, differing)
        revised = amend(form, **said)
        if revised.headword == form.headword:
            return revised
        is_free = not said.keys() & {"reading", "headword_reading"} and "headword" in said
        return amend(self._entered(revised, is_free), **said)

    def like(self, form: Form, was: Form, values: Mapping[str, Any], now: Form) -> Form:
        """Another word of an entry whose word `was` has become `now`, by these values."""
        if now.pos != was.pos or "pos" in values:
            form = amend(form, pos=now.pos)
        moved = (now.headword, now.headword_reading) != (form.headword, form.headword_reading)
        if moved and has_kanji(form.lemma):
            form = self._read_as(form, now)
        shared = (*_ENTRY, "tag", "conjugation_type")
        changed = [n for n in shared if n in values or getattr(now, n) != getattr(was, n)]
        changed += [*_ENTRY[:3], *["lemma"] * ("lemma" in values)]
        return form._replace(**{name: getattr(now, name) for name in changed})

    def _read_as(self, form: Form, entry: Form) -> Form:
        """行っ under 行う is read おこなっ; but 友人 under 友達 is still ゆうじん."""
        said = {"headword": entry.headword, "headword_reading": entry.headword_reading}
        if known := self._as_known(form, said, set(said)):
            return known
        is_spelt_so = form.lemma == entry.headword or not form.conjugation
        if not is_spelt_so or _kanji(form.lemma) != _kanji(entry.headword):
            return form
        reading = swap_ending(entry.headword_phonetic, entry.headword, without_spaces(form.surface))
        return amend(form, reading=reading)

    def _as_known(self, form: Form, said: Mapping[str, Any], differing: set[str]) -> Form | None:
        """The lexicon's word of this spelling that fits what was said: 行う for 行っ, おこなっ."""
        if differing == {"pos"} and said["pos"] in same_class(form.pos):
            return form
        others = self.others(form)
        wanted = {name: bare(said[name]) for name in _IDENTITY if name in said}
        if not differing & {"reading", "headword", "headword_reading"}:
            wanted["reading"] = form.reading
        fitting = [each for each in others if all(getattr(each, n) == v for n, v in wanted.items())]
        if "reading" in differing:
            fitting += [each for each in others if each.reading == wanted["reading"]]
        return fitting[0]._replace(surface=form.surface) if fitting else None

    def _entered(self, form: Form, is_reading_free: bool) -> Form:
        """The form under the lexicon's entry for its new headword, to count with its fellows."""
        [likeliest] = self.words("", [without_spaces(form.headword)], "")
        entries = [likeliest, *self._pipeline().other_readings(likeliest)]
        fitting = [each for each in entries if each.headword_reading == form.headword_reading]
        if not fitting and likeliest.pos in same_class(form.pos):
            is_listed = likeliest.frequency is not None and likeliest.headword == form.headword
            fitting = entries if form.conjugation or (is_reading_free and is_listed) else []
        if not fitting:
            return form
        names = (*_ENTRY, "tag") if fitting[0].pos in same_class(form.pos) else _ENTRY
        return form._replace(**{name: getattr(fitting[0], name) for name in names})


def _as_inflected(reading: str, form: Form) -> str:
    """Whoever types われる for 破れ has given the reading of 破れる, and means われ."""
    surface = without_spaces(form.surface)
    stem = shared_length(surface, form.lemma)
    if not form.conjugation or not has_kanji(surface) or not form.lemma[stem:]:
        return reading
    is_lemma = reading.endswith(_okurigana(form.lemma)) and not (
        _okurigana(surface) and reading.endswith(_okurigana(surface))
    )
    # 見 may well be read to end as 見る does; 破れ cannot end in れる.
    is_lemma &= bool(_okurigana(surface)) or len(reading) > len(_okurigana(form.lemma))
    return (is_lemma and swap_ending(reading, form.lemma, surface)) or reading


def _as_written(form: Form, said: Mapping[str, Any], differing: set[str]) -> Form:
    """The form without what the engine took from a word that it has turned out not to be."""
    if "pos" in differing and said["pos"] not in same_class(form.pos):
        form = form._replace(thesaurus=(), frequency=None)
        return amend(form, headword=without_spaces(form.lemma))
    if "reading" in differing and set(_kanji(form.headword)) - set(form.surface):
        return amend(form, headword=without_spaces(form.lemma))
    return form


def _is_sure(form: Form) -> bool:
    """A compound with a part in kana may have got a headword that is no word: 伯父母 for おっ母."""
    guessed = set(_kanji(form.headword)) - set(form.surface)
    return not (guessed and MORPHEME_BREAK in form.phonetic and has_kanji(form.surface))


def _kanji(spelling: str) -> str:
    return "".join(filter(has_kanji, spelling))


def _okurigana(spelling: str) -> str:
    last = max((at for at, each in enumerate(spelling) if has_kanji(each)), default=-1)
    return to_hiragana(spelling[last + 1 :])


@lru_cache(1)
def _with_short_units(pipeline: Pipeline) -> Pipeline:
    settings = pipeline.settings
    if (settings.engine, settings.unit) == ("rules", "short"):
        return pipeline
    return Pipeline(replace(settings, engine="rules", unit="short"))
