"""What the steps of the PDF reader hand to each other.

Text is measured in the frame of its own line, so that one code serves every direction: `start`
and `end` run along the line, and `middle` grows from each line to the next. The frame is the
page's (x to the right, y down) turned clockwise by `angle`.
"""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import compress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nlri._arrays.hashing import Mask
from nlri._sources.document import Ruby

HORIZONTAL, VERTICAL = 0, 90
# Sizes within this ratio are the same type.
SAME_SIZE = 1.07

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]
# Where something begins and ends on one axis, and on both x and y.
Extent = tuple[float, float]
Box = tuple[Extent, Extent]


class Glyphs(NamedTuple):
    """The characters of a page in drawing order. `x` and `y` are the centre of the em box.

    `hidden` ones are drawn with no ink, as recognised text is over its scan.
    """

    texts: list[str]
    x: Floats
    y: Floats
    advance: Floats
    size: Floats
    angle: Integers
    fonts: Integers
    commands: Integers
    wide: Mask
    bold: Mask
    hidden: Mask

    def only(self, kept: Mask) -> "Glyphs":
        texts = list(compress(self.texts, kept.tolist()))
        return Glyphs._make([texts, *(np.compress(kept, column) for column in self[1:])])


@dataclass(slots=True)
class Glyph:
    """A character in a line, or the characters under one ruby. `order` is that of drawing."""

    text: str
    start: float
    end: float
    middle: float
    size: float
    order: int
    command: int
    wide: bool
    bold: bool
    reading: str = ""

    @property
    def centre(self) -> float:
        return (self.start + self.end) / 2


@dataclass(slots=True, eq=False)
class Span:
    """Text on one line. `first` and `last` bound its place in the order of drawing."""

    text: str
    rubies: list[Ruby]
    angle: int
    start: float
    end: float
    middle: float
    size: float
    bold: bool
    first: int
    last: int
    space_after: str = ""

    @property
    def top(self) -> float:
        return self.middle - self.size / 2

    @property
    def bottom(self) -> float:
        return self.middle + self.size / 2

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def box(self) -> Box:
        """Its extents in x and in y on the page."""
        if self.angle == HORIZONTAL:
            return (self.start, self.end), (self.top, self.bottom)
        if self.angle == VERTICAL:
            return (-self.bottom, -self.top), (self.start, self.end)
        cos, sin = math.cos(math.radians(self.angle)), math.sin(math.radians(self.angle))
        corners = [(u, v) for u in (self.start, self.end) for v in (self.top, self.bottom)]
        xs, ys = [u * cos - v * sin for u, v in corners], [u * sin + v * cos for u, v in corners]
        return (min(xs), max(xs)), (min(ys), max(ys))


@dataclass(eq=False)
class Page:
    """`number` counts the file's pages from 1, and `label` is the number printed on this one."""

    number: int
    box: Box
    spans: list[Span]
    label: str = ""
    is_numbered: bool = False
    heads: tuple[str, ...] = ()


class Column(NamedTuple):
    """Where the lines of a column or a tier begin and end. A table's cell has its own `cell`."""

    start: float
    end: float
    cell: object = None


class PlacedLine(NamedTuple):
    span: Span
    page: Page
    column: Column


@dataclass
class Paragraph:
    """Each line but the first has in `joints` what stands before it. A heading has a `level`."""

    lines: list[PlacedLine]
    joints: list[str] = field(default_factory=list)
    level: int | None = None

    @property
    def text(self) -> str:
        texts = (line.span.text for line in self.lines)
        return "".join(map(str.__add__, ["", *self.joints], texts))


def body_size(spans: Iterable[Span]) -> float:
    """The size in which most of the text is set."""
    amounts = Counter[float]()
    for span in spans:
        amounts[round(span.size, 1)] += len(span.text) * (1 if span.text.isascii() else 4)
    return max(amounts, key=amounts.__getitem__, default=1.0)


def main_angle(spans: Iterable[Span]) -> int:
    """The direction in which most of the text runs."""
    amounts = Counter[int]()
    for span in spans:
        amounts[span.angle] += len(span.text)
    return max(amounts, key=amounts.__getitem__, default=HORIZONTAL)


def overlapping(extents: Sequence[Extent]) -> list[list[int]]:
    """The indices of the extents, in groups that leave no gap, from the lowest group on."""
    groups: list[list[int]] = []
    reach = -math.inf
    for index in sorted(range(len(extents)), key=extents.__getitem__):
        low, high = extents[index]
        if low > reach or not groups:
            groups.append([])
        groups[-1].append(index)
        reach = max(reach, high)
    return groups
