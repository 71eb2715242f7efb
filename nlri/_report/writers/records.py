"""TSV, CSV and JSON Lines: the formats with one record a row and nothing else."""

import json
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from nlri._report.writers.cells import Cells, flat, is_number

# Japanese Excel takes the full-width signs for the start of a formula too.
_FORMULA = re.compile(r"[\t\r]|\s*[-=+@－＝＋＠]")
# What Excel would rewrite as a number or a date: 1.20, 007, 1-2, 3E5, or very many digits.
_REWRITTEN = re.compile(r"\d+\.\d*0|0\d+|\d+(?:[-/:]\d+)+|\d+[eE]\d+|\d{12,}")
_TSV_SPECIAL = re.compile('[\t\r\n"]')
_CSV_SPECIAL = re.compile('[\t\r\n",]')
# Some readers of JSON Lines take these for line ends, and JSON does not escape them.
_LINE_ENDS = re.compile("[\x85\u2028\u2029]")
_to_json = json.JSONEncoder(ensure_ascii=False, separators=(", ", ": ")).encode


def _quote(text: str, special: re.Pattern[str]) -> str:
    return '"' + text.replace('"', '""') + '"' if special.search(text) else text


def _tsv_cell(value: object) -> str:
    return _quote(flat(value), _TSV_SPECIAL)


def _csv_cell(value: object) -> str:
    text = flat(value)
    if is_number(value):
        return text
    if _FORMULA.match(text):
        text = "'" + text
    elif _REWRITTEN.fullmatch(text):
        text += "\t"
    return _quote(text, _CSV_SPECIAL)


def _json_cell(value: object) -> str:
    return _LINE_ENDS.sub(lambda end: f"\\u{ord(end[0]):04x}", _to_json(value))


class Dialect(NamedTuple):
    """A row is each field's prefix and cell in turn, then `end`.

    The parts are open to use, so that a long report can make a cell once for many rows.
    """

    cell: Callable[[object], str]
    separator: str
    end: str
    mark: str = ""
    keyed: bool = False

    def prefixes(self, fields: Sequence[str]) -> list[str]:
        gaps = ["{" if self.keyed else "", *[self.separator] * (len(fields) - 1)]
        keys = [f"{self.cell(field)}: " if self.keyed else "" for field in fields]
        return [gap + key for gap, key in zip(gaps, keys, strict=True)]

    def header(self, fields: Sequence[str]) -> str:
        if self.keyed:
            return ""
        return self.mark + self.separator.join(map(self.cell, fields)) + self.end

    def join(self, prefixes: Sequence[str], values: Cells) -> str:
        cell = self.cell
        return "".join([pre + cell(value) for pre, value in zip(prefixes, values, strict=True)])

    def lines(self, fields: Sequence[str], rows: Iterable[Cells]) -> Iterator[str]:
        prefixes = self.prefixes(fields)
        return (self.join(prefixes, row) + self.end for row in rows)


DIALECTS = {
    "tsv": Dialect(_tsv_cell, "\t", "\n"),
    "csv": Dialect(_csv_cell, ",", "\r\n", mark="\ufeff"),
    "jsonl": Dialect(_json_cell, ", ", "}\n", keyed=True),
}
