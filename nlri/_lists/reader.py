"""Reads the entries of a list: people and addresses by their tables, all else by the engine."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate, groupby
from typing import Literal, NamedTuple

from nlri._analysis.pipeline import Pipeline
from nlri._dictionary.user import UserDictionary
from nlri._files.tables import Tables
from nlri._lists.entry import GIVEN_NAME, SURNAME, EntryDoubt, ListEntry, PartialEntry, gap, noun
from nlri._lists.names.kanji import Aligner
from nlri._lists.names.people import LAYOUTS, SURE, People
from nlri._lists.names.places import PlaceNames
from nlri._lists.names.table import NameKey
from nlri._lists.names.usual import UsualNames
from nlri._lists.respell import ReadingAligner, plain_reading, spoken, with_small_kana
from nlri._model import doubts
from nlri._model.fields import OPTIONAL_FIELDS, Form
from nlri._model.settings import Settings
from nlri._model.word import bare
from nlri._sources.document import Document, Outline, Ruby
from nlri._sources.header import is_sentence
from nlri._text.characters import KANJI, has_kanji
from nlri._text.furigana import fold

# Of a list with some names or addresses among other entries, each of which is judged alone.
MIXED = "mixed"

_SAMPLE, _BATCH = 200, 2000
# In a shorter list, each entry must be beyond doubt.
_FEW = 4
_MOST, _SOME = 0.6, 0.15
# What these do not match is not looked up, so that prose loads no table of names.
_MAY_BE_NAME = (
    rf"\s*(?=.{{0,6}}[{KANJI}])[^\s\W\d]{{1,9}}(?:\s+[^\s\W\d]{{1,6}}){{0,4}}\s*(?:[(（].*)?"
)
_MAY_BE_ADDRESS = re.compile(r"[\s\d〒\-－ー]*\w{1,7}[都道府県市区町村][^。]{0,80}")
# Doubts of the engine that leave the reading as it is.
_SILENT_DOUBTS = ("doubt.also-the-word", "doubt.may-be", "doubt.pos-guessed")


class Cell(NamedTuple):
    """An entry's text, and any reading that the user has for it.

    A stored reading is Excel's furigana or an author's ruby, and may keep some kanji of the text.
    """

    text: str
    reading: str = ""
    origin: Literal["column", "stored", "chosen"] = "column"

    @classmethod
    def glossed(cls, text: str, rubies: Iterable[Ruby]) -> "Cell":
        reading, at = "", 0
        for start, end, kana in sorted(rubies):
            if start >= at:
                reading, at = reading + text[at:start] + kana, end
        return cls(text, reading and reading + text[at:], "stored")


class ListReader:
    """A list's `layout` is one of KINDS or LAYOUTS, or MIXED. A table loads when it is needed."""

    def __init__(self, settings: Settings) -> None:
        self.tables, self._settings = Tables(settings.tables), settings
        self._analysed: dict[str, list[Form]] = {"": []}

    def layout(self, texts: Sequence[str], told: str | None = None) -> str:
        """What the entries are. `told` is what an option or a heading says of them."""
        filled = [text for text in texts[:: len(texts) // _SAMPLE + 1] if text.strip()]
        if told is None:
            told = self._guess(filled)
        if told != "person":
            return told
        cuts = filter(None, map(self._people.likeliest, filled))
        votes = Counter(cut.layout for cut in cuts)
        return next((each for each, count in votes.items() if count > _MOST * len(filled)), told)

    def read(self, cells: Sequence[Cell], layout: str) -> list[ListEntry]:
        usual = [self._usual_person(cell) if layout == "person" else None for cell in cells]
        rest = [cell for cell, entry in zip(cells, usual, strict=True) if not entry]
        # In batches, so that few drafts are held, and the engine is seldom called.
        batches = (rest[at : at + _BATCH] for at in range(0, len(rest), _BATCH))
        others = (entry for batch in batches for entry in self._read_batch(batch, layout))
        return [entry or next(others) for entry in usual]

    def kind_of(self, text: str, *, strictly: bool = True) -> str:
        """What an entry is, by itself."""
        if _MAY_BE_ADDRESS.fullmatch(text) and self._places.is_address(text):
            return "place"
        if not re.fullmatch(_MAY_BE_NAME, text):
            return "text"
        self._analyse([text])
        tags = [word.tag or "" for word in self._analysed[text]]
        is_named = any("人名" in tag for tag in tags)
        if not is_named and (strictly or not all(tag[:2] in ("名詞", "接尾", "") for tag in tags)):
            return "text"
        if not (cut := self._people.likeliest(text)):
            return "text"
        first, *others = names = [part.name for part in cut.parts]
        if strictly:
            is_person = bool(others) and all(name.is_borne for name in names)
        else:
            is_plain = is_named or (others and len(text.split()) > 1)
            is_person = bool(is_plain) and first.is_borne and all(name.is_listed for name in others)
        return "person" if is_person else "text"

    @cached_property
    def respeller(self) -> ReadingAligner:
        return ReadingAligner(Aligner.load(self.tables), NameKey(self.tables))

    def _guess(self, texts: list[str]) -> str:
        if self._settings.engine != "rules" or self._settings.language != "ja":
            return "text"
        if sum(map(is_sentence, texts)) > _SOME * len(texts):
            return "text"
        names = [text for text in texts if re.fullmatch(_MAY_BE_NAME, text)]
        addresses = list(filter(_MAY_BE_ADDRESS.fullmatch, texts))
        if len(names) + len(addresses) <= _SOME * len(texts):
            return "text"
        self._analyse(names)
        votes = Counter(self.kind_of(text, strictly=len(texts) < _FEW) for text in texts)
        del votes["text"]
        for kind, count in votes.items():
            if count > _MOST * len(texts):
                return kind
        return MIXED if votes.total() > _SOME * len(texts) else "text"

    def _usual_person(self, cell: Cell) -> ListEntry | None:
        given, is_enlarged = plain_reading(cell.reading) if cell.reading else ("", False)
        return None if is_enlarged else self._usual_names.read(cell.text, given)

    def _read_batch(self, cells: Sequence[Cell], layout: str) -> Iterator[ListEntry]:
        if layout == MIXED:
            self._analyse(cell.text for cell in cells)
        drafts = [self._draft(cell, layout) for cell in cells]
        self._analyse(part for _, draft in drafts for part in draft.parts if isinstance(part, str))
        return (self._entry(cell, *draft) for cell, draft in zip(cells, drafts, strict=True))

    def _draft(self, cell: Cell, layout: str) -> tuple[str, PartialEntry]:
        """The kind that an entry turns out to be of, and what its table makes of it."""
        layout = self.kind_of(cell.text) if layout == MIXED else layout
        if layout in LAYOUTS:
            given, is_enlarged = plain_reading(cell.reading) if cell.reading else ("", False)
            if draft := self._people.read(cell.text, layout, given, is_enlarged):
                return "person", draft
        elif layout == "place" and (draft := self._places.read(cell.text)):
            return "place", draft
        is_read = cell.text.strip() or not cell.reading
        return "text", PartialEntry([cell.text if is_read else cell.reading], [])

    def _entry(self, cell: Cell, kind: str, draft: PartialEntry) -> ListEntry:
        words = draft.words(self._analysed)
        if not cell.reading:
            return ListEntry(kind, tuple(words), self._doubts(words, draft.doubts))
        given, is_enlarged = plain_reading(cell.reading)
        found = draft.doubts
        if kind != "person":
            words, found = self.respeller.respelt(words, given, is_enlarged), []
        if is_enlarged:
            given = with_small_kana(
                given, spoken("".join(word.reading for word in words)).replace(" ", "")
            )
        if has_kanji(given):
            return ListEntry(kind, tuple(words), self._doubts(words, found))
        # Excel keeps what was typed, and people type any reading that gives the kanji. A column's
        # reading that fits neither name is cut short, or is another row's.
        is_odd = cell.origin == "stored" or (cell.origin == "column" and len(found) > 1)
        return ListEntry(kind, tuple(words), tuple(found) * is_odd, given)

    def _doubts(self, words: list[Form], known: list[EntryDoubt]) -> tuple[EntryDoubt, ...]:
        """Those of a table, and the engine's about the other words."""
        if not any(word.doubt or has_kanji(word.reading) for word in words):
            return tuple(known)
        if self._settings.unit == "short":
            words = list(_whole_words(words))
        ends = accumulate(len(word.surface) for word in words)
        found = [
            doubt
            for word, end in zip(words, ends, strict=True)
            if not any(each.start < end <= each.end for each in known)
            if (doubt := self._doubt(word, end - len(word.surface), end))
        ]
        return tuple(sorted(known + found))

    def _doubt(self, word: Form, start: int, end: int) -> EntryDoubt | None:
        """Kana are read as they are written, whatever else is in doubt."""
        if has_kanji(word.reading):
            return EntryDoubt(start, end)
        if not word.doubt or not has_kanji(fold(word.surface)):
            return None
        reason = doubts.explained(word.doubt)
        # 食べ|た and 2|丁目 sound the same, whole or cut.
        has_clear_parts = word.conjugation or word.surface[0].isdigit()
        if reason.code in _SILENT_DOUBTS or (
            has_clear_parts and reason.code == "doubt.uncertain-cut"
        ):
            return None
        if word.tag in (SURNAME, GIVEN_NAME) and (
            name := self._people.name(word.surface, word.tag)
        ):
            others = tuple(bare(each) for each in name.readings if bare(each) != word.reading)
            if name.certainty >= SURE and bare(name.likeliest) == word.reading:
                return None
            if others:
                return EntryDoubt(start, end, others)
        if other := reason.values.get("reading"):
            return EntryDoubt(start, end, (str(other),))
        return EntryDoubt(start, end, (), word.doubt)

    def _analyse(self, texts: Iterable[str]) -> None:
        """Many texts in one go, each on its own."""
        new = [text for text in dict.fromkeys(texts) if text not in self._analysed]
        self._analysed |= {text: [gap(text)] for text in new if text.isspace()}
        if not (new := [text for text in new if not text.isspace()]):
            return
        whole = "".join(f"{text}\n" for text in new)
        found = (
            (start, end, passage.forms[index])
            for passage in self._pipeline.passages([Document(Outline("list"), whole)])
            for start, end, index in zip(
                passage.starts.tolist(), passage.ends.tolist(), passage.ids.tolist(), strict=True
            )
        )
        word, at = next(found, None), 0
        for text in new:
            words, stop = [], at + len(text)
            while word and word[0] < stop:
                start, end, form = word
                words += [gap(whole[at:start]), form] if at < start else [form]
                word, at = next(found, None), end
            self._analysed[text] = words + [gap(whole[at:stop])] * (at < stop)
            at = stop + 1

    @cached_property
    def _pipeline(self) -> Pipeline:
        return Pipeline(self._settings, OPTIONAL_FIELDS - {"doubt", "tag"})

    @cached_property
    def _own(self) -> dict[str, str]:
        return UserDictionary(self._settings._dictionaries).readings

    @cached_property
    def _people(self) -> People:
        return People(self.tables, self._own)

    @cached_property
    def _usual_names(self) -> UsualNames:
        return UsualNames(self._people)

    @cached_property
    def _places(self) -> PlaceNames:
        return PlaceNames(self.tables, self._own, short=self._settings.unit == "short")


def _whole_words(units: list[Form]) -> Iterator[Form]:
    """Each short unit of a word has that word's doubt, which is about all of them."""
    for doubt, group in groupby(units, lambda unit: unit.doubt):
        if len(run := list(group)) > 1 and doubt:
            surface, reading = zip(*((unit.surface, unit.reading) for unit in run), strict=True)
            run = [noun("".join(surface), "".join(reading))._replace(doubt=doubt)]
        yield from run
