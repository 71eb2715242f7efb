"""Sentences as one row of words, and what the models may ask about each word.

A word is seen in three views, each coarser than the last. In `word`, only one that the corpus
hardly has is replaced by its class. In `common`, all but the frequent ones are. In `skeleton`, only
function words stay. So a rare name is just another noun, and raises no alarm.
"""

import re
import unicodedata
from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from nlri._arrays.hashing import Ints, Keys, hash_strings, ranges
from nlri._corpus.columns import Columns
from nlri._usage.grammar import WORD_CLASSES, UsageGrammar, VerbEnding
from nlri._usage.lookup import Array, KeyCounts, among, join

# For each trait, an array with a value for each form.
Traits = dict[str, Array]

# So many of the form EDGE stand around each sentence that no n-gram reaches into the next.
MARGIN = 4
EDGE = 0
# Of a rarer word, the corpus cannot tell what does not go with it.
KNOWN = 3

_SENSES = 3
_LEAST_FOR_WORD = 2
_LEAST_FOR_COMMON = 4
_COMMON_SHARE = 1 / 10_000
# In a language whose parts of speech we do not know, the commonest words count as function words.
_FUNCTION_WORDS = 100
_FUNCTION = ("particle", "auxiliary", "auxiliary-or-particle")
_NOMINAL = ("noun", "pronoun", "numeral", "adjectival-noun", "suffix")
_PREDICATE = ("verb", "adjective")
_CAPITAL = "capital"
_DIGITS = re.compile(r"\d[\d.,]*")
_NO_ENDING = VerbEnding("", False, "", "")


class Stream(NamedTuple):
    """The word at each place has the form `ids[place]`."""

    traits: Traits
    ids: Ints

    @classmethod
    def of_sentences(cls, traits: Traits, ids: Ints, lengths: Ints) -> "Stream":
        """From the words of sentences with no edges between them."""
        spread = np.full(len(ids) + MARGIN * (len(lengths) + 1), EDGE, np.int32)
        spread[ranges(np.cumsum(lengths + MARGIN) - lengths, lengths)] = ids
        return cls(traits, spread)

    def at(self, trait: str, places: Ints | slice = slice(None)) -> Array:
        values: Array = self.traits[trait][self.ids[places]]
        return values

    def words(self) -> Ints:
        """The places that are no edges."""
        return np.flatnonzero(self.ids != EDGE)

    def sentences(self) -> tuple[Ints, Ints]:
        """Where each sentence starts, and where it stops."""
        changes = np.flatnonzero(np.diff(self.ids == EDGE)) + 1
        return changes[::2], changes[1::2]

    def sentence_of(self, places: Ints) -> Ints:
        return np.searchsorted(self.sentences()[0], places, "right") - 1

    def part(self, sentences: Ints | slice) -> "Stream":
        starts, stops = (each[sentences] for each in self.sentences())
        ids = self.ids[ranges(starts, stops - starts)]
        return Stream.of_sentences(self.traits, ids, stops - starts)


class Vocabulary:
    """How often a corpus has each word, and so how a word is seen in each view."""

    def __init__(self, traits: Traits, times: Ints) -> None:
        self._words = KeyCounts(traits["spelt"], times)
        self._common = max(_LEAST_FOR_COMMON, _COMMON_SHARE * times.sum())
        self._function = max(self._common, np.sort(self._words.counts)[-_FUNCTION_WORDS:][0])

    def with_views(self, traits: Traits) -> Traits:
        count = self._words[traits["spelt"]]
        is_function = traits["is_function"] | traits["is_unclassified"] & (count >= self._function)
        is_common = (count >= self._common) | is_function & (count >= _LEAST_FOR_COMMON)
        is_mark = traits["is_sign"] & (count >= self._common)
        return traits | {
            "count": count,
            "is_function": is_function,
            "word": np.where(count >= _LEAST_FOR_WORD, traits["spelt"], traits["head"]),
            "common": np.where(is_common, traits["spelt"], traits["class"]),
            "skeleton": np.where(is_function | is_mark, traits["spelt"], traits["class"]),
        }


def describe(forms: Columns, grammar: UsageGrammar) -> Traits:
    """The traits that do not depend on a corpus: those of EDGE, and then those of `forms`."""

    def column(name: str, edge: Any = "") -> list[Any]:
        return [edge, *forms[name]]

    def having(*parts_of_speech: str) -> Array:
        return among(pos_keys, hash_strings(parts_of_speech))

    surfaces, pos = column("surface"), column("pos")
    pos_keys, surface_keys = hash_strings(pos), hash_strings(surfaces)
    is_function, is_predicate = having(*_FUNCTION), having(*_PREDICATE)
    is_unclassified = having("unclassified")
    headwords = [_DIGITS.sub("0", each) for each in column("headword")]
    # The two forms that end a clause look alike, and engines often take one for the other.
    conjugation = hash_strings(
        [(each or "").replace("rentai", "syushi") for each in column("conjugation")]
    )
    inflection = join(conjugation, hash_strings([each[-1:] for each in surfaces]))
    inflection *= is_predicate
    is_proper = np.array([each == "proper" for each in column("origin")])
    lemma = hash_strings(headwords)
    stems, heads, classes = (
        hash_strings(each) for each in zip(*map(_parts, surfaces, headwords, pos), strict=True)
    )
    word_classes, stem_sizes = zip(
        *map(partial(_stem, grammar), surfaces, column("lemma"), headwords, pos), strict=True
    )
    return {
        "surface": surface_keys,
        "spelt": np.where(is_function, surface_keys, join(lemma, inflection)),
        "lemma": np.where(is_unclassified, stems, lemma),
        "own_lemma": np.where(is_unclassified, stems, hash_strings(column("lemma"))),
        "head": join(heads, inflection),
        "class": join(classes, conjugation),
        "conjugation": conjugation,
        "is_plain": conjugation == hash_strings(["syushi"]),
        "origin": hash_strings([each or "" for each in column("origin")]),
        "word_class": np.array(word_classes, np.int8),
        "stem_size": np.array(stem_sizes, np.int16),
        "senses": _senses(column("thesaurus", ())),
        "is_function": is_function,
        "is_predicate": is_predicate,
        "is_unclassified": is_unclassified,
        "is_nominal": having(*_NOMINAL),
        "is_noun": having("noun"),
        "is_verb": having("verb"),
        "is_adjective": having("adjective"),
        "is_adjectival": having("adjectival-noun"),
        "is_auxiliary": having("auxiliary"),
        "is_sign": having("sign", ""),
        "is_name": is_proper | (classes == hash_strings([_CAPITAL])),
        "is_light": np.array([each in grammar.light for each in column("lemma")]),
        "is_polite": np.array([each in grammar.polite for each in column("lemma")]),
        **_roles(surfaces, np.flatnonzero(is_function).tolist(), grammar),
    }


def _parts(surface: str, headword: str, pos: str) -> tuple[str, str, str]:
    """A word's beginning, its end, and its class. Without a part of speech, its looks must tell."""
    if pos != "unclassified":
        return "", f"{pos} {headword[-1:]}", pos
    letters = unicodedata.normalize("NFD", headword)
    if surface[0].isupper():
        return letters[:4], _CAPITAL, _CAPITAL
    return letters[:4], f"{pos} {letters[1:][-3:]}", f"{pos} {headword[1:][-1:]}"


def _stem(
    grammar: UsageGrammar, surface: str, lemma: str, headword: str, pos: str
) -> tuple[int, int]:
    """The index of a word's class among WORD_CLASSES, and the size of its stem; or -1 and 0."""
    word_class = grammar.word_classes.get(headword, pos)
    stem = lemma[:-1] if word_class == "adjective" else lemma
    if word_class in WORD_CLASSES and stem and surface.startswith(stem):
        return WORD_CLASSES.index(word_class), len(stem)
    return -1, 0


def _senses(numbers: Sequence[tuple[str, ...]]) -> Ints:
    """Thesaurus numbers as 12340 for 1.2340 and for 2.2340, filled up with 0.

    The first digit is only the part of speech, and 勉強する may have the number of 勉強.
    """
    rows = dict.fromkeys(numbers, [0] * _SENSES)
    for each in rows:
        digits = (re.sub("[^0-9]", "", number)[1:5] for number in each)
        codes = dict.fromkeys(int(f"1{code:0<4}") for code in digits if code)
        rows[each] = [*codes, *[0] * _SENSES][:_SENSES]
    return np.array([rows[each] for each in numbers], np.int16)


def _roles(surfaces: list[str], function_words: list[int], grammar: UsageGrammar) -> Traits:
    """What the tables say of each form. An empty cell has the key 0."""

    def keys(values: Sequence[str]) -> Keys:
        return hash_strings(values) * np.array([each != "" for each in values], np.bool_)

    def spread(values: Array) -> Array:
        result = np.zeros(len(surfaces), values.dtype)
        result[function_words] = values
        return result

    words = [surfaces[index] for index in function_words]
    endings = [grammar.endings.get(word, _NO_ENDING) for word in words]
    particles = [
        grammar.particles.index(word) if word in grammar.particles else 0 for word in words
    ]
    return {
        "particle": spread(np.array(particles, np.int16)),
        "ending": spread(keys([each.group for each in endings])),
        "is_twin": spread(np.array([each.is_twin for each in endings], np.bool_)),
        "other": spread(keys([each.other for each in endings])),
        "voice": spread(keys([each.voice for each in endings])),
    }
