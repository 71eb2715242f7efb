"""The lists of text-words.tsv."""

import re
from collections.abc import Iterable
from typing import NamedTuple, Self

from nlri._files.tables import Tables


class WordLists(NamedTuple):
    measure: tuple[str, ...]
    ratio: tuple[str, ...]
    before_school_year: tuple[str, ...]
    behind_school_year: tuple[str, ...]
    title: tuple[str, ...]
    honorific: tuple[str, ...]
    speech: tuple[str, ...]
    name_ending: tuple[str, ...]
    read_by_place: tuple[str, ...]
    latin: tuple[str, ...]

    @classmethod
    def load(cls, tables: Tables) -> Self:
        lists: dict[str, list[str]] = {name.replace("_", "-"): [] for name in cls._fields}
        for row in tables.rows("text-words.tsv", "list", "words"):
            lists[row.choice("list", lists)] += row.text("words").split()
        return cls(*map(tuple, lists.values()))


def any_of(words: Iterable[str]) -> str:
    """A pattern for the longest of some words."""
    return "|".join(map(re.escape, sorted(words, key=len, reverse=True))) or "(?!)"
