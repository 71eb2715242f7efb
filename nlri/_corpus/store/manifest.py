"""Checksums of what lies outside the blobs: which rows a table has, and their other cells.

Each is taken along the index by which the table is read, so that it covers that index too.
"""

import zlib
from collections.abc import Callable, Iterable
from typing import Any

# What the words of a corpus are read from.
WORDS = {
    "documents": """SELECT position, id, name, path, relative_path, digest, characters
        FROM documents ORDER BY position, id""",
    "passages": """SELECT document, start, id, characters, margin, line, sentence,
        passages.words, patches.words
        FROM passages INDEXED BY passage_extents
        LEFT JOIN patches ON passage = id ORDER BY document, start""",
    "segments": "SELECT passage FROM segments ORDER BY passage",
    "forms": "SELECT field, count(*), sum(block) FROM forms GROUP BY field ORDER BY field",
    "files": "SELECT id, option, path FROM files ORDER BY id",
    "word_lists": "SELECT name FROM word_lists ORDER BY name",
}
ALL = WORDS | {
    "corrections": """SELECT id, batch, step
        FROM corrections LEFT JOIN withdrawals ON correction = id ORDER BY id""",
    "places": "SELECT passage, correction, hold, surface, count FROM places ORDER BY 1, 2, 3, 4",
    "strays": "SELECT id, document, correction FROM strays ORDER BY id",
}


def checksums(rows: Callable[[str], list[Any]], tables: Iterable[str] = ALL) -> dict[str, int]:
    return {table: zlib.crc32(ascii(rows(ALL[table])).encode()) for table in tables}
