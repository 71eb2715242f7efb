"""Mines the compounds that the engine would misread from their parts, or read without certainty."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

import numpy as np
from sudachipy import Dictionary, SplitMode

from nlri._dictionary.units import Unit
from nlri._engine.lattice.model import Model
from nlri._engine.lattice.pipeline import tokenize
from nlri._text.characters import KANJI, has_kanji, to_hiragana, unvoiced

from ..paper_readings import Dictionaries
from .batch import batches
from .corpus import sound
from .dictionaries import Edict, municipalities
from .readers import agreed_sound
from .texts import LabelledSpan, Sentence, TrainingTexts, text_of

_LONGEST = 7
_COMPOUND = re.compile(
    f"(?=.{{2,{_LONGEST}}}$)(?:[おご]|[ぁ-ゖ]{{2,3}}(?=[{KANJI}]+$))?[{KANJI}][{KANJI}ぁ-ゖヶケノ]*"
)
_KANA = re.compile("[ぁ-ゖー]+")
# Dictionaries have 四月一日 as the surname わたぬき.
_DATE = re.compile("[一二三四五六七八九十]+月[一二三四五六七八九十]+日")
_NOMINAL = ("noun", "numeral", "prefix", "suffix", "adjectival-noun")
# A sense with a smaller lead might lose in a sentence. Short compounds are the common ones.
_SAFE_MARGIN, _SAFE_IF_SHORT, _SHORT = 150, 450, 3


def from_dictionaries(texts: TrainingTexts, edict: Edict) -> dict[str, list[str]]:
    """The readings of compounds. Of two dictionaries, the one that is named later counts."""
    sentences = [*texts.encyclopedia, *map(text_of, [*texts.readings, *texts.words])]
    listed = _from_sudachi(_substrings(sentences), edict)
    for word, readings in edict.readings.items():
        if not _COMPOUND.fullmatch(word) or word in edict.expressions:
            continue
        if common := [each for each in readings if (word, each) in edict.common]:
            listed[word] = common
        elif has_kanji(word[-1]):
            listed[word] = list(dict.fromkeys(listed.get(word, []) + readings))
    return {word: _usual(word, readings) for word, readings in listed.items()}


def _usual(word: str, readings: list[str]) -> list[str]:
    if len(readings) > 1 and has_kanji(word[-1]):
        return [each for each in readings if sound(each) == agreed_sound(word)] or readings
    return readings


def _places() -> dict[str, list[str]]:
    return {
        re.sub("(?<=.)[ヶケ](?=..)", kana, name): readings
        for name, readings in municipalities().items()
        for kana in "ヶケヵ"
    }


def compounds(
    model: Model, listed: dict[str, list[str]], gold: Sequence[Sentence], dictionaries: Dictionaries
) -> dict[str, str]:
    """Each compound's reading, with spaces between its units. The model must list none yet."""
    places = _places()
    known = listed | _from_gold(gold) | places
    known = {
        word.translate(model.alphabet.new_forms): known[word]
        for word in sorted(known, reverse=True)
        if not _DATE.fullmatch(word)
    }
    found = {}
    for words in batches(sorted(known), 10_000):
        for word, (parts, margin) in zip(words, _alone(model, words), strict=True):
            ours = sound("".join(part.reading for part in parts))
            readings = known[word]
            agreed = next((each for each in readings if sound(each) == ours), None)
            nominal = parts[-1].pos in _NOMINAL or parts[-1].conjugation == "renyo"
            # 外出し is mostly a verb, and 男達 a plural, whatever dictionaries list.
            nominal &= parts[-1].lexeme not in ("為る", "達", "等")
            safe = _SAFE_IF_SHORT if len(word) <= _SHORT else _SAFE_MARGIN
            counted = len(parts) == 2 and parts[0].pos == "numeral" and parts[1].is_settled
            if (
                (len(parts) > 1 or not model.lexicon.spelt(word).size)
                and nominal
                and not counted
                and (not agreed or (margin < safe and len(readings) == 1))
            ) or (word in places and (not agreed or len(readings) == 1)):
                found[word] = _share_out(parts, agreed or readings[0], dictionaries)
    return found


def _alone(model: Model, words: Sequence[str]) -> Iterator[tuple[list[Unit], int]]:
    """Each word's parts as the engine reads them, and the least lead of their senses."""
    analysis = tokenize(model, "\n".join(words))[1]
    buffer, path, senses = analysis.buffer, analysis.path, analysis.ranking
    surfaces = np.array([buffer.text[a:b] for a, b, _ in np.transpose(path).tolist()], object)
    inside = np.flatnonzero(surfaces != "\n")
    firsts = np.flatnonzero(np.diff(inside, prepend=0) > 1)
    units = model.lexicon.units(senses.units[inside])
    parts, starts = model.composer.mend(units, surfaces[inside], firsts, [""] * len(firsts))
    rows, margins = parts.rows(), np.minimum.reduceat(senses.margins[inside], firsts)
    return zip((rows[a:b] for a, b in pairwise([*starts, len(rows)])), margins, strict=True)


def _substrings(sentences: Sequence[str]) -> set[str]:
    runs = {run for text in sentences for run in re.findall(f"[{KANJI}ヶケノ]{{2,}}", text)}
    lengths = range(3, _LONGEST + 1)
    return runs | {
        run[at : at + n] for run in runs for n in lengths for at in range(len(run) - n + 1)
    }


def _from_sudachi(attested: set[str], edict: Edict) -> dict[str, list[str]]:
    """Its common nouns, and those of its names that have a second witness."""
    known = {}
    sudachi = Dictionary(dict="core")
    tokenizer = sudachi.tokenizer()
    nouns = {entry.surface() for entry in sudachi.entries() if entry.part_of_speech()[0] == "名詞"}
    for word in sorted(filter(_COMPOUND.fullmatch, nouns)):
        best, *rest = tokenizer.tokenize(word, SplitMode.C)
        reading, tag = to_hiragana(best.reading_form()), best.part_of_speech()
        vouched = (
            tag[1] == "普通名詞" or word in attested or reading in edict.readings.get(word, ())
        )
        if (
            not rest
            and tag[0] == "名詞"
            and tag[1] != "数詞"
            and vouched
            and _KANA.fullmatch(reading)
            # It reads some addresses as their last part alone.
            and len(reading) >= len(word) + 2 * (len(word) > 4)
        ):
            known[word] = [reading]
    return known


def _from_gold(sentences: Sequence[Sentence]) -> dict[str, list[str]]:
    """Labelled words and pairs of words, each with its readings, the commonest first."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for sentence in sentences:
        for pieces in [*zip(sentence), *pairwise(sentence)]:
            word = text_of(pieces)
            reading = "".join(piece.reading for piece in pieces)
            # A gloss that is shorter than its word reads only a part of it.
            is_whole = len(reading) >= len(word) > len(pieces)
            if is_whole and all(map(_is_read, pieces)) and _COMPOUND.fullmatch(word):
                counts[word][reading] += 1
    return {word: _distinct(each) for word, each in counts.items()}


def _distinct(readings: Counter[str]) -> list[str]:
    """Readings that differ only in voicing are one word, which must be read alike everywhere."""
    by_letters: dict[str, str] = {}
    for reading, _ in readings.most_common():
        by_letters.setdefault("".join(map(unvoiced, reading)), reading)
    return list(by_letters.values())


def _is_read(piece: LabelledSpan) -> bool:
    return has_kanji(piece.surface) and _KANA.fullmatch(piece.reading) is not None


def _share_out(parts: list[Unit], reading: str, dictionaries: Dictionaries) -> str:
    sounds = dictionaries.split("".join(part.surface for part in parts), reading)
    if not sounds or "ゝ" in sounds:
        return reading
    ends = accumulate((len(part.surface) for part in parts), initial=0)
    return " ".join("".join(sounds[start:end]) for start, end in pairwise(ends))
