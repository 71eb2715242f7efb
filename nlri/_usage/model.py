"""The models together, and how they are learnt from nothing but a corpus of good text."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from nlri._arrays.hashing import Ints
from nlri._usage.candidates import Corrections, candidates
from nlri._usage.classes import NounClasses
from nlri._usage.counts import UsageCounts
from nlri._usage.edits import ErrorKind
from nlri._usage.grammar import UsageGrammar
from nlri._usage.lookup import Floats, ranks
from nlri._usage.particles import ParticleModel
from nlri._usage.planting import plant
from nlri._usage.reranker import FeatureRows, NBest, Reranker
from nlri._usage.slots import Slots
from nlri._usage.statistics import Statistics
from nlri._usage.stream import Stream

STAGES = ("read", "count", "particles", "plant", "rerank", "recount")

# What is held out lies in a few long runs, since the next sentence is seldom on a new subject.
_RUNS = 12
_HELD_SHARE = 1 / 8
_MOST_HELD = 24_000
_BATCH = 2000
_MOST_SLOTS = 2_000_000
# In 1,000 words of held-out text. A kind that a language lacks leaves its share to the others.
_FALSE_ALARMS = {
    ErrorKind.PARTICLE: 1.1,
    ErrorKind.VERB: 0.36,
    ErrorKind.NOUN: 0.06,
    ErrorKind.FORM: 0.06,
    ErrorKind.STEM: 0.06,
    ErrorKind.WORD: 0.06,
    ErrorKind.MISSING: 0.06,
    ErrorKind.EXTRA: 0.06,
    ErrorKind.ORDER: 0.03,
}
# The same for drops that no correction explains.
_FALSE_DROPS = 0.1
# The least threshold where too little is held out to tune one.
_UNTUNED = 2.5


class Thresholds(NamedTuple):
    """The score above which a correction of each kind is reported, and the excess for a drop."""

    kinds: Floats
    drop: float


@dataclass
class UsageModel:
    stats: Statistics
    particles: ParticleModel
    reranker: Reranker
    thresholds: Thresholds

    @classmethod
    def learn(
        cls,
        corpus: Stream,
        surfaces: Sequence[str],
        grammar: UsageGrammar,
        begin: Callable[[str], None],
    ) -> Self:
        """`begin` is called with each of STAGES but the first.

        Counts favour the sentences that they come from, so the reranker and the thresholds
        learn from sentences that are held out; only then is the whole corpus counted.
        """
        random = np.random.default_rng(0)
        kept, *held = _split(len(corpus.sentences()[0]))
        begin("count")
        counted = corpus.part(kept)
        counts = UsageCounts.of(counted, surfaces, grammar)
        classes = NounClasses.learn(counts, random)
        stats = Statistics(counts, classes, grammar, counted.ids)
        begin("particles")
        counted = Stream(stats.traits, counted.ids)
        slots = Slots.find(counted, grammar)
        slots = slots.only(np.sort(random.permutation(len(slots.place))[:_MOST_SLOTS]))
        particles = ParticleModel.learn(counted, slots, len(grammar.particles), random)
        training, tuning = (Stream(stats.traits, corpus.ids).part(each) for each in held)
        model = cls.tuned(stats, particles, training, tuning, _FALSE_ALARMS, begin)
        begin("recount")
        model.stats = Statistics(
            UsageCounts.of(corpus, surfaces, grammar), classes, grammar, corpus.ids
        )
        return model

    @classmethod
    def tuned(
        cls,
        stats: Statistics,
        particles: ParticleModel,
        training: Stream,
        tuning: Stream,
        false_alarms: Mapping[ErrorKind, float],
        begin: Callable[[str], None],
    ) -> Self:
        """With a reranker and thresholds, learnt from sentences that `stats` has not counted.

        `false_alarms` is how many of each kind are allowed in 1,000 words.
        """
        random = np.random.default_rng(0)
        begin("plant")
        clean = [_batched_candidates(stats, particles, each) for each in (training, tuning)]
        lists = [
            [nbest for found in each for nbest in _nbest_lists(stats, particles, found, random)]
            for each in clean
        ]
        begin("rerank")
        reranker = Reranker.learn(lists[0], lists[1], random)
        return cls(stats, particles, reranker, _thresholds(reranker, clean[1], false_alarms))

    def weigh(self, stream: Stream) -> tuple[Corrections, Floats]:
        """The corrections of some sentences, and their scores."""
        found = candidates(self.stats, self.particles, stream)
        return found, self.reranker.scores(FeatureRows.of(found))


def _split(sentences: int) -> tuple[Ints, Ints, Ints]:
    """The sentences to count, those to train the reranker on, and those to tune by."""
    numbers = np.arange(sentences)
    run, position = np.divmod(numbers * _RUNS / sentences, 1)
    is_held = position > 1 - min(_HELD_SHARE, _MOST_HELD / sentences)
    return numbers[~is_held], numbers[is_held & (run % 3 != 1)], numbers[is_held & (run % 3 == 1)]


def _batched_candidates(
    stats: Statistics, particles: ParticleModel, stream: Stream
) -> list[Corrections]:
    starts = range(0, len(stream.sentences()[0]), _BATCH)
    return [candidates(stats, particles, stream.part(slice(at, at + _BATCH))) for at in starts]


def _nbest_lists(
    stats: Statistics, particles: ParticleModel, clean: Corrections, random: np.random.Generator
) -> Iterator[NBest]:
    """Sentences as they are, and each with an error that some correction mends."""
    sentence = clean.stream.sentence_of(clean.edits.start)
    yield NBest(FeatureRows.of(clean), sentence, np.zeros(len(sentence), np.bool_))
    planted = plant(stats, clean.stream, random)
    found = candidates(stats, particles, planted.stream)
    sentence = planted.stream.sentence_of(found.edits.start)
    is_right = planted.mended_by(found.edits)
    kept = np.isin(sentence, sentence[is_right])
    yield NBest(FeatureRows.of(found).only(kept), sentence[kept], is_right[kept])


def _thresholds(
    reranker: Reranker, clean: list[Corrections], false_alarms: Mapping[ErrorKind, float]
) -> Thresholds:
    """Those that leave as many false alarms in the `clean` sentences as we allow."""
    peaks: dict[int, list[float]] = {}
    drops: list[float] = []
    for found in clean:
        edits, scores = found.edits, reranker.scores(FeatureRows.of(found))
        top = ranks(found.stream.sentence_of(edits.start), scores) == 0
        for kind, score in zip(edits.kind[top].tolist(), scores[top].tolist(), strict=True):
            peaks.setdefault(kind, []).append(score)
        unseen = found.suspects.seen_at_most(0)
        top = ranks(found.stream.sentence_of(unseen.start), unseen.excess) == 0
        drops += unseen.excess[top].tolist()
    thousands = sum(len(found.stream.words()) for found in clean) / 1000
    scale = sum(false_alarms.values()) / (sum(false_alarms[ErrorKind(each)] for each in peaks) or 1)
    kinds = [
        _passed_by(peaks.get(kind, []), scale * thousands * false_alarms.get(kind, 0))
        for kind in ErrorKind
    ]
    return Thresholds(np.array(kinds), _passed_by(drops, _FALSE_DROPS * thousands))


def _passed_by(scores: list[float], allowed: float) -> float:
    """The threshold that no more than the `allowed` number of scores pass."""
    if allowed < 1:
        return max([_UNTUNED, *scores])
    return sorted(scores, reverse=True)[int(allowed)] if len(scores) > allowed else 0
