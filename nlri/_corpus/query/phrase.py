"""Which forms may stand for which characters of a typed word or phrase.

The text may be cut otherwise than the engine cuts the query, so any stretch of the query may be a
word's surface, and any stretch up to a space or the end a word's dictionary form. A word of the
engine's cut also matches in its headword's other spellings. Only what was typed as one word
matches by reading: otherwise とき would find と|来, and について に|着い|て.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, combinations, pairwise

import numpy as np

from nlri._corpus.columns import READINGS, SPELLINGS, Columns, Mask, folded
from nlri._corpus.query.pattern import Phrase, PhrasePiece
from nlri._corpus.spelling import cut
from nlri._model.fields import Form
from nlri._text.characters import has_kanji, to_hiragana

_FUNCTION_WORDS = ("particle", "auxiliary", "auxiliary-or-particle")

Span = tuple[int, int]


def phrase(parts: Sequence[str]) -> Phrase:
    """The pattern for `parts`, which were typed with spaces between them."""
    matcher = _Matcher(parts)
    return Phrase(len(matcher.text), matcher.pieces)


class _Matcher:
    def __init__(self, parts: Sequence[str]) -> None:
        self.text = folded("".join(parts))
        typed = list(pairwise(accumulate(map(len, parts), initial=0)))
        self.ends = {end for _, end in typed}
        self.analysed: dict[Span, Form] = {}
        for (start, _), part in zip(typed, parts, strict=True):
            forms = cut(part)
            cuts = accumulate((len(form.surface) for form in forms), initial=start)
            self.analysed.update(zip(pairwise(cuts), forms, strict=True))
        self.words = {*typed, (0, len(self.text))}

    def pieces(self, columns: Columns) -> list[PhrasePiece]:
        found: defaultdict[Span, list[int]] = defaultdict(list)
        for span, index in self._by_spelling(columns):
            found[span].append(index)
        for span, forms in (*self._by_reading(columns), *self._by_headword(columns)):
            found[span] += np.flatnonzero(forms).tolist()
        return [PhrasePiece(*span, columns.mask(each)) for span, each in found.items() if each]

    def _by_spelling(self, columns: Columns) -> Iterator[tuple[Span, int]]:
        spans = defaultdict(list)
        for start, end in combinations(range(len(self.text) + 1), 2):
            spans[self.text[start:end]].append((start, end))
        for field in SPELLINGS:
            for index, text in columns[field].spelt(spans):
                for span in spans[text]:
                    if field == "surface" or span[1] in self.ends:
                        yield span, index

    def _by_reading(self, columns: Columns) -> Iterator[tuple[Span, Mask]]:
        for start, end in self.words:
            kana = to_hiragana(typed := self.text[start:end])
            if re.search("[ぁ-ゖ]", kana) and not has_kanji(kana):
                forms = np.any([columns.among(field, [kana]) for field in READINGS], axis=0)
                # タイ may be 鯛, but nobody means the auxiliary たい by it.
                if kana != typed:
                    forms &= ~columns.among("pos", _FUNCTION_WORDS)
                yield (start, end), forms

    def _by_headword(self, columns: Columns) -> Iterator[tuple[Span, Mask]]:
        for span, form in self.analysed.items():
            any_form = span[1] in self.ends and form.lemma == form.surface
            field = "headword_reading" if any_form else "reading"
            is_read_so = columns.among(field, [getattr(form, field)])
            yield span, columns.among("headword", [form.headword]) & is_read_so
