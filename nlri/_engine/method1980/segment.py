"""Segmentation: the string table cuts what it matches, and the class table cuts the rest."""

from itertools import pairwise

from nlri._engine.method1980.classes import ClassTable
from nlri._engine.method1980.gaps import Gap, Gaps
from nlri._engine.method1980.strings import RowMatch
from nlri._engine.method1980.token import Token
from nlri._model.messages import Message
from nlri._text.characters import Script, script_of

BY_STRING = Message("why.string-table", "string table")
_LISTED = Message("why.string-row", "string table: {row}")
_ENDING = Gap(
    False, Message("why.okurigana", "unclaimed hiragana is the ending of the kanji in front")
)


def decide_gaps(
    line: str, settled: Gaps, matches: list[RowMatch], classes: ClassTable
) -> list[Gap]:
    """The decision about every gap of a line, from the first to the last."""
    by_string: Gaps = {}
    for start, end, row in matches:
        cut, joined = Gap(True, BY_STRING, row.place), Gap(False, BY_STRING, row.place)
        # An open end yields to the closed end of a neighbouring row.
        by_string.setdefault(start, joined)
        by_string.update(dict.fromkeys(range(start + 1, end + 1), joined))
        for offset in row.bounds[row.open_front : len(row.words) + 1 - row.open_back]:
            by_string[start + offset] = cut
    decided = by_string | settled
    scripts = _scripts(line)
    return [
        decided.get(at) or _by_class(scripts[at - 1], scripts[at], classes)
        for at in range(len(line) + 1)
    ]


def cut_words(line: str, gaps: list[Gap], matches: list[RowMatch]) -> list[Token]:
    """The words between the cuts, with the classes that the string table found for them."""
    found: dict[int, Token] = {}
    for match in matches:
        row = match.row
        spans = pairwise(match.start + offset for offset in row.bounds)
        for (start, end), tag in zip(spans, row.tags, strict=True):
            found[end] = Token(start, end, (tag,), _LISTED.fill(row=str(row)), row.place)
    tokens = []
    for start, end in pairwise(at for at, gap in enumerate(gaps) if gap.cut):
        if line[start].isspace():
            continue
        token = found.get(end) or Token(start, end)
        doubt = next((gap.doubt for gap in gaps[start : end + 1] if gap.doubt), None)
        listed = end in found and token.start == start
        tokens.append(Token(start, end, token.tags, token.reason, token.place, listed, doubt))
    return tokens


def _scripts(line: str) -> list[Script]:
    """The class of each character. The long-vowel mark has that of the hiragana it lengthens."""
    scripts = [script_of(character) for character in line]
    for at in range(1, len(line)):
        if line[at] == "ー" and scripts[at - 1] is Script.HIRAGANA:
            scripts[at] = Script.HIRAGANA
    return scripts


def _by_class(front: Script, behind: Script, classes: ClassTable) -> Gap:
    if front is Script.KANJI and behind is Script.HIRAGANA:
        return _ENDING
    return classes.gap(front, behind)
