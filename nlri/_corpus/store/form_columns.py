"""One field of a corpus's forms. It answers from the index, without making a string of each."""

from abc import abstractmethod
from bisect import bisect_left
from collections.abc import Collection, Iterator
from functools import cached_property
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nlri._arrays.hashing import Keys, ranges
from nlri._arrays.memo import Numbering
from nlri._arrays.strings import code_points, from_code_points
from nlri._corpus import fingerprints
from nlri._corpus.columns import (
    SPELLINGS,
    Categories,
    Codes,
    Column,
    Indexes,
    Mask,
    Match,
    Ranks,
    Values,
    array,
    initials,
    matches,
    unwrapped,
)
from nlri._corpus.fingerprints import SEPARATOR, cell_of
from nlri._corpus.store import blobs
from nlri._corpus.store.form_blocks import BLOCK, DITTO, Block, FormBlocks, SomeKeys, parser_of
from nlri._corpus.store.form_index import FormIndex
from nlri._text.order import sort_key

# For more values than this, unpacking a whole column is quicker than picking each from its block.
_FEW_VALUES = 1000


class StoredColumn(Column):
    """A block is read when one of its values is asked for."""

    def __init__(self, blocks: FormBlocks, index: FormIndex, field: str) -> None:
        self._blocks, self._index, self._field = blocks, index, field
        self._unpacked: dict[int, Block] = {}

    def __len__(self) -> int:
        return self._blocks.size

    def __iter__(self) -> Iterator[Any]:
        values: list[Any] = self.take(np.arange(len(self))).tolist()
        return iter(values)

    @abstractmethod
    def written(self, id: int) -> Any:
        """The value as a form has it."""

    @abstractmethod
    def index_entries(self) -> dict[str, bytes]:
        """What the index keeps of the field, by name."""

    def _cell(self, id: int) -> str:
        return self._block(id // BLOCK).cell(id % BLOCK)

    def _from(self, first: int) -> Iterator[Block]:
        """The blocks that hold the forms from an id on."""
        if not first:
            self._blocks.load(self._field)
        return map(self._block, self._blocks.numbers(first))

    def _block(self, number: int) -> Block:
        if number not in self._unpacked:
            self._unpacked[number] = self._blocks.read(self._field, number)
        return self._unpacked[number]


class CategoryColumn(StoredColumn):
    """A field that has few values. The index lists them, and has a number for each form."""

    def __getitem__(self, id: Any) -> Any:
        return self.written(id)

    def written(self, id: int) -> Any:
        return parser_of(self._field)(self._cell(id))

    def take(self, ids: NDArray[np.integer]) -> Values:
        values, numbers = self._categories
        return values.take(numbers.take(ids))

    def among(self, values: Collection[Any]) -> Mask:
        (cells, numbers), wanted = self._encoded, set(map(cell_of, values))
        return np.fromiter(map(wanted.__contains__, cells), np.bool_, len(cells)).take(numbers)

    def fingerprints(self) -> Keys:
        cells, numbers = self._encoded
        return fingerprints.of_cells(SEPARATOR.join(cells)).take(numbers)

    def categories(self) -> Categories:
        return self._categories

    def load(self) -> None:
        self.categories()

    def index_entries(self) -> dict[str, bytes]:
        cells, numbers = self._encoded
        return {
            f"{self._field} values": blobs.pack_text(SEPARATOR.join(cells)),
            f"{self._field} numbers": blobs.pack_ints(numbers),
        }

    @cached_property
    def _categories(self) -> Categories:
        cells, numbers = self._encoded
        return Categories(array(map(parser_of(self._field), cells)), numbers)

    @cached_property
    def _encoded(self) -> tuple[list[str], NDArray[np.integer]]:
        """The different cells, and which of them each form has."""
        cells: list[str] = []
        numbers: NDArray[np.integer] = np.zeros(0, np.uint8)
        if (kept := self._index.numbers(f"{self._field} numbers")) is not None:
            cells = self._index.read(f"{self._field} values", blobs.unpack_text).split(SEPARATOR)
            numbers = kept
        later = [cell for block in self._from(len(numbers)) for cell in block.cells()]
        if later := later[len(numbers) % BLOCK :]:
            known = Numbering[str](zip(cells, count()))
            more = list(map(known.__getitem__, later))
            cells = list(known)
            numbers = np.concatenate([numbers, np.array(more, np.min_scalar_type(len(cells)))])
        return cells, numbers


class _Strings(NamedTuple):
    """Many strings as stretches of one array, each with its SEPARATOR.

    Making only the strings that are wanted, in their order, is quicker than picking from all.
    """

    codes: Codes
    starts: Indexes
    lengths: Indexes


class TextColumn(StoredColumn):
    """A spelling or a reading. A form whose cell is DITTO has the value of the `repeated` field.

    A spelling that words are sorted by has the reading that decides first as its `sound`.
    """

    repeated: "TextColumn | None" = None
    sound: "TextColumn | None" = None

    def __getitem__(self, id: Any) -> str:
        return unwrapped(self.written(id))

    def written(self, id: int) -> str:
        cell = self._cell(id)
        return self.repeated.written(id) if cell == DITTO and self.repeated else cell

    def take(self, ids: NDArray[np.integer]) -> Values:
        if len(ids) <= _FEW_VALUES:
            return array(map(self.__getitem__, ids.tolist()))
        return array(self.joined(ids).split(SEPARATOR))

    def joined(self, ids: NDArray[np.integer]) -> str:
        codes, starts, lengths = self._strings
        return from_code_points(codes.take(ranges(starts.take(ids), lengths.take(ids)))[:-1])

    def among(self, values: Collection[Any]) -> Mask:
        return np.isin(self.fingerprints(), fingerprints.of_values(values))

    def fingerprints(self) -> Keys:
        return self._fingerprints

    def spelt(self, texts: Collection[str]) -> list[Match]:
        wanted = fingerprints.of_values(texts)
        text_of = dict(zip(wanted.tolist(), texts, strict=True))
        found: list[Match] = []
        for ids, keys in (range(len(self)), self.fingerprints()), self._foldings:
            places = np.flatnonzero(np.isin(keys, wanted)).tolist()
            found += ((int(ids[at]), text_of[keys.item(at)]) for at in places)
        return found

    def search(self, pattern: str) -> list[Match]:
        found = matches(pattern, self._text())
        if not self.repeated:
            return found
        inherited = self.repeated.search(pattern)
        is_own = self._own.forms
        return [m for m in found if is_own[m[0]]] + [m for m in inherited if not is_own[m[0]]]

    def initials(self) -> Codes:
        own = initials(self._text())
        return np.where(self._own.forms, own, self.repeated.initials()) if self.repeated else own

    def ranks(self) -> Ranks | None:
        """A form that is younger than the index gets a fraction between those of its neighbours."""
        kept, sound = self._index.numbers(f"{self._field} ranks"), self.sound
        if kept is None or len(kept) == len(self) or sound is None:
            return kept

        def key_of(id: int) -> str:
            return sort_key(sound[id], self[id])

        keys = list(map(key_of, range(len(kept), len(self))))
        examples = np.empty(int(kept.max()) + 1, np.intp)
        examples[kept] = np.arange(len(kept))
        in_order, ranks = examples.data, dict[str, float]()
        for number, key in enumerate(sorted(set(keys)), 1):
            at = bisect_left(in_order, key, key=key_of)
            is_known = at < len(in_order) and key_of(in_order[at]) == key
            ranks[key] = at if is_known else at - 1 + number / (len(keys) + 1)
        return np.concatenate([kept, [ranks[key] for key in keys]], dtype=np.float64)

    def load(self) -> None:
        self._blocks.load(self._field)
        self.fingerprints()
        if self.repeated:
            self.repeated.load()

    def index_entries(self) -> dict[str, bytes]:
        entries = {}
        for kind in ("own", "folded") if self._field in SPELLINGS else ("own",):
            forms, keys = self._keys(kind)
            entries[f"{self._field} {kind}"] = blobs.pack_ints(forms)
            entries[f"{self._field} {kind} fingerprints"] = blobs.pack_keys(keys)
        return entries

    def _keys(self, kind: str) -> SomeKeys:
        """`Block.own` or `Block.folded` for all forms. The index has them for those it covers."""
        name, parts = f"{self._field} {kind}", []
        if (kept := self._index.numbers(name)) is not None:
            keys = self._index.read(f"{name} fingerprints", blobs.view_keys)
            parts = [SomeKeys(kept.view(np.bool_), keys)]
        first = 0 if kept is None else len(kept)
        later: list[SomeKeys] = [getattr(block, kind) for block in self._from(first)]
        parts += [each.after(first % BLOCK) for each in later[:1]] + later[1:]
        return SomeKeys.joined(parts)

    @cached_property
    def _own(self) -> SomeKeys:
        return self._keys("own")

    @cached_property
    def _fingerprints(self) -> Keys:
        if len(self._own.keys) == len(self):
            return self._own.keys
        ditto = fingerprints.of_cells(DITTO)
        keys = self.repeated.fingerprints().copy() if self.repeated else ditto.repeat(len(self))
        keys[np.flatnonzero(self._own.forms)] = self._own.keys
        return keys

    @cached_property
    def _foldings(self) -> tuple[Indexes, Keys]:
        """The forms whose value is changed by folding, and the fingerprints of what it becomes."""
        forms, keys = self._keys("folded")
        if not self.repeated:
            return np.flatnonzero(forms), keys
        others, inherited = self.repeated._foldings
        is_ditto = ~self._own.forms[others]
        ids = np.append(np.flatnonzero(forms), others[is_ditto])
        return ids, np.append(keys, inherited[is_ditto])

    @cached_property
    def _strings(self) -> _Strings:
        codes = code_points(self._text() + SEPARATOR)
        stops = np.flatnonzero(codes == ord(SEPARATOR)) + 1
        lengths = np.diff(stops, prepend=0)
        if not self.repeated:
            return _Strings(codes, stops - lengths, lengths)
        other, is_own = self.repeated._strings, self._own.forms
        return _Strings(
            np.concatenate([other.codes, codes]),
            np.where(is_own, stops - lengths + len(other.codes), other.starts),
            np.where(is_own, lengths, other.lengths),
        )

    def _text(self) -> str:
        return SEPARATOR.join(block.text for block in self._from(0))
