"""Training text as a school book for one of the first grades would spell it."""

import random
from collections.abc import Iterator, Sequence
from itertools import pairwise

from nlri._lexicon.units import Entry
from nlri._script.characters import has_kanji

from .teachers import starts_of
from .texts import Piece, Sentence, text_of


class Respeller:
    def __init__(self, entries: Sequence[Entry], grades: dict[str, int]) -> None:
        self._grades, self._chance = grades, random.Random(1980)
        self._listed = {
            (entry.listed_as or entry.headword or entry.lemma or entry.surface, entry.surface[0])
            for entry in entries
        }

    def lessons(self, sentences: Sequence[Sentence]) -> list[Sentence]:
        """Those of the teachers' lessons that come out like plain school prose."""
        return [respelt for sentence in sentences if (respelt := self._respell(sentence))]

    def all_in_kana(self, sentences: Sequence[Sentence]) -> list[Sentence]:
        return [[self._for_grade(piece, 0) for piece in sentence] for sentence in sentences]

    def words(
        self, sentences: Sequence[Sentence], lessons: Sequence[Sentence]
    ) -> Iterator[Sentence]:
        """Gold sentences in words, respelt by the teachers' lessons on the same text."""
        by_text = {text_of(lesson): lesson for lesson in lessons}
        for sentence in sentences:
            lesson = by_text.get(text_of(sentence), [])
            places = {start: index for index, start in enumerate(starts_of(lesson))}
            cuts = [places.get(start) for start in starts_of(sentence)]
            if None not in cuts and (respelt := self._respell(lesson)):
                spans = zip(sentence, pairwise(cuts), strict=True)
                yield [word._replace(surface=text_of(respelt[a:b])) for word, (a, b) in spans]

    def _respell(self, sentence: Sentence) -> Sentence | None:
        grade = self._chance.choice((0, 1, 1, 2, 2, 3))
        respelt = [self._for_grade(piece, grade) for piece in sentence]
        changed = sum(old is not new for old, new in zip(sentence, respelt, strict=True))
        strange = sum("固有" in piece.tag or not piece.tag for piece in sentence)
        return respelt if changed > 2 * strange else None

    def _for_grade(self, piece: Piece, grade: int) -> Piece:
        hard = any(has_kanji(each) and self._grades.get(each, 9) > grade for each in piece.surface)
        if hard and (piece.headword, piece.reading[:1]) in self._listed:
            return piece._replace(surface=piece.reading)
        return piece
