"""Finds and reads the text tables that hold all linguistic knowledge."""

import codecs
import hashlib
import io
import lzma
from collections.abc import Callable, Collection, Iterator, Sequence
from contextvars import ContextVar
from copy import copy
from functools import cache
from itertools import compress, count, zip_longest
from pathlib import Path
from typing import NamedTuple, TypeVar

from nlri._files.places import error_at, line_of, warn_at
from nlri._model.errors import NlriError, message_of
from nlri._model.messages import Message
from nlri._model.settings import StrPath

Value = TypeVar("Value")

# Bytes. A library call may come once a sentence, so what is known of shipped tables is kept.
_SMALL = 10_000
# Bytes. It takes a while to read such a table, which happens only when it is compiled.
_LARGE = 1_000_000
# These serve the usage check, lists and levels, and do not change an analysis.
_NOT_FOR_ANALYSIS = ("usage-", "list-", "levels")
# The cells of so many characters fit a processor's cache.
_CHUNK = 100_000
_PACKAGE = Path(__file__).parents[1]
# Inside the package in a wheel, beside it in a checkout.
_SHIPPED = _PACKAGE / "tables" if (_PACKAGE / "tables").is_dir() else _PACKAGE.parent / "tables"

# Is told the name of a large table and the share of it that has been read, which ends at 1.
progress = ContextVar[Callable[[str, float], None]]("progress", default=lambda name, share: None)


class Row(NamedTuple):
    """One row of a table, which knows its place and so can be blamed or cited."""

    path: Path
    line: int
    cells: dict[str, str]

    @property
    def place(self) -> str:
        return f"{_table_name(self.path)}:{self.line}"

    def error(self, cause: Message | str) -> NlriError:
        return error_at(line_of(self.path, self.line), cause)

    def text(self, column: str) -> str:
        """A cell that must not be empty."""
        if not self.cells[column]:
            raise self.error(Message("tables.empty-cell", "{column} is empty", column=column))
        return self.cells[column]

    def choice(self, column: str, choices: Collection[str]) -> str:
        """A cell that must be one of `choices`."""
        if self.cells[column] not in choices:
            allowed = [choice or Message("tables.nothing", "(empty)") for choice in choices]
            cause = Message("tables.choice", "{column} is {value!r}, but must be one of {choices}")
            raise self.error(cause.fill(column=column, value=self.cells[column], choices=allowed))
        return self.cells[column]

    def choices(self, column: str, choices: Collection[str]) -> list[str]:
        """A cell of items parted by spaces, each of which must be one of `choices`."""
        items = self.cells[column].split()
        if odd := [item for item in items if item not in choices]:
            cause = Message("tables.item", "{column} holds {value!r}, which is none of {choices}")
            raise self.error(cause.fill(column=column, value=odd[0], choices=list(choices)))
        return items

    def number(self, column: str) -> float:
        """A cell that must be a finite number."""
        try:
            value = float(self.cells[column])
        except ValueError:
            value = float("inf")
        if not abs(value) < float("inf"):
            cause = Message("tables.number", "{column} is {value!r}, but must be a number")
            raise self.error(cause.fill(column=column, value=self.cells[column]))
        return value


class TableChunk(NamedTuple):
    """Neighbouring rows of a table."""

    path: Path
    lines: Sequence[int]
    cells: dict[str, Sequence[str]]

    def parsed(self, column: str, parse: Callable[[str], Value | Message]) -> list[Value]:
        """What `parse` gives for each cell, once for equal cells. A message tells of a fault."""
        cells, values = self.cells[column], {}
        for cell in dict.fromkeys(cells):
            if isinstance(value := parse(cell), Message):
                raise self.error(cells.index(cell), value)
            values[cell] = value
        return list(map(values.__getitem__, cells))

    def error(self, row: int, cause: Message) -> NlriError:
        return error_at(line_of(self.path, self.lines[row]), cause)


class Tables:
    """The shipped tables, each replaced by the file of the same name in `folder`.

    A large table may be stored as NAME.tsv.xz. Its name is NAME.tsv all the same.
    """

    def __init__(self, folder: StrPath | None = None) -> None:
        self.paths = dict(_shipped())
        if folder is None:
            return
        if not Path(folder).is_dir():
            raise error_at(Path(folder), Message("tables.no-folder", "no such folder of tables"))
        own = _tables_in(Path(folder))
        if not own.keys() & self.paths.keys():
            cause = Message("tables.none", "no file here has the name of a table in {shipped}")
            raise error_at(Path(folder), cause.fill(shipped=_SHIPPED))
        for name, path in own.items():
            if name in self.paths:
                self.paths[name] = path
            else:
                cause = Message("tables.unknown", "not used, since no shipped table has this name")
                warn_at(path, cause)

    def rows(self, name: str, *columns: str) -> Iterator[Row]:
        """The rows of the table `name`, whose header must have `columns`."""
        path = self.paths[name]
        is_kept = not self.is_replaced(name) and path.stat().st_size < _SMALL
        return iter(_kept_rows(path, columns)) if is_kept else read_rows(path, *columns)

    def is_replaced(self, name: str) -> bool:
        """Whether the user's folder has this table."""
        return self.paths[name] != _shipped()[name]

    def changed_rows(self, name: str) -> list[Row]:
        """The rows of a user's table that the shipped one does not have."""
        if not self.is_replaced(name):
            return []
        shipped = {frozenset(row.cells.items()) for row in read_rows(_shipped()[name])}
        return [row for row in self.rows(name) if frozenset(row.cells.items()) not in shipped]

    def compiled(self, kind: str, make: "Callable[[Tables], Value]", *names: str) -> Value:
        """What `make` builds from the tables `names`; it is kept until one of them changes."""
        from nlri._files.cache import cached

        chosen = copy(self)
        chosen.paths = {name: self.paths[name] for name in names}
        # Apart, so that editing a table again and again never pushes the shipped ones out.
        kind = f"own-{kind}" if any(map(self.is_replaced, names)) else kind
        return cached(kind, map(self._stamp, names), lambda: make(chosen))

    def digest(self) -> str:
        """A hash of the tables' contents, by which a count can be repeated."""
        names = (name for name in self.paths if not name.startswith(_NOT_FOR_ANALYSIS))
        return self.compiled("digest", Tables._digest, *names)

    def _digest(self) -> str:
        digests = (f"{name} {_digest(self.paths[name])}" for name in sorted(self.paths))
        return hashlib.sha256("\n".join(digests).encode()).hexdigest()[:16]

    def _stamp(self, name: str) -> str:
        """Changes with a table; a user's copy is not ours, since its changed rows are obeyed."""
        path = self.paths[name]
        return f"own {_digest(path)}" if self.is_replaced(name) else _shipped_stamp(path)


def read_rows(path: Path, *columns: str) -> Iterator[Row]:
    """Read tab-separated text with a header; blank lines and lines that begin "# " are skipped."""
    for chunk in read_columns(path, *columns):
        for number, cells in zip(chunk.lines, zip(*chunk.cells.values(), strict=True), strict=True):
            yield Row(path, number, dict(zip(chunk.cells, cells, strict=True)))


def read_lines(path: Path, *columns: str) -> Iterator[tuple[int, list[str]]]:
    """A quicker `read_rows`: each line's number, and its `columns` in order."""
    for chunk in read_columns(path, *columns):
        rows = zip(*map(chunk.cells.__getitem__, columns), strict=True)
        yield from zip(chunk.lines, map(list, rows), strict=True)


def read_columns(path: Path, *columns: str) -> Iterator[TableChunk]:
    """The quickest way through a large table: some thousand rows at a time, column by column."""
    header: list[str] = []
    for numbers, rows in _split(path):
        if not header:
            header, place = rows.pop(0), line_of(path, numbers.pop(0))
            if missing := [column for column in columns if column not in header]:
                cause = Message("tables.header", "the header lacks {columns}", columns=missing)
                raise error_at(place, cause)
        if max(map(len, rows), default=0) > len(header):
            at = next(at for at, cells in enumerate(rows) if len(cells) > len(header))
            cause = Message("tables.wide-row", "{cells} cells, but the header has {width}")
            cause = cause.fill(cells=len(rows[at]), width=len(header))
            raise error_at(line_of(path, numbers[at]), cause)
        if rows:
            rows[0] += [""] * (len(header) - len(rows[0]))
            cells = zip(header, zip_longest(*rows, fillvalue=""), strict=True)
            yield TableChunk(path, numbers, dict(cells))
    if not header:
        cause = Message("tables.empty", "the table is empty; it needs the header {columns}")
        raise error_at(path, cause.fill(columns=columns))


def _split(path: Path) -> Iterator[tuple[list[int], list[list[str]]]]:
    """Chunks of rows that are no comments, and their line numbers."""
    first = 1
    for lines in _read_text(path):
        is_row = [not (line.isspace() or line.startswith(("# ", '"# '))) for line in lines]
        rows = [line.rstrip("\n\t").split("\t") for line in compress(lines, is_row)]
        if '"' in "".join(lines):
            rows = [list(map(_unquote, cells)) for cells in rows]
        if rows:
            yield list(compress(count(first), is_row)), rows
        first += len(lines)


def _digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


@cache
def _shipped_stamp(path: Path) -> str:
    from nlri._files.cache import file_stamp

    return file_stamp(path)


@cache
def _kept_rows(path: Path, columns: tuple[str, ...]) -> list[Row]:
    return list(read_rows(path, *columns))


@cache
def _shipped() -> dict[str, Path]:
    return _tables_in(_SHIPPED)


def _tables_in(folder: Path) -> dict[str, Path]:
    """A plain table wins over a compressed one, from which it may have been unpacked to edit."""
    return {
        _table_name(path): path
        for ending in (".tsv.xz", ".tsv")
        for path in sorted([*folder.glob(f"*/*{ending}"), *folder.glob(f"*{ending}")])
    }


def _table_name(path: Path) -> str:
    return path.name.removesuffix(".xz")


def read_bytes(path: Path) -> bytes:
    """A table's bytes, unpacked if it is compressed."""
    try:
        data = path.read_bytes()
        return lzma.decompress(data) if path.suffix == ".xz" else data
    except OSError as error:
        raise error_at(path, message_of(error)) from error
    except lzma.LZMAError as error:
        cause = Message("tables.damaged", "the compressed table is damaged; copy it again")
        raise error_at(path, cause) from error


def _read_text(path: Path) -> Iterator[list[str]]:
    """A table's lines in chunks. The progress through a large one is reported."""
    data = read_bytes(path)
    text = io.TextIOWrapper(source := io.BytesIO(data), _encoding_of(path, data))
    while lines := text.readlines(_CHUNK):
        yield lines
        if len(data) >= _LARGE:
            progress.get()(_table_name(path), source.tell() / len(data))


def _encoding_of(path: Path, data: bytes) -> str:
    """Any of the encodings that Japanese Excel and Notepad save."""
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    for encoding in ("utf-16",) if wide else ("utf-8-sig", "cp932"):
        try:
            data.decode(encoding)
        except UnicodeDecodeError:
            continue
        return encoding
    cause = Message("tables.encoding", "the table is in an unknown encoding; save it as UTF-8")
    raise error_at(path, cause)


def _unquote(cell: str) -> str:
    """Undo the quotes that Excel puts around a cell with a comma or a quote in it."""
    if len(cell) > 1 and cell[0] == cell[-1] == '"':
        return cell[1:-1].replace('""', '"')
    return cell
