"""Where the engine may be wrong: an unknown word, a rare name, or a near tie at any step."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from nlri._engine.rules.join import WORD_CLASSES
from nlri._engine.rules.model import Analysis, Model
from nlri._lexicon.hashing import Ints, Mask
from nlri._lexicon.units import Unit
from nlri._script.characters import Script, has_kanji
from nlri._word import MORPHEME_BREAK

# A lead below these is a near tie. They were set on held-out text, to mark one word in fifteen.
CUT, SENSE, HEADWORD, JOIN, CLASS = 12, 150, 30, 170, 100
_NOUNS = ("noun", "pronoun", "numeral", "adjectival-noun")


class Doubt(IntEnum):
    """A word shows the last of these that applies to it."""

    NONE = 0
    CLASS = 1
    NAME = 2
    CUT = 3
    SENSE = 4
    UNKNOWN = 5


class Doubts(NamedTuple):
    """For each word, a Doubt, and the rival class or unit where the reason names one."""

    kinds: Ints
    details: Ints


def find_doubts(model: Model, analysis: Analysis, cut_margins: Ints) -> Doubts:
    """`cut_margins` are those of the path's units against another cut."""
    strip, path, senses, joins, firsts, tags = analysis[:6]
    lexicon = model.lexicon
    doubts = Doubts(*np.zeros((2, len(firsts)), np.int64))
    word_of = np.cumsum(joins <= 0) - 1

    def mark(units: Mask, kind: Doubt, details: Ints | None = None) -> None:
        doubts.kinds[word_of[units]] = kind
        doubts.details[word_of[units]] = 0 if details is None else details[units]

    is_noun = np.isin(WORD_CLASSES, _NOUNS)
    unsure = (tags.margins < CLASS) & ~(is_noun.take(tags.classes) & is_noun.take(tags.rivals))
    doubts.kinds[unsure], doubts.details[unsure] = Doubt.CLASS, tags.rivals[unsure]

    entries = lexicon.entry.take(path.units)
    in_kanji = lexicon.of_entry["in_kanji"].take(entries)
    mark(lexicon.of_entry["rare_name"].take(entries) & in_kanji, Doubt.NAME)

    tied = np.abs(joins) < JOIN
    miscut = (cut_margins < CUT) & (strip.scripts.take(path.starts) == Script.HIRAGANA)
    mark(tied | np.roll(tied, -1) | miscut | np.roll(miscut & (joins <= 0), -1), Doubt.CUT)

    # A counter is read by its table, whatever its sense.
    counts = np.roll(model.is_numeral.take(lexicon.kind.take(path.units)), 1) & (joins > 0)
    mark(
        (senses.margins < np.where(in_kanji, SENSE, HEADWORD)) & ~counts, Doubt.SENSE, senses.rivals
    )
    japanese = strip.scripts.take(path.starts) <= Script.HIRAGANA
    mark(model.proposer.is_unknown.take(path.units) & japanese, Doubt.UNKNOWN)
    return doubts


def describe(model: Model, kind: int, detail: int, parts: Sequence[Unit]) -> str | None:
    """A short reason. `parts` are the word's units, as they were finally read."""
    if kind == Doubt.CLASS:
        return f"may be {WORD_CLASSES[detail]}"
    if kind == Doubt.SENSE:
        rival = model.lexicon.unit(detail)
        return _other_sense(rival, parts)
    return {Doubt.NAME: "rare name", Doubt.CUT: "uncertain cut", Doubt.UNKNOWN: "unknown word"}[
        Doubt(kind)
    ]


def _other_sense(rival: Unit, parts: Sequence[Unit]) -> str | None:
    at = next((at for at, part in enumerate(parts) if part.surface == rival.surface), None)
    if at is None:
        return "reading guessed"
    if parts[at].is_settled:
        return None
    reading, other = (each.reading.replace(MORPHEME_BREAK, "") for each in (parts[at], rival))
    if not has_kanji(rival.surface) or reading == other:
        return f"also the word {rival.headword}" if rival.headword != parts[at].headword else None
    sounds = [other if index == at else part.reading for index, part in enumerate(parts)]
    return f"also read {''.join(sounds).replace(MORPHEME_BREAK, '')}"
