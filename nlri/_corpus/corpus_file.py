"""Opens a corpus for one call: to read it, to write it, or to correct it."""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from pathlib import Path

from nlri._analysis.pipeline import Pipeline
from nlri._corpus.corrections.batch import AnyEdit
from nlri._corpus.corrections.editor import Editor
from nlri._corpus.corrections.effect import Effect
from nlri._corpus.open import is_corpus
from nlri._corpus.store.config import (
    AnalysisConfig,
)
from nlri._corpus.store.database import Database
from nlri._corpus.store.snapshot import Snapshot
from nlri._corpus.writer import Writer
from nlri._files.places import Located, error_at
from nlri._model.errors import NlriError
from nlri._model.messages import Message
from nlri._model.settings import StrPath

_NOT_A_CORPUS = Message(
    "corpus.not-named",
    "this is not a corpus file; name one first, as in: nlri corpus add NAME.nlri SOURCE...",
)
_STALE = Message("corpus.stale", "the corpus has changed meanwhile; look again")


class StaleRevision(NlriError):
    """The corpus has changed since the caller last looked at it."""


class CorpusFile:
    """The part of `Corpus` that is not public. The workbench uses it too."""

    def __init__(self, path: StrPath) -> None:
        self.path = Path(path)
        if not is_corpus(self.path):
            raise error_at(str(path), _NOT_A_CORPUS)
        self._verified = False
        self._loaded: tuple[dict[str, str], Pipeline] | None = None

    def __fspath__(self) -> str:
        return str(self.path)

    def _revision(self) -> str:
        """A stamp that changes whenever the content does."""
        with contextlib.closing(Database(self.path)) as database:
            return str(database.fact("revision"))

    def _edit(self, edits: Sequence[AnyEdit], revision: str | None = None) -> Effect:
        """Like `correct`, but only if the corpus is still at `revision`."""
        with self._editing(revision) as editor:
            return editor.record(edits)

    @contextlib.contextmanager
    def _editing(self, revision: str | None = None, *, keep: bool = True) -> Iterator[Editor]:
        with (
            self._writing(revision, keep=keep) as writer,
            contextlib.closing(Editor(writer.database, writer.corrections)) as editor,
        ):
            yield editor

    def _pipeline(self) -> Pipeline:
        """The engine with the corpus's options, loaded once."""
        with contextlib.closing(Database(self.path)) as database:
            provenance = database.fact("provenance")
            if self._loaded is None or self._loaded[0] != provenance:
                self._loaded = provenance, AnalysisConfig.read(database).pipeline()
        return self._loaded[1]

    @contextlib.contextmanager
    def _database(self) -> Iterator[Database]:
        with contextlib.closing(Database(self.path)) as database:
            if not self._verified:
                database.verify()
                self._verified = True
            yield database

    @contextlib.contextmanager
    def _reading(self) -> Iterator[Snapshot]:
        with self._database() as database, database.reading():
            database.check()
            yield Snapshot(database)

    @contextlib.contextmanager
    def _writing(self, revision: str | None = None, *, keep: bool = True) -> Iterator[Writer]:
        pipeline: Callable[[], Pipeline] = cache(self._pipeline)
        with self._database() as database:
            writer = Writer(database, pipeline)
            with writer.transaction(keep=keep):
                if revision not in (None, database.fact("revision")):
                    raise StaleRevision(Located(self.path, _STALE))
                yield writer
