"""The profile for people: a small table and a chart for each family of shares."""

from collections.abc import Iterable, Iterator
from typing import IO, Any, NamedTuple

from nlri._corpus.wordset import WordSet
from nlri._files.tables import Tables
from nlri._model.messages import Message
from nlri._render.labels import Labels
from nlri._render.report import Record, Report
from nlri._render.table import ColumnReport, namer, sliced
from nlri._render.writers import text
from nlri._render.writers.cells import Cells, TableColumns
from nlri._stats.profile import FAMILIES, KNOWN, Measures, share_fields
from nlri._stats.survey.groups import headings
from nlri._text.display import harmless

_CHARTED_GROUPS = 40
_TONES = 12
_UNCOVERED = 50


class _Table(NamedTuple):
    title: str
    columns: TableColumns
    rows: list[Cells]


class Profile(ColumnReport):
    """People get a small table for each family of shares, without the columns that are all 0."""

    _template = "profile.html"

    def __init__(
        self,
        per: str | None,
        columns: dict[str, list[Any]],
        measures: Measures,
        known: WordSet | None,
        tables: Tables,
        **more: Any,
    ) -> None:
        self._members = {"level": measures.level_values, **FAMILIES}
        by_family = {name: share_fields(name, each) for name, each in self._members.items()}
        shares = [field for each in by_family.values() for field in each if field in columns]
        self._sizes = [field for field in columns if field not in {"group", *shares}]
        self._further = [*by_family["level"], "readability"]
        formats = dict.fromkeys(self._sizes, ",")
        formats |= dict.fromkeys([*shares, *by_family["level"], *KNOWN], ".1%")
        fields = ["group", *self._sizes, *shares]
        size = len(columns["group"])
        super().__init__("profile", fields, size, sliced(columns), formats=formats, **more)
        self._per, self._values, self._knowledge = per, columns, tables
        self._measures, self._known = measures, known

    def _with_fields(self, fields: tuple[str, ...], shown: tuple[str, ...]) -> Report[Record]:
        self._work_out(fields)
        self.fields = tuple(dict.fromkeys((*self.fields, *fields)))
        return Report._with_fields(self, fields, shown)

    def _work_out(self, fields: Iterable[str]) -> None:
        for field in fields:
            if field not in self._values:
                measure = self._measures
                self._values |= (
                    measure.readability() if field == "readability" else measure.level_shares()
                )

    def _for_people(self) -> None:
        """A page has the levels and the readability unasked, unless they would take long."""
        if self._measures.is_small:
            self._work_out(self._further)

    def _notes(self) -> list[Message]:
        has_levels = any(field.startswith("level_") for field in self.fields)
        return [*super()._notes(), *(self._measures.levels.notes() if has_levels else ())]

    def _heading(self, field: str, labels: Labels) -> str:
        for family in self._members:
            if name := self._labelled_shares(family, labels).get(field):
                return f"{labels(f'profile.{family}')}: {name}"
        return labels.field(self._per if field == "group" and self._per else field)

    def _labelled_shares(self, family: str, labels: Labels) -> dict[str, str]:
        members, label = self._members[family], namer(family, labels, self._knowledge)
        names = (label(None if member == "none" else member) for member in members)
        return dict(zip(share_fields(family, members), names, strict=True))

    def _names(self, labels: Labels) -> list[str]:
        names = self._values["group"]
        return headings(self._per, names) if self._per else [labels("profile.all")] * len(names)

    def _families(self, labels: Labels) -> Iterator[tuple[str, dict[str, str]]]:
        """The title of each family, and the label of each of its fields that is not all 0."""
        for family in self._members:
            shares = self._labelled_shares(family, labels)
            used = {field: shares[field] for field in shares if any(self._values.get(field, ()))}
            if used:
                yield labels(f"profile.{family}"), used

    def _tables(self, labels: Labels) -> Iterator[_Table]:
        figures = self._sizes + ["readability"] * any(self._values.get("readability", ()))
        sizes = labels("profile.sizes"), {field: labels.field(field) for field in figures}
        for title, fields in (sizes, *self._families(labels)):
            columns = TableColumns(["group", *fields], labels, self._formats)
            columns.headings = [labels.field(self._per or "group"), *fields.values()]
            rows = zip(self._names(labels), *map(self._values.get, fields), strict=True)
            yield _Table(title, columns, list(rows))

    def _text(self, labels: Labels) -> Iterator[str]:
        self._for_people()
        for index, table in enumerate(self._tables(labels)):
            yield "\n" * (index > 0) + f"[{table.title}]\n"
            yield from text.table(table.columns, table.rows)
        for title, words in self._word_lists(labels):
            yield f"\n[{title}]\n{words}\n"
        yield f"\n{labels('profile.all_uncovered')}\n" if self._known else ""
        yield from self._text_footer(labels)

    def _word_lists(self, labels: Labels) -> list[tuple[str, str]]:
        """The words that the known ones leave, and the entries that are no words."""
        if not self._known:
            return []
        uncovered = self._measures.uncovered(_UNCOVERED)
        lists = {
            labels("profile.uncovered", count=_UNCOVERED): [f"{a}({b:,})" for a, b in uncovered],
            labels("profile.unmatched"): self._known.unmatched(),
        }
        return [(title, harmless("、".join(words))) for title, words in lists.items() if words]

    def _remarks_on_figures(self, labels: Labels) -> list[str]:
        """What a page must say of the figures that it has unasked."""
        remarks = [labels("profile.readability")] * any(self._values.get("readability", ()))
        notes = self._measures.levels.notes() if "level_none" in self._values else []
        return remarks + [labels.message(note) for note in notes if note not in self._notes()]

    def _remarks(self, labels: Labels) -> list[str]:
        return [*self._remarks_on_figures(labels), *super()._remarks(labels)]

    def _write_docx(self, file: IO[Any], labels: Labels) -> None:
        from nlri._render.writers import docx

        self._for_people()
        document = docx.new_document(labels("title.profile"))
        for title, columns, rows in self._tables(labels):
            document.add_heading(title, 2)
            right = dict.fromkeys(range(1, len(columns.fields)), "right")
            docx.add_table(document, columns.headings, list(map(columns.show, rows)), right)
        for title, words in self._word_lists(labels):
            document.add_heading(title, 2)
            document.add_paragraph(docx.printable(words))
        docx.add_remarks(document, ["", *self._remarks(labels)])
        document.save(file)

    def _context(self, labels: Labels) -> dict[str, Any]:
        self._for_people()
        values, names = self._values, self._names(labels)[:_CHARTED_GROUPS]
        shares = [self._stack(title, used, names) for title, used in self._families(labels)]
        if "known_tokens" in values:
            known = {"known_tokens": labels("profile.known")}
            shares.insert(0, self._stack(labels.field("known_tokens"), known, names))
        totals = {"tokens": sum(values["tokens"]), "types": sum(values["new_types"])}
        return {
            "groups": len(self._range),
            "charted": _CHARTED_GROUPS,
            "figures": [(labels.field(field), total) for field, total in totals.items()],
            "novelty": list(zip(names, values["types"], values["new_types"], strict=False)),
            "shares": shares,
            "tables": self._tables(labels),
            "remarks": self._remarks_on_figures(labels),
            "word_lists": self._word_lists(labels),
        }

    def _stack(self, title: str, fields: dict[str, str], names: list[str]) -> tuple[Any, ...]:
        """What the chart of a family needs: its title, its legend and its rows."""
        legend = [
            ("rest" if field.endswith(("_none", "_other")) else index % _TONES, label)
            for index, (field, label) in enumerate(fields.items())
        ]
        rows = zip(*(self._values[field] for field in fields), strict=True)
        return title, legend, list(zip(names, rows, strict=False))
