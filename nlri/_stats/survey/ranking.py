"""Puts the rows of keywords and collocates in the order of their scores."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nlri._corpus.query.base import Indexes
from nlri._stats.survey.counts import Block
from nlri._stats.survey.formulas import rounded
from nlri._stats.survey.items import LazyColumn, array, pick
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
    numbers = {
        field: array(rounded(values) if values.dtype.kind == "f" else values.tolist())
        for field, values in figures.items()
    }
    order = rows.in_order(kept)
    falling = [-numbers[field].astype(float)[order] for field in ("count", score)]
    best = order[np.lexsort(falling)][:limit]
    words = {field: LazyColumn(rows.columns[field].take, kept[best]) for field in _WORD}
    return words | {field: pick(values, best) for field, values in numbers.items()}
