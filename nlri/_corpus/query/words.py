"""Runs a pattern over a passage: from all the words that may open a hit at once, word by word."""

from collections.abc import Iterable
from functools import cache, partial, reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nlri._analysis.passage import Passage
from nlri._corpus.columns import Mask, PerForms
from nlri._corpus.query.automaton import Automaton, State
from nlri._corpus.query.base import MAX_WORDS, Indexes, Query
from nlri._corpus.query.pattern import Series, is_gap
from nlri._corpus.store.segments import sentence_starts
from nlri._model.errors import warn
from nlri._model.messages import Message

# For each candidate, 0 if it is not in a state. Otherwise 1, plus _BEFORE for each word matched
# before the gap and _AFTER for each one after it; so the greater tag has the narrower gap.
Tags = NDArray[np.uint16]
_BEFORE, _AFTER = 256, 1


class _Matches(NamedTuple):
    first: Indexes
    stop: Indexes
    tags: Tags


class WordQuery(Query):
    """Finds rows of words within a sentence.

    A word opens at most one hit: the longest, except that a gap closes as soon as it can. A hit
    that lies inside an earlier one is left out. With `opens` or `closes`, a hit must begin or end
    its sentence.
    """

    def __init__(
        self,
        pattern: Series,
        fields: Iterable[str] = (),
        *,
        filters_gap: bool = False,
        opens: bool = False,
        closes: bool = False,
    ) -> None:
        self._opens, self._closes = opens, closes
        self.fields = frozenset(fields)
        self._automaton = PerForms(partial(Automaton, pattern))
        gaps = [item for item, each in enumerate(pattern.items) if is_gap(each)]
        self.has_gap = bool(gaps)
        # Whether a filter on words speaks of the gap, since the other words are spelt out.
        self.filters_gap = filters_gap and self.has_gap
        self._weights = [
            0 if not gaps else _BEFORE * (item < gaps[0]) + _AFTER * (item > gaps[-1])
            for item in range(len(pattern.items))
        ]

    def find(self, passage: Passage) -> tuple[Indexes, Indexes]:
        first, stop, _ = self._match(passage)
        return first, stop

    def fillers(self, passage: Passage) -> tuple[Indexes, Indexes, Indexes]:
        """Each hit's first word, and the start and stop of its words from first gap to last."""
        first, stop, tags = self._match(passage)
        before, after = np.divmod(tags - 1, _BEFORE)
        return first, first + before, stop - after

    def _match(self, passage: Passage) -> _Matches:
        automaton = self._automaton(passage.forms)
        continues = cache(partial(_continuing, passage))
        first = _candidates(automaton, passage)
        first = candidates = first[~continues().take(first)] if self._opens else first
        lengths, tags = np.zeros(len(first), np.intp), np.zeros(len(first), np.uint16)
        waiting = dict.fromkeys(automaton.first, np.ones(len(first), np.uint16))
        length = 0
        while waiting and len(first):
            ids = passage.ids_at(first + length)
            first, active = self._enter(first, ids, waiting)
            if length and len(first):
                first, active = _kept(continues().take(first + length), first, active)
            length += 1
            if length > MAX_WORDS and len(first):
                warn(
                    Message(
                        "query.long-sentence",
                        "{document}: no hit of over {most} words is looked for; "
                        "a sentence there is longer",
                        document=passage.outline.name,
                        most=MAX_WORDS,
                    )
                )
                break
            if complete := [active[state] for state in automaton.last & active.keys()]:
                best = reduce(np.maximum, complete)
                if self._closes:
                    best = best * ~continues().take(first + length)
                done = np.flatnonzero(best != 0)
                hits = done if len(first) == len(tags) else candidates.searchsorted(first[done])
                lengths[hits], tags[hits] = length, best[done]
                for state in active.keys() - automaton.last:
                    if state.elastic:
                        active[state][done] = 0
            waiting = _successors(active)
        return _outermost(candidates, lengths, tags)

    def _enter(
        self, first: Indexes, ids: NDArray[np.int32], waiting: dict[State, Tags]
    ) -> tuple[Indexes, dict[State, Tags]]:
        """Offer each candidate's next word to the waiting states, and keep those who get on."""
        active = {state: tags * state.forms.take(ids) for state, tags in waiting.items()}
        first, active = _kept(reduce(np.maximum, active.values()) != 0, first, active)
        return first, {
            state: tags + np.uint16(self._weights[state.item]) * (tags != 0)
            for state, tags in active.items()
        }


def _kept(
    alive: Mask, first: Indexes, active: dict[State, Tags]
) -> tuple[Indexes, dict[State, Tags]]:
    """Some of the candidates, and the states that any of them is in."""
    if not alive.all():
        at = alive.nonzero()[0]
        first, active = first.take(at), {state: tags.take(at) for state, tags in active.items()}
    return first, {state: tags for state, tags in active.items() if tags.any()}


def _candidates(automaton: Automaton, passage: Passage) -> Indexes:
    """The words at which a hit may begin."""
    if not automaton.first:
        return np.zeros(0, np.intp)
    [(offset, forms)], *others = automaton.prefilters
    first = passage.per_word(forms)[offset:].nonzero()[0]
    for prefilter in others:
        passes = (forms.take(passage.ids_at(first + at)) for at, forms in prefilter)
        first = first.compress(reduce(np.logical_or, passes))
    return first


def _continuing(passage: Passage) -> Mask:
    """For each word, and for the end, whether the sentence of the word before goes on."""
    mask = np.ones(len(passage) + 1, np.bool_)
    mask[sentence_starts(passage)] = mask[-1] = False
    return mask


def _successors(active: dict[State, Tags]) -> dict[State, Tags]:
    waiting: dict[State, Tags] = {}
    for state, tags in active.items():
        for each in state.successors:
            waiting[each] = np.maximum(waiting[each], tags) if each in waiting else tags
    return waiting


def _outermost(first: Indexes, lengths: Indexes, tags: Tags) -> _Matches:
    stop = (first + lengths) * (lengths != 0)
    reach = np.maximum.accumulate(np.concatenate(([0], stop)))
    kept = (stop > reach[:-1]).nonzero()[0]
    return _Matches(first.take(kept), stop.take(kept), tags.take(kept))
