"""Readings that are typed in round brackets behind their kanji: 行(おこな)う."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from nlri._text.characters import HIRAGANA, KANJI, KATAKANA, has_kanji
from nlri._text.furigana import fold
from nlri._text.ruby_fit import fits_an_end, fitting_ends

_BRACKETS = re.compile(rf"[(（]([{HIRAGANA}{KATAKANA}ｦ-ﾟ][{HIRAGANA}{KATAKANA}ｦ-ﾟ 　]{{0,40}}+)[)）]")
_LONGEST_BASE = 20
_WORD = f"[{KANJI}{HIRAGANA}{KATAKANA}]+\\Z"
_KANJI_RUN = f"[{KANJI}ヶ]+\\Z"
# An exercise has these in brackets too: 毎日(に)行く.
_PARTICLES = frozenset("がをにへとでのはもやかな")
_KANA_PER_KANJI = 4


class BracketRuby(NamedTuple):
    """`text[start:end]` is the base, and `text[end:close]` its reading with the brackets."""

    start: int
    end: int
    close: int
    reading: str


def find_bracket_ruby(text: str, others: Sequence[tuple[int, int, str]] = ()) -> list[BracketRuby]:
    """The brackets whose kana fit the kanji in front, where these have none of the `others`.

    Where at least half of a text's brackets fit throughout, it is enough for the rest to fit at one
    end, as irregular readings do. 東京(ここ) and 先生(やさしい) are never ruby.
    """
    sure, likely, count = [], [], 0
    for found in _BRACKETS.finditer(text):
        end, reading = found.start(), "".join(fold(found[1]).split())
        earlier = bisect_left(others, (end,))
        floor = max(end - _LONGEST_BASE, others[earlier - 1][1] if earlier else 0, 0)
        word = re.search(_WORD, text[floor:end])
        if not word or not has_kanji(word[0]):
            continue
        run = "".join(re.findall(_KANJI_RUN, word[0]))
        count += bool(run)
        if base := _fitting_base(word[0], run, reading):
            sure.append(BracketRuby(end - len(base), end, found.end(), reading))
        elif run and _may_fit(text[floor : end - len(run)], run, reading):
            likely.append(BracketRuby(end - len(run), end, found.end(), reading))
    return sorted(sure + likely) if 2 * len(sure) >= count else sure


def _may_fit(before: str, run: str, reading: str) -> bool:
    """Whether a reading fits a run at one end, and reaches no further: 漉し餡(こしあん)."""
    is_longer = before[-1:].isdigit() or (has_kanji(before[-2:]) and before[-1] in reading)
    is_in_proportion = len(run) <= len(reading) <= _KANA_PER_KANJI * len(run)
    return is_in_proportion and not is_longer and fits_an_end(run, reading)


def _fitting_base(word: str, run: str, reading: str) -> str | None:
    """The longest end of `word` that holds a kanji and can be read so."""
    base = max(filter(has_kanji, fitting_ends(word, reading)), key=len, default=None)
    return None if reading in _PARTICLES and base != run else base
