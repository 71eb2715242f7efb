"""The properties of a paragraph or a run: its own, or else those that its styles give it."""

import re
from collections.abc import Iterator
from functools import cache

from nlri._sources.headings import TITLE_LEVEL
from nlri._sources.markup import Element, attribute

_LONGEST_LINEAGE = 20
_OUTLINE_LEVELS = 9
_ON = ("", "1", "true", "on")


def child(element: Element | None, path: str) -> Element | None:
    """The element at a path of plain names."""
    return None if element is None else element.find(_in_any_namespace(path))


@cache
def _in_any_namespace(path: str) -> str:
    return "/".join(f"{{*}}{step}" for step in path.split("/"))


def value(element: Element | None, path: str) -> str | None:
    """The w:val of the element at a path."""
    found = child(element, path)
    return None if found is None else attribute(found, "val")


def is_on(setting: str | None) -> bool:
    return setting in _ON


def integer(text: str | None, default: int = 0) -> int:
    return int(text) if text and text.isdecimal() and len(text) < 9 else default


class DocxStyles:
    def __init__(self, root: Element | None) -> None:
        styles = [] if root is None else root.findall("{*}style")
        self._styles = {attribute(style, "styleId"): style for style in styles}
        defaults = (
            attribute(style, "styleId")
            for style in styles
            if attribute(style, "type") == "paragraph" and attribute(style, "default") in _ON[1:]
        )
        self._default = next(defaults, "")
        self._inherited: dict[tuple[str | None, str], Element | None] = {}

    def style_of(self, paragraph: Element) -> str:
        return value(paragraph, "pPr/pStyle") or self._default

    def inherited(self, style: str | None, path: str) -> Element | None:
        """A property of a style, or else of the nearest style that it is based on."""
        if (style, path) not in self._inherited:
            found = (child(each, path) for each in self._lineage(style))
            self._inherited[style, path] = next((each for each in found if each is not None), None)
        return self._inherited[style, path]

    def find(self, paragraph: Element, name: str) -> Element | None:
        """A paragraph's property, such as pageBreakBefore."""
        own = child(paragraph, f"pPr/{name}")
        return self.inherited(self.style_of(paragraph), f"pPr/{name}") if own is None else own

    def setting(self, paragraph: Element, name: str) -> str | None:
        found = self.find(paragraph, name)
        return None if found is None else attribute(found, "val")

    def hides(self, run: Element | None, paragraph_style: str) -> bool:
        """Hidden is a toggle: a hiding character style in a hiding paragraph shows its text."""
        if (own := value(run, "rPr/vanish")) is not None:
            return is_on(own)
        styles = (paragraph_style, value(run, "rPr/rStyle"))
        settings = (self.inherited(style, "rPr/vanish") for style in styles)
        return sum(each is not None and is_on(attribute(each, "val")) for each in settings) == 1

    def is_contents(self, paragraph: Element) -> bool:
        return any(re.fullmatch(r"toc (\d|heading)", name) for name in self._names(paragraph))

    def heading_level(self, paragraph: Element) -> int | None:
        if (outline := self.setting(paragraph, "outlineLvl")) is not None:
            level = integer(outline, _OUTLINE_LEVELS)
            return level + 1 if level < _OUTLINE_LEVELS else None
        for name in self._names(paragraph):
            if found := re.fullmatch(r"heading ?([1-9])|title", name):
                return int(found[1] or TITLE_LEVEL)
        return None

    def _names(self, paragraph: Element) -> list[str]:
        """A built-in style's id differs by Word's language, but its name does not."""
        style = self.style_of(paragraph)
        return [(value(each, "name") or "").lower() for each in self._lineage(style)] or [
            style.lower()
        ]

    def _lineage(self, name: str | None) -> Iterator[Element]:
        for _ in range(_LONGEST_LINEAGE):
            if not name or (style := self._styles.get(name)) is None:
                return
            yield style
            name = value(style, "basedOn")
