"""The id of a sheet's row: which words it stands for, and hashes of what the row said.

With the hashes, an edit can be told from a change that the corpus has had since.
"""

import hashlib
import json
import re
import unicodedata
from base64 import b32decode, b32encode
from collections.abc import Callable, Mapping
from string import ascii_lowercase
from typing import NamedTuple

from nlri._corpus.corrections.correction import BASIC_FIELDS, FIELDS
from nlri._corpus.corrections.locator import CaseFilter
from nlri._corpus.corrections.sheets.excel import CUT, essence, is_number, may_be_altered, plain
from nlri._corpus.corrections.values import named, numbers_in
from nlri._corpus.fingerprints import cell_of
from nlri._corpus.row_key import RowKey
from nlri._model.fields import FORM_FIELDS, NUMBER, Form
from nlri._text.characters import without_spaces

COLUMNS = ("surface", *BASIC_FIELDS)
# These cannot be corrected, but look as if they could.
WATCHED = ("roman", "count")
Excerpt = Callable[[int, int], str]

_NEIGHBOURS = 8
_BOUNDARY = re.compile("[。\n]")
# A cell has two hashes: of what Excel is sure to leave of it, and of all of it.
_PLACE_LETTERS, _ESSENCE_LETTERS, _WHOLE_LETTERS = 5, 3, 2
_CELL_LETTERS = _ESSENCE_LETTERS + _WHOLE_LETTERS
_MARK_LETTERS = 7
# They begin and end with a letter, so that Excel makes no number or series of them.
# What follows the cells' hashes is younger than release 1.0.
_REVIEW_ID = re.compile(
    r"w(\d{1,9})-(\d{1,9})-(\d{1,9})-([a-z]{5})([a-z]{30})"
    r"(?:-(\d{1,9})-(\d{1,9})-([a-z2-7]*)-([ce])((?:[a-z]{7})*))?",
    re.ASCII,
)
_LIST_ID = re.compile("r([a-z2-7]+)-([a-z2-7]*)-((?:[a-z]{7})+)")


class CellHashes(NamedTuple):
    """A hash for each of some cells, which Excel's changes do not alter."""

    letters: str = ""

    @classmethod
    def of(cls, row: Mapping[str, object]) -> "CellHashes":
        marked = (name for name in row if name in FIELDS or name in WATCHED)
        return cls("".join(_mark(name, cell_of(row[name])) for name in marked))

    def has(self, column: str, cell: str) -> bool:
        return _mark(column, cell) in self._each()

    def contradict(self, column: str, cell: str) -> bool:
        """Whether the row was written with this column, and another value in it."""
        own = [each for each in self._each() if each[:2] == _mark(column, cell)[:2]]
        return bool(own) and not self.has(column, cell)

    def _each(self) -> list[str]:
        return re.findall("." * _MARK_LETTERS, self.letters)


class ListRowId(NamedTuple):
    """Of a row of the word list."""

    key: RowKey
    case_filter: CaseFilter
    marks: CellHashes

    @classmethod
    def parse(cls, id: str) -> "ListRowId | None":
        match = _LIST_ID.fullmatch(id)
        try:
            key = match and RowKey._make(_decoded(match[1]).split("\t"))
            return cls(key, _case_filter(match[2]), CellHashes(match[3])) if match and key else None
        except (ValueError, TypeError):
            return None

    def __str__(self) -> str:
        key = _encoded("\t".join(self.key))
        return f"r{key}-{_filter_code(self.case_filter)}-{self.marks.letters}"


class ReviewRowId(NamedTuple):
    """Of a word, which stood for some like cases in the documents up to the `newest`."""

    document: int
    start: int
    length: int
    place: str
    cells: str
    count_of_cases: int | None = None
    newest: int | None = None
    case_filter: CaseFilter = CaseFilter()
    was_corrected: bool = False
    marks: CellHashes = CellHashes()

    @classmethod
    def of(cls, document: int, start: int, end: int, excerpt: Excerpt, form: Form) -> "ReviewRowId":
        cells = "".join(_cell_hash(name, cell) for name, cell in cells_of(form).items())
        return cls(document, start, end - start, _place_hash(excerpt, start, end), cells)

    @classmethod
    def parse(cls, id: str) -> "ReviewRowId | None":
        if not (match := _REVIEW_ID.fullmatch(id)):
            return None
        word = int(match[1]), int(match[2]), int(match[3]), match[4], match[5]
        if not match[6]:
            return cls(*word)
        try:
            cases = int(match[6]), int(match[7]), _case_filter(match[8])
        except (ValueError, TypeError):
            return None
        return cls(*word, *cases, match[9] == "c", CellHashes(match[10]))

    def __str__(self) -> str:
        word = f"w{self.document}-{self.start}-{self.length}-{self.place}{self.cells}"
        cases = f"{self.count_of_cases}-{self.newest}-{_filter_code(self.case_filter)}"
        return f"{word}-{cases}-{'c' if self.was_corrected else 'e'}{self.marks.letters}"

    def is_at(self, excerpt: Excerpt, start: int) -> bool:
        """Whether the word and its neighbours stand at `start`."""
        return _place_hash(excerpt, start, start + self.length) == self.place

    def said(self, column: str, value: str) -> bool:
        """Whether the row was written with this value."""
        return self._has(column, _cell_hash(column, value))

    def may_have_said(self, column: str, cell: str, *, lossy: bool) -> bool:
        """Whether it was written with this cell, or with one that Excel could turn into it."""
        letters = _ESSENCE_LETTERS if may_be_altered(cell, lossy=lossy) else _CELL_LETTERS
        return self._has(column, _cell_hash(column, cell)[:letters])

    def _has(self, column: str, letters: str) -> bool:
        return self.cells.startswith(letters, COLUMNS.index(column) * _CELL_LETTERS)


def cells_of(form: Form) -> dict[str, str]:
    return {name: cell_of(getattr(form, name)) for name in COLUMNS}


def _encoded(text: str) -> str:
    """In small letters and digits, which every spreadsheet and encoding keeps."""
    return b32encode(text.encode("utf-16-be", "surrogatepass")).decode().rstrip("=").lower()


def _decoded(code: str) -> str:
    return b32decode(code.upper() + "=" * (-len(code) % 8)).decode("utf-16-be", "surrogatepass")


def _filter_code(case_filter: CaseFilter) -> str:
    compact = json.dumps(case_filter, ensure_ascii=False, separators=(",", ":"))
    return _encoded(compact) if any(case_filter) else ""


def _case_filter(code: str) -> CaseFilter:
    if not code:
        return CaseFilter()
    pos, where, query, text = json.loads(_decoded(code))
    patterns = (each and str(each) for each in (query, text))
    return CaseFilter(tuple(map(str, pos)), tuple(map(str, where)), *patterns)


def _mark(column: str, cell: str) -> str:
    """Two letters for the column, and the rest for its value."""
    value = unicodedata.normalize("NFC", plain(named(column, cell)))
    if column == "thesaurus":
        value = " ".join(number.rstrip("0") for number in numbers_in(cell))
    elif column == "roman":
        # Long vowels do not survive CP932.
        value = "" if is_number(value) else re.sub("[^a-z]|[aiueo]", "", value.lower())
    elif column == "count":
        value = re.sub(r"\.0+$|\D", "", value)
    elif FORM_FIELDS[column].kind is NUMBER:
        value = value.rstrip("0").rstrip(".") if "." in value else value
    elif FORM_FIELDS[column].is_text:
        value = essence(value)
    return _letters(column, 2) + _letters(f"{column} {value}", _MARK_LETTERS - 2)


def _place_hash(excerpt: Excerpt, start: int, end: int) -> str:
    """Of the word and its neighbours in the sentence, so that other sentences may change."""
    left = _BOUNDARY.split(excerpt(max(start - _NEIGHBOURS, 0), start))[-1]
    right = _BOUNDARY.split(excerpt(end, end + _NEIGHBOURS))[0]
    return _letters(
        f"{without_spaces(left)} {excerpt(start, end)} {without_spaces(right)}", _PLACE_LETTERS
    )


def _cell_hash(column: str, cell: str) -> str:
    kept = whole = unicodedata.normalize("NFC", plain(cell))
    if column == "thesaurus":
        kept = whole = " ".join(number.rstrip("0") for number in cell.split())
    elif column != "pos":
        kept = essence(whole) + CUT * whole.strip(CUT).count(CUT)
    return _letters(kept, _ESSENCE_LETTERS) + _letters(f"{column} {whole}", _WHOLE_LETTERS)


def _letters(text: str, count: int) -> str:
    digest = hashlib.blake2s(text.encode("utf-8", "surrogatepass"), digest_size=8).digest()
    number, base = int.from_bytes(digest), len(ascii_lowercase)
    return "".join(ascii_lowercase[number // base**place % base] for place in range(count))
