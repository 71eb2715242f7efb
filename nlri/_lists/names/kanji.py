"""Aligns a reading to a text, character by character, by the known readings of each kanji."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from math import log
from typing import NamedTuple, Self

from nlri._arrays.memo import Memo
from nlri._files.tables import Tables
from nlri._lists.names.table import NameTable, shares
from nlri._model.word import MORPHEME_BREAK
from nlri._text.characters import has_kanji, unvoiced, voiced

# Costs are minus the logarithm of a probability.
Costs = Mapping[str, float]

_LARGE = str.maketrans("ぁぃぅぇぉっゃゅょゎ", "あいうえおつやゆよわ")
_OTHER_SOUNDS = {
    **{"は": "わ", "へ": "え", "を": "お", "ぢ": "じ", "づ": "ず", "ゐ": "い", "ゑ": "え"},
    **{"け": "がかこ", "ー": "あいうえお", "ゔ": "ぶ", "じ": "ぢ", "ず": "づ", "お": "をー"},
    **dict.fromkeys("あいうえ", "ー"),
}
_REPEATERS = "々〻ゝゞヽヾ"
# Unwritten in 井上 and 八重垣.
_LINK = "の"
_NO_START = "ぁぃぅぇぉっゃゅょゎんー"
_OTHER_SOUND, _LINKED, _GUESSED, _ASTRAY = 2.0, 5.0, 14.0, 8.0
_LONGEST, _BEAM = 8, 12
_BEFORE_VOWEL = re.compile("[あえお]|う.")


class AlignedKanji(NamedTuple):
    """`text[start:end]` is read `kana`, which is a guess if no table has that reading."""

    start: int
    end: int
    kana: str
    is_guess: bool = False


class Alignment(NamedTuple):
    pieces: list[AlignedKanji]
    cost: float


class _Path(NamedTuple):
    cost: float
    piece: AlignedKanji | None = None
    before: "_Path | None" = None


def enlarged(kana: str) -> str:
    """As a bank writes it: きようこ for きょうこ."""
    return kana.translate(_LARGE)


def phonetic_of(pieces: Iterable[AlignedKanji]) -> str:
    """Their kana, with a break where a vowel begins a kanji: いの|うえ. But 麻生 is あそう."""
    phonetic = ""
    for piece in pieces:
        is_parted = phonetic and not piece.is_guess and _BEFORE_VOWEL.match(piece.kana)
        phonetic += MORPHEME_BREAK * bool(is_parted) + piece.kana
    return phonetic


class Aligner:
    """Finds the cheapest way to read a text, given as its `NameKey.key`, as some hiragana."""

    def __init__(self, readings: Callable[[str], Costs]) -> None:
        self._readings = Memo(readings)
        self._options = Memo(self._options_of)

    @classmethod
    def load(cls, tables: Tables, *, regular: bool = False) -> Self:
        """With `regular`, it knows only the on and kun readings, and not those of names."""
        columns = "kanji", "regular", "special"
        table = NameTable(tables, "list-kanji.tsv", columns, lambda *cells: [*map(shares, cells)])

        def costs(kanji: str) -> Costs:
            cells = (cell for row in table.get(kanji) for cell in row[: 1 if regular else 2])
            return {kana: -log(share) for cell in cells for kana, share in cell.items()}

        return cls(costs)

    def usual_reading(self, letter: str) -> str:
        """The letter itself, if it is no known kanji."""
        costs = self._readings[letter]
        return min(costs, key=costs.__getitem__, default=letter)

    def align(
        self,
        key: str,
        reading: str,
        words: Sequence[AlignedKanji] = (),
        *,
        is_enlarged: bool = False,
    ) -> Alignment | None:
        """None if the kana of the text are not those of the reading.

        `words` are stretches with a likely reading of their own. No piece spans a space of the
        reading, which the pieces leave out. If `is_enlarged`, the pieces get their small kana back.
        """
        for may_guess in (False, True):
            if path := self._search(key, reading.split(), words, is_enlarged, may_guess):
                cost, pieces = path.cost, []
                while path.piece and path.before:
                    pieces.append(path.piece)
                    path = path.before
                return Alignment(pieces[::-1], cost)
        return None

    def _search(
        self,
        key: str,
        runs: list[str],
        words: Sequence[AlignedKanji],
        is_enlarged: bool,
        may_guess: bool,
    ) -> _Path | None:
        """`paths[i][j]` is the best way to read i characters as j kana."""
        heard = "".join(runs)
        # What is left of its run, at each place of the reading.
        rests = [run[at:] for run in runs for at in range(len(run))] + [""]
        spaces = {at for at in range(1, len(heard)) if len(rests[at - 1]) == 1}
        words_at: dict[int, list[AlignedKanji]] = {}
        for word in words:
            words_at.setdefault(word.start, []).append(word)
        paths: list[dict[int, _Path]] = [{0: _Path(0)}] + [{} for _ in key]
        for start, letter in enumerate(key):
            for at, path in sorted(paths[start].items(), key=lambda item: item[1].cost)[:_BEAM]:
                steps = list(self._steps(key, start, rests[at], is_enlarged, may_guess))
                for word in words_at.get(start, ()):
                    kana = word.kana.replace(MORPHEME_BREAK, "")
                    if rests[at].startswith(enlarged(kana) if is_enlarged else kana):
                        steps.append((0.0, len(kana), word))
                # Where both have spaces, they should meet.
                is_astray = letter == " " and spaces and at not in spaces and 0 < at < len(heard)
                for cost, length, piece in steps:
                    cost += path.cost + _ASTRAY * bool(is_astray)
                    rival = paths[piece.end].get(at + length)
                    if rival is None or cost < rival.cost:
                        paths[piece.end][at + length] = _Path(cost, piece, path)
        return paths[-1].get(len(heard))

    def _steps(
        self, key: str, start: int, rest: str, is_enlarged: bool, may_guess: bool
    ) -> Iterator[tuple[float, int, AlignedKanji]]:
        """Each way to read one character as the beginning of `rest`: its cost and its length."""
        letter = key[start]
        options = self._options[
            key[max(start - 1, 0) : start + 1] if letter in _REPEATERS else letter
        ]
        may_link = start + 1 < len(key) and has_kanji(letter) and has_kanji(key[start + 1])
        for length in range(min(len(rest), _LONGEST) + 1):
            heard, following = rest[:length], rest[length : length + 1]
            if known := options[is_enlarged].get(heard):
                cost, kana = known
                yield cost, length, AlignedKanji(start, start + 1, kana)
                if may_link and following == _LINK:
                    yield cost + _LINKED, length + 1, AlignedKanji(start, start + 1, kana + _LINK)
            elif may_guess and not "ぁ" <= letter <= "ゖ" and not (heard and heard[0] in _NO_START):
                yield (
                    _GUESSED + abs(length - 2),
                    length,
                    AlignedKanji(start, start + 1, heard, True),
                )

    def _options_of(self, letters: str) -> list[dict[str, tuple[float, str]]]:
        """The cost and the kana of a letter's readings: by those kana, and by them enlarged.

        An iteration mark comes with the letter before it.
        """
        letter = letters[0]
        costs = {letter: 0.0, **dict.fromkeys(_OTHER_SOUNDS.get(letter, ""), _OTHER_SOUND)}
        costs |= self._readings[letter]
        if not letter.isalnum() or letter == "ー":
            costs[""] = _OTHER_SOUND * (letter == "ー")
        for kana, cost in list(costs.items()) if len(letters) > 1 else ():
            for repeated in (unvoiced(kana), voiced(unvoiced(kana))):
                costs.setdefault(repeated, cost)
        dearest_first = sorted(((cost, kana) for kana, cost in costs.items()), reverse=True)
        return [
            {kana: (cost, kana) for cost, kana in dearest_first},
            {enlarged(kana): (cost, kana) for cost, kana in dearest_first},
        ]
