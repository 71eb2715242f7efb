"""Reads gold files: a TSV of words under each sentence, or a UD Japanese treebank."""

import gzip
import io
import lzma
import zlib
from collections.abc import Callable, Iterator
from typing import NamedTuple

from nlri._files.places import error_at, line_of
from nlri._model.messages import Message
from nlri._model.settings import StrPath
from nlri._model.word import PARTS_OF_SPEECH
from nlri._sources.encoding import decode
from nlri._sources.files import check_readable, load_any
from nlri._text.characters import has_japanese, without_spaces

MOST_BYTES = 1 << 29
_UNPACKERS: dict[bytes, Callable[[io.BytesIO], io.BufferedIOBase]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ\x00": lzma.open,
}

_NO_GOLD = Message(
    "gold.format",
    "neither a gold TSV nor CoNLL-U; "
    'a gold TSV has a line "# TEXT" above the words of each sentence',
)
_OTHER_WORDS = Message(
    "gold.words",
    "the words do not add up to this sentence; list every word and sign, as it is spelt there",
)

# Lines with their numbers.
Lines = list[tuple[int, str]]


class Label(NamedTuple):
    """A word as a gold file or an engine gives it. An empty field is not scored."""

    surface: str
    reading: str = ""
    lemma: str = ""
    pos: str = ""
    doubt: str = ""
    lexeme: str = ""
    tag: str = ""


class Sentence(NamedTuple):
    line: int
    text: str
    words: list[Label]


def read_lines(path: StrPath, encoding: str | None) -> Lines:
    """The lines of a file, which may be packed with gzip or xz."""
    data = load_any(path)
    for magic, unpack in _UNPACKERS.items():
        if data.startswith(magic):
            try:
                with unpack(io.BytesIO(data)) as file:
                    data = file.read(MOST_BYTES + 1)
            except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
                cause = Message("gold.damaged", "the packed file is damaged; fetch it again")
                raise error_at(str(path), cause) from error
    if len(data) > MOST_BYTES:
        cause = Message("gold.large", "a gold file may hold {most} MB; split it")
        raise error_at(str(path), cause.fill(most=MOST_BYTES >> 20))
    check_readable(str(path), data)
    text = decode(data, str(path), encoding).text
    return list(enumerate(io.StringIO(text, newline=None).read().split("\n"), 1))


def read_tsv(lines: Lines, name: str) -> Iterator[Sentence]:
    """Each sentence is a line "# TEXT", and then a line for each word."""
    sentence = None
    for number, line in lines:
        cells = [_unquote(cell) for cell in line.split("\t")]
        if cells[0].startswith("# "):
            yield from [sentence] if sentence else []
            sentence = Sentence(number, " ".join(cells).removeprefix("# ").rstrip(), [])
        elif line.strip() and sentence:
            sentence.words.append(_label(cells, name, number))
        elif line.strip():
            raise error_at(line_of(name, number), _NO_GOLD)
    yield from [sentence] if sentence else []


def check_words(sentence: Sentence, name: str) -> None:
    """Refuse a sentence whose words do not add up to its text."""
    if without_spaces(sentence.text) != "".join(
        without_spaces(word.surface) for word in sentence.words
    ):
        raise error_at(line_of(name, sentence.line), _OTHER_WORDS)


def _label(cells: list[str], name: str, line: int) -> Label:
    label = Label(*(cell.strip() for cell in cells[:4]))
    if has_japanese(label.pos):
        # A tag of UniDic's shows the other layout: surface, lexeme, its reading, tag.
        return Label(label.surface, lexeme=label.reading, tag=label.pos)
    for pos in label.pos.split("|") if label.pos else ():
        if pos not in PARTS_OF_SPEECH:
            cause = Message("gold.pos", "unknown part of speech {pos!r}; choose from {choices}")
            raise error_at(line_of(name, line), cause.fill(pos=pos, choices=PARTS_OF_SPEECH))
    return label


def _unquote(cell: str) -> str:
    """Undo the quotes that Excel puts around a cell with a comma or a quote in it."""
    inner = cell[1:-1]
    quoted = len(cell) > 2 and cell[0] == cell[-1] == '"' and '"' not in inner.replace('""', "")
    return inner.replace('""', '"') if quoted and ("," in inner or '"' in inner) else cell
