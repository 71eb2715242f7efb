"""The notation of Aozora Bunko: header, colophon, ruby, notes and gaiji."""

import re
import warnings
from itertools import islice

from nlri._errors import NlriWarning
from nlri._script.characters import HIRAGANA, KANJI, KATAKANA, to_hiragana
from nlri._sources.draft import Draft
from nlri._sources.gaiji import compose_accents, resolve_gaiji
from nlri._tables import Tables, read_lines

# A note may quote text that has notes of its own.
_NOTE = "［＃(?:[^［］\n]++|［(?:[^［］\n]++|［[^［］\n]*+］)*+］)*+］"
_KANA = f"[{HIRAGANA}{KATAKANA}・ 　／″＼\u3099\u309a]{{1,60}}"
_FULL_NOTATION = re.compile(
    f"※(?P<gaiji>{_NOTE})|(?P<note>{_NOTE})"
    f"|(?P<base>｜)(?=(?:{_NOTE}|[^｜《\n]){{1,200}}+《[^《》\n])"
    f"|《(?P<ruby>(?:{_NOTE}|[^《》\n]){{1,200}}+)》"
    "|(?P<accents>〔[ -~]{1,1000}+〕)"
)
# Outside Aozora's own files, 《》 also stand around titles.
_RUBY_ONLY = re.compile(f"(?P<base>[｜|])(?=[^｜|《\n]{{1,40}}+《{_KANA}》)|《(?P<ruby>{_KANA})》")
_MARKED_RUBY = re.compile(f"｜[^｜《\n]{{1,40}}+《{_KANA}》")
_REPEAT = re.compile(f"／(?<=[{HIRAGANA}{KATAKANA}]／)[″゛]?＼")
# Without ｜, ruby belongs to the run of one script before it.
_KANJI_BASE = re.compile(f"(?:[{KANJI}仝ヶヵ][\ufe00-\ufe0f\U000e0100-\U000e01ef]?)+$")
_OTHER_BASE = re.compile(
    f"(?:[{HIRAGANA}]+|[{KATAKANA}]+|[Ａ-Ｚａ-ｚ０-９Α-я]+|[0-9A-Za-zÀ-ɏ'.&-]+|[^\\s、。「」『』（）])$"
)
_LONGEST_BASE = 40
# A text with ruby has it at least once in this many characters.
_SPARSEST_RUBY = 5000

_LEVEL = "(?:同行|窓)?[大中小]見出し"
_HEADING_BEHIND = re.compile(f"「(.+)」は{_LEVEL}")
_HEADING_START = re.compile(f"(?:ここから)?{_LEVEL}")
_HEADING_END = re.compile(f"(?:ここで)?{_LEVEL}終わり")

_LEGEND = re.compile(r"(?m)^-{10,}\n+.*(?:記号について|《》：ルビ|表記について)(?s:.*?)^-{10,}$")
_COLOPHON = re.compile("^(?:底本[^\n：:]{0,6}[：:]|［＃本文終わり］)", re.M)
_COLOPHON_END = re.compile("青空文庫|\n入力[：:]|［＃本文終わり］")
_EDGE = 20_000


def read_aozora(text: str, name: str) -> Draft:
    """Read as much of the notation as the text proves to have.

    The header leaves empty lines, so that line numbers stay those of the file.
    """
    draft = Draft()
    start, end = _find_body(text)
    if start or end < len(text) or ("［＃" in text and re.search(_NOTE, text)):
        _describe(draft, text[:start])
        draft.add("\n" * text.count("\n", 0, start))
        Notation(draft).write(text[start:end])
    elif has_ruby(text, name) or ("＼" in text and _REPEAT.search(text)):
        Notation(draft, ruby_only=True).write(text)
    else:
        draft.add(text)
    return draft


def has_ruby(text: str, name: str) -> bool:
    """Whether a text that says nothing of its notation uses 《》 for ruby, and not for titles."""
    brackets = [found.start() for found in islice(re.finditer("《", text), 200)]
    if brackets and _MARKED_RUBY.search(text):
        return True
    if not brackets or len(brackets) < min(len(text) // _SPARSEST_RUBY, 200):
        return False
    rubies = [
        (base[0], ruby["ruby"])
        for at in brackets
        if (ruby := _RUBY_ONLY.match(text, at))
        and (base := _KANJI_BASE.search(text[max(at - _LONGEST_BASE, 0) : at]))
    ]
    if len(rubies) * 2 < len(brackets):
        return False
    if _count_fitting(rubies) * 2 >= len(rubies):
        return True
    if example := next((pair for pair in rubies if re.match(f"[{HIRAGANA}]", pair[1])), None):
        written = "{}《{}》".format(*example)
        message = f"{name}: {written} is read as text; if it is ruby, write ｜{written}"
        warnings.warn(NlriWarning(message), stacklevel=2)
    return False


def _count_fitting(rubies: list[tuple[str, str]]) -> int:
    """How many readings begin as their first kanji can, or end as their last can."""
    wanted = {base[index] for base, _ in rubies for index in (0, -1)}
    known = {
        kanji: tuple(re.findall("[ぁ-ゖ]+", readings))
        for _, (kanji, readings) in read_lines(Tables().paths["kanji.tsv"], "kanji", "readings")
        if kanji in wanted
    }
    return sum(
        to_hiragana(reading).startswith(known.get(base[0], ()))
        or reading.endswith(tuple(each for each in known.get(base[-1], ()) if len(each) > 1))
        for base, reading in rubies
    )


def _find_body(text: str) -> tuple[int, int]:
    legend = _LEGEND.search(text, 0, _EDGE)
    start, end = legend.end() if legend else 0, len(text)
    colophon = _COLOPHON.search(text, max(start, len(text) - _EDGE))
    if colophon and (legend or "［＃" in text or _COLOPHON_END.search(text, colophon.start())):
        end = colophon.start()
        # A work without notes has no legend, only its title and author above an empty line.
        title = re.match(r"(?:[^\n。]{1,80}\n){2,6}(?=\n+[^\n])", text[: min(end, _EDGE)])
        if title and not legend and "青空文庫" in text[end:]:
            start = title.end()
    return start, end


def _describe(draft: Draft, header: str) -> None:
    """The title comes first, and the author last but for translators and editors."""
    lines = strip_notation(re.split(r"\n\s*\n|-{10}", header.lstrip())[0]).splitlines()
    authors = [line for line in lines[1:] if not line.rstrip().endswith(("訳", "編", "校訂"))]
    draft.describe("title", lines[0] if lines else None)
    draft.describe("author", authors[-1] if authors else None)


def strip_notation(text: str) -> str:
    draft = Draft()
    Notation(draft).write(text)
    return draft.text


class Notation:
    """Writes text into a draft, and turns its notation into marks."""

    def __init__(self, draft: Draft, *, ruby_only: bool = False) -> None:
        self.draft = draft
        self.ruby_only = ruby_only
        self.base: int | None = None
        self.heading: int | None = None
        self.floor = draft.size

    def write(self, text: str) -> None:
        done = 0
        for token in (_RUBY_ONLY if self.ruby_only else _FULL_NOTATION).finditer(text):
            self.draft.add_spelt_out(text[done : token.start()])
            done = token.end()
            kind = token.lastgroup or ""
            match kind:
                case "base":
                    self.base = self.draft.size
                case "ruby":
                    self._ruby(token[kind])
                case "gaiji":
                    self.draft.add(resolve_gaiji(token[kind][2:-1]))
                case "note":
                    self._note(token[kind][2:-1])
                case _:
                    self.draft.add(compose_accents(token[0]))
        self.draft.add_spelt_out(text[done:])

    def _ruby(self, reading: str) -> None:
        start, self.base = self.base, None
        if start is None:
            before = self.draft.since(max(self.floor, self.draft.size - _LONGEST_BASE))
            base = _KANJI_BASE.search(before) or (not self.ruby_only and _OTHER_BASE.search(before))
            if not base or before.endswith("\n"):
                self.draft.add(f"《{strip_notation(reading)}》")
                return
            start = self.draft.size - len(base[0])
        self.draft.ruby(start, strip_notation(reading))
        self.floor = self.draft.size

    def _note(self, note: str) -> None:
        draft = self.draft
        if behind := _HEADING_BEHIND.fullmatch(note):
            self._end_heading(max(draft.size - len(strip_notation(behind[1])), 0))
        elif _HEADING_START.fullmatch(note):
            self.heading = draft.size
        elif _HEADING_END.fullmatch(note) and self.heading is not None:
            self._end_heading(self.heading)
        elif note == "改行":
            draft.add(" ")

    def _end_heading(self, start: int) -> None:
        self.draft.heading(start)
        self.draft.breaks += start - 1, self.draft.size
        self.heading = None
