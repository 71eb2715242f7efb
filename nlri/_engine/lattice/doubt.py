"""Where the engine may be wrong, and how likely that is.

Weighted rows turn the evidence about each unit, chiefly its lead over the runner-up, into the
chance that it is miscounted or misread. They were fitted to labelled text.
"""

from enum import IntEnum
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nlri._arrays.hashing import Ints, Keys, Mask, hash_strings
from nlri._dictionary.lexicon import RARITIES, Lexicon
from nlri._dictionary.units import ORIGIN_MARKS, Objects, Unit, Units
from nlri._engine.lattice.features import Attributes
from nlri._engine.lattice.join import WORD_CLASSES
from nlri._engine.lattice.model import Model
from nlri._engine.lattice.pipeline import Analysis
from nlri._engine.lattice.weights import FeatureContext
from nlri._model import doubts as reasons
from nlri._model.word import bare
from nlri._text.characters import Script, has_kanji

Chances = NDArray[np.float64]

# From this chance on, a word carries a doubt.
MARKED = 0.03
# The chance that a doubted word is miscounted is rounded, or one word would have countless forms.
ROUNDED = np.array([None, 0.01, 0.02, 0.04, 0.07, 0.12, 0.18, 0.25, 0.35, 0.45, 0.6, 0.8], object)
_STEPS = np.array([0, 0.015, MARKED, 0.05, 0.1, 0.15, 0.21, 0.3, 0.4, 0.5, 0.7])
# The share of errors that miscount a word, if its rival is only another reading of its headword.
_MISREAD_SHARE = 0.15
# From this chance on, a word in kana is not given the kanji of its likeliest headword. Beside an
# affix that it was never seen with, far less will do.
_GUESS, _GUESS_IN_COMPOUND = 0.5, 0.1
# Leads, in hundredths of a nat, are known to the rows by the step that they reach.
_LEADS = np.array([0, 50, 100, 170, 250, 350, 470, 600, 750])
LEAD_NAMES = [str(lead) for lead in _LEADS]
_LEAD_KEYS, _LINK_KEYS = hash_strings(LEAD_NAMES), hash_strings(["new", "seen"])
_NAME_ORIGIN = list(ORIGIN_MARKS).index("固")
_NOUNS = ("noun", "pronoun", "numeral", "adjectival-noun")
_AFFIXES = ("接尾辞", "動詞-非自立可能", "形容詞-非自立可能", "名詞-普通名詞-助数詞可能")
# Any suffix may follow these, and only the commonest may follow anything.
_NAMES = ("名詞-数詞", "名詞-固有名詞")


class Doubt(IntEnum):
    NONE = 0
    CLASS = 1
    NAME = 2
    CUT = 3
    RIVAL = 4
    UNKNOWN = 5
    READING = 6


_PLAIN_REASONS = {
    Doubt.NAME: reasons.rare_name(),
    Doubt.CUT: reasons.uncertain_cut(),
    Doubt.UNKNOWN: reasons.unknown_word(),
    Doubt.READING: reasons.reading_guessed(),
}
_REASONS = np.array([_PLAIN_REASONS.get(kind) for kind in Doubt], object)
_MAY_BE = np.array([reasons.may_be(pos=pos) for pos in WORD_CLASSES], object)


class Doubts(NamedTuple):
    """For each unit: a Doubt, the rival class or unit that it names, an index into ROUNDED, and
    whether the unit's headword is only a guess. The doubt of a word stands on one of its units."""

    kinds: Ints
    details: Ints
    levels: Ints
    guessed: Mask


def evidence(model: Model, analysis: Analysis) -> Attributes:
    """The attributes of the units, and besides those their leads and links."""
    leads = {
        "lead": analysis.ranking.margins,
        "cut_lead": 10 * analysis.rivals.cut_margins,
        "word_lead": 10 * analysis.rivals.word_margins,
    }

    @cache
    def attribute(name: str) -> Keys:
        if name in leads:
            return _LEAD_KEYS.take(_LEADS[1:].searchsorted(leads[name], "right"))
        if name == "link":
            return _LINK_KEYS.take(_seen_together(model, analysis))
        return analysis.of_units(name)

    return attribute


def find_doubts(model: Model, analysis: Analysis, short: bool) -> Doubts:
    """With `short`, each unit is judged alone, and else each word."""
    path, lexicon = analysis.path, model.lexicon
    scripts = analysis.buffer.scripts.take(path.starts)
    at = np.flatnonzero(scripts < Script.SIGN)
    chances = np.zeros(len(scripts))
    context = FeatureContext(evidence(model, analysis), at)
    chances[at] = _logistic(model.doubts.score(context)[:, 0])
    kinds, details = _likeliest_causes(model, analysis, scripts)
    is_unknown = kinds == Doubt.UNKNOWN
    chances[is_unknown] = chances[is_unknown].clip(min=MARKED)
    respelt = lexicon.of_entry["respelt"].take(lexicon.entry.take(path.units))
    guessed = respelt & (chances >= _GUESS)
    if not short:
        unvouched = respelt & _unvouched(model, analysis, chances, respelt)
        chances[unvouched] = chances[unvouched].clip(min=MARKED)
        guessed |= unvouched
    kinds[guessed], details[guessed] = Doubt.RIVAL, path.units[guessed]
    if not short:
        chances = _for_words(analysis, chances, kinds, details)
    kinds[chances < MARKED] = Doubt.NONE
    details[(kinds != Doubt.RIVAL) & (kinds != Doubt.CLASS)] = 0
    at = np.flatnonzero((kinds == Doubt.RIVAL) & ~guessed)
    chances[at[_share_a_headword(model, path.units[at], details[at])]] *= _MISREAD_SHARE
    levels = _STEPS.searchsorted(chances, "right") * (kinds != Doubt.NONE)
    return Doubts(kinds, details, levels, guessed)


def _share_a_headword(model: Model, units: Ints, rivals: Ints) -> Mask:
    """A name and a common word do not, however they are spelt."""
    of_entry, entries = model.lexicon.of_entry, model.lexicon.entry.take([units, rivals])
    headwords = of_entry["headword"].take(entries)
    is_name = of_entry["origin"].take(entries) == _NAME_ORIGIN
    shared: Mask = (headwords[0] == headwords[1]) & (is_name[0] == is_name[1])
    return shared


def _logistic(hundredths: NDArray[np.number]) -> Chances:
    chances: Chances = 1 / (1 + np.exp(hundredths.clip(-2000, 2000) / -100))
    return chances


def _seen_together(model: Model, analysis: Analysis) -> Mask:
    """Whether the training text had each unit behind the one that stands in front of it."""
    words = analysis.of_units("word")
    return model.dictionary.pairs.are_listed(np.roll(words, 1), words)


def _likeliest_causes(model: Model, analysis: Analysis, scripts: Ints) -> tuple[Ints, Ints]:
    """For each unit, the Doubt that it would have: the step at which its lead was least."""
    units, ranking, rivals = analysis.path.units, analysis.ranking, analysis.rivals
    of_entry, entries = model.lexicon.of_entry, model.lexicon.entry.take(units)
    by_ranking = ranking.margins <= 10 * rivals.word_margins
    leads = np.minimum(ranking.margins, 10 * rivals.word_margins)
    kinds = np.where(leads < 10 * rivals.cut_margins, Doubt.RIVAL, Doubt.CUT)
    is_alone = np.minimum(leads, 10 * rivals.cut_margins) >= _LEADS[-1]
    in_kanji = of_entry["in_kanji"].take(entries)
    kinds[is_alone] = np.where(in_kanji, Doubt.READING, Doubt.CUT)[is_alone]
    kinds[of_entry["rare_name"].take(entries) & (is_alone | (kinds == Doubt.CUT))] = Doubt.NAME
    kinds[model.builder.is_unknown.take(units) & (scripts <= Script.HIRAGANA)] = Doubt.UNKNOWN
    return kinds, np.where(by_ranking, ranking.rivals, rivals.words)


def _unvouched(model: Model, analysis: Analysis, chances: Chances, respelt: Mask) -> Mask:
    """The parts of compounds that nobody was seen to write. In kanji they would be no words."""
    ids = model.lexicon.connection_id.take(analysis.path.units)
    is_affix, is_name = (model.extractor.tagged(each).take(ids) for each in (_AFFIXES, _NAMES))
    rarities = model.lexicon.of_entry["rarity"].take(model.lexicon.entry.take(analysis.path.units))
    is_sure = chances < _GUESS_IN_COMPOUND
    productive = is_affix & ((rarities == len(RARITIES) - 1) | np.roll(is_name, 1))
    # However doubtful a name in kanji is, the くん behind it is 君.
    productive &= is_sure & np.roll(is_sure | (is_name & ~respelt), 1)
    # A set phrase with an auxiliary has left its verb's kanji behind: あかん is not 明かん.
    is_frozen = (model.lexicon.pos_of_class == "auxiliary").take(ids)
    new: Mask = (analysis.joins > 0) & (is_frozen | ~(_seen_together(model, analysis) | productive))
    return new | np.roll(new, -1)


def _for_words(analysis: Analysis, chances: Chances, kinds: Ints, details: Ints) -> Chances:
    """Each word's chance, on the unit with the gravest doubt, whose kind may then be the word's."""
    firsts, tags = analysis.firsts, analysis.tags
    misjoined = _logistic(-np.abs(analysis.joins))
    sizes = np.diff(firsts, append=len(chances))
    of_cuts = np.maximum(np.maximum.reduceat(misjoined, firsts), np.roll(misjoined[firsts], -1))
    is_noun = np.isin(WORD_CLASSES, _NOUNS)
    of_classes = _logistic(-tags.margins)
    of_classes[is_noun.take(tags.classes) & is_noun.take(tags.rivals)] = 0
    of_units = np.maximum.reduceat(chances, firsts)
    gravest = np.where(chances == of_units.repeat(sizes), np.arange(len(chances)), 0)
    at = np.maximum.reduceat(gravest, firsts)
    is_cut, is_class = of_cuts > of_units, of_classes > np.maximum(of_units, of_cuts)
    kinds[at[is_cut]] = Doubt.CUT
    kinds[at[is_class]], details[at[is_class]] = Doubt.CLASS, tags.rivals[is_class]
    right = np.multiply.reduceat(1 - chances, firsts) * (1 - of_cuts) * (1 - of_classes)
    gathered = np.zeros(len(chances))
    gathered[at] = (1 - right) * (tags.classes != WORD_CLASSES.index("sign"))
    return gathered


def doubt_reasons(
    lexicon: Lexicon, kinds: Ints, details: Ints, parts: Units, places: Ints, spans: Ints
) -> Objects:
    """Why the parts at `places` are in doubt, as finally read; or None where a row has settled it.
    `spans` has the first part of each one's word, and the part behind its last."""
    found = _REASONS.take(kinds)
    found[kinds == Doubt.CLASS] = _MAY_BE.take(details[kinds == Doubt.CLASS])
    at = np.flatnonzero(kinds == Doubt.RIVAL)
    readings = parts["reading"].tolist()
    found[at] = [
        _against(part, rival, readings[first:place], readings[place + 1 : stop])
        for part, rival, place, (first, stop) in zip(
            parts.take(places[at]),
            lexicon.units(details[at]),
            places[at].tolist(),
            spans[at].tolist(),
            strict=True,
        )
    ]
    is_settled = parts["is_settled"].take(places).astype(bool)
    at = np.flatnonzero(is_settled & (kinds != Doubt.CUT) & (kinds != Doubt.CLASS))
    found[[each for each in at.tolist() if has_kanji(parts["surface"][places[each]])]] = None
    return found


def _against(part: Unit, rival: Unit, before: list[str], behind: list[str]) -> str:
    """What tells a rival from the part of a word that stands between these readings."""
    if not rival.reading:
        return reasons.uncertain_cut()
    if has_kanji(rival.surface) and bare(part.reading) != bare(rival.reading):
        return reasons.also_read(reading=bare("".join([*before, rival.reading, *behind])))
    if rival.headword != part.headword:
        return reasons.also_the_word(word=rival.headword)
    if "proper" in (rival.origin, part.origin):
        return reasons.name_or_not()
    return reasons.may_be(pos=rival.pos) if rival.pos != part.pos else reasons.uncertain_cut()
