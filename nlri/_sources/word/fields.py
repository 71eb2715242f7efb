"""The text of fields that Word draws from their code, and stores no result for.

An EQ field sets ruby (ルビ), a ringed character (囲い文字), two half-size lines (組み文字), evenly
spread text (均等割り付け) and fractions: EQ \\o\\ad(\\s\\up 9(かんじ),漢字).
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from nlri._sources.gaiji import UNKNOWN, from_unicode
from nlri._sources.word.equations import fraction

_FORMATTING = re.compile(r'\\\*\s*(?:"[^"]*"|[^\s\\]+)\s*')
_OPTION = r"\s*\\(?:[lrbfv]c\s*\\?.|[a-z]{2}\s*-?[\d.]*)"
_TOKEN = re.compile(
    rf"(?P<switch>(?:\\[a-z](?![a-z])|(?=\\[a-z]))(?:{_OPTION})*+\s*\()|\\?.", re.I | re.S
)
_SYMBOL = re.compile(r"(0x[\da-f]{1,6}|\d{1,7})\b.*\\u", re.I)
_FRAMES = ("", "○", "◯", "〇", "□", "△", "◇")
_DEEPEST, _LONGEST = 20, 5000


class FieldRun(NamedTuple):
    """`shift` is "up" or "do" for text that is raised or lowered."""

    text: str
    reading: str = ""
    shift: str = ""


def kind_of(code: str) -> str:
    found = re.match(r"\s*([A-Za-z]*)", code)
    return found[1].upper() if found else ""


def drawn_text(code: str) -> list[FieldRun] | None:
    """None for any other field, whose stored result is its text."""
    kind = kind_of(code)
    arguments = code.lstrip()[len(kind) : _LONGEST].strip()
    if kind == "EQ":
        return _arguments(_TOKEN.finditer(_FORMATTING.sub("", arguments).strip()), 0)[0]
    if kind == "SYMBOL":
        # Without \u, the number means something only in its own font.
        found = _SYMBOL.match(arguments)
        number = found and int(found[1], 16 if "x" in found[1].lower() else 10)
        return [FieldRun(from_unicode(f"{number:x}") if number else UNKNOWN)]
    return None


def _arguments(tokens: Iterator[re.Match[str]], depth: int) -> list[list[FieldRun]]:
    """Read up to the bracket that closes a switch."""
    arguments: list[list[FieldRun]] = [[]]
    brackets = 0
    for token in tokens:
        if token["switch"] and depth < _DEEPEST:
            arguments[-1] += _applied(token[0].lower(), _arguments(tokens, depth + 1))
        elif depth and not brackets and token[0] == ")":
            break
        elif depth and not brackets and token[0] in ",;":
            arguments.append([])
        else:
            brackets += (token[0] == "(") - (token[0] == ")")
            arguments[-1].append(FieldRun(token[0][-1]))
    return arguments


def _applied(switch: str, arguments: list[list[FieldRun]]) -> list[FieldRun]:
    texts = ["".join(run.text for run in runs).strip() for runs in arguments]
    shift = re.search(r"\\(up|do)", switch)
    if switch.startswith("\\o"):
        return _overlaid(arguments, texts)
    if shift:
        return [FieldRun("".join(texts), shift=shift[1])]
    if re.match(r"\\f\b", switch) and len(texts) == 2:
        return [FieldRun(fraction(*texts))]
    if re.match(r"\\r\b", switch):
        return [FieldRun("".join(texts[:-1]) + "√" + texts[-1])]
    return arguments[0] if len(arguments) == 1 else [FieldRun(" ".join(filter(None, texts)))]


def _overlaid(arguments: list[list[FieldRun]], texts: list[str]) -> list[FieldRun]:
    """Shifted text beside other text is its ruby; with none beside it, it is the text itself."""
    shifts = [
        max((run.shift for run in runs if run.text.strip()), default="") for runs in arguments
    ]
    layers = list(zip(shifts, texts, strict=True))
    bases = [text for shift, text in layers if not shift]
    base = "".join(text for text in bases if text not in _FRAMES) or "".join(bases)
    if not base:
        return [FieldRun("".join(text for text in texts if text not in _FRAMES))]
    readings = [text for side in ("up", "do") for shift, text in layers if shift == side]
    return [FieldRun(base, readings[0] if readings else "")]
