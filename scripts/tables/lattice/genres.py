"""How much each surface speaks for today's prose, against a story of a hundred years ago."""

from collections import Counter
from collections.abc import Iterator, Mapping

import numpy as np

from .material import Material

# Each kind of text has this share of its side.
_OF_TODAY = {"encyclopedia": 0.4, "news": 0.25, "wikipedia": 0.15, "everyday": 0.2}
_OF_STORIES = {"children": 0.4, "prose": 0.6}
# In a million words: a surface that is rarer on both sides says nothing, and none is rarer than
# the second figure.
_LEAST_RATE, _FLOOR = 12, 4
# In tenths of a nat.
_LIGHTEST, _HEAVIEST = 3, 25


def rows(material: Material) -> Iterator[tuple[str, int]]:
    today, stories = _rates(material, _OF_TODAY), _rates(material, _OF_STORIES)
    for surface in sorted(today.keys() | stories.keys()):
        weight = round(10 * np.log((today[surface] + _FLOOR) / (stories[surface] + _FLOOR)))
        is_telling = (
            max(today[surface], stories[surface]) >= _LEAST_RATE and abs(weight) >= _LIGHTEST
        )
        # A table's line cannot begin with # or a quotation mark.
        if is_telling and surface.strip() and not surface.startswith(("#", '"')):
            yield surface, max(-_HEAVIEST, min(weight, _HEAVIEST))


def _rates(material: Material, shares: Mapping[str, float]) -> Counter[str]:
    rates = Counter[str]()
    for name, share in shares.items():
        counts = np.bincount(material.corpora[name].tokens)
        scale = share * 1e6 / counts.sum()
        # What stands once in a small text would know that sentence, and no other.
        for number in np.flatnonzero(counts > 1).tolist():
            rates[material.tokens[number].surface] += (counts[number] - 1) * scale
    return rates
