"""The forms of a corpus, field by field."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import overload

from nlri._corpus.columns import SOUNDS, ColumnStore
from nlri._corpus.store.database import Database
from nlri._corpus.store.form_blocks import FormBlocks
from nlri._corpus.store.form_columns import CategoryColumn, StoredColumn, TextColumn
from nlri._corpus.store.form_index import FormIndex
from nlri._model.fields import FORM_FIELDS, Form


class StoredForms(ColumnStore):
    """All forms of a corpus, by id. Some may be unused, and two may be equal.

    With `keep`, the blocks that are read stay unpacked for the next question.
    """

    def __init__(self, database: Database, *, keep: bool = True) -> None:
        self.blocks, self.form_index = FormBlocks(database, keep=keep), FormIndex(database)
        parts = self.blocks, self.form_index
        texts = {name: TextColumn(*parts, name) for name, f in FORM_FIELDS.items() if f.is_text}
        for name, column in texts.items():
            column.repeated = texts.get(self.blocks.repeats[name] or "")
            column.sound = texts.get(SOUNDS.get(name, ""))
        self._columns: dict[str, StoredColumn] = {
            name: texts[name] if name in texts else CategoryColumn(*parts, name)
            for name in Form._fields
        }

    def column(self, name: str) -> StoredColumn:
        return self._columns[name]

    def __len__(self) -> int:
        return self.blocks.size

    @overload
    def __getitem__(self, index: int) -> Form: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Form]: ...
    def __getitem__(self, index: int | slice) -> Form | Sequence[Form]:
        ids = range(len(self))[index]
        if isinstance(ids, range):
            return [self[id] for id in ids]
        return Form._make([column.written(ids) for column in self._columns.values()])

    def __iter__(self) -> Iterator[Form]:
        return chain.from_iterable(map(self.blocks.forms, self.blocks.numbers()))
