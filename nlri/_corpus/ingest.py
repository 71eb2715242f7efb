"""Reads the sources of `corpus add`, and sorts out the documents that the corpus has already."""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from nlri._corpus import order
from nlri._corpus.open import is_corpus, one_of
from nlri._corpus.store import catalog
from nlri._corpus.store.blobs import pack_json
from nlri._corpus.store.catalog import Address, DocumentEntry
from nlri._corpus.store.config import READING_OPTIONS, given, storable
from nlri._corpus.store.database import Database
from nlri._corpus.store.snapshot import Snapshot, StoredDocument, described
from nlri._files.places import error_at, warn_at
from nlri._model.errors import OptionError, warn
from nlri._model.messages import Message, OptionName
from nlri._model.settings import Settings
from nlri._sources.document import Document, Source, Text
from nlri._sources.files import STANDARD_INPUT, document_name
from nlri._sources.read import read_documents

_BUILT_IN_FIELDS = ("document", "section", "page")

_NO_CORRECTIONS = Message("corpus.texts-only", "its texts are added, but not its corrections")
_SAME_NAME = Message("corpus.same-name", "two texts have this name; give each its own")
_READ_OTHERWISE = Message(
    "corpus.read-otherwise", "now read without the {option} that it was added with"
)
_STAYS = Message(
    "corpus.document-stays",
    "{document} stays in the corpus, though it was not read from {source} this time; "
    "nlri corpus remove takes it out",
)
_BAD_META = Message(
    "corpus.bad-meta", "metadata needs a field and a value as text, not {name!r}={value!r}"
)
_BUILT_IN = Message(
    "corpus.built-in-field", "the field {name} comes from the text; choose another name"
)


class IncomingDocument(NamedTuple):
    """A document on its way in. `options` are as `StoredDocument.options` gives them."""

    address: Address
    document: Document
    options: dict[str, Any]
    digest: str


class SourceReader:
    """Iterating gives the documents that are new or changed."""

    def __init__(
        self,
        database: Database,
        sources: Sequence[Source | Document],
        meta: Mapping[str, str],
        settings: Settings,
    ) -> None:
        self.database = database
        self._sources = sources
        self._meta = meta
        self._settings = settings
        self._earlier = {entry.id for entry in catalog.present(database)}
        self._digests: dict[str, str] = {}
        self._by_source: list[list[Address]] = []

    def __iter__(self) -> Iterator[IncomingDocument]:
        for source in self._sources:
            with one_of(self._sources):
                yield from self._documents(source)

    def arrange(self) -> dict[Address, DocumentEntry]:
        """Once stored, put the documents in their places. Give all that were read."""
        database = self.database
        sources = [
            {each: entry for each in addresses if (entry := catalog.find(database, each))}
            for addresses in self._by_source
        ]
        entries = order.with_late_ones_placed(catalog.present(database), self._earlier)
        if not database.fact("ordered"):
            for own in sources:
                entries = order.gathered(entries, own.values()) if len(own) > 1 else entries
        catalog.put_in_order(database, entries)
        return {address: entry for own in sources for address, entry in own.items()}

    def _documents(self, source: Source | Document) -> Iterator[IncomingDocument]:
        origin = self._address(source)
        reading = self._earlier_reading(origin) | given(self._settings, READING_OPTIONS)
        options = {"source": origin.relative_path, "reading": reading}
        addresses: list[Address] = []
        self._by_source.append(addresses)
        for document in self._read(source, reading):
            name = document.outline.name
            addresses.append(self._address(name) if origin.path else Address(storable(name)))
            yield from self._if_changed(addresses[-1], document, options)
        if origin.path:
            self._warn_of_missing(origin, addresses)

    def _address(self, source: Source | Document) -> Address:
        if isinstance(source, Text | Document) or source == STANDARD_INPUT or is_corpus(source):
            return Address("")
        return Address.of_file(document_name(source), self.database.path)

    def _read(self, source: Source | Document, reading: dict[str, Any]) -> Iterator[Document]:
        if isinstance(source, Document):
            yield source
        elif is_corpus(source):
            snapshot = Snapshot.open(Path(source))
            if snapshot.database.value("SELECT count(*) FROM corrections"):
                warn_at(str(source), _NO_CORRECTIONS)
            yield from (each.whole for each in snapshot.documents())
        else:
            yield from read_documents(source, Settings(**reading))

    def _earlier_reading(self, origin: Address) -> dict[str, Any]:
        """A source that was added before is read in the same way."""
        for entry in catalog.within(self.database, origin._replace(name="")):
            options = StoredDocument(self.database, entry.id).options
            if entry.path == origin.path or options["source"] == origin.relative_path:
                return dict(options["reading"])
        return {}

    def _if_changed(
        self, address: Address, document: Document, options: dict[str, Any]
    ) -> Iterator[IncomingDocument]:
        entry = catalog.find(self.database, address)
        present = entry if entry and entry.position is not None else None
        earlier = StoredDocument(self.database, present.id).options if present else {}
        meta = {**earlier.get("meta", {}), **self._meta}
        document = _with_meta(document, meta)
        digest, key = _digest(document), address.path or address.name
        if key in self._digests:
            if self._digests[key] != digest:
                raise error_at(address.name, _SAME_NAME)
            return
        self._digests[key] = digest
        if present and present.digest == digest:
            return
        for name in earlier.get("reading", {}).keys() - options["reading"].keys():
            warn_at(address.name, _READ_OTHERWISE.fill(option=OptionName(name)))
        yield IncomingDocument(address, document, options | {"meta": meta}, digest)

    def _warn_of_missing(self, origin: Address, addresses: list[Address]) -> None:
        """A file that was renamed would otherwise count twice, unnoticed."""
        read = {address.path for address in addresses}
        within = catalog.within(self.database, origin._replace(name=""))
        if others := [entry for entry in within if entry.path not in read]:
            found = {catalog.find(self.database, address) for address in addresses}
            for entry in others:
                if entry not in found:
                    warn(_STAYS.fill(document=entry.name, source=origin.name))


def check_meta(meta: Mapping[str, str | None], *, may_remove: bool = False) -> None:
    for name, value in meta.items():
        is_value = (isinstance(value, str) and value) or (value is None and may_remove)
        if not (isinstance(name, str) and name and is_value):
            raise OptionError(_BAD_META.fill(name=name, value=value))
        if name in _BUILT_IN_FIELDS:
            raise OptionError(_BUILT_IN.fill(name=name))


def change_meta(stored: StoredDocument, meta: Mapping[str, str | None]) -> None:
    """Leave a document as adding it with these fields would have."""
    document = _with_meta(stored.whole, meta)
    stored.database.rows(
        "UPDATE documents SET options = ?, outline = ?, digest = ? WHERE id = ?",
        pack_json(stored.options | {"meta": {**stored.options["meta"], **meta}}),
        pack_json(described(document)["outline"]),
        _digest(document),
        stored.id,
    )


def _with_meta(document: Document, meta: Mapping[str, str | None]) -> Document:
    """A field whose value is None is taken away."""
    fields = {**document.outline.metadata, **meta}
    metadata = {name: value for name, value in fields.items() if value is not None}
    return replace(document, outline=replace(document.outline, metadata=metadata))


def _digest(document: Document) -> str:
    digest = hashlib.sha256(json.dumps(described(document), sort_keys=True).encode())
    digest.update(document.text.encode("utf-8", "surrogatepass"))
    return digest.hexdigest()[:32]
