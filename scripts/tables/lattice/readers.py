"""Other analysers, whose readings check the teacher's."""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

import fugashi
import haqumei
import sudachipy

from nlri._text.characters import has_kanji, to_hiragana

from .corpus import sound

_NAME = "固有名詞"


class Heard(NamedTuple):
    start: int
    end: int
    kana: str
    is_name: bool


def by_haqumei(text: str) -> Iterator[Heard]:
    for line in re.finditer("[^\n。]{1,300}。?", text):
        at = line.start()
        for word in _haqumei().run_frontend(line[0]):
            start = text.find(word.string, at, line.end())
            # It spells figures out, and these are not found, or only further on.
            is_number = re.fullmatch("[一二三四五六七八九十百千万]+", word.string)
            if 0 <= start - at < 12 and not is_number:
                at = start + len(word.string)
                if has_kanji(word.string):
                    yield Heard(start, at, to_hiragana(word.read), word.pos_group1 == _NAME)


def by_older_unidic(text: str) -> Iterator[Heard]:
    at = 0
    for word in _mecab()(text):
        start, at = at, at + len(word.surface)
        yield Heard(start, at, to_hiragana(word.feature.kana or ""), word.feature.pos2 == _NAME)


def by_sudachi(text: str) -> Iterator[Heard]:
    for word in _sudachi().tokenize(text, sudachipy.SplitMode.A):
        kana = to_hiragana(word.reading_form())
        yield Heard(word.begin(), word.end(), kana, word.part_of_speech()[1] == _NAME)


@cache
def agreed_sound(word: str) -> str | None:
    """How haqumei and Sudachi both read a word that stands alone."""
    first, second = (_sound_of(word, read(word)) for read in (by_haqumei, by_sudachi))
    return first if first == second else None


def _sound_of(word: str, parts: Iterable[Heard]) -> str:
    kana, at = "", 0
    for start, end, reading, _ in parts:
        kana, at = kana + word[at:start] + reading, end
    return sound(kana + word[at:])


_haqumei, _mecab = cache(haqumei.Haqumei), cache(fugashi.Tagger)


@cache
def _sudachi() -> sudachipy.Tokenizer:
    return sudachipy.Dictionary(dict="core").tokenizer()
