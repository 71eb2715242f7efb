"""Questions put to all the forms of a passage at once, of which there may be 300,000."""

import re
from abc import abstractmethod
from collections.abc import Callable, Collection, Iterable, Sequence
from operator import attrgetter
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from nlri._arrays.hashing import Keys
from nlri._arrays.memo import Memo, Numbering
from nlri._arrays.strings import code_points
from nlri._corpus import fingerprints
from nlri._corpus.fingerprints import SEPARATOR
from nlri._corpus.spelling import narrow, widen
from nlri._model.fields import FORM_FIELDS, SPELLING, Form

Mask = NDArray[np.bool_]
Codes = NDArray[np.uint32]
Ranks = NDArray[np.number]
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


class Categories(NamedTuple):
    """Many values of which few differ: value `i` is `values[numbers[i]]`."""

    values: Values
    numbers: NDArray[np.integer]

    @classmethod
    def of(cls, values: Sequence[Any]) -> "Categories":
        known = Numbering[Any]()
        numbers = np.fromiter(map(known.__getitem__, values), np.intp, len(values))
        return cls(array(known), numbers)


class Column(Sequence[Any]):
    """One field of some forms, `unwrapped`. A corpus file has quicker ways to these answers."""

    def take(self, ids: NDArray[np.integer]) -> Values:
        return array(map(self.__getitem__, ids.tolist()))

    def joined(self, ids: NDArray[np.integer]) -> str:
        """Some spellings or readings, joined by SEPARATOR."""
        return SEPARATOR.join(map(self.__getitem__, ids.tolist()))

    def among(self, values: Collection[Any]) -> Mask:
        """Which forms have one of `values`."""
        return np.fromiter(map(values.__contains__, self), np.bool_, len(self))

    def fingerprints(self) -> Keys:
        return fingerprints.of_values(self)

    def categories(self) -> Categories:
        return Categories.of(self)

    def spelt(self, texts: Collection[str]) -> list[Match]:
        """The forms whose spelling, once `folded`, is one of `texts`; each with that text."""
        found = self.search(f"{any_of(''.join({*_SPACES, *''.join(texts)}))}++")
        return [(index, text) for index, value in found if (text := folded(value)) in texts]

    def search(self, pattern: str) -> list[Match]:
        """The forms whose spelling or reading is matched whole, in any letter case."""
        return matches(pattern, SEPARATOR.join(self)) if self else []

    def initials(self) -> Codes:
        """The first character of each spelling or reading; SEPARATOR if it has none."""
        return initials(SEPARATOR.join(self))

    def ranks(self) -> Ranks | None:
        """Numbers that compare as a spelling of `SOUNDS` does in a dictionary, if it has them."""
        return None

    def load(self) -> None:
        """From now on, `take` needs no open file."""


class _ListColumn(list[Any], Column):
    pass


class ColumnStore(Sequence[Form]):
    """Forms that can give one field without making the others."""

    @abstractmethod
    def column(self, name: str) -> Column: ...


class Columns:
    """Some forms, field by field. A field is fetched when it is first asked for."""

    def __init__(self, forms: Sequence[Form]) -> None:
        self.forms = forms
        self._columns: dict[str, Column] = {}

    def __len__(self) -> int:
        return len(self.forms)

    def __getitem__(self, name: str) -> Column:
        if name not in self._columns:
            self._columns[name] = self._fetch(name)
        return self._columns[name]

    def _fetch(self, name: str) -> Column:
        if isinstance(self.forms, ColumnStore):
            return self.forms.column(name)
        column = _ListColumn(map(attrgetter(name), self.forms))
        is_wrapped = FORM_FIELDS[name].kind is SPELLING and "\n" in "".join(column)
        return _ListColumn(map(unwrapped, column)) if is_wrapped else column

    def among(self, name: str, values: Collection[Any]) -> Mask:
        """Which forms have one of `values` in the field `name`."""
        return self[name].among(values)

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
