"""Reading: the kanji table reads each kanji, and the tables of numbers read figures."""

import re
from typing import NamedTuple

from nlri._engine.kanji import KanjiReading, KanjiTable
from nlri._engine.numbers import Numbers
from nlri._model import doubts
from nlri._model.messages import Message
from nlri._model.word import MORPHEME_BREAK
from nlri._text.characters import has_kanji

_FIGURE = re.compile(r"(?<![0-9A-Za-z])(?:[0-9]+(?:[.,][0-9]+)*[百千万億兆]*)+")
_NUMBER = Message("why.figure", "a figure")
_LONGEST_COUNTER = 8
_VOWELS = tuple("あいうえお")


class ReadPart(NamedTuple):
    """A character, or a figure with its counter, and how it is read."""

    text: str
    choice: KanjiReading
    phonetic: str


class KanjiReader(NamedTuple):
    kanji: KanjiTable
    numbers: Numbers

    def parts(self, line: str, start: int, end: int) -> list[ReadPart]:
        """The reading of the word `line[start:end]`, part by part."""
        parts: list[ReadPart] = []
        at = start
        for figure in _FIGURE.finditer(line, start, end):
            parts += self._characters(line, at, figure.start())
            parts.append(self._figure(line, figure, end))
            at = figure.start() + len(parts[-1].text)
        return parts + self._characters(line, at, end)

    def _characters(self, line: str, start: int, end: int) -> list[ReadPart]:
        choices = self.kanji.choices(line, start, end)
        return [
            ReadPart(character, choice, choice.reading)
            for character, choice in zip(line[start:end], choices, strict=True)
        ]

    def _figure(self, line: str, figure: re.Match[str], end: int) -> ReadPart:
        rest = line[figure.end() : min(end, figure.end() + _LONGEST_COUNTER)]
        starts = (rest[:length] for length in range(len(rest), 0, -1))
        counter = next(filter(self.numbers.is_counter, starts), "")
        after = line[max(figure.start() - _LONGEST_COUNTER, 0) : figure.start()]
        number, unit = self.numbers.read(figure[0], counter, after=after)
        choice = KanjiReading(number + unit, _NUMBER, self.numbers.place(counter, after=after))
        digits = figure[0].rstrip("百千万億兆")
        myriads = self.kanji.read(line, figure.start() + len(digits), figure.end())
        return ReadPart(figure[0] + counter, choice, digits + "".join(myriads) + unit)


def phonetic(parts: list[ReadPart]) -> str:
    """The reading for romanising, with a break where a vowel begins a new morpheme."""
    spelling = ""
    after_kanji = False
    for part in parts:
        is_kanji = has_kanji(part.text)
        # A kanji read as a lone う mostly ends a reading of the whole word: 今日, 昨日.
        begins = part.phonetic != "う" if is_kanji else after_kanji
        if spelling and begins and part.phonetic.startswith(_VOWELS):
            spelling += MORPHEME_BREAK
        spelling += part.phonetic
        after_kanji = is_kanji
    return spelling


def doubt(parts: list[ReadPart]) -> str | None:
    return doubts.reading_guessed() if any(part.choice.doubtful for part in parts) else None
