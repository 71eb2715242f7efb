"""Classes of nouns, learnt from the particles and predicates that each noun comes with."""

from typing import NamedTuple, Self

import numpy as np

from nlri._arrays.hashing import Ints, Keys
from nlri._usage.counts import UsageCounts
from nlri._usage.lookup import Floats, KeyCounts, find, join, pick
from nlri._usage.stream import EDGE, Traits

_LEAST_COUNT = 8
_MOST_NOUNS, _MOST_CONTEXTS = 14_000, 3000
_DIMENSIONS = 32
_NOUNS_TO_A_CLASS = 40
_ROUNDS = 10
# A vector of length 1 is stored as whole numbers, times this.
_SCALE = 24


class NounClasses(NamedTuple):
    """For the nouns with the ascending `keys`, a class from 1 up, and a vector."""

    keys: Keys
    classes: Ints
    vectors: Ints

    @classmethod
    def learn(cls, counts: UsageCounts, random: np.random.Generator) -> Self:
        """By k-means over the main components of the nouns' pointwise mutual information."""
        noun, particle, verb, _ = counts.pairs.values.T
        is_pair = (noun != EDGE) & (verb != EDGE) & (particle > 0)
        lemma, times = counts.traits["lemma"], counts.pairs.times[is_pair]
        keys, rows = _commonest(lemma[noun[is_pair]], times, _MOST_NOUNS)
        contexts, columns = _commonest(join(lemma[verb], particle)[is_pair], times, _MOST_CONTEXTS)
        if min(len(keys), len(contexts)) < _DIMENSIONS:
            return cls(keys[:0], np.zeros(0, np.int16), np.zeros((0, _DIMENSIONS), np.int8))
        table = np.zeros((len(keys) + 1, len(contexts) + 1), np.float32)
        np.add.at(table, (rows, columns), times.astype(np.float32))
        table = np.log1p(table[:-1, :-1])
        # Dividing by less than the context's whole count keeps rare contexts from ruling.
        weights = table.sum(axis=0) ** 0.75 + 1
        table *= weights.sum() / weights / (table.sum(axis=1, keepdims=True) + 1)
        vectors = _components(unit(np.log1p(table)), random)
        classes = _k_means(vectors, max(len(keys) // _NOUNS_TO_A_CLASS, 1), random)
        return cls(keys, classes.astype(np.int16) + 1, np.rint(vectors * _SCALE).astype(np.int8))

    def with_classes(self, traits: Traits) -> Traits:
        """A word without a class has 0, and -1 for the index of its vector."""
        found = find(self.keys, traits["lemma"])
        return traits | {"noun_class": pick(self.classes, found), "vector": found.astype(np.int32)}

    def vectors_at(self, indexes: Ints) -> Floats:
        vectors = np.zeros((len(indexes), _DIMENSIONS), np.float32)
        vectors[indexes >= 0] = self.vectors[indexes[indexes >= 0]] / _SCALE
        return vectors


def unit(vectors: Floats) -> Floats:
    """Each row at length 1, or at 0."""
    scaled: Floats = vectors / (np.linalg.norm(vectors, axis=1, keepdims=True) + 1e-6)
    return scaled


def _commonest(keys: Keys, times: Ints, most: int) -> tuple[Keys, Ints]:
    """Those keys in ascending order, and the index among them of each of `keys`, or -1."""
    counted = KeyCounts(keys, times)
    top = np.argsort(-counted.counts, kind="stable")[:most]
    chosen = np.sort(counted.keys[top[counted.counts[top] >= _LEAST_COUNT]])
    return chosen, find(chosen, keys)


def _components(table: Floats, random: np.random.Generator) -> Floats:
    """A randomised singular value decomposition (Halko, Martinsson and Tropp, 2011)."""
    table = table - table.mean(axis=0)
    basis = random.standard_normal((table.shape[1], 2 * _DIMENSIONS), np.float32)
    for _ in range(3):
        basis = np.linalg.qr(table.T @ (table @ basis))[0]
    left, sizes, _ = np.linalg.svd(table @ basis, full_matrices=False)
    return unit((left * np.sqrt(sizes))[:, :_DIMENSIONS])


def _k_means(vectors: Floats, count: int, random: np.random.Generator) -> Ints:
    centres = random.choice(vectors, count, replace=False)
    for _ in range(_ROUNDS):
        nearest: Ints = (vectors @ centres.T).argmax(axis=1)
        centres = np.zeros_like(centres)
        np.add.at(centres, nearest, vectors)
        centres = unit(centres)
    return nearest
