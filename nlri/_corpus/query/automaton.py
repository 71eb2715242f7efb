"""A pattern as a position automaton (Glushkov's): a state for each term, and no backtracking."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import reduce
from typing import NamedTuple

import numpy as np

from nlri._corpus.columns import Columns, Mask
from nlri._corpus.query.pattern import (
    Alternation,
    Pattern,
    Phrase,
    Repeat,
    Series,
    Term,
    Test,
    is_gap,
)

_PREFILTERS = 4

# Every hit has, at one of these offsets, a word whose form is among those given with it.
Prefilter = list[tuple[int, Mask]]


@dataclass(eq=False)
class State:
    """Entered by a word whose form is among `forms`.

    `item` is the index of the top-level item that the state belongs to. An `elastic` state is
    part of a gap of varying length.
    """

    forms: Mask
    item: int
    elastic: bool = False
    successors: set["State"] = field(default_factory=set)


class Fragment(NamedTuple):
    """The states in which a part of a pattern begins and ends."""

    first: frozenset[State] = frozenset()
    last: frozenset[State] = frozenset()
    optional: bool = True

    def then(self, other: "Fragment") -> "Fragment":
        self.lead_to(other)
        return Fragment(
            self.first | other.first if self.optional else self.first,
            self.last | other.last if other.optional else other.last,
            self.optional and other.optional,
        )

    def lead_to(self, other: "Fragment") -> None:
        for state in self.last:
            state.successors |= other.first


class Automaton:
    """A pattern, with its tests answered for one set of forms."""

    def __init__(self, pattern: Series, columns: Columns) -> None:
        self._columns = columns
        self._answers: dict[Test | None, Mask] = {None: np.ones(len(columns), np.bool_)}
        self._states: list[State] = []
        whole = _chain(self._build(each, item) for item, each in enumerate(pattern.items))
        self.first, self.last = whole.first, whole.last
        # One with a single offset and the fewest forms is likely to leave the fewest candidates.
        self.prefilters = sorted(
            self._prefilters(),
            key=lambda prefilter: (len(prefilter), np.count_nonzero(prefilter[0][1])),
        )

    def _prefilters(self) -> Iterator[Prefilter]:
        """One for each of the first few words: a hit has such a word, or has ended before it."""
        states, endings = self.first, Prefilter()
        for offset in range(_PREFILTERS):
            if not states:
                return
            yield [(offset, _forms_of(states)), *endings]
            if last := states & self.last:
                endings.append((offset, _forms_of(last)))
            states = frozenset(each for state in states for each in state.successors)

    def _build(self, pattern: Pattern, item: int) -> Fragment:
        match pattern:
            case Term(test):
                if test and test not in self._answers:
                    self._answers[test] = test(self._columns)
                states = frozenset(self._add(self._answers[test], item))
                return Fragment(states, states, optional=False)
            case Phrase():
                return self._build_phrase(pattern, item)
            case Series(items):
                return _chain(self._build(each, item) for each in items)
            case Alternation(options):
                firsts, lasts, optionals = zip(
                    *(self._build(each, item) for each in options), strict=True
                )
                none: frozenset[State] = frozenset()
                return Fragment(none.union(*firsts), none.union(*lasts), any(optionals))
            case Repeat():
                return self._build_repeat(pattern, item)

    def _add(self, forms: Mask, item: int) -> list[State]:
        """A new state, unless no form could enter it."""
        states = [State(forms, item)] if forms.any() else []
        self._states += states
        return states

    def _build_phrase(self, phrase: Phrase, item: int) -> Fragment:
        starting: list[set[State]] = [set() for _ in range(phrase.length + 1)]
        last: set[State] = set()
        # Backwards, so that a piece which leads nowhere gets no state.
        for start, end, forms in sorted(phrase.pieces(self._columns), key=lambda each: -each.start):
            if end == phrase.length or starting[end]:
                for state in self._add(forms, item):
                    state.successors |= starting[end]
                    starting[start].add(state)
                    if end == phrase.length:
                        last.add(state)
        return Fragment(frozenset(starting[0]), frozenset(last), optional=False)

    def _build_repeat(self, repeat: Repeat, item: int) -> Fragment:
        known = len(self._states)
        copies = [self._build(repeat.item, item) for _ in range(repeat.copies)]
        if is_gap(repeat) and repeat.least != repeat.most:
            for state in self._states[known:]:
                state.elastic = True
        if repeat.most is None:
            copies[-1].lead_to(copies[-1])
        # Nested as (x(x(x)?)?)?, which has far fewer transitions than x?x?x?.
        tail = Fragment()
        for copy in reversed(copies[repeat.least :]):
            tail = copy.then(tail)._replace(optional=True)
        return _chain([*copies[: repeat.least], tail])


def _forms_of(states: Iterable[State]) -> Mask:
    return reduce(np.logical_or, (state.forms for state in states))


def _chain(fragments: Iterable[Fragment]) -> Fragment:
    whole = Fragment()
    for fragment in fragments:
        whole = whole.then(fragment)
    return whole
