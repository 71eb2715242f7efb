"""The lines of a text, with the words that are hard or unknown picked out."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from nlri._analysis.passage import Passage
from nlri._corpus.columns import Columns, Mask, PerForms
from nlri._corpus.levels import Levels
from nlri._corpus.selection import Selection
from nlri._sources.document import Outline


class MarkedPart(NamedTuple):
    """A stretch of a line. A marked word has a `level`, unless it is in no list."""

    text: str
    is_marked: bool = False
    level: str | None = None


class MarkedLine(NamedTuple):
    outline: Outline
    number: int
    start: int
    parts: list[MarkedPart]

    @property
    def text(self) -> str:
        return "".join(part.text for part in self.parts)

    @property
    def is_heading(self) -> bool:
        title = self.outline.timeline("section").at(self.start + len(self.text) - 1)
        return bool(title) and (title or "").split() == self.text.split()


class Marker:
    """Marks the words that pass the selection and, given `level`, are harder than that."""

    def __init__(self, selection: Selection, level: str | None) -> None:
        self._selection = selection
        self._levels: Levels = selection.levels
        names = self._levels.names
        self._easy = set(names[: names.index(level) + 1] if level else ())
        self._forms = PerForms(self._judge)

    def lines(self, passages: Iterable[Passage]) -> list[MarkedLine]:
        """All the lines, or with `--where` those that have a word in its range."""
        lines: list[MarkedLine] = []
        for passage in self._selection.passages(passages):
            own = self._cut(passage)
            if own and lines and passage.offset and _goes_on(lines[-1], own[0]):
                lines[-1].parts.extend(own.pop(0).parts)
            lines += own
        return lines

    def _judge(self, forms: Columns) -> tuple[Mask, list[str | None]]:
        levels = self._levels.of(forms)
        hard = [
            level not in self._easy if level else not _needs_no_level(origin, tag or "")
            for level, origin, tag in zip(levels, forms["origin"], forms["tag"], strict=True)
        ]
        is_word = [any(map(str.isalpha, each)) for each in forms["headword"]]
        marked = self._selection.accepts(forms) & np.array(is_word, np.bool_)
        return marked & np.array(hard, np.bool_) if self._easy else marked, levels

    def _cut(self, passage: Passage) -> list[MarkedLine]:
        """The passage's share of each line that is in the range."""
        hard, levels = self._forms(passage.forms)
        within = self._selection.within(passage)
        lines_within = set(passage.lines(np.flatnonzero(within)).tolist())
        parts, done = [], 0
        for word in np.flatnonzero(hard.take(passage.ids) & within).tolist():
            start, end = (
                int(each[word]) - passage.offset for each in (passage.starts, passage.ends)
            )
            parts.append(MarkedPart(passage.text[done:start]))
            parts.append(MarkedPart(passage.text[start:end], True, levels[passage.ids[word]]))
            done = end
        lines = [MarkedLine(passage.outline, passage.first_line, passage.offset, [])]
        offset = passage.offset
        for part in [*parts, MarkedPart(passage.text[done:])]:
            for index, text in enumerate(part.text.split("\n")):
                if index:
                    offset += 1
                    lines.append(MarkedLine(passage.outline, lines[-1].number + 1, offset, []))
                lines[-1].parts.extend([part._replace(text=text)] * bool(text))
                offset += len(text)
        if not lines[-1].parts:
            lines.pop()
        is_whole = bool(within.all())
        return [line for line in lines if is_whole or line.number in lines_within]


def _goes_on(line: MarkedLine, rest: MarkedLine) -> bool:
    return (line.outline.name, line.number) == (rest.outline.name, rest.number)


def _needs_no_level(origin: str | None, tag: str) -> bool:
    """A list of levels has no names, and few of the words that serve as grammar."""
    return origin == "proper" or tag.endswith(("非自立可能", "助動詞語幹"))
