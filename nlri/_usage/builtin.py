"""The model that nlri ships, and its file: a zip of plain arrays, which scripts/tables builds."""

import zipfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np

from nlri._arrays.hashing import Ints, hash_strings
from nlri._corpus.columns import Columns
from nlri._model.errors import NlriError
from nlri._model.fields import Form, forms_from
from nlri._model.messages import Message
from nlri._usage.classes import NounClasses
from nlri._usage.counts import CountedRows, UsageCounts
from nlri._usage.grammar import UsageGrammar
from nlri._usage.library import Pairs
from nlri._usage.lookup import Array, Floats, KeyCounts, bucket, find, join
from nlri._usage.model import Thresholds, UsageModel
from nlri._usage.particles import ParticleModel
from nlri._usage.reranker import Reranker
from nlri._usage.statistics import Statistics
from nlri._usage.stream import describe

FILE = "derived/usage-model.npz"

_FORM_FIELDS = ("surface", "lemma", "headword", "pos", "conjugation", "origin", "thesaurus")
_ROWS = ("pairs", "links", "stems", "patterns")
# Weights are stored as whole multiples of these.
_STEPS = {"wide": 1 / 8, "embeddings": 1 / 24, "hidden": 1 / 512, "output": 1 / 512}
_RERANKER_STEP = 1 / 128


class Quotations(NamedTuple):
    """Each of the `lines` is the index of a credit, and the text before, in and after a phrase.

    Tabs part them. The first line is empty, since 0 stands for no example.
    """

    lines: Sequence[str]
    credits: list[str]

    def at(self, index: int) -> list[str]:
        credit, *texts = self.lines[index].split("\t")
        return [self.credits[int(credit)], *texts]


class BuiltIn(NamedTuple):
    """The `counts` are of `forms`, after EDGE. An example's start is an index of `quotations`.

    The examples come in the order of their rows, and the rows in the order of their values.
    """

    forms: Sequence[Form]
    counts: UsageCounts
    classes: NounClasses
    particles: ParticleModel
    reranker: Reranker
    thresholds: Thresholds
    quotations: Quotations

    def model(self, grammar: UsageGrammar, added: UsageCounts | None = None) -> UsageModel:
        """The examples of any `added` counts come after the quotations."""
        counts = self.counts.then(added, len(self.quotations.lines)) if added else self.counts
        stats = Statistics(counts, self.classes, grammar)
        if added:
            rows = counts.pairs.only(np.arange(-len(added.pairs.times), 0))
            stats.added = KeyCounts(Pairs(*rows.values.T).keys(stats.traits), rows.times)
        return UsageModel(stats, self.particles, self.reranker, self.thresholds)

    def save(self, path: Path, grammar: UsageGrammar) -> None:
        with zipfile.ZipFile(path, "w") as archive:
            for name, values in self._arrays(grammar):
                # Without a date, the same model makes the same file.
                member = zipfile.ZipInfo(f"{name}.npy")
                member.compress_type = zipfile.ZIP_LZMA
                with archive.open(member, "w") as file:
                    np.save(file, values)

    def _arrays(self, grammar: UsageGrammar) -> Iterator[tuple[str, Array]]:
        yield "signature", _signature(grammar)
        for name in _FORM_FIELDS:
            column = (getattr(form, name) or "" for form in self.forms)
            yield name, _bytes([" ".join(each) if name == "thesaurus" else each for each in column])
        yield "words", _planes(self.counts.words)
        for name in _ROWS:
            rows: CountedRows = getattr(self.counts, name)
            yield name, _planes(_differences(rows.values))
            yield f"{name}.times", _planes(2 * rows.times + (rows.start > 0))
        yield "quotations", _bytes(self.quotations.lines)
        yield "credits", _bytes(self.quotations.credits)

        lemmas, forms = np.unique(self.counts.traits["lemma"], return_index=True)
        yield "nouns", _planes(forms[find(lemmas, self.classes.keys)])
        yield "classes", _planes(self.classes.classes)
        yield "vectors", self.classes.vectors
        for name, values in self.particles._asdict().items():
            is_weight = name in _STEPS
            yield (
                name,
                _planes(
                    np.rint(values / _STEPS[name]) if is_weight else np.diff(values, prepend=0)
                ),
            )
        yield "reranker", _planes(np.rint(self.reranker.weights / _RERANKER_STEP))
        yield "thresholds", self.thresholds.kinds

    @classmethod
    def load(cls, path: Path, grammar: UsageGrammar) -> Self:
        try:
            with np.load(path) as archive:
                arrays = dict(archive)
            is_whole = np.array_equal(arrays["signature"], _signature(grammar))
        except Exception:  # A damaged archive can fail in many ways.
            is_whole = False
        if not is_whole:
            raise NlriError(
                Message(
                    "check.bad-model",
                    "{path}: the built-in model is missing, damaged, or was built for other "
                    "tables; install nlri again",
                    path=path,
                )
            )
        forms = _forms(arrays)
        traits = describe(Columns(forms), grammar)
        counts = UsageCounts(traits, _numbers(arrays["words"]), *_rows(arrays))
        nouns, classes = _numbers(arrays["nouns"]), _numbers(arrays["classes"])

        def weights(name: str, step: float) -> Floats:
            return (_numbers(arrays[name]) * step).astype(np.float32)

        particles = ParticleModel._make(
            weights(name, _STEPS[name]) if name in _STEPS else _numbers(arrays[name]).cumsum()
            for name in ParticleModel._fields
        )
        return cls(
            forms,
            counts,
            NounClasses(traits["lemma"][nouns], classes, arrays["vectors"]),
            particles,
            Reranker(weights("reranker", _RERANKER_STEP), 0),
            Thresholds(arrays["thresholds"], 0),
            Quotations(_strings(arrays["quotations"]), _strings(arrays["credits"])),
        )


def _signature(grammar: UsageGrammar) -> Ints:
    """Rows and weights go by the order of these tables, and by the way that keys are made."""
    keys = hash_strings([*grammar.particles, *(" ".join(each[:3]) for each in grammar.patterns)])
    return bucket(join(keys, np.arange(len(keys))), 24)


def _forms(arrays: Mapping[str, Array]) -> list[Form]:
    columns: dict[str, Sequence[object]] = {}
    for name in _FORM_FIELDS:
        values = _strings(arrays[name])
        if name == "thesaurus":
            columns[name] = [tuple(each.split()) for each in values]
        else:
            columns[name] = [each or None for each in values]
    unused = (name for name in Form._fields if name not in Form._field_defaults)
    return forms_from(dict.fromkeys(unused, [""] * len(values)) | columns)


def _rows(arrays: Mapping[str, Array]) -> Iterator[CountedRows]:
    quoted = 0
    for name in _ROWS:
        times, has_example = np.divmod(_numbers(arrays[f"{name}.times"]), 2)
        start = (quoted + has_example.cumsum()) * has_example
        quoted += has_example.sum()
        yield CountedRows(_sums(_numbers(arrays[name])), times, start, start + has_example)


def _differences(values: Ints) -> Ints:
    """Sorted rows as columns: each value less the one above, while all to its left are the same."""
    steps = np.diff(values, axis=0, prepend=0)
    follows = np.roll(np.cumsum(steps != 0, axis=1) == 0, 1, axis=1)
    follows[:, 0] = True
    return np.where(follows, steps, values).T


def _sums(columns: Ints) -> Ints:
    """The rows that `_differences` was given."""
    follows = np.ones(columns.shape[1], np.bool_)
    result = []
    for column in columns:
        sums = column.cumsum()
        before = np.maximum.accumulate((sums - column) * ~follows)
        result.append(sums - before)
        follows &= column == 0
    return np.stack(result, axis=1).astype(np.int32)


def _planes(numbers: Array) -> Array:
    """Whole numbers as all their first bytes, then all their second ones, and so on.

    With the sign in the lowest bit, most planes are then all but empty, and pack well.
    """
    signed = numbers.astype(np.int64)
    folded = np.where(signed < 0, -2 * signed - 1, 2 * signed)
    return np.stack([(folded >> shift).astype(np.uint8) for shift in range(0, 32, 8)])


def _numbers(planes: Array) -> Ints:
    folded = np.stack(list(planes), axis=-1).view("<u4")[..., 0]
    numbers: Ints = (folded >> 1).astype(np.int32) ^ -(folded & 1).astype(np.int32)
    return numbers


def _bytes(strings: Sequence[str]) -> Array:
    return np.frombuffer("\n".join(strings).encode(), np.uint8)


def _strings(data: Array) -> list[str]:
    return data.tobytes().decode().split("\n")
