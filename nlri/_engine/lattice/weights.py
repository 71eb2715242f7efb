"""Weighted rows: each names features around a place, and speaks for or against a label."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import repeat, takewhile
from typing import NamedTuple, Self

import numpy as np
from xxhash import xxh3_64_intdigest

from nlri._arrays.hashing import Index, Ints, Keys, Mask, hash_strings
from nlri._engine.lattice.buffer import EDGE
from nlri._engine.lattice.features import Attributes
from nlri._files.tables import TableChunk, Tables, read_columns
from nlri._model.messages import Message

# Weights are in hundredths of a nat. A row with this much ends the matter, if it belongs to
# one of the first templates, the gates.
DECISIVE = 3000
# So many keys are looked up at a time: more would not fit a processor's cache.
_CHUNK = 12_000
# How a table spells the surface of a sentence's edge.
EDGE_NAME = "<edge>"
_HEAVIEST = 9999
_NO_KEYS = np.empty(0, np.uint64)
_FEATURE = re.compile(r"([a-z_]+)([+-][0-2])?")

# An attribute and how many places away it is: "tag-1" is ("tag", -1). With None, it belongs to
# the alternative that is being weighed rather than to a place.
Feature = tuple[str, int | None]


class WeightedRow(NamedTuple):
    template: str
    values: Sequence[str]
    label: int
    weight: int
    line: int


class _Block(NamedTuple):
    """Many rows of one template. `values` has the keys for each feature in turn, and `cells` the
    labels, the weights and the lines."""

    template: str
    values: Keys
    cells: Ints

    @classmethod
    def of(cls, template: str, values: Sequence[str], cells: Ints) -> Self:
        return cls(template, hash_strings(values).reshape(cells.shape[1], -1).T, cells)

    def keys(self) -> Keys:
        return _keys(self.template, map(_term, features_of(self.template), self.values))


class FeatureContext:
    """The places to be weighed: `at` indexes the arrays that `attribute` gives by name.

    Where alternatives are weighed, `own` gives their attributes, one for each of `at`.
    """

    def __init__(self, attribute: Attributes, at: Ints, own: Attributes | None = None) -> None:
        self._attribute, self.at, self._own = attribute, at, own or attribute
        self._terms: dict[Feature, Keys] = {}

    def take(self, chosen: Ints) -> "FeatureContext":
        return FeatureContext(
            self._attribute, self.at.take(chosen), lambda name: self._own(name).take(chosen)
        )

    def feature(self, feature: Feature) -> Keys:
        name, offset = feature
        if offset is None:
            return self._own(name)
        return self._attribute(name).take(self.at + offset, mode="clip")

    def keys(self, template: str) -> Keys:
        for feature in features_of(template):
            if feature not in self._terms:
                self._terms[feature] = _term(feature, self.feature(feature))
        return _keys(template, map(self._terms.__getitem__, features_of(template)))


class Weights:
    def __init__(self, name: str, rows: Iterable[WeightedRow | _Block], labels: int) -> None:
        self._name = name
        blocks = list(_as_blocks(rows))
        self.templates = list(dict.fromkeys(block.template for block in blocks))
        undecisive = {block.template for block in blocks if abs(block.cells[1]).min() < DECISIVE}
        self._gates = len(list(takewhile(lambda each: each not in undecisive, self.templates)))
        keys = map(_Block.keys, blocks)
        distinct, places = np.unique(np.concatenate([_NO_KEYS, *keys]), return_inverse=True)
        self._index = Index(distinct)
        self._subjects = Index(
            np.unique(np.concatenate([_NO_KEYS, *(b.values[0] for b in blocks)]))
        )
        label, weight, line = np.hstack([np.empty((3, 0), int), *(block.cells for block in blocks)])
        # The last row stays empty: it answers for the keys that are not found.
        self._weights = np.zeros((len(distinct) + 1, labels), np.int16)
        self._lines = np.zeros(len(distinct) + 1, np.int32)
        np.add.at(self._weights, (places, label), weight.astype(np.int16))
        self._lines[places[::-1]] = line[::-1]

    @classmethod
    def load(cls, tables: Tables, name: str, labels: Sequence[str], features: set[Feature]) -> Self:
        """Read a table whose templates may name `features`."""
        chunks = read_columns(tables.paths[name], "template", "values", "label", "weight")
        blocks = (block for chunk in chunks for block in _parse(chunk, labels, features))
        return cls(name, blocks, len(labels))

    def mentions(self, keys: Keys) -> Mask:
        """Whether any row has each of `keys` as its first value."""
        return self._subjects.find(keys) < self._subjects.size

    def score(self, context: FeatureContext) -> Ints:
        """For each place, the sum of weights for each label."""
        if not self._gates:
            return self._sum(context, self.templates)
        scores = self._sum(context, self.templates[: self._gates])
        undecided = np.flatnonzero(~scores.any(axis=1))
        scores[undecided] = self._sum(context.take(undecided), self.templates[self._gates :])
        return scores

    def strongest(self, context: FeatureContext, direction: Ints) -> tuple[str, str] | None:
        """The template and the place of the row that says most for `direction` at one place."""
        if not self.templates:
            return None
        rows = self._index.find(np.concatenate([context.keys(each) for each in self.templates]))
        support = self._weights[rows] @ direction
        best = int(support.argmax())
        place = f"{self._name}:{self._lines[rows[best]]}"
        return (self.templates[best], place) if support[best] > 0 else None

    def _sum(self, context: FeatureContext, templates: list[str]) -> Ints:
        total = np.zeros((len(context.at), self._weights.shape[1]), np.int32)
        step = _CHUNK // (len(context.at) + 1) + 1
        for first in range(0, len(templates), step):
            keys = [context.keys(each) for each in templates[first : first + step]]
            found = self._index.find(np.array(keys) if step > 1 else keys[0][None])
            for weights in self._weights.take(found, axis=0):
                total += weights
        return total


def _as_blocks(rows: Iterable[WeightedRow | _Block]) -> Iterator[_Block]:
    single: dict[str, list[WeightedRow]] = {}
    for row in rows:
        if isinstance(row, _Block):
            yield row
        else:
            single.setdefault(row.template, []).append(row)
    for template, group in single.items():
        values = [value for row in group for value in row.values]
        yield _Block.of(template, values, np.array([row[2:] for row in group]).T)


@cache
def features_of(template: str) -> list[Feature]:
    matches = [(_FEATURE.fullmatch(part), part) for part in template.split(" ")]
    return [(m[1], int(m[2]) if m[2] else None) if m else (part, None) for m, part in matches]


def around(names: Iterable[str]) -> set[Feature]:
    """The features that attributes give within two places."""
    return {(name, offset) for name in names for offset in range(-2, 3)}


def _term(feature: Feature, values: Keys) -> Keys:
    """What a feature adds to the keys of all templates that name it."""
    return values * _odd_key(repr(feature))


def _keys(template: str, terms: Iterable[Keys]) -> Keys:
    first, *others = terms
    keys = first + _odd_key(template)
    for term in others:
        keys += term
    return keys


@cache
def _odd_key(name: str) -> np.uint64:
    return np.uint64(xxh3_64_intdigest(name.encode()) | 1)


def _parse(chunk: TableChunk, labels: Sequence[str], features: set[Feature]) -> Iterator[_Block]:
    def size_of(template: str) -> int | Message:
        if features.issuperset(features_of(template)):
            return len(features_of(template))
        cause = Message("weights.feature", "the template {template!r} names an unknown fact")
        return cause.fill(template=template)

    def number_of(label: str) -> int | Message:
        if label in labels:
            return labels.index(label)
        cause = Message("weights.label", "label is {label!r}, but must be one of {labels}")
        return cause.fill(label=label, labels=list(labels))

    templates, texts = chunk.cells["template"], chunk.cells["values"]
    sizes = chunk.parsed("template", size_of)
    spaces = np.fromiter(map(str.count, texts, repeat(" ")), int)
    for row in np.flatnonzero(spaces + 1 != sizes).tolist():
        cause = Message("weights.values", "the template {template!r} needs {count} values")
        raise chunk.error(row, cause.fill(template=templates[row], count=sizes[row]))
    cells = np.array(
        [chunk.parsed("label", number_of), chunk.parsed("weight", _weight), chunk.lines]
    )
    firsts = np.array(chunk.parsed("template", templates.index))
    for first in np.unique(firsts).tolist():
        rows = np.flatnonzero(firsts == first)
        values = " ".join(map(texts.__getitem__, rows.tolist())).replace(EDGE_NAME, EDGE)
        yield _Block.of(templates[first], values.split(" "), cells[:, rows])


def _weight(cell: str) -> int | Message:
    if cell.removeprefix("-").isdecimal() and abs(int(cell)) <= _HEAVIEST:
        return int(cell)
    return Message(
        "weights.weight",
        "weight is {weight!r}, but must be a whole number from -9999 to 9999",
        weight=cell,
    )
