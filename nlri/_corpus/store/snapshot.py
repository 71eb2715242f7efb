"""Reads a corpus file as it stands at one moment, whatever is written to it meanwhile."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nlri._corpus.store.blobs import unpack_json, unpack_text
from nlri._corpus.store.database import Database
from nlri._corpus.store.forms import StoredForms
from nlri._corpus.store.passages import StoredPassage, extents
from nlri._corpus.store.segments import Segment, frequency_list, segments, weights
from nlri._model.fields import Form
from nlri._sources.document import Document, Outline, Ruby, Timeline
from nlri._sources.headings import Heading


class StoredDocument:
    """A document of a corpus. Its parts are read when they are first used."""

    def __init__(self, database: Database, id: int, forms: Sequence[Form] = ()) -> None:
        self.database = database
        self.id = id
        self._forms = forms

    @cached_property
    def name(self) -> str:
        return str(self._cell("name"))

    @cached_property
    def options(self) -> dict[str, Any]:
        """How it was added: its `source`, the options for `reading` that, and `meta`."""
        options = dict(self._json("options"))
        # Settings has a tuple where JSON has a list.
        reading = options["reading"].items()
        return options | {"reading": {k: tuple(v) if type(v) is list else v for k, v in reading}}

    @cached_property
    def outline(self) -> Outline:
        stored = self._json("outline")
        timelines = {name: Timeline(*each) for name, each in stored["timelines"].items()}
        headings = list(map(Heading._make, stored.get("headings", ())))
        level = stored.get("lesson_level")
        return Outline(self.name, stored["metadata"], timelines, headings, level)

    @cached_property
    def rubies(self) -> list[Ruby]:
        return list(map(Ruby._make, self._json("marks")["rubies"]))

    @cached_property
    def whole(self) -> Document:
        text = "".join(passage.text for passage in self.passages())
        return Document(self.outline, text, self.rubies, self._json("marks")["soft_breaks"])

    def passages(self) -> Iterator[StoredPassage]:
        number, end = 1, 0
        for extent in extents(self.database, self.id):
            if extent.start != end:
                raise self.database.damaged()
            yield StoredPassage(self.database, extent, self.outline, number, self._forms)
            number, end = number + extent.words, end + extent.characters
        if end != self._cell("characters"):
            raise self.database.damaged()

    def _json(self, column: str) -> Any:
        return self.database.unpack(unpack_json, self._cell(column))

    def _cell(self, column: str) -> object:
        cell = self.database.value(f"SELECT {column} FROM documents WHERE id = ?", self.id)
        if cell is None:
            raise self.database.damaged()
        return cell


def described(document: Document) -> dict[str, Any]:
    """What `StoredDocument` reads back, the text aside."""
    outline = document.outline
    timelines = {
        name: [list(map(int, offsets)), list(values)]
        for name, (offsets, values) in outline.timelines.items()
    }
    rubies = [[int(start), int(end), reading] for start, end, reading in document.rubies]
    lessons = {"headings": list(map(list, outline.headings)), "lesson_level": outline.lesson_level}
    return {
        "outline": {"metadata": dict(outline.metadata), "timelines": timelines} | lessons,
        "marks": {"rubies": rubies, "soft_breaks": list(map(int, document.soft_breaks))},
    }


class Snapshot:
    """The content of a corpus, within a transaction that `database` has open."""

    def __init__(self, database: Database) -> None:
        self.database = database
        self.revision: str = database.fact("revision")
        self.forms = StoredForms(database)
        # The fields of a form that are younger than the analysis, and so empty until the next.
        self.missing_fields = self.forms.blocks.missing

    @classmethod
    def open(cls, path: Path) -> "Snapshot":
        """The file stays open for as long as the snapshot or any of its passages is in use."""
        database = Database(path)
        database.rows("BEGIN")
        database.check()
        return cls(database)

    @cached_property
    def provenance(self) -> dict[str, str]:
        return dict(self.database.fact("provenance"))

    def word_lists(self) -> dict[str, str]:
        """The lists of words that are kept with the corpus, each by its name, as it was typed."""
        query = "SELECT name, content FROM word_lists ORDER BY name"
        rows = self.database.rows(query) if self.database.format > 1 else []
        return {name: self.database.unpack(unpack_text, content) for name, content in rows}

    def documents(self) -> Iterator[StoredDocument]:
        query = "SELECT id FROM documents WHERE position NOT NULL ORDER BY position"
        return (
            StoredDocument(self.database, id, self.forms) for (id,) in self.database.rows(query)
        )

    def document(self, key: int | str) -> StoredDocument | None:
        """The document with this id or name."""
        column = "id" if isinstance(key, int) else "name"
        query = f"SELECT id FROM documents WHERE position NOT NULL AND {column} = ?"
        found = self.database.value(query, key)
        return None if found is None else StoredDocument(self.database, found, self.forms)

    def passages(self) -> Iterator[StoredPassage]:
        return (passage for document in self.documents() for passage in document.passages())

    @cached_property
    def counts(self) -> NDArray[np.int64]:
        """How many words have each form."""
        counts = np.zeros(len(self.forms), np.int64)
        for listed in map(frequency_list, self.segments()):
            np.add.at(counts, listed.ids.astype(np.intp), weights(listed).astype(np.int64))
        return counts

    def segments(self) -> Iterator[Segment]:
        rows = (
            self.database.rows("SELECT passage FROM segments") if self.database.format > 1 else []
        )
        summarized = {passage for (passage,) in rows}
        for document in self.documents():
            yield from segments(document.passages(), summarized)
