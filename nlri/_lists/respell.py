"""Puts a user's reading into the words of its text, so that spaces and particles come out right."""

import re
from itertools import accumulate

from nlri._lists.entry import GAP, noun
from nlri._lists.names.kanji import AlignedKanji, Aligner, enlarged, phonetic_of
from nlri._lists.names.table import NameKey
from nlri._model.fields import Form
from nlri._model.word import NAME_BREAK, bare
from nlri._text.characters import has_kanji, to_hiragana
from nlri._text.furigana import fold

# Kana that need no more care than to be made hiragana.
PLAIN_KANA = re.compile("[ぁ-ゖァ-ヶ][ぁ-ゖァ-ヶー 　]*")
_BANK_KANA = re.compile("[ｦｰ-ﾟ]")
_DASH = re.compile("(?<=[ぁ-ゖ])[-‐―−〜~](?!\\d)")
# Characters. Aligning a longer text would take seconds, and its reading is taken whole.
_LONGEST_TEXT = 500


def plain_reading(cell: str) -> tuple[str, bool]:
    """A reading in hiragana, and whether it may be a bank's, which has ｷﾖｳｺ for きょうこ."""
    if PLAIN_KANA.fullmatch(cell):
        return " ".join(to_hiragana(cell).split()), False
    kana = " ".join(_DASH.sub("ー", fold(cell)).split())
    return kana, _BANK_KANA.search(cell) is not None and enlarged(kana) == kana


def spoken(reading: str) -> str:
    """A reading without its signs."""
    return " ".join(re.sub(r"[^\w ]|_", "", reading.replace("・", " ")).split())


def with_small_kana(given: str, kana: str) -> str:
    """A bank's reading with the small kana that `kana`, which is the same reading, has."""
    small = iter(kana)
    at_hand = next(small, "")
    letters = []
    for letter in given:
        is_same = enlarged(at_hand) == letter
        letters.append(at_hand if is_same else letter)
        at_hand = next(small, "") if is_same else at_hand
    return "".join(letters)


class ReadingAligner:
    def __init__(self, aligner: Aligner, spelling: NameKey) -> None:
        self._aligner, self._spelling = aligner, spelling

    def fit(self, text: str, reading: str) -> float:
        """From 0 to 1: how much of both the text and the reading known readings explain."""
        kana, is_enlarged = plain_reading(reading)
        key = self._spelling.key(text[:_LONGEST_TEXT])
        found = self._aligner.align(key, spoken(kana), is_enlarged=is_enlarged)
        pieces = found.pieces if found else []
        pieces = [piece for piece in pieces if piece.kana or has_kanji(key[piece.start])]
        known = [piece for piece in pieces if not piece.is_guess]
        return len(known) * _length(known) / max(len(pieces) * _length(pieces), 1)

    def parted(self, first: str, second: str, reading: str) -> list[str]:
        """The shares that two texts have in one reading."""
        if len(runs := reading.split()) == 2:
            return runs
        kana, is_enlarged = plain_reading(reading)
        cut = len(self._spelling.key(first))
        found = self._aligner.align(
            self._spelling.key(first + second), kana, is_enlarged=is_enlarged
        )
        shares = ["", ""]
        for piece in found.pieces if found else ():
            shares[piece.start >= cut] += piece.kana
        return shares

    def respelt(self, words: list[Form], given: str, is_enlarged: bool) -> list[Form]:
        """Where `given` has a word's own kanji, that word stays as it is."""
        given = spoken(given)
        if "".join(word.reading for word in words if _is_spoken(word)) == given:
            return [word._replace(doubt=None) if word.doubt else word for word in words]
        keys = [self._spelling.key(word.surface) for word in words]
        bounds = [0, *accumulate(map(len, keys))]
        own = [
            AlignedKanji(start, end, kana)
            for word, start, end in zip(words, bounds, bounds[1:], strict=False)
            for kana in dict.fromkeys((word.phonetic, word.reading) if _is_spoken(word) else ())
        ]
        heard = self._spelling.key(given) if has_kanji(given) else given
        fits = bounds[-1] <= _LONGEST_TEXT and len(heard) <= 4 * _LONGEST_TEXT
        found = fits and self._aligner.align("".join(keys), heard, own, is_enlarged=is_enlarged)
        if not found:
            return [noun("".join(word.surface for word in words), given.replace(" ", NAME_BREAK))]
        spaces = set(accumulate(map(len, given.split())))
        groups = _grouped(words, bounds, found.pieces)
        starts = accumulate((_length(pieces) for _, pieces in groups), initial=0)
        return [
            _reread(group, pieces, {space - start for space in spaces})
            for (group, pieces), start in zip(groups, starts, strict=False)
        ]


def _is_spoken(word: Form) -> bool:
    return word.pos not in ("sign", GAP)


def _length(pieces: list[AlignedKanji]) -> int:
    return sum(len(bare(piece.kana)) for piece in pieces)


def _grouped(
    words: list[Form], bounds: list[int], pieces: list[AlignedKanji]
) -> list[tuple[list[Form], list[AlignedKanji]]]:
    """Each word with its pieces. Words become one where a reading cannot be parted between them."""
    groups: list[tuple[list[Form], list[AlignedKanji]]] = []
    for word, start, end in zip(words, bounds, bounds[1:], strict=False):
        own = [piece for piece in pieces if start <= piece.start < end]
        if groups and own and _is_spoken(word) and _is_spoken(groups[-1][0][-1]):
            before = groups[-1][1]
            is_unclear = own[0].is_guess and before[-1].is_guess
            if is_unclear or not _length(own) or not _length(before):
                groups[-1][0].append(word)
                before += own
                continue
        groups.append(([word], own))
    return groups


def _reread(words: list[Form], pieces: list[AlignedKanji], spaces: set[int]) -> Form:
    """One word for a group. `spaces` are the places in its reading where the user has one."""
    runs: list[list[AlignedKanji]] = [[]]
    for piece, end in zip(pieces, accumulate(_length([each]) for each in pieces), strict=True):
        runs[-1].append(piece)
        runs += [[]] * (end in spaces)
    phonetic = NAME_BREAK.join(filter(None, map(phonetic_of, runs)))
    word, surface = words[-1], "".join(word.surface for word in words)
    if len(words) > 1:
        return noun(surface, phonetic)
    if not phonetic or has_kanji(phonetic):
        return word
    if phonetic in (word.phonetic, word.reading):
        return word._replace(doubt=None)
    return word._replace(reading=bare(phonetic), phonetic=phonetic, frequency=None, doubt=None)
