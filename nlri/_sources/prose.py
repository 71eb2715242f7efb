"""What is plainly not prose must not be counted as prose in silence."""

import re

from nlri._files.places import line_of, warn_at
from nlri._model.messages import Message
from nlri._model.settings import Spaces
from nlri._sources.draft import Span
from nlri._text.characters import HIRAGANA, KANJI

_SAMPLE, _SAMPLE_LINES = 1 << 16, 300
_JAPANESE = r"[^\s\0-\u04ff]"
_SIGNS = "、。，．「」『』（）・！？"
# Beginning with the space lets the search skip through a long text.
_SPACED_OUT = re.compile(r"[ 　]\S[ 　]\S[ 　]\S[ 　](?<![ -~]{7})")
_GAP = rf"(?<={_JAPANESE})[ 　](?=\S)|(?<=\S)[ 　](?={_JAPANESE})"
_ANY_GAP = re.compile(r"(?<=\S)[ 　](?=\S)|(?<=[ 　])[ 　]+(?=\S)")
_FEWEST_LETTERS = 5
# In a text with a space after each word, little more than half of the words are one letter.
_LONE_SHARE, _DOUBTFUL_SHARE = 0.85, 0.72

_SPACES_DROPPED = Message(
    "prose.spaced-out",
    "the spaces between single letters, here and in any lines like it, are left out; "
    "if they part words, give {--spaces} keep",
)
_MAY_BE_SPACED = Message(
    "prose.may-be-spaced",
    "it has spaces after most letters, and each separates two words; "
    "if they are from OCR, give {--spaces} join",
)
_TIME_CODES = Message(
    "prose.time-codes",
    "its time codes are counted as words; take them out, or match them with {--page-pattern}",
)
_JSON = Message(
    "prose.json", "this looks like JSON, whose keys are counted as words; save the text alone"
)
_TAGS = Message("prose.tags", "its tags are counted as words; if it is HTML, end its name in .html")
# What a quarter of the lines must have, and how many at least: a story may begin with the time.
_NOT_PROSE = (
    (r"\s*[\[(（]?\d{1,2}:\d\d(?::\d\d)?(?![\d:])|.{1,30}\s\d{1,2}:\d\d:\d\d\s*$", 2, _TIME_CODES),
    (r'[\s\[{]*"[^"]+"\s*:', 1, _JSON),
    (r".*?<(\w+)[^<>]{0,200}>[^<>]*</\1>", 1, _TAGS),
)


def warn_unless_prose(name: str, text: str) -> None:
    lines = [line[:300] for line in text[:_SAMPLE].split("\n", _SAMPLE_LINES) if line.strip()]
    for pattern, fewest, warning in _NOT_PROSE:
        if sum(map(bool, map(re.compile(pattern).match, lines))) >= max(len(lines) / 4, fewest):
            warn_at(name, warning)
            return


def needless_spaces(name: str, text: str, spaces: Spaces) -> list[Span]:
    """The spaces that OCR, or text copied from a PDF, has between letters: 図 書 館 で."""
    if spaces == "join":
        return [gap.span() for gap in re.finditer(_GAP, text)]
    if spaces == "keep" or not (first := _SPACED_OUT.search(text)):
        return []
    sample = text[max(first.start() - _SAMPLE, 0) : first.start() + _SAMPLE].split("\n")
    pieces = [piece for line in sample if _is_sentence(line) for piece in _pieces(line)]
    share, fewest = _lone_share(pieces), _FEWEST_LETTERS
    if share < _LONE_SHARE:
        if share >= _DOUBTFUL_SHARE and len(pieces) >= 4 * _FEWEST_LETTERS:
            warn_at(name, _MAY_BE_SPACED)
            return []
        # Among lines with spaces between their words, only a long run of letters is sure.
        fewest *= 2
        if not re.search(rf"[ 　](?:{_JAPANESE}[ 　]){{{fewest - 2}}}", text):
            return []
    lines = {line.start(): line[0] for line in re.finditer("(?m)^[^ 　\n]*+[ 　].*", text)}
    least = 0.5 if share >= _LONE_SHARE else _LONE_SHARE
    spaced = {at: line for at, line in lines.items() if _lone_share(_pieces(line)) > least}
    sure = {at: line for at, line in spaced.items() if _is_sentence(line, fewest)}
    if not sure:
        return []
    warn_at(line_of(name, text.count("\n", 0, min(sure)) + 1), _SPACES_DROPPED)
    is_throughout = sum(map(len, spaced.values())) * 2 > len(text)
    return [
        (start + gap.start(), start + gap.end())
        for start, line in (spaced if is_throughout else sure).items()
        for gap in _ANY_GAP.finditer(line)
        if not _parts_latin_words(line, gap)
    ]


def _pieces(line: str) -> list[str]:
    """What stands between the spaces, without punctuation."""
    return [letters for piece in line.split() if (letters := piece.strip(_SIGNS))]


def _lone_share(pieces: list[str]) -> float:
    japanese = [piece for piece in pieces if not piece.isascii()]
    return sum(len(piece) == 1 for piece in japanese) / max(len(japanese), 1)


def _is_sentence(line: str, fewest: int = _FEWEST_LETTERS) -> bool:
    """A chart of kana, or a list of kanji, is of one script and has no full stop."""
    if len(_pieces(line)) < fewest or not re.search(f"[{HIRAGANA}]", line):
        return False
    return bool(re.search(f"[{KANJI}。]", line)) or ("を" in line and "ん" not in line)


def _parts_latin_words(line: str, gap: re.Match[str]) -> bool:
    before, after = line[max(gap.start() - 2, 0) : gap.start()], line[gap.end() : gap.end() + 2]
    return (before[-1] + after[0]).isascii() and any(
        len(side) == 2 and side.isalnum() for side in (before, after)
    )
