"""The findings of a check, as records, for a terminal, and as a page."""

from collections.abc import Iterator, Sequence
from copy import copy
from functools import cached_property
from typing import Any, NamedTuple

from nlri._corpus.where import short_names
from nlri._model.errors import warn
from nlri._model.messages import Message
from nlri._render.labels import Labels
from nlri._render.report import Record, Report
from nlri._render.writers.cells import Cells
from nlri._render.writers.records import Dialect
from nlri._render.writers.text import pad, width
from nlri._text.display import harmless
from nlri._usage.excerpts import Excerpt
from nlri._usage.findings import Blank, Finding, joined

FIELDS = (
    *("document", "line", "start", "end", "text", "kind", "score", "suggestions"),
    *("left", "right", "counts"),
)
# Below this, most good phrases are missing from a corpus, and so are most corrections.
ENOUGH_WORDS = 500_000
_SMALL = Message(
    "check.small-corpus",
    "This corpus is too small to judge by: it has {words:,} words, and needs about "
    "{enough:,} or more. Most errors will be missed, and good wording may be marked.",
)
_BAR = 20


class FindingCard(NamedTuple):
    """A finding as it is shown. A bar is a phrase, its count, and whether the text has it."""

    place: Excerpt
    kind: str
    score: float
    reason: str
    suggestions: dict[str, Excerpt | None]
    bars: list[tuple[str, int, bool]]
    language: str


class CheckReport(Report[Record]):
    """`size` is that of the counted text, in words, and `language` is its language."""

    _template = "check.html"
    _further = ("reason", "example")
    _shown: Sequence[str] = ("document", "line", "left", "text", "right", "suggestions", *_further)

    def __init__(
        self,
        findings: list[Finding],
        *,
        sentences: int,
        size: int,
        language: str,
        is_builtin: bool,
        **details: Any,
    ) -> None:
        super().__init__("check", FIELDS, (), **details)
        self._findings, self._sentences = findings, sentences
        self._size, self._language, self._is_builtin = size, language, is_builtin

    def __iter__(self) -> Iterator[Record]:
        for note in self._notes():
            warn(note)
        return ({field: row[field] for field in self.fields} for row in self._dicts(Labels("en")))

    def _with_fields(self, fields: tuple[str, ...], shown: tuple[str, ...]) -> Report[Any]:
        table = copy(self)
        table.fields, table._shown, table._template = fields, shown, Report._template
        return table

    def _dicts(self, labels: Labels) -> Iterator[Record]:
        """All that a finding has, of which the sentences are in the language of `labels`."""
        for finding in self._findings:
            card = self._card(labels, finding)
            example = next(iter(card.suggestions.values()), None)
            yield finding.place._asdict() | {
                "kind": finding.kind,
                "score": finding.score,
                "suggestions": list(finding.suggestions),
                "counts": {name: times for name, times, _ in card.bars},
                "reason": card.reason,
                "example": example and _quoted(example),
            }

    def _records(self, dialect: Dialect) -> Iterator[str]:
        rows = ([row[field] for field in self.fields] for row in self._dicts(Labels("en")))
        return dialect.lines(self.fields, rows if dialect.keyed else self._cells())

    def _cells(self, fields: Sequence[str] = ()) -> Iterator[Cells]:
        return ([row[field] for field in fields or self.fields] for row in self._flat(Labels("en")))

    def _shown_cells(self, labels: Labels, fields: Sequence[str] = ()) -> Iterator[Cells]:
        for row in self._flat(labels):
            row["kind"] = labels(f"check.kind.{row['kind']}")
            row["document"] = self._short_names[row["document"]]
            yield [row[field] for field in fields or self._shown]

    def _flat(self, labels: Labels) -> Iterator[Record]:
        """A suggestion may hold spaces, so in a table a bar parts them."""
        for row in self._dicts(labels):
            counts = (f"{phrase}: {times}" for phrase, times in row["counts"].items())
            yield row | {
                "suggestions": " | ".join(row["suggestions"]),
                "counts": " | ".join(counts),
            }

    def _heading(self, field: str, labels: Labels) -> str:
        return labels.values("check.field").get(field) or labels.field(field)

    def _notes(self) -> list[Message]:
        is_small = self._size < ENOUGH_WORDS
        return [_SMALL.fill(words=self._size, enough=ENOUGH_WORDS)] if is_small else []

    def _cautions(self, labels: Labels) -> list[str]:
        return [*super()._shown_notes(labels), labels("check.remark")]

    def _credits(self, labels: Labels) -> list[str]:
        return [labels("check.credit")] if self._is_builtin else []

    def _shown_notes(self, labels: Labels) -> list[str]:
        return self._cautions(labels) + self._credits(labels)

    def _context(self, labels: Labels) -> dict[str, Any]:
        if self._template == Report._template:
            return super()._context(labels)
        # The cautions must be read first, so they move from the page's foot to its head.
        return {
            "findings": [self._card(labels, finding) for finding in self._findings],
            "sentences": self._sentences,
            "cautions": self._cautions(labels),
            "notes": lambda: self._credits(labels),
        }

    def _text(self, labels: Labels) -> Iterator[str]:
        if self._template == Report._template:
            yield from super()._text(labels)
            return
        for finding in self._findings:
            lines = _lines(finding.place.document, self._card(labels, finding))
            yield "".join(f"{harmless(line)}\n" for line in lines) + "\n"
        yield labels("check.summary", count=len(self._findings), sentences=self._sentences) + "\n"
        yield from self._text_footer(labels)

    def _card(self, labels: Labels, finding: Finding) -> FindingCard:
        def named(line: Excerpt) -> Excerpt:
            return line._replace(document=self._short_names.get(line.document, line.document))

        bars = [
            (joined((_spelt(labels, each) for each in words), self._language), times, is_written)
            for words, times, is_written in finding.counts
        ]
        return FindingCard(
            named(finding.place),
            labels(f"check.kind.{finding.kind}"),
            finding.score,
            _reason(labels, finding, bars[0][0], bars[1][0] if finding.suggestions else ""),
            {text: line and named(line) for text, line in finding.suggestions.items()},
            bars,
            self._language,
        )

    @cached_property
    def _short_names(self) -> dict[str, str]:
        """A page gets passed on, and a path tells of its owner."""
        checked = [finding.place.document for finding in self._findings]
        examples = (line for finding in self._findings for line in finding.suggestions.values())
        quoted = [line.document for line in examples if line and line.line]
        groups = [list(dict.fromkeys(names)) for names in (quoted, checked)]
        return dict(pair for each in groups for pair in zip(each, short_names(each), strict=True))


def _spelt(labels: Labels, word: str | Blank) -> str:
    if not isinstance(word, Blank):
        return word
    if word.kind == "any":
        return "〜"
    if word.kind == "class":
        return f"〈{labels('check.like', noun=word.ending)}〉"
    name = labels.values("check.blank").get(word.kind) or labels.value("pos", word.kind)
    return f"〈{name}{'…' * bool(word.ending)}{word.ending}〉"


def _reason(labels: Labels, finding: Finding, written: str, usual: str) -> str:
    """Why, and for a particle also what the suggested one is for."""
    name, words = finding.reason
    # A user's table of patterns may name a reason of its own.
    key = name if name in labels.values("check.reason") else "form"
    reason = labels(f"check.reason.{key}", written=written, usual=usual, **words)
    use = finding.kind == "particle" and labels.values("check.use").get(words.get("new", ""))
    return labels("check.two_sentences", first=reason, second=use) if use else reason


def _lines(document: str, card: FindingCard) -> Iterator[str]:
    change = f" → {' / '.join(card.suggestions)}" if card.suggestions else ""
    remark = f"({card.kind}, {card.score:.1f})"
    yield f"{document}:{card.place.line}: {card.place.text}{change}  {remark}"
    yield f"  {_marked(card.place)}"
    yield f"  {card.reason}"
    widest = max(width(harmless(phrase)) for phrase, _, _ in card.bars)
    most = max(1, *(times for _, times, _ in card.bars))
    for phrase, times, is_written in card.bars:
        figure, bar = f"{times:,}".rjust(len(f"{most:,}")), "#" * -(-_BAR * times // most)
        mark = "?" if is_written else " "
        yield f"  {mark} {pad(harmless(phrase), widest)}  {figure} {bar}".rstrip()
    for suggestion, example in card.suggestions.items():
        if example:
            yield f"  {suggestion}: {_quoted(example)}"


def _marked(line: Excerpt) -> str:
    return f"{line.left}【{line.text}】{line.right}"


def _quoted(line: Excerpt) -> str:
    return f"{_marked(line)}  ({line.source})"
