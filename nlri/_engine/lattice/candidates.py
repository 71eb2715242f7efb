"""Step 3: choose among the candidates for a spelling: 方 ほう or かた, いっ of 行く or 言う."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from nlri._arrays.hashing import Ints, Keys, ranges
from nlri._dictionary.lexicon import Lexicon
from nlri._dictionary.units import sense_name
from nlri._engine.lattice.builder import Lattice
from nlri._engine.lattice.dictionary import SystemDictionary
from nlri._engine.lattice.features import OF_CLASS, OF_ENTRY, OF_PATH, OF_UNIT, SIDES, Attributes
from nlri._engine.lattice.vectors import SenseVectors, surroundings
from nlri._engine.lattice.viterbi import NO_RIVAL
from nlri._engine.lattice.weights import FeatureContext, WeightedRow, Weights, around
from nlri._files.tables import Row, Tables
from nlri._model.messages import Message
from nlri._model.word import MORPHEME_BREAK
from nlri._text.characters import has_kanji

# How many hundredths of a weight one tenth of the lattice's cost is worth here.
COST_WEIGHT = 8
_OUT_OF_REACH = 800
_WRITTEN = 10_000


class CandidateSet(NamedTuple):
    """Unit `units[i]` could stand at `at[i]` of the path; those of one place begin at `groups`."""

    at: Ints
    units: Ints
    groups: Ints
    prior: Ints
    # Alike for the units of a place that are one choice.
    senses: Ints

    def contenders(self) -> Ints:
        """Those that are near enough to the best of their place for the weights to matter."""
        sizes = np.diff(self.groups, append=len(self.at))
        best = _best(self.prior, sizes).repeat(sizes)
        is_near = self.prior > self.prior.take(best) - _OUT_OF_REACH
        is_rival = is_near & (self.senses != self.senses.take(best))
        has_rival = np.bincount(self.at, is_rival).take(self.at) > 0
        return np.flatnonzero(is_near & has_rival)


class Reranked(NamedTuple):
    """For each place of a path, the unit chosen, the best of another sense, and its lead."""

    units: Ints
    rivals: Ints
    margins: Ints
    proposed: Ints


class CandidateRanker:
    def __init__(
        self, dictionary: SystemDictionary, learnt: Weights, written: Weights, vectors: SenseVectors
    ) -> None:
        self._dictionary, self.learnt, self.written = dictionary, learnt, written
        self._vectors = vectors

    def candidates(self, path: Lattice, styles: Ints) -> CandidateSet:
        """`styles` has one for each unit of the path."""
        lexicon, families = self._dictionary.lexicon, self._dictionary.families
        places = np.flatnonzero(self._dictionary.ambiguous.take(path.units))
        surfaces = lexicon.surface.take(path.units.take(places))
        firsts = lexicon.first_unit.take(surfaces)
        counts = lexicon.first_unit.take(surfaces + 1) - firsts
        at, units = places.repeat(counts), ranges(firsts, counts)
        akin = families.take(units) == families.take(path.units.take(at))
        at, units = at.compress(akin), units.compress(akin)
        link = self._dictionary.linker(np.append(path.units, units))
        own = len(path.units) + np.arange(len(units))
        costs = link(at - 1, own) + link(own, at + 1)
        costs += self._dictionary.unit_costs(units, styles.take(at))
        groups = np.flatnonzero(np.diff(at, prepend=-1))
        return CandidateSet(at, units, groups, -COST_WEIGHT * costs, lexicon.identity.take(units))

    def context(self, attributes: Attributes, at: Ints, units: Ints) -> FeatureContext:
        return FeatureContext(
            attributes, at, lambda name: self._dictionary.extractor.of_ids(name, units)
        )

    def surroundings(self, attributes: Attributes, places: Ints) -> Keys:
        return surroundings(attributes, places)

    def by_sentence(self, attributes: Attributes, at: Ints, units: Ints) -> Ints:
        """What the vectors say for each of `units`. `at` ascends."""
        places, sizes = np.unique(at, return_counts=True)
        senses = self._dictionary.extractor.of_ids("sense", units)
        return self._vectors.score(self.surroundings(attributes, places), senses, sizes)

    def rerank(self, path: Lattice, styles: Ints, attributes: Attributes) -> Reranked:
        at, units, groups, scores, senses = candidates = self.candidates(path, styles)
        context = self.context(attributes, at, units)
        near = candidates.contenders()
        scores[near] += self.learnt.score(context.take(near))[:, 0]
        scores[near] += self.by_sentence(attributes, at.take(near), units.take(near))
        ruled = np.flatnonzero(self.written.mentions(context.feature(("sense", None))))
        # A row chooses a reading, and does not make 開け|て an imperative of 開く.
        forms = self._dictionary.forms(units[ruled]), self._dictionary.forms(path.units[at[ruled]])
        ruled = ruled[(forms[0] == forms[1]) | (np.minimum(*forms) == 0)]
        scores[ruled] += _WRITTEN * self.written.score(context.take(ruled))[:, 0].astype(np.int64)

        sizes = np.diff(groups, append=len(at))
        best = _best(scores, sizes)
        identity = self._dictionary.lexicon.identity
        same = senses == senses.take(best).repeat(sizes)
        rival = _best(np.where(same, scores.min(initial=0) - 1, scores), sizes)
        found = Reranked(
            path.units.copy(), path.units.copy(), np.full(len(path.units), NO_RIVAL), path.units
        )
        places = at.take(groups)
        # The lattice knows more about the class, so its unit stays if the sense does.
        changed = senses.take(best) != identity.take(path.units.take(places))
        found.units[places[changed]] = units.take(best[changed])
        found.rivals[places] = units.take(rival)
        found.margins[places] = scores.take(best) - scores.take(rival)
        return found


def _best(scores: Ints, sizes: Ints) -> Ints:
    """The place of the first highest score in each run of `sizes` scores."""
    packed: Ints = np.full(len(sizes), 1 << 62)
    groups = np.arange(len(sizes)).repeat(sizes)
    np.minimum.at(packed, groups, (-scores << 28) + np.arange(len(scores)))
    return packed & (1 << 28) - 1


def load_learnt(tables: Tables) -> Weights:
    features = around((*OF_UNIT, *OF_PATH, "genre"))
    features |= {(name, None) for name in (*OF_CLASS, *OF_ENTRY)}
    return Weights.load(tables, "senses.tsv", ["sense"], features)


def load_written(tables: Tables, lexicon: Lexicon) -> Weights:
    rows = tables.rows("readings.tsv", "word", "reading", "front", "behind")
    return Weights("readings.tsv", (each for row in rows for each in _written(row, lexicon)), 1)


def _written(row: Row, lexicon: Lexicon) -> Iterator[WeightedRow]:
    """A row of readings.tsv as weighted rows; the more context, the more weight."""
    word, reading = row.text("word"), row.text("reading")
    entries = lexicon.spellings(lexicon.entry[lexicon.spelt(word)])
    # A word in kana is told by its headword instead.
    field = "reading" if has_kanji(word) else "headword"
    senses = {
        sense_name(entry)
        for entry in entries
        if entry.surface == word and getattr(entry, field).replace(MORPHEME_BREAK, "") == reading
    }
    if not senses:
        raise row.error(
            Message(
                "readings.not-listed",
                "the lexicon has no {word} read {reading}; a {--dictionary} can add it",
                word=word,
                reading=reading,
            )
        )
    sides = [_contexts(row, lexicon, "front", "-1"), _contexts(row, lexicon, "behind", "+1")]
    # 作り and 作 are one sense as づくり, but a row for the first says nothing of the second.
    if not lexicon.units(lexicon.spelt(word))["conjugation"].astype(bool).all():
        sides.append([("surface+0", word, 0)])
    for sense, *contexts in product(sorted(senses), *filter(None, sides)):
        features, values, weights = zip(("sense", sense, 1), *contexts, strict=True)
        yield WeightedRow(" ".join(features), values, 0, sum(weights), row.line)


def _contexts(row: Row, lexicon: Lexicon, column: str, offset: str) -> list[tuple[str, str, int]]:
    """The features that the items of a cell stand for, each with a weight for how much it says."""
    contexts = []
    for item in row.cells[column].split():
        if item in SIDES:
            contexts.append(("ends" if column == "front" else "begins", item, 2))
        elif tags := [tag for tag in lexicon.grammar.pos_of_tag if f"@{tag}".startswith(item)]:
            contexts += [("tag", tag, 8) for tag in tags]
        elif item.startswith("@"):
            cause = Message("readings.no-tag", "no tag in unidic-tags.tsv begins with {start}")
            raise row.error(cause.fill(start=item[1:]))
        else:
            contexts += [("surface", item, 40), ("headword", item, 40)]
    return [(name + offset, value, weight) for name, value, weight in contexts]
