"""An entry of a list, as it was read: its words, and the readings that need a look."""

from collections.abc import Iterable, Mapping
from itertools import chain
from typing import NamedTuple

from nlri._model.doubts import also_read, explained
from nlri._model.fields import Form
from nlri._model.messages import Message
from nlri._model.word import bare
from nlri._text.characters import has_kanji

KINDS = ("person", "place", "title", "text")
SURNAME, GIVEN_NAME = "名詞-固有名詞-人名-姓", "名詞-固有名詞-人名-名"
PLACE_NAME = "名詞-固有名詞-地名-一般"
# The `pos` of what lies between words.
GAP = "gap"
_MOST_DOUBTS = 20


class EntryDoubt(NamedTuple):
    """About `text[start:end]`. It has `others`, which are likely readings, or a `reason`."""

    start: int
    end: int
    others: tuple[str, ...] = ()
    reason: str = ""


class PartialEntry(NamedTuple):
    """An entry as far as a table of names can read it. A `str` is left to the engine."""

    parts: list[Form | str]
    doubts: list[EntryDoubt]

    def words(self, analysed: Mapping[str, list[Form]]) -> list[Form]:
        """With the engine's words for what was left to it."""
        groups = (analysed[part] if isinstance(part, str) else [part] for part in self.parts)
        return list(chain.from_iterable(groups))


class ListEntry(NamedTuple):
    """The surfaces of `words` add up to the entry's text. `given` is the user's own reading."""

    kind: str
    words: tuple[Form, ...]
    doubts: tuple[EntryDoubt, ...] = ()
    given: str = ""

    @property
    def text(self) -> str:
        return "".join([word.surface for word in self.words])

    @property
    def reading(self) -> str:
        """In hiragana, with a space between a surname and a given name."""
        return self.given or _reading(self.words).strip()

    @property
    def others(self) -> list[str]:
        """The other likely readings of the whole entry, each of which departs in one place."""
        found = []
        for doubt in self.doubts:
            before, _, after = self._around(doubt)
            for other in doubt.others:
                stand_in = self.words[len(before)]._replace(reading=other, pos="noun")
                found.append(_reading([*before, stand_in, *after]).strip())
        return found

    @property
    def doubt(self) -> Message | None:
        """Why the entry needs a look."""
        return joined(map(self._explained, self.doubts))

    def _explained(self, doubt: EntryDoubt) -> Message:
        text, reading = self.text[doubt.start : doubt.end], _reading(self._around(doubt)[1])
        if has_kanji(reading):
            return Message("list.unread", "{text} cannot be read", text=text)
        why = explained(doubt.reason or also_read(reading=", ".join(doubt.others)))
        # As a list, the readings get the commas of the reader's language.
        why = why if doubt.reason else why.fill(reading=list(doubt.others))
        return Message(
            "list.doubt", "{text} read as {reading} ({why})", text=text, reading=reading, why=why
        )

    def _around(self, doubt: EntryDoubt) -> tuple[list[Form], list[Form], list[Form]]:
        """The words before a doubt, those under it, and those after it."""
        groups: tuple[list[Form], list[Form], list[Form]] = [], [], []
        at = 0
        for word in self.words:
            groups[(at >= doubt.start) + (at >= doubt.end)].append(word)
            at += len(word.surface)
        return groups


def joined(doubts: Iterable[Message | None]) -> Message | None:
    """Some doubts as one. A long text has many, of which the first will do."""
    said = None
    for each in reversed(list(dict.fromkeys(filter(None, doubts)))[:_MOST_DOUBTS]):
        said = Message("list.doubts", "{one}; {rest}", one=each, rest=said) if said else each
    return said


def noun(surface: str, phonetic: str, tag: str | None = None) -> Form:
    """A word that the engine has not seen. With a `tag` it is a name."""
    reading, origin = bare(phonetic), "proper" if tag else None
    return Form(
        surface,
        reading,
        phonetic,
        surface,
        surface,
        reading,
        phonetic,
        "noun",
        None,
        origin,
        tag=tag,
    )


def gap(text: str) -> Form:
    return Form(text, text, text, text, text, text, text, GAP)


def _reading(words: Iterable[Form]) -> str:
    return " ".join(
        "".join(
            f" {word.reading}" if word.tag == GIVEN_NAME else word.reading for word in words
        ).split()
    )
