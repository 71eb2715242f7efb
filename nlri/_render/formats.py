"""Which format a report is written in."""

import io
from os import PathLike
from pathlib import Path
from typing import IO, Any, Literal, get_args

from nlri._model.errors import OptionError, check_choice
from nlri._model.messages import Message

Format = Literal["text", "html", "tsv", "csv", "jsonl", "xlsx", "docx"]
Headers = Literal["names", "labels"]

FORMATS = get_args(Format)
_ENDINGS = {f".{name}": name for name in FORMATS} | {".htm": "html", ".ndjson": "jsonl"}
# A file with such an ending would not open, or would mislead, if it held plain text.
_FOREIGN_ENDINGS = (".xls", ".xlsm", ".ods", ".doc", ".pdf", ".json", ".xml")
_BINARY = ("xlsx", "docx")


def format_of(output: object, format: str | None) -> str:
    """The format that was asked for, or else the one that the output's ending implies."""
    if format is not None:
        check_choice("format", format, FORMATS)
        return format
    ending = Path(output).suffix.lower() if isinstance(output, str | PathLike) else ""
    if ending in _FOREIGN_ENDINGS:
        raise OptionError(
            Message(
                "report.ending",
                "{path}: nlri writes no {ending} files; end the name in "
                ".txt, .html, .tsv, .csv, .jsonl, .xlsx or .docx, or give {--format}",
                path=output,
                ending=ending,
            )
        )
    return _ENDINGS.get(ending, "text")


def check_destination(file: IO[Any], format: str) -> None:
    """Refuse to send a binary format to a terminal or a text stream."""
    if format in _BINARY and (isinstance(file, io.TextIOBase) or file.isatty()):
        raise OptionError(
            Message(
                "report.binary",
                "this format cannot be shown here: write it with -o FILE.{format}",
                format=format,
            )
        )


def wants_labels(headers: str) -> bool:
    check_choice("headers", headers, get_args(Headers))
    return headers == "labels"
