"""The corrections of some sentences, with their base scores and all that may speak for them."""

from typing import NamedTuple

import numpy as np

from nlri._arrays.hashing import Ints
from nlri._usage import drops, propose
from nlri._usage.collocations import collocations
from nlri._usage.edits import WIDTH, Edits
from nlri._usage.lookup import Floats, join, ranks
from nlri._usage.particles import ParticleModel
from nlri._usage.slots import Slots
from nlri._usage.statistics import RunningText, Statistics
from nlri._usage.stream import EDGE, MARGIN, Stream

# Of each kind at each place, so many go on to be reranked.
_BEST = 10
# However steep the drop to it, a phrase that the corpus has more often than this is in use.
_RARE = 4


class Corrections(NamedTuple):
    """`base` is what each edit adds to the log probability of its sentence, by word trigrams.

    Without a running text there are none, so it is 0, and there are no `suspects`.
    """

    stream: Stream
    edits: Edits
    base: Floats
    suspects: drops.Suspects


def candidates(stats: Statistics, particles: ParticleModel, stream: Stream) -> Corrections:
    slots, text, suspects = Slots.find(stream, stats.grammar), stats.text, drops.NO_SUSPECTS
    parts = [
        propose.particles(stats, stream, slots, particles.probabilities(stream, slots)),
        *collocations(stats, stream, slots.collocations(stream, stats.grammar)),
        propose.stems(stats, stream),
    ]
    if text:
        suspects, bigrams = _suspects(text, stats.size, stream)
        parts += propose.near_drops(stats, text, stream, bigrams, slots)
    edits = Edits.gather(parts).effective(stream)
    edits = edits.only(np.argsort(edits.start, kind="stable"))
    base: Floats = np.zeros(len(edits.start))
    if text:
        base = _gain(text, "word", stream, edits)
        is_best = ranks(join(edits.kind, edits.start, edits.slot), base) < _BEST
        edits, base = edits.only(is_best), base[is_best]
        edits = edits.with_features(
            trigrams=base / 4,
            common=_gain(text, "common", stream, edits) / 2,
            drop=suspects.by_word(len(stream.ids))[edits.start],
        )
    edits = edits.with_features(
        bias=np.full(len(base), 2.0),
        frequency=np.log1p(stream.traits["count"][edits.after(stream)[:, MARGIN]]) / 4,
        old_frequency=np.log1p(stream.at("count", edits.start)) / 4,
    )
    return Corrections(stream, edits, base, suspects)


def _suspects(text: RunningText, size: int, stream: Stream) -> tuple[drops.Suspects, Ints]:
    """The drops in a corpus of this `size`, and the starts of all the bigrams to look at."""
    counts = drops.smoothed_counts(text.ngrams["common"], stream.at("common"), stream.ids == EDGE)
    suspects = drops.suspects(counts, drops.thresholds_for(size)).seen_at_most(_RARE)
    # At the head of a sentence there is no count to drop from.
    heads = stream.sentences()[0]
    return suspects, np.union1d(suspects.bigram, heads[counts[1, heads] < 1])


def _gain(text: RunningText, view: str, stream: Stream, edits: Edits) -> Floats:
    """By how much each edit raises the log probability of its sentence, in one view."""
    ngrams = text.ngrams[view]
    history = ngrams.order - 1
    so_far = np.append(np.zeros(ngrams.order), np.cumsum(ngrams.log_probabilities(stream.at(view))))
    old = so_far[edits.stop + history] - so_far[edits.start]
    rows: Ints = edits.after(stream)[:, MARGIN - history : WIDTH - MARGIN + history]
    logs = ngrams.log_probabilities(stream.traits[view][rows])
    touched = np.arange(logs.shape[1]) < edits.size[:, None] + history
    gain: Floats = (logs * touched).sum(axis=1) - old
    return gain
