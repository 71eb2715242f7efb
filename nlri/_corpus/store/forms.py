"""The forms of a corpus, kept field by field in blocks, so that little is read for a question."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import Any, overload

import numpy as np

from nlri._corpus.store.blobs import Ints, pack_text, unpack_text
from nlri._corpus.store.database import Database
from nlri._word import Form

Hit = tuple[int, str]

_BLOCK = 1024
# No document holds this, since every line end has become "\n".
_SEPARATOR = "\r"
# Most values of these fields repeat another field's, and are stored as _DITTO.
_DITTO = "\t"
_REPEATS = {
    "phonetic": "reading",
    "lemma": "surface",
    "headword": "surface",
    "headword_reading": "reading",
    "headword_phonetic": "phonetic",
}
_PARSERS: dict[str, Callable[[str], object]] = {
    "pos": str,
    "conjugation": lambda cell: cell or None,
    "origin": lambda cell: cell or None,
    "frequency": lambda cell: float(cell) if cell else None,
    "thesaurus": lambda cell: tuple(cell.split()),
    "doubt": lambda cell: cell or None,
}
_RECENT_FORMS = 50_000


class StoredForms(Sequence[Form]):
    """All forms of a corpus, by id. Some may be unused, and two may be equal."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._stored: int = database.fact("forms")
        self.blocks = range(-(-self._stored // _BLOCK))
        self._texts: dict[tuple[str, int], str] = {}
        self._cells: dict[tuple[str, int], list[Any]] = {}

    def __len__(self) -> int:
        return self._stored

    @overload
    def __getitem__(self, index: int) -> Form: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Form]: ...
    def __getitem__(self, index: int | slice) -> Form | Sequence[Form]:
        if isinstance(index, slice):
            return [self[each] for each in range(len(self))[index]]
        block, row = divmod(range(self._stored)[index], _BLOCK)
        return Form._make([self._values(field, block)[row] for field in Form._fields])

    def __iter__(self) -> Iterator[Form]:
        return chain.from_iterable(map(self.in_block, self.blocks))

    def in_block(self, block: int) -> Iterator[Form]:
        columns = [self._values(field, block) for field in Form._fields]
        return map(Form._make, zip(*columns, strict=True))

    def column(self, name: str) -> list[Any]:
        """One field of all forms."""
        return list(chain.from_iterable(self._values(name, block) for block in self.blocks))

    def search(self, name: str, find: Callable[[str], list[Hit]]) -> list[Hit]:
        """The ids and values that `find` picks from a text field's values, joined by "\\r".

        No string is made for the other values, which is most of what loading a column costs.
        """
        hits = find(_SEPARATOR.join(self._text(name, block) for block in self.blocks))
        if name not in _REPEATS:
            return hits
        inherited = self.search(_REPEATS[name], find)
        blocks = {id // _BLOCK for id, _ in inherited}
        cells = {block: self._text(name, block).split(_SEPARATOR) for block in blocks}
        dittos = [hit for hit in inherited if cells[hit[0] // _BLOCK][hit[0] % _BLOCK] == _DITTO]
        return sorted([hit for hit in hits if hit[1] != _DITTO] + dittos)

    def _text(self, field: str, block: int) -> str:
        if (field, block) not in self._texts:
            query = "SELECT content FROM forms WHERE field = ? AND block = ?"
            blob = self._database.value(query, field, block)
            self._texts[field, block] = self._database.unpack(unpack_text, blob)
        return self._texts[field, block]

    def _values(self, field: str, block: int) -> list[Any]:
        if (field, block) not in self._cells:
            self._cells[field, block] = self._parse(field, block)
        return self._cells[field, block]

    def _parse(self, field: str, block: int) -> list[Any]:
        cells = self._text(field, block).split(_SEPARATOR)
        if field in _REPEATS:
            pairs = zip(cells, self._values(_REPEATS[field], block), strict=True)
            return [other if cell == _DITTO else cell for cell, other in pairs]
        if field in _PARSERS:
            # These have few values, and so share one object for each.
            parsed = {cell: _PARSERS[field](cell) for cell in set(cells)}
            return list(map(parsed.__getitem__, cells))
        return cells


class FormWriter:
    """Gives ids to forms, and appends the new ones to the file.

    A shelf has millions, so it knows a saved form only by a hash, unless it has met it lately.
    """

    def __init__(self, database: Database) -> None:
        self._database = database
        self._stored = StoredForms(database)
        self._new: list[Form] = []
        self._ids: dict[bytes, int] = {}
        self._recent: dict[Form, int] = {}
        self._recalled = False

    def recall(self) -> None:
        """Learn the stored forms, so that none is stored again: worth it before a whole text."""
        for block in () if self._recalled else self._stored.blocks:
            for id, form in enumerate(StoredForms(self._database).in_block(block), block * _BLOCK):
                self._ids[_hash(form)] = id
        self._recalled = True

    def __getitem__(self, id: int) -> Form:
        stored = len(self._stored)
        return self._stored[id] if id < stored else self._new[id - stored]

    def id_of(self, form: Form) -> int:
        id = self._recent.get(form)
        if id is None:
            unused = len(self._stored) + len(self._new)
            id = self._recent[form] = self._ids.setdefault(_hash(form), unused)
            if id == unused:
                self._new.append(form)
        return id

    def ids_of(self, forms: Sequence[Form], ids: Ints) -> Ints:
        """The corpus's ids for words that are numbered by their own list of `forms`."""
        if len(self._recent) > _RECENT_FORMS:
            self.save()
            self._recent.clear()
        used = np.flatnonzero(np.bincount(ids))
        renumbered = np.zeros(len(forms), np.int32)
        renumbered[used] = [self.id_of(forms[index]) for index in used.tolist()]
        return renumbered[ids]

    def save(self) -> None:
        if not self._new:
            return
        first, begun = divmod(len(self._stored), _BLOCK)
        forms = [*(self._stored.in_block(first) if begun else ()), *self._new]
        for block, at in enumerate(range(0, len(forms), _BLOCK), first):
            for field, cells in _columns(forms[at : at + _BLOCK]).items():
                content = pack_text(_SEPARATOR.join(cells))
                self._database.put("forms", field=field, block=block, content=content)
        self._database.set_fact("forms", first * _BLOCK + len(forms))
        self._stored, self._new = StoredForms(self._database), []


def _hash(form: Form) -> bytes:
    return hashlib.blake2s(repr(tuple(form)).encode(), digest_size=15).digest()


def _columns(forms: list[Form]) -> dict[str, Sequence[str]]:
    whole = dict(zip(Form._fields, zip(*forms, strict=True), strict=True))
    columns: dict[str, Sequence[str]] = whole | {
        field: list(map(_cell, whole[field])) for field in _PARSERS
    }
    for field, other in _REPEATS.items():
        pairs = zip(whole[field], whole[other], strict=True)
        columns[field] = [_DITTO if cell == same else cell for cell, same in pairs]
    if any(_SEPARATOR in "".join(cells) for cells in columns.values()):
        raise ValueError("a document's line ends must be line feeds")
    return columns


def _cell(value: object) -> str:
    if isinstance(value, tuple):
        return " ".join(value)
    return "" if value is None else str(value)


def clear_forms(database: Database) -> None:
    database.rows("DELETE FROM forms")
    database.set_fact("forms", 0)
