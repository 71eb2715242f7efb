"""々 where it is no part of a word: it repeats a whole one (毎日々々), or begins one (学生々活)."""

import re
from collections.abc import Iterator

from nlri._analysis.respelling.proposal import CERTAIN, IsWord, Proposal, Respelling, in_a_word
from nlri._model.messages import Message
from nlri._text.characters import Script, script_of

_REASON = Message("why.iteration-mark", "an iteration mark")
_MARKS = re.compile("々々*+")
_PENALTY = 4


def propose_repeats(text: str, is_word: IsWord) -> Iterator[Proposal]:
    for marks in _MARKS.finditer(text):
        start, end = marks.span()
        before, behind = text[max(start - 4, 0) : start], text[end : end + 2]
        if len(marks[0]) > 1:
            if repeated := _repeated(before, len(marks[0]), is_word):
                yield [Respelling(start, end, repeated, _REASON, CERTAIN)]
        elif _begins_a_word(before[-2:], behind, is_word):
            yield [Respelling(start, end, before[-1], _REASON, _PENALTY)]


def _repeated(before: str, count: int, is_word: IsWord) -> str:
    """What a row of marks stands for: 一歩々々, 一つ々々, but one kanji in 複々々線."""
    if len(before) >= count == 3 and is_word(before[-3:]):
        return before[-3:]
    pair = before[-2:].rjust(2)
    scripts = [script_of(each) for each in pair]
    if scripts[1] > Script.KATAKANA or "々" in pair:
        return ""
    if scripts[1] is Script.KANJI and scripts[0] not in (Script.KANJI, Script.NUMERAL):
        return "々" + pair[1] * (count - 1)
    return pair * (count // 2) if count % 2 == 0 and scripts[0] <= Script.NUMERAL else ""


def _begins_a_word(before: str, behind: str, is_word: IsWord) -> bool:
    """Whether the mark stands between two words that meet in the same kanji."""
    around = before + behind[:1]
    if len(around) < 3 or "々" in before + behind:
        return False
    if any(script_of(each) is not Script.KANJI for each in around):
        return False
    if in_a_word(before, "々", behind, is_word, shortest=3):
        return False
    return is_word(around[1:]) and (is_word(before) or not is_word(before[1] + "々"))
