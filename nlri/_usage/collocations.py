"""Proposes another verb or noun for a pair that the corpus all but lacks."""

from collections.abc import Iterator

import numpy as np

from nlri._arrays.hashing import Mask
from nlri._usage.classifiers import contexts
from nlri._usage.edits import Edits, ErrorKind
from nlri._usage.library import Pairs
from nlri._usage.lookup import Floats, among
from nlri._usage.slots import Slots
from nlri._usage.statistics import Statistics
from nlri._usage.stream import KNOWN, Stream, Traits

# A classifier accepts what it is not fairly sure to be wrong.
_LEAST_MARGIN = -0.5
# A noun with a particle is given the wrong predicate about so often, for want of a parser; and
# a light one more often, since it ends many longer phrases: 夢を現実にする.
_STRAY_SHARE, _LIGHT_STRAY_SHARE = 1 / 150, 1 / 80
# A set phrase has this share of its noun's uses. Less will do for a verb that learners confuse,
# and a light one needs more.
_SET_SHARE, _CONFUSED_SHARE, _LIGHT_SHARE = 0.04, 0.015, 0.1
_SET_COUNT = 4
# A pair that is this common with another particle has the wrong particle, if anything.
_OTHER_SHARE = 0.1


def collocations(stats: Statistics, stream: Stream, slots: Slots) -> Iterator[Edits]:
    library, traits = stats.library, stream.traits
    slots = slots.only(is_unusual(stats, traits, Pairs.at(stream, slots)))
    if stats.text:
        around = contexts(stream, slots)
        for word in ("verb", "noun"):
            edits, new = _alternatives(stats, stream, slots, word)
            which = np.searchsorted(slots.place, edits.slot)
            margin = stats.text.classifiers.margins(new.keys(traits), around[which])
            yield edits.with_features(margin=3 * margin).only(margin >= _LEAST_MARGIN)
        return
    # With no running text to weigh the context by, only the verb of a set phrase is a fair guess.
    slots = slots.only(_is_questionable(stats, stream, slots))
    edits, new = _alternatives(stats, stream, slots, "verb")
    is_confused = library.is_confused(traits, stream.ids[edits.predicate], new.verb)
    share = np.select(
        [traits["is_light"][new.verb], is_confused], [_LIGHT_SHARE, _CONFUSED_SHARE], _SET_SHARE
    )
    aspects = new.aspects(traits)
    least = np.maximum(share * library.counts[aspects["noun"]], _SET_COUNT)
    yield edits.only(library.counts[aspects["pair"]] >= least)


def is_unusual(stats: Statistics, traits: Traits, pairs: Pairs) -> Mask:
    """Whether the corpus has each pair no more often than chance would have it."""
    aspects, counts = pairs.aspects(traits), stats.library.counts
    times = np.maximum(counts[aspects["pair"]], counts[aspects["spelling"]])
    share = np.where(traits["is_light"][pairs.verb], _LIGHT_STRAY_SHARE, _STRAY_SHARE)
    is_rare: Mask = times <= share * counts[aspects["noun"]]
    return is_rare


def _is_questionable(stats: Statistics, stream: Stream, slots: Slots) -> Mask:
    """Whether the counts alone can tell that the verb of an unusual pair is wrong."""
    grammar, counts, traits = stats.grammar, stats.library.counts, stream.traits
    pairs, is_light = Pairs.at(stream, slots), stream.at("is_light", slots.predicate)
    # In 部屋をきれいにする, the words between give the verb its meaning.
    holds: Mask = grammar.is_core[slots.particle] & (~is_light | (slots.predicate == slots.stop))
    own = {aspect: counts[keys] for aspect, keys in pairs.aspects(traits).items()}
    for particle in np.flatnonzero(grammar.is_case):
        other = pairs._replace(particle=np.full_like(pairs.particle, particle)).aspects(traits)
        # The verb is right in 質問を答える, and in 生活がしたい. But any noun makes a 〜にする.
        is_right = counts[other["pair"]] >= np.maximum(_OTHER_SHARE * own["noun"], _SET_COUNT)
        holds &= ~is_right | (is_light & ~grammar.is_core[particle])
        # A verb that takes an object goes with any subject.
        if grammar.is_object[particle]:
            holds &= is_light | (own["verb"] >= counts[other["verb"]])
    return holds


def _alternatives(
    stats: Statistics, stream: Stream, slots: Slots, word: str
) -> tuple[Edits, Pairs]:
    """The edits that change one `word` of each pair, noun or verb, and the pairs that they make."""
    traits, written = stream.traits, Pairs.at(stream, slots)
    which, new, similarity = stats.library.alike(traits, written, word)
    at, old = slots.only(which), written.only(which)
    if word == "verb":
        kept, edits = stats.inflector.conjugated(ErrorKind.VERB, stream, at.predicate, new.verb)
    else:
        is_plain = ~(traits["is_name"][old.noun] | traits["is_name"][new.noun])
        kept = np.flatnonzero(is_plain & (traits["count"][old.noun] >= KNOWN))
        edits = Edits.of(ErrorKind.NOUN, at.place - 1, at.place, new.noun).only(kept)
    at, old, new = at.only(kept), old.only(kept), new.only(kept)
    support, has_gap = stats.library.support(traits, old, new), at.predicate > at.stop
    edits = edits._replace(slot=at.place, predicate=at.predicate).with_features(
        similarity=3 * similarity[kept],
        gap=has_gap,
        light=traits["is_light"][old.verb],
        light_gap=traits["is_light"][old.verb] & has_gap,
        **_likeness(stats, traits, old, new, word),
        **support,
        # To be seen once says more than to be seen once more.
        **{f"{name} seen": support[f"old {name}"] > 0 for name in old.aspects(traits)},
    )
    return edits, new


def _likeness(
    stats: Statistics, traits: Traits, old: Pairs, new: Pairs, word: str
) -> dict[str, Floats]:
    """How readily each old `word` is put for the new one, and how freely the old words combine."""
    library, aspects = stats.library, old.aspects(traits)
    written, meant = getattr(old, word), getattr(new, word)
    if word == "verb":
        vectors = [library.usual_nouns(traits, each) for each in (old, new)]
    else:
        vectors = [stats.classes.vectors_at(traits["vector"][each]) for each in (written, meant)]
    one, other = traits["senses"][written, :, None] // 100, traits["senses"][meant, None, :] // 100
    return {
        "confused": 3.0 * library.is_confused(traits, written, meant),
        "misused": 3.0 * among(traits["lemma"][written], stats.grammar.confused_verbs[:, 0]),
        "same_class": 2.0 * ((one == other) & (one > 0)).any(axis=(1, 2)),
        "same_company": 3 * (vectors[0] * vectors[1]).sum(axis=1),
        "noun_variety": np.log1p(library.variety[aspects["noun"]]) / 2,
        "verb_variety": np.log1p(library.variety[aspects["verb"]]) / 2,
    }
