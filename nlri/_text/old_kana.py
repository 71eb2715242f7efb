"""The sound of historical kana, in today's spelling: けふ is きょう."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple, Self

from nlri._files.tables import Row, Tables
from nlri._model.messages import Message
from nlri._text.characters import to_hiragana


class _SoundChange(NamedTuple):
    pattern: re.Pattern[str]
    new: Callable[[re.Match[str]], str]
    is_regular: bool


def _changed(kana: str, changes: Iterable[_SoundChange]) -> str:
    for pattern, new, _ in changes:
        if pattern.search(kana):
            kana = pattern.sub(new, kana)
    return kana


class OldKana:
    TABLES = ("old-kana.tsv",)

    def __init__(self, changes: list[_SoundChange]) -> None:
        self._regular = [change for change in changes if change.is_regular]
        self._folded = lru_cache(2000)(lambda kana: _changed(to_hiragana(kana), changes))

    @classmethod
    def load(cls, tables: Tables) -> Self:
        rows = tables.rows("old-kana.tsv", "old", "new", "front", "behind", "use")
        return cls([_parse(row) for row in rows])

    def sound(self, kana: str, conjugation: str | None = None) -> str:
        """The modern spelling of one short unit that is known to be in old kana.

        Its `conjugation` tells わらふ (わらう) from けふ (きょう), and なつ (なっ|た) from 夏.
        """
        kana = to_hiragana(kana)
        if conjugation and kana.endswith("ふ"):
            return self.sound(kana[:-1]) + "う"
        if conjugation == "renyo" and kana.endswith("つ"):
            return self.sound(kana[:-1]) + "っ"
        return _changed(kana, self._regular)

    def spells(self, old: str, modern: str) -> bool:
        """Whether `old` can be the historical spelling of `modern`, which may be a compound.

        Where the modern reading is known, this is safer than `sound`: あさひ stays あさひ.
        """
        return self._folded(old) == self._folded(modern)


def _parse(row: Row) -> _SoundChange:
    old, new = row.text("old").split(), row.text("new").split()
    if len(old) != len(new):
        raise row.error(Message("old-kana.items", "old and new must have the same number of items"))
    front, behind = _context(row.cells["front"], "<"), _context(row.cells["behind"], "")
    pattern = re.compile(f"{front}(?:{'|'.join(map(re.escape, old))}){behind}")
    is_regular = row.choice("use", ("sound", "compare")) == "sound"
    modern = dict(zip(old, new, strict=True))
    return _SoundChange(pattern, lambda found: modern[found[0]], is_regular)


def _context(cell: str, side: str) -> str:
    """A cell of neighbours as a look-ahead, or with the `side` "<" as a look-behind."""
    kana = re.escape("".join(cell.removeprefix("!").split()))
    if cell in ("", "^"):
        return cell
    if cell == ".":
        return f"(?{side}=.)"
    return f"(?{side}{'!' if cell.startswith('!') else '='}[{kana}])"
