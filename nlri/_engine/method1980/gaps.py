"""What the supervisor settles before any table may cut: where a word must end, and must not."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from nlri._engine.base import Span
from nlri._engine.kanji import KanjiTable
from nlri._model.messages import Message
from nlri._text.characters import KANJI

_BESIDE_KANJI = f"(?<=[{KANJI}])(?=.)|(?<=.)(?=[{KANJI}])"
_SMALL_KANA = re.compile("(?<=.)[ぁぃぅぇぉゃゅょゎっゝゞァィゥェォャュョヮッーヽヾ]")
_FIGURES = re.compile(r"(?<=[0-9]),(?=[0-9]{3}(?![0-9]))|(?<=[0-9A-Za-z])\.(?=[0-9A-Za-z])")
_ALONE = re.compile(
    r"(?P<space>\s)|(?P<wo>を)|([…‥―—.])\3*|[。、,!?\"“”‘「」『』()\[\]{}〔〕【】〈〉《》〝〟]"
)
_WHY_ALONE = {
    "space": Message("why.space", "white space parts words"),
    "wo": Message("why.wo", "を is always a word"),
    None: Message("why.punctuation", "punctuation and brackets stand alone"),
}


class Gap(NamedTuple):
    """The decision about the gap between two characters."""

    cut: bool
    reason: Message
    place: str | None = None
    doubt: str | None = None


# Gap `i` lies in front of character `i`.
Gaps = dict[int, Gap]

_EDGE = Gap(True, Message("why.line-end", "an end of the line"))
_SMALL = Gap(False, Message("why.small-kana", "no word begins with a small kana"))
_FIGURE = Gap(False, Message("why.inside-figure", "a point or comma inside a figure or name"))
_MARK = Gap(False, Message("why.repeated-mark", "a repeated mark"))
_PIN_END = Gap(True, Message("why.given-word", "a given word"))
_PIN_INSIDE = _PIN_END._replace(cut=False)
_CONTEXT = Message("why.reading-context", "a special reading context")


def settle_gaps(line: str, kanji: KanjiTable, pinned: Sequence[Span]) -> Gaps:
    """The gaps that are beyond question. Each rule here outranks those above it."""
    gaps: Gaps = {}
    for found in re.finditer(_BESIDE_KANJI, line):
        if place := kanji.binding(line, found.start()):
            gaps[found.start()] = Gap(False, _CONTEXT, place)
    gaps |= {found.start(): _SMALL for found in _SMALL_KANA.finditer(line)}
    for found in _ALONE.finditer(line):
        _enclose(gaps, found.span(), Gap(True, _WHY_ALONE[found.lastgroup]), _MARK)
    for found in _FIGURES.finditer(line):
        _enclose(gaps, found.span(), _FIGURE, _FIGURE)
    for span in pinned:
        _enclose(gaps, span, _PIN_END, _PIN_INSIDE)
    gaps[0] = gaps[len(line)] = _EDGE
    return gaps


def must_cut(gaps: Gaps, at: int) -> bool:
    return at in gaps and gaps[at].cut


def _enclose(gaps: Gaps, span: Span, ends: Gap, inside: Gap) -> None:
    gaps |= dict.fromkeys(range(*span), inside) | dict.fromkeys(span, ends)
