"""Characters that only look right, as OCR and typing leave them: コ一ヒ一, 力メラ, タ方."""

import re
from collections.abc import Iterator
from itertools import product

from nlri._analysis.respelling.proposal import IsWord, Proposal, Respelling, in_a_word, surroundings
from nlri._files.tables import Tables
from nlri._model.messages import Message
from nlri._text.characters import HIRAGANA, KATAKANA, has_kanji

_REASON = Message("why.look-alike", "a character that looks like another")
_PENALTY = 5
# With more look-alikes in one word, only the spelling that changes them all is tried.
_MOST_MIXED = 3
_LONGEST_RUN = 30
_HAS_HIRAGANA = re.compile(f"[{HIRAGANA}]")


class LookAlikes:
    def __init__(self, tables: Tables, is_word: IsWord) -> None:
        self._is_word = is_word
        self._katakana: dict[str, str] = {}
        self._others: dict[str, str] = {}
        for row in tables.rows("text-look-alikes.tsv", "katakana", "other", "both_ways"):
            katakana, other = row.text("katakana"), row.text("other")
            if len(katakana + other) != 2:
                raise row.error(
                    Message("look-alikes.length", "katakana and other must each be one character")
                )
            self._katakana[other] = katakana
            if row.choice("both_ways", ("0", "1")) == "1":
                self._others[katakana] = other
        odd, lone = (re.escape("".join(each)) or "\0" for each in (self._katakana, self._others))
        self._mixed = re.compile(f"[{KATAKANA}{odd}]{{3,}}+")
        self._odd = re.compile(f"[{odd}]")
        self._lone = re.compile(f"[{lone}](?<![{KATAKANA}0-9].)(?<![{HIRAGANA}]ー)(?![{KATAKANA}])")

    def propose(self, text: str) -> Iterator[Proposal]:
        for run in self._mixed.finditer(text):
            if self._odd.search(run[0]) and len(run[0]) <= _LONGEST_RUN:
                spellings = self._in_katakana(run[0])
                yield [Respelling(*run.span(), each, _REASON, _PENALTY) for each in spellings]
        for lone in self._lone.finditer(text):
            before, behind = surroundings(text, *lone.span(), 10)
            meant = self._others[lone[0]]
            fits = not has_kanji(meant) or in_a_word(before, meant, behind, self._is_word)
            # Old laws and letters have katakana where we write hiragana: 是ニ於テ.
            if fits and _HAS_HIRAGANA.search(before + behind):
                yield [Respelling(*lone.span(), meant, _REASON, _PENALTY)]

    def _in_katakana(self, run: str) -> Iterator[str]:
        """The spellings of a run in which each changed character is part of a known word."""
        places = [odd.start() for odd in self._odd.finditer(run)]
        if len(places) == len(run):
            return
        ways = (True, False) if len(places) <= _MOST_MIXED else (True,)
        for changes in product(ways, repeat=len(places)):
            changed = [at for at, is_changed in zip(places, changes, strict=True) if is_changed]
            new = "".join(self._katakana[c] if at in changed else c for at, c in enumerate(run))
            if changed and (self._is_word(new) or all(self._fits(new, at) for at in changed)):
                yield new

    def _fits(self, run: str, at: int) -> bool:
        return in_a_word(run[:at], run[at], run[at + 1 :], self._is_word, shortest=3)
