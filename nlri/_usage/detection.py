"""Chooses, among all that might be corrected, the places to report."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from nlri._arrays.hashing import Mask
from nlri._usage.candidates import Corrections
from nlri._usage.drops import Suspects
from nlri._usage.edits import Edits, ErrorKind
from nlri._usage.evidence import CountedPhrase, evidence, ngram
from nlri._usage.grammar import Rule
from nlri._usage.lookup import Floats, join, ranks
from nlri._usage.model import UsageModel
from nlri._usage.patterns import Letters, with_hidden_stems
from nlri._usage.statistics import RunningText, Statistics
from nlri._usage.stream import Stream

UNUSUAL = "unusual"

_MOST_SUGGESTIONS = 5
# A suggestion that scores so much less than the best is not shown.
_WIDEST_LEAD = 3.0
# One error makes the words around it look wrong too.
_REACH = 2


class Detection(NamedTuple):
    """The words `start:stop` seem wrong, by a `score` above their threshold.

    Each of the `corrections` is one edit, best first. `counts` are the phrases that show why: the
    written one, and then one for each correction, or the written one's parts if there is none.
    """

    start: int
    stop: int
    kind: str
    score: float
    corrections: list[Edits]
    counts: list[CountedPhrase]


class BrokenRule(NamedTuple):
    """The words `start:stop`, of which so many letters are a `stem`, break a `rule`.

    `times` are the counts of its written pattern and of the correct one, which has an `example`.
    """

    start: int
    stop: int
    stem: int
    rule: Rule
    times: list[int]
    example: range | None

    @property
    def score(self) -> float:
        return math.log((self.times[1] + 0.5) / (self.times[0] + 0.5))


def detect(
    model: UsageModel, stream: Stream, surfaces: Sequence[str]
) -> list[Detection | BrokenRule]:
    """In the order of the text."""
    found, scores = model.weigh(stream)
    unseen = found.suspects.seen_at_most(0)
    steep = unseen._replace(excess=unseen.excess - model.thresholds.drop)
    is_taken = np.zeros(len(stream.ids), np.bool_)
    chosen: list[Detection | BrokenRule] = [
        *_broken_rules(model.stats, stream, surfaces, is_taken),
        *_corrected(model, found, scores, steep, is_taken),
    ]
    if model.stats.text:
        chosen += _unusual(model.stats.text, stream, steep, is_taken)
    return sorted(chosen, key=lambda detection: detection.start)


def _broken_rules(
    stats: Statistics, stream: Stream, surfaces: Sequence[str], is_taken: Mask
) -> Iterator[BrokenRule]:
    grammar, stream = stats.grammar, with_hidden_stems(stream, surfaces, stats.adjectives)
    matches = Letters(stream, surfaces).matches([rule.written for rule in grammar.rules])
    for index, start, stop in np.transpose(matches).tolist():
        rule = grammar.rules[index]
        keys = join(
            np.array([grammar.patterns.index(each) for each in (rule.written, rule.correct)])
        )
        times = stats.patterns[keys].tolist()
        if times[1] > times[0] and not is_taken[start:stop].any():
            is_taken[start - _REACH : stop + 1] = True
            stem = int(stream.traits["stem_size"][stream.ids[start]])
            yield BrokenRule(start, stop, stem, rule, times, stats.patterns.example(keys[1:]))


def _corrected(
    model: UsageModel, found: Corrections, scores: Floats, steep: Suspects, is_taken: Mask
) -> Iterator[Detection]:
    edits = found.edits
    excess = scores - model.thresholds.kinds[edits.kind]
    # A drop that would be reported anyway is better reported with any correction that helps.
    vouched = np.minimum(steep.by_word(len(is_taken))[edits.start], found.base)
    excess = np.maximum(excess, vouched)
    # If the counts do not bear out the best of its kind at a place, a worse one is no answer.
    passing = np.flatnonzero((excess > 0) & (ranks(join(edits.kind, edits.start), scores) == 0))
    # Writers know what they write about, so a pair is mended by its noun only if all else fails.
    order = np.lexsort((-scores[passing], edits.kind[passing] == ErrorKind.NOUN))
    for best in passing[order].tolist():
        start, stop, slot = int(edits.start[best]), int(edits.stop[best]), int(edits.slot[best])
        is_pair = edits.kind[best] in (ErrorKind.VERB, ErrorKind.NOUN)
        if is_taken[start : max(stop, start + 1)].any() or (is_pair and is_taken[slot]):
            continue
        here = np.arange(*np.searchsorted(edits.start, [start, start + 1]))
        is_rival = scores[here] > scores[best] - _WIDEST_LEAD
        here = here[is_rival & (edits.kind[here] == edits.kind[best]) & (here != best)]
        ranked = [best, *here[np.argsort(-scores[here], kind="stable")]][:_MOST_SUGGESTIONS]
        each = [edits.only(np.array([index])) for index in ranked]
        corrections, counts = _borne_out(model.stats, found.stream, each)
        if corrections:
            stop = max(int(edit.stop[0]) for edit in corrections)
            is_taken[(min(start, slot) if is_pair else start) - _REACH : stop + _REACH] = True
            kind = ErrorKind(edits.kind[best]).name.lower()
            yield Detection(start, stop, kind, float(excess[best]), corrections, counts)


def _borne_out(
    stats: Statistics, stream: Stream, edits: list[Edits]
) -> tuple[list[Edits], list[CountedPhrase]]:
    """The frame that speaks most clearly for the first edit, and the edits that it speaks for.

    None of them is commoner there than the first.
    """
    if not (frames := evidence(stats, stream, edits[0])):
        return [], []
    written, best, _ = max(frames.values(), key=lambda frame: frame.merit)
    corrections, counts = edits[:1], [written, best]
    for edit in edits[1:]:
        frame = evidence(stats, stream, edit).get(written)
        if frame and frame.corrected.times <= best.times and frame.corrected not in counts:
            corrections.append(edit)
            counts.append(frame.corrected)
    return corrections, counts


def _unusual(
    text: RunningText, stream: Stream, steep: Suspects, is_taken: Mask
) -> Iterator[Detection]:
    """The steepest drops to 0 that no correction explains."""
    passing = np.flatnonzero(steep.excess > 0)
    for index in passing[np.argsort(-steep.excess[passing], kind="stable")].tolist():
        start, size, bigram = (int(each[index]) for each in (steep.start, steep.size, steep.bigram))
        if is_taken[start : start + size].any():
            continue
        is_taken[start - _REACH : start + size + _REACH] = True
        forms = stream.ids[start : start + size]
        parts = (forms, forms[:-1], forms[1:])
        counts = [*dict.fromkeys(ngram(text, stream, "common", each) for each in parts)]
        yield Detection(bigram, bigram + 2, UNUSUAL, float(steep.excess[index]), [], counts)
