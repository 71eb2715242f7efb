"""What the whole sentence says about a sense: a small neural network over the words around it.

Weighted rows know only the pairs of words that they have seen. Here words that are used alike have
like vectors, so what was learnt of 着物を着る holds for ふくをきる too.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nlri._arrays.hashing import Index, Ints, Keys, hash_strings
from nlri._engine.lattice.features import Attributes
from nlri._files.tables import Row, Tables, read_lines
from nlri._model.messages import Message

# Single precision holds these whole numbers and their sums exactly, so a result does not depend on
# the order in which a library adds them.
Numbers = NDArray[np.float32]

# A place is seen through the headwords and the tags of the units at these distances, and through
# the content words at these. The nearest two content words, and the sum of the rest, are inputs.
_UNITS, _TAGS = (-3, -2, -1, 1, 2), (-1, 1)
_CONTENT = (-1, 1, -2, 2, -3, 3, -4, 4, -5, 5)
SINGLE_INPUTS = len(_UNITS) + len(_TAGS) + 2
# A layer's sums are divided by this, and the score by this, which gives hundredths of a nat.
LAYER_SCALE, SCORE_SCALE = 128, 4
KINDS = ("word", "sense", "hidden", "output")
_EDGE_TAG = hash_strings(["文境界"])[0]


class _Embedding(NamedTuple):
    """The last vector is empty: it answers for the keys that are not found."""

    keys: Index
    vectors: NDArray[np.int8]

    def of(self, keys: Keys) -> NDArray[np.int8]:
        return self.vectors.take(self.keys.find(keys), axis=0)


class SenseVectors:
    def __init__(self, tables: Tables) -> None:
        path = tables.paths["vectors.tsv"]
        names: dict[str, list[str]] = {kind: [] for kind in KINDS}
        cells: dict[str, list[str]] = {kind: [] for kind in KINDS}
        try:
            for _, (kind, name, values) in read_lines(path, "kind", "name", "values"):
                names[kind].append(name)
                cells[kind].append(values)
            words, senses, hidden, output = (_numbers(cells[kind]) for kind in KINDS)
            self._words = _Embedding(Index(hash_strings(names["word"])), _with_zeros(words))
            self._senses = _Embedding(Index(hash_strings(names["sense"])), _with_zeros(senses))
            self._hidden, self._output = hidden.astype(np.float32), output.astype(np.float32)
            self._meanings(np.zeros((1, len(_UNITS + _TAGS + _CONTENT)), np.uint64)) @ senses.T
        except (KeyError, ValueError):
            cause = Message(
                "vectors.damaged", "its rows do not fit together; use the shipped table"
            )
            raise Row(path, 1, {}).error(cause) from None

    def score(self, surroundings: Keys, senses: Keys, sizes: Ints) -> Ints:
        """For each of `senses`, of which `sizes[i]` may stand in the `surroundings[i]`."""
        meanings = self._meanings(surroundings).repeat(sizes, axis=0)
        sums = np.einsum("ij,ij->i", meanings, self._senses.of(senses).astype(np.float32))
        scores: Ints = sums.astype(np.int64) // SCORE_SCALE
        return scores

    def _meanings(self, surroundings: Keys) -> Numbers:
        # With a whole slice for each distance, the sum of the far words is quick.
        words = self._words.of(surroundings.T)
        near, far = words[:SINGLE_INPUTS], words[SINGLE_INPUTS:].sum(axis=0, dtype=np.float32)
        inputs = np.concatenate([*near, far], axis=1, dtype=np.float32)
        hidden = (np.floor(inputs @ self._hidden[:-1] / LAYER_SCALE) + self._hidden[-1]).clip(min=0)
        meanings: Numbers = np.floor(hidden @ self._output / LAYER_SCALE)
        return meanings


def surroundings(attributes: Attributes, places: Ints) -> Keys:
    """For each place of a path, a row of keys. What lies in another sentence has the key 0."""
    headwords, own_tags = attributes("headword"), attributes("tag")
    is_edge, content = own_tags == _EDGE_TAG, np.flatnonzero(attributes("content"))
    # The edge on each side of a sentence belongs to it, and the next edge to the next sentence.
    sentences = np.cumsum(is_edge & np.roll(is_edge, 1))
    before, after = content.searchsorted(places), content.searchsorted(places, "right") - 1
    at = np.column_stack(
        [places + distance for distance in _UNITS + _TAGS]
        + [content.take((before if d < 0 else after) + d, mode="clip") for d in _CONTENT]
    )
    keys: Keys = headwords.take(at, mode="clip")
    of_tags = slice(len(_UNITS), len(_UNITS + _TAGS))
    keys[:, of_tags] = own_tags.take(at[:, of_tags])
    keys[sentences.take(at, mode="clip") != sentences.take(places)[:, None]] = 0
    keys[:, -len(_CONTENT) :] *= ~is_edge.take(at[:, -len(_CONTENT) :])
    return keys


def _numbers(lines: list[str]) -> NDArray[np.int8]:
    if not lines:
        raise ValueError
    return np.loadtxt(lines, np.int8, comments=None, ndmin=2)


def _with_zeros(vectors: NDArray[np.int8]) -> NDArray[np.int8]:
    return np.pad(vectors, ((0, 1), (0, 0)))
