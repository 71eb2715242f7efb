"""OpenDocument text (.odt), and the styles and paragraphs that a spreadsheet shares with it."""

from collections.abc import Iterator

from nlri._files.places import error_at
from nlri._sources.archive import LOCKED, Archive
from nlri._sources.draft import Draft
from nlri._sources.headings import TITLE_LEVEL
from nlri._sources.markup import Element, Walker, attribute, member_xml, names, tag, text_of
from nlri._sources.numerals import Counters, numeral

_LEFT_OUT = names("""
    alphabetical-index annotation binary-data desc forms illustration-index note number object
    ruby-text table-index table-of-content title tracked-changes placeholder
""")
_LONGEST_LINEAGE = 20
_MOST_SPACES = 1000
# A format is named by its first numbers.
_NUMERALS = {
    "１": "decimalFullWidth",
    "①": "decimalEnclosedCircle",
    "一": "japaneseCounting",
    "壱": "japaneseLegal",
    "ア": "aiueoFullWidth",
    "イ": "irohaFullWidth",
    "a": "lowerLetter",
    "A": "upperLetter",
    "i": "lowerRoman",
    "I": "upperRoman",
    "": "none",
}


def read_odt(archive: Archive) -> Draft:
    root = content_of(archive)
    shared = [member_xml(archive, "styles.xml")] if "styles.xml" in archive.members else []
    walker = TextWalker(archive.name, OdtStyles(*shared, root))
    if "meta.xml" in archive.members:
        meta = member_xml(archive, "meta.xml")
        walker.draft.describe("title", text_of(meta.find(".//{*}title")))
        walker.draft.describe("author", text_of(meta.find(".//{*}initial-creator")))
    body = root.find("{*}body")
    return walker.draft if body is None else walker.walk(body)


def content_of(archive: Archive) -> Element:
    manifest = "META-INF/manifest.xml"
    if manifest in archive.members and b"encryption-data" in archive.read(manifest):
        raise error_at(archive.name, LOCKED)
    return member_xml(archive, "content.xml")


def count(element: Element, name: str) -> int:
    """An attribute that says how many, and means one if it is missing."""
    value = attribute(element, name)
    return int(value) if value.isdecimal() and len(value) < 12 else 1


class OdtStyles:
    def __init__(self, *roots: Element) -> None:
        def named(*tags: str) -> dict[str, Element]:
            return {attribute(each, "name"): each for root in roots for each in root.iter(*tags)}

        self._styles = named("{*}style")
        self._lists = named("{*}list-style")
        self._outline = next(iter(named("{*}outline-style").values()), None)

    def lineage(self, element: Element) -> Iterator[Element]:
        """An element's style, and then those that it is based on."""
        name = attribute(element, "style-name")
        for _ in range(_LONGEST_LINEAGE):
            if not name or (style := self._styles.get(name)) is None:
                return
            yield style
            name = attribute(style, "parent-style-name")

    def value(self, element: Element, name: str) -> str:
        values = (attribute(each, name) for style in self.lineage(element) for each in style)
        return next(filter(None, values), "")

    def hides(self, element: Element) -> bool:
        return (attribute(element, "display") or self.value(element, "display")) in (
            "none",
            "false",
        )

    def begins_page(self, element: Element) -> bool:
        has_master = any(attribute(style, "master-page-name") for style in self.lineage(element))
        return has_master or self.value(element, "break-before") == "page"

    def is_title(self, paragraph: Element) -> bool:
        return any(attribute(style, "name") == "Title" for style in self.lineage(paragraph))

    def numbering(self, heading: Element) -> Element | None:
        """The style of the list that a heading is in, or else that of the outline."""
        if attribute(heading, "is-list-header") == "true":
            return None
        lists = [attribute(each, "style-name") for each in heading.iterancestors("{*}list")]
        return self._lists.get(lists[-1], self._outline) if lists else self._outline


class TextWalker(Walker):
    """The text as it stands with all tracked changes accepted."""

    def __init__(self, name: str, styles: OdtStyles) -> None:
        super().__init__(name)
        self.styles = styles
        self.counters: dict[Element, Counters] = {}
        self.boxes: list[Element] = []
        self.page_start = 0

    def visit(self, element: Element) -> Iterator[Element]:
        name = tag(element)
        if name in _LEFT_OUT or self.styles.hides(element):
            return
        if "true" in (attribute(element, "is-hidden"), attribute(element, "showing-place-holder")):
            return
        if name in ("p", "h"):
            yield from self._paragraph(element)
        elif name == "ruby":
            start = self.draft.size
            yield from self.content(element)
            self.draft.ruby(start, text_of(element.find("{*}ruby-text")))
        elif name == "s":
            self.draft.add(" " * min(count(element, "c"), _MOST_SPACES))
        elif name in ("tab", "line-break"):
            self.draft.add("\t" if name == "tab" else "\n")
        elif name == "soft-page-break":
            self._turn_page()
        elif name in ("text-box", "custom-shape") and self.draft.last != "\n":
            self.boxes.append(element)
        elif name in ("list-item", "table-cell"):
            yield from self.block(element)
        else:
            yield from self.content(element)

    def _paragraph(self, paragraph: Element) -> Iterator[Element]:
        level = count(paragraph, "outline-level") if tag(paragraph) == "h" else None
        if self.styles.is_title(paragraph):
            level = TITLE_LEVEL
        if self.styles.begins_page(paragraph):
            self._turn_page()
        if level is not None:
            self.draft.end_block()
        start = self.draft.size
        yield from self.content(paragraph)
        if level is not None:
            self.draft.heading(start, level, self._number(paragraph, level))
        self.draft.add("\n")
        # A text box is anchored anywhere, even in mid-word, so its text follows the paragraph.
        boxes, self.boxes = self.boxes, []
        if level is not None or boxes:
            self.draft.end_block()
        for box in boxes:
            yield from self.block(box)
        if self.styles.value(paragraph, "break-after") == "page":
            self._turn_page()

    def _number(self, heading: Element, level: int) -> str:
        numbering = self.styles.numbering(heading)
        levels = {} if numbering is None else {count(each, "level"): each for each in numbering}
        if numbering is None or level not in levels:
            return ""
        counters = self.counters.setdefault(numbering, Counters())
        if attribute(heading, "restart-numbering") == "true":
            counters.restart(level, count(heading, "start-value"))
        counters.advance(level, count(levels[level], "start-value"))
        shown = [
            n for n in sorted(levels) if 0 <= level - n < count(levels[level], "display-levels")
        ]
        numerals = (
            numeral(counters.at(n, 1), _NUMERALS.get(attribute(levels[n], "num-format")[:1], ""))
            for n in shown
        )
        if not (number := ".".join(filter(None, numerals))):
            return ""
        return (
            attribute(levels[level], "num-prefix") + number + attribute(levels[level], "num-suffix")
        )

    def _turn_page(self) -> None:
        """A break that was typed may also be noted as one that the layout made."""
        if self.draft.since(self.page_start).strip():
            self.draft.turn_page()
        self.page_start = self.draft.size
