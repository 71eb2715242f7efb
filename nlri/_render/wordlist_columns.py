"""The columns of a word list: which there are, which a page shows, and their values."""

from collections.abc import Callable
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np

from nlri._arrays.memo import Memo
from nlri._corpus.query.base import Indexes
from nlri._corpus.where import Condition
from nlri._model.errors import OptionError
from nlri._model.messages import Message
from nlri._stats.survey import formulas
from nlri._stats.survey.counter import ByGroup, WordCounter, WordListFigures
from nlri._stats.survey.counts import Block, Counts, Integers, ranges
from nlri._stats.survey.details import OF_KANJI, OF_WORDS
from nlri._stats.survey.first_occurrences import DETAILS
from nlri._stats.survey.groups import NO_GROUP, headings
from nlri._stats.survey.items import pick
from nlri._stats.survey.rows import LEXEME
from nlri._text.roman import Romanizer

MAX_GROUPS = 5000
WORDS = ("headword", "surface", "lexeme")
_DESCRIPTION = ("reading", "roman", "pos", "origin", "thesaurus")
_FIGURES = ("count", "per_10k", "coverage", "documents", "dispersion", "first")
_IN_CONTEXT = ("page", "context")


def further_fields(by: str) -> tuple[str, ...]:
    """The fields that are given only when they are asked for."""
    own = OF_WORDS if by in WORDS else OF_KANJI if by == "kanji" else ()
    return ("rank", "doubted", *own, *DETAILS)


def page_fields(by: str, new: Condition | None) -> tuple[str, ...]:
    """Those of them that a page may show unasked."""
    own = OF_KANJI if by == "kanji" else ("spelling",) if new and by == "headword" else ()
    return (*own, *(_IN_CONTEXT if new else ()))


class WordListColumns:
    """With `--new FIELD`, the column `group_field` has the group in which each row is new."""

    def __init__(
        self, counter: WordCounter, figures: WordListFigures, romanizer: Romanizer
    ) -> None:
        self.counter, self.figures, self._romanizer = counter, figures, romanizer
        by, new = counter.by, counter.new
        self.group_field = new.field if new and new.takes_any else None
        own = (
            *([self.group_field] if self.group_field else ()),
            *(LEXEME if by == "lexeme" else [by]),
            *_DESCRIPTION,
            *(field for field in figures.rows.columns if field != "tag"),
            *_FIGURES,
            *(_IN_CONTEXT if new else ()),
        )
        own_fields = list(dict.fromkeys(own))
        self.per = None
        if counter.per and figures.per:
            self.per = PerGroup(counter.per, figures.per, [*own_fields, *counter.asked])
        self.fields = [*own_fields, *(self.per.columns if self.per else ())]

    @cached_property
    def by_count(self) -> Indexes:
        return self._by_reading[np.argsort(-self.figures.counts[self._by_reading], kind="stable")]

    def listed(self, sort: str, min_count: int) -> Indexes:
        """The rows, in order."""
        figures = self.figures
        orders = {"reading": self._by_reading, "frequency": self.by_count}
        order = orders.get(sort, figures.in_text_order)
        order = order[figures.counts[order] >= max(min_count, 1)]
        return (
            order[np.argsort(figures.new_in[order], kind="stable")] if self.group_field else order
        )

    def shown(self) -> list[str]:
        """A page does without empty columns, and without those that would crowd out others."""
        by, rows, details = self.counter.by, self.figures.rows, self.figures.firsts.details
        hidden = set(_DESCRIPTION) - {*rows.columns, *(["roman"] if rows.roman else [])}
        hidden |= {field for field, values in details.items() if not any(values)}
        if self.per or self.counter.new:
            hidden |= {"roman", "per_10k", "coverage"}
        if self.counter.new:
            hidden |= {"thesaurus", "origin", "documents", "dispersion"} - {by}
            hidden |= set() if "page" in hidden else {"first"}
            hidden |= {"context"} if by == "kanji" else set()
        if self.per and self.per.has_types:
            hidden |= {"documents", "dispersion", "first"}
        if by == "lexeme":
            hidden |= {"reading", "roman", "pos"}
        changes = {
            "kanji": {"reading": OF_KANJI},
            "headword": {"headword": ("spelling", "headword")} if self.counter.new else {},
        }.get(by, {})
        kept = (field for field in self.fields if field not in hidden)
        return [each for field in kept for each in changes.get(field, (field,))]

    def block(self, rows: Indexes) -> Block:
        """Some rows by field. A column is worked out when it is first asked for."""
        block = Memo[str, Any](lambda field: self._column(field, rows), len(self.fields) + 100)
        block.update(self.per.block(rows) if self.per else {})
        return block

    def _column(self, field: str, rows: Indexes) -> Any:
        figures = self.figures
        if field in figures.rows.columns:
            return pick(figures.rows.columns[field], rows)
        if field == self.group_field:
            return [figures.new_names[group] for group in figures.new_in[rows].tolist()]
        if field in figures.firsts.details:
            return pick(figures.firsts.details[field], figures.first_ranks[rows])
        if field == "roman" and figures.rows.roman:
            return self._romanizer.words(*(pick(values, rows) for values in figures.rows.roman))
        if field in _DESCRIPTION:
            return [() if field == "thesaurus" else None] * len(rows)
        counts = figures.counts[rows]
        counted: dict[str, Callable[[], Any]] = {
            "count": counts.tolist,
            "per_10k": lambda: formulas.rounded(formulas.per_10k(counts, figures.size)),
            "coverage": lambda: formulas.rounded(self._coverage[rows], 6),
            "documents": figures.documents[rows].tolist,
            "dispersion": lambda: formulas.rounded(figures.dispersion[rows], 6),
            "first": lambda: figures.firsts.places(figures.first_ranks[rows]),
            "rank": lambda: (np.searchsorted(self._negated_counts, -counts) + 1).tolist(),
        }
        return counted[field]() if field in counted else figures.details.column(field, rows)

    @cached_property
    def _by_reading(self) -> Indexes:
        return self.figures.rows.in_order()

    @cached_property
    def _negated_counts(self) -> Integers:
        return -self.figures.counts[self.by_count]

    @cached_property
    def _coverage(self) -> formulas.Floats:
        counts, coverage = self.figures.counts, np.zeros(len(self.figures.rows))
        coverage[self.by_count] = np.cumsum(counts[self.by_count]) / max(counts.sum(), 1)
        return coverage


class PerGroup:
    """A column of counts for each group, named as the group is, unless that name is taken."""

    def __init__(self, field: str, groups: ByGroup, taken: list[str]) -> None:
        names, counts, types = groups
        if len(names) > MAX_GROUPS:
            raise OptionError(
                Message(
                    "wordlist.columns",
                    "{--per} {field} makes {count:,} columns, and the limit is {most:,}: "
                    "choose some with {--where}, or use nlri profile",
                    field=field,
                    count=len(names),
                    most=MAX_GROUPS,
                )
            )
        self.field, self.has_types = field, types is not None
        # Each column's group, as a page shows it, and whether it counts types.
        self.columns: dict[str, tuple[str | None, bool]] = {}
        shown = [name and each for name, each in zip(names, headings(field, names), strict=True)]
        kinds = (False, True) if self.has_types else (False,)
        for of_types, (name, heading) in product(kinds, zip(names, shown, strict=True)):
            column = (name or NO_GROUP) + " types" * of_types
            while column in taken or column in self.columns:
                column += f" ({field})"
            self.columns[column] = heading, of_types
        if types:
            counts = Counts.joined([counts, types._replace(groups=types.groups + len(names))])
        self._by_row = Counts.merged(counts.items, counts.groups, counts.counts)

    def block(self, rows: Indexes) -> dict[str, list[int]]:
        all_rows, groups, counts = self._by_row
        places, cells = ranges(np.searchsorted(all_rows, rows), np.searchsorted(all_rows, rows + 1))
        table = np.zeros((len(self.columns), len(rows)), np.int64)
        table[groups[cells], places] = counts[cells]
        return dict(zip(self.columns, table.tolist(), strict=True))
