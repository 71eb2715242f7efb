"""Opens a corpus file, and says in plain words what SQLite finds wrong with it."""

import contextlib
import os
import sqlite3
import sys
import weakref
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, TypeVar

from nlri._corpus.store import blobs, manifest
from nlri._corpus.store.migrations import FORMAT, FORMAT_1_FACTS, migrate
from nlri._files.places import error_at, warn_at
from nlri._model.errors import NlriError
from nlri._model.messages import Message

Value = TypeVar("Value")

_APPLICATION = int.from_bytes(b"NLRI")
_PATIENCE = 30  # seconds that one writer waits for another
_DAMAGED = Message(
    "corpus.damaged", "the corpus is damaged; restore it from a copy, or add its texts to a new one"
)
_FOREIGN = Message(
    "corpus.foreign",
    "this is not a corpus file; one is made by: nlri corpus add NAME.nlri SOURCE...",
)
_MISSING = Message("corpus.missing", "no such corpus; make it with: nlri corpus add {path} SOURCE")
_READ_ONLY = Message(
    "corpus.read-only",
    "the corpus or its folder is read-only; copy it to a place where you may write",
)
_NEWER = Message(
    "corpus.newer",
    "the corpus has format {format}, which is newer than this release's ({own}); "
    "upgrade nlri to open it",
    own=FORMAT,
)
_MIGRATED = Message(
    "corpus.migrated",
    "the corpus was migrated from format {old} to format {new}, with its analysis and all its "
    "corrections; older releases of nlri cannot open it any more",
    new=FORMAT,
)
_OLD_SQLITE = Message(
    "corpus.old-sqlite",
    "writing a corpus needs SQLite 3.35, and this Python has {version}; install a newer Python",
)
_CAUSES = {
    sqlite3.SQLITE_BUSY: Message(
        "corpus.busy", "another program is writing to the corpus; try again when it is done"
    ),
    sqlite3.SQLITE_CANTOPEN: Message(
        "corpus.cannot-open", "cannot be opened; check that you may read it and write to its folder"
    ),
    sqlite3.SQLITE_FULL: Message(
        "corpus.disk-full", "the disk is full; what was saved is safe, so make room and try again"
    ),
    sqlite3.SQLITE_IOERR: Message(
        "corpus.disk-failed",
        "the disk failed or is full; what was saved is safe, so run this again",
    ),
    sqlite3.SQLITE_NOTADB: _FOREIGN,
    sqlite3.SQLITE_READONLY: _READ_ONLY,
}
_BLOBS = {
    "facts": "value",
    "files": "content",
    "documents": "options, outline, marks",
    "passages": "sentences, forms, spans, text",
    "segments": "forms, counts, lines, sentences, words",
    "forms": "content",
    "form_index": "content",
    "corrections": "content",
    "places": "starts",
    "strays": "anchor",
    "patches": "dropped, added",
    "word_lists": "content",
}


class Database:
    """One connection to a corpus file, which closes when nothing refers to it any more."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.revision = ""  # as this connection last saved it
        if not path.is_file():
            raise error_at(path, _MISSING.fill(path=path))
        self._explained = _Explained(path)
        with self._explained:
            self._connection = sqlite3.connect(
                _address(path),
                timeout=_PATIENCE,
                isolation_level=None,
                check_same_thread=False,
                uri=True,
            )
        self.close = weakref.finalize(self, self._connection.close)
        try:
            self._check_format()
        except NlriError:
            self.close()
            raise

    def _check_format(self) -> None:
        if self.value("PRAGMA application_id") != _APPLICATION:
            raise error_at(self.path, _FOREIGN)
        if self.format > FORMAT:
            raise error_at(self.path, _NEWER.fill(format=self.format))
        if self.format < 1:
            raise self.damaged()
        self.rows("PRAGMA trusted_schema = OFF")

    @property
    def format(self) -> int:
        """Asked anew each time, since another program may have migrated the file."""
        return int(self.value("PRAGMA user_version"))

    def rows(self, statement: str, *values: object) -> list[Any]:
        with self._explained:
            return self._connection.execute(statement, values).fetchall()

    def value(self, statement: str, *values: object) -> Any:
        """The first cell of a result, or None if it has no rows."""
        rows = self.rows(statement, *values)
        return rows[0][0] if rows else None

    def put(self, table: str, **cells: Any) -> int:
        """Add a row, or update the one with the same key. Give its id, if the table has ids."""
        marks = ", ".join("?" * len(cells))
        updates = ", ".join(f"{name} = excluded.{name}" for name in cells)
        self.rows(
            f"INSERT INTO {table} ({', '.join(cells)}) VALUES ({marks}) "
            f"ON CONFLICT DO UPDATE SET {updates}",
            *cells.values(),
        )
        return int(cells.get("id") or self.value("SELECT last_insert_rowid()"))

    def unpack(self, unpack: Callable[[object], Value], blob: object) -> Value:
        try:
            return unpack(blob)
        except (blobs.CorruptBlob, ValueError) as error:
            raise self.damaged() from error

    def fact(self, name: str) -> Any:
        if name in FORMAT_1_FACTS and self.format == 1:
            return FORMAT_1_FACTS[name]
        blob = self.value("SELECT value FROM facts WHERE name = ?", name)
        return self.unpack(blobs.unpack_json, blob)

    def set_fact(self, name: str, value: object) -> None:
        self.put("facts", name=name, value=blobs.pack_json(value))

    def damaged(self) -> NlriError:
        return error_at(self.path, _DAMAGED)

    def check(self, tables: Iterable[str] = manifest.WORDS) -> None:
        """Refuse the file unless some tables have the rows that were written. This is quick."""
        if self.format > 1:
            found = manifest.checksums(self.rows, tables)
            if not found.items() <= self.fact("manifest").items():
                raise self.damaged()

    def verify(self) -> None:
        """Read the whole file, and refuse it if any part is damaged."""
        with self.reading():
            if self.value("PRAGMA integrity_check(1)") != "ok":
                raise self.damaged()
            self.check(manifest.ALL)
            tables = {name for (name,) in self.rows("SELECT name FROM sqlite_master")}
            with self._explained:
                for table in tables & _BLOBS.keys():
                    for row in self._connection.execute(f"SELECT {_BLOBS[table]} FROM {table}"):
                        for blob in row:
                            self.unpack(blobs.unseal, blob)

    @contextlib.contextmanager
    def reading(self) -> Iterator[None]:
        """A transaction that sees the file as it is now, whatever others write to it."""
        self.rows("BEGIN")
        try:
            yield
        finally:
            self._roll_back()

    @contextlib.contextmanager
    def writing(
        self, *, keep: bool = True, before_commit: Callable[["Database"], None] | None = None
    ) -> Iterator[None]:
        """A transaction: all of it is saved, under a new revision, or none of it.

        An older file is migrated in it, and so stays as it was unless something is saved.
        """
        self._begin_writing()
        try:
            if self.fact("revision") != self.revision:
                self.check(manifest.ALL)  # or the new manifest would vouch for the damage
            old = self.format
            migrate(self)
            changes = self._connection.total_changes
            yield
            if keep and self._connection.total_changes != changes:
                if before_commit:
                    before_commit(self)
                self._commit()
                if old != FORMAT:
                    warn_at(self.path, _MIGRATED.fill(old=old))
        finally:
            self._roll_back()

    def scrub(self) -> None:
        """Write the file anew, since SQLite leaves scraps of rows that it has moved."""
        with contextlib.suppress(NlriError):  # without room for that, the rest is still done
            self.rows("VACUUM")

    def _begin_writing(self) -> None:
        if sqlite3.sqlite_version_info < (3, 35):
            raise error_at(self.path, _OLD_SQLITE.fill(version=sqlite3.sqlite_version))
        if not _is_writable(self.path):
            raise error_at(self.path, _READ_ONLY)
        for pragma in ("foreign_keys = ON", "synchronous = FULL", "secure_delete = ON"):
            self.rows(f"PRAGMA {pragma}")
        # A checkpoint after each commit keeps the one file whole without its log.
        self.rows("PRAGMA wal_autocheckpoint = 1")
        self.rows("BEGIN IMMEDIATE")

    def _commit(self) -> None:
        revision = _new_revision()
        self.set_fact("revision", revision)
        self.set_fact("manifest", manifest.checksums(self.rows))
        self.rows("COMMIT")
        self.revision = revision

    def _roll_back(self) -> None:
        with contextlib.suppress(sqlite3.Error):
            self._connection.rollback()


def create(path: Path) -> None:
    """Make an empty corpus, unless there is a file already. It appears whole or not at all."""
    if path.exists():
        return
    if not path.parent.is_dir():
        cause = Message("corpus.no-folder", "there is no folder {folder}; create it first")
        raise error_at(path, cause.fill(folder=path.parent))
    draft = path.with_name(f".nlri-{_new_revision()}.new")
    try:
        with _Explained(path), contextlib.closing(sqlite3.connect(draft)) as connection:
            connection.execute("PRAGMA synchronous = OFF")
            connection.executescript(Path(__file__).with_name("schema.sql").read_text("utf-8"))
            facts = {
                **{"revision": _new_revision(), "settings": {}, "provenance": {}, "ordered": False},
                **{"forms": 0, "fields": {}, "missing": []},
                "manifest": manifest.checksums(lambda query: []),
            }
            rows = [(name, blobs.pack_json(value)) for name, value in facts.items()]
            connection.executemany("INSERT INTO facts VALUES (?, ?)", rows)
            connection.commit()
            connection.execute("PRAGMA synchronous = FULL")
            connection.execute("PRAGMA journal_mode = WAL")
        _publish(draft, path)
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _publish(draft: Path, path: Path) -> None:
    if path.exists():
        return
    # The log of a corpus that was deleted would be played into the new one.
    _log_of(path).unlink(missing_ok=True)
    try:
        path.hardlink_to(draft)  # unlike renaming, this never replaces another process's file
    except FileExistsError:
        pass
    except OSError:
        draft.rename(path)


def _new_revision() -> str:
    return os.urandom(8).hex()


def _log_of(path: Path) -> Path:
    return Path(f"{path.resolve()}-wal")


def _is_writable(path: Path) -> bool:
    if sys.platform == "win32":
        # There, `os.access` sees neither a read-only share nor a user's rights.
        with contextlib.suppress(OSError), path.open("r+b"):
            return True
        return False
    return os.access(path, os.W_OK) and os.access(path.resolve().parent, os.W_OK)


def _address(path: Path) -> str:
    # SQLite takes no host in a URI, so a Windows share is written file:////host/share.
    address = path.resolve().as_uri()
    if not address.startswith("file:///"):
        address = address.replace("file://", "file:////", 1)
    if _is_writable(path):
        return f"{address}?mode=rw"
    # Sharing needs files beside the corpus; where there are none, nobody is writing.
    return f"{address}?mode=ro" if _log_of(path).exists() else f"{address}?immutable=1"


class _Explained(contextlib.AbstractContextManager[None]):
    """Turns SQLite's errors into ours. A class is entered faster than a generator."""

    def __init__(self, path: Path) -> None:
        self._path = path

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if error is None or isinstance(error, sqlite3.ProgrammingError):
            return
        if isinstance(error, sqlite3.DatabaseError | UnicodeDecodeError):
            primary_code = getattr(error, "sqlite_errorcode", 0) & 0xFF
            raise error_at(self._path, _CAUSES.get(primary_code, _DAMAGED)) from error
