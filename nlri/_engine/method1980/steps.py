"""Tells a trace as steps: what each stage decided, and by which row."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from nlri._engine.base import Step
from nlri._engine.method1980.classes import BY_CLASS
from nlri._engine.method1980.flow import Trace
from nlri._engine.method1980.reading import KanjiReader
from nlri._engine.method1980.runs import runs
from nlri._engine.method1980.segment import BY_STRING
from nlri._engine.method1980.strings import RowMatch
from nlri._engine.method1980.tags import Tag
from nlri._engine.method1980.token import Token
from nlri._model.messages import LabelledValue, Message
from nlri._text.characters import script_of

_LONE_KANA = Message("why.check-2", "check 2: a lone kana is no word")
_COMPOUND_VERB = Message("why.check-3", "check 3: a compound verb")


def steps(trace: Trace, reader: KanjiReader) -> Iterator[Step]:
    yield from _segment(trace)
    yield from _runs(trace)
    yield from _joins(trace, trace.cut, trace.mended, _LONE_KANA)
    yield from _classify(trace)
    yield from _joins(trace, trace.connected, trace.words, _COMPOUND_VERB)
    yield from _read(trace, reader)
    tags = " ".join(str(word.tags[0]) for word in trace.words)
    yield Step("result", trace.line, _cut(trace, trace.words), tags)


def _segment(trace: Trace) -> Iterator[Step]:
    for match in trace.matched:
        yield Step("segment", match.row.string, str(match.row), BY_STRING, match.row.place)
    for (front, behind), gap in zip(pairwise(trace.line), trace.gaps[1:], strict=False):
        plain = script_of(front) is script_of(behind) and gap.reason.code == BY_CLASS.code
        told = gap.reason == BY_STRING or front.isspace() or behind.isspace()
        if not told and (gap.cut or not plain):
            result = front + " " * gap.cut + behind
            yield Step("segment", front + behind, result, gap.reason, gap.place)


def _runs(trace: Trace) -> Iterator[Step]:
    for run in runs(trace.matched):
        if fault := trace.run_check.fault(run):
            front, word = fault
            start, end = run[0].start, run[-1].end
            recut = [each for each in trace.cut if each.start < end and each.end > start]
            reason = Message(
                "why.check-1", "check 1: {word} may not follow {front}", word=word, front=front
            )
            place = trace.run_check.connections[word].place
            yield Step("supervise", _matched(run), _cut(trace, recut), reason, place)


def _joins(
    trace: Trace, before: list[Token], after: list[Token], reason: Message
) -> Iterator[Step]:
    waiting = before[::-1]
    for word in after:
        parts = []
        while waiting and waiting[-1].end <= word.end:
            parts.append(waiting.pop())
        if len(parts) > 1:
            yield Step("supervise", _cut(trace, parts), _cut(trace, [word]), reason)


def _classify(trace: Trace) -> Iterator[Step]:
    for word in trace.classified:
        yield Step(
            "classify", _cut(trace, [word]), _described(word.tags), word.reason or "", word.place
        )
    for before, word in zip(trace.classified, trace.connected, strict=True):
        if word.tags != before.tags:
            yield Step(
                "connect",
                _cut(trace, [word]),
                _described(word.tags[:1]),
                word.reason or "",
                word.place,
            )


def _read(trace: Trace, reader: KanjiReader) -> Iterator[Step]:
    for word in trace.words:
        for text, choice, _ in reader.parts(trace.line, word.start, word.end):
            if choice.reason:
                yield Step("read", text, choice.reading, choice.reason, choice.place)


def _described(tags: Sequence[Tag]) -> Message:
    """Such as: E9 (verb renyo) or 1 (noun)."""
    tag, *others = tags
    terms = (
        LabelledValue("pos", tag.pos),
        tag.conjugation and LabelledValue("conjugation", tag.conjugation),
    )
    one = Message("explain.class", "{code} ({terms:words})")
    first = one.fill(code=str(tag), terms=[each for each in terms if each])
    if not others:
        return first
    return Message("explain.either", "{first} or {rest}", first=first, rest=_described(others))


def _cut(trace: Trace, words: Iterable[Token]) -> str:
    return " ".join(trace.line[word.start : word.end] for word in words)


def _matched(run: list[RowMatch]) -> str:
    return " ".join(word for match in run for word in match.row.words)
