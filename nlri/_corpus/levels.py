"""How hard a word is: its unofficial JLPT level, or its level in the user's own list."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from nlri._corpus.columns import Columns
from nlri._corpus.lookup import SpellingLookup, Word, cut_each
from nlri._corpus.spelling import tidy
from nlri._corpus.word_file import ListFile, read_levels
from nlri._corpus.wordset import WordSet
from nlri._files.tables import Tables
from nlri._model.errors import check_choice
from nlri._model.fields import Form
from nlri._model.messages import Message
from nlri._model.word import MORPHEME_BREAK
from nlri._text.characters import has_kanji
from nlri._text.order import natural_key

JLPT = ("N5", "N4", "N3", "N2", "N1")
# The fields of a form that its level depends on.
LEVEL_FIELDS = ("headword", "headword_reading", "headword_phonetic", "pos", "tag")

_GRAMMAR = ("particle", "auxiliary", "auxiliary-or-particle", "sign")
_AFFIXES = ("prefix", "suffix")
_LIGHT_VERBS = ("する", "できる")
# People, and the よう of ようだ.
_UNGRADED = re.compile("人名|助動詞語幹")
# Any number is as easy as this one.
_ONE = "一", "いち"
_UNLISTED = 1 << 30
_UNOFFICIAL = Message(
    "note.levels",
    "JLPT levels are unofficial: the test publishes no word list, and these are from "
    "Jonathan Waller's (CC BY)",
)


class ByField(Protocol):
    def __getitem__(self, name: str, /) -> Iterable[Any]: ...


class Levels:
    """The shipped JLPT levels, or those of the list `own`. `names` has the easiest first."""

    def __init__(self, tables: Tables, own: ListFile | None = None) -> None:
        self._tables = tables
        lists = {} if own is None else read_levels(own)
        self.names = tuple(_by_ease(list(lists))) or JLPT
        self._own = [WordSet(lists[name], homophones=True) for name in self.names if lists]
        self.own_name = self._own[0].name if self._own else None
        self._found: dict[tuple[Any, ...], str | None] = {}

    def named(self, typed: str) -> str:
        """The level that a user means, in any width or letter case."""
        name = {each.casefold(): each for each in self.names}.get(tidy(typed).casefold(), typed)
        check_choice("level", name, self.names)
        return name

    def of(self, forms: ByField) -> list[str | None]:
        """The level of each form. Particles, auxiliaries, signs and people have none."""
        keys = list(zip(*(forms[field] for field in LEVEL_FIELDS), strict=True))
        new = [key for key in dict.fromkeys(keys) if key not in self._found]
        self._found |= dict.fromkeys(new)
        words = [key for key in new if _has_level(*key[-2:])]
        ranks = self._ranks([_as_listed(key[0], key[1], key[3]) for key in words])
        compounds = [
            at
            for at, key in enumerate(words)
            if ranks[at] == _UNLISTED and MORPHEME_BREAK in key[2]
        ]
        for at, rank in zip(
            compounds, self._hardest_parts([words[at][0] for at in compounds]), strict=True
        ):
            ranks[at] = rank
        names = dict(enumerate(self.names))
        self._found.update(zip(words, map(names.get, ranks), strict=True))
        return list(map(self._found.__getitem__, keys))

    def notes(self) -> list[Message]:
        """What a report with levels must say."""
        return [] if self._own else [_UNOFFICIAL]

    def remarks(self) -> Iterator[Message]:
        """What the owner of a list should know, once the text has been seen."""
        for words in self._own:
            yield from words.remarks()

    def _hardest_parts(self, compounds: list[str]) -> list[int]:
        """An unlisted part is harder than any listed one."""
        parts = [_vocabulary(cut) for cut in cut_each(compounds, short=True)]
        distinct = list({word: None for each in parts for word in each})
        ranks = dict(zip(distinct, self._ranks(distinct), strict=True))
        return [max(map(ranks.__getitem__, each), default=_UNLISTED) for each in parts]

    def _ranks(self, words: list[Word]) -> list[int]:
        """Where each word's level is in `names`."""
        if not self._own:
            return [self._shipped.get(word, _UNLISTED) for word in words]
        # A word stands for its headword alone, so that all its spellings have one level.
        forms = Columns([Form(word, "", "", word, word, kana, "", "") for word, kana in words])
        ranks = [np.where(each.mask(forms), at, _UNLISTED) for at, each in enumerate(self._own)]
        return list(np.min(ranks, axis=0).tolist())

    @cached_property
    def _shipped(self) -> dict[Word, int]:
        return self._tables.compiled("levels", _by_headword, "levels.tsv", "lexicon.tsv")


def _by_headword(tables: Tables) -> dict[Word, int]:
    """The table under the engine's headwords: it lists する as 為る, and 友達 as ともだち."""
    rows = list(tables.rows("levels.tsv", "word", "reading", "level"))
    lookup = SpellingLookup(row.text("word") for row in rows)
    ranks: dict[Word, int] = {}
    for row in rows:
        word, reading = row.text("word"), row.text("reading")
        found = lookup.read_as(word, reading) if has_kanji(word) else lookup.words(word)[:1]
        for each in (word, reading), *(found or [(reading, reading)]):
            ranks[each] = min(ranks.get(each, _UNLISTED), JLPT.index(row.choice("level", JLPT)))
    return ranks


def _by_ease(names: list[str]) -> list[str]:
    """N5 comes before N1 and 4級 before 1級, but 1 before 2. Words keep their order."""
    if not all(any(map(str.isdigit, name)) for name in names):
        return names
    counts_down = all(name.upper().startswith("N") or name.endswith("級") for name in names)
    return sorted(names, key=natural_key, reverse=counts_down)


def _has_level(pos: str, tag: str | None) -> bool:
    return pos not in _GRAMMAR and not _UNGRADED.search(tag or "")


def _as_listed(headword: str, reading: str, pos: str) -> Word:
    return _ONE if pos == "numeral" else (headword, reading)


def _vocabulary(parts: list[Form]) -> list[Word]:
    """The parts of a compound that have to be learnt as words: not お, たち or する."""
    return [
        _as_listed(part.headword, part.headword_reading, part.pos)
        for index, part in enumerate(parts)
        if part.pos not in (*_GRAMMAR, *_AFFIXES) and not (index and part.headword in _LIGHT_VERBS)
    ]
