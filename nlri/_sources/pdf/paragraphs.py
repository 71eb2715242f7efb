"""Joins the lines that only wrap a sentence, also across columns and pages.

A line is wrapped if the first word of the next had no room on it. Notes, captions and tables may
come between the two; they are told by their type, and follow the paragraph that they interrupt.
"""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise
from statistics import median

from nlri._model.settings import Lines
from nlri._sources.lines import ITEM, NO_START, STOP, UNBREAKABLE, is_cut_prose
from nlri._sources.pdf.records import SAME_SIZE, Paragraph, PlacedLine, Span
from nlri._sources.pdf.spans import SUPERSCRIPTS
from nlri._text.normalize import parted_by_space

_CAPTION = re.compile(
    r"(?:図|表|写真|資料|グラフ|Fig\.?|Figure|Table)\s?\d[\d.\-]*[\s:：]|[▲▼◀▶↑↓]"
)
_BULLET = re.compile(f"[•◦▪‣–{SUPERSCRIPTS}]")
# A number or a speaker's name, which may also stand there by chance.
_LABEL = re.compile(r"\d+(?:\.\d+)*[.:：]?\s|\d+[:：]|[^\s。、「]{1,8}：")
_ENDED = re.compile(f"[。｡．！？!?][{SUPERSCRIPTS}]*$")
_CLOSED = re.compile(r"[」』）)]$")
_IN_CONTENTS = re.compile(r"(?:[.…‥・·]\s?){4}\s*[\divx]+$")
_SPACED = re.compile(r"[ぁ-ん]([ 　])[ぁ-んァ-ン一-鿿]")
_HYPHENATED = re.compile(r"(?:^|[\s(])([^\W\d_]*[a-zà-ÿ])-$")

# In ems: how far punctuation that hangs, or rounding, may move the end of a full line.
_SLACK = 0.6
# A paragraph may go on after this many pages of pictures.
_LONGEST_WAIT = 3


def find_paragraphs(lines: list[PlacedLine], mode: Lines) -> list[Paragraph]:
    if mode == "keep":
        return [Paragraph([line]) for line in lines]
    style = _Style(lines)
    paragraphs: list[Paragraph] = []
    # For each type, the paragraph that its next line may go on with; the latest is first.
    waiting: list[Paragraph] = []
    for line in lines:
        current = next((each for each in waiting if _is_alike(each.lines[0], line)), None)
        others = [each for each in waiting if each is not current and _may_wait(each, line)]
        if mode == "join":
            goes_on = bool(waiting) and current is waiting[0] and not style.is_apart(current, line)
        else:
            goes_on = bool(current and style.is_wrapped(current, line, current is waiting[0]))
        if current and goes_on:
            style.extend(current, line)
        else:
            paragraphs.append(current := Paragraph([line]))
        waiting = [current, *others]
    return paragraphs if mode == "join" else [part for p in paragraphs for part in _unlisted(p)]


def _is_alike(one: PlacedLine, two: PlacedLine) -> bool:
    """Whether two lines are in the same type, and of the same kind of text."""
    a, b = one.span, two.span
    return (
        a.angle == b.angle
        and 1 / SAME_SIZE < a.size / b.size < SAME_SIZE
        and (two.column.cell is one.column.cell or (not two.column.cell and _is_below(one, two)))
        and not (_CAPTION.match(b.text) and not _CAPTION.match(a.text))
        and not (_CAPTION.match(a.text) and (one.page, one.column) != (two.page, two.column))
    )


def _may_wait(paragraph: Paragraph, now: PlacedLine) -> bool:
    last = paragraph.lines[-1]
    is_recent = now.page.number - last.page.number <= _LONGEST_WAIT
    return is_recent and not last.column.cell and not _ENDED.search(last.span.text)


def _unlisted(paragraph: Paragraph) -> list[Paragraph]:
    """Short lines of one length with no sentence in them are a list."""
    spans = [line.span for line in paragraph.lines]
    is_prose = (
        (spans[0].length > 15 * spans[0].size and _room(paragraph.lines[0]) < 4)
        or paragraph.lines[0].column.cell
        or STOP.search(paragraph.text)
        or any(is_cut_prose(one.text, two.text) for one, two in pairwise(spans))
    )
    return [paragraph] if is_prose else [Paragraph([line]) for line in paragraph.lines]


class _Style:
    """What is usual in a document: the length of a line, the step to the next, and its spaces."""

    def __init__(self, lines: list[PlacedLine]) -> None:
        steps: dict[int, list[float]] = {}
        lengths = Counter[int]()
        for one, two in pairwise(lines):
            a, b = one.span, two.span
            if _is_below(one, two) and _is_alike(one, two):
                steps.setdefault(round(a.size), []).append(b.middle - a.middle)
                lengths[round(a.length / a.size)] += _is_level(a, b) and not _ENDED.search(a.text)
        self._steps = {size: median(each) for size, each in steps.items()}
        self._length = max(+lengths, key=lengths.__getitem__, default=0)
        self._text = "\n".join(line.span.text for line in lines if "-" in line.span.text)

        spaced = [line for line in lines if _SPACED.search(line.span.text)]
        spaces = Counter(found[1] for line in spaced for found in _SPACED.finditer(line.span.text))
        cut = [_room(line) for line in spaced if line.span.text[-1].isalnum()]
        # What parts the phrases of a text for beginners; most texts have nothing.
        self._space = max(spaces, key=spaces.__getitem__) if len(spaced) > len(lines) / 4 else ""
        self._breaks_at_spaces = bool(self._space) and sum(r > 1.6 for r in cut) > len(cut) / 4
        # Where the file has the spaces at the ends of lines, none need be guessed.
        self._has_end_spaces = sum(bool(line.span.space_after) for line in spaced) > len(cut) / 4

    def is_apart(self, paragraph: Paragraph, line: PlacedLine) -> bool:
        """Whether there is an empty line, or a picture, between the two."""
        last = paragraph.lines[-1]
        size, step = last.span.size, line.span.middle - last.span.middle
        usual = self._steps.get(round(size), 2 * size)
        return _is_below(last, line) and step > max(1.5 * usual, usual + size)

    def is_wrapped(self, paragraph: Paragraph, line: PlacedLine, is_next: bool) -> bool:
        """Whether `line` goes on with the paragraph. `is_next` if no other came between."""
        last = paragraph.lines[-1]
        one, two = last.span, line.span
        if not _may_follow(last, line):
            return False
        is_running = len(paragraph.lines) > 1 or is_cut_prose(one.text, two.text)
        is_long = one.length > (self._length - 3) * one.size
        is_interrupted = not is_next or self.is_apart(paragraph, line)
        if is_interrupted and not (is_running or (is_long and "、" in one.text)):
            return False
        # Labels stand side by side too, but are seldom as long as the lines of a column.
        is_beside = last.page is line.page and not _is_below(last, line)
        if is_beside and not (is_long or (is_running and one.length > 6 * one.size)):
            return False
        if _room(last) < _SLACK + self._first_word(two) + len(self._space):
            return is_running or one.length > 3.5 * one.size
        if two.text[0] in "、。を":
            return True
        # Beside a picture or in a box, lines end level with each other, short of the column's end.
        if len(paragraph.lines) > 1 and _is_level(paragraph.lines[-2].span, one):
            return True
        if is_interrupted or not (one.text[-1].isalnum() or is_running):
            return False
        is_tail = two.length < one.length > 6 * one.size and _ENDED.search(two.text)
        return _is_level(one, two) or bool(is_tail)

    def extend(self, paragraph: Paragraph, line: PlacedLine) -> None:
        last = paragraph.lines[-1]
        before, after = last.span.text, line.span.text
        broken = _HYPHENATED.search(before)
        rest = re.match("[a-zà-ÿ]+", after)
        # A word keeps a hyphen that it has elsewhere in the text.
        if broken and rest and f"{broken[1]}-{rest[0]}" not in self._text:
            paragraph.lines[-1] = last._replace(span=replace(last.span, text=before[:-1]))
        paragraph.joints.append(self._joint(last, line))
        paragraph.lines.append(line)

    def _joint(self, last: PlacedLine, line: PlacedLine) -> str:
        """What the end of a line stands for: nothing, or a space."""
        before, after = last.span.text, line.span.text
        if last.span.space_after:
            return last.span.space_after
        if parted_by_space(before[-1], after[0]):
            is_in_name = before[-1] in "-/_" or (before[-1] == "." and after[0].islower())
            return "" if is_in_name else " "
        if self._space and before[-1].isalnum():
            is_short = _room(last) > self._first_word(line.span) + 0.1
            is_at_space = self._breaks_at_spaces and not self._has_end_spaces
            return self._space if is_short or is_at_space else ""
        return ""

    def _first_word(self, span: Span) -> float:
        """The length in ems of what cannot be parted at the start of a line."""
        text = span.text
        first = UNBREAKABLE.match(text)
        size = len(text.split()[0]) if self._breaks_at_spaces else first.end() if first else 1
        extra = 0.0
        for start, end, reading in span.rubies:
            if start < size:
                size = max(size, len(text) - len(text[end:].lstrip(NO_START)))
                extra += max(len(reading) * 0.6 - (end - start), 0)
        return sum(0.6 if each < "\u2000" else 1 for each in text[:size]) + extra


def _is_below(one: PlacedLine, two: PlacedLine) -> bool:
    a, b = one.span, two.span
    is_under = b.start < a.end and a.start < b.end + 4 * b.size
    return one.page is two.page and b.middle > a.middle and is_under


def _is_level(one: Span, two: Span) -> bool:
    is_long = min(one.length, two.length) > 6 * one.size
    return is_long and abs(one.end - two.end) < (_SLACK + 1) * one.size


def _room(line: PlacedLine) -> float:
    """How many ems are left at the end of a line."""
    return (line.column.end - line.span.end) / line.span.size


def _may_follow(last: PlacedLine, line: PlacedLine) -> bool:
    """Whether the words of two lines, and their indents, allow them to be one paragraph."""
    one, two = last.span.text, line.span.text
    if _IN_CONTENTS.search(one) or _BULLET.match(two):
        return False
    if two[0] in NO_START and not ITEM.match(two):
        return True
    if _CLOSED.search(one):
        return "ぁ" <= two[0] <= "ん"
    if _ENDED.search(one):
        indents = [each.span.start - each.column.start for each in (last, line)]
        is_deeper = indents[1] - indents[0] > line.span.size / 2
        return one.count("「") > one.count("」") and not is_deeper and not ITEM.match(two)
    return not (ITEM.match(two) or _LABEL.match(two)) or is_cut_prose(one, two)
