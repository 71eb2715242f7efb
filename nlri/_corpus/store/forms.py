"""The forms of a corpus, kept field by field in blocks, so that little is read for a question."""

from collections.abc import Iterator, Sequence
from itertools import chain, count
from typing import Any, overload

import numpy as np

from nlri._corpus.store.blobs import Ints, pack_json, unpack_json
from nlri._corpus.store.database import Database
from nlri._word import Form

_BLOCK = 1024
# Most values of these fields repeat another field's, and are stored as null.
_REPEATS = {
    "phonetic": "reading",
    "lemma": "surface",
    "headword": "surface",
    "headword_reading": "reading",
    "headword_phonetic": "phonetic",
}


class StoredForms(Sequence[Form]):
    """All forms of a corpus, by id. Some may be unused, and two may be equal."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._stored: int = database.fact("forms")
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
        return Form._make([self._block(field, block)[row] for field in Form._fields])

    def __iter__(self) -> Iterator[Form]:
        return map(Form._make, zip(*map(self.column, Form._fields), strict=True))

    def column(self, name: str) -> list[Any]:
        """One field of all forms."""
        blocks = range(-(-self._stored // _BLOCK))
        return list(chain.from_iterable(self._block(name, block) for block in blocks))

    def _block(self, field: str, block: int) -> list[Any]:
        if (field, block) not in self._cells:
            self._cells[field, block] = self._read(field, block)
        return self._cells[field, block]

    def _read(self, field: str, block: int) -> list[Any]:
        query = "SELECT content FROM forms WHERE field = ? AND block = ?"
        cells = self._database.unpack(unpack_json, self._database.value(query, field, block))
        if field in _REPEATS:
            pairs = zip(cells, self._block(_REPEATS[field], block), strict=True)
            return [other if cell is None else cell for cell, other in pairs]
        if field == "thesaurus":
            shared = {cell: tuple(cell.split()) for cell in set(cells)}
        elif field in ("surface", "reading"):
            return list(cells)
        else:
            shared = {cell: cell for cell in cells}
        # Fields with few values take little memory if equal values are one object.
        return [shared[cell] for cell in cells]


class FormWriter:
    """Gives ids to forms, and appends the new ones to the file."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._stored = StoredForms(database)
        self._count = len(self._stored)
        self._ids: dict[Form, int] = {}
        self._new: list[Form] = []
        self._recalled = False

    def recall(self) -> None:
        """Learn the stored forms, so that none is stored again: worth it before a whole text."""
        if not self._recalled:
            self._ids |= zip(StoredForms(self._database), count(), strict=False)
            self._recalled = True

    def __getitem__(self, index: int) -> Form:
        stored = len(self._stored)
        return self._stored[index] if index < stored else self._new[index - stored]

    def id_of(self, form: Form) -> int:
        known = self._ids.get(form)
        if known is None:
            known = self._ids[form] = len(self._stored) + len(self._new)
            self._new.append(form)
        return known

    def ids_of(self, forms: Sequence[Form], ids: Ints) -> Ints:
        """The corpus's ids for words that are numbered by their own list of `forms`."""
        used = np.flatnonzero(np.bincount(ids))
        renumbered = np.zeros(len(forms), np.int32)
        renumbered[used] = [self.id_of(forms[index]) for index in used.tolist()]
        return renumbered[ids]

    def save(self) -> None:
        total = len(self._stored) + len(self._new)
        if total == self._count:
            return
        for first in range(self._count - self._count % _BLOCK, total, _BLOCK):
            forms = [self[index] for index in range(first, min(first + _BLOCK, total))]
            for field, cells in _columns(forms).items():
                content = pack_json(cells)
                self._database.put("forms", field=field, block=first // _BLOCK, content=content)
        self._count = total
        self._database.set_fact("forms", total)


def _columns(forms: list[Form]) -> dict[str, Sequence[Any]]:
    whole = dict(zip(Form._fields, zip(*forms, strict=True), strict=True))
    columns: dict[str, Sequence[Any]] = dict(whole)
    for field, other in _REPEATS.items():
        pairs = zip(whole[field], whole[other], strict=True)
        columns[field] = [None if cell == same else cell for cell, same in pairs]
    columns["thesaurus"] = [" ".join(numbers) for numbers in whole["thesaurus"]]
    return columns


def clear_forms(database: Database) -> None:
    database.rows("DELETE FROM forms")
    database.set_fact("forms", 0)
