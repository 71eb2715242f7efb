"""Sentences as the 1980 engine should cut and classify them, for measuring its tables."""

from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from nlri._engine.method1980.tags import CLASSES, Tag
from nlri._stats.accuracy.treebank import ShortUnit, as_word, group_words
from nlri._text.normalize import normalize
from scripts.tables.paper_teacher import TaggedUnit, gold_sentences, story_sentences, teach

_CODES = {name: code for code, name in CLASSES.items()}
_FORMS = {"未然": "8", "連用": "9", "終止": "+", "連体": "+", "仮定": "5", "命令": "6", "意志": "7"}
# Every third sentence of the stories, which brings them to half the size of the treebank.
_STORY_STRIDE = 3


class SampleWord(NamedTuple):
    surface: str
    tag: Tag


def treebank(data: Path) -> Iterator[list[SampleWord]]:
    """UD Japanese GSD's training sentences, with conjugated forms from the teacher."""
    for sentence, rows in gold_sentences(data / "gold" / "gsd-train.tsv"):
        surfaces = [cells[0] for cells in rows]
        if "".join(surfaces) == sentence == normalize(sentence).text and " " not in sentence:
            units = teach(sentence)
            ending = dict(zip(accumulate(len(u.surface) for u in units), units, strict=True))
            yield [
                SampleWord(cells[0], _tag(_CODES[cells[3].split("|")[0]], ending.get(end)))
                for cells, end in zip(rows, accumulate(map(len, surfaces)), strict=True)
            ]


def stories(data: Path) -> Iterator[list[SampleWord]]:
    """Sentences of stories, as cut by the teacher and joined into words."""
    for sentence in list(story_sentences(data))[::_STORY_STRIDE]:
        if text := "".join(normalize(sentence).text.split()):
            yield _join(teach(text))


def _join(units: list[TaggedUnit]) -> list[SampleWord]:
    short = [ShortUnit(unit.surface, "-".join(unit.tags), lemma=unit.lemma) for unit in units]
    groups = group_words(short)
    lasts = (units[end - 1] for end in accumulate(map(len, groups)))
    return [
        SampleWord(label.surface, _tag(_CODES.get(label.pos, "1"), last))
        for label, last in zip(map(as_word, groups), lasts, strict=True)
    ]


def _tag(kind: str, last: TaggedUnit | None) -> Tag:
    return Tag(kind, _FORMS.get(last.tags[5][:2], "") if last and kind in "EMP" else "")
