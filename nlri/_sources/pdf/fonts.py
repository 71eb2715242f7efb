"""Finds the fonts whose character map is missing, or gives other characters than those drawn."""

import re
import unicodedata
from functools import cache

import numpy as np

from nlri._arrays.hashing import Mask
from nlri._sources.pdf.characters import UNMAPPED
from nlri._sources.pdf.records import Glyphs

# Fewer glyphs than this say nothing about their font.
_ENOUGH = 12
# Latin, Greek, Cyrillic, Vietnamese, signs, kana and Hangul.
_USUAL = re.compile("[\0-\u017f\u0370-\u04ff\u1ea0-\u1eff\u2000-\u33ff\uac00-\ud7a3\ufe00-\uffef]")
_CHARACTER_SETS = ("cp932", "gb2312", "big5")


def unreadable(glyphs: Glyphs) -> Mask:
    """Marks each glyph whose text is unknown, or not to be trusted."""
    lost = np.array([UNMAPPED in text for text in glyphs.texts], np.bool_)
    inked = np.array([not text.isspace() for text in glyphs.texts], np.bool_)
    for font in np.flatnonzero(np.bincount(glyphs.fonts[inked]) >= _ENOUGH):
        own = np.flatnonzero((glyphs.fonts == font) & inked)
        texts = [glyphs.texts[index][0] for index in own.tolist()]
        squares = glyphs.advance[own] > 0.95 * glyphs.size[own]
        if _is_jumble(texts) or _is_disguised(texts, squares) or lost[own].mean() > 0.5:
            lost[own] = True
    return lost


def _is_jumble(texts: list[str]) -> bool:
    """Glyph numbers taken for Unicode fall among rare kanji, or in many scripts at once."""
    odd = [script for script in map(_odd_script, texts) if script]
    return len(odd) > len(texts) * 0.3 and (len(set(odd)) > 2 or odd.count("CJK") > len(odd) / 2)


def _is_disguised(texts: list[str], squares: Mask) -> bool:
    """Kana and kanji that are mapped to letters, such as !"#$%, still fill their square."""
    letters = [text < "\u0250" and not text.isdigit() for text in texts]
    return sum(letters) > len(texts) * 0.6 and len(set(texts)) >= 8 and squares.mean() > 0.9


@cache
def _odd_script(character: str) -> str:
    """The script of a character that a Japanese book seldom has; "" for any other."""
    if _USUAL.match(character) or any(character.encode(code, "ignore") for code in _CHARACTER_SETS):
        return ""
    return unicodedata.name(character, "unassigned").split()[0]
