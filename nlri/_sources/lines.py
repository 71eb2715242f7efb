"""Tells the line ends that only wrap a sentence from those of headings, verse and lists.

Wrapped prose has a margin: its lines run up to it, stop there in mid-sentence, and do not pass it.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice, pairwise
from typing import NamedTuple

from nlri._settings import Lines

_SAMPLE_LINES = 1500
# In characters. From a wide margin, lines wrapped by hand or in print may fall short by an eighth.
_NARROWEST, _WIDE, _WIDEST = 6, 24, 160

# What typesetting keeps off the head of a line.
_NO_START = "、。，．,.」』）)］】〉》！？!?ーぁぃぅぇぉっゃゅょァィゥェォッャュョ々ゝゞ・…｡､｣ﾞﾟ"
_UNBREAKABLE = re.compile(f"[「『（(［【〈《]*(?:[!-\u1fff]+|.)[{_NO_START}]*")
_STOP = re.compile(r"[。｡！？!?]|\D．|\D\.(?:\s|$)|[、」』]$")
_INNER_STOP = re.compile(r"(?:[。｡]|\D．|\D\. )\s*\w")
_INNER_COMMA = re.compile(r"[、，､,]\s*\D")
_ITEM = re.compile(r"\s*(?:[・●○◎■□◆◇▲△▼▽※★☆①-⑳]|[-*+] |[（(]?\d{1,2}(?:[）)]|[.．](?!\d)))")
_NARROW = re.compile("[\0-\u024f｡-ﾟ]")
_PAGE_GAP = re.compile(r"[ 　\n]{0,8}\f(?:\s{0,8}\n)?")


class _Line(NamedTuple):
    """`text` has no white space at its end, and is cut short if it is too long to be wrapped."""

    start: int
    end: int
    text: str


class _Margin(NamedTuple):
    measure: Callable[[str], float]
    width: float

    def is_passed_by(self, line: str) -> bool:
        """Punctuation may hang in the margin."""
        return self.measure(line.rstrip(_NO_START)) > self.width

    def is_reached_by(self, line: str, following: str) -> bool:
        """Whether the first word of the following line had no room on this one."""
        following = following.lstrip()
        if not line or not following or self.is_passed_by(line):
            return False
        if " " in following and " " in line:
            word = " " + following.partition(" ")[0]
        else:
            first = _UNBREAKABLE.match(following)
            word = " " * following[0].isascii() + first[0] if first else ""
        slack = self.width / 8 if self.width >= _WIDE else 0
        room = self.width - self.measure(line)
        return room < self.width / 2 and (room <= slack or room < self.measure(word))


def find_soft_breaks(
    text: str, lines: Lines, breaks: Sequence[int] = (), wraps: Sequence[int] = ()
) -> list[int]:
    """The offsets of the line ends to read across: never `breaks`, and `wraps` in mid-sentence."""
    if lines == "keep":
        return []
    hard = set(breaks)
    if lines == "join":
        pairs = pairwise(_lines(text))
        return [one.end for one, two in pairs if one.text and two.text and one.end not in hard]
    soft = {offset for offset in wraps if text[offset - 1] not in "。｡．！？"}
    if margin := _find_margin(text, hard):
        soft.update(_wrapped(text, margin, hard))
    return sorted(soft - hard)


def _lines(text: str) -> Iterator[_Line]:
    """A line with nothing but a page break is passed over, as are empty lines around it."""
    start = 0
    while start < len(text):
        end = text.find("\n", start)
        end = len(text) if end < 0 else end
        line = text[start : min(end, start + 4 * _WIDEST)]
        if not line.strip() and (gap := _PAGE_GAP.match(text, start)):
            start = gap.end()
            continue
        yield _Line(start, end, line.lstrip("\f").rstrip())
        start = end + 1


def _columns(line: str) -> float:
    """Length in full-width characters."""
    return len(line) - len(_NARROW.findall(line)) / 2


def _find_margin(text: str, hard: set[int]) -> _Margin | None:
    lines = list(islice(_lines(text), _SAMPLE_LINES))
    cut = [
        (one.text, two.text)
        for one, two in pairwise(lines)
        if one.text[-1:].isalnum() and one.end not in hard and _may_follow(one.text, two.text)
    ]
    best, best_score = None, 0
    for margin in _candidates([line for line, _ in cut]):
        full = [pair for pair in cut if margin.is_reached_by(*pair)]
        score = len(full) - 4 * sum(margin.is_passed_by(line.text) for line in lines)
        near = sum(margin.measure(line.text) >= margin.width - 1 for line in lines)
        # Among sentences a line, the longest may lack its full stop by chance.
        is_usual = len(full) >= max(near / 3, len(lines) / 100)
        if score > best_score and is_usual and _is_prose(full, margin):
            best, best_score = margin, score
    return best


def _candidates(lines: list[str]) -> Iterator[_Margin]:
    """Editors wrap at a count of characters or of columns."""
    for measure in (len, _columns):
        widths = Counter(width for width in map(measure, lines) if _NARROWEST <= width <= _WIDEST)
        likely = {width for width, _ in widths.most_common(2)} | set(sorted(widths)[-1:])
        yield from (_Margin(measure, width) for width in sorted(likely))


def _is_prose(full: list[tuple[str, str]], margin: _Margin) -> bool:
    """Verse has even lines too, but its punctuation and its words end with them."""
    if any(_INNER_STOP.search(line) or following[0] in _NO_START for line, following in full):
        return True
    if any(_INNER_COMMA.search(line) for line, _ in full):
        return len(full) >= 3 or margin.width >= 15
    even = len({margin.measure(line) for line, _ in full}) == 1
    return margin.width >= (15 if len(full) > 1 and even else 30)


def _may_follow(line: str, following: str) -> bool:
    """Whether the following line may go on with this one, rather than begin something new."""
    if not line or not following or _ITEM.match(following):
        return False
    # One narrow space may be the gap between two words.
    deeper = _indent(following) > _indent(line) + (following[0] == " ")
    indented = deeper and not _ITEM.match(line)
    if indented or (_indent(following) and line[-1] in "。」" and following[0] == "　"):
        return False
    head = following.lstrip()[0]
    if line[-1] in "。｡．！？」』":
        return head in _NO_START or (line[-1] in "」』" and "ぁ" <= head <= "ん")
    return True


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def _wrapped(text: str, margin: _Margin, hard: set[int]) -> Iterator[int]:
    """The ends of full lines, in each run of them that has a sentence's end, as a list has not."""
    run: list[int] = []
    prose = False
    for line, following in pairwise(chain(_lines(text), [_Line(0, 0, "")])):
        prose = prose or bool(_STOP.search(line.text))
        if (
            line.end not in hard
            and margin.is_reached_by(line.text, following.text)
            and not margin.is_passed_by(following.text)
            and _may_follow(line.text, following.text)
        ):
            run.append(line.end)
            continue
        if prose:
            yield from run
        run, prose = [], False
