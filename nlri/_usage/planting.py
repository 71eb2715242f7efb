"""Plants errors in good sentences, for the reranker to learn from.

The built-in model is for learners, and gets the errors that they make. A corpus that stands alone
is also for the slips of others, so its errors are drawn more evenly.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nlri._arrays.hashing import Ints, Mask
from nlri._usage.collocations import is_unusual
from nlri._usage.edits import LONGEST, Edits, ErrorKind
from nlri._usage.library import Pairs
from nlri._usage.lookup import Array, Ranked, among, ranks
from nlri._usage.slots import Slots
from nlri._usage.statistics import Statistics
from nlri._usage.stream import Stream

# How often each kind of correction is to be the right one, where a language has it.
_SHARES = {
    ErrorKind.PARTICLE: 8,
    ErrorKind.VERB: 8,
    ErrorKind.NOUN: 4,
    ErrorKind.FORM: 1.5,
    ErrorKind.STEM: 1,
    ErrorKind.WORD: 1,
    ErrorKind.MISSING: 1,
    ErrorKind.EXTRA: 1,
    ErrorKind.ORDER: 0.5,
}
# Beside the weights of usage-confusions.tsv, that of a particle drawn by its frequency.
_ANY_PARTICLE = 0.7
# Of so many verbs, the one whose nouns are most like the right one's is planted.
_DRAWS = 24
# How often a verb of usage-verbs.tsv is planted, or that verb, or a light one, or any of its class.
_LEARNER_VERBS, _CORPUS_VERBS = (0.85, 0.05, 0.08, 0.02), (0.1, 0.05, 0.05, 0.8)


class Planted(NamedTuple):
    """What `errors` made of `clean`, at most one to a sentence, and where they start in it."""

    stream: Stream
    clean: Stream
    errors: Edits
    starts: Ints

    def mended_by(self, edits: Edits) -> Mask:
        """Which edits give the clean sentence back."""
        if not len(self.starts):
            return np.zeros(len(edits.start), np.bool_)
        error = (np.searchsorted(self.starts - LONGEST, edits.start, "right") - 1).clip(0)
        errors, shift = self.errors.only(error), self.starts[error] - self.errors.start[error]
        clean = edits._replace(start=edits.start - shift).before(self.clean)
        spelt = self.stream.traits["spelt"]
        is_same: Mask = (spelt[edits.after(self.stream)] == spelt[clean]).all(axis=1)
        is_near: Mask = abs(edits.start - errors.start - shift) <= LONGEST
        return is_same & is_near


def plant(stats: Statistics, clean: Stream, random: np.random.Generator) -> Planted:
    errors = Edits.gather(list(_errors(stats, clean, random))).effective(clean)
    shares = np.array([_SHARES[kind] for kind in ErrorKind])[errors.kind]
    waits = random.exponential(np.bincount(errors.kind)[errors.kind] / shares)
    errors = errors.only(ranks(clean.sentence_of(errors.start), -waits) == 0)
    errors = errors.only(np.argsort(errors.start))
    stream, starts = errors.made_in(clean)
    return Planted(stream, clean, errors, starts)


def _errors(stats: Statistics, stream: Stream, random: np.random.Generator) -> Iterator[Edits]:
    """Errors for many places. Each has the kind of its correction."""
    slots = Slots.find(stream, stats.grammar)
    yield _wrong_particles(stats, slots, random)
    yield from _wrong_collocations(stats, stream, slots.collocations(stream, stats.grammar), random)

    at, ids = stream.at, stream.ids
    words = np.flatnonzero(~at("is_sign"))
    words = np.setdiff1d(words, slots.place[slots.particle > 0])
    forms = stats.inflector.other_forms(stream, words)
    is_stem = at("is_verb", forms.start) & (at("ending", forms.stop) > 0)
    yield forms._replace(kind=np.full_like(forms.kind, ErrorKind.STEM)).only(is_stem)
    # The rest can be mended only by n-grams.
    if not stats.text:
        return
    yield forms.only(~is_stem)
    small = words[at("is_function", words)]
    others = random.permutation(ids[small])
    yield Edits.of(ErrorKind.WORD, small, small + 1, others)
    # A sentence of one word must not vanish.
    yield Edits.of(ErrorKind.MISSING, small, small + 1).only(~at("is_sign", small - 1))
    gaps = random.permutation(words)[: len(small)]
    yield Edits.of(ErrorKind.EXTRA, gaps, gaps, others)
    firsts = words[~at("is_sign", words + 1)]
    yield Edits.of(ErrorKind.ORDER, firsts, firsts + 2, ids[firsts + 1], ids[firsts])


def _wrong_particles(stats: Statistics, slots: Slots, random: np.random.Generator) -> Edits:
    grammar, size = stats.grammar, len(stats.grammar.particles)
    shares = np.bincount(slots.particle, minlength=size) / max(len(slots.place), 1)
    weights = shares if stats.text else grammar.confusion + _ANY_PARTICLE * shares
    bounds = (weights * ~grammar.may_replace.T * stats.is_offered[:, None]).cumsum(axis=1)
    # A particle that is seldom confused mostly draws a number beyond its bounds, and stays.
    draws = random.random((len(slots.place), 1)) * bounds.max()
    drawn = (draws >= bounds[slots.particle]).sum(axis=1)
    slots, drawn = slots.only(drawn < size), drawn[drawn < size]
    return Edits.of(ErrorKind.PARTICLE, slots.place, slots.stop, stats.particles[drawn])


def _wrong_collocations(
    stats: Statistics, stream: Stream, slots: Slots, random: np.random.Generator
) -> Iterator[Edits]:
    """A learner takes a verb of like meaning, or one that goes with like nouns, or a light one."""
    library, traits = stats.library, stream.traits
    # Only these can be mended, and an error that cannot teaches nothing.
    right = Pairs.at(stream, slots)
    is_mendable = among(right.keys(traits), library.entries.keys(traits))
    slots = slots.only(is_mendable & (stats.grammar.is_core[slots.particle] | bool(stats.text)))
    right = Pairs.at(stream, slots)
    nouns = library.usual_nouns(traits, right)
    draws = [
        right._replace(verb=_shuffled_within(right.particle, right.verb, random))
        for _ in range(_DRAWS)
    ]
    closeness = np.array(
        [(nouns * library.usual_nouns(traits, each)).sum(axis=1) for each in draws]
    )
    # A pair that the corpus has is no error.
    closeness -= 4 * ~np.array([is_unusual(stats, stream.traits, each) for each in draws])
    drawn = np.array([each.verb for each in draws])
    closest, light = (
        np.take_along_axis(drawn, merits.argmax(axis=0)[None], axis=0)[0]
        for merits in (closeness, closeness + 2 * traits["is_light"][drawn])
    )
    confused = _confused(stats, stream, right, random)
    ways = np.array([confused, closest, light, _mixed_up(stream, right.verb, random)])
    way = random.choice(len(ways), len(closest), p=_CORPUS_VERBS if stats.text else _LEARNER_VERBS)
    verbs = ways[way, np.arange(len(way))]
    yield stats.inflector.conjugated(ErrorKind.VERB, stream, slots.predicate, verbs)[1]
    if stats.text:
        others = _mixed_up(stream, right.noun, random)
        yield Edits.of(ErrorKind.NOUN, slots.place - 1, slots.place, others)


def _confused(stats: Statistics, stream: Stream, right: Pairs, random: np.random.Generator) -> Ints:
    """For each pair, a verb that learners write for its own and that spoils it; or else its own."""
    lemmas, (written, meant) = stream.traits["lemma"], stats.grammar.confused_verbs.T
    known = np.flatnonzero(stats.traits["is_predicate"])
    forms = Ranked(lemmas[known], known, stats.traits["count"][known], 1).best(written)
    which, forms = Ranked(meant[forms >= 0], forms[forms >= 0]).all(lemmas[right.verb])
    spoils = is_unusual(stats, stream.traits, right.only(which)._replace(verb=forms))
    chosen = spoils & (ranks(which, spoils + random.random(len(which))) == 0)
    verbs = right.verb.copy()
    verbs[which[chosen]] = forms[chosen]
    return verbs


def _mixed_up(stream: Stream, forms: Ints, random: np.random.Generator) -> Ints:
    """For each form another of them, and more often than not one of the same broad class."""
    classes = stream.traits["senses"][forms, 0] // 100 * (random.random(len(forms)) < 0.7)
    return _shuffled_within(classes, forms, random)


def _shuffled_within(groups: Array, forms: Ints, random: np.random.Generator) -> Ints:
    first, second = (np.lexsort((random.random(len(forms)), groups)) for _ in range(2))
    others = np.empty_like(forms)
    others[first] = forms[second]
    return others
