"""A text as a Word document, with its headings, its paragraphs and real ruby."""

from collections.abc import Iterable
from itertools import groupby
from typing import IO, Any, NamedTuple

from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Pt

from nlri._render.writers.docx import new_document, printable
from nlri._sources.headings import Heading
from nlri._text.furigana import Furigana

# Points, for the text and for headings of each level. Ruby is half as large.
_SIZES = (12, 18, 15, 13)
# Lines with and without ruby are equally far apart.
_LEADING = 2


class HandoutParagraph(NamedTuple):
    text: str
    parts: Furigana
    heading: Heading | None


def write_handout(file: IO[Any], texts: Iterable[Iterable[HandoutParagraph]]) -> None:
    """Each text begins a page."""
    document = new_document()
    styles = [document.styles[f"Heading {n}" if n else "Normal"] for n in range(len(_SIZES))]
    for style, size in zip(styles, _SIZES, strict=True):
        style.font.size = Pt(size)
        style.paragraph_format.line_spacing = Pt(size * _LEADING)
        style.paragraph_format.space_after = 0
    # Adding at the end searches the whole body each time.
    end = document.add_paragraph()
    for paragraphs in texts:
        for index, (text, parts, heading) in enumerate(paragraphs):
            level = min(max(heading.level or 1, 1), len(_SIZES) - 1) if heading else 0
            paragraph = end.insert_paragraph_before(style=styles[level] if level else None)
            if not index and paragraph._p.getprevious() is not None:
                paragraph.paragraph_format.page_break_before = True
            if heading and (shown := text.strip()) and heading.title.endswith(shown):
                # The number that Word itself gave the heading.
                parts = [(heading.title.removesuffix(shown), None), *parts]
            _fill(paragraph._p, parts, _SIZES[level])
    document.element.body.remove(end._p)
    document.save(file)


def _fill(paragraph: Any, parts: Furigana, size: int) -> None:
    for is_glossed, group in groupby(parts, lambda part: bool(part[1])):
        if is_glossed:
            paragraph.extend(_ruby(text, gloss or "", size) for text, gloss in group)
        elif text := "".join(text for text, _ in group):
            paragraph.add_r().text = "\t".join(map(printable, text.split("\t")))


def _ruby(base: str, gloss: str, size: int) -> Any:
    """Word counts in half-points."""
    properties = {
        "rubyAlign": "distributeSpace",
        "hps": size,
        "hpsRaise": 2 * size - 2,
        "hpsBaseText": 2 * size,
        "lid": "ja-JP",
    }
    small = _element("rPr", _valued("sz", size))
    return _element(
        "r",
        _element(
            "ruby",
            _element("rubyPr", *(_valued(*each) for each in properties.items())),
            _element("rt", _element("r", small, _text(gloss))),
            _element("rubyBase", _element("r", _text(base))),
        ),
    )


def _element(name: str, *children: Any) -> Any:
    element = OxmlElement(f"w:{name}")
    element.extend(children)
    return element


def _valued(name: str, value: object) -> Any:
    return OxmlElement(f"w:{name}", {qn("w:val"): str(value)})


def _text(text: str) -> Any:
    element = OxmlElement("w:t", {qn("xml:space"): "preserve"})
    element.text = printable(text)
    return element
