"""Where sentences end, and how a long document is parted between them."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence

import numpy as np

from nlri._arrays.strings import code_points
from nlri._engine.base import Span
from nlri._text.characters import HIRAGANA, KANJI, KATAKANA
from nlri._text.normalize import Normalized

# Large enough for NumPy to pay, and small enough for a processor's cache.
BLOCK = 25_000
# A sentence that runs on for this long is parted between two of its words.
LONGEST_SENTENCE = 200_000

_CLOSERS = "」』)）〕】》〉”’\\]\"'"
# Any letter but a Latin, Greek or Cyrillic one.
_EASTERN = r"[^\W\0-\u052f]"
# No sentence begins so: the stop in front belongs to a title, as in 君の名は。を見た.
_GOES_ON = f"を|[のに](?![{HIRAGANA}ー])(?={_EASTERN})"
# After a quotation or a question, a particle shows that the sentence goes on: 「行く。」と言った。
_END = re.compile(
    rf"[。!?.](?:(?<=。)[。!?]*+(?![{_CLOSERS}]|{_GOES_ON})"
    rf"|(?:(?<=[。!?])|(?<=(?:{_EASTERN}|[〓」』)])\.)(?![.0-9A-Za-z]))[。!?]*+[{_CLOSERS}]*+"
    r"(?![ ]?[とっ]|[のをがはにもでや、,・(])(?<![!?](?=[0-9A-Za-z/&_=#%])))(?=[^\n])"
)
_WESTERN_END = re.compile(
    rf"[.!?](?<!\b[A-Z]\.)(?<!\b[A-Z][a-z]\.)[.!?]*+[{_CLOSERS}»]*+(?= +[^ \na-z])"
    rf"|[。!?](?![ !?\n{_CLOSERS}])(?=.)"
)
_BLOCK_END = f"\n|。(?![のにを])(?=[{KANJI}{HIRAGANA}{KATAKANA}「])"
_WORD_END = f"[。｡．、，,\\s](?=[^\\W\\d])|[{HIRAGANA}](?=[{KANJI}])"


def blocks(text: str, soft_breaks: Sequence[int]) -> Iterator[Span]:
    """Stretches of whole sentences that tile `text`; there is at least one."""
    start = 0
    while (end := _block_end(text, soft_breaks, start)) < len(text):
        yield start, end
        start = end
    yield start, len(text)


def _block_end(text: str, soft_breaks: Sequence[int], start: int) -> int:
    if len(text) <= start + BLOCK:
        return len(text)
    limit = start + LONGEST_SENTENCE
    for found in re.compile(_BLOCK_END).finditer(text, start + BLOCK, limit):
        at = bisect_left(soft_breaks, found.start())
        if at == len(soft_breaks) or soft_breaks[at] != found.start():
            return found.end()
    if len(text) > limit and (gap := re.compile(_WORD_END).search(text, start + BLOCK)):
        return gap.end()
    return len(text)


def one_sentence_a_line(
    normalized: Normalized, language: str, titles: tuple[str, ...]
) -> Normalized:
    """The same text with a line end behind each sentence. The stop in `titles` ends none."""
    text, starts, ends = normalized
    pattern = _END if language == "ja" else _WESTERN_END
    stops = (found.end() for found in pattern.finditer(text))
    places = np.array([end for end in stops if not text.endswith(titles, 0, end)], np.intp)
    # Characters that stand for one original character stay together.
    places = places[starts[places] >= ends[places - 1]]
    if not len(places):
        return normalized
    codes = np.insert(code_points(text), places, ord("\n"))
    gaps = ends[places - 1]
    lined = codes.tobytes().decode("utf-32-le", "surrogatepass")
    return Normalized(lined, np.insert(starts, places, gaps), np.insert(ends, places, gaps))
