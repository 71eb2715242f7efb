"""Proposes corrections: of particles, of stems, and at the places where counts drop."""

from collections.abc import Iterator

import numpy as np

from nlri._arrays.hashing import Ints
from nlri._usage.edits import Edits, ErrorKind
from nlri._usage.inflection import stem_keys
from nlri._usage.library import Links, Pairs
from nlri._usage.lookup import Floats
from nlri._usage.slots import Slots
from nlri._usage.statistics import RunningText, Statistics
from nlri._usage.stream import KNOWN, MARGIN, Stream

# Another particle is worth a look if it is at least so many times as likely as the written one.
_LEAST_ODDS = 0.5
_LEAST_CHANCE = 0.01
# The particle model weighs as much as so many pairs of a corpus that it has not seen.
_PRIOR = 10


def particles(stats: Statistics, stream: Stream, slots: Slots, chances: Floats) -> Edits:
    """Other particles, or none, by the `chances` of each in each slot."""
    grammar, chances = stats.grammar, _updated(stats, stream, slots, chances)
    # What may stand for a particle speaks for it too: は for が, and へ for に.
    own, chances = chances, chances @ grammar.may_replace.T + 1e-6
    written = np.take_along_axis(chances, slots.particle[:, None], axis=1)
    is_likely = (chances >= _LEAST_ODDS * written) & (own >= _LEAST_CHANCE)
    # The で of 親切で明るい is the copula.
    is_copula = stream.at("is_adjectival", slots.place - 1) & stream.at("is_auxiliary", slots.place)
    is_likely[is_copula & grammar.is_case[slots.particle]] = False
    which, particle = np.nonzero(
        is_likely & stats.is_offered & ~grammar.may_replace[slots.particle]
    )
    slots = slots.only(which)
    old = Pairs.at(stream, slots)
    support = stats.library.support(stream.traits, old, old._replace(particle=particle))
    noun, next_particle = slots.next_phrase(stream)
    links = {
        f"{age} {aspect}": np.log1p(stats.links[keys]) / 2
        for age, each in (("old", slots.particle), ("new", particle))
        for aspect, keys in Links(each, noun, next_particle).aspects(stream.traits).items()
    }
    is_bound = slots.binds(slots.particle, grammar) & slots.binds(particle, grammar)
    reaches = {"near": is_bound & slots.is_near, "far": is_bound & ~slots.is_near}
    return Edits.of(
        ErrorKind.PARTICLE,
        slots.place,
        slots.stop,
        stats.particles[particle],
        slot=slots.place,
        predicate=slots.predicate * is_bound,
    ).with_features(
        chance=np.log(chances[which, particle]),
        old_chance=np.log(written[which, 0]),
        own_chance=np.log(own[which, particle]),
        old_own_chance=np.log(own[which, slots.particle] + 1e-6),
        confusion=np.log(grammar.confusion[particle, slots.particle] + 0.1),
        adds=slots.particle == 0,
        removes=particle == 0,
        **reaches,
        **links,
        **{name: support[name] for name in ("old noun", "new noun")},
        **{
            f"{reach} {name}": values * holds
            for reach, holds in reaches.items()
            for name, values in support.items()
        },
    )


def _updated(stats: Statistics, stream: Stream, slots: Slots, chances: Floats) -> Floats:
    """The `chances` as a prior, updated by how an added corpus ties each noun to its predicate."""
    if not stats.added:
        return chances
    pairs = Pairs.at(stream, slots)
    each = (np.full_like(slots.particle, index) for index in range(chances.shape[1]))
    keys = np.stack([pairs._replace(particle=one).keys(stream.traits) for one in each], axis=1)
    weights = _PRIOR * chances + stats.added[keys] * slots.is_near[:, None]
    updated: Floats = weights / weights.sum(axis=1, keepdims=True)
    return updated


def stems(stats: Statistics, stream: Stream) -> Edits:
    """The usual stem and ending of each verb that has an ending: 読み|て should be 読ん|で."""
    verbs = np.flatnonzero(stream.at("is_verb") & np.roll(stream.at("ending") > 0, -1))
    edits = stats.inflector.conjugated(ErrorKind.STEM, stream, verbs, stream.ids[verbs])[1]
    old, new = (
        np.log1p(stats.inflector.counts[stem_keys(stream.traits, *rows.T[MARGIN : MARGIN + 2])])
        for rows in (edits.before(stream), edits.after(stream))
    )
    return edits.with_features(old_count=old, new_count=new)


def near_drops(
    stats: Statistics, text: RunningText, stream: Stream, bigrams: Ints, slots: Slots
) -> Iterator[Edits]:
    """Other words, forms and orders for the suspect `bigrams`. What `slots` hold is left alone."""
    at = stream.at
    is_free = ~(at("is_sign") | at("is_polite"))
    is_known = at("count") >= KNOWN
    is_free &= is_known | ~at("is_name")
    is_free[slots.place[slots.particle > 0]] = False
    places = np.union1d(bigrams, bigrams + 1)
    places = places[is_free[places]]
    yield stats.inflector.other_forms(stream, places)

    small = places[at("is_function", places)]
    yield Edits.of(ErrorKind.EXTRA, small, small + 1)
    loose = np.union1d(small, places[(at("is_unclassified") & is_known)[places]])
    which, forms = text.fillers(stream, loose, loose + 1)
    is_other = stream.traits["lemma"][forms] != at("lemma", loose[which])
    yield Edits.of(ErrorKind.WORD, loose[which], loose[which] + 1, forms).only(is_other)

    gaps = np.setdiff1d(np.concatenate([bigrams + offset for offset in range(3)]), slots.place)
    which, forms = text.fillers(stream, gaps, gaps)
    yield Edits.of(ErrorKind.MISSING, gaps[which], gaps[which], forms).only(
        stream.traits["is_function"][forms]
    )

    firsts = np.union1d(places - 1, places)
    firsts = firsts[~(at("is_sign", firsts) | at("is_sign", firsts + 1))]
    yield Edits.of(ErrorKind.ORDER, firsts, firsts + 2, stream.ids[firsts + 1], stream.ids[firsts])
