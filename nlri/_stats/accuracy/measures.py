"""Holds an engine's words against the gold words of the same sentence."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from nlri._stats.accuracy.gold import Label
from nlri._text.characters import to_hiragana

MEASURES = ("words", "reading", "reading_all", "pos_paper", "pos", "lemma", "doubted", "caught")

_IDEOGRAPHS = "\u3400-\u9fff"
_KANJI = re.compile(f"[{_IDEOGRAPHS}\uf900-\ufaff々〆]")
_SILENT = re.compile(f"[^ぁ-ゖー{_IDEOGRAPHS}]")
_SPELT_OUT = re.compile("[0-9A-Za-z０-９Ａ-Ｚａ-ｚ]")
_SAME_SOUND = {"づ": "ず", "ぢ": "じ", "にっぽん": "にほん", "わたくし": "わたし"}
_LENGTHENERS = [
    re.compile("(?<=[あかがさざただなはばぱまやゃらわ])あ"),
    re.compile("(?<=[いきぎしじちにひびぴみり])い"),
    re.compile("(?<=[うくぐすずつぬふぶぷむゆゅる])う"),
    re.compile("(?<=[えけげせぜてでねへべぺめれ])[えい]"),
    re.compile("(?<=[おこごそぞとどのほぼぽもよょろ])[うお]"),
]
_PAPER_CLASS = dict.fromkeys(("pronoun", "numeral", "adjectival-noun"), "noun")


class AlignedWords(NamedTuple):
    """The gold words and the engine's words between two cuts on which both agree."""

    gold: Sequence[Label]
    found: Sequence[Label]


class Verdict(NamedTuple):
    """`right` of `total` items of a stretch pass a measure."""

    measure: str
    right: int
    total: float


def stretches(gold: Sequence[Label], found: Sequence[Label]) -> Iterator[AlignedWords]:
    """Split two lists of words of the same text at each cut that they share."""
    gold_ends, found_ends = (
        {end: count for count, end in enumerate(accumulate(len(w.surface) for w in words), 1)}
        for words in (gold, found)
    )
    i = j = 0
    for end in sorted(gold_ends.keys() & found_ends.keys()):
        yield AlignedWords(gold[i : gold_ends[end]], found[j : found_ends[end]])
        i, j = gold_ends[end], found_ends[end]


def judge(stretch: AlignedWords, *, tagged: bool, allow_q: bool) -> list[Verdict]:
    """Every verdict on a stretch. A gold file with no parts of speech is one of readings alone."""
    readings = list(_judge_readings(stretch))
    if not tagged:
        return readings
    gold, found = stretch
    same_cut = len(gold) == len(found) == 1
    # Summed, this is F1: the right words over the mean number of words on the two sides.
    verdicts = [Verdict("words", same_cut, (len(gold) + len(found)) / 2), *readings]
    if same_cut:
        verdicts += _judge_word(gold[0], found[0], allow_q)
    doubted = sum(bool(word.doubt) for word in found)
    if any(each.right < each.total and each.measure not in ("pos", "lemma") for each in verdicts):
        verdicts.append(Verdict("caught", doubted, len(found)))
    return [*verdicts, Verdict("doubted", doubted, len(found))]


def _judge_readings(stretch: AlignedWords) -> Iterator[Verdict]:
    if any(not word.reading or _SPELT_OUT.search(word.surface) for word in stretch.gold):
        return
    right = _sound(stretch.gold) == _sound(stretch.found)
    for word in stretch.gold:
        has_kanji = _KANJI.search(word.surface) is not None
        if has_kanji:
            yield Verdict("reading", right, 1)
        if _kana(word):
            yield Verdict("reading_all", right or not has_kanji, 1)


def _judge_word(gold: Label, found: Label, allow_q: bool) -> Iterator[Verdict]:
    if gold.pos:
        accepted = gold.pos.split("|")
        classes = {_PAPER_CLASS.get(pos, pos) for pos in accepted}
        if allow_q and classes & {"particle", "auxiliary"}:
            classes.add("auxiliary-or-particle")
        yield Verdict("pos_paper", _PAPER_CLASS.get(found.pos, found.pos) in classes, 1)
        yield Verdict("pos", found.pos in accepted, 1)
    if gold.lemma and gold.pos in ("verb", "adjective"):
        yield Verdict("lemma", gold.lemma == found.lemma, 1)


def _kana(word: Label) -> str:
    written = word.reading if _KANJI.search(word.surface) else word.surface
    return _SILENT.sub("", to_hiragana(unicodedata.normalize("NFKC", written)))


def _sound(words: Sequence[Label]) -> str:
    """A reading in which spellings of the same sound fall together: おう, おお and おー."""
    sound = "".join(map(_kana, words))
    for spelling, same in _SAME_SOUND.items():
        sound = sound.replace(spelling, same)
    for lengthener in _LENGTHENERS:
        sound = lengthener.sub("ー", sound)
    return sound
