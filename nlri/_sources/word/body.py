"""A Word file's body, as it is shown with all tracked changes accepted."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, pairwise

from nlri._files.places import warn_at
from nlri._model.messages import Message
from nlri._sources.archive import Archive
from nlri._sources.draft import Draft
from nlri._sources.gaiji import UNKNOWN, from_unicode
from nlri._sources.headings import is_lesson_title
from nlri._sources.markup import Element, Walker, attribute, member_xml, names, tag, text_of
from nlri._sources.word.equations import apart, linear
from nlri._sources.word.fields import drawn_text, kind_of
from nlri._sources.word.numbering import ListNumbering
from nlri._sources.word.styles import DocxStyles, child, integer, is_on, value

# Fallback repeats a text box for older programs.
_LEFT_OUT = names("Fallback del moveFrom pPr rPr rt sectPr")
_CHARACTERS = {"tab": "\t", "ptab": "\t", "cr": "\n", "br": "\n", "noBreakHyphen": "-"}
# Fields whose result only repeats words of the text.
_GENERATED = ("TOC", "INDEX", "TOA")

_INSERTED_FILE = Message(
    "word.inserted-file", "an inserted file is left out; open it in Word and save it again"
)


def read_docx(archive: Archive) -> Draft:
    def part(pattern: str) -> Element | None:
        members = (name for name in sorted(archive.members) if re.fullmatch(pattern, name))
        return next((member_xml(archive, member) for member in members), None)

    # Word on the web may call its parts document2.xml and so on.
    root = part(r"word/document\d*\.xml")
    if root is None:
        root = member_xml(archive, "word/document.xml")
    styles = DocxStyles(part(r"word/styles\d*\.xml"))
    walker = _WordWalker(
        archive.name, root, styles, ListNumbering(part(r"word/numbering\d*\.xml"), styles)
    )
    properties = part(r"docProps/core\.xml")
    walker.draft.describe("title", text_of(child(properties, "title")))
    walker.draft.describe("author", text_of(child(properties, "creator")))
    return walker.walk(root)


def _ends_of_pages(root: Element) -> set[Element]:
    """The paragraphs that end a section, where the next section begins on a new page."""
    sections = root.findall(".//{*}pPr/{*}sectPr") + root.findall("{*}body/{*}sectPr")
    return {
        paragraph
        for one, following in pairwise(sections)
        if value(following, "type") not in ("continuous", "nextColumn")
        for paragraph in islice(one.iterancestors("{*}p"), 1)
    }


def _whole_fields(root: Element) -> set[Element]:
    """The marks of the fields that have an end. One without must not swallow the rest."""
    whole: set[Element] = set()
    begun: list[list[Element]] = []
    for mark in root.iter("{*}fldChar"):
        if _LEFT_OUT.isdisjoint(map(tag, mark.iterancestors())):
            step = attribute(mark, "fldCharType")
            if step == "begin":
                begun.append([])
            if begun:
                begun[-1].append(mark)
            if begun and step == "end":
                whole.update(begun.pop())
    return whole


@dataclass
class _Field:
    """A field that has begun. Its code comes first, and then its stored result, if any."""

    code: str = ""
    in_result: bool = False
    shows_result: bool = False


class _WordWalker(Walker):
    def __init__(
        self, name: str, root: Element, styles: DocxStyles, numbering: ListNumbering
    ) -> None:
        super().__init__(name)
        self.styles, self.numbering = styles, numbering
        self.page_ends, self.field_marks = _ends_of_pages(root), _whole_fields(root)
        self.fields: list[_Field] = []
        self.boxes: list[Element] = []
        self.paragraph_style = ""
        # Hidden text is not shown. Muted text is shown, and fills pages, but is not the author's.
        self.is_hidden = self.is_muted = False
        self.page, self.is_page_blank = 1, True

    def visit(self, element: Element) -> Iterator[Element]:
        match name := tag(element):
            case _ if name in _LEFT_OUT:
                return
            case "t":
                self._show(element.text or "")
            case "r":
                outer = self.is_hidden
                self.is_hidden = outer or self.styles.hides(element, self.paragraph_style)
                yield from element
                self.is_hidden = outer
            case "p":
                yield from self._paragraph(element)
            case "tr":
                yield from self._row(element)
            case "sdt" if is_on(value(element, "sdtPr/showingPlcHdr")):
                outer, self.is_muted = self.is_muted, True
                yield from element
                self.is_muted = outer
            case "fldChar" | "instrText" | "fldSimple":
                yield from self._field(element)
            case _ if not self.is_hidden:
                yield from self._inline(name, element)

    def _inline(self, name: str, element: Element) -> Iterator[Element]:
        if name == "ruby":
            start = self.draft.size
            yield from element
            self.draft.ruby(start, "".join(map(text_of, element.iterfind("{*}rt//{*}t"))))
        elif name == "txbxContent":
            self.boxes.append(element)
        elif name == "lastRenderedPageBreak":
            self._turn_page()
        elif name == "br" and attribute(element, "type") == "page":
            self.is_page_blank = False
            self._turn_page()
            self.draft.end_line()
        elif name in _CHARACTERS:
            self._show(_CHARACTERS[name])
        elif name in ("sym", "symEx"):
            # The code of a sym means something only in its own font; a symEx is an emoji.
            self._show(from_unicode(attribute(element, "char")) if name == "symEx" else UNKNOWN)
        elif name in ("oMath", "oMathPara"):
            self._show(apart(self.draft.last, linear(element)))
        elif name == "altChunk":
            warn_at(self.name, _INSERTED_FILE)
        else:
            yield from element

    def _show(self, text: str, reading: str = "") -> None:
        """Text in the code of a field, such as the result of a field inside it, is part of that."""
        if coding := [field for field in self.fields if not field.in_result]:
            coding[-1].code += text
        elif not self.is_hidden:
            self.is_page_blank = self.is_page_blank and not text.strip()
            if not self.is_muted and all(field.shows_result for field in self.fields):
                start = self.draft.size
                self.add(text)
                if reading:
                    self.draft.ruby(start, reading)

    def _row(self, row: Element) -> Iterator[Element]:
        """Word notes a break inside a row in each of its cells; one above it, in some of them."""
        if tag(next(row.iter("{*}t", "{*}lastRenderedPageBreak"), row)) == "lastRenderedPageBreak":
            self._turn_page()
        first = last = self.page
        for cell in row:
            self._go_to_page(first)
            self.is_page_blank = True
            yield cell
            self.draft.end_block()
            last = max(last, self.page)
        self._go_to_page(last)
        self.is_page_blank = False

    def _paragraph(self, paragraph: Element) -> Iterator[Element]:
        self.paragraph_style = self.styles.style_of(paragraph)
        if is_on(self.styles.setting(paragraph, "pageBreakBefore")):
            self._turn_page()
        if self.styles.is_contents(paragraph):
            outer, self.is_muted = self.is_muted, True
            yield from paragraph
            self.is_muted = outer
        else:
            yield from self._own_paragraph(paragraph)
        if paragraph in self.page_ends:
            self._turn_page()
        # A text box is anchored anywhere, even in mid-word, so its text follows the paragraph.
        boxes, self.boxes = self.boxes, []
        for box in boxes:
            self.draft.end_block()
            yield from box
            self.draft.end_block()

    def _own_paragraph(self, paragraph: Element) -> Iterator[Element]:
        mark = child(paragraph, "pPr")
        is_gone = any(child(mark, f"rPr/{change}") is not None for change in ("del", "moveFrom"))
        is_joined = is_gone or self.styles.hides(mark, self.paragraph_style)
        level = self.styles.heading_level(paragraph)
        number = None if is_gone else self.numbering.next_number(paragraph)
        is_apart = level is not None or number is not None
        if is_apart:
            self.draft.end_block()
        start = self.draft.size
        yield from paragraph
        is_shown = self.draft.size > start or not is_joined
        if is_shown and (level is not None or is_lesson_title(number or "")):
            self.draft.heading(start, level, number or "")
        frame = self.styles.find(paragraph, "framePr")
        is_drop_cap = frame is not None and attribute(frame, "dropCap") in ("drop", "margin")
        if not is_joined and not is_drop_cap:
            self.draft.add("\n")
        if is_apart:
            self.draft.end_block()

    def _field(self, element: Element) -> Iterator[Element]:
        if tag(element) == "fldSimple":
            self.fields.append(_Field(attribute(element, "instr")))
            self._begin_result()
            yield from element
            self._end_field()
        elif tag(element) == "instrText":
            if not all(field.in_result for field in self.fields):
                self._show(element.text or "")
        elif element in self.field_marks:
            match attribute(element, "fldCharType"):
                case "begin":
                    self._show(_chosen_entry(element))
                    self.fields.append(_Field())
                case "separate" if self.fields:
                    self._begin_result()
                case "end":
                    self._end_field()

    def _begin_result(self) -> None:
        field = self.fields[-1]
        field.in_result = True
        field.shows_result = kind_of(field.code) not in _GENERATED and not drawn_text(field.code)

    def _end_field(self) -> None:
        if self.fields:
            for text, reading, _ in drawn_text(self.fields.pop().code) or ():
                self._show(apart(self.draft.last, text), reading)

    def _turn_page(self) -> None:
        """Word notes where each page began when it saved, also right after a typed break."""
        if not self.is_page_blank:
            self._go_to_page(self.page + 1)
        self.is_page_blank = True

    def _go_to_page(self, page: int) -> None:
        if page != self.page:
            self.draft.marks.setdefault("page", [(0, "1")])
            self.draft.mark("page", str(page))
            self.page = page


def _chosen_entry(begin: Element) -> str:
    """What a form's drop-down field shows."""
    entries = begin.findall("{*}ffData/{*}ddList/{*}listEntry")
    chosen = integer(value(begin, "ffData/ddList/result") or value(begin, "ffData/ddList/default"))
    return attribute(entries[chosen], "val") if chosen < len(entries) else ""
