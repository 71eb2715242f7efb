"""The sound of historical kana, in today's spelling: けふ is きょう."""

import re
from functools import lru_cache
from typing import NamedTuple, Self

from nlri._files.tables import Row, Tables
from nlri._model.messages import Message
from nlri._text.characters import to_hiragana


class _SoundChange(NamedTuple):
    pattern: re.Pattern[str]
    new: dict[str, str]
    is_regular: bool

    def apply(self, kana: str) -> str:
        return self.pattern.sub(lambda found: self.new[found[0]], kana)


class OldKana:
    TABLES = ("old-kana.tsv",)

    def __init__(self, changes: list[_SoundChange]) -> None:
        self._changes = changes
        self._folded = lru_cache(2000)(self._fold)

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
        for change in self._changes:
            kana = change.apply(kana) if change.is_regular else kana
        return kana

    def spells(self, old: str, modern: str) -> bool:
        """Whether `old` can be the historical spelling of `modern`, which may be a compound.

        Where the modern reading is known, this is safer than `sound`: あさひ stays あさひ.
        """
        return self._folded(old) == self._folded(modern)

    def _fold(self, kana: str) -> str:
        kana = to_hiragana(kana)
        for change in self._changes:
            kana = change.apply(kana)
        return kana


def _parse(row: Row) -> _SoundChange:
    old, new = row.text("old").split(), row.text("new").split()
    if len(old) != len(new):
        raise row.error(Message("old-kana.items", "old and new must have the same number of items"))
    front, behind = _context(row.cells["front"], "<"), _context(row.cells["behind"], "")
    pattern = re.compile(f"{front}(?:{'|'.join(map(re.escape, old))}){behind}")
    is_regular = row.choice("use", ("sound", "compare")) == "sound"
    return _SoundChange(pattern, dict(zip(old, new, strict=True)), is_regular)


def _context(cell: str, side: str) -> str:
    """A cell of neighbours as a look-ahead, or with the `side` "<" as a look-behind."""
    kana = re.escape("".join(cell.removeprefix("!").split()))
    if cell in ("", "^"):
        return cell
    if cell == ".":
        return f"(?{side}=.)"
    return f"(?{side}{'!' if cell.startswith('!') else '='}[{kana}])"
