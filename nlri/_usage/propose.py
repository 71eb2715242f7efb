"""Proposes corrections: of particles, of pairs, of stems, and at the places where counts drop."""

from collections.abc import Iterator

import numpy as np

from nlri._arrays.hashing import Ints, Mask
from nlri._usage.classifiers import contexts
from nlri._usage.edits import Edits, ErrorKind
from nlri._usage.inflection import stem_keys
from nlri._usage.library import Links, Pairs
from nlri._usage.lookup import Floats
from nlri._usage.slots import Slots
from nlri._usage.statistics import RunningText, Statistics
from nlri._usage.stream import MARGIN, Stream

# Another particle is worth a look if it is at least so many times as likely as the written one.
_LEAST_ODDS = 0.5
_LEAST_CHANCE = 0.01
# The particle model weighs as much as so many pairs of a corpus that it has not seen.
_PRIOR = 10
# A classifier accepts what it is not fairly sure to be wrong.
_LEAST_MARGIN = -0.5
# Of a rarer word, the corpus cannot tell what does not go with it.
_LEAST_COUNT = 3
# A noun with a particle is given the wrong predicate about so often, for want of a parser; and
# a light one more often, since it ends many longer phrases: 夢を現実にする.
_STRAY_SHARE, _LIGHT_STRAY_SHARE = 1 / 150, 1 / 50
_SET_SHARE, _SET_COUNT = 0.04, 3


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
    support = _support(stats, stream, old, old._replace(particle=particle))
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


def collocations(stats: Statistics, stream: Stream, slots: Slots) -> Iterator[Edits]:
    """For the pairs that the corpus all but lacks, like ones."""
    library, traits = stats.library, stream.traits
    slots = slots.only(is_unusual(stats, stream, Pairs.at(stream, slots)))
    # In 部屋をきれいにする, the words between give the verb its meaning.
    slots = slots.only(~stream.at("is_light", slots.predicate) | (slots.predicate == slots.stop))
    written = Pairs.at(stream, slots)
    # Only the words around a pair can tell which other noun is meant.
    for word in ("verb", "noun") if stats.text else ("verb",):
        which, new, similarity = library.alike(traits, written, word)
        fits = is_suggestible(stats, stream, new)
        which, new, similarity = which[fits], new.only(fits), similarity[fits]
        at, old = slots.only(which), written.only(which)
        if word == "verb":
            kept, edits = stats.inflector.conjugated(ErrorKind.VERB, stream, at.predicate, new.verb)
        else:
            is_plain = ~(traits["is_name"][old.noun] | traits["is_name"][new.noun])
            kept = np.flatnonzero(is_plain & (traits["count"][old.noun] >= _LEAST_COUNT))
            edits = Edits.of(ErrorKind.NOUN, at.place - 1, at.place, new.noun).only(kept)
        at, old, new = at.only(kept), old.only(kept), new.only(kept)
        nouns = [library.usual_nouns(traits, each) for each in (old, new)]
        edits = edits._replace(slot=at.place, predicate=at.predicate).with_features(
            similarity=3 * similarity[kept],
            same_nouns=3 * (nouns[0] * nouns[1]).sum(axis=1),
            gap=at.predicate > at.stop,
            light=traits["is_light"][old.verb],
            **_support(stats, stream, old, new),
        )
        if stats.text:
            margin = stats.text.classifiers.margins(
                new.keys(traits), contexts(stream, slots)[which[kept]]
            )
            edits = edits.with_features(margin=3 * margin).only(margin >= _LEAST_MARGIN)
        yield edits


def is_unusual(stats: Statistics, stream: Stream, pairs: Pairs) -> Mask:
    """Whether the corpus has each pair no more often than chance would have it."""
    aspects, counts = pairs.aspects(stream.traits), stats.library.counts
    times = np.maximum(counts[aspects["pair"]], counts[aspects["spelling"]])
    share = np.where(stream.traits["is_light"][pairs.verb], _LIGHT_STRAY_SHARE, _STRAY_SHARE)
    is_rare: Mask = times <= share * counts[aspects["noun"]]
    return is_rare


def is_suggestible(stats: Statistics, stream: Stream, pairs: Pairs) -> Mask:
    """With no running text to weigh the context by, only a set phrase is a fair guess."""
    if stats.text:
        return np.ones(len(pairs.noun), np.bool_)
    aspects, counts = pairs.aspects(stream.traits), stats.library.counts
    least = np.maximum(_SET_SHARE * counts[aspects["noun"]], _SET_COUNT)
    is_set: Mask = stats.grammar.is_core[pairs.particle] & (counts[aspects["pair"]] >= least)
    return is_set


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
    is_known = at("count") >= _LEAST_COUNT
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


def _support(stats: Statistics, stream: Stream, old: Pairs, new: Pairs) -> dict[str, Floats]:
    """How well the corpus knows the written pairs and the proposed ones, in each aspect."""
    library = stats.library
    support: dict[str, Floats] = {}
    for age, pairs in (("old", old), ("new", new)):
        for aspect, keys in pairs.aspects(stream.traits).items():
            support[f"{age} {aspect}"] = np.log1p(library.counts[keys]) / 2
        support[f"{age} affinity"] = 3 * library.affinity(stream.traits, pairs)
    return support
