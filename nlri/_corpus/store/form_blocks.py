"""The rows of the table `forms`: one field of 1,024 forms each, so that a question reads little."""

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from nlri._arrays.hashing import Keys
from nlri._arrays.memo import Memo
from nlri._arrays.strings import code_points
from nlri._corpus.columns import Mask, folded, unwrapped
from nlri._corpus.fingerprints import SEPARATOR, cell_of, of_cells
from nlri._corpus.store.blobs import pack_text, unpack_text
from nlri._corpus.store.database import Database
from nlri._model.errors import NlriError
from nlri._model.fields import FORM_FIELDS, Form, Kind, forms_from
from nlri._model.messages import Message

BLOCK = 1024
# Stands for a value that the field which this one `repeats` has too.
DITTO = "\t"
_PARSERS: dict[Kind, Callable[[str], object]] = {
    Kind.CATEGORY: lambda cell: cell or None,
    Kind.NUMBER: lambda cell: float(cell) if cell else None,
    Kind.LIST: lambda cell: tuple(cell.split()),
}
# All fields of a shelf's forms, at about 50 kB a block, stay unpacked from one search to the next.
_RECENT_BLOCKS = 6000


def parser_of(field: str) -> Callable[[str], Any]:
    """From a cell to its value, for a field that is no text."""
    return _PARSERS[FORM_FIELDS[field].kind]


class SomeKeys(NamedTuple):
    """A fingerprint for each of the `forms` that are marked."""

    forms: Mask
    keys: Keys

    @classmethod
    def joined(cls, parts: Sequence["SomeKeys"]) -> "SomeKeys":
        if len(parts) == 1:
            return parts[0]
        none = np.zeros(0, np.bool_), np.zeros(0, np.uint64)
        return cls(*map(np.concatenate, zip(none, *parts, strict=True)))

    def after(self, count: int) -> "SomeKeys":
        return SomeKeys(self.forms[count:], self.keys[np.count_nonzero(self.forms[:count]) :])


class Block:
    """One field of the forms of a block. Its cells are as written, and `text` is unwrapped."""

    def __init__(self, blob: object) -> None:
        self._written = unpack_text(blob)
        self.text = unwrapped(self._written)

    def cells(self) -> list[str]:
        return self._written.split(SEPARATOR)

    def cell(self, index: int) -> str:
        """One of the `cells`, without making a string of each."""
        return self._written[self._starts[index] : self._starts[index + 1] - 1]

    @cached_property
    def own(self) -> SomeKeys:
        """The fingerprints of the cells that are not DITTO."""
        keys = of_cells(self.text)
        is_own = keys != of_cells(DITTO)
        return SomeKeys(is_own, keys[is_own])

    @cached_property
    def folded(self) -> SomeKeys:
        """The fingerprints of the folded cells, where folding changes them."""
        keys = of_cells(folded(self.text))
        is_changed = keys != of_cells(self.text)
        return SomeKeys(is_changed, keys[is_changed])

    @cached_property
    def _starts(self) -> memoryview:
        codes = code_points(f"{SEPARATOR}{self._written}{SEPARATOR}")
        return memoryview((codes == ord(SEPARATOR)).nonzero()[0].data)


_recent_block = lru_cache(_RECENT_BLOCKS)(Block)


class FormBlocks:
    """Reads and writes blocks. The file says which field `repeats` which, and which it lacks.

    A field is `missing` if it is younger than the file's analysis. Only corrections fill it.
    """

    def __init__(self, database: Database, *, keep: bool) -> None:
        self._database = database
        self._unpack = _recent_block if keep else Block
        self._loaded: dict[str, dict[int, object]] = {}
        self.size: int = database.fact("forms")
        stored = database.fact("fields")
        self.repeats: dict[str, str | None] = {
            name: stored.get(name, field.repeats) for name, field in FORM_FIELDS.items()
        }
        missing = {*database.fact("missing"), *(FORM_FIELDS.keys() - stored)}
        self.missing = frozenset(missing & FORM_FIELDS.keys() if self.size else ())

    def numbers(self, first: int = 0) -> range:
        """The blocks that hold the forms from the id `first` on."""
        return range(first // BLOCK, -(-self.size // BLOCK) if first < self.size else 0)

    def load(self, field: str) -> None:
        """Fetch all blocks of a field, still packed, with one statement."""
        if field not in self._loaded:
            self._loaded[field] = self._fetch("field = ?1", field)

    def _fetch(self, condition: str, *values: object) -> dict[int, object]:
        # A row is asked for its key again, in case a damaged index has led to another.
        found = f"rowid IN (SELECT rowid FROM forms WHERE {condition})"
        query = f"SELECT block, content FROM forms NOT INDEXED WHERE {found} AND {condition}"
        return dict(self._database.rows(query, *values))

    def read(self, field: str, block: int) -> Block:
        return self._database.unpack(self._unpack, self._blob(field, block))

    def forms(self, block: int) -> list[Form]:
        """Nothing of the block is kept, so that going through all forms takes little memory."""
        columns: dict[str, list[Any]] = {}
        for field, other in self.repeats.items():
            cells: list[Any] = self._database.unpack(Block, self._blob(field, block)).cells()
            if other:
                pairs = zip(cells, columns[other], strict=True)
                cells = [same if cell == DITTO else cell for cell, same in pairs]
            elif not FORM_FIELDS[field].is_text:
                cells = list(map(Memo(parser_of(field)).__getitem__, cells))
            columns[field] = cells
        return forms_from(columns)

    def _blob(self, field: str, block: int) -> object:
        blobs = self._loaded.get(field)
        if blobs is None:
            blobs = self._fetch("field = ?1 AND block = ?2", field, block)
        if block not in blobs and field in self.missing:
            count = min(self.size - block * BLOCK, BLOCK)
            return pack_text(SEPARATOR.join([cell_of(Form._field_defaults[field])] * count))
        return blobs.get(block)

    def write(self, block: int, forms: list[Form]) -> None:
        values = dict(zip(Form._fields, zip(*forms, strict=True), strict=True))
        for field, cells in values.items():
            text = _joined(field, cells, values.get(self.repeats[field] or ""))
            self._database.put("forms", field=field, block=block, content=pack_text(text))

    def save(self, size: int) -> None:
        """A field that only a later release knows would now fall short, so it goes."""
        for field in self._database.fact("fields").keys() - self.repeats:
            self._database.rows("DELETE FROM forms WHERE field = ?", field)
        facts = {"forms": size, "fields": self.repeats, "missing": sorted(self.missing)}
        for name, value in facts.items():
            self._database.set_fact(name, value)


def _joined(field: str, values: Sequence[Any], repeated: Sequence[Any] | None) -> str:
    cells = values if FORM_FIELDS[field].is_text else list(map(cell_of, values))
    if repeated:
        pairs = zip(cells, repeated, strict=True)
        cells = [DITTO if cell == same else cell for cell, same in pairs]
    if SEPARATOR in "".join(cells):
        cause = Message(
            "corpus.line-end",
            "{value!r} holds a line end; take it out of your dictionary or tables",
        )
        raise NlriError(cause.fill(value=next(cell for cell in cells if SEPARATOR in cell)))
    return SEPARATOR.join(cells)
