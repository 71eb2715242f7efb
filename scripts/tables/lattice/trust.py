"""The teacher is poor at words in kana, so its labels for them are believed only so far."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from nlri._dictionary.unidic import UnidicToken

from .corpus import LabelledSentences, Trust
from .teacher import EDGE
from .vocabulary import FUNCTION_TAGS, IN_HIRAGANA, lexeme_of


class LabelFilter:
    """`seen` counts the tokens of text for adults, which writes in kanji what it can."""

    def __init__(self, tokens: Sequence[UnidicToken], seen: np.ndarray, used: np.ndarray) -> None:
        numbers = used.tolist()
        self._in_kana = np.zeros(len(tokens), bool)
        self._in_kana[used] = [bool(IN_HIRAGANA.fullmatch(tokens[n].surface)) for n in numbers]
        totals, in_kana = Counter(), Counter()
        for number in numbers:
            totals[lexeme_of(tokens[number])] += seen[number]
            in_kana[lexeme_of(tokens[number])] += seen[number] * self._in_kana[number]
        self._ends_clause, self._continues, self._is_particle = np.zeros((3, len(tokens)), bool)
        for number in numbers:
            token = tokens[number]
            self._ends_clause[number] = token.form.startswith(("終止形-一般", "連体形-一般"))
            self._is_particle[number] = token.tag.startswith("助詞")
            self._continues[number] = token.surface in ("て", "た") and token.tag.startswith("助")
        self._limits = np.full(len(tokens), Trust.TEACHER, np.int8)
        for number in np.flatnonzero(self._in_kana).tolist():
            key = lexeme_of(tokens[number])
            self._limits[number] = _limit(tokens[number], totals[key], in_kana[key])

    def doubted(self, corpus: LabelledSentences) -> LabelledSentences:
        limits = self._limits[corpus.tokens]
        fronts = np.roll(corpus.tokens, 1)
        # No grammar allows ない|て, or a particle at the start of a sentence.
        limits[self._ends_clause[fronts] & self._continues[corpus.tokens]] = Trust.NOTHING
        limits[(fronts == EDGE) & self._is_particle[corpus.tokens]] = Trust.NOTHING
        # A wrong word takes its kana from its neighbours.
        is_lost = limits == Trust.NOTHING
        limits[(np.roll(is_lost, 1) | np.roll(is_lost, -1)) & self._in_kana[corpus.tokens]] = (
            Trust.NOTHING
        )
        return corpus._replace(trust=np.where(corpus.trust == Trust.TEACHER, limits, corpus.trust))


def _limit(token: UnidicToken, total: float, in_kana: float) -> Trust:
    length, share = len(token.surface), in_kana / (total + 1)
    if token.tag.startswith((*FUNCTION_TAGS, "接続詞")):
        return Trust.TEACHER if total >= 300 or length > 2 else Trust.NOTHING
    is_odd = token.is_name or token.tag.startswith(("記号", "補助記号", "感動詞-フィラー"))
    if not token.headword or (length < 4 and (is_odd or token.conjugation_type.startswith("文語"))):
        return Trust.NOTHING
    if length == 1 and not token.form and total < 10_000:
        return Trust.NOTHING
    if length >= 4 or (share >= 0.5 and total >= (20 if length == 3 else 150)):
        return Trust.TEACHER
    return Trust.TAG if share >= 0.08 and total >= 50 else Trust.NOTHING
