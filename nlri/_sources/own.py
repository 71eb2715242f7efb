"""Knows nlri's own reports, which people save beside their texts, and which are no texts."""

import re
import zipfile
from contextlib import suppress
from pathlib import Path

AUTHOR = "nlri"

_HEAD = 1000
_MARK = re.compile(
    rb'<meta name="generator" content="nlri">'
    rb"|\A(?:\xef\xbb\xbf)?(?:document.section.page.line.start|id.doubt.count|group.tokens.types"
    rb"|\w+.reading.roman.pos.origin.thesaurus.)"
)


def is_report(path: Path) -> bool:
    """A file that cannot be read is none: its reader will say what is wrong with it."""
    ending = path.suffix.lower()
    with suppress(Exception):  # A damaged archive can fail in any way.
        if ending == ".xlsx":
            with zipfile.ZipFile(path) as book, book.open("docProps/core.xml") as properties:
                return f"<dc:creator>{AUTHOR}<".encode() in properties.read(_HEAD)
        with path.open("rb") as file:
            return _MARK.search(file.read(_HEAD)) is not None
    return False
