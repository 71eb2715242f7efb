"""Finds where a table begins under its title, and whether its first row is a header."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterator, Sequence

from nlri._sources.grid import Row

TEXT_HEADINGS = ("text", "sentence", "body", "本文", "文", "文章", "例文", "テキスト")
READING_HEADINGS = (
    *("reading", "yomi", "kana", "furigana", "よみ", "読み", "読み方", "読み仮名", "よみがな"),
    *("ふりがな", "かな", "ヨミ", "ヨミガナ", "フリガナ", "カナ", "せい", "めい", "セイ", "メイ"),
)

# The header is looked for among this many filled rows, and judged by as many below it.
_TOP = 30
_LONGEST_TITLE = 5
_SENTENCE = re.compile(r"[。｡．！？!?][」』）]?\Z")
_NUMBERED = re.compile("[^ぁ-ん。0]{0,24}+0[^ぁ-ん。]{0,24}+")
# A questionnaire heads its columns with these.
_QUESTION = re.compile(r"(?:[？?]|(?:すか|ください|下さい)。?)\Z")


def key(heading: str) -> str:
    """A heading, whatever its width and letter case."""
    return unicodedata.normalize("NFKC", heading).strip().casefold()


def is_sentence(cell: str) -> bool:
    return bool(_SENTENCE.search(cell.rstrip()[-2:]))


def find_top(rows: Sequence[Row], expect: Collection[str]) -> tuple[int, bool]:
    """The index of the first of the filled `rows` after any title, and whether it is a header."""
    rows = rows[: 2 * _TOP]
    first = _skip_title(rows)
    if (expected := _find_expected(rows, first, set(map(key, expect)))) is not None:
        return expected, True
    for index in range(first, min(first + _LONGEST_TITLE, len(rows))):
        row, below = rows[index], rows[index + 1 :]
        if is_sure_header(row, below) and _are_title(rows[first:index], row, below):
            return index, True
    if _may_be_header(rows[first], rows[first + 1 :]):
        return first, True
    # With no header under it, a sentence is data whose other cells are empty.
    return next((i for i in range(first) if any(map(is_sentence, rows[i].cells))), first), False


def is_sure_header(row: Row, below: Sequence[Row]) -> bool:
    """It has a well-known heading, or has a word above a column of numbers and states nothing."""
    if any(key(cell) in TEXT_HEADINGS + READING_HEADINGS for cell in row.cells):
        return True
    is_worded = any(shape and "0" not in shape for shape, _ in _above_numbers(row, below))
    return is_worded and row.filled > 1 and not _states_something(row)


def _find_expected(rows: Sequence[Row], first: int, expected: set[str]) -> int | None:
    """The row with an expected heading, unless that is only one of the words in a list."""
    for index, row in enumerate(rows[:_TOP]):
        if not expected.isdisjoint(map(key, row.cells)) and (
            index <= first + 1
            or row.number > rows[index - 1].number + 1
            or _are_title(rows[first:index], row, rows[index + 1 :])
            or any(shape not in shapes for shape, shapes in _above_numbers(row, rows[index + 1 :]))
        ):
            return index
    return None


def _skip_title(rows: Sequence[Row]) -> int:
    """A title is narrower than the table, and is a lone cell or stands apart from it."""
    counts = Counter(row.filled for row in rows)
    usual = max(counts, key=lambda filled: (counts[filled], filled))
    gap = next((i for i in range(1, len(rows)) if rows[i].number > rows[i - 1].number + 1), 0)
    for index, row in enumerate(rows[:_TOP]):
        apart = index < gap <= _LONGEST_TITLE
        if usual == 1 and apart and is_sure_header(rows[gap], rows[gap + 1 :]):
            return gap
        # A header may lack its first heading, above a column of row numbers.
        narrow = row.filled < usual and row.extent < rows[-1].extent
        if not ((row.filled == 1 and (narrow or usual > 2)) or (narrow and apart)):
            return index
    return 0


def _are_title(above: Sequence[Row], header: Row, below: Sequence[Row]) -> bool:
    """Whether rows that look like the table's own still yield to a sure header under them."""
    if header.filled == 1 and below and any(map(is_sentence, below[0].cells)):
        return not any(map(_states_something, above))
    return all(row.extent < header.extent for row in above)


def _may_be_header(row: Row, below: Sequence[Row]) -> bool:
    """Whether a row is unlike those below it."""
    if numbered := list(_above_numbers(row, below)):
        return any(shape not in shapes for shape, shapes in numbered)
    if not any(map(is_sentence, row.cells)):
        return bool(below)
    asks_too = any(_is_question(cell) for each in below for cell in each.cells)
    return row.filled > 1 and bool(below) and not _states_something(row) and not asks_too


def _above_numbers(row: Row, below: Sequence[Row]) -> Iterator[tuple[str, set[str]]]:
    """For each column of numbers, dates or codes: the shape of the row's cell, and theirs."""
    for index, cell in enumerate(row.cells):
        shapes = {_shape(each.cells[index]) for each in below[:_TOP] if index < len(each.cells)}
        if (shapes := shapes - {""}) and all(map(_NUMBERED.fullmatch, shapes)):
            yield _shape(cell), shapes


def _shape(cell: str) -> str:
    return re.sub(r"\d+", "0", cell.strip())


def _states_something(row: Row) -> bool:
    return any(is_sentence(cell) and not _is_question(cell) for cell in row.cells)


def _is_question(cell: str) -> bool:
    return bool(_QUESTION.search(cell.rstrip()[-5:]))
