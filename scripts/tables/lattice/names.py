"""Made-up full names, as a class register has them; the training texts have few."""

import numpy as np

from nlri._dictionary.units import LexiconRow

from .corpus import LabelledSentences, Trust
from .dictionaries import surnames
from .material import Material
from .rows import NOUN
from .teacher import EDGE

_ENDINGS = ("", "", "さん", "さん", "君", "は", "の", "ちゃん")
_PET_ENDINGS = ("ちゃん", "さん", "ちゃん", "くん")
# A surname is drawn twice, and once more for so many of its bearers.
_BEARERS = 20_000
# In tenths of a nat: the cost up to which a noun is in use, and what its namesake pays.
_IN_USE, _SURCHARGE = 150, 20


def full_names(material: Material, chance: np.random.Generator) -> LabelledSentences:
    tokens, units = material.tokens, material.seed.units[0]
    seen = np.bincount(
        np.concatenate([material.corpora[name].tokens for name in ("encyclopedia", "prose")]),
        minlength=len(tokens),
    )
    listed = [n for n in seen.argsort(stable=True).tolist() if units[n] >= 0]
    commonest = {tokens[n].surface: n for n in listed}
    by_reading = {tokens[n][:2]: n for n in listed if tokens[n].tag.endswith("人名-姓")}
    given = [n for n in listed if tokens[n].tag.endswith("人名-名") and len(tokens[n].surface) < 4]
    drawn = [
        by_reading[name, reading]
        for name, reading, bearers in surnames()
        for _ in range(2 + bearers // _BEARERS)
        if (name, reading) in by_reading
    ]
    rows = material.seed.rows_of_units[units[given]]
    odds = np.sqrt(seen[given] + material.seed.priors[rows])
    firsts = chance.choice(given, len(drawn), p=odds / odds.sum())
    numbers, trust = [], []
    for index, (surname, first) in enumerate(zip(drawn, firsts, strict=True)):
        ending = _ENDINGS[index % len(_ENDINGS)]
        rest = (
            [first] * (not ending or index % 3 > 0)
            + ([commonest[ending]] if ending else [])
            + [EDGE]
        )
        numbers += [surname, *rest]
        trust += [Trust.GOLD] + [Trust.WITNESS] * len(rest)
    # A child is called by a short name, which is often also an adjective's stem: 清ちゃん.
    for index, name in enumerate(n for n in given if len(tokens[n].surface) == 1 and seen[n]):
        numbers += [name, commonest[_PET_ENDINGS[index % len(_PET_ENDINGS)]], EDGE]
        trust += [Trust.TAG, Trust.WITNESS, Trust.WITNESS]
    return LabelledSentences(np.array(numbers, np.int32), np.array(trust, np.int8))


def with_dearer_namesakes(rows: list[LexiconRow]) -> list[LexiconRow]:
    """Neither the teacher nor the made-up names take 谷川 for a stream, or 日光 for sunlight."""
    nouns = {
        (row.surface, row.reading) for row in rows if row.tag == NOUN and int(row.cost) <= _IN_USE
    }
    return [
        row._replace(cost=str(int(row.cost) + _SURCHARGE))
        if row.tag.endswith(("人名-姓", "地名-一般")) and (row.surface, row.reading) in nouns
        else row
        for row in rows
    ]
