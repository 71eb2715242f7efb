"""The index as a book prints it: in columns, under kana headings."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from typing import IO, Any, NamedTuple

from nlri._corpus.row_key import word_class
from nlri._corpus.where import short_names
from nlri._render.labels import Labels
from nlri._render.report import Record, Report
from nlri._render.writers import text
from nlri._stats.index import BookIndex, IndexEntry
from nlri._text.characters import to_hiragana
from nlri._text.display import harmless

FIELDS = ("word", "reading", "pos", "places")
FURTHER = ("headword", "headword_reading", "tag", "count", "references")
_LEADER_END = 36


class IndexLine(NamedTuple):
    """An entry as it is printed. `beside` has its reading, and what tells it from its like."""

    word: str
    beside: str
    first: str
    rest: str


class IndexReport(Report[Record]):
    _template = "index.html"
    _further = FURTHER

    def __init__(self, index: BookIndex, columns: int, **more: Any) -> None:
        super().__init__("index", FIELDS, self._records_of, **more)
        self._index, self._column_count = index, columns

    def _with_fields(self, fields: tuple[str, ...], shown: tuple[str, ...]) -> Report[Record]:
        self.fields = (*FIELDS, *(each for each in FURTHER if each in fields))
        return super()._with_fields(fields, shown)

    def _records_of(self) -> Iterator[Record]:
        for entry in self._index.entries:
            row = entry._asdict() | {"count": entry.tokens}
            row["places"] = [self._index.places[place].name for place in entry.places]
            if "references" in self.fields:
                row["references"] = self._references(entry)
            yield {field: row[field] for field in self.fields}

    def _references(self, entry: IndexEntry) -> str:
        return ", ".join(f"{a}–{b}" if b else a for a, b in self._index.runs(entry))

    def _sections(self, labels: Labels) -> list[tuple[str, list[IndexLine]]]:
        entries = self._index.entries
        alike = Counter((entry.word, entry.reading) for entry in entries)
        headwords = Counter((entry.word, entry.reading, entry.headword) for entry in entries)

        def line(entry: IndexEntry) -> IndexLine:
            note = ""
            if alike[entry.word, entry.reading] > 1:
                is_told = headwords[entry.word, entry.reading, entry.headword] == 1
                note = (
                    entry.headword
                    if is_told and entry.headword != entry.word
                    else _kind(entry, labels)
                )
            beside = f"（{entry.reading}）" * (entry.reading != to_hiragana(entry.word))
            beside += f"〔{note}〕" * bool(note)
            first = self._index.places[entry.places[0]].label
            cells = entry.word, beside, first, self._references(entry).removeprefix(first)
            return IndexLine(*map(harmless, cells))

        by_initial = groupby(entries, lambda entry: entry.initial)
        return [(kana or labels("index.others"), list(map(line, own))) for kana, own in by_initial]

    def _legend(self, labels: Labels, marks: str) -> list[str]:
        """What the numbers mean, and the lessons that they stand for."""
        legend = [labels(f"index.{self._index.by}", marks=labels(f"index.{marks}"))]
        if self._index.by == "lesson":
            places = self._index.places
            names = short_names([place.name for place in places])
            named = (f"{place.label}＝{name}" for place, name in zip(places, names, strict=True))
            legend.append(harmless("　".join(named)))
        return legend

    def _text(self, labels: Labels) -> Iterator[str]:
        yield "".join(f"{line}\n" for line in self._legend(labels, "starred"))
        for heading, lines in self._sections(labels):
            yield f"\n【{heading}】\n"
            for word, beside, first, rest in lines:
                head = word + beside
                yield f"{head} {'.' * max(_LEADER_END - text.width(head), 2)} {first}*{rest}\n"
        yield from self._text_footer(labels)

    def _context(self, labels: Labels) -> dict[str, Any]:
        return {
            "sections": self._sections(labels),
            "legend": self._legend(labels, "bold"),
            "column_count": self._column_count,
        }

    def _write_docx(self, file: IO[Any], labels: Labels) -> None:
        from nlri._render import textbook_docx

        sections, legend = self._sections(labels), self._legend(labels, "bold")
        textbook_docx.index(labels("title.index"), legend, sections, self._column_count).save(file)


def _kind(entry: IndexEntry, labels: Labels) -> str:
    is_name = word_class(entry.pos, entry.tag) == "name"
    return labels("index.name") if is_name else labels.value("pos", entry.pos)
