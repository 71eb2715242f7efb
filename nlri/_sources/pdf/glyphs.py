"""Gives each character its em box on the page, with the page turned so that its text is upright.

Places are complex numbers here, with y growing downwards, so that a turn is a product.
"""

import unicodedata
from functools import cache

import numpy as np

from nlri._arrays.hashing import Mask
from nlri._sources.pdf.characters import PageCharacters
from nlri._sources.pdf.records import Box, Floats, Glyphs, Integers

# The middle of the em box lies this far above the baseline.
_MIDDLE = 0.38
# Text that is turned by less than this many degrees is taken for straight.
_LEAN = 20
# In points.
_SMALLEST = 0.5


def place_glyphs(
    characters: PageCharacters, visible: tuple[float, float, float, float]
) -> tuple[Glyphs, Box]:
    """The glyphs inside `visible`, which is the page's box as PDF gives it; and the page's box."""
    texts = characters.texts
    origin = characters.origins @ [1, -1j]
    a, b, c, d = characters.matrices.T
    em = np.maximum(np.hypot(a, b), 1e-9)
    forward = (a - 1j * b) / em
    corners = characters.boxes[:, [0, 0, 2, 2]] - 1j * characters.boxes[:, [1, 3, 1, 3]]
    reach = ((corners.T - origin) * forward.conj()).real
    wide = np.array(list(map(_is_wide, texts)), np.bool_)
    advance = _advances(reach.min(axis=0), reach.max(axis=0), em, wide)
    # The hook of an f reaches beyond its advance, and would hide the space after it.
    advance -= 0.08 * em * np.array([text[-1] == "f" for text in texts], np.bool_)
    size = _true_sizes(abs(a * d - b * c) / em, advance, characters.fonts)
    centre = origin + forward * (advance / 2 - 1j * _MIDDLE * size)
    left, bottom, right, top = visible
    inside = (left <= centre.real) & (centre.real <= right) & (size > _SMALLEST)
    inside &= (bottom <= -centre.imag) & (-centre.imag <= top)

    angle = _angles(np.degrees(np.angle(forward)))
    # In a vertical text, Latin letters lie on their side.
    voters = angle[inside & wide] if (inside & wide).sum() > inside.sum() / 10 else angle[inside]
    turn = int(np.bincount(voters[voters % 90 == 0], minlength=1).argmax())
    upright = (-1j) ** (turn // 90)
    ends = np.array([complex(left, -bottom), complex(right, -top)]) * upright
    centre = centre * upright - complex(ends.real.min(), ends.imag.min())
    glyphs = Glyphs(
        texts=texts,
        x=centre.real,
        y=centre.imag,
        advance=advance,
        size=size,
        angle=(angle - turn) % 360,
        fonts=characters.fonts,
        commands=characters.commands,
        wide=wide,
        bold=characters.bold,
        hidden=characters.hidden,
    )
    return glyphs.only(inside), ((0, float(np.ptp(ends.real))), (0, float(np.ptp(ends.imag))))


@cache
def _is_wide(text: str) -> bool:
    return unicodedata.east_asian_width(text[0]) in "WF"


def _advances(near: Floats, far: Floats, em: Floats, wide: Mask) -> Floats:
    """From how far a glyph's box reaches. At times that is the box of its ink alone."""
    is_ink = near > em / 200
    return np.where(is_ink & wide, em, np.maximum(far + np.where(is_ink, near, 0), 0))


def _true_sizes(size: Floats, advance: Floats, fonts: Integers) -> Floats:
    """A Type 3 font has a scale of its own, so that the size it is set in may mean nothing."""
    ratios = advance / np.maximum(size, 1e-9)
    for font in np.unique(fonts[ratios > 3]):
        if (usual := np.median(ratios[fonts == font])) > 3:
            size[fonts == font] *= usual * 2
    return size


def _angles(degrees: Floats) -> Integers:
    quarter = np.round(degrees / 90) * 90
    return np.where(abs(degrees - quarter) < _LEAN, quarter, degrees.round()).astype(np.intp) % 360
