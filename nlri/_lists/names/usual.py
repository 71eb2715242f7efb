"""A shortcut for the usual row of a roster: a listed surname, a listed given name, and no more.

It gives what `People.read` would, several times as fast, or else leaves the row to it.
"""

import re
from functools import partial
from typing import NamedTuple

from nlri._arrays.memo import Memo
from nlri._lists.entry import GIVEN_NAME, SURNAME, EntryDoubt, ListEntry, gap, noun
from nlri._lists.names.bearers import REMEMBERED
from nlri._lists.names.people import OTHER_LAYOUT, RIVAL, SURE, People, doubt_of
from nlri._model.fields import Form
from nlri._model.word import bare
from nlri._text.characters import KANJI

_RUN = f"[{KANJI}ぁ-ゖァ-ヺー]{{1,6}}"
# Two single letters with a space between them may be one name, spread out.
_USUAL = re.compile(f"(?!.[ 　]+.$)(?=[{KANJI}]){_RUN}([ 　]*){_RUN}")
_GAPS = Memo(gap)


class _Listed(NamedTuple):
    """A name as a word, under each of its readings; and the `doubt` about the `likeliest`."""

    words: dict[str, Form]
    likeliest: Form
    certainty: float
    doubt: EntryDoubt


class UsualNames:
    def __init__(self, people: People) -> None:
        self._people = people
        self._surnames = Memo(partial(self._listed, SURNAME), REMEMBERED)
        self._given_names = Memo(partial(self._listed, GIVEN_NAME), REMEMBERED)

    def read(self, text: str, given: str) -> ListEntry | None:
        """None, too, if a `given` reading is not one that the tables have."""
        found = _USUAL.fullmatch(text)
        if not found or not (key := self._people.plain_key(text)):
            return None
        left, right = found.span(1) if found[1] else [self._only_seam(key)] * 2
        surname, name = self._surnames[text[:left]], self._given_names[text[right:]]
        if not surname or not name:
            return None
        doubts: tuple[EntryDoubt, ...] = ()
        if given:
            heard, _, rest = given.partition(" ")
            if not rest:
                heard = min(filter(given.startswith, surname.words), key=len, default="")
                rest = given[len(heard) :]
            first, second = surname.words.get(heard), name.words.get(rest)
            if not first or not second:
                return None
        else:
            first, second = surname.likeliest, name.likeliest
            if surname.certainty * name.certainty < SURE:
                doubts = (surname.doubt,) * (surname.certainty < SURE**0.5)
                if name.certainty < SURE**0.5:
                    doubts += (EntryDoubt(right, len(text), name.doubt.others, name.doubt.reason),)
        words = (first, _GAPS[found[1]], second) if found[1] else (first, second)
        return ListEntry("person", words, doubts, given)

    def _only_seam(self, key: str) -> int:
        """Where a name without a space is parted; 0 if another cut might rival the best one."""
        bound, best, seam = self._people.bearers.bound, 0.0, 0
        rival = OTHER_LAYOUT * max(bound(key, SURNAME), bound(key, GIVEN_NAME))
        for at in range(1, len(key)):
            chance = bound(key[:at], SURNAME) * bound(key[at:], GIVEN_NAME)
            if chance > best:
                best, seam, chance = chance, at, best
            if chance > rival:
                rival = chance
        return seam if rival < best * RIVAL else 0

    def _listed(self, tag: str, text: str) -> _Listed | None:
        name = self._people.name(text, tag)
        if not name or not name.is_listed:
            return None
        words = {bare(each): noun(text, each, tag) for each in reversed(name.readings)}
        doubt = doubt_of(0, len(text), name, name.likeliest)
        return _Listed(words, words[bare(name.likeliest)], name.certainty, doubt)
