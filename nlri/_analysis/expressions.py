"""Words that are known by their pattern, not from a lexicon: addresses, 10:30, 中2, 一・五倍."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from nlri._analysis.word_lists import WordLists, any_of
from nlri._dictionary.amend import amend
from nlri._engine.base import Span
from nlri._engine.numbers import Numbers
from nlri._model.fields import Form
from nlri._model.messages import Message
from nlri._model.word import MORPHEME_BREAK
from nlri._text.characters import KANJI, KATAKANA, Script, script_of, to_katakana

_URL_PART = r"[\w\-.~:/?#@!$&*+,;=%]"
_HOST = r"(?:[A-Za-z0-9][A-Za-z0-9-]{0,62}+\.){1,8}"
# The last sign of an address is more often the sentence's.
_ADDRESS = re.compile(
    rf"(?<![\w.+%-])(?:[\w.+%-]{{1,64}}+@{_HOST}[A-Za-z]{{2,}}+"
    rf"|(?:(?:https?|ftp)://(?=\w)|www\.(?=\w)|{_HOST}(?:com|org|net|edu|gov|info|jp)\b)"
    rf"(?:{_URL_PART}|\({_URL_PART}*+\))*(?<![.,:;!?*]))",
    re.ASCII | re.IGNORECASE,
)
_HAS_ADDRESS = re.compile(r"[.:](?<=[A-Za-z0-9].)[A-Za-z/]")
_TIME = re.compile(
    r"([0-9](?<![0-9A-Za-z:.].)[0-9]?):([0-5][0-9])(?::([0-5][0-9]))?(?![0-9:分]|\.[0-9])"
)
_PHONE = re.compile(
    r"0(?<![0-9A-Za-z.-].)[0-9]{1,4}-[0-9]{1,4}-[0-9]{3,4}(?![0-9-])|(?<=〒)[0-9]{3}-[0-9]{4}"
)
_DIGIT = "0-9〇一二三四五六七八九"
_ONE_TO_NINE = "一二三四五六七八九"
_SCHOOLS = {"小": ("しょう", 6), "中": ("ちゅう", 3), "高": ("こう", 3)}
_LAST_HOUR = 29
_TAGS = {"noun": "名詞-普通名詞-一般", "numeral": "名詞-数詞"}


class Part(NamedTuple):
    """A short unit of an expression. Without a `pos`, it is the word that the engine finds."""

    surface: str
    reading: str
    pos: str | None = None


class Expression(NamedTuple):
    start: int
    parts: list[Part]
    reason: Message

    @property
    def end(self) -> int:
        return self.start + sum(len(part.surface) for part in self.parts)

    @property
    def span(self) -> Span:
        return self.start, self.end

    def units(self) -> Iterator["Expression"]:
        start = self.start
        for part in self.parts:
            yield Expression(start, [part], self.reason)
            start += len(part.surface)

    def form(self, found: Form) -> Form:
        """The form that the engine has `found` for the whole span, with what the pattern says."""
        if len(self.parts) == 1 and not self.parts[0].pos:
            sound = self.parts[0].reading or found.reading
            return found._replace(reading=sound, phonetic=self._phonetic() or found.phonetic)
        pos = "noun" if len(self.parts) > 1 else str(self.parts[0].pos)
        surface, reading = found.surface, "".join(part.reading for part in self.parts)
        return amend(found, pos=pos, thesaurus=())._replace(
            reading=reading,
            phonetic=self._phonetic(),
            lemma=surface,
            headword=surface,
            headword_reading=reading,
            headword_phonetic=self._phonetic(),
            lexeme=found.lexeme and surface,
            lexeme_reading=found.lexeme_reading and to_katakana(reading),
            tag=found.tag and _TAGS[pos],
        )

    def _phonetic(self) -> str:
        """Figures and Latin letters are romanised as they stand."""
        sounds = (
            part.surface.replace("・", ".") if part.surface[0].isascii() else part.reading
            for part in self.parts
        )
        return MORPHEME_BREAK.join(sounds)


class Expressions:
    def __init__(self, numbers: Numbers, lists: WordLists) -> None:
        self._numbers, self._lists = numbers, lists
        behind = any_of(lists.behind_school_year)
        self._patterns: list[
            tuple[re.Pattern[str], Callable[[re.Match[str]], list[Part]], Message]
        ] = [
            (_TIME, self._time, Message("why.time", "a time of day")),
            (
                _PHONE,
                self._digit_by_digit,
                Message("why.telephone", "a telephone number or postcode"),
            ),
            (
                re.compile(
                    rf"([小中高])([1-6一二三四五六])(?=(?!に[んち])(?:{behind})|[^\w%.,:]|\Z)"
                ),
                self._school_year,
                Message("why.school-year", "a school year"),
            ),
            (
                re.compile(
                    rf"([{_DIGIT}十百](?<![{_DIGIT}十百千万・第].)[{_DIGIT}十百]{{0,6}}+)"
                    rf"・([{_DIGIT}]{{1,6}}+)({any_of(lists.measure)})"
                ),
                self._decimal,
                Message("why.decimal", "a decimal fraction"),
            ),
            (
                re.compile(rf"([3-9三四五六七八九])(つ子)(?<![{_DIGIT}十]...)(?![供守猫犬])"),
                self._counted,
                Message("why.multiple-birth", "children of one birth"),
            ),
            (
                re.compile(
                    rf"([{_DIGIT}])(?<=[{_DIGIT}]、.)(?<![{_DIGIT}十月].、.)日(間?)(?![本曜])"
                ),
                self._some_days,
                Message("why.some-days", "a rough number of days"),
            ),
        ]

    def find(self, text: str) -> list[Expression]:
        """Expressions that ascend and lie apart."""
        found = list(_addresses(text))
        for pattern, parts_of, reason in self._patterns:
            matches = ((each.start(), parts_of(each)) for each in pattern.finditer(text))
            found += (Expression(start, parts, reason) for start, parts in matches if parts)
        apart: list[Expression] = []
        for each in sorted(found, key=lambda each: each.start):
            if not apart or apart[-1].end <= each.start:
                apart.append(each)
        return apart

    def _time(self, found: re.Match[str]) -> list[Part]:
        text, start = found.string, found.start()
        before, behind = text[max(start - 8, 0) : start], text[found.end() : found.end() + 4]
        near = before.rpartition("\n")[2] + " " + behind.partition("\n")[0]
        if int(found[1]) > _LAST_HOUR or any(word in near for word in self._lists.ratio):
            return []
        parts: list[Part] = []
        for figure, counter in zip(filter(None, found.groups()), "時分秒", strict=False):
            is_spoken = int(figure) or counter == "時"
            sound = "".join(self._numbers.read(str(int(figure)), counter)) if is_spoken else ""
            parts += Part(":", ""), Part(figure, sound, "numeral")
        return parts[1:]

    def _digit_by_digit(self, found: re.Match[str]) -> list[Part]:
        parts: list[Part] = []
        for figure in found[0].split("-"):
            sound = "".join(self._numbers.read(digit)[0] for digit in figure)
            parts += Part("-", "-"), Part(figure, sound, "numeral")
        return parts[1:]

    def _school_year(self, found: re.Match[str]) -> list[Part]:
        (school, year), before = (
            found.groups(),
            found.string[max(found.start() - 4, 0) : found.start()],
        )
        sound, years = _SCHOOLS[school]
        is_suffix = re.search(f"[{KANJI}{KATAKANA}0-9A-Za-z]\\Z", before)
        if _value(year) > years or (
            is_suffix and not before.endswith(self._lists.before_school_year)
        ):
            return []
        # 高一 is also a given name, and as a year it is seldom a subject or an object.
        if not year.isdigit() and found.string.startswith(tuple("はがもをとや、"), found.end()):
            return []
        return [Part(school, sound, "noun"), Part(year, self._numbers.read(year)[0], "numeral")]

    def _decimal(self, found: re.Match[str]) -> list[Part]:
        whole, fraction, counter = found.groups()
        # 二・三人 is "two or three".
        is_rough = len(whole + fraction) == 2 and 0 < _value(whole) == _value(fraction) - 1
        if is_rough and counter not in ("倍", "%", "パーセント", "ポイント"):
            return []
        sound, counter_sound = self._numbers.read(f"{whole}.{fraction}", counter)
        if counter in "万億兆":
            sound, counter_sound = self._numbers.read(f"{whole}.{fraction}{counter}")
            return [Part(found[0], sound, "numeral")]
        return [Part(f"{whole}・{fraction}", sound, "numeral"), Part(counter, counter_sound)]

    def _counted(self, found: re.Match[str]) -> list[Part]:
        return [Part(found[0], "".join(self._numbers.read(found[1], found[2])), "noun")]

    def _some_days(self, found: re.Match[str]) -> list[Part]:
        """The 三日 of 二、三日 is さんにち."""
        first, second = found.string[found.start() - 2], found[1]
        if _value(first) + 1 != _value(second):
            return []
        days = Part("日" + found[2], "にち" + "かん" * len(found[2]))
        return [Part(second, self._numbers.read(second)[0], "numeral"), days]


def _addresses(text: str) -> Iterator[Expression]:
    for found in _ADDRESS.finditer(text) if _HAS_ADDRESS.search(text) else ():
        yield Expression(
            found.start(), [Part(found[0], found[0], "noun")], Message("why.address", "an address")
        )


def _value(digit: str) -> int:
    return int(digit) if script_of(digit) is Script.NUMERAL else _ONE_TO_NINE.find(digit) + 1
