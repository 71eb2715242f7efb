"""The small tables of words that shape a list: list-words.tsv and list-headings.tsv."""

import re
import unicodedata

from nlri._files.tables import Tables
from nlri._text.characters import without_spaces

_ROLES = ("honorific", "body", "place", "filler", "direction")
_HOLDS = ("surname", "given-name", "person", "place", "title", "word")
_NOTE = re.compile(r"[(\[【](.*?)[)\]】]")


def list_words(tables: Tables, role: str) -> dict[str, list[str]]:
    """The words of one role, longest first, with their readings."""
    rows = tables.rows("list-words.tsv", "role", "word", "readings")
    words = {
        row.text("word"): row.cells["readings"].split() or [row.cells["word"]]
        for row in rows
        if row.choice("role", _ROLES) == role
    }
    return dict(sorted(words.items(), key=lambda item: -len(item[0])))


class Headings:
    def __init__(self, tables: Tables) -> None:
        self._rows = [
            (
                row.text("heading"),
                row.choice("holds", _HOLDS),
                row.choice("match", ("whole", "part")),
            )
            for row in tables.rows("list-headings.tsv", "heading", "holds", "match")
        ]
        self.known = [heading for heading, _, _ in self._rows]

    def holds(self, heading: str) -> str | None:
        """What a column holds. In 氏名（姓）, the note tells."""
        plain = without_spaces(unicodedata.normalize("NFKC", heading)).casefold()
        for text in (*_NOTE.findall(plain), _NOTE.sub("", plain)):
            for known, holds, match in self._rows:
                if known == text or (match == "part" and known in text):
                    return holds
        return None
