"""The numbers that Word puts before paragraphs, such as 第１課, which are not in their text."""

import re
from collections import defaultdict

from nlri._sources.markup import Element, attribute
from nlri._sources.numerals import Counters, numeral
from nlri._sources.word.styles import DocxStyles, child, integer, is_on, value


class ListNumbering:
    """A list (w:num) uses a definition (w:abstractNum); lists of one definition count together."""

    def __init__(self, root: Element | None, styles: DocxStyles) -> None:
        self._styles = styles
        self._lists = _indexed(root, "num", "numId")
        self._definitions = _indexed(root, "abstractNum", "abstractNumId")
        self._counters: dict[Element | None, Counters] = defaultdict(Counters)
        self._begun: set[tuple[int, int]] = set()

    def next_number(self, paragraph: Element) -> str | None:
        """Count a paragraph, and give its number: "" for a bullet, None if it is in no list."""
        list_id = integer(self._styles.setting(paragraph, "numPr/numId"))
        if not list_id:
            return None
        definition = self._definition(list_id)
        overrides = _indexed(self._lists.get(list_id), "lvlOverride", "ilvl")
        levels = _indexed(definition, "lvl", "ilvl")
        levels |= {
            n: own for n, each in overrides.items() if (own := child(each, "lvl")) is not None
        }
        depth = self._depth(paragraph, levels)
        if depth not in levels:
            return ""
        counters = self._counters[definition]
        restart = value(overrides.get(depth), "startOverride")
        if restart and (list_id, depth) not in self._begun:
            counters.restart(depth, integer(restart))
        self._begun.add((list_id, depth))
        # By w:lvlRestart, lessons may be numbered right through the parts of a book.
        going_on = [n for n in levels if integer(value(levels[n], "lvlRestart"), n) <= depth < n]
        counters.advance(depth, integer(value(levels[depth], "start")), going_on)
        return _label(levels, depth, counters)

    def _definition(self, list_id: int) -> Element | None:
        """A definition may only point to a list style, whose own list has the levels."""
        definition = self._definition_named_by(list_id)
        linked = self._styles.inherited(value(definition, "numStyleLink"), "pPr/numPr")
        if linked is None:
            return definition
        return self._definition_named_by(integer(value(linked, "numId")))

    def _definition_named_by(self, list_id: int) -> Element | None:
        return self._definitions.get(integer(value(self._lists.get(list_id), "abstractNumId"), -1))

    def _depth(self, paragraph: Element, levels: dict[int, Element]) -> int:
        style = self._styles.style_of(paragraph)
        linked = [n for n, level in levels.items() if value(level, "pStyle") == style]
        if linked and value(paragraph, "pPr/numPr/ilvl") is None:
            return linked[0]
        return integer(self._styles.setting(paragraph, "numPr/ilvl"))


def _label(levels: dict[int, Element], depth: int, counters: Counters) -> str:
    def number(place: re.Match[str]) -> str:
        level = levels.get(index := int(place[1]) - 1)
        style = "decimal" if is_on(value(levels[depth], "isLgl")) else value(level, "numFmt")
        return numeral(counters.at(index, integer(value(level, "start"))), style or "decimal")

    if value(levels[depth], "numFmt") == "bullet":
        return ""
    return re.sub("%([1-9])", number, (value(levels[depth], "lvlText") or "")[:100])


def _indexed(parent: Element | None, name: str, key: str) -> dict[int, Element]:
    children = () if parent is None else parent.iterchildren(f"{{*}}{name}")
    return {integer(attribute(each, key)): each for each in children}
