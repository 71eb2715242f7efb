"""The forms of a corpus, field by field."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from itertools import chain
from typing import Any, NamedTuple, Self, overload

import numpy as np
from numpy.typing import NDArray

from nlri._arrays.hashing import Keys, ranges
from nlri._arrays.strings import code_points, from_code_points
from nlri._corpus import fingerprints
from nlri._corpus.columns import (
    SOUNDS,
    SPELLINGS,
    Codes,
    KeptByField,
    Mask,
    Match,
    Ranks,
    StoredColumn,
    Values,
    array,
    matches,
    unwrapped,
)
from nlri._corpus.fingerprints import SEPARATOR
from nlri._corpus.store.database import Database
from nlri._corpus.store.form_blocks import BLOCK, DITTO, Block, Layout
from nlri._corpus.store.form_index import FormIndex, Numbers
from nlri._model.fields import FORM_FIELDS, Form, forms_from
from nlri._text.order import sort_key, sort_keys

# For more values than this, unpacking a whole column is quicker than picking each from its block.
_FEW_VALUES = 1000
# The properties of a `Block` that the index keeps, and for which fields.
_INDEXED = {
    "fingerprints": (
        *SPELLINGS,
        *("reading", "phonetic", "headword_reading", "headword_phonetic"),
        *("pos", "tag", "conjugation", "origin", "thesaurus", "doubt", "doubt_probability"),
    ),
    "foldings": SPELLINGS,
}


class _Text(NamedTuple):
    """Many strings as stretches of one array, each with its SEPARATOR.

    Making only the strings that are wanted, in their order, is quicker than picking from all.
    """

    codes: Codes
    starts: NDArray[np.intp]
    lengths: NDArray[np.intp]

    @classmethod
    def of(cls, cells: str) -> Self:
        codes = code_points(cells + SEPARATOR)
        stops = np.flatnonzero(codes == ord(SEPARATOR)) + 1
        lengths = np.diff(stops, prepend=0)
        return cls(codes, stops - lengths, lengths)

    def or_else(self, other: "_Text", where: Mask) -> "_Text":
        return _Text(
            np.concatenate([self.codes, other.codes]),
            np.where(where, other.starts + len(self.codes), self.starts),
            np.where(where, other.lengths, self.lengths),
        )

    def take(self, ids: NDArray[np.integer]) -> list[str]:
        codes = self.codes.take(ranges(self.starts.take(ids), self.lengths.take(ids)))
        return from_code_points(codes[:-1]).split(SEPARATOR)


class _Column(StoredColumn):
    """A block is read when one of its values is asked for."""

    def __init__(
        self, layout: Layout, index: FormIndex, field: str, repeated: "_Column | None"
    ) -> None:
        self._layout, self._index, self._field = layout, index, field
        self._repeated = repeated
        self._blocks: dict[int, Block] = {}
        self._found: dict[str, list[Match]] = {}
        self._own: dict[str, Numbers] = {}

    def __len__(self) -> int:
        return self._layout.size

    def __getitem__(self, id: Any) -> Any:
        value = self.written(id)
        return unwrapped(value) if isinstance(value, str) else value

    def __iter__(self) -> Iterator[Any]:
        values: list[Any] = self.take(np.arange(len(self))).tolist()
        return iter(values)

    def written(self, id: int) -> Any:
        value = self._block(id // BLOCK).cell(id % BLOCK)
        return self._repeated.written(id) if value == DITTO and self._repeated else value

    def take(self, ids: NDArray[np.integer]) -> Values:
        if len(ids) <= _FEW_VALUES:
            return array(map(self.__getitem__, ids.tolist()))
        if FORM_FIELDS[self._field].is_text:
            return array(self._text.take(ids))
        values, numbers = self._categories
        return values.take(numbers.take(ids))

    def load(self) -> None:
        self._layout.load(self._field)
        self.own("fingerprints")
        if self._repeated:
            self._repeated.load()

    def search(self, pattern: str) -> list[Match]:
        """No string is made for the other values, which is most of what loading a column costs."""
        if pattern not in self._found:
            found = matches(pattern, SEPARATOR.join(block.text for block in self._from(0)))
            if self._repeated:
                found = [each for each in found if each[1] != DITTO]
                inherited = self._repeated.search(pattern)
                found += (each for each in inherited if self._is_ditto(each[0]))
            self._found[pattern] = found
        return self._found[pattern]

    def fingerprints(self) -> Keys:
        return self._fingerprints

    def folded_fingerprints(self) -> Keys:
        own = self.own("fingerprints") ^ self.own("foldings")
        if not self._repeated:
            return own
        return np.where(self._dittos, self._repeated.folded_fingerprints(), own)

    def initials(self) -> Codes:
        own = np.concatenate([block.initials for block in self._from(0)])
        if not self._repeated:
            return own
        return np.where(own == ord(DITTO), self._repeated.initials(), own)

    def own(self, measure: str) -> Numbers:
        """A property of each block, joined. The index has it for the forms that it covers."""
        if measure not in self._own:
            kept = self._index.get(f"{self._field} {measure}")
            first = 0 if kept is None else len(kept)
            parts = [getattr(block, measure) for block in self._from(first)]
            if kept is not None:
                parts = [kept, parts[0][first % BLOCK :], *parts[1:]] if parts else [kept]
            self._own[measure] = np.concatenate(parts) if parts[1:] else parts[0]
        return self._own[measure]

    @cached_property
    def _fingerprints(self) -> Keys:
        own = self.own("fingerprints").astype(np.uint64, copy=False)
        return np.where(self._dittos, self._repeated.fingerprints(), own) if self._repeated else own

    @cached_property
    def _dittos(self) -> Mask:
        dittos: Mask = self.own("fingerprints") == fingerprints.of_cells(DITTO)
        return dittos

    @cached_property
    def _text(self) -> "_Text":
        own = _Text.of(SEPARATOR.join(block.text for block in self._from(0)))
        return own.or_else(self._repeated._text, self._dittos) if self._repeated else own

    @cached_property
    def _categories(self) -> tuple[Values, NDArray[np.intp]]:
        examples, numbers = fingerprints.grouped(self.fingerprints())
        return array(map(self.__getitem__, examples.tolist())), numbers

    def _is_ditto(self, id: int) -> bool:
        return bool(self._block(id // BLOCK).cell(id % BLOCK) == DITTO)

    def _from(self, first: int) -> Iterator[Block]:
        """The blocks that hold the forms from an id on."""
        if not first:
            self._layout.load(self._field)
        return map(self._block, self._layout.blocks(first))

    def _block(self, block: int) -> Block:
        if block not in self._blocks:
            self._blocks[block] = self._layout.read(self._field, block)
        return self._blocks[block]


class StoredForms(KeptByField):
    """All forms of a corpus, by id. Some may be unused, and two may be equal."""

    def __init__(self, database: Database) -> None:
        self.layout, self.form_index = Layout(database), FormIndex(database)
        self._size = self.layout.size
        self._columns: dict[str, _Column] = {}
        self._in_order = list(map(self.column, Form._fields))

    def column(self, name: str) -> _Column:
        """A field's column is made after the one that it repeats."""
        if name not in self._columns:
            other = self.layout.repeats[name]
            repeated = self.column(other) if other else None
            self._columns[name] = _Column(self.layout, self.form_index, name, repeated)
        return self._columns[name]

    def __len__(self) -> int:
        return self._size

    @overload
    def __getitem__(self, index: int) -> Form: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Form]: ...
    def __getitem__(self, index: int | slice) -> Form | Sequence[Form]:
        ids = range(self._size)[index]
        if isinstance(ids, range):
            return [self[id] for id in ids]
        return Form._make([column.written(ids) for column in self._in_order])

    def __iter__(self) -> Iterator[Form]:
        return chain.from_iterable(map(self.in_block, self.layout.blocks()))

    def in_block(self, block: int) -> list[Form]:
        """Nothing of the block is kept, so that going through all forms takes little memory."""
        columns: dict[str, list[Any]] = {}
        for field in self._columns:
            cells, other = (
                self.layout.read(field, block, keep=False).cells,
                self.layout.repeats[field],
            )
            columns[field] = _filled(cells, columns[other]) if other else cells
        return forms_from(columns)

    def ranks(self, name: str) -> Ranks | None:
        """A form that is younger than the index gets a fraction between those of its neighbours."""
        if (kept := self.form_index.get(f"{name} ranks")) is None:
            return None

        def key_of(id: int) -> str:
            return sort_key(self.column(SOUNDS[name])[id], self.column(name)[id])

        keys = list(map(key_of, range(len(kept), self._size)))
        examples = np.empty(int(kept.max()) + 1, np.intp)
        examples[kept] = np.arange(len(kept))
        in_order, ranks = examples.data, dict[str, float]()
        for number, key in enumerate(sorted(set(keys)), 1):
            at = bisect_left(in_order, key, key=key_of)
            is_known = at < len(in_order) and key_of(in_order[at]) == key
            ranks[key] = at if is_known else at - 1 + number / (len(keys) + 1)
        return np.concatenate([kept, [ranks[key] for key in keys]], dtype=np.float64)

    def index_arrays(self) -> Iterator[tuple[str, Numbers]]:
        """What the index keeps, for all the forms. No block stays in memory."""
        read = partial(self.layout.read, keep=False)
        for measure, fields in _INDEXED.items():
            for field in fields:
                parts = [getattr(read(field, block), measure) for block in self.layout.blocks()]
                yield f"{field} {measure}", np.concatenate(parts)
        for spelling, sound in SOUNDS.items():
            keys: list[str] = []
            for block in self.layout.blocks():
                spellings = list(map(unwrapped, self._cells(spelling, block)))
                keys += sort_keys(list(map(unwrapped, self._cells(sound, block))), spellings)
            yield f"{spelling} ranks", np.unique(array(keys), return_inverse=True)[1].astype("u4")

    def _cells(self, field: str, block: int) -> list[str]:
        cells, other = self.layout.read(field, block, keep=False).cells, self.layout.repeats[field]
        return _filled(cells, self._cells(other, block)) if other else cells


def _filled(cells: list[str], repeated: list[str]) -> list[str]:
    pairs = zip(cells, repeated, strict=True)
    return [other if cell == DITTO else cell for cell, other in pairs]
