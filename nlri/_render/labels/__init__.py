"""The words of reports and pages in each language, read from the tables in this folder."""

import re
from functools import cache, lru_cache
from pathlib import Path

from nlri._files.tables import read_rows
from nlri._model import doubts
from nlri._model.errors import check_choice
from nlri._model.fields import WORD_FIELDS
from nlri._model.messages import LANGUAGES, Message, flag

# The options whose values are FIELD=VALUE.
_CONDITIONS = ("where", "against_where", "new")


class Labels:
    """One language's labels: `labels("rows", count=3)` fills in the label with the key "rows"."""

    def __init__(self, lang: str) -> None:
        check_choice("lang", lang, LANGUAGES)
        self.lang = lang

    def __call__(self, key: str, /, **values: object) -> str:
        return _read(self.lang)[key].format(**values)

    def field(self, name: str) -> str:
        """A column's heading. A column named by the user's data, such as a lesson, has no label."""
        return _read(self.lang).get(f"field.{name}", name)

    def value(self, field: str, value: str) -> str:
        """The label of a field's value (`pos.noun`), or the value itself if it has none."""
        if field == "doubt":
            return _doubt(self.lang, value)
        if field in _CONDITIONS:
            return self._condition(value)
        return self.values(field).get(value, value)

    def pair(self, field: str, value: str) -> str:
        return self("report.pair", field=self.field(field), value=value)

    def _condition(self, condition: str) -> str:
        """Of a field alone, or of FIELD=VALUE for each of its values."""
        start, sign, _ = condition.partition("=")
        values = [each.strip() for each in re.split(rf"(?<!\S){re.escape(start)}==?", condition)]
        if not sign:
            return self.field(start)
        pair = self.pair(start.removesuffix("!"), ", ".join(values[1:]))
        return self("report.except", pair=pair) if start.endswith("!") else pair

    def has_values(self, field: str) -> bool:
        return field == "doubt" or bool(self.values(field))

    def message(self, message: Message) -> str:
        """A message as a page shows it, where an option is known by its control's label."""
        controls = self.values("option")
        return message.text(
            self.lang,
            lambda name: (
                self("report.control", label=controls[name]) if name in controls else flag(name)
            ),
        )

    def values(self, field: str) -> dict[str, str]:
        """The labels of all the values of a field."""
        return _values(self.lang, field)


@cache
def _read(lang: str) -> dict[str, str]:
    tables = sorted(Path(__file__).parent.glob("*.tsv"))
    rows = (row for table in tables for row in read_rows(table, "key", *LANGUAGES))
    fields = {f"field.{name}": getattr(field, lang) for name, field in WORD_FIELDS.items()}
    return fields | {row.text("key"): row.text(lang) for row in rows}


@lru_cache(4096)
def _doubt(lang: str, doubt: str) -> str:
    reason = doubts.explained(doubt)
    values = {field: Labels(lang).value(field, str(each)) for field, each in reason.values.items()}
    return reason.fill(**values).text(lang)


@cache
def _values(lang: str, field: str) -> dict[str, str]:
    # The keys of titles and headings look like values of the fields "title" and "field".
    prefix = f"{field}."
    labels = {} if field in ("title", "field") else _read(lang)
    return {key.removeprefix(prefix): labels[key] for key in labels if key.startswith(prefix)}
