"""Training text in the lexicon's units, spelt as it was, as a school book would, or as of old."""

import re
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from nlri._arrays.hashing import Index
from nlri._engine.lattice.buffer import InputBuffer
from nlri._engine.lattice.builder import LONGEST_UNKNOWN, Lattice
from nlri._engine.lattice.model import Model
from nlri._engine.lattice.pipeline import prepare

from .corpus import LabelledSentences, Trust
from .material import Material
from .rows import VARIANTS, is_speech
from .school import School
from .seed import unit_keys
from .teacher import EDGE
from .vocabulary import lexeme_of

# A sentence is spelt in one of these ways: all in kana, or for a school year, where a word that
# has a kanji of a later year is in kana as a whole or in part.
AS_IT_WAS, OLD, SPOKEN = range(3)
_SCHOOL = [
    (1, False),
    (2, False),
    (2, False),
    (3, False),
    (1, True),
    (2, True),
    (3, True),
    (4, True),
]
# The words in front of which a form is contracted.
_CONTRACTED_BEFORE = {
    "未然形": ("ない",),
    "意志推": ("か",),
    "連体形": ("の", "だ"),
    "終止形": ("な", "だ"),
}


class LabelledText(NamedTuple):
    """Labelled text as the engine sees it. A unit of `path` is -1 if the lexicon lacks it."""

    buffer: InputBuffer
    path: Lattice
    tokens: np.ndarray
    trust: np.ndarray
    is_respelt: np.ndarray


class SpellingAugmenter:
    """Each way of spelling gives each token a unit, and a surface."""

    def __init__(self, material: Material, school: School) -> None:
        self._material, tokens, seed = material, material.tokens, material.seed
        self.keys = seed.keys
        variants = dict(zip(VARIANTS, seed.units, strict=True))
        used = material.used
        grades, is_short = np.zeros(len(tokens), int), np.zeros(len(tokens), bool)
        grades[used] = [school.grade_of(tokens[n].surface) for n in used]
        own, readings = (np.array([t[at] for t in tokens], object) for at in (0, 1))
        is_short[used] = [_may_be_unknown(tokens[n].reading, tokens[n].tag) for n in used]
        usual = variants["usual"]
        old = np.where(variants["old"] >= 0, variants["old"], usual)
        self._ways = [(usual, own), (old, own), (usual, own)]
        for year, in_part in [(0, False), *_SCHOOL]:
            kana = variants["kana"]
            if in_part:
                kana = np.where(variants[f"year {year}"] >= 0, variants[f"year {year}"], kana)
            changes = (grades > year) & ((kana >= 0) | is_short)
            self._ways.append((np.where(changes, kana, usual), np.where(changes, readings, own)))
        self._units = np.array([units for units, _ in self._ways])
        self._is_n, self._is_verb = own == "ん", np.array([t.tag.startswith("動") for t in tokens])
        self._contracted, self._triggers = self._contractions()

    def ways(
        self, corpus: LabelledSentences, chance: np.random.Generator, school: float, old: float = 0
    ) -> np.ndarray:
        """For each token its sentence's way, of which the given shares are a school's, and old."""
        spoken, ids = 0.1 * (1 - school - old), corpus.sentence_ids()
        shares = [1 - school - old - spoken, old, spoken, 0.2 * school]
        shares += [0.8 * school / len(_SCHOOL)] * len(_SCHOOL)
        return chance.choice(len(shares), ids[-1] + 1, p=shares).astype(np.int8)[ids]

    def printer(self, model: Model) -> "Printer":
        return Printer(self, model)

    def absorbed(self, corpus: LabelledSentences, ways: np.ndarray) -> np.ndarray:
        """The ん of する|ん|だ, which becomes part of すん."""
        fronts, behinds = np.roll(corpus.tokens, 1), np.roll(corpus.tokens, -1)
        contracts = (self._triggers[0, fronts] & self._triggers[1, behinds]) > 0
        return (ways == SPOKEN) & self._is_n[corpus.tokens] & contracts & self._is_verb[fronts]

    def spelt(self, corpus: LabelledSentences, ways: np.ndarray) -> tuple[np.ndarray, ...]:
        """The tokens, their units in the seed, their surfaces, and which were respelt."""
        tokens = corpus.tokens
        contracted = self._contracted[tokens]
        applies = (
            (contracted >= 0)
            & (ways == SPOKEN)
            & ((self._triggers[0, tokens] & np.roll(self._triggers[1, tokens], -1)) > 0)
        )
        tokens = np.where(applies, contracted, tokens)
        units = self._units[ways, tokens]
        surfaces = self._material.seed.surfaces[units]
        for at in np.flatnonzero(units < 0).tolist():
            surfaces[at] = self._ways[ways[at]][1][tokens[at]]
        return tokens, units, surfaces, units != self._units[AS_IT_WAS, tokens]

    def _contractions(self) -> tuple[np.ndarray, np.ndarray]:
        """Each token's contracted form; and as bits, what it needs behind it, and what it is."""
        tokens, listed = self._material.tokens, np.flatnonzero(self._units[AS_IT_WAS] >= 0).tolist()
        bits = {word: 1 << n for n, word in enumerate(("ない", "か", "の", "だ", "な", "よ"))}
        forms = defaultdict(list)
        for number in listed:
            if (token := tokens[number]).form and is_speech(token):
                forms[
                    token.lemma, token.form[:3], token.conjugation_type, *lexeme_of(token)
                ].append(number)
        contracted, triggers = np.full(len(tokens), -1), np.zeros((2, len(tokens)), np.int8)
        for number in listed:
            token = tokens[number]
            if token.tag.startswith("助"):
                triggers[1, number] = bits.get(token.surface, 0)
            if found := forms.get(
                (token.lemma, token.form[:3], token.conjugation_type, *lexeme_of(token))
            ):
                contracted[number] = found[number % len(found)]
                needs = (
                    bits
                    if token.tag.startswith("形容詞")
                    else _CONTRACTED_BEFORE.get(token.form[:3], ())
                )
                triggers[0, number] = sum(bits[word] for word in needs)
        return contracted, triggers


class Printer:
    """Lays text out for one model, which has its own numbers for the units."""

    def __init__(self, respeller: SpellingAugmenter, model: Model) -> None:
        self._respeller, self._model = respeller, model
        keys = respeller.keys
        self._numbers = np.append(Index(unit_keys(model.lexicon)).find(keys), -1)
        self._edge = model.lexicon.spelt("<sentence edge>")[0]

    def page(self, corpus: LabelledSentences, ways: np.ndarray) -> LabelledText:
        # Two edges part the sentences, and stand in front of the first.
        copies = np.arange(len(ways)).repeat(
            1 + (corpus.tokens == EDGE) - self._respeller.absorbed(corpus, ways)
        )
        copies = np.append([-1, -1], copies)
        corpus, ways = corpus.take(copies), ways[copies]
        tokens, units, surfaces, is_respelt = self._respeller.spelt(corpus, ways)
        units = np.where(tokens == EDGE, self._edge, self._numbers[units])
        buffer = prepare(self._model, "".join(surfaces[2:-2]).replace("\n\n", "\n"))
        ends = np.cumsum(np.fromiter(map(len, surfaces), int, len(surfaces)))
        path = Lattice(np.append(0, ends[:-1]), ends, units)
        trust = np.where(is_respelt & (corpus.trust == Trust.TEACHER), Trust.WITNESS, corpus.trust)
        # We never cut inside a number or a Latin word, whatever the teacher does.
        is_glued = ~(buffer.cuttable[path.starts] & buffer.cuttable[path.ends])
        return LabelledText(
            buffer, path, tokens, np.where(is_glued, Trust.NOTHING, trust), is_respelt
        )


def _may_be_unknown(reading: str, tag: str) -> bool:
    """A rare noun in kana shows what an unknown word looks like."""
    return tag.startswith("名詞") and bool(re.fullmatch(f"[ぁ-ゖ]{{3,{LONGEST_UNKNOWN}}}", reading))
