"""Counts by the values of a field: by lesson, grade, page or document."""

import re
from collections import defaultdict

import numpy as np

from nlri._analysis.passage import Passage
from nlri._corpus.columns import Mask
from nlri._corpus.levels import Levels
from nlri._corpus.query.base import Indexes
from nlri._corpus.store.segments import weights
from nlri._corpus.where import DOCUMENTS, FieldLog, short_names
from nlri._corpus.word_fields import FieldValues, is_word_field, usual_order
from nlri._model.errors import warn
from nlri._model.messages import Message, some_of
from nlri._stats.survey.counts import Counts, Tally
from nlri._stats.survey.items import number
from nlri._text.order import natural_key

Name = str | None

NO_GROUP = "(none)"
_NAMED_LESSONS = 3
_NUMBER = re.compile(r"\d+|[〇一二三四五六七八九十百千]+")


class Groups:
    """The words in which `field` has the same value are one group; without a field, all are."""

    def __init__(self, field: str | None, option: str, levels: Levels) -> None:
        self.field = field
        self._option = option
        self.values = FieldValues(field or "", levels)
        self._usual_order = usual_order(field, levels)
        self._fields = FieldLog()
        self._documents: set[Name] = set()
        self._documents_of: dict[str, set[str]] = defaultdict(set)
        self._numbers: dict[Name, int] = {}
        self._tally = Tally()
        # The item with which each group ends.
        self.last_items: dict[Name, int] = {}

    @property
    def is_of_words(self) -> bool:
        """Whether the groups are classes of words, such as origins, and not parts of the text."""
        return is_word_field(self.field or "") and not self._fields.has(self.field or "")

    def add(self, passage: Passage, items: Indexes, within: Mask) -> None:
        """Count the words `within` a passage, whose items are `items`."""
        self._fields.note(passage.outline)
        self._documents.add(passage.outline.name)
        if within.any():
            which = slice(None) if within.all() else within
            groups = self._of(passage, items[which], within)
            self._tally.add(items[which], groups, weights(passage)[which])

    def result(self) -> tuple[list[Name], Counts]:
        """The groups' names in order, and the counts by that order."""
        if self.field is not None:
            self._fields.check(self._option, self.field)
        self._warn_of_shared_lessons()
        met = list(self._numbers)
        names = self._in_order(met)
        groups, items, counts = self._tally.result()
        if names != met:
            groups = number(met, {name: rank for rank, name in enumerate(names)})[groups]
        return names, Counts(groups, items, counts)

    def _of(self, passage: Passage, items: Indexes, within: Mask) -> int | Indexes:
        for name in self.values.constant(passage.outline):
            self.last_items[name or None] = int(items[-1])
            self._note_lessons([name], passage)
            return self._numbers.setdefault(name or None, len(self._numbers))
        indexes, values = self.values.of(passage)
        indexes, lasts = indexes[within], np.full(len(values), -1)
        np.maximum.at(lasts, indexes, np.arange(len(indexes)))
        met = np.flatnonzero(lasts >= 0)
        names = [values[index] or None for index in met.tolist()]
        self.last_items.update(zip(names, items[lasts[met]].tolist(), strict=True))
        self._note_lessons(names, passage)
        groups = number(names, self._numbers)
        group_of_value = np.zeros(len(values), np.intp)
        group_of_value[met] = groups
        return int(groups[0]) if len(groups) == 1 else group_of_value.take(indexes)

    def _note_lessons(self, names: list[Name], passage: Passage) -> None:
        for name in filter(None, names) if self.field == "lesson" else ():
            self._documents_of[name].add(passage.outline.name)

    def _warn_of_shared_lessons(self) -> None:
        """It is right for a textbook and its workbook, and wrong for two volumes."""
        if shared := [name for name, own in self._documents_of.items() if len(own) > 1]:
            message = Message(
                "survey.shared-lessons",
                "several documents have the lesson {lessons}, which is counted as one; "
                "to keep them apart, choose one document with {--where}",
            )
            warn(message.fill(lessons=some_of(shared, _NAMED_LESSONS)))

    def _in_order(self, met: list[Name]) -> list[Name]:
        named: list[Name] = [name for name in met if name]
        unnamed = [name for name in met if not name]
        if self.is_of_words:
            ranks = {name: rank for rank, name in enumerate(self._usual_order)}
            return [
                *sorted(filter(None, met), key=lambda name: (ranks.get(name, 0), name)),
                *unnamed,
            ]
        if self.field in DOCUMENTS and self._documents.issuperset(met):
            return met
        # A preface or a table of contents does not teach its words.
        return by_number([*named, *unnamed] if self.field == "lesson" else met)


def by_number(names: list[Name]) -> list[Name]:
    """By number, if the names differ in nothing else (第2課, 第10課); or else as they were met."""
    named = [name for name in names if name]
    in_order = sorted(named, key=natural_key)
    if in_order == named or len({_NUMBER.sub("0", name) for name in named}) > 1:
        return names
    return [*in_order, *(name for name in names if not name)]


def headings(field: str | None, names: list[Name]) -> list[str]:
    """The groups' names as a page shows them."""
    named = [name for name in names if name]
    shown = dict(zip(named, short_names(named) if field in DOCUMENTS else named, strict=True))
    return [shown[name] if name else NO_GROUP for name in names]
