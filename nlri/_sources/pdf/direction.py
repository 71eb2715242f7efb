"""Tells, for each upright character, whether its line runs across the page or down it.

Characters stand closer along a line than from line to line, and are mostly drawn one after the
other. A page may have both directions, as a vertical text has with its captions.
"""

from itertools import pairwise

import numpy as np

from nlri._arrays.hashing import Mask
from nlri._sources.pdf.records import HORIZONTAL, VERTICAL, Floats, Glyph, Glyphs, Integers

# In ems. Neighbours further apart than this are not taken for one run.
_WIDEST_GAP = 0.8
# Being drawn in succession counts as much as standing this much closer.
_SUCCESSION = 0.6
# The cost above which a run is too loose to go against the direction of its page.
_CONVINCING = 0.015
# The widest number that may stand across a vertical line (tate-chu-yoko).
_WIDEST_ACROSS = 1.7
# In ems. The same digit again, this close, is printed twice to look bold.
_OVERPRINT = 0.12


def by_direction(glyphs: Glyphs) -> dict[int, list[Glyph]]:
    """The glyphs in the frames of their lines, by the angle of the frame."""
    upright = glyphs.angle == HORIZONTAL
    angles = glyphs.angle.copy()
    across, runs = _run_costs(glyphs, glyphs.x, glyphs.advance, glyphs.y)
    down, _ = _run_costs(glyphs, glyphs.y, glyphs.size, glyphs.x)
    # 12 or !? may be one character of a vertical line, which is for its neighbours to say.
    narrow = np.bincount(runs, glyphs.wide) == 0
    short = _widths(glyphs, runs) <= _WIDEST_ACROSS
    pairs = (narrow & short)[runs] & (across < 0.1)
    across[pairs] = down[pairs] = np.inf

    is_across, is_down = across < down, down < across
    if is_down.sum() + (angles == VERTICAL).sum() > is_across.sum():
        is_across &= across < _CONVINCING
        is_down = ~is_across & (down < np.inf)
    else:
        is_down &= down < _CONVINCING
        is_across = ~is_down & (across < np.inf)
    angles[is_down] = VERTICAL
    undecided = upright & ~is_across & ~is_down
    _follow_neighbours(glyphs, angles, undecided)
    # A number keeps together.
    angles[pairs] = angles[np.unique(runs, return_index=True)[1]][runs[pairs]]
    return {
        angle: _in_frame(glyphs, angles == angle, angle, np.where(pairs, runs, -1))
        for angle in np.unique(angles).tolist()
    }


def _run_costs(
    glyphs: Glyphs, along: Floats, length: Floats, across: Floats
) -> tuple[Floats, Integers]:
    """For each glyph, the mean gap of its run in one direction, and the number of that run."""
    size = glyphs.size
    sizes = np.where(glyphs.angle == HORIZONTAL, np.round(np.log(size) * 4), np.inf)
    rows = np.round(across / np.exp(np.minimum(sizes, 99) / 4) * 2)
    order = np.lexsort((along, rows, sizes))
    one, two = order[:-1], order[1:]
    steps, room = along[two] - along[one], (length[one] + length[two]) / 2
    gaps = (steps - room) / size[one]
    alike = (sizes[one] == sizes[two]) & (rows[one] == rows[two]) & (sizes[one] < np.inf)
    linked = alike & (gaps < _WIDEST_GAP)
    # A glyph that is raised, or printed over another, says nothing of the direction.
    telling = linked & (steps > 0.6 * room)
    costs = np.maximum(gaps, 0) - _SUCCESSION * (two - one == 1)
    numbers = np.concatenate([[0], np.cumsum(~linked)])
    count = int(numbers[-1]) + 1
    links = np.bincount(numbers[1:][telling], minlength=count)
    total = np.bincount(numbers[1:][telling], costs[telling], count)
    # Of two runs that are equally close, the longer is the line.
    mean = np.where(links > 0, (total + 0.05) / np.maximum(links, 1), np.inf)
    runs = np.empty(len(order), np.intp)
    runs[order] = numbers
    return mean[runs], runs


def _widths(glyphs: Glyphs, runs: Integers) -> Floats:
    """In ems, from end to end, so that a glyph which is printed twice counts once."""
    left, right = np.full((2, runs.max() + 1), [[np.inf], [-np.inf]])
    np.minimum.at(left, runs, glyphs.x - glyphs.advance / 2)
    np.maximum.at(right, runs, glyphs.x + glyphs.advance / 2)
    widths: Floats = (right - left) * np.bincount(runs) / np.bincount(runs, glyphs.size)
    return widths


def _follow_neighbours(glyphs: Glyphs, angles: Integers, undecided: Mask) -> None:
    """A glyph that stands alone takes the direction of the nearest that does not."""
    known = np.flatnonzero(~undecided & (angles <= VERTICAL) & (angles % 90 == 0))
    found = np.unique(angles[known])
    if len(found) == 1:
        angles[undecided] = found[0]
    elif len(found) == 2:
        places = glyphs.x + 1j * glyphs.y
        known_places = places[known]
        # The page's own direction reaches further than that of a caption or a running head.
        scale = np.where(angles[known] == np.bincount(angles[known]).argmax(), 1, 3)
        for index in np.flatnonzero(undecided).tolist():
            angles[index] = angles[known[(abs(known_places - places[index]) * scale).argmin()]]


def _in_frame(glyphs: Glyphs, chosen: Mask, angle: int, pairs: Integers) -> list[Glyph]:
    places = (glyphs.x + 1j * glyphs.y) * np.exp(-1j * np.radians(angle))
    stacked = glyphs.angle != angle
    half = np.where(stacked, glyphs.size, glyphs.advance) / 2
    indices = np.flatnonzero(chosen)
    columns = (places.real - half, places.real + half, places.imag, glyphs.size)
    texts = [glyphs.texts[index] for index in indices.tolist()]
    numbers = [column[indices].tolist() for column in columns]
    traits = (glyphs.wide | stacked)[indices].tolist(), glyphs.bold[indices].tolist()
    framed = list(
        map(Glyph, texts, *numbers, indices.tolist(), glyphs.commands[indices].tolist(), *traits)
    )
    if angle != VERTICAL:
        return framed
    across: dict[int, list[Glyph]] = {}
    for glyph, pair in zip(framed, pairs[indices].tolist(), strict=True):
        across.setdefault(pair, []).append(glyph)
    return across.pop(-1, []) + list(map(_as_one, across.values()))


def _as_one(pair: list[Glyph]) -> Glyph:
    """The characters that stand side by side in a vertical line, from left to right."""
    pair.sort(key=lambda glyph: -glyph.middle)
    whole = pair[0]
    whole.text += "".join(
        two.text
        for one, two in pairwise(pair)
        if one.text != two.text or one.middle - two.middle > _OVERPRINT * one.size
    )
    whole.middle = (whole.middle + pair[-1].middle) / 2
    return whole
