"""Numbers that a large corpus keeps for each form, so that a question need not work them out.

The index is derived from the forms, and is never needed. It covers those that the corpus had when
it was built; forms are only appended, and a reader works out the numbers of the later ones.
"""

from collections.abc import Iterable
from functools import cached_property
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from nlri._corpus import fingerprints
from nlri._corpus.columns import folded
from nlri._corpus.store import blobs
from nlri._corpus.store.database import Database
from nlri._text.order import sort_key

Numbers = NDArray[np.unsignedinteger]

_STAMP = "stamp"
_PROBE = "Ａb 12ヴァー|っこゞ漢々・"


def _stamp() -> NDArray[np.uint64]:
    """Differs if a release hashes, folds or sorts otherwise, and so cannot use this one's index."""
    return fingerprints.of_values([_PROBE, folded(_PROBE), sort_key(_PROBE, _PROBE)])


class FormIndex:
    def __init__(self, database: Database) -> None:
        self._database = database

    @cached_property
    def size(self) -> int:
        """How many forms it covers."""
        stored = self._read(_STAMP) if self._database.format > 1 else None
        return int(stored[0]) if stored is not None and np.array_equal(stored[1:], _stamp()) else 0

    def get(self, name: str) -> Numbers | None:
        """One number for each form that is covered."""
        numbers = self._read(name) if self.size else None
        if numbers is not None and len(numbers) != self.size:
            raise self._database.damaged()
        return numbers

    def _read(self, name: str) -> Numbers | None:
        blob = self._database.value("SELECT content FROM form_index WHERE name = ?", name)
        return None if blob is None else self._database.unpack(blobs.unpack_keys, blob)


def write_index(database: Database, size: int, arrays: Iterable[tuple[str, Numbers]]) -> None:
    stamp = np.append(np.uint64(size), _stamp())
    drop_index(database)
    for name, numbers in chain([(_STAMP, stamp)], arrays):
        database.rows("INSERT INTO form_index VALUES (?, ?)", name, blobs.pack_ints(numbers))


def drop_index(database: Database) -> None:
    database.rows("DELETE FROM form_index")
