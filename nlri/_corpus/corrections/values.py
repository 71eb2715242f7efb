"""The values that a person types for a word's fields, checked and in their standard spelling."""

import re
import unicodedata
from typing import Any

from nlri._corpus.corrections.correction import Piece
from nlri._dictionary.amend import pos_of_tag
from nlri._dictionary.pos import pos_named
from nlri._model.errors import NlriError, message_of
from nlri._model.fields import FORM_FIELDS, NUMBER, READING
from nlri._model.messages import Message
from nlri._model.word import CONJUGATIONS, MORPHEME_BREAK, ORIGINS, PARTS_OF_SPEECH
from nlri._text.characters import has_kanji, to_hiragana, to_katakana, without_spaces
from nlri._text.normalize import normalize

LONGEST = 500  # characters in a corrected stretch, or in a value
_THESAURUS_NUMBER = re.compile(r"[1-4]\.[0-9]{1,4}")
_NUMBER = re.compile(r"\d{1,9}(\.\d*)?")
# What the pages call the values that are not simply called by their names.
_LABELS = {
    **dict(zip(("和語", "漢語", "外来語", "混種語", "固有名"), ORIGINS, strict=True)),
    **dict(zip("和漢外混固", ORIGINS, strict=True)),
    **{"sino-japanese": "sino", "propername": "proper", "固有名詞": "proper"},
    **{"未然形": "mizen", "連用形": "renyo", "終止形": "syushi", "連体形": "rentai"},
    **{"仮定形": "katei", "命令形": "meirei", "意志推量形": "volitional", "語幹": "stem"},
    **{
        "未然・連用形": "mizen-renyo",
        "終止・連体形": "syushi-rentai",
        "仮定・命令形": "katei-meirei",
    },
}
_CHOICES = {"pos": PARTS_OF_SPEECH, "origin": ORIGINS, "conjugation": CONJUGATIONS}

_EMPTY = Message(
    "correction.empty-word", "a word cannot be empty; put | only between two characters"
)
_LENGTH = Message(
    "correction.value-length", "{field} must have from 1 to {most} visible characters", most=LONGEST
)
_NO_CHOICE = Message("correction.no-choice", "{field} is {value!r}, but must be one of {choices}")
_NO_NUMBER = Message(
    "correction.no-number", "{field} is {value!r}, but must be a number such as 1.2000"
)
_NO_KANA = Message("correction.no-kana", "{field} is {value!r}, but must be in kana")
_NO_TAG = Message(
    "correction.no-tag",
    "tag is {value!r}, but must be one of UniDic's, such as 名詞-固有名詞-人名-姓 or 助詞-格助詞",
)


class InvalidEdit(NlriError):
    """Why an edit cannot be made. Whoever catches it adds the place."""


class FieldName(Message):
    """A field in a message: its name in English, and in Japanese its label too."""

    def __init__(self, name: str) -> None:
        super().__init__("field", name)

    def text(self, lang: str, name_option: object = None) -> str:
        name = self.template
        return f"{FORM_FIELDS[name].ja}（{name}）" if lang == "ja" and name in FORM_FIELDS else name


def keyword(cell: str) -> str:
    return without_spaces(unicodedata.normalize("NFKC", cell)).lower()


def named(field: str, cell: str) -> str:
    """The value that a cell names, in English or as a page shows it; else the cell as it is."""
    if field not in _CHOICES:
        return cell
    name = pos_named(keyword(cell)) if field == "pos" else _LABELS.get(keyword(cell), keyword(cell))
    letters = re.sub("[-/]", "", name)
    return next((each for each in _CHOICES[field] if each.replace("-", "") == letters), name)


def numbers_in(cell: str) -> list[str]:
    """Thesaurus numbers, typed in any width, and saved with a decimal point or comma."""
    text = re.sub(r"^\s*(\d),(\d+)\s*$", r"\1.\2", unicodedata.normalize("NFKC", cell))
    return re.findall(r"[^\s,;、]+", text)


def checked(piece: Piece) -> Piece:
    if not without_spaces(piece.surface):
        raise InvalidEdit(_EMPTY)
    values = {}
    for field, value in piece.said:
        try:
            values[field] = _standard(field, value, piece.surface)
        except InvalidEdit as error:
            shown = " ".join(value) if isinstance(value, tuple) else value
            raise InvalidEdit(message_of(error).fill(field=FieldName(field), value=shown)) from None
    return Piece.of(without_spaces(piece.surface), **values)


def _standard(field: str, value: Any, surface: str) -> object:
    if field == "thesaurus":
        numbers = tuple(numbers_in(value) if isinstance(value, str) else value)
        _require(all(map(_THESAURUS_NUMBER.fullmatch, numbers)), _NO_NUMBER)
        return numbers
    text = without_spaces(str(value))
    _require(0 < len(text) <= LONGEST and text.isprintable(), _LENGTH)
    if choices := _CHOICES.get(field):
        _require(named(field, text) in choices, _NO_CHOICE.fill(choices=choices))
        return named(field, text)
    if FORM_FIELDS[field].kind is NUMBER:
        _require(_NUMBER.fullmatch(text), _NO_NUMBER)
        return float(text)
    if FORM_FIELDS[field].kind is READING:
        reading = _reading(text, surface)
        return to_katakana(reading) if field == "lexeme_reading" else reading
    return _tag(text) if field == "tag" else text


def _require(condition: object, otherwise: Message) -> None:
    if not condition:
        raise InvalidEdit(otherwise.fill(field="", value=""))


def _tag(typed: str) -> str:
    """A tag may be given by its last levels: 固有名詞, 人名-姓."""
    ending = "-" + re.sub("[-－‐−,，、]+", "-", typed)
    tags = [tag for tag in pos_of_tag() if f"-{tag}".endswith(ending)]
    _require(tags, _NO_TAG)
    return min(tags, key=len)


def _reading(typed: str, surface: str) -> str:
    """A reading is kana, and whatever else of its word has no reading, such as Latin letters."""
    reading = to_hiragana(unicodedata.normalize("NFC", normalize(typed).text))
    strange = set(re.sub("[ぁ-ゖー]", "", reading)) - set(normalize(surface).text + MORPHEME_BREAK)
    _require(not strange and not has_kanji(reading) and reading.strip(MORPHEME_BREAK), _NO_KANA)
    return reading
