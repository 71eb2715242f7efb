"""Counts the words near the hits of a query, and those that fill its gap."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nlri._analysis.passage import Passage
from nlri._corpus.columns import Mask
from nlri._corpus.open import Texts
from nlri._corpus.query import WordQuery
from nlri._corpus.query.base import Indexes
from nlri._corpus.selection import Selection
from nlri._corpus.store.segments import sentence_starts, weights
from nlri._corpus.where import short_names
from nlri._model.errors import OptionError
from nlri._model.messages import Message
from nlri._stats.survey import formulas
from nlri._stats.survey.counts import Block, Tally, ranges, sums
from nlri._stats.survey.items import Items
from nlri._stats.survey.ranking import ranked
from nlri._stats.survey.row_filter import key_fields
from nlri._stats.survey.rows import headwords


class _Found(NamedTuple):
    """A passage, the item of each word, the words that `--where` lets through, and the hits."""

    passage: Passage
    items: Indexes
    within: Mask
    first: Indexes
    stop: Indexes


class CollocateSearch:
    """Goes through the passages with hits, counting all the words on its way."""

    def __init__(self, texts: Texts, selection: Selection, query: WordQuery, items: Items) -> None:
        self._texts, self._selection = texts, selection
        self.query, self.items = query, items
        self.totals = np.zeros(0, np.int64)
        self._lengths: Counter[str] = Counter()
        self._positions: defaultdict[str, list[Indexes]] = defaultdict(list)

    def __iter__(self) -> Iterator[_Found]:
        everything = Tally()
        for passage in self._selection.passages(self._texts.segments()):
            count_words(everything, passage, self._selection, self.items)
            within = self._selection.within(passage)
            first, stop = self.query.find(passage)
            first, stop = first[within[first]], stop[within[first]]
            name = passage.outline.name
            self._positions[name].append(first + self._lengths[name])
            self._lengths[name] += len(passage)
            if len(first):
                yield _Found(passage, self.items.of(passage), within, first, stop)
        self.totals = everything.result().per_item(len(self.items))

    def hits(self) -> int:
        return sum(len(each) for positions in self._positions.values() for each in positions)

    def size(self) -> int:
        return int(self.totals[self.items.running()].sum())

    def spread(self) -> list[tuple[str, int, Indexes]]:
        """Each document's short name, its length, and the words at which its hits start."""
        names = zip(short_names(list(self._lengths)), self._lengths, strict=True)
        return [
            (short, self._lengths[name], np.concatenate(self._positions[name]))
            for short, name in names
        ]


def count_words(tally: Tally, passage: Passage, selection: Selection, items: Items) -> None:
    """Add the words of a passage that `--where` lets through."""
    passage = selection.for_counting(passage)
    within = selection.within(passage)
    tally.add(items.of(passage)[within], counts=weights(passage)[within])


def rank_neighbours(
    search: CollocateSearch, left: int, right: int, score: str, min_count: int, limit: int | None
) -> Block:
    if not (left or right):
        raise OptionError(
            Message(
                "collocates.window",
                "the window is empty: give 1 or more words on the left or the right",
            )
        )
    tallies = {"count": Tally(), "before": Tally(), "after": Tally()}
    for found in search:
        before, after = windows(found.passage, found.first, found.stop, left, right)
        for tally, words in zip(tallies.values(), (before | after, before, after), strict=True):
            tally.add(found.items[words & found.within])
    items = search.items
    by_item = {field: tally.result().per_item(len(items)) for field, tally in tallies.items()}
    by_item["total"] = search.totals
    rows, chosen = headwords(items, search.totals), items.chosen()
    counts = {field: sums(rows.rows, each * chosen, len(rows)) for field, each in by_item.items()}
    kept = np.flatnonzero(counts["count"] >= max(min_count, 1))
    pair = counts["count"][kept], search.hits(), counts["total"][kept]
    figures = {
        **{field: each[kept] for field, each in counts.items()},
        "log_dice": formulas.log_dice(*pair),
        "mi": formulas.mutual_information(*pair, search.size()),
        "t_score": formulas.t_score(*pair, search.size()),
    }
    return ranked(rows, kept, figures, score, limit)


def windows(
    passage: Passage, first: Indexes, stop: Indexes, left: int, right: int
) -> tuple[Mask, Mask]:
    """The words that stand before a hit, and those after one. Overlapping windows merge."""
    size = len(passage)
    bounds = np.append(sentence_starts(passage), size)
    following = bounds.searchsorted(first, "right")
    opening, closing = bounds[following - 1], bounds[following]
    return (
        _covered(np.maximum(first - min(left, size), opening), first, size),
        _covered(stop, np.minimum(stop + min(right, size), closing), size),
    )


def _covered(starts: Indexes, stops: Indexes, size: int) -> Mask:
    """Which words lie in any of the ranges, whose starts and stops both ascend."""
    covered, reached = np.zeros(size, np.bool_), np.append(0, stops[:-1])
    covered[ranges(np.maximum(starts, reached), stops)[1]] = True
    return covered


def rank_fillers(search: CollocateSearch, min_count: int, limit: int | None) -> Block:
    if not search.query.has_gap:
        raise OptionError(
            Message(
                "collocates.gap",
                '{--fillers} needs a gap in the query: 本 を *, or [lemma="本"] [] []',
            )
        )
    fillings = _fillings(search)
    chosen, surfaces = search.items["chosen"], search.items["surface"]
    entries = search.items.entries()
    usual = headwords(search.items, search.totals).columns
    spellings: defaultdict[tuple[int, ...], Counter[str]] = defaultdict(Counter)
    for words, count in sorted(fillings.items()):
        if all(chosen[word] for word in words):
            written = "".join(surfaces[word] for word in words)
            spellings[tuple(entries[word] for word in words)][written] += count
    rows = sorted(spellings.items(), key=lambda row: -row[1].total())
    rows = [row for row in rows if row[1].total() >= min_count][:limit]
    counts = np.array([written.total() for _, written in rows], np.int64)
    fields = {"filler": "headword", "reading": "reading", "pos": "pos"}
    return {
        **{
            name: [" ".join(usual[field][entry] for entry in row) for row, _ in rows]
            for name, field in fields.items()
        },
        "surface": [written.most_common(1)[0][0] for _, written in rows],
        "count": counts.tolist(),
        "share": formulas.rounded(counts / search.hits(), 6),
        "_words": [
            [{each: usual[each][entry] for each in key_fields("headword")} for entry in row]
            for row, _ in rows
        ],
    }


def _fillings(search: CollocateSearch) -> Counter[tuple[int, ...]]:
    """How often each row of items fills the gap."""
    fillings: Counter[tuple[int, ...]] = Counter()
    for found in search:
        first, starts, stops = search.query.fillers(found.passage)
        starts, lengths = starts[found.within[first]], (stops - starts)[found.within[first]]
        for length in np.unique(lengths).tolist():
            words = found.items[starts[lengths == length, None] + np.arange(length)]
            fillings.update(map(tuple, words.tolist()))
    return fillings
