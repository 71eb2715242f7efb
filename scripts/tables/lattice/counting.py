"""The first costs, from counts: a model of classes in a row, and of words in a row above that.

The pairs of words are smoothed by absolute discounting, backing off to their classes.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy import sparse

from nlri._dictionary.units import SPELLINGS, word_name
from nlri._engine.lattice.builder import LONGEST_UNKNOWN, unknown_surface
from nlri._engine.lattice.model import Model
from nlri._engine.lattice.styles import STYLES
from nlri._text.characters import Script, script_of

from .corpus import LabelledSentences, Trust
from .material import Material
from .rows import VARIANTS
from .seed import SHARES
from .teacher import EDGE
from .writing import write, write_matrix

_DISCOUNT, _MOST_PAIRS = 0.85, 750_000
# Pairs of words know less of new text than of the text that they were counted in.
_PAIR_SCALE = 0.8
# The counts are of text in all spellings at once. A sentence adds this, from no kanji to many.
_IN_KANA_COSTS = {
    "kana": (-0.8, -0.5, 0.2, 0.6),
    "school": (-1.4, -0.9, 1, 2.5),
    "mixed": (0, -0.5, 0.5, 1.5),
}
_DATED_COSTS = {"new": 4, "undated": 3, "mixed": 0, "old": -1}
# What a character of an unknown word costs at first, and what the word does.
_UNKNOWN_COSTS = {Script.KANJI: (5, 13), Script.HIRAGANA: (2.5, 13), Script.KATAKANA: (0.7, 11)}


class Costs(NamedTuple):
    """In nats. `pairs` ascends, and holds front word * number of words + word behind."""

    rows: np.ndarray
    matrix: np.ndarray
    styles: np.ndarray
    words: np.ndarray
    pairs: np.ndarray
    pair_costs: np.ndarray


class Estimator:
    """`model` is the seed dictionary's. `word_of_row` numbers the words of `names`."""

    def __init__(self, material: Material, model: Model) -> None:
        self._seed, self._lexicon = material.seed, model.lexicon
        rows, classes = self._seed.rows, self._seed.classes
        names = [word_name(row, row.origin == "固") for row in rows]
        self.names, self.word_of_row = _numbered(names)
        self._groups = _numbered([name.rpartition("/")[0] for name in classes])[1]
        self._coarse = _numbered(["/".join(name.split("/")[::2]) for name in classes])[1]
        self._units = self._with_unknown_words(material)

    def _with_unknown_words(self, material: Material) -> np.ndarray:
        units, stand_ins = self._seed.units[0].copy(), {}
        for script in Script:
            for length in range(1, LONGEST_UNKNOWN + 1):
                stand_ins[script, length] = self._lexicon.spelt(unknown_surface(script, length))
        for number in material.used[units[material.used] < 0].tolist():
            token = material.tokens[number]
            script = script_of(token.surface[:1] or " ")
            options = stand_ins[script, min(len(token.surface) or 1, LONGEST_UNKNOWN)]
            is_noun = [
                self._seed.rows[e].tag.startswith(token.tag[:4])
                for e in self._lexicon.entry[options]
            ]
            units[number] = (
                options[np.argmax(is_noun)] if script > Script.HIRAGANA or any(is_noun) else -1
            )
        return units

    def costs(
        self, corpora: Mapping[float, LabelledSentences], phrases: LabelledSentences
    ) -> Costs:
        """`corpora` are by weight. Each two words that stand together in `phrases` are listed."""
        lexicon, size = self._lexicon, len(self._seed.classes)
        seen, links = np.zeros(len(self._units)), np.zeros(size * size)
        keys, counts = [], []
        for weight, corpus in corpora.items():
            seen += weight * np.bincount(
                corpus.tokens, np.where(corpus.trust > 0, 1, 0.2), len(seen)
            )
            fronts, behinds = self._neighbours(corpus)
            ids = lexicon.connection_id.astype(int)
            links += weight * np.bincount(ids[fronts] * size + ids[behinds], minlength=len(links))
            distinct, times = np.unique(self._pair_keys(fronts, behinds), return_counts=True)
            # One witness is one witness, however much its text weighs.
            keys, counts = [*keys, distinct], [*counts, 1 + (times - 1) * weight + (weight > 2)]
        links = links.reshape(size, size)
        units = self._unit_counts(seen, links.sum(axis=0))
        following = self._following(links, np.bincount(lexicon.connection_id, units, size))
        rows, matrix = self._class_costs(units, following)
        listed = np.unique(
            self._pair_keys(*self._neighbours(phrases.take(phrases.tokens >= 0), edges=False))
        )
        pairs, places = np.unique(np.concatenate([*keys, listed]), return_inverse=True)
        times = np.bincount(places, np.concatenate([*counts, np.full(len(listed), 1.5)]))
        by_amount = [_IN_KANA_COSTS.get(spelling, (0,) * 4) for spelling in SPELLINGS]
        styles = np.tile(np.transpose(by_amount), (len(STYLES) // 4, 1)).astype(float)
        styles[:, SPELLINGS.index("dated")] = [_DATED_COSTS[s.split()[0]] for s in STYLES]
        return Costs(
            rows, matrix, styles, *self._pair_costs(pairs, times, listed, units, following)
        )

    def _neighbours(
        self, corpus: LabelledSentences, edges: bool = True
    ) -> tuple[np.ndarray, np.ndarray]:
        units = np.where(corpus.trust > Trust.NOTHING, self._units[corpus.tokens], -1)
        if not edges:
            units[corpus.tokens == EDGE] = -1
        kept = (units[:-1] >= 0) & (units[1:] >= 0)
        return units[:-1][kept], units[1:][kept]

    def _pair_keys(self, fronts: np.ndarray, behinds: np.ndarray) -> np.ndarray:
        words = self.word_of_row[self._lexicon.entry]
        return words[fronts] * len(self.names) + words[behinds]

    def _unit_counts(self, seen: np.ndarray, of_classes: np.ndarray) -> np.ndarray:
        """Each unit's count in a text that is spelt in all ways, with what the dictionaries add."""
        lexicon, seed = self._lexicon, self._seed
        # A row's prior goes to its forms as the counts of its class's do.
        usual = of_classes + np.bincount(self._coarse, of_classes)[self._coarse] * 1e-5 + 0.01
        shares = usual[lexicon.connection_id]
        counts = (
            seed.priors[lexicon.entry] * shares / np.bincount(lexicon.entry, shares)[lexicon.entry]
        )
        for variant, units in zip(VARIANTS, [self._units, *seed.units[1:]], strict=True):
            counts += SHARES[variant] * np.bincount(
                units[units >= 0], seen[units >= 0], len(counts)
            )
        return counts

    def _following(self, links: np.ndarray, sizes: np.ndarray) -> np.ndarray:
        """The chance of each class behind each other, backing off to their tags and forms."""
        member = np.eye(self._coarse.max() + 1)[self._coarse]
        coarse = member.T @ links @ member
        coarse = _smoothed(coarse, np.tile(coarse.sum(axis=0) + 1, (len(coarse), 1)), 0.3)
        within = sizes / np.bincount(self._coarse, sizes)[self._coarse]
        to_coarse = _smoothed(links @ member, coarse[self._coarse], 2)[:, self._coarse]
        from_coarse = _smoothed(member.T @ links, coarse[:, self._coarse] * within, 2)[self._coarse]
        return _smoothed(
            links, to_coarse * from_coarse / (from_coarse @ member)[:, self._coarse], 2
        )

    def _class_costs(
        self, units: np.ndarray, following: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """A row costs as much as it is rare, and a pair of classes only for what it says beyond."""
        lexicon = self._lexicon
        sizes = np.bincount(lexicon.connection_id, units, len(following))
        of_groups = (np.bincount(self._groups, sizes) / sizes.sum())[self._groups]
        among = np.bincount(lexicon.entry, (sizes / of_groups)[lexicon.connection_id])
        rows, matrix = (
            -np.log(np.bincount(lexicon.entry, units) / among),
            -np.log(following / of_groups),
        )
        for script, (each, base) in _UNKNOWN_COSTS.items():
            for length in range(1, LONGEST_UNKNOWN + 1):
                rows[lexicon.entry[lexicon.spelt(unknown_surface(script, length))]] = (
                    base + each * length
                )
        return rows, matrix.clip(-12.7, 12.7)

    def _pair_costs(
        self,
        pairs: np.ndarray,
        times: np.ndarray,
        listed: np.ndarray,
        units: np.ndarray,
        following: np.ndarray,
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        size, lexicon = len(self.names), self._lexicon
        totals = np.bincount(pairs // size, times, size)
        pairs, times = pairs[times > 1], times[times > 1]
        fronts, behinds = np.divmod(pairs, size)
        places = self.word_of_row[lexicon.entry], lexicon.connection_id
        members = sparse.csr_array((units, places), (size, len(following)))
        classes_of, chance_in = (
            members / members.sum(axis=1)[:, None],
            members / members.sum(axis=0),
        )
        classes_of, chance_in = classes_of.tocsr(), chance_in.tocsr()
        by_class = np.empty(len(pairs))
        for at in np.array_split(np.arange(len(pairs)), len(pairs) // 20_000 + 1):
            distinct, inverse = np.unique(fronts[at], return_inverse=True)
            behind = chance_in[behinds[at]].tocoo()
            chances = (classes_of[distinct] @ following)[inverse[behind.row], behind.col]
            by_class[at] = np.bincount(behind.row, chances * behind.data, len(at))
        # The pairs that tell most are kept, and the others' counts go back to the classes.
        telling = (
            np.sqrt(times) * np.log(times / (totals[fronts] * by_class) + 1) * (times - 1) ** 0.25
        )
        telling[np.isin(pairs, listed)] = np.inf
        kept = np.sort(np.argsort(-telling)[:_MOST_PAIRS])
        fronts, own = fronts[kept], times[kept] - _DISCOUNT
        # The words that the dictionaries' counts add stand beside anything.
        rest = totals - np.bincount(fronts, own, size) + 2
        bonus = np.log1p(own / (rest[fronts] * by_class[kept]))
        return -_PAIR_SCALE * np.log(rest / (totals + 2)), pairs[kept], -_PAIR_SCALE * bonus

    def write(self, costs: Costs, out: Path) -> None:
        rows = zip(self._seed.rows, _tenths(costs.rows, 999), strict=True)
        write(out, "lexicon", ((*row[:5], cost, *row[6:]) for row, cost in rows))
        write_matrix(out, self._seed.classes, 10 * grammatical(costs.matrix, self._seed.classes))
        cells = [(style, spelling) for style in STYLES for spelling in SPELLINGS]
        write(
            out,
            "styles",
            (
                (*cell, cost)
                for cell, cost in zip(cells, _tenths(costs.styles.ravel()), strict=True)
            ),
        )
        fronts, behinds = np.divmod(costs.pairs, len(self.names))
        followers = [
            f"{name} {cost}"
            for name, cost in zip(self.names[behinds], _tenths(costs.pair_costs), strict=True)
        ]
        words, firsts = np.unique(fronts, return_index=True)
        lines = (" ".join(followers[a:b]) for a, b in zip(firsts, [*firsts[1:], None], strict=True))
        write(out, "pairs", zip(self.names[words], _tenths(costs.words[words]), lines, strict=True))


def grammatical(matrix: np.ndarray, classes: Sequence[str]) -> np.ndarray:
    """て follows no final form. The pair なく|て makes ない|て look likely, and hides 泣いて."""
    is_final = [
        name.endswith(("/終止形-一般", "/連体形-一般")) and "文語" not in name for name in classes
    ]
    is_te = [name.startswith("助詞-接続助詞/て/") for name in classes]
    return np.where(np.outer(is_final, is_te), np.inf, matrix)


def _smoothed(counts: np.ndarray, lower: np.ndarray, strength: float) -> np.ndarray:
    """Witten and Bell's: the more kinds a row has seen, the more it expects those it has not."""
    spare = strength * (counts > 0).sum(axis=1, keepdims=True) + 1
    lower = lower / lower.sum(axis=1, keepdims=True)
    return (counts + spare * lower) / (counts.sum(axis=1, keepdims=True) + spare)


def _numbered(names: list[str]) -> tuple[np.ndarray, np.ndarray]:
    numbers = {name: number for number, name in enumerate(sorted(set(names)))}
    return np.array(list(numbers), object), np.array([numbers[name] for name in names])


def _tenths(nats: np.ndarray, most: int = 127) -> list[int]:
    return (10 * nats).round().clip(-most, most).astype(int).tolist()
