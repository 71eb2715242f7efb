"""Puts a page's spans in reading order: column by column, or tier by tier, and line by line.

A gutter is a gap that runs through several lines. Spaces may line up by chance, as after the
speakers of a dialogue, so a gutter counts only if the text beside it is drawn side by side, or
is prose.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate, pairwise
from statistics import median

import numpy as np

from nlri._sources.document import Ruby
from nlri._sources.pdf.records import (
    Column,
    Page,
    PlacedLine,
    Span,
    body_size,
    main_angle,
    overlapping,
)
from nlri._sources.pdf.spans import ASIDE, CLOSING, WIDE_GAP, is_overprinted

# The spans that overlap from line to line: one line, or more where columns are out of step.
Strip = list[Span]
Placed = tuple[Span, Column]

# In ems.
_NARROWEST_GUTTER = 0.6
_NARROWEST_TAB = 1.6
_NARROWEST_PROSE = 7
# In lines.
_TALLEST_ROW = 4
# Columns within columns are followed this deep.
_DEEPEST = 40


def read_lines(page: Page) -> list[PlacedLine]:
    """Text in another direction than the page's follows it, unless it is a title."""
    main, body = main_angle(page.spans), body_size(page.spans)
    ranked = []
    for angle in sorted({span.angle for span in page.spans}):
        for span, column in _arrange([span for span in page.spans if span.angle == angle]):
            rank = 0 if angle == main else -1 if span.size > 1.15 * body else 1
            ranked.append((rank, PlacedLine(span, page, column)))
    return [line for _, line in sorted(ranked, key=lambda pair: pair[0])]


def _arrange(spans: list[Span], cell: object = None, depth: int = 0) -> Iterator[Placed]:
    if not spans:
        return
    column = Column(min(span.start for span in spans), max(span.end for span in spans), cell)
    cores = [(span.middle - span.size / 3, span.middle + span.size / 3) for span in spans]
    strips = [[spans[index] for index in group] for group in overlapping(cores)]
    done = 0
    for first, stop, gutter in _gutters(strips) if depth < _DEEPEST else ():
        blocks, is_table = _blocks(strips[first:stop], gutter)
        for low, high in blocks:
            yield from _across(strips[done : first + low], column)
            block, done = strips[first + low : first + high], first + high
            if _is_one_line(block):
                yield from _across(block, column._replace(cell=object()))
                continue
            for side in _sides(block, gutter):
                yield from _arrange(side, object() if is_table else cell, depth + 1)
    yield from _across(strips[done:], column)


def _gutters(strips: list[Strip]) -> list[tuple[int, int, float]]:
    """The ranges of strips that a gap runs through, with its place. The longest gaps come first
    where several compete for a strip."""
    spans = [span for strip in strips for span in strip]
    em = body_size(spans)
    starts, ends = np.array([(span.start, span.end) for span in spans]).T
    firsts = np.array([0, *accumulate(map(len, strips))][:-1])
    found = []
    for place in np.unique(np.floor(starts * 5 / em)) * em / 5:
        before = ends <= place - _NARROWEST_GUTTER * em + em / 5
        if not before.any():
            continue
        after = starts >= place
        sides = [np.add.reduceat(side.astype(np.intp), firsts) for side in (before, after)]
        is_open = np.logical_and.reduceat(before | after, firsts)
        edges = np.flatnonzero(np.diff(is_open, prepend=False, append=False)).tolist()
        for first, stop in zip(edges[::2], edges[1::2], strict=True):
            near, far = (int(np.count_nonzero(side[first:stop])) for side in sides)
            if near and far:
                found.append((near + far + 2 * min(near, far), first, stop, float(place)))
    chosen, free = [], np.ones(len(strips), np.bool_)
    for _, first, stop, place in sorted(found, key=lambda each: -each[0]):
        left = np.flatnonzero(free[first:stop]) + first
        if len(left) and left[-1] - left[0] < len(left):
            free[left] = False
            chosen.append((int(left[0]), int(left[-1]) + 1, place))
    return sorted(chosen)


def _blocks(strips: list[Strip], gutter: float) -> tuple[list[tuple[int, int]], bool]:
    """The ranges of strips that are read one side after the other, and whether they are a table's.

    Where all above a place is drawn before all below it, a table's row or a set of columns ends.
    """
    latest = list(accumulate((max(span.last for span in strip) for strip in strips), max))
    backwards = (min(span.first for span in strip) for strip in reversed(strips))
    earliest = list(accumulate(backwards, min))[::-1]
    cuts = [index for index in range(1, len(strips)) if latest[index - 1] < earliest[index]]
    blocks: list[tuple[int, int]] = []
    is_drawn_apart, gaps = False, []
    for low, high in pairwise([0, *cuts, len(strips)]):
        near, far = _sides(strips[low:high], gutter)
        if near and far:
            blocks.append((low, high))
            is_drawn_apart |= not _is_one_line(strips[low:high])
            gap = min(span.start for span in far) - max(span.end for span in near)
            gaps.append(gap / far[0].size)
        elif far and blocks and blocks[-1][1] == low:
            blocks[-1] = blocks[-1][0], high
    is_table = len(blocks) > 1 and median(high - low for low, high in blocks) <= _TALLEST_ROW
    if is_table and _is_prose(*_sides(strips[blocks[0][0] :], gutter)):
        return [(blocks[0][0], len(strips))], False
    if is_drawn_apart or (is_table and median(gaps) > _NARROWEST_TAB):
        return blocks, is_table
    return [], False


def _sides(strips: list[Strip], gutter: float) -> tuple[list[Span], list[Span]]:
    spans = [span for strip in strips for span in strip]
    return [s for s in spans if s.start < gutter], [s for s in spans if s.start >= gutter]


def _is_one_line(strips: list[Strip]) -> bool:
    middles = [span.middle for span in strips[0]]
    return len(strips) == 1 and max(middles) - min(middles) < ASIDE * strips[0][0].size


def _is_prose(near: list[Span], far: list[Span]) -> bool:
    """Whether the lines before a gutter run up to it, and stop there in mid-sentence."""
    em, sides = body_size(near), (_rows(near), _rows(far))
    edge = max(span.end for span in near)
    cut = sum(row.end > edge - 1.2 * em and row.text[-1].isalnum() for row in sides[0])
    return (
        cut >= max(3, 0.4 * len(sides[0]))
        and min(median(row.length for row in rows) for rows in sides) > _NARROWEST_PROSE * em
        and any("。" in row.text or "．" in row.text for row in sides[0])
    )


def _across(strips: list[Strip], column: Column) -> list[Placed]:
    rows = [row for strip in strips for row in _rows(strip)]
    if is_overprinted(rows):
        rows.sort(key=lambda row: row.first)
    return [(row, column) for row in rows]


def _rows(spans: list[Span]) -> list[Span]:
    """The spans of each line made one. A note in two small lines is inside its line."""
    rows: list[list[Span]] = []
    for span in sorted(spans, key=lambda span: -span.length * span.size):
        for row in rows:
            main = row[0]
            overlap = min(main.end, span.end) - max(main.start, span.start)
            if abs(main.middle - span.middle) < ASIDE * main.size and overlap < 3 * main.size:
                row.append(span)
                break
        else:
            rows.append([span])
    return sorted(map(_joined, rows), key=lambda row: row.middle)


def _joined(row: list[Span]) -> Span:
    if len(row) == 1:
        return row[0]
    main = row[0]
    row.sort(key=lambda span: (round(span.start / main.size * 2), span.middle))
    text, rubies, end = "", list[Ruby](), row[0].start
    for span in row:
        # The end of a span is that of its ink, which leaves half an em after a stop.
        if span.start - end > (WIDE_GAP + 0.4 * (text[-1:] in CLOSING)) * main.size:
            text += " " if (text[-1] + span.text[0]).isascii() else "　"
        rubies += (Ruby(len(text) + a, len(text) + b, reading) for a, b, reading in span.rubies)
        text, end = text + span.text, max(end, span.end)
    return replace(
        main,
        text=text,
        rubies=rubies,
        start=row[0].start,
        end=end,
        bold=all(span.bold for span in row),
        space_after=row[-1].space_after,
    )
