"""Which words count: the filters `--pos`, `--stop` and `--where`."""

import re
from collections.abc import Iterable, Iterator
from copy import copy
from typing import Any, Self

import numpy as np

from nlri._analysis.passage import Passage
from nlri._corpus.columns import Columns, Mask, PerForms
from nlri._corpus.levels import Levels
from nlri._corpus.spelling import narrow
from nlri._corpus.store.segments import frequency_list
from nlri._corpus.where import Condition, FieldLog, Where, parse_where
from nlri._corpus.word_fields import FieldValues, form_fields
from nlri._corpus.word_file import WordList, read_words
from nlri._corpus.wordset import WordSet
from nlri._dictionary.pos import CONTENT_WORDS, pos_named, tags_named
from nlri._files.tables import Tables
from nlri._model.errors import OptionError
from nlri._model.messages import Message
from nlri._model.word import PARTS_OF_SPEECH

__all__ = ["Pos", "Selection", "Where", "WordList"]

Pos = str | Iterable[str]

_CONTENT = ("content", "内容語", "自立語")


class Selection:
    """Signs are left out, unless `pos` names them, or there is no `pos` and `signs` is set.

    `known` words are left out as those of `stop` are. Read the passages through `passages`, which
    refuses a `where` that fits none of them.
    """

    def __init__(
        self,
        pos: Pos | None = None,
        stop: WordList | None = None,
        where: Where | None = (),
        *,
        signs: bool = False,
        where_option: str = "--where",
        known: WordSet | None = None,
        levels: Levels | None = None,
    ) -> None:
        self.levels = levels or Levels(Tables())
        asked = _names(pos)
        self._pos, self._tags = _classes(asked)
        if not asked:
            self._pos = set(PARTS_OF_SPEECH) - (set() if signs else {"sign"})
        stopped = None if stop is None else WordSet(read_words(stop))
        self._left_out = [each for each in (stopped, known) if each]
        self._conditions = parse_where(where, where_option, self.levels)
        # The fields of a form that the filters read.
        self.fields: tuple[str, ...] = (
            *(["tag"] if self._tags else []),
            *(field for each in self._conditions for field in form_fields(each.field)),
        )
        self._forms = PerForms(self.accepts)
        self._takes_any_form = len(self._pos) == len(PARTS_OF_SPEECH) and not self._left_out
        self.facts: dict[str, Any] = {
            "pos": asked,
            "stop": stopped and stopped.name,
            "where": [str(condition) for condition in self._conditions],
        }

    def without(self, condition: Condition) -> Self:
        """The same filters, but for a `where` that is just this condition."""
        wider = copy(self)
        wider._conditions = [each for each in self._conditions if str(each) != str(condition)]
        return wider

    def narrows(self, field: str) -> bool:
        return any(condition.field == field for condition in self._conditions)

    def passages(self, passages: Iterable[Passage]) -> Iterator[Passage]:
        """The passages, but for those that `where` rules out."""
        fields = FieldLog()
        for passage in passages:
            fields.note(passage.outline)
            met = [np.any(condition.mask(passage)) for condition in self._conditions]
            if all(met):
                yield passage
        for condition in self._conditions:
            fields.check(condition.option, condition.field)
        for condition in self._conditions:
            condition.warn_of_unmet()

    def for_counting(self, passage: Passage, *grouping: FieldValues) -> Passage:
        """A passage's frequency list, if `where` and the `grouping` treat all its words alike."""
        fields = *grouping, *(condition.values for condition in self._conditions)
        is_uniform = all(field.constant(passage.outline) for field in fields)
        return frequency_list(passage) if is_uniform else passage

    def mask(self, passage: Passage) -> Mask:
        """Which words of a passage count."""
        mask = self.within(passage)
        if not self._takes_any_form:
            mask &= passage.per_word(self._forms(passage.forms))
        return mask

    def within(self, passage: Passage) -> Mask:
        """Which words of a passage `where` lets through, whatever they are."""
        mask = np.ones(len(passage), np.bool_)
        for condition in self._conditions:
            mask &= condition.mask(passage)
        return mask

    def accepts(self, columns: Columns) -> Mask:
        """Which forms `pos` and the lists let through, wherever they stand."""
        mask = columns.among("pos", self._pos)
        if self._tags:
            mask |= columns.among("tag", self._tags)
        for words in self._left_out:
            mask &= ~words.mask(columns)
        return mask


def _names(pos: Pos | None) -> list[str]:
    if pos is None:
        return []
    given = pos if isinstance(pos, str) else ",".join(pos)
    names = map(pos_named, re.findall(r"[^\s,、，]+", given))
    return ["content" if name in _CONTENT else name for name in names] or [given]


def _classes(names: list[str]) -> tuple[set[str], set[str]]:
    """The parts of speech and the tags that the names stand for."""
    classes, tags = set[str](), set[str]()
    for name in names:
        if name == "content" or name in PARTS_OF_SPEECH:
            classes.update(CONTENT_WORDS if name == "content" else [name])
        elif found := tags_named(name) or tags_named(narrow(name)):
            tags.update(found)
        else:
            message = Message(
                "pos.unknown",
                "unknown part of speech {value!r}: choose from {choices}; "
                "or give a level of UniDic's tags, such as 固有名詞 or 格助詞",
            )
            raise OptionError(message.fill(value=name, choices=[*PARTS_OF_SPEECH, "content"]))
    return classes, tags
