"""Finds the files that a source names, and loads their bytes."""

import errno
import io
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import Any

from nlri._files.places import STANDARD_INPUT as STANDARD_INPUT
from nlri._files.places import (
    Located,
    error_at,
    warn_at,
)
from nlri._model.errors import NlriError, OptionError, SkippedInput, message_of, warn
from nlri._model.messages import Message, some_of
from nlri._model.settings import StrPath
from nlri._sources import limits
from nlri._sources.document import Source, Text
from nlri._sources.own import REPORT_ENDINGS, is_report
from nlri._sources.workbooks import OLE_MARK, is_xls
from nlri._text.order import natural_key

# What systems and editors leave in a folder, unseen by its owner.
_HIDDEN_PREFIXES = (".", "~$", "__MACOSX")
_HIDDEN_NAMES = ("thumbs.db", "desktop.ini", "icon\r")
# What lies beside texts without being one: pictures, sound, fonts, code, backups, corpus files.
_NOT_TEXTS = """
    .bmp .gif .heic .ico .jpeg .jpg .png .svg .tif .tiff .webp .m4a .mov .mp3 .mp4 .wav
    .otf .ttf .woff .woff2 .css .dtd .js .json .jsonl .py .rnc .rng .xsd .xsl
    .bak .lnk .tmp .url .nlri .nlri-journal .nlri-shm .nlri-wal
"""
PDF_MARK = b"%PDF-"
_PACKED = Message("source.packed", "of archives, only zip can be read; unpack it first")
_PICTURE = Message(
    "source.picture", "the text in a picture cannot be read; first make it a text or a PDF by OCR"
)
_CONVERSIONS = {
    **dict.fromkeys((b"\x89PNG\r\n", b"\xff\xd8\xff", b"GIF87a", b"GIF89a"), _PICTURE),
    **dict.fromkeys((b"II*\0", b"MM\0*"), _PICTURE),  # TIFF, which scanners write
    PDF_MARK: Message("source.pdf", "a PDF can be read only as a text, not as a list or a table"),
    OLE_MARK: Message(
        "source.old-office-file",
        "an old (.doc, Ichitaro) or password-protected Office file cannot be read; "
        "convert it: open it and save it as .docx or .xlsx, without a password",
    ),
    b"{\\rtf": Message(
        "source.rtf", "an RTF file cannot be read; convert it: open it in Word and save it as .docx"
    ),
    b"\x1f\x8b": _PACKED,
    b"\xfd7zXZ": _PACKED,
    b"7z\xbc\xaf": _PACKED,
    b"Rar!\x1a": _PACKED,
    b"SQLite format 3\0": Message(
        "source.database", "a database, not a text; a corpus file's name must end in .nlri"
    ),
}
_NAMED = 5

OWN_REPORT = Message("source.own-report", "left out, as a report of nlri")
_UNREADABLE = Message("source.unreadable", "cannot be read: {cause}")
_DENIED = Message(
    "source.denied", "cannot be read: {cause}; if it is open in Excel or another program, close it"
)
_MISSING = Message("source.missing", "no such file or folder")
_MISSING_WORD = Message(
    "source.missing-word",
    "no such file or folder; a word to find goes after {--query}, and a text in a file",
)


def list_files(source: Source) -> list[Source]:
    """A folder's files in natural order, none of them read; any other source stands for itself."""
    if isinstance(source, Text) or not is_folder(source):
        return [source]
    top = os.fspath(source)
    found = {document_name(path): path for path in _walk(top, set())}
    names = choose_texts(document_name(top), _without_reports(found))
    return [found[name] for name in names]


def _without_reports(files: dict[str, str]) -> Iterator[str]:
    for name, path in files.items():
        if suffix(name) in REPORT_ENDINGS and is_report(Path(path)):
            warn_at(name, OWN_REPORT)
        else:
            yield name


def is_folder(source: Source) -> bool:
    if isinstance(source, Text) or source == STANDARD_INPUT:
        return False
    # Path.is_dir raises for a name that is too long, and takes "" for the current folder.
    return os.path.isdir(source)  # noqa: PTH112


def choose_texts(container: str, names: Iterable[str]) -> list[str]:
    """Order the files of a folder or an archive, and say which are left out as not being texts."""
    ordered = sorted(names, key=path_key)
    endings = set(_NOT_TEXTS.split())
    if others := [PurePosixPath(name).name for name in ordered if suffix(name) in endings]:
        cause = Message("source.not-texts", "left out, as not texts: {files}")
        warn_at(container, cause.fill(files=some_of(others, _NAMED)))
    if len(others) == len(ordered):
        raise error_at(container, Message("source.no-texts", "there are no texts in it"))
    return [name for name in ordered if suffix(name) not in endings]


def path_key(name: str) -> list[str]:
    """Sorts documents' names folder by folder, and 2 before 10."""
    return [natural_key(part) for part in name.split("/")]


def is_hidden(name: str) -> bool:
    return name != ".." and (name.startswith(_HIDDEN_PREFIXES) or name.lower() in _HIDDEN_NAMES)


def suffix(name: str) -> str:
    return PurePosixPath(name).suffix.lower()


def document_name(source: Source) -> str:
    """The path as the user gave it, with "/" on every system, and fit to print."""
    if isinstance(source, Text):
        return source.name
    name = os.fspath(source).replace(os.sep, "/")
    return "/".join(map(_printable, name.split("/")))


def _printable(name: str) -> str:
    """A name that is not Unicode was most likely unpacked from a Japanese Windows archive."""
    try:
        name.encode()
    except UnicodeEncodeError:
        return os.fsencode(name).decode("cp932", "backslashreplace")
    return name


def folder_name(path: StrPath) -> str:
    """The name of the folder that a file is in, also where its path does not say."""
    parent = Path(path).absolute().parent
    return _printable(parent.resolve().name if parent.name == ".." else parent.name)


@contextmanager
def skipping() -> Iterator[None]:
    """Name a bad input and go on to the next. A bad option would spoil them all, and stops."""
    try:
        yield
    except OptionError:
        raise
    except NlriError as error:
        _skip(message_of(error))


def _skip(cause: Message) -> None:
    warn(Message("source.skipped", "skipped {cause}", cause=cause), SkippedInput)


def load(source: StrPath) -> bytes:
    """The bytes of a file or of standard input, unless they are of a kind that needs converting."""
    data = load_any(source)
    check_readable(document_name(source), data)
    return data


def load_any(source: StrPath) -> bytes:
    """The bytes of a file or of standard input, of whatever kind."""
    name = document_name(source)
    try:
        if source == STANDARD_INPUT:
            return _read_stream(name, sys.stdin.buffer)
        with open(source, "rb") as file:  # noqa: PTH123
            limits.check_size(name, os.fstat(file.fileno()).st_size, limits.FILE_BYTES)
            return file.read() if Path(source).is_file() else _read_stream(name, file)
    except FileNotFoundError:
        raise _missing(name) from None
    except PermissionError as error:
        raise error_at(name, _DENIED.fill(cause=message_of(error))) from error
    except (OSError, ValueError) as error:
        # Windows calls a name with a wildcard invalid, where others find no such file.
        if getattr(error, "errno", None) == errno.EINVAL and not os.path.lexists(source):
            raise _missing(name) from None
        raise error_at(name, _UNREADABLE.fill(cause=message_of(error))) from error


def _missing(name: str) -> NlriError:
    is_words = not name.isascii() and set(name).isdisjoint("./")
    return error_at(name, _MISSING_WORD if is_words else _MISSING)


def check_readable(name: str, data: bytes) -> None:
    if not data:
        raise error_at(name, Message("source.empty", "it is empty"))
    for signature, advice in _CONVERSIONS.items():
        if data.startswith(signature) and not is_xls(name, data):
            raise error_at(name, advice)


def _read_stream(name: str, stream: Any) -> bytes:
    """Read what has no size until it has ended, such as a pipe."""
    data = io.BytesIO()
    # A terminal says only once that its input has ended, which `read` would keep to itself.
    while chunk := stream.read1(limits.MEGABYTE):
        data.write(chunk)
        limits.check_size(name, data.tell(), limits.FILE_BYTES)
    return data.getvalue()


def _walk(folder: str, seen: set[Path]) -> Iterator[str]:
    """Links are followed, but each folder is entered once."""
    seen.add(Path(folder).resolve())
    try:
        with os.scandir(folder) as scan:
            entries = sorted(scan, key=lambda entry: (entry.is_symlink(), entry.name))
    except OSError as error:
        _skip(Located(document_name(folder), _UNREADABLE.fill(cause=message_of(error))))
        return
    for entry in entries:
        path = Path(entry.path)
        if is_hidden(entry.name):
            continue
        if not path.is_dir():
            # A broken link is reported when it is read; a pipe or a device would never end.
            if path.is_file() or not path.exists():
                yield entry.path
        elif path.resolve() not in seen:
            yield from _walk(entry.path, seen)
