"""A parsed query for words: a regular expression whose letters are tests on forms."""

from collections.abc import Callable
from typing import NamedTuple

from nlri._corpus.columns import Columns, Mask

Test = Callable[[Columns], Mask]


class Term(NamedTuple):
    """One word that passes `test`; without a test, any word."""

    test: Test | None = None


class PhrasePiece(NamedTuple):
    """The forms that may stand for the characters `start:end` of a phrase."""

    start: int
    end: int
    forms: Mask


class Phrase(NamedTuple):
    """Any row of words whose pieces add up to the phrase's `length` characters."""

    length: int
    pieces: Callable[[Columns], list[PhrasePiece]]


class Series(NamedTuple):
    items: tuple["Pattern", ...]


class Alternation(NamedTuple):
    options: tuple["Pattern", ...]


class Repeat(NamedTuple):
    item: "Pattern"
    least: int
    most: int | None

    @property
    def copies(self) -> int:
        """How often the item must be written out; an open end loops on the last copy."""
        return self.most or max(self.least, 1)


Pattern = Term | Phrase | Series | Alternation | Repeat


def is_gap(pattern: Pattern) -> bool:
    return is_gap(pattern.item) if isinstance(pattern, Repeat) else pattern == Term()


def size(pattern: Pattern) -> int:
    """The number of words that the pattern names once its repetitions are written out."""
    match pattern:
        case Series(parts) | Alternation(parts):
            return sum(map(size, parts))
        case Repeat(item):
            return size(item) * pattern.copies
        case _:
            return 1
