"""The rows of the table `forms`: one field of 1,024 forms each, so that a question reads little."""

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache, partial
from typing import Any

import numpy as np

from nlri._arrays.hashing import Keys
from nlri._arrays.strings import code_points
from nlri._corpus.columns import Codes, folded, initials, unwrapped
from nlri._corpus.fingerprints import SEPARATOR, cell_of, of_cells
from nlri._corpus.store.blobs import pack_text, unpack_text
from nlri._corpus.store.database import Database
from nlri._model.errors import NlriError
from nlri._model.fields import FORM_FIELDS, Form, Kind
from nlri._model.messages import Message

BLOCK = 1024
# Stands for a value that the field which this one `repeats` has too.
DITTO = "\t"
_PARSER_OF_KIND: dict[Kind, Callable[[str], object]] = {
    Kind.CATEGORY: lambda cell: cell or None,
    Kind.NUMBER: lambda cell: float(cell) if cell else None,
    Kind.LIST: lambda cell: tuple(cell.split()),
}
_PARSERS = {
    name: _PARSER_OF_KIND[each.kind] for name, each in FORM_FIELDS.items() if not each.is_text
}
# All fields of a shelf's forms, at about 50 kB a block, stay unpacked from one search to the next.
_RECENT_BLOCKS = 6000


class Block:
    """One field of the forms of a block. `cells` are as written, and `text` is unwrapped."""

    def __init__(self, field: str, blob: object) -> None:
        self._field = field
        self._written = unpack_text(blob)
        self.text = unwrapped(self._written)

    @cached_property
    def cells(self) -> list[Any]:
        cells: list[Any] = self._written.split(SEPARATOR)
        if parse := _PARSERS.get(self._field):
            # Such a field has few values, and so shares one object for each.
            parsed = {cell: parse(cell) for cell in set(cells)}
            return list(map(parsed.__getitem__, cells))
        return cells

    def cell(self, index: int) -> Any:
        """One of the `cells`, without making a string of each."""
        if self._field in _PARSERS:
            return self.cells[index]
        return self._written[self._starts[index] : self._starts[index + 1] - 1]

    @cached_property
    def _starts(self) -> memoryview:
        codes = code_points(f"{SEPARATOR}{self._written}{SEPARATOR}")
        return np.flatnonzero(codes == ord(SEPARATOR)).data

    @cached_property
    def fingerprints(self) -> Keys:
        return of_cells(self.text)

    @cached_property
    def foldings(self) -> Keys:
        """By XOR, the fingerprints of the folded values. Mostly 0, these take no room in a file."""
        return of_cells(folded(self.text)) ^ self.fingerprints

    @cached_property
    def initials(self) -> Codes:
        return initials(self.text)


_recent_block = lru_cache(_RECENT_BLOCKS)(Block)


class Layout:
    """How a file stores each field, by the file's own account, and which fields it lacks.

    A field is `missing` if it is younger than the file's analysis. Only corrections fill it.
    """

    def __init__(self, database: Database) -> None:
        self._database = database
        self._loaded: dict[str, dict[int, object]] = {}
        self.size: int = database.fact("forms")
        stored = database.fact("fields")
        self.repeats: dict[str, str | None] = {
            name: stored.get(name, field.repeats) for name, field in FORM_FIELDS.items()
        }
        missing = {*database.fact("missing"), *(FORM_FIELDS.keys() - stored)}
        self.missing = frozenset(missing & FORM_FIELDS.keys() if self.size else ())

    def blocks(self, first: int = 0) -> range:
        """Those that hold the forms from the id `first` on."""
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

    def read(self, field: str, block: int, *, keep: bool = True) -> Block:
        """With `keep`, it stays unpacked for the next question."""
        blobs = self._loaded.get(field)
        if blobs is None:
            blobs = self._fetch("field = ?1 AND block = ?2", field, block)
        blob, unpack = blobs.get(block), _recent_block if keep else Block
        if blob is None and field in self.missing:
            count = min(self.size - block * BLOCK, BLOCK)
            blob = pack_text(SEPARATOR.join([cell_of(Form._field_defaults[field])] * count))
        return self._database.unpack(partial(unpack, field), blob)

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
    cells = list(map(cell_of, values)) if field in _PARSERS else values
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
