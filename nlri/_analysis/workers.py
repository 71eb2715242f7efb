from collections.abc import Iterable, Iterator

from nlri._analysis.analyst import Analyst, Batch


def analyze_all(analyst: Analyst, batches: Iterable[Batch]) -> Iterator:
    return map(analyst.analyze, batches)
