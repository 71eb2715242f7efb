"""Puts the rows of keywords and collocates in the order of their scores."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nlri._corpus.query.base import Indexes
from nlri._stats.survey.counts import Block
from nlri._stats.survey.formulas import rounded
from nlri._stats.survey.items import array, pick
from nlri._stats.survey.rows import ListRows

_WORD = ("headword", "reading", "pos", "tag")


def ranked(
    rows: ListRows,
    kept: Indexes,
    figures: Mapping[str, NDArray[Any]],
    score: str,
    limit: int | None,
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
