"""The 1980 engine, in outline: cut by script and function words, read, classify by ending."""

import re
from collections.abc import Sequence
from functools import cache
from typing import Any, Self

import numpy as np

from nlri._engine.base import Span, Step, Words
from nlri._script.characters import KANJI, KATAKANA, Script, has_kanji, script_of, to_hiragana
from nlri._tables import Tables
from nlri._word import Form

_STRINGS = {
    **dict.fromkeys("から まで より など が の を に は も と て で へ や ば".split(), "particle"),
    **dict.fromkeys("ます まし ませ です でし だっ ない られ た だ".split(), "auxiliary"),
    **dict.fromkeys("いる ある する なる いく".split(), "verb"),
    **dict.fromkeys("こと もの これ それ".split(), "noun"),
    **dict.fromkeys("この その".split(), "adnominal"),
}
_KNOWN = "|".join(sorted(_STRINGS, key=len, reverse=True))
_FREE = f"(?:(?!{_KNOWN})[ぁ-ゖ])"
_WORD = re.compile(f"{_KNOWN}|[{KANJI}{KATAKANA}0-9A-Za-z]+{_FREE}*|{_FREE}+|\\S")


class PaperEngine:
    @classmethod
    def load(cls, tables: Tables) -> Self:
        return cls()

    def analyze(self, text: str, pinned: Sequence[Span] = ()) -> Words:
        spans: list[Span] = []
        at = 0
        for start, end in [*pinned, (len(text), len(text))]:
            spans += [word.span() for word in _WORD.finditer(text, at, start)]
            spans += [(start, end)] if start < end else []
            at = end
        known: dict[str, int] = {}
        ids = [known.setdefault(text[start:end], len(known)) for start, end in spans]
        starts, ends = np.array(spans, np.int32).reshape(-1, 2).T
        return Words(starts, ends, np.array(ids, np.int32), [_form(word) for word in known])

    def explain(self, text: str, pinned: Sequence[Span] = ()) -> list[Step]:
        words = self.analyze(text, pinned)
        return [Step("classify", form.surface, form.pos, "its ending") for form in words.forms]


@cache
def _kakasi() -> Any:
    from pykakasi import kakasi

    return kakasi()


@cache
def _form(word: str) -> Form:
    reading = to_hiragana(word)
    if has_kanji(word):
        reading = "".join(part["hira"] for part in _kakasi().convert(word)) or word
    by_script = {Script.SIGN: "sign", Script.NUMERAL: "numeral", Script.HIRAGANA: "verb"}
    pos = _STRINGS.get(word) or by_script.get(script_of(word[-1]), "noun")
    return Form(word, reading, reading, word, word, reading, reading, pos)
