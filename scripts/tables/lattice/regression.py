"""Learns weighted rows by logistic regression."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

import numpy as np
from scipy import optimize, sparse, special

from nlri._arrays.hashing import Keys, hash_strings
from nlri._dictionary.units import headword_name, sense_name
from nlri._engine.lattice.buffer import EDGE
from nlri._engine.lattice.model import Model
from nlri._engine.lattice.weights import DECISIVE, EDGE_NAME, Feature, FeatureContext, features_of

# From the scores of each example and label: the loss, and its gradient.
Loss = Callable[[np.ndarray], tuple[float, np.ndarray]]
WeightRow = tuple[str, str, str, int]

# The labels themselves are not right more often than this.
_PURE = 0.998


def templates(text: str) -> list[str]:
    return [each for line in text.strip().split("\n") for each in line.strip().split(", ")]


def names_of(model: Model, more: Iterable[str]) -> dict[int, str]:
    """The string behind each key that an attribute of a unit may give, and behind `more`."""
    lexicon = model.lexicon
    rows = lexicon.spellings(np.unique(lexicon.entry))
    surfaces = lexicon.units(lexicon.first_unit[:-1])["surface"]
    names = {*more, *surfaces, *map(sense_name, rows), *map(headword_name, rows), EDGE}
    names.update(*model.extractor.names.values())
    return dict(zip(hash_strings(list(names)).tolist(), names, strict=True))


class Recorded(FeatureContext):
    """Examples whose features were taken down, from many batches."""

    def __init__(self, columns: Mapping[Feature, Keys]) -> None:
        self._columns = columns

    def feature(self, feature: Feature) -> Keys:
        return self._columns[feature]

    def keys(self, template: str) -> Keys:
        """Nothing is kept from one template to the next, since the columns are very long."""
        self._terms = {}
        return super().keys(template)


class Features:
    """Each combination of values that a template has at least `least` times is a column."""

    def __init__(
        self,
        context: FeatureContext,
        templates: Sequence[str],
        least: float = 1,
        among: np.ndarray | None = None,
    ) -> None:
        self._context = context
        self._examples: list[tuple[str, np.ndarray]] = []
        blocks = []
        for template in templates:
            _, first, ids = np.unique(
                context.keys(template), return_index=True, return_inverse=True
            )
            kept = np.bincount(ids, among) >= least
            rows = np.flatnonzero(kept[ids])
            columns = (np.cumsum(kept) - 1)[ids[rows]]
            shape = len(ids), kept.sum()
            blocks.append(
                sparse.csr_array((np.ones(len(rows), np.float32), (rows, columns)), shape)
            )
            self._examples.append((template, first[kept]))
        self.matrix = sparse.hstack(blocks, format="csr")

    def fit(self, loss: Loss, free: np.ndarray, penalty: float, rounds: int = 120) -> np.ndarray:
        """The weights that minimise the loss plus an L2 penalty; only the `free` ones may move."""
        weights = np.zeros(free.shape, np.float32)
        # Common features have steep gradients; scaling them down makes the search much quicker.
        scale = np.broadcast_to((self.matrix.sum(axis=0)[:, None] / 20 + 1) ** -0.5, free.shape)[
            free
        ]

        def objective(scaled: np.ndarray) -> tuple[float, np.ndarray]:
            weights[free] = values = scaled * scale
            cost, gradient = loss(self.matrix @ weights)
            slope = (self.matrix.T @ gradient.astype(np.float32))[free] + penalty * values
            return cost + penalty / 2 * values @ values, slope * scale

        options = {"maxiter": rounds, "maxcor": 6}
        found = optimize.minimize(
            objective, np.zeros(free.sum()), jac=True, method="L-BFGS-B", options=options
        )
        weights[free] = found.x * scale
        return weights

    def rows(
        self, weights: np.ndarray, labels: Sequence[str], names: dict[int, str], least: float
    ) -> Iterator[WeightRow]:
        """The weights of at least `least` as rows of a table."""
        start = 0
        for template, examples in self._examples:
            block = weights[start : start + len(examples)]
            start += len(examples)
            columns, chosen = np.nonzero(np.abs(block) >= least)
            facts = (
                self._context.feature(fact)[examples[columns]].tolist()
                for fact in features_of(template)
            )
            values = (
                " ".join(names[key] for key in keys).replace("\n", EDGE_NAME)
                for keys in zip(*facts, strict=True)
            )
            hundredths = (100 * block[columns, chosen]).round().astype(int).tolist()
            yield from sorted(
                (template, value, labels[label], weight)
                for value, label, weight in zip(values, chosen, hundredths, strict=True)
            )


def gate(
    context: FeatureContext, template: str, answers: np.ndarray, least: int | np.ndarray
) -> tuple[Features, np.ndarray, np.ndarray]:
    """Values of a template that always gave one answer, their decisive weights, and the examples
    that they leave open. `answers` has a column for each label, and `least` may have a value."""
    features = Features(context, [template], np.min(least))
    counts = features.matrix.T @ answers.astype(np.float32)
    always = (counts >= _PURE * features.matrix.sum(axis=0)[:, None]) & (counts >= least)
    return features, always * (DECISIVE / 100), (features.matrix @ always).sum(axis=1) == 0


def yes_or_no(answers: np.ndarray) -> Loss:
    def loss(scores: np.ndarray) -> tuple[float, np.ndarray]:
        signed = np.where(answers[:, None], scores, -scores).astype(float)
        return -special.log_expit(signed).sum(), special.expit(scores) - answers[:, None]

    return loss


def one_label(answers: np.ndarray) -> Loss:
    def loss(scores: np.ndarray) -> tuple[float, np.ndarray]:
        logs = special.log_softmax(scores.astype(float), axis=1)
        return -logs[answers].sum(), np.exp(logs) - answers

    return loss


def one_of_group(
    right: np.ndarray, groups: np.ndarray, prior: np.ndarray, trust: np.ndarray
) -> Loss:
    """Examples compete within groups, in which any of the `right` ones may win."""
    sizes = np.diff(groups, append=len(right))

    def loss(scores: np.ndarray) -> tuple[float, np.ndarray]:
        totals = scores[:, 0] + prior
        odds = np.exp(np.maximum(totals - np.maximum.reduceat(totals, groups).repeat(sizes), -200))
        every, wanted = np.add.reduceat(odds, groups), np.add.reduceat(odds * right, groups)
        gradient = odds * ((trust / every).repeat(sizes) - right * (trust / wanted).repeat(sizes))
        return trust @ np.log(every / wanted), gradient[:, None]

    return loss
