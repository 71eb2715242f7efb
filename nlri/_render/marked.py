"""A text with its hard or unknown words marked."""

from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import IO, Any, NamedTuple

from nlri._corpus.levels import Levels
from nlri._model.messages import Message
from nlri._render.labels import Labels
from nlri._render.report import Record, Report
from nlri._stats.marking import MarkedLine, MarkedPart
from nlri._text.display import harmless

FIELDS = ("document", "line", "text", "words")


class ShownLine(NamedTuple):
    """`title` names the document, on the first line of each of several."""

    title: str
    is_heading: bool
    parts: list[MarkedPart]


class MarkedText(Report[Record]):
    _template = "marked.html"

    def __init__(self, lines: list[MarkedLine], levels: Levels, **more: Any) -> None:
        super().__init__("mark", FIELDS, self._records_of, **more)
        self._lines, self._levels = lines, levels

    def _records_of(self) -> Iterator[Record]:
        for line in self._lines:
            words = [part.text for part in line.parts if part.is_marked]
            yield dict(zip(FIELDS, (line.outline.name, line.number, line.text, words), strict=True))

    def _notes(self) -> list[Message]:
        return self._levels.notes()

    def _legend(self, labels: Labels) -> str:
        level, known = self._facts["level"], self._facts["known"]
        key = "mark.both" if level and known else "mark.level" if level else "mark.known"
        return harmless(labels(key, level=level))

    def _shown_lines(self) -> Iterator[ShownLine]:
        before = None
        are_several = len({line.outline.name for line in self._lines}) > 1
        for line in self._lines:
            title = PurePosixPath(line.outline.name).name * (
                are_several and line.outline.name != before
            )
            parts = [MarkedPart(harmless(a), b, c and harmless(c)) for a, b, c in line.parts]
            yield ShownLine(harmless(title), line.is_heading, parts)
            before = line.outline.name

    def _text(self, labels: Labels) -> Iterator[str]:
        for title, _, parts in self._shown_lines():
            yield f"[{title}]\n" * bool(title) + "".join(map(_bracketed, parts)) + "\n"
        yield f"\n{self._legend(labels)}\n"
        yield from self._text_footer(labels)

    def _context(self, labels: Labels) -> dict[str, Any]:
        return {"lines": self._shown_lines(), "legend": self._legend(labels)}

    def _write_docx(self, file: IO[Any], labels: Labels) -> None:
        from nlri._render import textbook_docx

        remarks = [self._legend(labels), *self._shown_notes(labels)]
        textbook_docx.marked(self._shown_lines(), remarks).save(file)


def _bracketed(part: MarkedPart) -> str:
    if not part.is_marked:
        return part.text
    return f"【{part.text}:{part.level}】" if part.level else f"【{part.text}】"
