"""Reranks corrections by an averaged perceptron with a margin.

A correction's score is beta times its base score, plus the weights of its features. These are what
it changes in its sentence, so leaving the sentence as it is scores 0.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from nlri._arrays.hashing import Ints, Keys, Mask, hash_strings
from nlri._usage.candidates import Corrections
from nlri._usage.edits import WIDTH
from nlri._usage.lookup import Floats, bucket, join, ranks
from nlri._usage.ngrams import ngram_keys
from nlri._usage.stream import EDGE, MARGIN

_BITS = 20
_ORDER = 5
_EPOCHS = 3
_RATE = 0.02
# From fewer, it learns more slowly, so that a few odd ones cannot overrule the base score.
_ENOUGH_SENTENCES = 1000
_MARGIN = 5.0
_FIRST_BETA = 0.3
_BETAS = (0.3, 0.2, 0.4, 0.1, 0.5, 0.7, 1.0)
# The skeleton's n-grams are many, and would drown the features at full strength.
_SKELETON = 0.5


class FeatureRows(NamedTuple):
    """For each correction, a row of the `indexes` of weights, and a row of their `values`."""

    base: Floats
    indexes: Ints
    values: Floats

    @classmethod
    def of(cls, found: Corrections) -> Self:
        stream, edits = found.stream, found.edits
        skeleton = stream.traits["skeleton"]
        keys = [join(hash_strings([name]), edits.kind) for name in edits.features]
        values: list[Floats] = list(edits.features.values())
        new = np.where(edits.size > 0, edits.new[:, 0], EDGE)
        old = np.where(edits.stop > edits.start, stream.ids[edits.start], EDGE)
        keys.append(join(edits.kind, skeleton[old], skeleton[new]))
        values.append(np.ones(len(old)))
        for rows, size, sign in (
            (edits.after(stream), edits.size, _SKELETON),
            (edits.before(stream), edits.stop - edits.start, -_SKELETON),
        ):
            for ngram, is_touched in _changed_ngrams(skeleton[rows], size):
                keys.append(ngram)
                values.append(sign * is_touched)
        indexes = bucket(np.stack(keys, axis=1), _BITS)
        return cls(found.base, indexes, np.stack(values, axis=1, dtype=np.float16))

    def only(self, chosen: Mask | slice) -> "FeatureRows":
        return FeatureRows(self.base[chosen], self.indexes[chosen], self.values[chosen])


class NBest(NamedTuple):
    """Corrections in the order of their `sentence`, and which of them are right.

    A sentence with no right one is to be left alone.
    """

    features: FeatureRows
    sentence: Ints
    is_right: Mask


class Reranker(NamedTuple):
    weights: Floats
    beta: float

    @classmethod
    def learn(
        cls, training: Sequence[NBest], tuning: Sequence[NBest], random: np.random.Generator
    ) -> Self:
        weights = _train(training, random)
        return max(
            (cls(weights, beta) for beta in _BETAS), key=lambda each: sum(map(each._hits, tuning))
        )

    def scores(self, features: FeatureRows) -> Floats:
        return _scores(features, self.weights, self.beta)

    def _hits(self, nbest: NBest) -> int:
        scores = self.scores(nbest.features)
        top = ranks(nbest.sentence, scores) == 0
        is_faulty = np.isin(nbest.sentence[top], nbest.sentence[nbest.is_right])
        return int(np.where(scores[top] > 0, nbest.is_right[top], ~is_faulty).sum())


def _changed_ngrams(rows: Keys, size: Ints) -> Iterator[tuple[Keys, Mask]]:
    """The 2- to 5-grams that may hold one of the `size` words at MARGIN, or span their place."""
    for n, keys in enumerate(ngram_keys(rows, _ORDER), 1):
        for end in range(MARGIN, WIDTH - MARGIN + n - 1) if n > 1 else ():
            yield keys[:, end], end < MARGIN + size + n - 1


def _scores(features: FeatureRows, weights: Floats, beta: float) -> Floats:
    scores: Floats = beta * features.base + (weights[features.indexes] * features.values).sum(
        axis=1
    )
    return scores


def _train(lists: Sequence[NBest], random: np.random.Generator) -> Floats:
    sentences = [
        (features.only(slice(start, stop)), is_right[start:stop])
        for features, sentence, is_right in lists
        for start, stop in pairwise([*np.unique(sentence, return_index=True)[1], len(sentence)])
    ]
    weights, average = np.zeros((2, 1 << _BITS), np.float32)
    order = [index for _ in range(_EPOCHS) for index in random.permutation(len(sentences))]
    rate = _RATE * min(len(sentences) / _ENOUGH_SENTENCES, 1)
    for step, index in enumerate(order):
        features, is_right = sentences[index]
        # The sentence as it is comes last.
        scores = np.append(_scores(features, weights, _FIRST_BETA), 0)
        is_right = np.append(is_right, not is_right.any())
        oracle = np.where(is_right, scores, -np.inf).argmax()
        top = np.where(is_right, -np.inf, scores).argmax()
        if scores[oracle] - scores[top] >= _MARGIN:
            continue
        for row, sign in ((oracle, 1), (top, -1)):
            if row < len(features.base):
                change = sign * rate * features.values[row].astype(np.float32)
                np.add.at(weights, features.indexes[row], change)
                np.add.at(
                    average, features.indexes[row], change * np.float32(1 - step / len(order))
                )
    return average
