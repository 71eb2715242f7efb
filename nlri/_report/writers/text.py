"""Columns of plain text, aligned by display width."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import islice

from nlri._report.writers.cells import Cells, Columns, harmless

# A longer table streams: its columns are measured block by block, and only ever widen.
BLOCK_ROWS = 10_000
# One long cell sticks out, rather than widening every row.
_WIDEST_COLUMN = 60
_GAP = "  "


@lru_cache(maxsize=1 << 16)
def width(text: str) -> int:
    """How many columns of a terminal a harmless text fills."""
    if text.isascii():
        return len(text)
    from wcwidth import wcswidth

    return int(wcswidth(text))


def pad(text: str, columns: int, *, right: bool = False) -> str:
    spaces = " " * (columns - width(text))
    return spaces + text if right else text + spaces


def table(columns: Columns, rows: Iterable[Cells]) -> Iterator[str]:
    """The lines of a table, under its headings."""
    rows = iter(rows)
    block = list(islice(rows, BLOCK_ROWS))
    shown = (columns.show(row) for part in (block, rows) for row in part)
    return aligned(columns.headings, shown, columns.numeric(block))


def aligned(
    headings: Sequence[str],
    rows: Iterable[Sequence[str]],
    right: Sequence[bool],
    widest: int = _WIDEST_COLUMN,
) -> Iterator[str]:
    """Lines of harmless cells under headings; the columns marked in `right` stand flush right."""
    rows = iter(rows)
    block = [[harmless(heading) for heading in headings], *islice(rows, BLOCK_ROWS)]
    widths = [0] * len(headings)
    while block:
        needed = [min(max(map(width, cells)), widest) for cells in zip(*block, strict=True)]
        widths = list(map(max, widths, needed))
        for row in block:
            cells = zip(row, widths, right, strict=True)
            line = _GAP.join([pad(cell, size, right=flush) for cell, size, flush in cells])
            yield line.rstrip(" ") + "\n"
        block = list(islice(rows, BLOCK_ROWS))
