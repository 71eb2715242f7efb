"""What Excel does to a cell that nobody edits, so that it is not taken for an edit."""

import re
import unicodedata

from nlri._text.characters import has_japanese, without_spaces

CUT = "|"

# The apostrophe that keeps a cell of a CSV file from being a formula.
_GUARD = re.compile(r"^'(?=[-=+@－＝＋＠])")
_MONTHS = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
_NUMBER = re.compile(
    rf"true|false|#+|(?=.*\d)(?:[-+\d.,:/%()$¥\\e年月日時分秒]|[ap]m|{_MONTHS})+", re.IGNORECASE
)


def plain(cell: str) -> str:
    """A cell without white space or guard, and with one kind of mark for cuts."""
    return _GUARD.sub("", without_spaces(cell)).replace("｜", CUT)


def is_number(text: str) -> bool:
    """Whether Excel takes this for a number, a date or a truth value, which it spells its way."""
    return bool(_NUMBER.fullmatch(unicodedata.normalize("NFKC", text)))


def is_fragile(character: str) -> bool:
    """Whether saving as CP932 turns a character into ? or a look-alike."""
    return character.encode("cp932", "replace").decode("cp932") != character


def may_be_altered(cell: str, *, lossy: bool) -> bool:
    """Whether a cell may be what Excel has made of another."""
    return lossy or "?" in cell or is_number(plain(cell))


def essence(cell: str) -> str:
    """What is sure to be left of a cell, whatever Excel does to it."""
    text = "".join(each for each in plain(cell) if not is_fragile(each))
    return "".join(filter(has_japanese, text)) if not is_number(text) else ""


def pieces_in(cell: str, text: str, *, lossy: bool) -> list[str] | None:
    """The beginning of `text`, cut as in the cell; None if the cell does not spell it.

    `lossy` says that the sheet was saved in an encoding that lacks characters.
    """
    # Windows writes ? for each half of a character beyond the first plane, other systems one ?.
    return _follow(cell, text, lossy, "??") or _follow(cell, text, lossy, "?")


def restored(cell: str, original: str) -> str | None:
    """An edited cell with the original's lost characters in place of its ?s, if they fit."""
    lost = [character for character in original if is_fragile(character)]
    for wide in ("??", "?"):
        marks = [wide if character > "\uffff" else "?" for character in lost]
        if cell.count("?") == len("".join(marks)):
            text = cell
            for mark, character in zip(marks, lost, strict=True):
                text = text.replace(mark, character, 1)
            if "?" not in text:
                return text
    return None


def _follow(cell: str, text: str, lossy: bool, wide: str) -> list[str] | None:
    pieces, at = [""], 0
    for character in text:
        while cell.startswith(CUT, at) and plain(character) != CUT:
            pieces.append("")
            at += 1
        if at == len(cell):
            break
        mark = wide if character > "\uffff" else "?"
        if cell[at] == plain(character):
            at += 1
        elif is_fragile(character) and cell.startswith(mark, at):
            at += len(mark)
        elif lossy and is_fragile(character) and _is_look_alike(cell[at], character):
            at += 1
        else:
            return None
        pieces[-1] += character
    return None if cell[at:].strip(CUT) else pieces + [""] * len(cell[at:])


def _is_look_alike(saved: str, character: str) -> bool:
    return not has_japanese(saved) or saved == unicodedata.normalize("NFKC", character)
