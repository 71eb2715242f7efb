"""Asks PDFium for all the characters of a page, with their text, places and type, as arrays."""

import ctypes
import re
import unicodedata
from collections.abc import Iterable
from contextlib import closing
from functools import cache
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np
import pypdfium2
import pypdfium2.raw as pdfium
from numpy.typing import NDArray

from nlri._arrays.hashing import Mask
from nlri._sources.pdf.records import Floats, Integers
from nlri._text.normalize import normalize

UNMAPPED = "\ufffd"

_BOLD_NAME = re.compile(rb"(?i)bold|heavy|black|demi|W[6-9]\b|[a-z]-(?:B|H|EB|DB|E|U)\b")
# What PDFium may add between the characters: a space, or a line end.
_SEPARATORS = [ord(each) for each in " \r\n"]
# PDFium's code for a hyphen that ends a line.
_HYPHEN = 2
# Shapes that a character map may name in place of the character: radicals, ligatures, and the
# forms of punctuation in vertical lines.
_SHAPES = re.compile("[\u2e80-\u2fdf\ufb00-\ufb06\ufe10-\ufe19\ufe30-\ufe44\ufe47\ufe48]")
_PLAIN = str.maketrans("︙︰︱︐︓︔︕︖︵︶︷︸﹇﹈\xa0\t\r\n", "…‥―，：；！？（）｛｝［］    ")


class PageCharacters(NamedTuple):
    """In PDF's coordinates. A box is left, top, right and bottom; a matrix is a, b, c and d, and
    includes the size of the font. Those drawn by one command have the same number in `commands`."""

    texts: list[str]
    origins: Floats
    boxes: Floats
    matrices: Floats
    fonts: Integers
    commands: Integers
    bold: Mask
    hidden: Mask


def read_characters(page: pypdfium2.PdfPage, limit: int) -> PageCharacters | None:
    """In the order of drawing; None if there are more than `limit`."""
    objects = _objects(pdfium.FPDFPage_CountObjects, pdfium.FPDFPage_GetObject, _address(page.raw))
    # PDFium takes very long over a crowd of objects, and adds up to two characters to each.
    if len(objects) > limit:
        return None
    _reveal_empty(list(objects))
    with closing(page.get_textpage()) as text:
        if text.count_chars() > 3 * limit:
            return None
        characters = _characters(_address(text.raw), text.count_chars(), objects)
    return characters if len(characters.texts) <= limit else None


def _reveal_empty(objects: list[int]) -> None:
    """Make PDFium keep the text that has no ink; this changes only its copy of the page.

    It passes over a space that is drawn by itself, and over text in a font that is neither in the
    file nor on this computer. An outline gives these a width.
    """
    bounds = np.zeros((len(objects), 4), np.float32)
    _ask(pdfium.FPDFPageObj_GetBounds, objects, *map(_addresses, bounds.T))
    for index in np.flatnonzero(bounds[:, 2] - bounds[:, 0] < 0.02).tolist():
        empty = ctypes.cast(objects[index], pdfium.FPDF_PAGEOBJECT)
        pdfium.FPDFTextObj_SetTextRenderMode(empty, pdfium.FPDF_TEXTRENDERMODE_STROKE)
        pdfium.FPDFPageObj_SetStrokeWidth(empty, 0.5)
        pdfium.FPDFPageObj_Transform(empty, 1, 0, 0, 1, 0, 0)


def _objects(count: Any, get: Any, holder: int | None) -> dict[int, int]:
    """The text objects of a page or a form, and of the forms inside it, with their render modes."""
    found = _ask(get, repeat(holder), range(_ask(count, [holder])[0]))
    texts = {}
    for each, mode in zip(found, _ask(pdfium.FPDFTextObj_GetTextRenderMode, found), strict=True):
        if mode != pdfium.FPDF_TEXTRENDERMODE_UNKNOWN:
            texts[each] = mode
        elif _plain(pdfium.FPDFPageObj_GetType)(each) == pdfium.FPDF_PAGEOBJ_FORM:
            texts |= _objects(pdfium.FPDFFormObj_CountObjects, pdfium.FPDFFormObj_GetObject, each)
    return texts


def _characters(page: int | None, count: int, objects: dict[int, int]) -> PageCharacters:
    codes = np.array(_ask(pdfium.FPDFText_GetUnicode, repeat(page), range(count)), np.int64)
    # PDFium's own spaces and line ends, and its order, are guesses that know nothing of ruby.
    made_up = np.isin(codes, _SEPARATORS)
    separators = np.flatnonzero(made_up).tolist()
    made_up[separators] = _ask(pdfium.FPDFText_IsGenerated, repeat(page), separators)
    real = np.flatnonzero(~made_up)
    owners = _ask(pdfium.FPDFText_GetTextObject, repeat(page), real.tolist())
    rank_of = dict(zip(objects, range(len(objects)), strict=True))
    ranks = np.array(list(map(rank_of.get, owners, repeat(-1))), np.intp)
    order = np.argsort(ranks, kind="stable")[(ranks < 0).sum() :]
    indices = real[order].tolist()
    errors = _ask(pdfium.FPDFText_HasUnicodeMapError, repeat(page), indices)
    texts = list(map(_text, np.where(errors, ord(UNMAPPED), codes[indices]).tolist()))
    origins, boxes = np.zeros((len(indices), 2)), np.zeros((len(indices), 4), np.float32)
    places = _addresses(origins[:, 0]), _addresses(origins[:, 1])
    _ask(pdfium.FPDFText_GetCharOrigin, repeat(page), indices, *places)
    _ask(pdfium.FPDFText_GetLooseCharBox, repeat(page), indices, _addresses(boxes))

    # The rest is the same for all that one command draws.
    _, starts, own = np.unique(ranks[order], return_index=True, return_inverse=True)
    firsts = real[order[starts]].tolist()
    drawn = list(map(owners.__getitem__, order[starts].tolist()))
    matrices = np.zeros((len(firsts), 6), np.float32)
    _ask(pdfium.FPDFText_GetMatrix, repeat(page), firsts, _addresses(matrices))
    scaled = matrices[:, :4] * np.c_[_ask(pdfium.FPDFText_GetFontSize, repeat(page), firsts)]
    modes = np.array(list(map(objects.__getitem__, drawn)))
    handles = [handle or 0 for handle in _ask(pdfium.FPDFTextObj_GetFont, drawn)]
    used, fonts = np.unique(np.array(handles, np.uintp), return_inverse=True)
    bold = np.array(list(map(_is_bold, used.tolist())), np.bool_)[fonts]
    bold |= modes == pdfium.FPDF_TEXTRENDERMODE_FILL_STROKE
    hidden = modes == pdfium.FPDF_TEXTRENDERMODE_INVISIBLE

    numbers = (np.nan_to_num(each, posinf=0, neginf=0) for each in (origins, boxes, scaled[own]))
    return _by_glyph(
        PageCharacters._make([texts, *numbers, fonts[own], own, bold[own], hidden[own]])
    )


def _ask(function: Any, *arguments: Iterable[int | None]) -> list[Any]:
    """Call a function of PDFium for each character."""
    return list(map(_plain(function), *arguments))


def _plain(function: Any) -> Any:
    """A function of pointers and integers, made three times as fast to call.

    Python's lock is kept, and all arguments go as addresses, which ctypes converts the quickest.
    """
    result = ctypes.c_void_p if hasattr(function.restype, "contents") else function.restype
    prototype = ctypes.PYFUNCTYPE(result, *[ctypes.c_void_p] * len(function.argtypes))
    return ctypes.cast(function, prototype)


def _address(handle: Any) -> int | None:
    return ctypes.cast(handle, ctypes.c_void_p).value


def _addresses(array: NDArray[Any]) -> range:
    """Where PDFium is to write each row."""
    step = array.strides[0] or 1
    return range(array.ctypes.data, array.ctypes.data + step * len(array), step)


def _by_glyph(characters: PageCharacters) -> PageCharacters:
    """One glyph may stand for several codes: a ligature, a variant, a surrogate pair."""
    origins, commands = characters.origins, characters.commands
    again = (origins[1:] == origins[:-1]).all(axis=1) & (commands[1:] == commands[:-1])
    texts, boxes = characters.texts, characters.boxes
    for index in np.flatnonzero(again)[::-1].tolist():
        texts[index] += texts.pop(index + 1)
        boxes[index, 2] = max(boxes[index : index + 2, 2])
    if re.search("[\ud800-\udfff]", "".join(texts)):
        texts = [
            each.encode("utf-16", "surrogatepass").decode("utf-16", "replace") for each in texts
        ]
    kept = np.append(True, ~again)[: len(origins)]
    return PageCharacters._make(
        [texts, *(np.compress(kept, each, axis=0) for each in characters[1:])]
    )


@cache
def _text(code: int) -> str:
    if code == _HYPHEN:
        return "-"
    text = chr(code).translate(_PLAIN) if code <= 0x10FFFF else UNMAPPED
    if unicodedata.category(text) in ("Cc", "Co") or text in "\ufffe\uffff":
        return UNMAPPED
    return normalize(text).text if _SHAPES.match(text) else text


def _is_bold(font: int) -> bool:
    """By its name, since the weight that a font declares is often made up."""
    name = ctypes.create_string_buffer(256)
    pdfium.FPDFFont_GetBaseFontName(ctypes.cast(font, pdfium.FPDF_FONT), name, len(name))
    return _BOLD_NAME.search(name.value) is not None
