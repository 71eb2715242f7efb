"""Builds the model that `nlri check` ships, from the stories and the encyclopedia.

python -m scripts.tables.usage DATA
"""

import sys
from pathlib import Path

import numpy as np

from nlri._arrays.hashing import Keys, Mask, hash_strings
from nlri._files.tables import Tables
from nlri._usage.builtin import FILE, BuiltIn
from nlri._usage.classes import NounClasses
from nlri._usage.edits import ErrorKind
from nlri._usage.grammar import UsageGrammar
from nlri._usage.lookup import among
from nlri._usage.model import UsageModel
from nlri._usage.particles import ParticleModel
from nlri._usage.slots import Slots
from nlri._usage.statistics import Statistics
from nlri._usage.stream import Stream

from .usage_counts import count
from .usage_text import TrainingStream, analyse, taught_words

TABLES = Path(__file__).parents[2] / "tables"
# Of each kind of text, one work in so many is held out.
HELD_OUT = np.array([7, 30, 20])
EASY_SENTENCES, LONGEST_SENTENCE = 36_000, 24

# The particle model's wide and deep features, and the slots that it learns from.
FEATURES = (120_000, 22_000)
SLOTS = 2_500_000
# In 1,000 words of held-out text, chosen by scripts/usage_sentences.py.
FALSE_ALARMS = {ErrorKind.PARTICLE: 5.0, ErrorKind.VERB: 0.45, ErrorKind.STEM: 0.3}
# Old prose has に for many places that take で today, so で gains this much in log odds.
MODERN_DE = 0.5


def build(data: Path) -> None:
    grammar = UsageGrammar(Tables())
    learn(analyse(data, grammar), taught_words(data), grammar).save(TABLES / FILE, grammar)


def learn(text: TrainingStream, taught: Keys, grammar: UsageGrammar) -> BuiltIn:
    random, traits = np.random.default_rng(0), text.stream.traits
    is_easy = among(traits["lemma"], taught) | among(traits["own_lemma"], taught)
    is_easy |= traits["is_function"] | traits["is_sign"] | (traits["senses"][:, 0] > 0)
    is_held = (np.arange(len(text.kinds)) % HELD_OUT[text.kinds] == 1)[text.work]
    held = _easy_sentences(text.stream, is_held, is_easy, random)
    text = text._replace(
        stream=text.stream.part(np.flatnonzero(~is_held)), work=text.work[~is_held]
    )

    forms, counts, quotations = count(text, is_easy, grammar)
    stats = Statistics(counts, NounClasses.learn(counts, random), grammar)
    particles = learn_particles(
        _as_read(stats, text.stream), is_easy[text.stream.ids], grammar, random
    )
    training, tuning = (_as_read(stats, each) for each in held)
    model = UsageModel.tuned(stats, particles, training, tuning, FALSE_ALARMS, print)
    particles.output[-1, grammar.particles.index("で")] += MODERN_DE
    return BuiltIn(
        forms, counts, stats.classes, particles, model.reranker, model.thresholds, quotations
    )


def learn_particles(
    stream: Stream, is_easy: Mask, grammar: UsageGrammar, random: np.random.Generator
) -> ParticleModel:
    """Mostly from the slots that learners might write: easy words, close to each other."""
    slots = Slots.find(stream, grammar)
    weight = (
        (1 + 2 * slots.is_bound) * (1 + is_easy[slots.place - 1]) * (1 + is_easy[slots.predicate])
    )
    chosen = np.argsort(random.exponential(1 / weight))[:SLOTS]
    return ParticleModel.learn(
        stream, slots.only(np.sort(chosen)), len(grammar.particles), random, FEATURES
    )


def _easy_sentences(
    stream: Stream, is_held: Mask, is_easy: Mask, random: np.random.Generator
) -> tuple[Stream, Stream]:
    """Short and easy sentences that are held out: some to train on, and some to tune by."""
    starts, stops = stream.sentences()
    hard = np.add.reduceat(~is_easy[stream.ids], starts, dtype=np.int32)
    sizes = stops - starts
    is_whole = stream.at("surface", stops - 1) == hash_strings(["。"])
    fits = np.flatnonzero(is_held & is_whole & (sizes >= 5) & (sizes <= LONGEST_SENTENCE))
    easiest = fits[np.argsort((hard / sizes)[fits], kind="stable")[:EASY_SENTENCES]]
    tuning, training = np.split(random.permutation(easiest), [len(easiest) // 4])
    return stream.part(training), stream.part(tuning)


def _as_read(stats: Statistics, stream: Stream) -> Stream:
    """The stream as `nlri check` would see it."""
    starts, stops = stream.sentences()
    return stats.read(stream.traits, stream.ids[stream.words()], stops - starts)


if __name__ == "__main__":
    build(Path(sys.argv[1]))
