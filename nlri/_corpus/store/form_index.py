"""What a large corpus keeps of each field of its forms, so that a question need not work it out.

The index is derived from the forms, and is never needed. It covers those that the corpus had when
it was built; forms are only appended, and a reader works out the entries of the later ones.
"""

from collections.abc import Callable, Mapping
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from nlri._arrays.hashing import Keys
from nlri._corpus import fingerprints
from nlri._corpus.columns import folded
from nlri._corpus.store import blobs
from nlri._corpus.store.database import Database, Value
from nlri._text.order import sort_key

Numbers = NDArray[np.unsignedinteger]

_STAMP = "stamp"
_PROBE = "Ａb 12ヴァー|っこゞ漢々・"


def _stamp() -> Keys:
    """Differs if a release hashes, folds or sorts otherwise, and so cannot use this one's index."""
    return fingerprints.of_values([_PROBE, folded(_PROBE), sort_key(_PROBE, _PROBE)])


class FormIndex:
    def __init__(self, database: Database) -> None:
        self._database = database

    @cached_property
    def size(self) -> int:
        """How many forms it covers."""
        if self._database.format == 1 or (blob := self._blob(_STAMP)) is None:
            return 0
        stored = self._database.unpack(blobs.view_keys, blob)
        return int(stored[0]) if np.array_equal(stored[1:], _stamp()) else 0

    def numbers(self, name: str) -> Numbers | None:
        """An entry that has one number for each form that is covered, if there is one."""
        if not self.size or (blob := self._blob(name)) is None:
            return None
        numbers = self._database.unpack(blobs.view_ints, blob).copy()
        if len(numbers) != self.size:
            raise self._database.damaged()
        return numbers

    def read(self, name: str, unpack: Callable[[object], Value]) -> Value:
        """An entry that must be there."""
        return self._database.unpack(unpack, self._blob(name))

    def _blob(self, name: str) -> object:
        return self._database.value("SELECT content FROM form_index WHERE name = ?", name)


def write_index(database: Database, size: int, entries: Mapping[str, bytes]) -> None:
    drop_index(database)
    stamp = blobs.pack_keys(np.append(np.uint64(size), _stamp()))
    for name, content in {_STAMP: stamp, **entries}.items():
        database.rows("INSERT INTO form_index VALUES (?, ?)", name, content)


def drop_index(database: Database) -> None:
    database.rows("DELETE FROM form_index")
