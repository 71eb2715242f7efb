"""A word's numbers in the Bunrui Goi Hyo, or its coarse classes in our starter list."""

import hashlib
import os
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Self

from nlri._dictionary.bunrui import ThesaurusEntry, read_entries
from nlri._files.cache import cached
from nlri._files.tables import Tables
from nlri._model.messages import Message
from nlri._model.settings import StrPath
from nlri._model.word import PARTS_OF_SPEECH
from nlri._sources.files import load
from nlri._text.characters import (
    KANJI,
    KATAKANA,
    VOICING_MARKS,
    has_kanji,
    to_hiragana,
    unvoiced,
    voiced,
)
from nlri._text.order import spell_out_long_marks

STARTER = "starter"

_KANJI = re.compile(f"[{KANJI}]")
_KATAKANA = re.compile(f"[{KATAKANA}]")
_HIRAGANA_WORD = re.compile("[ぁ-ゖ]+")
# What makes a verb of a noun, as it is spelt and as it is read.
_LIGHT_VERB = re.compile("(?<=.)(?:する|為る|できる|出来る)$")
# Shorter words have too many homophones that no thesaurus lists.
_SHORTEST_RESPELT = 3
_REMEMBERED = 4000


def installed_path() -> Path:
    """Where `nlri thesaurus install` keeps the database."""
    from platformdirs import user_data_dir

    return Path(os.environ.get("NLRI_DATA") or user_data_dir("nlri", False)) / "bunruidb.txt"


def class_names(tables: Tables, lang: str) -> dict[str, str]:
    """A short name, in ja or en, for each class of one, two or three digits: 1, 1.2 and 1.20."""
    rows = tables.rows("thesaurus-classes.tsv", "class", lang)
    return {row.text("class"): row.text(lang) for row in rows}


@dataclass(frozen=True, repr=False)
class Thesaurus:
    """`name` is "starter" or the file's name, and `digest` is a hash of its content."""

    name: str
    digest: str
    is_starter: bool
    # Under each reading, its entries packed into one string: few objects load quickly. Its voiced
    # forms are keys too, with or without entries.
    _homophones: dict[str, str]
    # The first digits of the numbers that suit each part of speech.
    _suited: dict[str, tuple[str, ...]]
    _classes: frozenset[str]

    @classmethod
    def load(cls, tables: Tables, path: StrPath | None = None) -> Self:
        """The database at `path`; without one, the installed database, or else the starter list."""
        rows = list(tables.rows("thesaurus-classes.tsv", "class", "pos"))
        classes = frozenset(row.text("class") for row in rows)
        suited: dict[str, tuple[str, ...]] = {}
        for row in rows:
            for pos in row.choices("pos", PARTS_OF_SPEECH):
                suited[pos] = (*suited.get(pos, ()), row.cells["class"])
        is_starter = path is None and not installed_path().is_file()
        file = tables.paths["starter-thesaurus.tsv"] if is_starter else path or installed_path()
        data = load(file)
        digest = hashlib.sha256(data).hexdigest()[:12]
        entries = starter_entries(tables) if is_starter else read_entries(data, str(file))
        homophones = cached("thesaurus", [digest, *sorted(classes)], lambda: _index(entries))
        name = STARTER if is_starter else Path(file).name
        return cls(name, digest, is_starter, homophones, suited, classes)

    @classmethod
    def empty(cls) -> Self:
        return cls("", "", False, {}, {}, frozenset())

    def numbers(self, spelling: str, reading: str, pos: str) -> tuple[str, ...]:
        """A word's numbers: those that suit its part of speech, or failing that, all of them."""
        if pos not in self._suited:
            return ()
        key = _key(reading or spelling)
        numbers = self._look_up(spelling, key, pos)
        if not numbers and pos == "verb" and _LIGHT_VERB.search(spelling):
            return self._as_verb(_LIGHT_VERB.sub("", spelling), _LIGHT_VERB.sub("", reading))
        return numbers

    def numbers_of(
        self, spellings: Iterable[str], readings: Iterable[str], classes: Iterable[str]
    ) -> list[tuple[str, ...]]:
        """`numbers` for many words, most of which their readings alone rule out."""
        if not self._homophones:
            return [() for _ in classes]
        listed, numbers = self._homophones, self._remembered
        return [
            numbers(spelling, reading, pos)
            if reading in listed or "ー" in reading or pos == "verb"
            else ()
            for spelling, reading, pos in zip(spellings, readings, classes, strict=True)
        ]

    @cached_property
    def _remembered(self) -> Callable[[str, str, str], tuple[str, ...]]:
        return lru_cache(_REMEMBERED)(self.numbers)

    def _look_up(self, spelling: str, key: str, pos: str) -> tuple[str, ...]:
        # The head of a compound may be voiced: 株式|会社.
        plain = unvoiced(key)
        packed = self._homophones.get(key, "") + self._homophones.get(plain, "")
        # Most homophones have not a character in common.
        if not packed or (self.is_starter and not any(map(packed.__contains__, spelling))):
            return ()
        entries = (
            self._entries(key, spelling)
            or (self._entries(plain, spelling) if _KANJI.match(spelling) else [])
            or self._respelt(spelling, key, pos)
        )
        is_affix = pos in ("prefix", "suffix")
        entries = self._suiting(entries, pos) or entries
        return _numbers([entry for entry in entries if entry.is_bound == is_affix] or entries)

    def _entries(self, key: str, spelling: str | None = None) -> list[ThesaurusEntry]:
        """The entries with a reading, in one spelling or in any."""
        start, packed = "" if spelling is None else f"{spelling}\t", self._homophones.get(key, "")
        if start not in packed:
            return []
        fields = [line.split("\t") for line in packed.splitlines() if line.startswith(start)]
        return [ThesaurusEntry(spelt, key, number, bound == "1") for spelt, number, bound in fields]

    def _respelt(self, spelling: str, key: str, pos: str) -> list[ThesaurusEntry]:
        """The entries of the word in another spelling, if that leaves no choice of meaning."""
        homophones = self._entries(key) if has_kanji(spelling) or not self.is_starter else []
        if not homophones:
            return []
        if same := [entry for entry in homophones if _is_same_word(spelling, entry.spelling)]:
            return _undisputed(self._suiting(same, pos) or same)
        # A kana spelling fits any homophone, and only a whole thesaurus can say there is but one.
        suiting = self._suiting(homophones, pos)
        spellings = [spelling, *(entry.spelling for entry in suiting)]
        if self.is_starter or len(homophones[0].reading) < _SHORTEST_RESPELT:
            return []
        return _undisputed(suiting) if any(map(_HIRAGANA_WORD.fullmatch, spellings)) else []

    def _suiting(self, entries: list[ThesaurusEntry], pos: str) -> list[ThesaurusEntry]:
        return [entry for entry in entries if entry.number.startswith(self._suited[pos])]

    def _as_verb(self, noun: str, reading: str) -> tuple[str, ...]:
        """The numbers of 勉強する, from those of 勉強."""
        numbers = self.numbers(noun, reading, "verb")
        if not self.is_starter:
            return numbers
        # The classes of verbs mirror those of nouns: 1.30 is thought, and 2.30 thinking.
        mirrored = (self._suited["verb"][0] + number[1:] for number in numbers)
        return tuple(dict.fromkeys(each for each in mirrored if each in self._classes)) or numbers


def starter_entries(tables: Tables) -> Iterator[ThesaurusEntry]:
    """The starter list, with an entry for each variant of a word's spelling."""
    classes = {name for name in class_names(tables, "en") if len(name) == len("1.20")}
    for row in tables.rows("starter-thesaurus.tsv", "spelling", "reading", "classes", "variants"):
        for number in row.text("classes").split():
            if number.ljust(4, "0") not in classes:
                raise row.error(
                    Message(
                        "thesaurus.class",
                        "{number!r} is not a class of thesaurus-classes.tsv, such as 1.20",
                        number=number,
                    )
                )
            for spelling in (row.text("spelling"), *row.cells["variants"].split()):
                yield ThesaurusEntry(spelling, row.text("reading"), number.ljust(4, "0"))


def _index(entries: Iterable[ThesaurusEntry]) -> dict[str, str]:
    packed: dict[str, list[str]] = {}
    for spelling, reading, number, is_bound in entries:
        spelling = "".join(unicodedata.normalize("NFKC", spelling).split())
        entry = f"{spelling}\t{number}\t{is_bound:d}"
        packed.setdefault(_key(reading), []).append(entry)
        # An engine may leave Latin letters unread.
        if spelling.isascii():
            packed.setdefault(spelling, []).append(entry)
    index = {voiced(key, mark): "" for key in packed for mark in VOICING_MARKS}
    return index | {key: "\n".join(dict.fromkeys(entries)) for key, entries in packed.items()}


def _key(reading: str) -> str:
    """A reading as the database spells it: リアリティー is りありてぃい."""
    return spell_out_long_marks(to_hiragana(reading)) if _KATAKANA.search(reading) else reading


def _is_same_word(one: str, other: str) -> bool:
    """Whether two spellings with one reading differ only in okurigana, or in a kanji put in kana.

    申込 is 申し込み and 子ども is 子供, but 橋 is neither 箸 nor はし.
    """
    fewer, more = sorted((set(_KANJI.findall(each)) for each in (one, other)), key=len)
    return bool(fewer) and fewer <= more


def _undisputed(entries: list[ThesaurusEntry]) -> list[ThesaurusEntry]:
    """The entries, if all their spellings have the same numbers."""
    meanings: dict[str, set[str]] = {}
    for entry in entries:
        meanings.setdefault(entry.spelling, set()).add(entry.number)
    return entries if len(set(map(frozenset, meanings.values()))) == 1 else []


def _numbers(entries: list[ThesaurusEntry]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(entry.number for entry in entries))
