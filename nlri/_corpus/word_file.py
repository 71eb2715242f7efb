"""Reads a list of words as people write one: typed, pasted from Excel, or saved as a table."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from nlri._corpus.spelling import tidy
from nlri._model.errors import NlriError
from nlri._model.messages import Message
from nlri._model.settings import Settings, StrPath
from nlri._sources.document import Text
from nlri._text.characters import HIRAGANA, KATAKANA, has_japanese, has_kanji

ListFile = StrPath | Text
# A file, the text of one, or the words themselves.
WordList = ListFile | Iterable[str]
Cells = Sequence[str]

_WORD_HEADINGS = ("headword", "見出し語", "lemma", "word", "surface", "単語", "語彙", "語", "表記")
_LEVEL_HEADINGS = (
    *("level", "レベル", "級", "jlpt", "難易度", "段階"),
    *("学年", "grade", "課", "lesson"),
)
# How far along a line its word is looked for, and what is too long to be one.
_COLUMNS, _LONGEST = 100, 200
_BRACKETS = re.compile(r"[(\[【《〔〈]([^()\[\]【】《》〔〕〈〉]*)[)\]】》〕〉]")
# A word with what stands in brackets in it or after it.
_ITEM = rf"(?:{_BRACKETS.pattern}|[^\s,、;/。「」『』])+(?: ?{_BRACKETS.pattern}(?!\w))?"
# Numbers and bullets before a word, and the dash of ～さん.
_MARKS = re.compile(r"^(?:\d+[.):](?!\d)|[①-⑳㉑-㉟●○◎■□◆◇★☆※*〜~-])+|[〜~…*]{1,9}$")
# What brackets hold in 勉強（する） and （お）金: a part that the word may do without.
_OPTIONAL = ("する", "します", "な", "だ", "の", "に", "と", "お", "ご")
# Not words, though they stand in a column before them: 12, 第3課, p.40, N5.
_LABEL = re.compile(r"[\W\d_]*|[第A-Za-z.]{0,6}\s*\d+\s*[課級年]?")


class ListedWord(NamedTuple):
    """A word as it was listed. `beside` stood next to it, and the one may be the other's reading.

    If it is not, `beside` is a remark, or with `both_words` another word. A variant is our guess
    at a longer form of the entry: 勉強する for 勉強（する）.
    """

    word: str
    beside: str = ""
    both_words: bool = False
    is_variant: bool = False


class WordFile(NamedTuple):
    """`lines` are the cells that hold the words, which may also be words as they stand."""

    name: str
    lines: list[str]
    words: list[ListedWord]


def read_words(source: WordList) -> WordFile:
    if not isinstance(source, str | PathLike | Text):
        lines = list(source)
        return _word_file(" ".join(lines), [_pair(_cells(line), 0, 1) for line in lines])
    return _word_file(_name(source), _pairs(source))


def list_text(source: ListFile) -> str:
    """A list in any format as text that reads the same."""
    return "".join("\t".join(cells).rstrip("\t") + "\n" for cells in _pairs(source))


def read_levels(source: ListFile) -> dict[str, WordFile]:
    """The words of each level, in the order in which the levels first come."""
    header, rows = _table(source)
    column = _headed(header, _LEVEL_HEADINGS)
    if column is None:
        column = _level_column(source, rows)
    others = [[*cells[:column], *cells[column + 1 :]] for cells in (header, *rows)]
    levels: dict[str, list[Cells]] = {}
    level = ""
    stated = _tidied([cells[column] for cells in rows])
    for cell, pair in zip(stated, _word_cells(others[0], others[1:]), strict=True):
        # People write a level once, beside the first of its words.
        if not (level := cell or level):
            raise _no_levels(source)
        levels.setdefault(level, []).append(pair)
    return {level: _word_file(_name(source), pairs) for level, pairs in levels.items()}


def _is_kana(word: str) -> bool:
    return re.fullmatch(f"[{HIRAGANA}{KATAKANA}]+", word) is not None


def _name(source: ListFile) -> str:
    return source.name if isinstance(source, Text) else Path(source).name


def _word_file(name: str, pairs: Sequence[Cells]) -> WordFile:
    cells, beside = (_tidied([pair[side] for pair in pairs]) for side in (0, 1))
    words = dict.fromkeys(
        word for pair in zip(cells, beside, strict=True) for word in _words(*pair)
    )
    return WordFile(name, [*(pair[0] for pair in pairs), *cells], list(words))


def _tidied(cells: Cells) -> list[str]:
    """One long text is normalised far sooner than many short ones."""
    return tidy("\n".join(" ".join(cell.split()) for cell in cells)).split("\n")[: len(cells)]


def _words(cell: str, next_cell: str) -> Iterator[ListedWord]:
    """A cell may hold several words, each with its reading in brackets or behind it."""
    items = [_MARKS.sub("", found[0]) for found in re.finditer(_ITEM, cell)]
    words = [word for item in items for word in _variants(item)]
    if len(items) == 1 and next_cell:
        words = [word._replace(beside=word.beside or next_cell) for word in words]
    while words:
        word = words.pop(0)
        may_be_read = has_kanji(word.word) and not (word.beside or word.is_variant)
        if may_be_read and words and _is_kana(words[0].word) and not words[0].beside:
            word = ListedWord(word.word, words.pop(0).word, both_words=True)
        yield word


def _variants(item: str) -> Iterator[ListedWord]:
    if "・" in _BRACKETS.sub("", item):
        # The dot parts words, or a foreign name.
        yield ListedWord(item, is_variant=True)
        for part in item.split("・"):
            yield from _variants(part)
    elif len(item) <= _LONGEST and (bare := "".join(_BRACKETS.sub("", item).split())):
        notes = _BRACKETS.findall(item)
        if any(note in _OPTIONAL for note in notes):
            whole = _BRACKETS.sub(lambda found: found[1] * (found[1] in _OPTIONAL), item)
            yield ListedWord("".join(whole.split()), is_variant=True)
        yield ListedWord(bare, _in_brackets(item, notes))


def _in_brackets(item: str, notes: list[str]) -> str:
    """The other spelling that brackets give: 食べる（たべる）, 食（た）べる, たべる【食べる】."""
    if not notes or _BRACKETS.fullmatch(item, len(item) - len(notes[0]) - 2):
        return notes[0] if notes else ""
    return re.sub(rf"[^{HIRAGANA}{KATAKANA}]*?{_BRACKETS.pattern}", r"\1", item)


def _pairs(source: ListFile) -> list[Cells]:
    pairs = [cells for cells in _word_cells(*_table(source)) if cells[0]]
    if not pairs:
        message = Message(
            "word-set.empty",
            "{path}: no words; list one on each line, or in a column named headword",
        )
        raise NlriError(message.fill(path=source.name if isinstance(source, Text) else source))
    return pairs


def _word_cells(header: Cells, rows: Sequence[Cells]) -> list[Cells]:
    """For each row, the cell with the word, and the one that may hold its reading."""
    from nlri._sources.header import READING_HEADINGS

    columns = list(zip(*rows, strict=True))
    word = _headed(header, _WORD_HEADINGS)
    reading = _headed(header, READING_HEADINGS)
    if word is None:
        worded = [index for index, cells in enumerate(columns) if _are_words(cells)]
        japanese = [index for index in worded if has_japanese("".join(columns[index]))]
        word = next(iter(japanese or worded), 0)
    if reading in (None, word):
        reading = word + 1
    return [_pair(cells, word, reading) for cells in rows]


def _pair(cells: Cells, word: int, reading: int) -> Cells:
    beside = cells[reading] if reading < len(cells) else ""
    if cells[word]:
        return cells[word], beside
    # A word without kanji may stand among the readings alone, and a line may be indented.
    return beside or next(filter(has_japanese, cells[word:]), ""), ""


def _are_words(cells: Cells) -> bool:
    return sum(not _LABEL.fullmatch(cell) for cell in _tidied(cells)) * 2 >= len(cells)


def _headed(header: Cells, headings: Sequence[str]) -> int | None:
    from nlri._sources.header import key

    keys = list(map(key, header))
    return next((keys.index(heading) for heading in headings if heading in keys), None)


def _level_column(source: ListFile, rows: Sequence[Cells]) -> int:
    """Without a heading, it is the column with the fewest different values, the last at a tie."""
    sizes = [len(set(cells) - {""}) or len(rows) + 1 for cells in zip(*rows, strict=True)]
    if len(sizes) < 2:
        raise _no_levels(source)
    return min(reversed(range(len(sizes))), key=sizes.__getitem__)


def _no_levels(source: ListFile) -> NlriError:
    message = Message(
        "word-set.no-levels",
        "{name}: each word needs a level; make a table with the columns word and level",
    )
    return NlriError(message.fill(name=_name(source)))


def _table(source: ListFile) -> tuple[Cells, list[Cells]]:
    """The headings, if the list surely has any, and its rows, all of one width."""
    from nlri._sources.files import suffix
    from nlri._sources.table import TABLE_SUFFIXES

    try:
        if not isinstance(source, Text) and suffix(str(source)) in TABLE_SUFFIXES:
            return _sheet(source)
        lines = [line for line in _text(source).splitlines() if not line.startswith("# ")]
    except NlriError as error:
        if "--encoding" not in str(error):
            raise
        message = Message(
            "word-set.encoding",
            "{path}: the list cannot be decoded; {--encoding} is only for the texts: "
            "save this list as UTF-8",
        )
        raise NlriError(message.fill(path=source)) from error
    rows = [_cells(line) for line in lines if line.strip()]
    rows = list(map(list, zip(*zip_longest(*rows, fillvalue=""), strict=True)))
    headed = len(rows) > 1 and len(rows[0]) > 1 and _is_header(rows[0])
    return (rows[0], [*rows[1:]]) if headed else ((), [*rows])


def _cells(line: str) -> list[str]:
    return [cell.strip() for cell in line.split("\t")[:_COLUMNS]]


def _is_header(cells: Cells) -> bool:
    from nlri._sources.header import READING_HEADINGS

    return _headed(cells, (*_WORD_HEADINGS, *READING_HEADINGS, *_LEVEL_HEADINGS)) is not None


def _sheet(path: StrPath) -> tuple[Cells, list[Cells]]:
    from nlri._sources.table import read_table

    table = read_table(path, expect=_WORD_HEADINGS)
    rows: list[Cells] = [[" ".join(cell.split()) for cell in row.cells] for row in table.rows]
    # A lone 学年 or 読み is a word like any other.
    is_sure = len(table.header) > 1 and (_is_header(table.header) or table.has_sure_header)
    if not table.header_row or is_sure or _headed(table.header, _WORD_HEADINGS) is not None:
        return table.header, rows
    # What was taken for a heading may well be the first word.
    first = [cell.strip() for cell in table.header_row.cells] + [""] * len(table.header)
    return (), [first[: len(table.header)], *rows]


def _text(source: ListFile) -> str:
    from nlri._sources.encoding import decode
    from nlri._sources.files import load, suffix
    from nlri._sources.read import read_documents

    if isinstance(source, Text):
        return source.text
    if suffix(str(source)) == ".docx":
        # Each cell of a table is a line, and a reading has to stay beside its word.
        return " ".join(" ".join(each.text.split()) for each in read_documents(source, Settings()))
    return decode(load(source), str(source), None).text
