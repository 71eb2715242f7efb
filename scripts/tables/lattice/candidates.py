"""Learns which of a spelling's candidates its neighbours call for."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from nlri._engine.lattice.builder import Lattice
from nlri._engine.lattice.model import Model
from nlri._engine.lattice.weights import Feature, features_of

from .corpus import Trust
from .regression import Features, Recorded, WeightRow, names_of, one_of_group, templates
from .respelling import LabelledText

_TEMPLATES = templates("""
    sense surface+0 tag, sense headword-1, sense headword+1, sense tag-1, sense tag+1
    sense origin-1 ends-1, sense ends-1 begins+1, sense headword-2 surface-1
    sense surface+1 headword+2, sense before+0, sense after+0, sense earlier+0, sense later+0
    tag origin voicing tag-1 origin-1, tag origin tag+1 origin+1
    origin voicing shape-1 shape+0 shape+1, sense genre+0, origin pos genre+0
""")
_LEAST_WEIGHT, _PENALTY = 0.17, 0.5
# The lattice's costs were learnt from this same text, and know it better than they will any other.
_PRIOR = 0.75
# How much a label counts: for a reading of kanji, and for the headword of kana.
_WEIGHTS = {
    Trust.TAG: (0, 0.1),
    Trust.TEACHER: (0, 0.25),
    Trust.WITNESS: (0.2, 0.3),
    Trust.RUBY: (0.3, 0.3),
    Trust.GOLD: (1, 0.3),
}
# Of the places where the lattice's costs are right beyond doubt, one in so many stands for all.
_EASY_LEAD, _ONE_IN = 300, 8
# The vectors learn the same, so the rows count for only this much.
_SHARE = 0.75


class Choices(NamedTuple):
    """Places with several candidates. The first three have a value for each place, `right`,
    `prior` (in nats) and the `features` one for each candidate."""

    sizes: np.ndarray
    trust: np.ndarray
    surroundings: np.ndarray
    right: np.ndarray
    prior: np.ndarray
    features: dict[Feature, np.ndarray]
    names: dict[int, str]


def choices(model: Model, pages: Iterable[tuple[float, LabelledText]]) -> Choices:
    """Each page comes with how much its labels count."""
    columns: dict[Feature | str, list[np.ndarray]] = defaultdict(list)
    surfaces: set[str] = set()
    for weight, page in pages:
        for name, column in _examples(model, page, weight):
            columns[name].append(column)
        text = page.buffer.codes.tobytes().decode("utf-32-le")
        surfaces.update(
            text[a:b] for a, b, _ in np.transpose(page.path)[page.path.units < 0].tolist()
        )
    whole = {name: np.concatenate(columns.pop(name)) for name in list(columns)}
    is_ruby = whole.pop("is_ruby")
    found = Choices(*map(whole.pop, Choices._fields[:5]), whole, names_of(model, surfaces))
    found.prior[is_ruby.repeat(found.sizes)] += _bias_of_ruby(found, is_ruby)
    return found


def rows(found: Choices) -> Iterator[WeightRow]:
    sizes, trust, _, right, prior, columns, names = found
    features = Features(
        Recorded(columns), _TEMPLATES, least=0.55, among=right * trust.repeat(sizes)
    )
    loss = one_of_group(right, sizes.cumsum() - sizes, prior, trust)
    weights = features.fit(loss, np.ones((features.matrix.shape[1], 1), bool), _PENALTY, rounds=40)
    return features.rows(_SHARE * weights, ["sense"], names, _SHARE * _LEAST_WEIGHT)


def _bias_of_ruby(found: Choices, is_ruby: np.ndarray) -> np.ndarray:
    """Sparse ruby stands on the unexpected readings. It is to teach where they occur, and not that
    they are the usual ones, so each sense is first made as likely as it is there."""
    chosen, sizes = is_ruby.repeat(found.sizes), found.sizes[is_ruby]
    senses = np.unique(found.features["sense", None][chosen], return_inverse=True)[1]
    prior, right, firsts = found.prior[chosen], found.right[chosen], sizes.cumsum() - sizes

    def counts(odds: np.ndarray) -> np.ndarray:
        return np.bincount(senses, odds / np.add.reduceat(odds, firsts).repeat(sizes)) + 0.2

    bias = np.zeros(len(prior))
    for _ in range(8):
        odds = np.exp(prior + bias)
        bias += 0.7 * np.log(counts(odds * right) / counts(odds))[senses]
    return bias


def _with_unknown_words(model: Model, page: LabelledText) -> Lattice:
    starts, ends, units = page.path
    unknown = model.lexicon.first_unit[model.builder.unknown_surfaces(page.buffer, starts, ends)]
    return Lattice(starts, ends, np.where(units < 0, unknown, units))


def _examples(
    model: Model, page: LabelledText, weight: float
) -> Iterator[tuple[Feature | str, np.ndarray]]:
    lexicon, path = model.lexicon, _with_unknown_words(model, page)
    in_kana = page.is_respelt | ~lexicon.of_entry["in_kanji"][lexicon.entry[path.units]]
    by_trust = np.array([_WEIGHTS.get(trust, (0, 0)) for trust in Trust])
    trust = by_trust[page.trust, in_kana.astype(int)] * (page.path.units >= 0) * weight
    trust[page.is_respelt & (page.trust == Trust.TAG)] = 0
    candidates = model.ranker.candidates(path, page.buffer.styles[path.starts])
    near = candidates.contenders()
    at, units, prior = candidates.at[near], candidates.units[near], candidates.prior[near]
    right = lexicon.identity[units] == lexicon.identity[path.units[at]]
    best = np.full((2, len(trust)), -(10**6))
    np.maximum.at(best, (right.astype(int), at), prior)
    is_easy = best[1] - best[0] > _EASY_LEAD
    trust[is_easy] *= _ONE_IN * (np.arange(is_easy.sum()) % _ONE_IN == 0)
    trust[best.min(axis=0) == -(10**6)] = 0
    kept = trust[at] > 0
    attributes = model.extractor.units(page.buffer, path)
    context = model.ranker.context(attributes, at[kept], units[kept])
    for feature in {feature for template in _TEMPLATES for feature in features_of(template)}:
        yield feature, context.feature(feature)
    places, sizes = np.unique(at[kept], return_counts=True)
    yield from {
        "right": right[kept],
        "prior": _PRIOR * prior[kept] / 100,
        "surroundings": model.ranker.surroundings(attributes, places),
        "is_ruby": (page.trust[places] == Trust.RUBY) & ~in_kana[places],
        "sizes": sizes,
        "trust": trust[places],
    }.items()
