"""Questions put to all the forms of a passage at once, of which there may be 300,000."""

import re
from abc import abstractmethod
from collections.abc import Callable, Collection, Iterable, Sequence
from operator import attrgetter
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from nlri._arrays.hashing import Keys
from nlri._arrays.memo import Memo
from nlri._arrays.strings import code_points
from nlri._corpus import fingerprints
from nlri._corpus.fingerprints import SEPARATOR
from nlri._corpus.spelling import narrow, widen
from nlri._model.fields import FORM_FIELDS, SPELLING, Form

Mask = NDArray[np.bool_]
Codes = NDArray[np.uint32]
Ranks = NDArray[np.float64]
Indexes = NDArray[np.intp]
# Large columns are arrays: these are picked from faster than lists, and never garbage-collected.
Values = NDArray[np.object_]
# The index of a form, and its value.
Match = tuple[int, str]
Result = TypeVar("Result")

SPELLINGS = ("surface", "lemma", "headword")
READINGS = ("reading", "headword_reading")
# The spellings by which words are sorted, each with the reading that decides first.
SOUNDS = {"surface": "phonetic", "headword": "headword_phonetic"}
_SPACES = " \u3000"  # within a word, such as New York
_FOLDED = Memo[int, str](lambda code: narrow(chr(code)).lower()[0].strip(_SPACES))
_WRAP = re.compile(r"[^\S\r]*\n[^\S\r]*")


class StoredColumn(Sequence[Any]):
    """One field of a corpus's forms, `unwrapped`. It answers without making a string of each."""

    @abstractmethod
    def take(self, ids: NDArray[np.integer]) -> Values: ...

    @abstractmethod
    def fingerprints(self) -> Keys: ...

    @abstractmethod
    def folded_fingerprints(self) -> Keys: ...

    @abstractmethod
    def initials(self) -> Codes: ...

    @abstractmethod
    def search(self, pattern: str) -> list[Match]: ...

    @abstractmethod
    def load(self) -> None:
        """Read it from the file now, so that its values can be had after that is closed."""


class KeptByField(Sequence[Form]):
    """Forms that can give one field without making the others."""

    @abstractmethod
    def column(self, name: str) -> StoredColumn: ...

    @abstractmethod
    def ranks(self, name: str) -> Ranks | None:
        """Numbers that compare as a spelling of `SOUNDS` does in a dictionary, if it has them."""


class Columns:
    """Some forms, field by field. A field is fetched when it is first asked for."""

    def __init__(self, forms: Sequence[Form]) -> None:
        self.forms = forms
        self._stored = forms if isinstance(forms, KeptByField) else None
        self._columns: dict[str, list[Any]] = {}

    def __len__(self) -> int:
        return len(self.forms)

    def __getitem__(self, name: str) -> Sequence[Any]:
        if self._stored:
            return self._stored.column(name)
        if name not in self._columns:
            column = list(map(attrgetter(name), self.forms))
            wrapped = FORM_FIELDS[name].kind is SPELLING and "\n" in "".join(column)
            self._columns[name] = list(map(unwrapped, column)) if wrapped else column
        return self._columns[name]

    def take(self, name: str, ids: NDArray[np.integer]) -> Values:
        if self._stored:
            return self._stored.column(name).take(ids)
        return array(map(self[name].__getitem__, ids.tolist()))

    def load(self, names: Iterable[str]) -> None:
        """From now on, `take` needs no open corpus for these fields."""
        if self._stored:
            for name in names:
                self._stored.column(name).load()

    def among(self, name: str, values: Collection[Any]) -> Mask:
        """Which forms have one of `values` in the field `name`."""
        if self._stored:
            return np.isin(self.fingerprints(name), fingerprints.of_values(values))
        return np.fromiter(map(values.__contains__, self[name]), np.bool_, len(self))

    def fingerprints(self, name: str) -> Keys:
        if self._stored:
            return self._stored.column(name).fingerprints()
        return fingerprints.of_values(self[name])

    def distinct(self, *names: str) -> tuple[list[tuple[Any, ...]], Indexes]:
        """The different rows of some fields that have few values, and each form's row."""
        keys = fingerprints.of_rows(map(self.fingerprints, names))
        examples, numbers = fingerprints.grouped(keys)
        return [tuple(self[name][at] for name in names) for at in examples.tolist()], numbers

    def spelt(self, name: str, texts: Collection[str]) -> list[Match]:
        """The forms whose spelling `name`, once `folded`, is one of `texts`; each with that."""
        if not self._stored:
            found = self.search(name, f"{any_of(''.join({*_SPACES, *''.join(texts)}))}++")
            return [(index, text) for index, value in found if (text := folded(value)) in texts]
        keys, wanted = (
            self._stored.column(name).folded_fingerprints(),
            fingerprints.of_values(texts),
        )
        indexes = np.flatnonzero(np.isin(keys, wanted))
        by_key = dict(zip(wanted.tolist(), texts, strict=True))
        return list(
            zip(indexes.tolist(), map(by_key.__getitem__, keys[indexes].tolist()), strict=True)
        )

    def search(self, name: str, pattern: str) -> list[Match]:
        """The forms whose spelling or reading `name` is matched whole, in any letter case."""
        if self._stored:
            return self._stored.column(name).search(pattern)
        return matches(pattern, SEPARATOR.join(self[name])) if self.forms else []

    def initials(self, name: str) -> Codes:
        """The first character of each form's spelling or reading `name`; SEPARATOR if none."""
        if self._stored:
            return self._stored.column(name).initials()
        return initials(SEPARATOR.join(self[name]))

    def ranks(self, name: str) -> Ranks | None:
        return self._stored.ranks(name) if self._stored else None

    def mask(self, indexes: Sequence[int]) -> Mask:
        mask = np.zeros(len(self), np.bool_)
        mask[np.array(indexes, np.intp)] = True
        return mask


def array(values: Iterable[Any]) -> Values:
    return np.fromiter(values, object)


def folded(text: str) -> str:
    """A spelling in one width and letter case, and without spaces."""
    return text.translate(_FOLDED)


def any_of(characters: str) -> str:
    """A regular expression for one of `characters`, narrow or wide."""
    return f"[{re.escape(characters + widen(characters))}]"


def unwrapped(spelling: str) -> str:
    """A word that was wrapped over a line end is the same word as any other."""
    return _WRAP.sub("", spelling) if "\n" in spelling else spelling


def matches(pattern: str, values: str) -> list[Match]:
    """One search of the values, joined by SEPARATOR, is several times faster than one for each."""
    joined = f"{SEPARATOR}{values}{SEPARATOR}"
    found = []
    index = offset = 0
    for each in re.finditer(f"{SEPARATOR}((?i:{pattern}))(?={SEPARATOR})", joined):
        index += joined.count(SEPARATOR, offset, each.start())
        offset = each.start()
        found.append((index, each[1]))
    return found


def initials(values: str) -> Codes:
    """The first character of each of the values, which are joined by SEPARATOR."""
    codes = code_points(f"{SEPARATOR}{values}{SEPARATOR}")
    return codes.take(np.flatnonzero(codes == ord(SEPARATOR))[:-1] + 1)


class PerForms(Generic[Result]):
    """Keeps the result of `work` for as long as passages bring the same `forms`."""

    def __init__(self, work: Callable[[Columns], Result]) -> None:
        self._work = work
        self._last: tuple[Sequence[Form], int, Result] | None = None

    def __call__(self, forms: Sequence[Form]) -> Result:
        last = self._last
        if last is None or last[0] is not forms or last[1] != len(forms):
            last = self._last = forms, len(forms), self._work(Columns(forms))
        return last[2]
