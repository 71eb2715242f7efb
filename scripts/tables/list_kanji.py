"""list-kanji.tsv: how often each kanji has each reading, counted by aligning names."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from math import log
from pathlib import Path

from nlri._files.tables import Tables
from nlri._lists.names.kanji import Aligner
from nlri._lists.names.table import NameKey
from nlri._text.characters import VOICING_MARKS, has_kanji, voiced

from .list_sources import DERIVED, ENAMDICT, KANJIDIC, enamdict, kanjidic, per_cent, write

_NOTES = f"""
The readings of each kanji, by which a user's reading is aligned to its text.
regular: on and kun readings, with their sound changes. special: those of names.
Each has its share in per cent. From {KANJIDIC} and the names of {ENAMDICT}.
Made by scripts/tables/list_kanji.py.
"""
# A reading that no dictionary lists is kept if so many names have it.
_LEAST_NAMES = 4
_CONTINUATIVE = str.maketrans("うくぐすつぬぶむる", "いきぎしちにびみり")
_KANA = re.compile("[ぁ-ゖ]+")


def build(data: Path, out: Path = DERIVED) -> None:
    spelling = NameKey(Tables())
    regular, counts = defaultdict(set), defaultdict(Counter)
    for kanji, readings, nanori in kanjidic(data):
        key = spelling.key(kanji)
        stems = {stem for reading in readings for stem in _stems(reading)}
        regular[key] |= {changed for stem in stems for changed in _sound_changes(stem)}
        for stem in filter(_KANA.fullmatch, stems | set(nanori)):
            for changed in _sound_changes(stem):
                counts[key][changed] = max(counts[key][changed], 1 if changed == stem else 0.3)
    names = {
        (spelling.key(each.name), each.reading)
        for each in enamdict(data)
        if {"s", "p", "g", "m"} & set(each.tags) and len(each.name) < 5 and has_kanji(each.name)
    }
    _count(sorted(names), counts)
    rows = []
    for kanji, own in sorted(counts.items()):
        total = own.total()
        cells = [
            {kana: n / total for kana, n in own.items() if (kana in regular[kanji]) == is_regular}
            for is_regular in (True, False)
        ]
        rows.append((kanji, *map(per_cent, cells)))
    write(out / "list-kanji.tsv.xz", _NOTES, [("kanji", "regular", "special"), *rows])


def _count(names: list[tuple[str, str]], counts: dict[str, Counter]) -> None:
    for own in counts.values():
        # The の of 井上 is no part of 上.
        for kana in [kana for kana in own if kana[0] == "の" and kana[1:] in own and kana[2:]]:
            del own[kana]
    aligner = Aligner(lambda kanji: {kana: 1 - log(n) for kana, n in counts.get(kanji, {}).items()})
    known, guessed = Counter(), Counter()
    for key, reading in names:
        pieces = (aligner.align(key, reading) or [[]])[0]
        guesses = [piece for piece in pieces if piece.is_guess]
        if len(guesses) == 1 and len(key) > 1 and guesses[0].kana:
            guessed[key[guesses[0].start], guesses[0].kana] += 1
        elif not guesses:
            known.update((key[piece.start], piece.kana) for piece in pieces)
    for (kanji, kana), count in known.items():
        if kana in counts.get(kanji, ()):
            counts[kanji][kana] += count
    for (kanji, kana), count in guessed.items():
        is_linked = kana[0] == "の" and kana[1:] in counts.get(kanji, ())
        if count >= _LEAST_NAMES and has_kanji(kanji) and kanji != "々" and not is_linked:
            counts[kanji][kana] += count


def _stems(reading: str) -> Iterator[str]:
    """What a kanji may stand for: 受 in う.ける is う in 受ける, and うけ in 受付."""
    stem, _, ending = reading.partition(".")
    yield stem
    if ending:
        yield stem + ending
        yield stem + ending[:-1]
        yield stem + ending[:-1] + ending[-1].translate(_CONTINUATIVE)


def _sound_changes(reading: str) -> set[str]:
    forms = {reading, *(voiced(reading, mark) for mark in VOICING_MARKS)}
    forms |= {each.replace("ぢ", "じ").replace("づ", "ず") for each in forms}
    return forms | {each[:-1] + "っ" for each in forms if each[1:] and each[-1] in "つちくき"}
