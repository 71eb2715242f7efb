"""Hits as lines with their context: records for programs, and rows of a table."""

from collections.abc import Iterator
from typing import NamedTuple

from nlri._analysis.passage import Passage
from nlri._render.fields import row_type
from nlri._render.words import Formatter
from nlri._render.writers.records import Dialect, utf8
from nlri._stats.concordance.hits import Hits
from nlri._stats.records import FormValues, Records

_NOT_UTF8 = b"\xff"


class Line(NamedTuple):
    """A line of a concordance: the `Word` fields of the keyword's first word, and its text."""

    document: str
    section: str | None
    page: str | None
    line: int
    start: int
    end: int
    sentence: int
    number: int
    surface: str
    reading: str
    roman: str
    lemma: str
    headword: str
    pos: str
    conjugation: str | None
    origin: str | None
    frequency: float | None
    thesaurus: tuple[str, ...]
    doubt: str | None
    left: str
    keyword: str
    right: str


CONTEXT = ("left", "keyword", "right")


class LineBuilder:
    """Turns hits into lines of some `fields`, with `width` characters of context on each side."""

    def __init__(self, fields: tuple[str, ...], values: FormValues, width: int) -> None:
        self._fields, self._width = fields, width
        self._records = Records([each for each in fields if each not in CONTEXT], values)
        self._make = row_type(Line, fields)._make

    def __call__(self, hits: Hits) -> Iterator[Line]:
        columns = self._records.columns(hits.passage, hits.first) | contexts(hits, self._width)
        return map(self._make, zip(*map(columns.__getitem__, self._fields), strict=True))


class FormattedLines:
    """Turns hits into the same lines as rows of TSV, CSV or JSON Lines."""

    def __init__(
        self, dialect: Dialect, fields: tuple[str, ...], values: FormValues, width: int
    ) -> None:
        self._formatter = Formatter(dialect, fields, values)
        self._end, self._width = utf8(dialect.end) + _NOT_UTF8, width

    def __call__(self, hits: Hits) -> list[bytes]:
        rows = self._formatter.records(
            hits.passage, hits.first, self._end, contexts(hits, self._width)
        )
        return rows.split(_NOT_UTF8)[:-1]


def contexts(hits: Hits, width: int) -> dict[str, list[str]]:
    """The left contexts, the keywords and the right contexts, each on one line."""
    text, origin = surroundings(hits.passage)
    context = text.replace("\n", " ").replace("\t", " ").replace("\f", " ")
    starts, ends = ((offsets - origin).tolist() for offsets in hits.spans())
    return {
        "left": [context[max(start - width, 0) : start] for start in starts],
        # A line end within a keyword only wraps the sentence.
        "keyword": [
            text[start:end].replace("\n", "") for start, end in zip(starts, ends, strict=True)
        ],
        "right": [context[end : end + width] for end in ends],
    }


def surroundings(passage: Passage) -> tuple[str, int]:
    """A passage's text with its margins, and the offset in the document at which that begins."""
    return passage.before + passage.text + passage.after, passage.offset - len(passage.before)
