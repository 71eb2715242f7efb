"""Puts analysed documents into a corpus and takes them out, keeping the corrections in step."""

import contextlib
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

import numpy as np

from nlri._analysis.passage import Passage
from nlri._analysis.pipeline import Pipeline
from nlri._corpus.corrections.form_builder import FormBuilder
from nlri._corpus.corrections.store import CorrectionStore
from nlri._corpus.ingest import IncomingDocument
from nlri._corpus.store import catalog
from nlri._corpus.store.blobs import pack_json
from nlri._corpus.store.database import Database
from nlri._corpus.store.form_writer import FormWriter, clear_forms, erase_forms
from nlri._corpus.store.indexing import index_forms, summarize_segments
from nlri._corpus.store.passages import write_passage
from nlri._corpus.store.snapshot import Snapshot, StoredDocument, described
from nlri._sources.document import Document

Item = TypeVar("Item")
# Is told a document's name, and how many of its characters are done, out of how many.
Progress = Callable[[str, int, int], object]


class Writer:
    """Its methods work within `transaction`."""

    def __init__(
        self,
        database: Database,
        pipeline: Callable[[], Pipeline],
        progress: Progress | None = None,
    ) -> None:
        self.database = database
        self._pipeline = pipeline
        self._progress = progress
        self._revision: str | None = None

    @contextlib.contextmanager
    def transaction(self, *, keep: bool = True) -> Iterator[None]:
        with self.database.writing(keep=keep, before_commit=summarize_segments):
            # What is remembered of the file holds for as long as nobody else has written to it.
            if self.database.fact("revision") != self._revision:
                self._start_afresh()
            self._revision = None
            yield
            self._forms.save()
        self._revision = self.database.revision

    def put(self, incoming: IncomingDocument, passages: Iterable[Passage]) -> str:
        """Store a document, in place of any earlier one from its file, and say which it was."""
        database, document = self.database, incoming.document
        entry = catalog.find(database, incoming.address)
        position = entry and entry.position
        kept = {}
        if entry and position:
            old = StoredDocument(database, entry.id)
            kept = dict(self.corrections.detach(old, same_text=old.whole.text == document.text))
        id = database.put(
            "documents",
            id=entry and entry.id,
            position=position or catalog.next_position(database),
            name=entry.name if entry else catalog.free_name(database, incoming.address),
            path=incoming.address.path,
            relative_path=incoming.address.relative_path,
            digest=incoming.digest,
            characters=len(document.text),
            options=pack_json(incoming.options),
            **{name: pack_json(value) for name, value in described(document).items()},
        )
        self._forms.recall()
        self._store(id, document, passages)
        self.corrections.reapply(StoredDocument(database, id), kept, new_text=True)
        return "replaced" if position else "added"

    def remove(self, ids: Iterable[int]) -> None:
        for id in ids:
            self._remove(id)
        snapshot = Snapshot(self.database)
        is_used = np.zeros(len(snapshot.forms), bool)
        for passage in snapshot.passages():
            is_used[passage.analysed_ids] = is_used[passage.ids] = True
        if is_used.any():
            erase_forms(self.database, is_used)
        else:
            clear_forms(self.database)
        self._start_afresh()
        self.index()

    def _remove(self, id: int) -> None:
        self.corrections.detach(StoredDocument(self.database, id), same_text=False)
        self.database.rows("DELETE FROM passages WHERE document = ?", id)
        nothing = pack_json({})
        self.database.rows(
            """UPDATE documents SET position = NULL, characters = 0, outline = ?, marks = ?
               WHERE id = ?""",
            nothing,
            nothing,
            id,
        )
        self.database.rows(
            "DELETE FROM documents WHERE id = ? AND id NOT IN (SELECT document FROM strays)", id
        )

    def reanalyze(self) -> None:
        database = self.database
        ids = [document.id for document in Snapshot(database).documents()]
        clear_forms(database)
        self._start_afresh()
        stored = ((id, StoredDocument(database, id).whole) for id in ids)
        for (id, document), passages in analysed(stored, lambda each: each[1], self._pipeline()):
            kept = self.corrections.detach(StoredDocument(database, id), same_text=True)
            self._store(id, document, passages)
            self.corrections.reapply(StoredDocument(database, id), kept, new_text=False)
        self.index()

    def index(self) -> None:
        """The last step of a change that may have brought many forms."""
        self._forms.save()
        index_forms(self.database)

    def _start_afresh(self) -> None:
        self._forms = FormWriter(self.database)
        self.corrections = CorrectionStore(self.database, FormBuilder(self._forms, self._pipeline))

    def _store(self, id: int, document: Document, passages: Iterable[Passage]) -> None:
        self.database.rows("DELETE FROM passages WHERE document = ?", id)
        for passage in passages:
            write_passage(
                self.database, id, passage, self._forms.ids_of(passage.forms, passage.ids)
            )
            if self._progress:
                self._progress(document.outline.name, _end(passage), len(document.text))


def analysed(
    items: Iterable[Item], document_of: Callable[[Item], Document], pipeline: Pipeline
) -> Iterator[tuple[Item, Iterator[Passage]]]:
    """Each item with its document's passages, from one run of a pipeline that reads ahead."""
    waiting: deque[Item] = deque()

    def documents() -> Iterator[Document]:
        for item in items:
            waiting.append(item)
            yield document_of(item)

    def own(passage: Passage, characters: int) -> Iterator[Passage]:
        yield passage
        while _end(passage) < characters:
            yield (passage := next(passages))

    passages = pipeline.passages(documents())
    for first in passages:
        item = waiting.popleft()
        yield item, own(first, len(document_of(item).text))


def _end(passage: Passage) -> int:
    return passage.offset + len(passage.text)
