"""The compounds that are not read as their parts are."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nlri._arrays.hashing import Index, Ints, hash_spans, hash_strings
from nlri._arrays.strings import code_points
from nlri._files.tables import Row, Tables, read_lines
from nlri._model.messages import Message
from nlri._text.characters import has_kanji

# In units.
LONGEST_COMPOUND = 4


class Compound(NamedTuple):
    """`readings` has one for each unit, or one for them all."""

    readings: list[str]
    row: str


class Compounds:
    """The rows are kept as one string, since few objects load quickly and take little room."""

    def __init__(self, tables: Tables) -> None:
        path, spellings, rows = tables.paths["compounds.tsv"], [], []
        for line, (compound, reading) in read_lines(path, "compound", "reading"):
            if not compound or not reading or has_kanji(reading):
                cause = Message("compounds.cells", "give a compound, and its reading in hiragana")
                raise Row(path, line, {}).error(cause)
            spellings.append(compound)
            rows.append(f"{line} {reading}")
        # A row that was added at the end outranks one further up.
        self._index = Index(hash_strings(spellings[::-1]))
        self._text = "".join(reversed(rows))
        self._offsets = np.cumsum([0, *map(len, reversed(rows))])

    def among(self, text: str, starts: Ints, ends: Ints) -> Iterator[tuple[int, str, Compound]]:
        """Those stretches of a text that have a row: each one's place, its spelling and the row."""
        rows = self._index.find(hash_spans(code_points(text), starts, ends))
        places = np.flatnonzero(rows < self._index.size)
        firsts, stops = (self._offsets.take(rows[places] + step) for step in (0, 1))
        found = np.column_stack([places, starts[places], ends[places], firsts, stops])
        for place, start, end, first, stop in found.tolist():
            line, *readings = self._text[first:stop].split(" ")
            yield place, text[start:end], Compound(readings, f"compounds.tsv:{line}")
