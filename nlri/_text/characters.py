"""The six character classes of the 1980 method, and white space."""

import re
import unicodedata
from enum import IntEnum
from functools import cache

# Bodies of regular-expression character sets. Each set with KANJI takes some milliseconds to
# compile, so a pattern that few runs need is kept as a string.
KANJI = "\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\U00020000-\U000323af々〆〇〻〓"
HIRAGANA = "ぁ-ゖゝゞ"
KATAKANA = "ァ-ヺーヽヾㇰ-ㇿ"
# The combining marks of ば and ぱ.
VOICING_MARKS = "\u3099\u309a"

_TO_HIRAGANA = {code: code - 0x60 for code in range(ord("ァ"), ord("ヶ") + 1)}
_TO_KATAKANA = {hiragana: katakana for katakana, hiragana in _TO_HIRAGANA.items()}
_KANJI = re.compile(f"[{KANJI}]")
_KANA = re.compile(f"([{HIRAGANA}])|[{KATAKANA}]")


class Script(IntEnum):
    KANJI = 0
    HIRAGANA = 1
    KATAKANA = 2
    ALPHABET = 3
    NUMERAL = 4
    SIGN = 5
    SPACE = 6


@cache
def script_of(character: str) -> Script:
    """The class of one character of normalised text."""
    if _KANJI.match(character):
        return Script.KANJI
    if kana := _KANA.match(character):
        return Script.HIRAGANA if kana[1] else Script.KATAKANA
    if character.isspace():
        return Script.SPACE
    category = unicodedata.category(character)
    if category == "Nd":
        return Script.NUMERAL
    return Script.ALPHABET if category[0] in "LM" else Script.SIGN


def without_spaces(text: str) -> str:
    """The text without its white space."""
    return "".join(text.split())


def has_japanese(text: str) -> bool:
    return _KANA.search(text) is not None or has_kanji(text)


def has_kanji(text: str) -> bool:
    return _KANJI.search(text) is not None


def voiced(word: str, mark: str = VOICING_MARKS[0]) -> str:
    """The word with a mark on its first kana, if that can take it: かいしゃ gives がいしゃ."""
    return unicodedata.normalize("NFC", word[:1] + mark)[0] + word[1:]


def unvoiced(word: str) -> str:
    """The word without any mark on its first kana."""
    return unicodedata.normalize("NFD", word[:1])[:1] + word[1:]


def to_hiragana(text: str) -> str:
    return text.translate(_TO_HIRAGANA)


def to_katakana(text: str) -> str:
    return text.translate(_TO_KATAKANA)
