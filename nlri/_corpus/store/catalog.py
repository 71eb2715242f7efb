"""Which documents a corpus has, what each is known by, and their order."""

import os
import sys
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from nlri._corpus.open import listed
from nlri._corpus.store.config import storable
from nlri._corpus.store.database import Database
from nlri._files.places import error_at
from nlri._model.messages import Message
from nlri._model.settings import StrPath
from nlri._sources.files import document_name

_NO_DOCUMENT = Message(
    "corpus.no-document", "it has no document {name}; see: nlri corpus list {path}"
)


class Address(NamedTuple):
    """A document's name, and where its file was: in full, and as seen from the corpus file.

    Either path still holds after a move: the one if the corpus moved, the other if both did.
    """

    name: str
    path: str | None = None
    relative_path: str | None = None

    @classmethod
    def of_file(cls, name: str, corpus: Path) -> "Address":
        path = _real(Path(name))
        try:
            relative = Path(os.path.relpath(path, _real(corpus).parent))
        except ValueError:  # on another drive
            relative = path
        return cls(storable(name), storable(path.as_posix()), storable(relative.as_posix()))


class DocumentEntry(NamedTuple):
    """A document that was removed has no `position`; it stays only for its corrections' sake."""

    id: int
    position: int | None
    name: str
    path: str | None
    digest: str


def find(database: Database, address: Address) -> DocumentEntry | None:
    """The document that has come from this file before."""
    for column in ("path", "relative_path"):
        if found := _entries(database, f"{column} = ?", getattr(address, column)):
            return found[0]
    for entry in _entries(database, "name = ?", address.name):
        # Two files of one name, given from different folders, are two documents.
        if not (entry.path and address.path and _exists(Path(entry.path))):
            return entry
    return None


def free_name(database: Database, address: Address) -> str:
    """The name for a new document: its own, or its whole path if that is taken."""
    taken = _entries(database, "name = ?", address.name)
    return address.path if taken and address.path else address.name


def within(database: Database, address: Address) -> list[DocumentEntry]:
    """The documents from a file, a folder or an archive."""
    for column, value in address._asdict().items():
        # "0" follows "/", and an index finds such a range at once.
        inside = f"{column} = ?1 OR ({column} > ?1 || '/' AND {column} < ?1 || '0')"
        entries = _entries(database, inside, value) if value else []
        if found := [entry for entry in entries if entry.position is not None]:
            return found
    return []


def named(
    database: Database, documents: StrPath | Iterable[StrPath], exact: bool = False
) -> list[DocumentEntry]:
    """The documents that some names, paths or folders stand for; with `exact`, names only."""
    found: list[DocumentEntry] = []
    for name in map(document_name, listed(documents)):
        address = Address(storable(name)) if exact else Address.of_file(name, database.path)
        entries = within(database, address)
        entries = [each for each in entries if each.name == address.name or not exact]
        if not (entries and name):
            raise error_at(database.path, _NO_DOCUMENT.fill(name=name, path=database.path))
        found += entries
    return list(dict.fromkeys(found))


def next_position(database: Database) -> int:
    return int(database.value("SELECT coalesce(max(position), 0) + 1 FROM documents"))


def present(database: Database) -> list[DocumentEntry]:
    """All documents, in their order."""
    return _entries(database, "position NOT NULL")


def put_in_order(database: Database, entries: list[DocumentEntry]) -> None:
    """`entries` are those of `present`, in another order."""
    positions = sorted(entry.position or 0 for entry in entries)
    for position, entry in zip(positions, entries, strict=True):
        if position != entry.position:
            database.rows("UPDATE documents SET position = ? WHERE id = ?", position, entry.id)


def _entries(database: Database, where: str, *values: object) -> list[DocumentEntry]:
    query = (
        f"SELECT {', '.join(DocumentEntry._fields)} FROM documents WHERE {where} ORDER BY +position"
    )
    return [DocumentEntry._make(row) for row in database.rows(query, *values)]


def _exists(path: Path) -> bool:
    """A member of an archive or a workbook is named as if that file were a folder."""
    return any(os.path.isfile(each) for each in (path, *path.parents))  # noqa: PTH113


def _real(path: Path) -> Path:
    """The one path of a file, however it was typed."""
    return _as_on_disk(path.resolve()) if sys.platform == "darwin" else path.resolve()


def _as_on_disk(path: Path) -> Path:
    """macOS finds a name in any letter case, and が as か with a mark; `resolve` mends neither."""
    if path == path.parent:
        return path
    folder = _as_on_disk(path.parent)
    try:
        spellings = _spellings(folder, folder.stat().st_mtime_ns)
    except OSError:
        return folder / path.name
    return folder / (spellings.get(path.name) or spellings.get(_folded(path.name), path.name))


@lru_cache(32)
def _spellings(folder: Path, _changed: int) -> dict[str, str]:
    """Each name in a folder, under itself and under its folded form."""
    names = [each.name for each in folder.iterdir()]
    return {_folded(name): name for name in names} | {name: name for name in names}


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()
