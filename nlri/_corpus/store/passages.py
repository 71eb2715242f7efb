"""Passages as rows of the file: the engine's words, and the patch that corrections lay on them."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from nlri._analysis.passage import Passage
from nlri._corpus.store import blobs
from nlri._corpus.store.blobs import Ints
from nlri._corpus.store.database import Database
from nlri._model.fields import Form
from nlri._sources.document import Outline

# The passages that start in the same stretch of so many characters make a segment.
# It then has few enough forms for two bytes a word.
SEGMENT = 800_000


class Patch(NamedTuple):
    """The engine's words at `dropped` go, and `words` come to stand at `indexes`.

    The rows of `words` are starts, ends, sentences and form ids.
    """

    dropped: Ints
    indexes: Ints
    words: Ints

    def over(self, analysed: Ints, patched: Ints) -> Ints:
        """One value for each word shown, from those of the engine's words and of the patch's."""
        if np.array_equal(self.dropped, self.indexes):
            shown = analysed.copy()
        else:
            kept = np.ones(len(analysed) - len(self.dropped) + len(self.indexes), bool)
            kept[self.indexes] = False
            shown = np.empty(len(kept), np.int32)
            shown[kept] = np.delete(analysed, self.dropped)
        shown[self.indexes] = patched
        return shown


class Extent(NamedTuple):
    """What is known of a passage without unpacking anything."""

    id: int
    document: int
    start: int
    characters: int
    margin: int
    line: int
    sentence: int
    words: int
    patched: bool

    @property
    def segment(self) -> int:
        return self.start // SEGMENT


def extents(database: Database, document: int) -> list[Extent]:
    rows = database.rows(
        """SELECT id, document, start, characters, margin, line, sentence,
                  coalesce(patches.words, passages.words), patches.words IS NOT NULL
           FROM passages LEFT JOIN patches ON passage = id WHERE document = ? ORDER BY start""",
        document,
    )
    return [Extent._make(row) for row in rows]


class StoredPassage(Passage):
    """A passage, with its corrections, that reads each of its parts when it is first used."""

    def __init__(
        self,
        database: Database,
        extent: Extent,
        outline: Outline,
        first_number: int,
        forms: Sequence[Form],
    ) -> None:
        self.database = database
        self.extent = extent
        self.outline = outline
        self.offset = extent.start
        self.first_line = extent.line
        self.first_number = first_number
        self.forms = forms

    def __len__(self) -> int:
        return self.extent.words

    def __getattr__(self, name: str) -> object:
        """Python asks only for the fields that are still missing."""
        if name == "ids":
            self.ids = self._shown(self.analysed_ids, 3)
        elif name == "sentences":
            self.sentences = self._shown(self.analysed_sentences, 2)
        elif name in ("starts", "ends"):
            self.starts, self.ends = map(self._shown, self.analysed_spans, (0, 1))
        elif name in ("before", "text", "after"):
            whole = self.database.unpack(blobs.unpack_text, self._blob("text"))
            start, end = self.extent.margin, self.extent.margin + self.extent.characters
            self.before, self.text, self.after = whole[:start], whole[start:end], whole[end:]
        else:
            raise AttributeError(name)
        return self.__dict__[name]

    def line_at(self, offset: int) -> int:
        return self.first_line + self.text.count("\n", 0, offset - self.offset)

    @cached_property
    def analysed_ids(self) -> Ints:
        ids = self.database.unpack(blobs.unpack_ints, self._blob("forms"))
        if len(ids) != self.extent.words and not self.extent.patched:
            raise self.database.damaged()
        return ids

    @cached_property
    def analysed_spans(self) -> tuple[Ints, Ints]:
        gaps, lengths = self.database.unpack(blobs.unpack_ints, self._blob("spans")).reshape(2, -1)
        ends = np.cumsum(gaps + lengths, dtype=np.int32) + self.offset
        return ends - lengths, ends

    @cached_property
    def sentence_sizes(self) -> Ints:
        """How many of the engine's words each sentence has."""
        return self.database.unpack(blobs.unpack_ints, self._blob("sentences"))

    @cached_property
    def analysed_sentences(self) -> Ints:
        sizes = self.sentence_sizes
        return np.repeat(np.arange(len(sizes), dtype=np.int32) + self.extent.sentence, sizes)

    @cached_property
    def patch(self) -> Patch:
        if not self.extent.patched:
            none = np.zeros(0, np.int32)
            return Patch(none, none, none.reshape(4, 0))
        query = "SELECT dropped, added FROM patches WHERE passage = ?"
        [row] = self.database.rows(query, self.extent.id)
        dropped, added = (self.database.unpack(blobs.unpack_ints, blob) for blob in row)
        added = added.reshape(5, -1)
        return Patch(dropped, added[0], added[1:])

    def _shown(self, analysed: Ints, row: int) -> Ints:
        return self.patch.over(analysed, self.patch.words[row]) if self.extent.patched else analysed

    def _blob(self, column: str) -> object:
        return self.database.value(f"SELECT {column} FROM passages WHERE id = ?", self.extent.id)


def write_passage(database: Database, document: int, passage: Passage, ids: Ints) -> None:
    """Store the engine's analysis of a passage, whose forms have the corpus's `ids`."""
    sentence = int(passage.sentences[0]) if len(passage) else 0
    gaps = passage.starts - np.append(passage.offset, passage.ends)[:-1]
    database.put(
        "passages",
        document=document,
        start=passage.offset,
        characters=len(passage.text),
        margin=len(passage.before),
        line=passage.first_line,
        sentence=sentence,
        words=len(passage),
        sentences=blobs.pack_ints(np.bincount(passage.sentences - sentence)),
        forms=blobs.pack_ints(ids),
        spans=blobs.pack_ints([gaps, passage.ends - passage.starts]),
        text=blobs.pack_text(passage.before + passage.text + passage.after),
    )


def write_patch(passage: StoredPassage, patch: Patch) -> None:
    database, extent = passage.database, passage.extent
    database.rows(
        """DELETE FROM segments
           WHERE passage IN (SELECT id FROM passages WHERE document = ? AND start / ? = ?)""",
        *(extent.document, SEGMENT, extent.segment),
    )
    if not len(patch.indexes):
        database.rows("DELETE FROM patches WHERE passage = ?", extent.id)
        return
    database.put(
        "patches",
        passage=extent.id,
        words=len(passage.analysed_ids) - len(patch.dropped) + len(patch.indexes),
        dropped=blobs.pack_ints(patch.dropped),
        added=blobs.pack_ints(np.vstack([patch.indexes, patch.words])),
    )
