"""Finishes a draft with what plain text shows only by its look: pages, headings, wrapped lines."""

import re
import unicodedata
import warnings
from bisect import bisect_left
from itertools import chain

from nlri._errors import NlriWarning, OptionError
from nlri._settings import Settings
from nlri._sources.document import Document, Outline, Ruby
from nlri._sources.draft import Draft, Mark, one_line, timeline
from nlri._sources.lines import find_soft_breaks

_NUMBER = r"[ 　]?[\d〇一二三四五六七八九十百]{1,6}[ 　]?"
_TITLE = r"[^\n。｡]{0,40}"
_HEADING = (
    rf"[ \t　\f]{{0,20}}+(?=[第だLCU]|[一二三四五六七八九十]{{1,3}}\n\n)("
    rf"(?:第|だい){_NUMBER}(?:単元|[課か章節話回部編巻幕])(?:[ \t　:：「『]{_TITLE})?"
    rf"|第{_NUMBER}[課章](?![ぁ-ん、，]){_TITLE}"
    rf"|(?:Lesson|LESSON|Chapter|CHAPTER|Unit|UNIT){_NUMBER}{_TITLE}(?<!\.)"
    rf"|(?<=\n\n)[一二三四五六七八九十]{{1,3}}"
    rf")(?=\n|\Z)"
)
# Beginning with a literal lets the search skip through a long text.
_FIRST_HEADING, _LATER_HEADING = re.compile(_HEADING), re.compile("\n" + _HEADING)


def compile_page_pattern(pattern: str) -> re.Pattern[str]:
    try:
        compiled = re.compile(pattern, re.MULTILINE)
    except (re.error, OverflowError, RecursionError) as error:
        raise OptionError(f"--page-pattern {pattern} is no regular expression: {error}") from None
    if compiled.match(""):
        raise OptionError(f"--page-pattern {pattern} matches everywhere; it must match a mark")
    return compiled


def finish(draft: Draft, name: str, settings: Settings) -> Document:
    if settings.page_pattern is not None:
        draft = _cut_page_marks(draft, compile_page_pattern(settings.page_pattern), name)
    text, marks, breaks = draft.text, dict(draft.marks), list(draft.breaks)
    if "page" not in marks and "\f" in text:
        feeds = (feed.end() for feed in re.finditer("\f", text))
        marks["page"] = [(offset, str(n)) for n, offset in enumerate(chain([0], feeds), 1)]
    if "section" not in marks:
        marks["section"] = []
        for heading in filter(None, [_FIRST_HEADING.match(text), *_LATER_HEADING.finditer(text)]):
            marks["section"].append((heading.start(1), one_line(heading[1])))
            breaks += heading.start(), heading.end()
    timelines = {field: timeline(each) for field, each in marks.items()}
    outline = Outline(name, draft.metadata, {f: t for f, t in timelines.items() if t.offsets})
    soft_breaks = find_soft_breaks(text, settings.lines, breaks, draft.wraps)
    return Document(outline, text, draft.rubies, soft_breaks)


def _cut_page_marks(draft: Draft, pattern: re.Pattern[str], name: str) -> Draft:
    """Take the user's page marks out. One on a line of its own leaves a form feed there."""
    text = draft.text
    found = [match for match in pattern.finditer(text) if match[0]]
    if not found:
        message = f"{name}: --page-pattern {pattern.pattern} matches nothing"
        warnings.warn(NlriWarning(message), stacklevel=2)
        return draft
    cut = Draft(draft.metadata)
    done, landings = 0, []
    pages: list[Mark] = []
    for number, match in enumerate(found, 1):
        cut.add(text[done : match.start()])
        pages.append((cut.size, _page_label(match) or str(number)))
        done = match.end()
        alone = cut.last.isspace() and (match[0].endswith("\n") or text[done : done + 1].isspace())
        cut.add("\f" * alone + "\n" * match[0].count("\n"))
        landings.append(cut.size)
    cut.add(text[done:])
    starts = [match.start() for match in found]

    def moved(offset: int) -> int:
        index = bisect_left(starts, offset) - 1
        return offset if index < 0 else landings[index] + max(offset - found[index].end(), 0)

    cut.marks = {
        field: [(moved(offset), value) for offset, value in marks]
        for field, marks in draft.marks.items()
    } | {"page": pages}
    rubies = (Ruby(moved(start), moved(end), reading) for start, end, reading in draft.rubies)
    cut.rubies = [ruby for ruby in rubies if ruby.start < ruby.end]
    left = cut.text
    cut.breaks = list(map(moved, draft.breaks))
    cut.wraps = [at for at in map(moved, draft.wraps) if left[at : at + 1] == "\n"]
    return cut


def _page_label(match: re.Match[str]) -> str:
    """The pattern's group, or else the digits in the mark."""
    label = next(filter(None, match.groups()), "")
    if not label and (digits := re.search(r"\d+", match[0])):
        label = digits[0]
    return unicodedata.normalize("NFKC", label).strip()
