"""A corpus file, and all that can be done to it."""

from collections.abc import Callable, Collection, Iterable, Mapping

from nlri._corpus import listing, order
from nlri._corpus.analyzing import add_documents, reanalyze_documents
from nlri._corpus.corpus_file import CorpusFile
from nlri._corpus.corrections import history
from nlri._corpus.corrections.editor import warn_of_skipped
from nlri._corpus.ingest import SourceReader, change_meta, check_meta
from nlri._corpus.listing import Record
from nlri._corpus.open import Sources, listed
from nlri._corpus.store import catalog
from nlri._corpus.store.blobs import pack_text
from nlri._corpus.store.config import (
    storable,
)
from nlri._corpus.store.database import Database, create
from nlri._corpus.store.snapshot import Snapshot, StoredDocument
from nlri._corpus.writer import Progress
from nlri._files.places import error_at
from nlri._model.errors import NlriError
from nlri._model.messages import Message
from nlri._model.settings import DEFAULT_SETTINGS, Settings, StrPath
from nlri._sources.document import Document, Source

# Gives the ids of some corrections.
_Choice = Callable[[Database], list[int]]

_NOTHING_TO_UNDO = Message("correction.none-to-undo", "there is no correction to take back")
_NOTHING_TO_REDO = Message("correction.none-to-redo", "there is no correction to put back")


class Corpus(CorpusFile):
    """The corpus file at `path`, whose name ends in .nlri. `add` creates it if need be.

    It holds no file open between calls, and can be given as a source to any function.
    """

    def __repr__(self) -> str:
        return f"Corpus({str(self.path)!r})"

    def documents(self) -> list[Record]:
        """A record of each document, in the corpus's order."""
        with self._reading() as snapshot:
            return listing.documents(snapshot)

    def provenance(self) -> dict[str, str]:
        """The release, engine and tables that made the analysis."""
        with self._reading() as snapshot:
            return snapshot.provenance

    def add(
        self,
        sources: Sources | Iterable[Source | Document],
        *,
        meta: Mapping[str, str] | None = None,
        settings: Settings = DEFAULT_SETTINGS,
        progress: Progress | None = None,
    ) -> dict[str, str]:
        """Analyse and keep texts; say of each whether it was added, replaced or unchanged.

        They are saved as they are done. Options that `settings` leaves out are the corpus's.
        `progress` is called with a document's name, its characters done, and its length.
        """
        sources = listed(sources)
        check_meta(meta or {})
        is_new = not self.path.exists()
        create(self.path)
        try:
            with self._database() as database:
                reader = SourceReader(database, sources, meta or {}, settings)
                outcomes = add_documents(reader, settings, progress)
        except NlriError:
            if is_new and not self.documents():
                self.path.unlink()
            raise
        changed = {name for name, outcome in outcomes.items() if outcome != "unchanged"}
        listing.warn_of_misfits(self.path, self.corrections(), changed)
        return outcomes

    def remove(self, documents: StrPath | Iterable[StrPath], *, exact: bool = False) -> list[str]:
        """Take out documents by their names or paths, or whole folders; give their names.

        With `exact`, a name means only the document that is listed under it.
        """
        with self._writing() as writer:
            entries = catalog.named(writer.database, documents, exact)
            writer.remove(entry.id for entry in entries)
        with self._database() as database:
            database.scrub()
        names = [entry.name for entry in entries]
        listing.warn_of_misfits(self.path, self.corrections(), names)
        return names

    def reorder(
        self,
        documents: StrPath | Iterable[StrPath] | None = None,
        *,
        before: StrPath | None = None,
        after: StrPath | None = None,
    ) -> list[str]:
        """Put documents or folders together in the order given; give all names in the new order.

        They go `before` or `after` another, or else to where the earliest of them stood.
        Without `documents`, all are put in the natural order of their names.
        """
        with self._writing() as writer:
            database = writer.database
            entries = catalog.present(database)
            if documents is None:
                moved = order.natural(entries)
            else:
                moved = catalog.named(database, documents)
            sides = [
                [] if each is None else catalog.named(database, each) for each in (before, after)
            ]
            entries = order.gathered(entries, moved, *sides)
            catalog.put_in_order(database, entries)
            database.set_fact("ordered", documents is not None)
        return [entry.name for entry in entries]

    def set_meta(
        self, documents: StrPath | Iterable[StrPath], meta: Mapping[str, str | None]
    ) -> list[str]:
        """Change fields of documents or folders, and give their names. None takes a field away."""
        check_meta(meta, may_remove=True)
        with self._writing() as writer:
            entries = catalog.named(writer.database, documents)
            for entry in entries:
                change_meta(StoredDocument(writer.database, entry.id), meta)
        return [entry.name for entry in entries]

    def word_lists(self) -> dict[str, str]:
        """The lists of words that are kept with the corpus, each by its name."""
        with self._reading() as snapshot:
            return snapshot.word_lists()

    def keep_word_list(self, name: str, text: str | None) -> None:
        """Keep a list of words, such as "known" or "stop", as it was typed. None removes it."""
        name = storable(name)
        with self._writing() as writer:
            if not text:
                writer.database.rows("DELETE FROM word_lists WHERE name = ?", name)
            elif text != Snapshot(writer.database).word_lists().get(name):
                writer.database.put("word_lists", name=name, content=pack_text(text))

    def reanalyze(
        self,
        *,
        settings: Settings = DEFAULT_SETTINGS,
        reset: bool | Collection[str] = False,
        progress: Progress | None = None,
    ) -> None:
        """Analyse all texts anew, whole or not at all. Corrections stay in force.

        Options that `settings` leaves out stay as they were, or with `reset` become the defaults:
        all of them, or those that it names.
        """
        with self._database() as database:
            reanalyze_documents(database, settings, reset, progress)
        listing.warn_of_misfits(self.path, self.corrections())

    def correct(
        self,
        sheet: Source,
        *,
        encoding: str | None = None,
        details: bool = False,
        preview: bool = False,
    ) -> list[Record]:
        """Apply the edited rows of a review sheet as one batch, and give its `corrections`.

        With `preview`, nothing is saved.
        """
        from nlri._corpus.corrections.sheets.read import read_sheet

        with self._editing(keep=not preview) as editor:
            effect = editor.record(read_sheet(sheet, encoding, editor.locator))
            made = listing.corrections(editor.now(), effect.corrections, details=details)
        warn_of_skipped(effect)
        return made

    def withdraw(self, ids: int | Iterable[int], *, details: bool = False) -> list[Record]:
        """Take back any corrections, and give them as they were. The others stay in force."""
        return self._withdraw(lambda _: _numbers(ids), details)

    def restore(self, ids: int | Iterable[int], *, details: bool = False) -> list[Record]:
        """Put withdrawn corrections back in force, in their old order, and give them."""
        return self._restore(lambda _: _numbers(ids), details)

    def undo(self, *, details: bool = False) -> list[Record]:
        """Withdraw the last batch, and give its `corrections` as they were."""
        return self._withdraw(history.to_undo, details)

    def redo(self, *, details: bool = False) -> list[Record]:
        """Restore what was withdrawn last, and give its `corrections`."""
        return self._restore(history.to_redo, details)

    def corrections(self, *, details: bool = False) -> list[Record]:
        """A record of each correction in force, oldest first.

        With `details`, the withdrawn ones are there too, and a record has its `id` and more.
        """
        with self._reading() as snapshot:
            read = history.read_corrections if details else history.in_force
            return listing.corrections(snapshot, read(snapshot.database), details=details)

    def export(self, kind: str, output: StrPath | None = None, *, checked: bool = False) -> None:
        """Write the corrections as a "dictionary", or the text as "gold" or "conllu".

        With `checked`, the text is only the sentences that have a correction and no doubt left.
        """
        from nlri._corpus.corrections.export import export

        with self._reading() as snapshot:
            export(snapshot, kind, output, checked=checked)

    def _withdraw(
        self, choose: _Choice, details: bool, revision: str | None = None
    ) -> list[Record]:
        with self._editing(revision) as editor:
            if not (chosen := editor.chosen(choose(editor.database), withdrawn=False)):
                raise error_at(self.path, _NOTHING_TO_UNDO)
            records = listing.corrections(editor.now(), chosen, details=details)
            editor.withdraw(chosen)
            return records

    def _restore(self, choose: _Choice, details: bool) -> list[Record]:
        with self._editing() as editor:
            if not (chosen := editor.chosen(choose(editor.database), withdrawn=True)):
                raise error_at(self.path, _NOTHING_TO_REDO)
            editor.restore(chosen)
            return listing.corrections(editor.now(), chosen, details=details)


def _numbers(ids: int | Iterable[int]) -> list[int]:
    return [ids] if isinstance(ids, int) else list(ids)
