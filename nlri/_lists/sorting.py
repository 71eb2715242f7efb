"""The order of a list's rows, and the letter under which an index files each."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from nlri._files.places import shown
from nlri._lists.entry import GIVEN_NAME, SURNAME, ListEntry
from nlri._lists.listing import Listing, ReadColumn
from nlri._lists.source import is_plain
from nlri._model.errors import warn
from nlri._model.messages import Message
from nlri._model.word import bare
from nlri._sources.table import Table
from nlri._text.characters import has_kanji, without_spaces
from nlri._text.furigana import fold
from nlri._text.order import sort_keys

_FOOTER = re.compile("(?i)※|(?:[合小総]?計|平均|以上|注|備考|total)(?:$|[:：)）0-9０-９])")
_BRACKETS = re.compile(
    "[][(){}<>\"'“”‘’«»（）［］｛｝＜＞〈〉《》「」『』【】〔〕〖〗〘〙〚〛〝〞〟｢｣＂＇]"
)
_NUMBER = re.compile(r"([-−▲△]?)[¥$€]?((?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?)%?")
# The first kana of each row of the gojūon table.
_ROWS = "あかさたなはまやらわ"
_OTHER_LETTER = "#"


def sorted_rows(listing: Listing, ignore_brackets: bool = False) -> list[int]:
    """The indexes of the table's rows in their new order."""
    keys: list[Sequence[Any]] = []
    spellings: list[Sequence[Any]] = []
    for column in listing.columns:
        if column.layout != "given-name":
            # 伊東 and 伊藤 are one surname to the ear, and their given names decide.
            keys, spellings = keys + spellings, []
        keys += _keys(column, ignore_brackets)
        spellings.append([entry.text for entry in column.entries])
    rows, body = list(zip(*keys, *spellings, strict=True)), _body(listing)
    _warn_of_side_table(listing.table)
    return [*sorted(range(body), key=rows.__getitem__), *range(body, len(rows))]


def sorts_as(entry: ListEntry) -> str:
    """A word without kanji sorts as it is written, in which katakana follow hiragana."""
    if entry.given or entry.kind == "person":
        return entry.reading
    kana = (bare(w.phonetic) if has_kanji(fold(w.surface)) else w.surface for w in entry.words)
    return "".join(kana).strip()


def index_letter(entry: ListEntry) -> str:
    """あ, か, さ and so on for kana, a capital for Latin letters, and # for all else."""
    first = next(filter(str.isalnum, fold(sorts_as(entry))), "")
    letter = unicodedata.normalize("NFD", first)[:1]
    if "ぁ" <= letter <= "ゖ":
        large = unicodedata.lookup(unicodedata.name(letter).replace("SMALL ", ""))
        return max(row for row in _ROWS if row <= large)
    return (
        letter.upper()
        if letter.isascii() and letter.isalpha()
        else _OTHER_LETTER * bool(entry.words)
    )


def _keys(column: ReadColumn, ignore_brackets: bool) -> list[Sequence[Any]]:
    """Whether an entry is empty, and then its value, or its readings."""
    if column.layout == "person":
        names = zip(*(_name_parts(entry, ignore_brackets) for entry in column.entries), strict=True)
        parts = [list(each) for each in names] or [[]]
        return [[not each for each in parts[0]], *map(_distinct_keys, parts)]
    readings = [_key_text(entry, ignore_brackets) for entry in column.entries]
    is_empty = [not each for each in readings]
    if all(_NUMBER.fullmatch(fold(each)) for each in readings if each):
        return [is_empty, [_value(fold(each)) if each else 0 for each in readings]]
    return [is_empty, _distinct_keys(readings)]


def _key_text(entry: ListEntry, ignore_brackets: bool) -> str:
    reading = sorts_as(entry)
    return (_BRACKETS.sub("", reading).strip() or reading) if ignore_brackets else reading


def _name_parts(entry: ListEntry, ignore_brackets: bool) -> tuple[str, str]:
    if entry.kind == "person":
        names = [word.reading for word in entry.words if word.tag in (SURNAME, GIVEN_NAME)]
        return names[0], " ".join(names[1:])
    first, _, rest = _key_text(entry, ignore_brackets).partition(" ")
    return first, rest


def _distinct_keys(readings: list[str]) -> list[str]:
    distinct = list(dict.fromkeys(readings))
    keys = dict(zip(distinct, sort_keys(distinct, [""] * len(distinct)), strict=True))
    return list(map(keys.__getitem__, readings))


def _value(number: str) -> Decimal:
    sign, digits = _NUMBER.findall(number)[0]
    return Decimal(digits.replace(",", "")) * (-1 if sign else 1)


def _body(listing: Listing) -> int:
    """How many rows there are above the totals and notes at the foot of a table."""
    table = listing.table
    body = len(table.rows)
    while not is_plain(table) and body and _is_footer(table.rows[body - 1].cells):
        body -= 1
    if body < len(table.rows):
        message = Message(
            "list.footer", "{name}, row {row}: taken for a total or a note, and left at the foot"
        )
        warn(message.fill(name=shown(table.name), row=table.rows[body].number))
    return body


def _warn_of_side_table(table: Table) -> None:
    """Excel would stop at an empty column, beyond which there may be a legend or a second table."""
    rows, width = (*table.header_rows, *table.rows), len(table.header)
    merged = {index for each in table.merged for index in range(each.left, each.right + 1)}
    is_filled = [
        index in merged or any("".join(row.cells[index : index + 1]).strip() for row in rows)
        for index in range(width if table.grid else 0)
    ]
    apart = (
        at
        for at in range(2, len(is_filled))
        if is_filled[at] > is_filled[at - 1] and any(is_filled[:at])
    )
    if index := next(apart, None):
        message = Message(
            "list.side-table",
            "{name}: column {number} and those after it stand apart, but moved with their rows",
        )
        warn(message.fill(name=shown(table.name), number=index + 1))


def _is_footer(cells: Sequence[str]) -> bool:
    return _FOOTER.match(next(filter(None, map(without_spaces, cells)), "")) is not None
