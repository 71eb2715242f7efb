"""The engine for languages other than Japanese: it cuts at spaces, and Chinese by character."""

from collections.abc import Iterator, Sequence

import numpy as np
import regex

from nlri._engine.base import Span, Step, Words
from nlri._model.fields import Form
from nlri._model.messages import LabelledValue, Message

_NUMBER = r"\d++(?:[.,:]\d++)++"
# An apostrophe or a hyphen between two letters is part of the word: don't, peut-être.
_RUN = r"{0}++(?:['’‐-]{0}++)*+"
_LETTER = r"[\p{L}\p{M}\p{N}]"
_SPACED = regex.compile(rf"{_NUMBER}{_LETTER}*+|{_RUN.format(_LETTER)}|\S")
_CHINESE = regex.compile(rf"(?V1){_NUMBER}|{_RUN.format(f'[{_LETTER}--[:Han:]]')}|\S")
_HAS_LETTER = regex.compile(r"\p{L}")
_HAS_DIGIT = regex.compile(r"\p{N}")
_CHARACTER = Message("why.one-character", "one character")
_BETWEEN_SPACES = Message("why.between-spaces", "between spaces and signs")


class SpacedEngine:
    """It knows no grammar: a word's lemma, headword, lexeme and reading are its lower case."""

    def __init__(self, language: str) -> None:
        self._word = _CHINESE if language == "zh" else _SPACED
        self._reason = _CHARACTER if language == "zh" else _BETWEEN_SPACES

    def analyze(self, text: str, pinned: Sequence[Span] = ()) -> Words:
        spans = list(self._spans(text, pinned))
        surfaces: dict[str, int] = {}
        ids = [surfaces.setdefault(text[start:end], len(surfaces)) for start, end in spans]
        starts, ends = np.array(spans, np.int32).reshape(-1, 2).T
        return Words(starts, ends, np.array(ids, np.int32), list(map(_form, surfaces)))

    def explain(self, text: str, pinned: Sequence[Span] = ()) -> list[Step]:
        forms = (_form(text[start:end]) for start, end in self._spans(text, pinned))
        return [
            Step("segment", form.surface, LabelledValue("pos", form.pos), self._reason)
            for form in forms
        ]

    def _spans(self, text: str, pinned: Sequence[Span]) -> Iterator[Span]:
        done = 0
        for start, end in pinned:
            yield from (found.span() for found in self._word.finditer(text, done, start))
            yield start, end
            done = end
        yield from (found.span() for found in self._word.finditer(text, done))


def _form(surface: str) -> Form:
    if _HAS_LETTER.search(surface):
        pos, plain = "unclassified", surface.lower().replace("’", "'")
    else:
        pos, plain = "numeral" if _HAS_DIGIT.search(surface) else "sign", surface
    return Form(
        surface, plain, plain, plain, plain, plain, plain, pos, lexeme=plain, lexeme_reading=plain
    )
