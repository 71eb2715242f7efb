"""A text rewritten line for line. A text that is a list of names or addresses is read as one."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby, tee
from typing import IO, TYPE_CHECKING, Any, NamedTuple

import numpy as np

from nlri._analysis.passage import Passage
from nlri._corpus.columns import PerForms
from nlri._corpus.open import Texts
from nlri._corpus.selection import Selection
from nlri._lists.listing import lines_summary, warn_of_unread
from nlri._lists.reader import Cell, ListReader
from nlri._lists.transcribe.base import Transcriber, split_lines
from nlri._model.errors import warn
from nlri._model.fields import Form
from nlri._render.labels import Labels
from nlri._render.listing import DoubtText, labelled
from nlri._render.report import Record, Report
from nlri._render.writers.cells import Cells
from nlri._sources.document import Outline, Ruby
from nlri._sources.files import is_folder
from nlri._text.characters import has_kanji

if TYPE_CHECKING:
    from nlri._render.handout import HandoutParagraph

# Stands for a line end that only wraps a paragraph.
_WRAP = "\u2060"


class _RewrittenLine(NamedTuple):
    number: int
    start: int
    text: str
    result: str
    doubt: DoubtText | None


class Transcript(Report[Record]):
    """Without a `reader`, every text is running text. A `selection` keeps only some lines."""

    def __init__(
        self,
        texts: Texts,
        rewriter: Transcriber,
        reader: ListReader | None,
        selection: Selection | None,
        kind: str | None,
        doubts: bool,
    ) -> None:
        fields = ("document", "line", "text", rewriter.field, *["doubt"] * doubts)
        super().__init__("romanize", fields, self._dicts, texts=[texts])
        self._rewriter, self._reader, self._selection = rewriter, reader, selection
        self._kind, self._has_doubts = kind, doubts
        self._shown = fields[len(texts.sources) == 1 and not is_folder(texts.sources[0]) :]

    def _dicts(self) -> Iterator[dict[str, Any]]:
        for outline, passages in self._documents():
            for number, _, *values in self._lines(outline, passages):
                yield dict(zip(self.fields, (outline.name, number, *values), strict=False))

    def _text(self, labels: Labels) -> Iterable[str]:
        for outline, passages in self._documents():
            for *_, result, doubt in self._lines(outline, passages):
                yield f"{result}\t{labelled(doubt, labels)}\n" if doubt else f"{result}\n"

    def _shown_cells(self, labels: Labels, fields: Sequence[str] = ()) -> Iterator[Cells]:
        rows = super()._shown_cells(labels, fields)
        return ([labelled(value, labels) for value in row] for row in rows)

    def _context(self, labels: Labels) -> dict[str, Any]:
        return super()._context(labels) | ({} if self._has_doubts else {"is_running_text": True})

    def _write_docx(self, file: IO[Any], labels: Labels) -> None:
        from nlri._render.handout import write_handout

        if self._has_doubts:
            return super()._write_docx(file, labels)
        write_handout(file, self._handout())

    def _handout(self) -> "Iterator[Iterator[HandoutParagraph]]":
        return (self._paragraphs(*document) for document in self._documents())

    def _paragraphs(
        self, outline: Outline, passages: Iterator[Passage]
    ) -> "Iterator[HandoutParagraph]":
        from nlri._render.handout import HandoutParagraph

        if self._rewriter.field == "furigana":
            passages = map(_unwrapped, passages)
        headings = list(reversed(outline.headings))
        for _, start, text, result, _ in self._lines(outline, passages):
            while headings and headings[-1].end <= start:
                headings.pop()
            parts = getattr(result, "parts", [(result, None)])
            parts = [(run.replace(_WRAP, ""), gloss) for run, gloss in parts]
            is_heading = bool(headings) and headings[-1].start < start + len(text)
            yield HandoutParagraph(text, parts, headings[-1] if is_heading else None)

    def _lines(self, outline: Outline, passages: Iterator[Passage]) -> Iterator[_RewrittenLine]:
        """A line is selected if one of its words is, and an empty one if the line above it is."""
        selected = None
        if self._selection:
            held = list(passages)
            selected = np.concatenate([each.starts[self._selection.within(each)] for each in held])
            passages = iter(held)
        start, is_kept = 0, selected is None
        for number, (text, result, doubt) in enumerate(self._rewritten(outline, passages), 1):
            if selected is not None and text.strip():
                is_kept = np.diff(selected.searchsorted([start, start + len(text)]))[0] > 0
            if is_kept:
                yield _RewrittenLine(number, start, text, result, doubt)
            start += len(text) + 1

    def _rewritten(
        self, outline: Outline, passages: Iterator[Passage]
    ) -> Iterator[tuple[str, str, DoubtText | None]]:
        first = next(passages)
        passages, reader = chain([first], passages), self._reader
        layout = reader.layout(first.text.split("\n"), self._kind) if reader else "text"
        if not reader or (layout in ("text", "title") and not self._has_doubts):
            ours, theirs = tee(_warning_of_unread(passages))
            texts = split_lines(passage.text for passage in theirs)
            pairs = zip(texts, self._rewriter.lines(ours), strict=True)
            return ((text, result, None) for text, result in pairs)
        entries = reader.read(_cells(list(passages)), layout)
        warn_of_unread(word for entry in entries if entry.doubts for word in entry.words)
        doubted = [number for number, entry in enumerate(entries, 1) if entry.doubts]
        if summary := lines_summary(outline.name, layout, doubted, self._has_doubts):
            warn(summary)
        return (
            (entry.text, result, DoubtText.of(entry.doubt) if self._has_doubts else None)
            for entry, result in zip(entries, self._rewriter.entries(entries), strict=True)
        )

    def _documents(self) -> Iterator[tuple[Outline, Iterator[Passage]]]:
        everything: Iterable[Passage] = self._texts[0]
        if self._selection:
            # Lines are counted through all passages; this refuses a field that no text has.
            everything = list(everything)
            list(self._selection.passages(everything))
        begun, outline = 0, Outline("")

        def document(passage: Passage) -> tuple[int, Outline]:
            nonlocal begun, outline
            if passage.offset == 0:
                begun, outline = begun + 1, passage.outline
            return begun, outline

        return ((outline, passages) for (_, outline), passages in groupby(everything, document))


def _cells(passages: list[Passage]) -> list[Cell]:
    """Each line, with its author's ruby."""
    rubies = [ruby for passage in reversed(passages) for ruby in reversed(passage.rubies)]
    cells, start = [], 0
    for line in split_lines(passage.text for passage in passages):
        own = []
        while rubies and rubies[-1].start < start + len(line):
            first, stop, reading = rubies.pop()
            own.append(Ruby(first - start, stop - start, reading))
        cells.append(Cell.glossed(line, own) if own else Cell(line))
        start += len(line) + 1
    return cells


def _unwrapped(passage: Passage) -> Passage:
    """The same passage, in which no line ends within a sentence."""
    lines, at = passage.text.split("\n"), passage.offset
    pieces: list[str] = []
    for line in lines[:-1]:
        at += len(line) + 1
        before, after = passage.starts.searchsorted(at) - 1, passage.ends.searchsorted(at, "right")
        wraps = (
            before >= 0
            and after < len(passage)
            and passage.sentences[before] == passage.sentences[after]
        )
        pieces += line, _WRAP if wraps else "\n"
    return passage.changed(text="".join([*pieces, lines[-1]]))


def _warning_of_unread(passages: Iterable[Passage]) -> Iterator[Passage]:
    is_unread = PerForms(lambda columns: np.fromiter(map(has_kanji, columns["reading"]), bool))
    unread: list[Form] = []
    for passage in passages:
        words = np.flatnonzero(is_unread(passage.forms).take(passage.ids))
        unread += map(passage.form, words.tolist())
        yield passage
    warn_of_unread(unread)
