"""From the sources that a user names to documents."""

from collections.abc import Iterator
from pathlib import Path

from nlri._settings import Settings
from nlri._sources.document import Document, Outline, Source, Text


def read_documents(source: Source, settings: Settings) -> Iterator[Document]:
    """The documents of a file, a folder, an archive, a Text, or "-" for standard input."""
    if isinstance(source, Text):
        yield Document(Outline(source.name), source.text)
    else:
        yield Document(Outline(str(source)), Path(source).read_text(settings.encoding or "utf-8"))
