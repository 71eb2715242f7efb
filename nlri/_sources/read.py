"""From the sources that a user names to documents."""

from collections.abc import Iterator

from nlri._settings import Settings
from nlri._sources.document import Document, Outline, Source, Text
from nlri._sources.encoding import decode
from nlri._sources.files import document_name, list_files, load


def read_documents(source: Source, settings: Settings) -> Iterator[Document]:
    """The documents of a file, a folder, an archive, a Text, or "-" for standard input."""
    for file in list_files(source):
        name = document_name(file)
        text = (
            file.text
            if isinstance(file, Text)
            else decode(load(file), name, settings.encoding).text
        )
        yield Document(Outline(name), text.replace("\r\n", "\n").replace("\r", "\n"))
