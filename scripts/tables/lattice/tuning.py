"""Tunes the counted costs until the cheapest path is the labelled one."""

from collections.abc import Iterable

import numpy as np

from nlri._arrays.hashing import combine, hash_strings, scatter
from nlri._engine.lattice.builder import Lattice
from nlri._engine.lattice.model import Model
from nlri._text.characters import Script, script_of

from . import crf
from .corpus import Trust
from .counting import Costs, Estimator
from .material import Material
from .respelling import LabelledText

_RECENCY = 5


class Tuner:
    """`model` is the seed dictionary's. What is learnt can be added to a larger count's costs."""

    def __init__(
        self, material: Material, model: Model, estimator: Estimator, costs: Costs
    ) -> None:
        self._model, self._seed, self._first = model, material.seed, costs
        self._words, rows, of_entry = (
            estimator.word_of_row,
            material.seed.rows,
            model.lexicon.of_entry,
        )
        # The lattice has one node for rows that differ only in their sound.
        tied = _ids(
            hash_strings([f"{r.surface} {r.tag} {r.group} {r.inflection}" for r in rows]),
            self._words,
        )
        least = np.full(tied.max() + 1, np.inf)
        np.minimum.at(least, tied, costs.rows)
        self._costs = least[tied] + costs.words[self._words]
        shapes = hash_strings([_shape(row.surface) + row.tag[:4] + row.spelling for row in rows])
        kinds = [
            _ids(shapes),
            _ids(shapes, (costs.rows / 1.5).astype(int)),
            _ids(of_entry["spelling"], of_entry["rarity"]),
        ]
        groupings = [tied, self._words, *kinds]
        self._links = costs.matrix.size + len(costs.pairs)
        offsets = np.cumsum([self._links, *(ids.max() + 1 for ids in groupings)])
        self._of_rows, self._styles = np.column_stack(groupings) + offsets[:-1], offsets[-1]
        values = np.zeros(self._styles + costs.styles.size)
        values[: self._links] = np.append(costs.matrix, costs.pair_costs)
        values[self._styles :] = costs.styles.ravel()
        fronts, behinds = np.divmod(costs.pairs, len(estimator.names))
        first_follower = np.searchsorted(fronts, np.arange(len(estimator.names) + 1)).astype(
            np.int32
        )
        self._field = crf.CRF(
            values, np.exp(-values), np.ones(len(values)), np.zeros(len(values)),
            len(costs.matrix), first_follower, behinds.astype(np.int32),
        )  # fmt: skip
        self._labels = _Labels(material, model)

    def train(self, pages: Iterable[LabelledText]) -> None:
        """Ends with a mean of the parameters over time, in which later ones count far more."""
        values, mean = self._field.values, self._field.values.copy()
        for done, page in enumerate(pages, 1):
            self._learn(page)
            mean += (values - mean) * _RECENCY / (done + _RECENCY - 1)
        values[:] = mean

    def added_to(self, costs: Costs) -> Costs:
        values, first = self._field.values, self._first
        matrix, pairs = np.split(values[: self._links], [first.matrix.size])
        at = first.pairs.searchsorted(costs.pairs).clip(max=len(pairs) - 1)
        own, shared = np.split(values[self._of_rows], [2], axis=1)
        # A word that only the tuning text has was made cheaper for that, and is now counted too.
        own, fall = own.sum(axis=1), (first.rows - costs.rows).clip(min=0)
        own = np.maximum(own, np.minimum(own + fall, 0))
        return costs._replace(
            rows=costs.rows + own + shared.sum(axis=1),
            matrix=costs.matrix + matrix.reshape(first.matrix.shape) - first.matrix,
            styles=values[self._styles :].reshape(first.styles.shape),
            pair_costs=costs.pair_costs
            + (pairs - first.pair_costs)[at] * (first.pairs[at] == costs.pairs),
        )

    def _learn(self, page: LabelledText) -> None:
        model, lexicon = self._model, self._model.lexicon
        lattice = model.builder.build_lattice(page.buffer, model.paper.cuts)
        lattice = lattice.take(lattice.starts.argsort(stable=True))
        rows, spellings = lexicon.entry[lattice.units], lexicon.of_entry["spelling"]
        styles = page.buffer.styles[lattice.starts] * self._first.styles.shape[1] + spellings[rows]
        costs, (long, surcharges) = (
            self._costs[rows],
            model.builder.surcharges(page.buffer, lattice),
        )
        costs[long] += surcharges / 10
        nodes = crf.Nodes(
            lattice.starts,
            lattice.ends,
            costs,
            lexicon.connection_id[lattice.units].astype(int),
            self._words[rows],
            np.column_stack([self._of_rows[rows], styles + self._styles]),
            self._labels.allowed(page, lattice),
        )
        edges = np.flatnonzero(page.buffer.scripts[lattice.starts] == Script.SPACE)
        crf.train(self._field, nodes, edges[1:-1].reshape(-1, 2))


class _Labels:
    """Tells which units agree with a label."""

    def __init__(self, material: Material, model: Model) -> None:
        self._model, self._lexemes = model, material.seed.lexemes
        lexicon, theirs = model.lexicon, material.seed.units[0]
        self._is_ours = lexicon.of_entry["respelt"][lexicon.entry]
        self._is_ours[theirs[theirs >= 0]] = False
        tags = sorted(set(model.extractor.names["tag"]), key=len)
        # GSD's tags run on into the conjugation type.
        known = {
            t: next((each for each in tags if t.startswith(each)), "")
            for t in {k.tag for k in material.tokens}
        }
        self._tags = hash_strings([known[token.tag] for token in material.tokens])

    def allowed(self, page: LabelledText, lattice: Lattice) -> np.ndarray:
        """A label that no node meets allows any."""
        path, of_ids = page.path, self._model.extractor.of_ids
        place_of = np.arange(len(path.units)).repeat(path.ends - path.starts)
        at = place_of[lattice.starts]
        nodes = np.flatnonzero(
            (path.starts[at] == lattice.starts) & (path.ends[at] == lattice.ends)
        )
        at, units = at[nodes], lattice.units[nodes]
        wanted, trust = path.units[at], page.trust[at]
        is_listed = (wanted >= 0) & (trust > Trust.TAG)
        same_class = (of_ids("tag", units) == of_ids("tag", wanted)) & (
            of_ids("form", units) == of_ids("form", wanted)
        )
        same_word = np.where(
            trust > Trust.TEACHER,
            of_ids("word", units) == of_ids("word", wanted),
            self._lexemes[units] == self._lexemes[wanted],
        )
        is_unknown = self._model.builder.is_unknown[units] & (wanted < 0)
        fits = np.where(
            is_listed, same_class & same_word, of_ids("tag", units) == self._tags[page.tokens[at]]
        )
        has_fit = np.bincount(at, fits, len(path.units)) > 0
        fits = (fits | (is_unknown & ~has_fit[at])) & (trust > Trust.NOTHING)
        is_labelled = np.bincount(at, fits, len(path.units)) > 0
        labelled_before = np.append(0, is_labelled[place_of].cumsum())
        allowed = labelled_before[lattice.ends] == labelled_before[lattice.starts]
        allowed[nodes[fits]] = True
        return allowed | self._beyond_the_teacher(page, lattice, place_of)

    def _beyond_the_teacher(
        self, page: LabelledText, lattice: Lattice, place_of: np.ndarray
    ) -> np.ndarray:
        """UniDic lacks our spellings for schools, so its cuts say nothing against those."""
        is_sure = page.trust > Trust.TEACHER
        sure_before = np.append(0, is_sure[place_of].cumsum())
        in_kanji = self._model.lexicon.of_entry["in_kanji"][
            self._model.lexicon.entry[lattice.units]
        ]
        is_long = lattice.ends - lattice.starts >= np.where(in_kanji, 3, 4)
        is_open = sure_before[lattice.ends] == sure_before[lattice.starts]
        return is_open & is_long & self._is_ours[lattice.units]


def _shape(surface: str) -> str:
    if surface.startswith("<") and len(surface) > 1:
        return surface.rstrip("123456>")
    return f"{script_of(surface[0]).name} {script_of(surface[-1]).name} {min(len(surface), 5)}"


def _ids(*columns: np.ndarray) -> np.ndarray:
    """A number for each distinct combination of values."""
    keys = np.zeros(len(columns[0]), np.uint64)
    for column in columns:
        keys = scatter(combine(keys, scatter(column)))
    return np.unique(keys, return_inverse=True)[1]
