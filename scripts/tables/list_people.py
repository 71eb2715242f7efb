"""list-surnames.tsv and list-given-names.tsv: who bears each name, and how they read it.

The real people of ENAMDICT are counted. Their counts are smoothed by a prior over the name's
listed readings: a conditional logit, fitted to names with few bearers as if they had none.
"""

import re
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterator
from math import log
from pathlib import Path

import numpy as np
from jaconv import kana2alphabet
from scipy.optimize import minimize

from nlri._files.tables import Tables, read_rows
from nlri._lists.names.bearers import kanji_patterns
from nlri._lists.names.kanji import AlignedKanji, Aligner, phonetic_of
from nlri._lists.names.table import NameKey
from nlri._text.characters import has_kanji

from .list_sources import DERIVED, ENAMDICT, Record, enamdict, name_dataset, per_cent, write

_NOTES = f"""
per_million: how many in a million bear the name; empty for a name that is only known to exist.
readings: each with its chance in per cent. | stands between two vowels that are not one long one.
A name with * is a kanji at the start (山*), inside (*山*) or at the end (*山) of an unlisted name.
From {ENAMDICT} and japanese-personal-name-dataset (MIT), with
our model-written list of recent given names. Made by scripts/tables/list_people.py.
"""
_TAGS = {"surnames": "s", "given-names": "fgm"}
_NAME = re.compile("[ぁ-ゖーゝゞ々\u3400-\u9fff]{1,6}")
_POPULATION = 125e6
# How many bearers the prior is worth, and its share for readings that nobody has listed.
_PRIOR_WEIGHT, _UNLISTED = 0.2, 0.1
_FEW_BEARERS = 4
# How many bearers each reading of a recent name is taken to have.
_RECENT_BEARERS = (5, 2, 1)
_LEAST_SHARE, _MOST_READINGS = 0.04, 4

# A name's key and its reading.
Pair = tuple[str, str]


def is_held_out(person: Record) -> bool:
    return zlib.crc32(person.name.encode()) % 10 == 0


def build(data: Path, out: Path = DERIVED, hold_out: bool = False) -> None:
    """It needs list-kanji.tsv. With `hold_out`, one person in ten is not counted."""
    records, spelling, aligner = list(enamdict(data)), NameKey(Tables()), Aligner.load(Tables())
    marks = listed_names(records, spelling)
    counted = [each for each in records if not (hold_out and is_held_out(each))]
    people = [parts for _, *parts in real_people(counted, marks, spelling)]
    census = {
        (spelling.key(name), kana): int(n) for name, n, kana, _ in name_dataset("last_name_org")
    }
    for place, role in enumerate(_TAGS):
        own = _marks_of(role, marks, spelling)
        for pair in census if role == "surnames" else ():
            own.setdefault(pair, set()).add("common")
        bearers = Counter(parts[place] for parts in people)
        if role == "given-names":
            bearers.update(_recent_names(spelling))
        else:
            for pair in _truncated(own, aligner):
                del own[pair], bearers[pair]
        model = _Model(own, bearers, aligner)
        rows = model.rows(census if role == "surnames" else {})
        notes = f"{role.replace('-', ' ').capitalize()}, for reading lists of people.{_NOTES}"
        write(out / f"list-{role}.tsv.xz", notes, [("name", "per_million", "readings"), *rows])


def listed_names(records: list[Record], spelling: NameKey) -> dict[Pair, set[str]]:
    marks = defaultdict(set)
    for each in records:
        if "h" not in each.tags and _NAME.fullmatch(key := spelling.key(each.name)):
            marks[key, each.reading].update(each.tags)
    return dict(marks)


def real_people(
    records: list[Record], marks: dict[Pair, set[str]], spelling: NameKey
) -> Iterator[tuple[Record, Pair, Pair]]:
    """Each person's surname and given name. The Roman spelling shows where the reading parts."""
    for person in records:
        words, key, reading = person.roman.split(), spelling.key(person.name), person.reading
        if "h" not in person.tags or len(words) != 2 or not has_kanji(key):
            continue
        cuts = (at for at in range(len(reading) - 1, 0, -1) if _is_spelt(reading[:at], words[0]))
        if cut := next(cuts, 0):
            splits = [
                ((key[:at], reading[:cut]), (key[at:], reading[cut:])) for at in range(1, len(key))
            ]
            parts = max(splits, key=lambda parts: sum(map(marks.__contains__, parts)), default=())
            if any(part in marks for part in parts) and all(
                _NAME.fullmatch(name) for name, _ in parts
            ):
                yield person, *parts


def _recent_names(spelling: NameKey) -> dict[Pair, int]:
    rows = read_rows(Path(__file__).with_name("list_recent_names.tsv"), "name", "readings")
    return {
        (spelling.key(row.text("name")), reading): count
        for row in rows
        for reading, count in zip(row.text("readings").split(), _RECENT_BEARERS, strict=False)
    }


def _truncated(surnames: dict[Pair, set[str]], aligner: Aligner) -> list[Pair]:
    """ENAMDICT has 山 for やまざき, where its encoding lacks the second kanji of 山﨑."""
    longer = {(name[0], reading) for name, reading in surnames if len(name) == 2}
    suspects = (pair for pair in surnames if pair in longer)
    return [pair for pair in suspects if _is_guessed(aligner, *pair)]


def _is_guessed(aligner: Aligner, name: str, reading: str) -> bool:
    found = aligner.align(name, reading)
    return not found or any(piece.is_guess for piece in found.pieces)


def _is_spelt(kana: str, roman: str) -> bool:
    def plain(letters: str) -> str:
        return re.sub("m(?=[bmp])", "n", re.sub("[^a-z]", "", letters.lower()))

    return plain(kana2alphabet(kana.replace("づ", "ず").replace("ぢ", "じ"))) == plain(
        roman
    ).replace("dzu", "zu")


def _marks_of(role: str, marks: dict[Pair, set[str]], spelling: NameKey) -> dict[Pair, set[str]]:
    """The listed readings of the names of one role, each with what the sources say of it."""
    own = {pair: set(tags) for pair, tags in marks.items() if tags & set(_TAGS[role])}
    files = [f"first_name_{sex}_{part}" for sex in ("man", "woman") for part in ("org", "opti")]
    for file in files if role == "given-names" else ():
        for reading, _, *names in name_dataset(file):
            for key in filter(_NAME.fullmatch, map(spelling.key, names)):
                own.setdefault((key, reading), set()).add("common" if "opti" in file else "modern")
    names = {name for name, _ in own}
    return {pair: tags for pair, tags in marks.items() if pair[0] in names and "u" in tags} | own


class _Model:
    """The names of one role."""

    def __init__(self, marks: dict[Pair, set[str]], bearers: Counter, aligner: Aligner) -> None:
        self.marks, self.bearers = marks, bearers
        self.readings, self.pieces = defaultdict(list), {}
        for name, reading in sorted({*marks, *bearers}):
            found = aligner.align(name, reading)
            self.pieces[name, reading] = (
                found.pieces if found else [AlignedKanji(0, 0, reading, True)]
            )
            self.readings[name].append(reading)
        # Of the listed names and of those with bearers: the readings of each kanji, and of all.
        self.tallies = [self._tally(marks), self._tally(bearers)]
        self.weights = self._fit()

    def rows(self, census: dict[Pair, int]) -> list[tuple[str, str, str]]:
        people, surveyed = self.bearers.total(), {name: n for (name, _), n in census.items()}
        rows = list(self._pattern_rows())
        for name, readings in self.readings.items():
            counts = np.array([self.bearers[name, each] for each in readings])
            share = counts.sum() / people
            if name in surveyed:
                share = (share + surveyed[name] / _POPULATION) / 2
            if not share and not has_kanji(name):
                continue
            prior = (1 - _UNLISTED) * self.prior(name)
            chances = (counts + _PRIOR_WEIGHT * prior) / (counts.sum() + _PRIOR_WEIGHT)
            ranked = sorted(zip(chances.tolist(), readings, strict=True), reverse=True)
            kept = [each for each in ranked if each[0] >= _LEAST_SHARE][:_MOST_READINGS] or ranked[
                :1
            ]
            shares = {self._phonetic(name, kana): _rounded(chance, share) for chance, kana in kept}
            rows.append((name, _per_million(share), per_cent(shares)))
        return sorted(rows)

    def prior(self, name: str) -> np.ndarray:
        if len(self.readings[name]) == 1:
            return np.ones(1)
        odds = np.exp(self._features(name, self.readings[name]) @ self.weights)
        return odds / odds.sum()

    def _phonetic(self, name: str, reading: str) -> str:
        return phonetic_of(self.pieces[name, reading]) if has_kanji(name) else reading

    def _pattern_rows(self) -> Iterator[tuple[str, str, str]]:
        listed, borne = self.tallies
        weights, totals = defaultdict(Counter), Counter()
        for event, count in listed.items():
            if isinstance(event, tuple):
                pattern, kana = event
                weights[pattern][kana] = weight = count + 10 * borne[event]
                totals[re.sub("[^*]", "", pattern[0] + "-" + pattern[-1]), pattern[0] == "*"] += (
                    weight
                )
        for pattern, own in weights.items():
            total = totals[re.sub("[^*]", "", pattern[0] + "-" + pattern[-1]), pattern[0] == "*"]
            shares = {kana: n / (own.total() + 1) for kana, n in own.most_common(3)}
            yield pattern, _per_million(own.total() / total), per_cent(shares)

    def _events(self, name: str, reading: str) -> list[tuple[str, str]]:
        pieces = self.pieces[name, reading]
        if any(piece.is_guess for piece in pieces):
            return []
        return [
            (pattern, piece.kana)
            for pattern, piece in zip(kanji_patterns(name), pieces, strict=True)
        ]

    def _tally(self, pairs: dict[Pair, object]) -> Counter:
        """How many names have each reading, each kanji in each place, and that with each sound."""
        tally = Counter()
        for name, reading in pairs:
            events = self._events(name, reading)
            tally.update([reading, *events, *(pattern for pattern, _ in events)])
        return tally

    def _features(self, name: str, readings: list[str]) -> np.ndarray:
        """What speaks for each reading, apart from the name's own bearers."""
        rows = [[] for _ in readings]
        for source, tally in zip((self.marks, self.bearers), self.tallies, strict=True):
            own = self._tally(
                [(name, each) for each in self.readings[name] if (name, each) in source]
            )
            for row, reading in zip(rows, readings, strict=True):
                events = self._events(name, reading)
                by_kanji = sum(
                    log((tally[each] - own[each] + 0.2) / (tally[each[0]] - own[each[0]] + 2))
                    for each in events
                )
                namesakes = tally[reading] - own[reading]
                row += by_kanji, by_kanji * (len(name) == 1), log(1 + namesakes), not namesakes
        for row, reading in zip(rows, readings, strict=True):
            tags = self.marks.get((name, reading), ())
            row += [tag in tags for tag in (*"sfgmpu", "common", "modern")]
            row += not self._events(name, reading), "づ" in reading or "ぢ" in reading, len(reading)
        return np.array(rows, float)

    def _fit(self) -> np.ndarray:
        blocks, counts = [], []
        for name, readings in self.readings.items():
            listed = [each for each in readings if (name, each) in self.marks]
            borne = [self.bearers[name, each] for each in listed]
            if len(listed) > 1 and sum(borne):
                blocks.append(self._features(name, listed))
                counts += [each * min(1, _FEW_BEARERS / sum(borne)) for each in borne]
        features, counts = np.vstack(blocks), np.array(counts)
        groups = np.repeat(np.arange(len(blocks)), [len(block) for block in blocks])
        totals = np.bincount(groups, counts)[groups]

        def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
            odds = np.exp(features @ weights)
            chances = odds / np.bincount(groups, odds)[groups]
            gradient = features.T @ (totals * chances - counts) + 2 * weights
            return weights @ weights - counts @ np.log(chances), gradient

        return minimize(loss, np.zeros(features.shape[1]), jac=True, method="L-BFGS-B").x


def _rounded(chance: float, share: float) -> float:
    """Without bearers, a chance is only rough."""
    step = 0.01 if share else 0.05
    return max(round(chance / step), 1) * step


def _per_million(share: float) -> str:
    return f"{float(f'{share * 1e6:.2g}'):g}" if share else ""
