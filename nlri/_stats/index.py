"""A back-of-book index: each word in the book's own spelling, and the places where it stands."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from nlri._analysis.passage import Passage
from nlri._corpus.columns import Mask
from nlri._corpus.query.base import Indexes
from nlri._corpus.selection import Selection
from nlri._corpus.where import lesson_number, short_names
from nlri._model.errors import NlriError, warn
from nlri._model.messages import Message, Plural
from nlri._stats.survey.counts import Counts, Tally
from nlri._stats.survey.groups import by_number
from nlri._stats.survey.items import ENTRY, Items, number
from nlri._stats.survey.spellings import SPELLING_FIELDS, own_spelling
from nlri._text.order import sort_keys

FIELDS = (*ENTRY, *SPELLING_FIELDS)
_DESCRIPTION = ("pos", "headword", "headword_reading", "tag")
_HEADING_NUMBER = re.compile(r"(?:第|だい)[\d〇一二三四五六七八九十百]+[課章節部か]")
_LAST_NUMBER = re.compile(r"(.*?)(\d{1,9})")


class IndexEntry(NamedTuple):
    """`initial` is the kana that it stands under, or "". `places` index the index's places."""

    word: str
    reading: str
    pos: str
    headword: str
    headword_reading: str
    tag: str | None
    tokens: int
    initial: str
    places: list[int]


class IndexPlace(NamedTuple):
    """A page or a lesson: its whole name, and the short one that is printed."""

    name: str
    label: str


class BookIndex(NamedTuple):
    by: str
    places: list[IndexPlace]
    entries: list[IndexEntry]

    def runs(self, entry: IndexEntry) -> list[tuple[str, str]]:
        """An entry's places as the first and last label of each run; "" is the last of one."""
        runs: list[list[int]] = []
        for place in entry.places:
            if runs and runs[-1][1] == place - 1 and self._follows(place):
                runs[-1][1] = place
            else:
                runs.append([place, place])
        return [
            (self.places[first].label, _last_number(self.places[last].label) * (last > first))
            for first, last in runs
        ]

    def _follows(self, place: int) -> bool:
        """A page without words is not among the places, but still breaks a run."""
        before, this = (
            _LAST_NUMBER.fullmatch(each.label) for each in self.places[place - 1 : place + 1]
        )
        return bool(before and this and (before[1], int(before[2]) + 1) == (this[1], int(this[2])))


def make_index(
    passages: Iterable[Passage], selection: Selection, by: str | None, *, numbers: bool
) -> BookIndex:
    """`by` is page or lesson; without it, pages are taken if the text has any.

    Bare figures and the numbers of headings are listed only with `numbers`.
    """
    items = Items(FIELDS, selection)
    tallies = {field: _PlaceTally(field) for field in ([by] if by else ["page", "lesson"])}
    for passage in selection.passages(passages):
        words, within = items.of(passage), selection.within(passage)
        for tally in tallies.values():
            tally.add(passage, words, within)
            if tally.has_places:
                break
    if by == "page" and len(items) and not tallies[by].has_places:
        raise NlriError(
            Message(
                "index.no-pages",
                "the text has no page numbers: give {--by} lesson, or {--page-pattern}",
            )
        )
    tally = next((each for each in tallies.values() if each.has_places), tallies[by or "lesson"])
    chosen = items.chosen() & (numbers or _is_vocabulary(items))
    places, counts = tally.result(chosen)
    return BookIndex(tally.field, places, _entries(items, counts))


class _PlaceTally:
    """Counts by document and place, since two volumes may both have a page 12."""

    def __init__(self, field: str) -> None:
        self.field = field
        self.has_places = False
        self._numbers: dict[tuple[str, str | None], int] = {}
        self._tally = Tally()

    def add(self, passage: Passage, items: Indexes, within: Mask) -> None:
        indexes, values = passage.field(self.field)
        met, indexes = np.unique(indexes[within], return_inverse=True)
        places = [(passage.outline.name, values[each]) for each in met.tolist()]
        self.has_places |= any(name for _, name in places)
        if places:
            self._tally.add(items[within], number(places, self._numbers)[indexes])

    def result(self, chosen: Mask) -> tuple[list[IndexPlace], Counts]:
        counts = self._tally.result().only(chosen)
        names = self._pages() if self.field == "page" else [name for _, name in self._numbers]
        ordered = list(dict.fromkeys(filter(None, names)))
        if {document for document, _ in self._numbers}.isdisjoint(ordered):
            ordered = list(filter(None, by_number([*ordered])))
        ranks = {name: rank for rank, name in enumerate(ordered)}
        groups = np.array([ranks.get(name or "", -1) for name in names], np.intp)[counts.groups]
        if outside := int(counts.counts[groups < 0].sum()):
            warn(_outside(self.field, outside))
        labels = ordered if self.field == "page" else _lesson_labels(ordered)
        kept = groups >= 0
        places = list(map(IndexPlace, ordered, labels))
        return places, Counts(groups[kept], counts.items[kept], counts.counts[kept])

    def _pages(self) -> list[str | None]:
        pages = [page for _, page in self._numbers]
        if len(named := list(filter(None, pages))) == len(set(named)):
            return pages
        volumes = short_names([document for document, _ in self._numbers])
        return [
            page and f"{volume.rpartition('.')[0] or volume}:{page}"
            for volume, page in zip(volumes, pages, strict=True)
        ]


def _outside(field: str, count: int) -> Message:
    if field == "page":
        return Plural(
            "index.no-page",
            "{count:,} word is on no numbered page, and is not in the index",
            "{count:,} words are on no numbered page, and are not in the index",
            count,
        )
    return Plural(
        "index.no-lesson",
        "{count:,} word is in no lesson, and is not in the index",
        "{count:,} words are in no lesson, and are not in the index",
        count,
    )


def _lesson_labels(names: Sequence[str]) -> list[str]:
    """Their own numbers, and letters for those without; or else they are counted from 1."""
    numbers = list(map(lesson_number, names))
    own = list(filter(None, numbers))
    if len(set(own)) < len(own) or len(own) * 2 < len(names) or len(names) - len(own) > 26:
        return [str(each) for each in range(1, len(names) + 1)]
    letters = map(chr, range(ord("A"), ord("Z") + 1))
    return [each or next(letters) for each in numbers]


def _last_number(label: str) -> str:
    return found[2] if (found := _LAST_NUMBER.fullmatch(label)) else label


def _is_vocabulary(items: Items) -> Mask:
    """Nobody looks up 12 or 第3課."""
    return np.array(
        [
            any(map(str.isalpha, word)) and not _HEADING_NUMBER.fullmatch(word)
            for word in items["headword"]
        ],
        np.bool_,
    )


def _entries(items: Items, counts: Counts) -> list[IndexEntry]:
    rows, totals = items.entries(), counts.per_item(len(items))
    spellings: dict[int, Counter[tuple[str, str]]] = {}
    usual: dict[int, int] = {}
    for item in np.flatnonzero(totals).tolist():
        row, spelt = int(rows[item]), own_spelling(items, item)
        spellings.setdefault(row, Counter())[spelt] += int(totals[item])
        usual[row] = max(usual.get(row, item), item, key=totals.__getitem__)
    by_row = Counts.merged(rows[counts.items], counts.groups, counts.counts)
    bounds = [*np.flatnonzero(np.diff(by_row.groups, prepend=-1)).tolist(), len(by_row.groups)]
    entries = []
    for start, end in pairwise(bounds):
        row = int(by_row.groups[start])
        (word, reading), _ = spellings[row].most_common(1)[0]
        pos, headword, sound, tag = (items[field][usual[row]] for field in _DESCRIPTION)
        count, places = spellings[row].total(), by_row.items[start:end].tolist()
        entries.append(IndexEntry(word, reading, pos, headword, sound, tag, count, "", places))
    return _in_order(entries)


def _in_order(entries: list[IndexEntry]) -> list[IndexEntry]:
    """In gojūon order, with the words that begin with no kana last."""
    keys = sort_keys([each.reading for each in entries], [each.word for each in entries])
    initials = [key[0] if "ぁ" <= key[0] <= "ゖ" else "" for key in keys]
    order = sorted(range(len(keys)), key=lambda at: (not initials[at], keys[at]))
    return [entries[at]._replace(initial=initials[at]) for at in order]
