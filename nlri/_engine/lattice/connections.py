"""What it costs for a unit of one class to follow a unit of another."""

import numpy as np

from nlri._arrays.hashing import Ints
from nlri._files.tables import Row, Tables, read_lines
from nlri._model.messages import Message

NARROW = np.iinfo(np.int8).max


class ConnectionMatrix:
    """`matrix[a, b]` is the cost of class `b` behind class `a`, in tenths of a nat.

    `after_space[b]` is added where a space stands in front of it.
    """

    def __init__(self, tables: Tables) -> None:
        path = tables.paths["costs.tsv"]
        rows = list(read_lines(path, "class", "after_space", "costs"))
        self.classes = [name for _, (name, _, _) in rows]
        self.lines = [line for line, _ in rows]
        table = np.empty((len(rows), len(rows) + 1), np.int16)
        for index, (line, (_, after_space, costs)) in enumerate(rows):
            try:
                table[index] = np.loadtxt([f"{int(after_space)} {costs}"], np.int16, comments=None)
            except (ValueError, OverflowError):
                cause = Message(
                    "costs.cells",
                    "expected a whole number, and then one for each of the {count} classes",
                    count=len(rows),
                )
                raise Row(path, line, {}).error(cause) from None
        # Half as large, the matrix stays in a processor's cache more often.
        narrow = np.int8 if np.abs(table).max(initial=0) <= NARROW else np.int16
        self.matrix: Ints = table[:, 1:].astype(narrow)
        self.after_space = table[:, 0].copy()
