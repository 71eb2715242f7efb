"""Looks names up in large tables, whatever form of a character they are written with."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from typing import Generic, TypeVar

from nlri._arrays.memo import Memo
from nlri._files.tables import Row, Tables, read_lines
from nlri._model.messages import Message
from nlri._text.furigana import fold

Value = TypeVar("Value")

_VARIANT_TABLES = ("old-kanji.tsv", "variants.tsv")
# A character with its voicing marks or variation selector.
_MARK = re.compile("[\u3099-\u309cﾞﾟ\ufe00-\ufe0f\U000e0100-\U000e01ef]")
_CHARACTER = re.compile(f".{_MARK.pattern}*", re.DOTALL)
_SMALL_KE = {"ゕ": "け", "ゖ": "け"}


def characters(text: str) -> list[str]:
    return _CHARACTER.findall(text)


class NameKey:
    """Gives the key of a name: new kanji for old, hiragana for katakana, and one width."""

    def __init__(self, tables: Tables, alike: Mapping[str, str] = {}) -> None:
        rows = (row for name in _VARIANT_TABLES for row in tables.rows(name, "old", "new"))
        self._usual = {row.text("old"): row.text("new") for row in rows} | _SMALL_KE | dict(alike)
        self._keys = Memo[int, str](lambda code: self._key(chr(code)))

    def key(self, text: str) -> str:
        """It has a letter for each of `characters(text)`."""
        if _MARK.search(text):
            return "".join(map(self._key, characters(text)))
        return text.translate(self._keys)

    def _key(self, character: str) -> str:
        letter = fold(character)[0]
        return self._usual.get(letter, letter)


class NameTable(Generic[Value]):
    """A table's rows by the key of their first column.

    It is compiled to a block of text for each first letter, and a block is parsed when it is
    first needed: so a short list loads little of a table of 200,000 rows.
    """

    def __init__(
        self,
        tables: Tables,
        name: str,
        columns: tuple[str, ...],
        parse: Callable[..., Value],
        alike: Mapping[str, str] = {},
    ) -> None:
        self._path, self._columns, self._parse = tables.paths[name], columns, parse
        self._alike = alike
        kind = name.removesuffix(".tsv")
        self._texts = tables.compiled(kind, self._compile, name, *_VARIANT_TABLES)
        self.blocks = Memo(self._block)

    def get(self, key: str) -> list[Value]:
        rows = self.blocks[key[:1]].get(key)
        return [] if rows is None else [self._parse(*row.split("\t")) for row in rows.split("\r")]

    def __contains__(self, key: str) -> bool:
        return key in self.blocks[key[:1]]

    def _block(self, letter: str) -> dict[str, str]:
        cells = self._texts.get(letter, "").split("\n")
        return dict(zip(cells[::2], cells[1::2], strict=False))

    def _compile(self, tables: Tables) -> dict[str, str]:
        spelling = NameKey(tables, self._alike)
        rows: dict[str, list[str]] = defaultdict(list)
        for name, *cells in self._checked():
            rows[spelling.key(name)].append("\t".join(cells))
        blocks: dict[str, list[str]] = defaultdict(list)
        for key, cells in rows.items():
            blocks[key[:1]] += key, "\r".join(cells)
        return {letter: "\n".join(block) for letter, block in blocks.items()}

    def _checked(self) -> Iterator[list[str]]:
        for line, cells in read_lines(self._path, *self._columns):
            try:
                self._parse(*cells[1:])
            except ValueError as error:
                message = Message("list.bad-row", "this row is not written as the header explains")
                raise Row(self._path, line, {}).error(message) from error
            yield cells


def shares(cell: str) -> dict[str, float]:
    """From "ひがし:60 あずま:35", which are per cent."""
    items = cell.replace(":", " ").split()
    found = {items[at - 1]: float(items[at]) / 100 for at in range(1, len(items), 2)}
    if len(items) % 2 or (found and not 0 < min(found.values()) <= max(found.values()) <= 1):
        raise ValueError(cell)
    return found
