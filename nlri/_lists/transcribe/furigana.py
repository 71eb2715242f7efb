"""Text with furigana: on all its kanji, or only where its readers need it."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain, groupby
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from nlri._analysis.passage import Passage
from nlri._files.tables import Tables
from nlri._lists.known_kanji import known_kanji
from nlri._lists.names.kanji import Aligner
from nlri._lists.names.table import NameKey, characters
from nlri._lists.transcribe.base import Style, Transcriber, line_ends, splice
from nlri._model.fields import Form
from nlri._model.word import bare
from nlri._text.characters import has_kanji
from nlri._text.furigana import Furigana, align, fold

# 3日 is one sound, みっか, but furigana over 1980 would only crowd the line.
_LONG_NUMBER = re.compile(r"\d[\d,.]{2}")
_REPEATERS = "々〻"


class Glossed(str):
    """東京(とうきょう)へ, which also knows its `parts`, for a page to set as ruby."""

    parts: Furigana

    @classmethod
    def of(cls, parts: Furigana) -> Self:
        glossed = cls("".join([f"{text}({gloss})" if gloss else text for text, gloss in parts]))
        glossed.parts = parts
        return glossed


class FuriganaTranscriber(Transcriber):
    field = "furigana"

    def __init__(self, tables: Tables, style: Style) -> None:
        super().__init__(self._furigana)
        self._tables, self._is_once = tables, style.once
        self._known = known_kanji(tables, style.grade, style.known_kanji)
        self._seen: set[tuple[str | None, str, str]] = set()

    def lines(self, passages: Iterable[Passage]) -> Iterator[str]:
        self._seen.clear()
        line: Furigana = []
        for piece in chain.from_iterable(self._ended(passages)):
            if not isinstance(piece, str):
                line += piece
            elif piece:
                *ended, rest = piece.split("\n")
                for text in ended:
                    yield Glossed.of([*line, (text, None)])
                    line = []
                line.append((rest, None))

    def _join(self, lines: list[Any]) -> str:
        return Glossed.of([part for line in lines for part in [("\n", None), *line.parts]][1:])

    def _pieces(self, passage: Passage) -> NDArray[Any]:
        parts = self._rewritten(passage.forms, passage.ids)
        words = np.flatnonzero(parts.astype(bool))
        if self._is_once:
            words = words[self._are_first(passage, words.tolist())]
        pieces = splice(passage, words, words, parts[words])
        for index in np.flatnonzero(line_ends(passage, words, words)).tolist():
            # A word that wraps: its reading follows it on the next line.
            word = words[index]
            text = passage.excerpt(passage.starts[word], passage.ends[word])
            ahead, _, rest = text.rpartition("\n")
            pieces[2 * index] += f"{ahead}\n"
            pieces[2 * index + 1] = [(rest, passage.form(word).reading)]
        return pieces

    def _are_first(self, passage: Passage, words: list[int]) -> NDArray[np.bool_]:
        """Whether each word is new to its lesson. 来る and 来ない differ, and so both are."""
        indexes, lessons = passage.field("lesson")
        parts = self._rewritten(passage.forms, passage.ids)
        are_first = np.zeros(len(words), bool)
        for at, word in enumerate(words):
            glosses = "".join(gloss or "" for _, gloss in parts[word])
            key = lessons[indexes[word]], passage.form(word).lemma, glosses
            are_first[at] = key not in self._seen
            self._seen.add(key)
        return are_first

    def _furigana(self, form: Form) -> Furigana | None:
        if not has_kanji(fold(form.surface)):
            return None
        has_long_number = _LONG_NUMBER.search(form.phonetic)
        reading = bare(form.phonetic) if has_long_number else form.reading
        parts = align(form.surface.replace("\n", ""), reading)
        if self._known:
            parts = [each for text, gloss in parts for each in self._where_needed(text, gloss)]
            return parts if any(gloss for _, gloss in parts) else None
        return parts

    def _where_needed(self, run: str, gloss: str | None) -> Furigana:
        """A run of kanji with furigana on the unknown ones, or on all if they are read as one."""
        letters, needs = characters(run), list[bool]()
        for letter in (fold(each)[0] for each in letters):
            is_unknown = has_kanji(letter) and letter not in self._known
            needs.append(any(needs[-1:]) if letter in _REPEATERS else is_unknown)
        if not gloss or not any(needs):
            return [(run, None)]
        found = None if all(needs) else self._aligner.align(self._spelling.key(run), gloss)
        if not found or any(piece.is_guess for piece in found.pieces):
            return [(run, gloss)]
        groups = groupby(found.pieces, lambda piece: needs[piece.start])
        return [
            (
                "".join(letters[each.start] for each in pieces),
                "".join(each.kana for each in pieces) if is_needed else None,
            )
            for is_needed, pieces in ((is_needed, list(pieces)) for is_needed, pieces in groups)
        ]

    @cached_property
    def _aligner(self) -> Aligner:
        return Aligner.load(self._tables, regular=True)

    @cached_property
    def _spelling(self) -> NameKey:
        return NameKey(self._tables)
