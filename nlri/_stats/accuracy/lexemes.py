"""The measures of a word list: is each short unit counted under UniDic's lexeme?"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import accumulate, pairwise

from nlri._stats.accuracy.gold import Label
from nlri._stats.accuracy.measures import AlignedWords, Verdict

LEXEME_MEASURES = ("counted", "rows", "function", "tag", "silent")

_FUNCTION_WORDS = ("助詞", "助動詞")
_SIGNS = ("補助記号", "記号", "空白")
_NOT_CONTENT = (*_FUNCTION_WORDS, *_SIGNS, "名詞-数詞", "名詞-固有名詞")
_JAPANESE = re.compile("[ぁ-ヺー々〆\u3400-\U0002ffff]+")


def judge_lexemes(stretch: AlignedWords) -> Iterator[Verdict]:
    """Every verdict on a stretch of short units. A wrong cut is a wrong count."""
    gold, found = stretch
    twin = found[0] if len(gold) == len(found) == 1 else None
    for unit, (start, end) in zip(gold, _spans(gold), strict=True):
        if twin and unit.tag and not unit.tag.startswith(_SIGNS):
            yield Verdict("tag", _levels(twin, 2) == _levels(unit, 2), 1)
        is_right = twin is not None and _lexeme(twin) == _lexeme(unit)
        if unit.lexeme and unit.tag.startswith(_FUNCTION_WORDS):
            yield Verdict("function", is_right and _levels(found[0], 1) == _levels(unit, 1), 1)
        elif _is_content(unit):
            placed = zip(found, _spans(found), strict=True)
            is_doubted = any(each.doubt for each, (a, b) in placed if a < end and b > start)
            yield Verdict("counted", is_right, 1)
            yield Verdict("silent", not (is_right or is_doubted), 1)
            if not is_right:
                yield Verdict("caught", is_doubted, 1)
    for unit in found:
        if not unit.tag.startswith(_SIGNS):
            yield Verdict("doubted", bool(unit.doubt), 1)


def judge_rows(gold: Iterable[Label], found: Iterable[Label]) -> Verdict:
    """As F1, the rows of a list of content words that have exactly the right count."""
    wanted, got = (Counter(map(_lexeme, filter(_is_content, units))) for units in (gold, found))
    right = sum(got[lexeme] == count for lexeme, count in wanted.items())
    return Verdict("rows", right, (len(wanted) + len(got)) / 2 if wanted else 0)


def _is_content(unit: Label) -> bool:
    is_japanese = _JAPANESE.fullmatch(unit.surface) is not None
    return is_japanese and bool(unit.lexeme) and not unit.tag.startswith(_NOT_CONTENT)


def _lexeme(unit: Label) -> str:
    """Without UniDic's gloss: ライト of ライト-light."""
    return unit.lexeme.partition("-")[0]


def _levels(unit: Label, count: int) -> list[str]:
    return unit.tag.split("-")[:count]


def _spans(units: Iterable[Label]) -> Iterator[tuple[int, int]]:
    return pairwise(accumulate((len(unit.surface) for unit in units), initial=0))
