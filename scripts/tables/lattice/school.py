"""How the books of the first grades spell words: in kana, but for the kanji taught so far."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import product

from nlri._files.tables import Tables
from nlri._stats.survey.characters import GRADES, SchoolKanji
from nlri._text.characters import has_kanji

from .texts import TrainingTexts

SCHOOL_YEARS = (1, 2, 3, 4)
_KANA_RUN = re.compile("[ぁ-ゖ]+")
# A run of kana that the encyclopedia has so often is a particle or an ending.
_COMMON = 300


class School:
    def __init__(self, texts: TrainingTexts) -> None:
        self._kanji, self._dictionaries = SchoolKanji(Tables()), texts.dictionaries
        runs = Counter(_KANA_RUN.findall("\n".join(texts.encyclopedia)))
        self._grammar = {run for run, count in runs.items() if count >= _COMMON}

    def grade_of(self, spelling: str) -> int:
        """That of its hardest kanji, and 0 without any. Those after primary school are above 6."""
        grades = map(self._kanji.grade, filter(has_kanji, spelling))
        return max(map(GRADES.index, grades), default=-1) + 1

    def is_telling(self, spelling: str) -> bool:
        """Whether ordinary text would not have it by chance: 地上は is no 地上波."""
        return not self._grammar.issuperset(_KANA_RUN.findall(spelling))

    def spellings(self, word: str, reading: str) -> Iterator[tuple[int, str]]:
        """For each school year, with the kanji taught by its end, or some: 校 comes after 学."""
        if not (sounds := self._dictionaries.split(word, reading)):
            return
        for year in SCHOOL_YEARS:
            options = [
                [letter] * (self.grade_of(letter) <= year)
                + [kana] * (self.grade_of(letter) >= year)
                for letter, kana in zip(word, sounds, strict=True)
            ]
            at_its_end, *before = map("".join, product(*options))
            for each in (*filter(self.is_telling, before), at_its_end):
                if each != word and has_kanji(each) and "ゝ" not in each:
                    yield year, each
