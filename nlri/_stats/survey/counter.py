"""Works out the figures of a word list, in one pass over the texts."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nlri._analysis.passage import Passage
from nlri._corpus.query.base import Indexes
from nlri._corpus.selection import Selection
from nlri._corpus.where import Condition
from nlri._corpus.word_fields import form_fields
from nlri._files.tables import Tables
from nlri._model.errors import warn
from nlri._model.messages import Message
from nlri._sources.document import Outline
from nlri._stats.survey import formulas
from nlri._stats.survey.characters import GRADES
from nlri._stats.survey.counts import Counts, Integers
from nlri._stats.survey.details import RowDetails, made_from
from nlri._stats.survey.first_occurrences import FirstOccurrences
from nlri._stats.survey.groups import Groups, Name
from nlri._stats.survey.items import Items, pick
from nlri._stats.survey.rows import FIELDS, ListRows, rows_by


class ByGroup(NamedTuple):
    """The rows' counts in each group. Classes of words by classes of words have `types` too."""

    names: list[Name]
    counts: Counts
    types: Counts | None = None


@dataclass(frozen=True)
class WordListFigures:
    """Each array has a value for each of `rows`; a row that is not to be listed counts 0.

    With `--new`, a row is new in the group `new_names[new_in[row]]`.
    """

    rows: ListRows
    details: RowDetails
    size: int
    counts: Integers
    documents: Integers
    document_names: list[Name]
    dispersion: formulas.Floats
    firsts: FirstOccurrences
    first_ranks: Indexes
    in_text_order: Indexes
    per: ByGroup | None
    new_names: list[Name]
    new_in: Indexes


@dataclass(frozen=True)
class WordCounter:
    """`asked` has the fields that are wanted beyond those that every list has."""

    by: str
    selection: Selection
    per: str | None
    parts: str
    new: Condition | None
    grade: int | None = None
    asked: Sequence[str] = ()

    @property
    def fields(self) -> list[str]:
        """The fields of a form that the texts must have."""
        grouping = (self.per, self.parts, self.new.field if self.new else None)
        of_groups = (field for each in grouping for field in form_fields(each))
        return [*self._item_fields, *of_groups, *self.selection.fields]

    @property
    def _item_fields(self) -> list[str]:
        return [*FIELDS[self.by], *(field for each in self.asked for field in made_from(each))]

    def count(self, passages: Iterable[Passage], tables: Tables) -> WordListFigures:
        levels = self.selection.levels
        items, firsts = Items(self._item_fields, self.selection), FirstOccurrences(self.asked)
        fields = {"--per": self.per, "--parts": self.parts, "": "document"}
        groups = {key: Groups(key, option, levels) for option, key in fields.items() if key}
        earlier = Groups(self.new.field, "--new", levels) if self.new else None
        self._scan(passages, items, firsts, list(groups.values()), earlier)
        by_item = {field: each.result() for field, each in groups.items()}

        if levels.own_name and "level" in self.asked:
            # The list can then tell which of its entries the text has.
            levels.of(items)
        chosen, size = items.chosen(), len(items)
        totals = by_item["document"][1].per_item(size) * chosen
        rows = rows_by(self.by, items, totals, tables, levels)
        by_row = {field: rows.count(counts, chosen) for field, (_, counts) in by_item.items()}
        counts, weights = by_row["document"].per_item(len(rows)), totals[rows.owners]
        if self.grade:
            counts *= ~np.isin(
                pick(rows.columns["grade"], np.arange(len(rows))), GRADES[: self.grade]
            )
        new_names, new_in = list[Name](), np.zeros(len(rows), np.intp)
        if self.new and earlier:
            new_names, seen = earlier.result()
            new_in = rows.count(seen, chosen).first_groups(len(rows))
            counts *= np.isin(new_in, np.flatnonzero(list(map(self.new.accepts, new_names))))
            weights = seen.at(new_in[rows.rows], rows.owners) * chosen[rows.owners]
            self.new.warn_of_unmet()
        per = None
        if self.per:
            names, in_groups = by_item[self.per]
            has_types = "types" in rows.columns and groups[self.per].is_of_words
            types = rows.types(in_groups.only(chosen), items.entries()) if has_types else None
            per = ByGroup(names, by_row[self.per], types)
        # In a list of kanji, a word adds to the size of a text as many as it has.
        names, parts = by_item[self.parts]
        lengths = np.bincount(rows.owners, minlength=size) * items.running()
        part_sizes = parts.weighted(lengths).per_group(len(names))
        return WordListFigures(
            rows,
            RowDetails(rows, items, weights, totals, tables, levels),
            int(part_sizes.sum()),
            counts,
            np.bincount(by_row["document"].items, minlength=len(rows)),
            by_item["document"][0],
            formulas.dispersion(by_row[self.parts], part_sizes, len(rows)),
            firsts,
            *rows.earliest(np.where(chosen, firsts.ranks(size), size)),
            per,
            new_names,
            new_in,
        )

    def _scan(
        self,
        passages: Iterable[Passage],
        items: Items,
        firsts: FirstOccurrences,
        groups: list[Groups],
        earlier: Groups | None,
    ) -> None:
        # A lesson that is chosen both as the text and for its new words still has those before it.
        wider = self.selection.without(self.new) if self.new else self.selection
        if self.new and self.new.field == "section":
            passages = _warning_of_subheadings(passages)
        grouping = [each.values for each in (*groups, earlier) if each]
        for passage in wider.passages(passages):
            if not firsts.needs_text:
                passage = self.selection.for_counting(passage, *grouping)
            words, within = items.of(passage), self.selection.within(passage)
            for each in groups:
                each.add(passage, words, within)
            if earlier:
                earlier.add(passage, words, wider.within(passage))
            if firsts.found < len(items):
                firsts.add(passage, words, within & self.new.mask(passage) if self.new else within)


def _warning_of_subheadings(passages: Iterable[Passage]) -> Iterator[Passage]:
    found = False
    for passage in passages:
        found = found or (passage.offset == 0 and _has_subheadings(passage.outline))
        yield passage
    if found:
        message = Message(
            "wordlist.section-ends",
            "a section ends at the next heading, even a subheading such as 練習; for all the "
            "words of a lesson, write lesson in place of section: {--new} lesson=2",
        )
        warn(message)


def _has_subheadings(outline: Outline) -> bool:
    sections = outline.timeline("section")
    if len(sections.offsets) < 2:
        return False
    lessons = outline.timeline("lesson")
    starts = set(lessons.offsets)
    return any(lessons.at(start) and start not in starts for start in sections.offsets)
