"""Adds forms to a corpus, and erases those that no word has."""

import hashlib
from collections.abc import Sequence

import numpy as np

from nlri._corpus.columns import Mask
from nlri._corpus.store.blobs import Ints
from nlri._corpus.store.database import Database
from nlri._corpus.store.form_blocks import BLOCK
from nlri._corpus.store.form_index import drop_index
from nlri._corpus.store.forms import StoredForms
from nlri._model.fields import READING, SPELLING, Form, fields_of, forms_from

# Takes the place of a form that no word has any more.
_UNUSED = forms_from({name: ["。"] for name in fields_of(SPELLING, READING)} | {"pos": ["sign"]})[0]
_RECENT_FORMS = 50_000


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
        self._by_headword: dict[str, list[int]] = {}

    def recall(self) -> None:
        """Learn the stored forms, so that none is stored again: worth it before a whole text."""
        if not self._recalled:
            self._ids |= ((_hash(form), id) for id, form in enumerate(self._stored))
        self._recalled = True

    @property
    def missing_fields(self) -> frozenset[str]:
        return self._stored.blocks.missing

    def __getitem__(self, id: int) -> Form:
        stored = len(self._stored)
        return self._stored[id] if id < stored else self._new[id - stored]

    def with_headword(self, headword: str) -> list[int]:
        if headword not in self._by_headword:
            is_stored = self._stored.column("headword").among([headword])
            is_new = np.array([form.headword == headword for form in self._new], np.bool_)
            self._by_headword[headword] = np.flatnonzero(np.append(is_stored, is_new)).tolist()
        return self._by_headword[headword]

    def id_of(self, form: Form) -> int:
        id = self._recent.get(form)
        if id is None:
            unused = len(self._stored) + len(self._new)
            id = self._recent[form] = self._ids.setdefault(_hash(form), unused)
            if id == unused:
                self._new.append(form)
                self._by_headword.get(form.headword, []).append(id)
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
        first, begun = divmod(len(self._stored), BLOCK)
        forms = [*(self._stored.blocks.forms(first) if begun else ()), *self._new]
        for block, at in enumerate(range(0, len(forms), BLOCK), first):
            self._stored.blocks.write(block, forms[at : at + BLOCK])
        self._stored.blocks.save(first * BLOCK + len(forms))
        self._stored, self._new = StoredForms(self._database), []


def _hash(form: Form) -> bytes:
    return hashlib.blake2s(repr(tuple(form)).encode(), digest_size=15).digest()


def erase_forms(database: Database, is_used: Mask) -> None:
    """Overwrite the forms that no word has, since they tell of a text that was removed."""
    drop_index(database)
    stored = StoredForms(database)
    for block in np.unique(np.flatnonzero(~is_used) // BLOCK).tolist():
        pairs = zip(stored.blocks.forms(block), is_used[block * BLOCK :], strict=False)
        stored.blocks.write(block, [form if used else _UNUSED for form, used in pairs])
    stored.blocks.save(len(stored))


def clear_forms(database: Database) -> None:
    drop_index(database)
    database.rows("DELETE FROM forms")
    database.set_fact("forms", 0)
    database.set_fact("fields", {})
