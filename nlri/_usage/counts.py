"""What is counted by headword in a text. These counts can be stored, and added to others."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from nlri._arrays.hashing import Ints, Keys
from nlri._text.characters import has_kanji
from nlri._usage.grammar import UsageGrammar
from nlri._usage.lookup import Floats, KeyCounts, join
from nlri._usage.patterns import Letters
from nlri._usage.slots import Slots
from nlri._usage.stream import EDGE, Stream, Traits

# For an example, a word between a particle and its predicate is as bad as so many more in all.
_COST_OF_GAP = 10


class CountedRows(NamedTuple):
    """Each row of `values` was seen so many `times`.

    Its example is the words `start:stop` of the text; it has none if `start` is 0.
    """

    values: Ints
    times: Ints
    start: Ints
    stop: Ints

    @classmethod
    def counted(
        cls, columns: Sequence[Ints], start: Ints, stop: Ints, cost: Floats
    ) -> "CountedRows":
        """From single occurrences, of which the cheapest is kept as the example."""
        rows = cls(np.stack(columns, axis=1), np.ones(len(start), np.int32), start, stop)
        rows = rows.only(np.argsort(cost, kind="stable"))
        return rows.merged(join(*rows.values.T))

    def merged(self, keys: Keys) -> "CountedRows":
        """The first row with each key, and the times of them all."""
        counts = KeyCounts(keys, self.times)
        return self.only(counts.first)._replace(times=counts.counts)

    def only(self, chosen: Ints) -> "CountedRows":
        return CountedRows._make(each[chosen] for each in self)

    def then(self, other: "CountedRows", places: int) -> "CountedRows":
        """These rows and the `other`, whose examples come after so many places."""
        shift = places * (other.start > 0)
        moved = other._replace(start=other.start + shift, stop=other.stop + shift)
        return CountedRows._make(map(np.concatenate, zip(self, moved, strict=True)))


class UsageCounts(NamedTuple):
    """Counts of some forms, which have these `traits`. In a row, EDGE stands for no word.

    `words` has the count of each form. A row of `pairs` has a noun, the index of a particle, a
    predicate, and its ending of voice. One of `links` has a particle, the next noun, and that
    noun's particle: に興味が. One of `stems` has a verb or an adjective, and its ending. One of
    `patterns` has an index among the grammar's patterns.
    """

    traits: Traits
    words: Ints
    pairs: CountedRows
    links: CountedRows
    stems: CountedRows
    patterns: CountedRows

    @classmethod
    def of(
        cls,
        stream: Stream,
        surfaces: Sequence[str],
        grammar: UsageGrammar,
        cost: Floats | None = None,
    ) -> Self:
        """`cost` says of each word how poor an example it makes: by default, a long sentence."""
        at, ids = stream.at, stream.ids
        if cost is None:
            starts, stops = stream.sentences()
            cost = np.zeros(len(ids))
            cost[stream.words()] = np.repeat(stops - starts, stops - starts)
        words = np.bincount(ids[ids != EDGE], minlength=len(surfaces))

        slots = Slots.find(stream, grammar)
        noun, is_bound = slots.place - 1, slots.binds(slots.particle, grammar)
        verb, voice = ids[slots.predicate], ids[slots.predicate + 1]
        voice = np.where(is_bound & (stream.traits["voice"][voice] > 0), voice, EDGE)
        stop = np.where(is_bound, slots.predicate + 1 + (voice != EDGE), slots.stop)
        pairs = CountedRows.counted(
            (ids[noun], slots.particle, np.where(is_bound, verb, EDGE), voice),
            noun,
            stop,
            cost[noun] + _COST_OF_GAP * (slots.predicate - slots.stop) * is_bound,
        )

        slots = slots.only(slots.next_phrase(stream)[0] != EDGE)
        noun = slots.place - 1
        links = CountedRows.counted(
            (slots.particle, *slots.next_phrase(stream)), noun, slots.stop + 2, cost[noun]
        )

        verbs = np.flatnonzero(at("is_predicate"))
        ending = np.where(at("ending", verbs + 1) > 0, ids[verbs + 1], EDGE)
        stems = CountedRows.counted(
            (ids[verbs], ending), verbs, verbs + 1 + (ending != EDGE), cost[verbs]
        )

        pattern, start, stop = Letters(stream, surfaces).matches(grammar.patterns)
        # The ending is hard to see after a stem in kana, and 忙しい|からだ has no から.
        in_kana = np.array([not has_kanji(each) for each in surfaces])
        awkward = _COST_OF_GAP * (in_kana[ids[start]] | at("is_noun", stop - 1))
        patterns = CountedRows.counted([pattern], start, stop, cost[start] + awkward)
        return cls(stream.traits, words, pairs, links, stems, patterns)

    def then(self, other: "UsageCounts", places: int) -> "UsageCounts":
        """The sum. The `other`'s forms follow these, and its examples so many `places`."""

        def shifted(rows: CountedRows, *is_form: bool) -> CountedRows:
            shift = len(self.words) * np.array(is_form) * (rows.values != EDGE)
            return rows._replace(values=rows.values + shift)

        return UsageCounts(
            {name: np.concatenate([own, other.traits[name]]) for name, own in self.traits.items()},
            np.concatenate([self.words, other.words]),
            self.pairs.then(shifted(other.pairs, True, False, True, True), places),
            self.links.then(shifted(other.links, False, True, False), places),
            self.stems.then(shifted(other.stems, True, True), places),
            self.patterns.then(other.patterns, places),
        )


class RowIndex:
    """The count and an example for each key. Each row of `rows` has one in each array of `keys`."""

    def __init__(self, rows: CountedRows, keys: Sequence[Keys]) -> None:
        # A key's first row is then the commonest of those that have an example.
        order = np.lexsort((-rows.times, rows.start == 0))
        times = np.tile(rows.times[order], len(keys))
        self._counts = KeyCounts(np.concatenate([each[order] for each in keys]), times)
        self._examples = np.stack([rows.start, rows.stop], axis=1)[order].astype(np.int32)

    def __getitem__(self, keys: Keys) -> Ints:
        return self._counts[keys]

    def example(self, keys: Keys) -> range | None:
        """The places of an example for the first of `keys` that has one."""
        firsts = self._counts.first_of(keys)
        spans = (self._examples[each % len(self._examples)] for each in firsts[firsts >= 0])
        return next((range(*span) for span in spans if span[0]), None)
