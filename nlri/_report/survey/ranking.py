"""A report of the words that score best."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nlri._corpus.query.base import Indexes
from nlri._report import charts
from nlri._report.labels import Labels
from nlri._report.survey.formulas import rounded
from nlri._report.survey.items import array, pick
from nlri._report.survey.rows import Rows
from nlri._report.survey.sheet import Block, Sheet, converted, sliced

_WORD = ("headword", "reading", "pos")


def ranked(
    rows: Rows, kept: Indexes, figures: Mapping[str, NDArray[Any]], score: str, limit: int | None
) -> Block:
    """The rows `kept` and their `figures`, by falling score, then count, then by reading."""
    columns = {field: pick(rows.columns[field], kept) for field in _WORD}
    for field, values in figures.items():
        columns[field] = rounded(values) if values.dtype.kind == "f" else values.tolist()
    keys = rows.keys(kept)
    scores, counts = columns[score], columns["count"]
    order = sorted(range(len(kept)), key=lambda row: (-scores[row], -counts[row], keys[row]))
    best = np.array(order[:limit], np.intp)
    return {field: pick(array(values), best) for field, values in columns.items()}


class Ranking(Sheet):
    """The first column names the rows, which are in order of the column `score`."""

    def __init__(
        self, name: str, columns: Block, score: str, context: dict[str, Any], **more: Any
    ) -> None:
        super().__init__(name, list(columns), len(columns[score]), sliced(columns), **more)
        self._template = f"{name}.html"
        best = zip(columns[self.fields[0]][: charts.BARS], columns[score], strict=False)
        self._charts = context | {"score": score, "best": list(best)}

    def _wording(self, labels: Labels) -> Mapping[str, Callable[[Any], list[str]]]:
        """The filler of a gap may be no word, or several."""

        def classes(pos: str) -> str:
            return " ".join(labels.value("pos", each) for each in pos.split())

        return {
            self.fields[0]: lambda words: [word or labels("survey.none") for word in words],
            "pos": lambda column: converted(column, classes),
        }

    def _context(self, labels: Labels) -> dict[str, Any]:
        return super()._context(labels) | self._charts
