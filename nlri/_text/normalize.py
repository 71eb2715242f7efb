"""The normalised copy of a text that the engines see, and the way back to the original.

Most characters map to one other, by an array look-up. The few that depend on their neighbours
(marks, iteration signs, dashes) or become several are mended afterwards, one place at a time.
"""

import mmap
import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nlri._arrays.strings import code_points, from_code_points
from nlri._text.characters import KANJI, unvoiced, voiced

_LINE_ENDS = "\n\r\v\f\x1c\x1d\x1e\x85\u2028\u2029"
_VOICING = {"゛": "\u3099", "ﾞ": "\u3099", "゜": "\u309a", "ﾟ": "\u309a"}
_VOICING_SIGNS = {"ﾞ": "゛", "ﾟ": "゜"}
_DASHES = "-‐‑‒–―─━"
_REPEATS = "ゝゞヽヾ〱〲〳〴"
# What Unicode's own decompositions lack, or lead to a form that Japanese does not use.
# Text copied from a PDF has radicals in place of kanji.
_RADICALS = str.maketrans(
    "⼾⾭⿈⿊⺊⺎⺏⺐⺒⺓⺔⺛⺝⺞⺠⺩⺫⺼⺽⻁⻃⻄⻆⻊⻑⻗⻘⻝⻞⻟⻡⻣⻤⻨⻩⻫⻭⻯⻱⻲",
    "戸青黄黒卜兀尣尢巳幺彑旡月歺民王目月臼虎西西角足長雨青食食食首骨鬼麦黄斉歯竜龜亀",
)
# CP932 and the JIS encodings decode the same signs to different characters.
_VARIANTS = _RADICALS | str.maketrans("～−∥—‾〻", "〜-‖―¯々")
# Decompositions that keep the meaning, as that of ① or ² would not.
_SAME_MEANING = ("<wide>", "<narrow>", "<vertical>", "<small>", "<font>", "<noBreak>")
_SAME_IF_LETTERS = ("<square>", "<compat>")

_KANA = re.compile("[ぁ-ゖァ-ヺゝゞヽヾ]")
_MORA = "(?![ゃゅょャュョ])[ぁ-ゖァ-ヺー][ゃゅょャュョ]?+"
# A long iteration mark repeats two syllables; three in ところ〴〵, ぶらり〳〵 and りやう〳〵.
_REPEATED = (
    f"(?:ところ|か[はわ]る|か[へえ]す|おそる|おも[ひい]|ひと[つり]"
    f"|(?![のはをにがもてでとへんっ]){_MORA}{_MORA}[りリ]|[きしちひみりぎじび][やゆよ]う"
    f"|(?:[{KANJI}]|{_MORA}){_MORA}|[{KANJI}]{{1,2}}|{_MORA})\\Z"
)
_UNSEEN = "\ufffd"

# The code that stands for each character, learnt on first sight: 0 until then. The two flags lie
# above all codes. Mapped, the table takes memory only where it is used.
_CODES = np.frombuffer(mmap.mmap(-1, 4 * 0x110000, access=mmap.ACCESS_COPY), np.uint32)
_JOINS, _SPECIAL = 1 << 30, 1 << 29


class Normalized(NamedTuple):
    """Character `i` of `text` stands for `original[starts[i]:ends[i]]`.

    Every original character but white space lies in some character's range. Where one character
    becomes several (㍻), or marks stay on their base (an emoji's), they share one range, and the
    analyser keeps them in one word. The only white space in `text` is " " and "\\n".
    """

    text: str
    starts: NDArray[np.int32]
    ends: NDArray[np.int32]


class Replacement(NamedTuple):
    """`text` takes the place of the characters from `start` to `end`."""

    start: int
    end: int
    text: str


def normalize(original: str, soft_breaks: Sequence[int] = ()) -> Normalized:
    """Normalise `original`, leaving out the line ends at the offsets `soft_breaks`."""
    starts = np.arange(len(original), dtype=np.int32)
    if len(soft_breaks):
        original, starts = _unwrap(original, starts, soft_breaks)
    codes = _look_up(code_points(original))
    ends = starts + 1
    special = np.flatnonzero(codes >= _SPECIAL)
    if special.size:
        edits = _mend(original, codes, special.tolist())
        return _apply(edits, codes, starts, ends)
    return Normalized(from_code_points(codes), starts, ends)


def edited(copy: Normalized, edits: list[Replacement]) -> Normalized:
    """A copy with `edits`, which ascend, and with ranges that still lead to the original."""
    return _apply(edits, code_points(copy.text), copy.starts, copy.ends.copy())


def without_radicals(text: str) -> str:
    """The text with a kanji for each radical that NFKC leaves, or makes an old form of."""
    return text.translate(_RADICALS)


def repetition(before: str, *, is_voiced: bool) -> str:
    """What the long iteration mark stands for after `before`."""
    repeated = re.search(_REPEATED, before[-4:])
    if not repeated:
        return ""
    return voiced(repeated[0]) if is_voiced else repeated[0]


def _unwrap(
    text: str, starts: NDArray[np.int32], breaks: Sequence[int]
) -> tuple[str, NDArray[np.int32]]:
    """Drop the white space around each soft break, but for one space between Latin words."""
    codes = code_points(text).copy()
    kept = np.ones(len(text), np.bool_)
    end = 0
    for offset in breaks:
        if offset < end or not text[offset].isspace():
            continue
        start = end = offset
        while start and text[start - 1].isspace():
            start -= 1
        while end < len(text) and text[end].isspace():
            end += 1
        kept[start:end] = False
        if start and end < len(text) and parted_by_space(text[start - 1], text[end]):
            kept[offset], codes[offset] = True, ord(" ")
    return from_code_points(codes[kept]), starts[kept]


def parted_by_space(before: str, after: str) -> bool:
    """Whether a line end between these characters stands for a space, as in English or Korean."""
    spaced = all(
        each < "\u2000" or "가" <= each <= "힣" or each in "‘’“”" for each in (before, after)
    )
    return spaced and not (before.isdigit() and after.isdigit())


def _look_up(originals: NDArray[np.uint32]) -> NDArray[np.uint32]:
    codes = _CODES.take(originals)
    if codes.all():
        return codes
    for code in np.flatnonzero(np.bincount(originals[codes == 0])).tolist():
        _CODES[code] = _learn(chr(code))
    return _CODES.take(originals)


def _learn(character: str) -> int:
    plain = _plain(character)
    if _joins(character):
        return _JOINS
    if len(plain) > 1 or plain in _DASHES or plain in _REPEATS or _is_flag_half(plain):
        return _SPECIAL
    return ord(plain)


def _plain(character: str) -> str:
    """The everyday form of one character, whatever its neighbours."""
    if character.isspace():
        return "\n" if character in _LINE_ENDS else " "
    if ord(character) in _VARIANTS:
        return character.translate(_VARIANTS)
    tag, *codes = unicodedata.decomposition(character).split() or [""]
    if not tag.startswith("<"):
        return unicodedata.normalize("NFC", character)
    parts = unicodedata.normalize("NFC", "".join(_plain(chr(int(code, 16))) for code in codes))
    if tag in _SAME_MEANING or (tag in _SAME_IF_LETTERS and parts.isalpha()):
        return parts
    return character


def _is_invisible(character: str) -> bool:
    if unicodedata.category(character) in ("Cc", "Cf", "Cs"):
        return not character.isspace()
    return "VARIATION SELECTOR" in unicodedata.name(character, "")


def _joins(character: str) -> bool:
    """Whether a character belongs to the one before it."""
    return (
        character in _VOICING
        or character == "〵"
        or unicodedata.category(character)[0] == "M"
        or "\U0001f3fb" <= character <= "\U0001f3ff"  # skin tones
        or "\u1160" <= character <= "\u11ff"  # the vowels and finals of decomposed Hangul
        or _is_invisible(character)
    )


def _is_flag_half(character: str) -> bool:
    return "\U0001f1e6" <= character <= "\U0001f1ff"


def _mend(original: str, codes: NDArray[np.uint32], special: list[int]) -> list[Replacement]:
    """Replace each cluster that has a special character, from left to right."""
    edits: list[Replacement] = []
    done, before = 0, ""
    for place in special:
        if place < done:
            continue
        attached = codes[place] == _JOINS and place > done and not original[place - 1].isspace()
        if attached and original[place] in _VOICING:
            attached = bool(_KANA.match(_plain(original[place - 1])))
        start = place - 1 if attached else place
        end = _cluster_end(original, codes, start)
        before = (before + from_code_points(codes[max(done, start - 4) : start]))[-4:]
        text = _in_context(original[start:end], before, original[end : end + 3])
        edits.append(Replacement(start, end, text))
        done, before = end, before + text
    return edits


def _cluster_end(original: str, codes: NDArray[np.uint32], start: int) -> int:
    """A cluster is a base with its marks. Invisible characters that lack one take the next."""
    end = start
    while end < len(original) and _is_invisible(original[end]):
        end += 1
    if end == len(original) or original[end].isspace():
        return end
    base = original[end]
    end += 1
    if _is_flag_half(base) and _is_flag_half(original[end : end + 1]):
        end += 1
    while end < len(original):
        character = original[end]
        emoji = original[end - 1] == "\u200d" and unicodedata.category(character) == "So"
        if not emoji and codes[end] != _JOINS:
            break
        if character in _VOICING and not _KANA.match(_plain(base)):
            break
        end += 1
    return end


@lru_cache(maxsize=4096)
def _cluster(cluster: str) -> str:
    seen = [character for character in cluster if not _is_invisible(character)]
    if not seen:
        return _UNSEEN
    base = _VOICING_SIGNS.get(seen[0]) or _plain(seen[0])
    # Unicode's stream-safe format allows 30 marks, and sorting thousands would take minutes.
    marks = "".join(_VOICING.get(mark) or _plain(mark) for mark in seen[1:31])
    whole = unicodedata.normalize("NFC", base + marks)
    # No word has あ゛, and the lower half of a long iteration mark adds nothing to the upper.
    return whole[0] + re.sub("[\u3099\u309a〵]", "", whole[1:])


def _in_context(cluster: str, before: str, after: str) -> str:
    """Spell out an iteration mark, and a dash that stands for ー."""
    text, last = _cluster(cluster), before[-1:]
    if text in "ゝゞヽヾ" and re.match("[ぁ-ゖァ-ヺ]", last):
        return voiced(unvoiced(last)) if text in "ゞヾ" else unvoiced(last)
    if text in "〱〲〳〴":
        return repetition(before, is_voiced=text in "〲〴") or text
    if text in _DASHES and _is_long_vowel(cluster, before, after):
        return "ー"
    return text


def _is_long_vowel(dash: str, before: str, after: str) -> bool:
    """A lone dash in a katakana word: コ－ヒ－, but not タイプ-A or パリ-ロンドン."""
    if not re.match("(?![ッン])[ァ-ヴ]", before[-1:]):
        return False
    after = "".join(map(_plain, after))
    # The full-width minus is ー's own key; the others also part two words.
    if dash not in "－−" and re.match("[ァ-ヴー]{5}", before[-2:] + after):
        return False
    return not after or bool(re.match("[ぁ-ゖァ-ヴ、。」』)!?・\n]", after))


def _apply(
    edits: list[Replacement],
    codes: NDArray[np.uint32],
    starts: NDArray[np.int32],
    ends: NDArray[np.int32],
) -> Normalized:
    pieces: list[str] = []
    done = 0
    counts = np.ones(len(codes), np.int16)
    for start, end, text in edits:
        pieces += from_code_points(codes[done:start]), text
        done = end
        if end - start != 1 or len(text) != 1:
            counts[start:end] = 0
            counts[start], ends[start] = len(text), ends[end - 1]
    pieces.append(from_code_points(codes[done:]))
    if (counts == 1).all():
        return Normalized("".join(pieces), starts, ends)
    return Normalized("".join(pieces), starts.repeat(counts), ends.repeat(counts))
