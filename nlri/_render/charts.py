"""The geometry of the charts that templates/charts.html draws. Lengths are in percent."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

BARS = 12
_POINTS = 160
_MILESTONES = (0.5, 0.8, 0.9, 0.95)
_BINS = 250


class Milestone(NamedTuple):
    """The commonest `types` words are the fewest that cover the `share`."""

    share: float
    types: int
    x: float
    y: float


class Curve(NamedTuple):
    """Coverage by rank, on a logarithmic axis whose `ticks` are (rank, x)."""

    points: list[tuple[float, float]]
    ticks: list[tuple[int, float]]
    milestones: list[Milestone]


class DispersionPlot(NamedTuple):
    """A document from start to end; a mark is (x, how crowded that place is, from 0 to 1)."""

    name: str
    hits: int
    marks: list[tuple[float, float]]


def curve(counts: NDArray[np.int64]) -> Curve | None:
    """The coverage curve of counts in falling order, if there are enough for one."""
    if len(counts) < 2:
        return None
    covered = np.cumsum(counts) / counts.sum()

    def point(rank: int) -> tuple[float, float]:
        x, y = np.log(rank) / np.log(len(counts)), 1 - covered[rank - 1]
        return round(100 * float(x), 2), round(100 * float(y), 2)

    ranks = np.unique(np.geomspace(1, len(counts), _POINTS).round().astype(int)).tolist()
    needed = (np.searchsorted(covered, _MILESTONES) + 1).tolist()
    return Curve(
        [point(rank) for rank in ranks],
        [(10**power, point(10**power)[0]) for power in range(len(str(len(counts))))],
        [
            Milestone(each, rank, *point(rank))
            for each, rank in zip(_MILESTONES, needed, strict=True)
        ],
    )


def strip(name: str, words: int, positions: ArrayLike) -> DispersionPlot:
    """Where the words with the indexes `positions` fall in a document of so many `words`."""
    bins = np.bincount(((np.asarray(positions, np.int64) * 2 + 1) * _BINS) // max(2 * words, 1))
    marks = [
        (round(100 * each / _BINS, 1), round(float(bins[each] / bins.max()), 2))
        for each in np.flatnonzero(bins).tolist()
    ]
    return DispersionPlot(name, int(bins.sum()), marks)
