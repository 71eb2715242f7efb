"""Rows that make the joining more careful in a story than news text teaches it to be.

A compound that is wrongly cut still gives real words, but two words that are wrongly joined give
one that does not exist: 五六人往来, 心配要る. So a doubtful join needs a lead, unless a dictionary
or GSD has the compound.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import product

import numpy as np

from nlri._arrays.hashing import Keys, hash_strings
from nlri._dictionary.units import headword_name
from nlri._engine.lattice.weights import FeatureContext, WeightedRow, Weights

from .batch import LabelledBatch
from .corpus import LabelledSentences, Trust
from .material import Material
from .regression import WeightRow

_COMMON = [
    "名詞-普通名詞-一般",
    "名詞-普通名詞-サ変可能",
    "名詞-普通名詞-形状詞可能",
    "形状詞-一般",
]
_NAMES = ["名詞-固有名詞-人名-姓", "名詞-固有名詞-人名-名", "名詞-固有名詞-地名-一般"]
_OPENING = [*_COMMON, *_NAMES, "接頭辞", "代名詞"]
_ADVERBIAL = ["名詞-普通名詞-副詞可能", "接尾辞-名詞的-副詞可能"]
_PREDICATES = ["動詞-一般", "動詞-非自立可能", "形容詞-一般", "形容詞-非自立可能"]
# What follows a noun that is used as an adverb, and never the first part of a compound.
_BEHIND_ADVERBS = ("動詞-一般", "形容詞-一般", "副詞", "代名詞", "連体詞")

# These are lexemes.
_ENDS_A_NOUN = ("達", "等", "さん", "様", "ちゃん", "君", "殿", "自身")
_STANDS_ALONE = "一杯 一面 一緒 全て 全部 皆 一人 二人 沢山 数多 そっくり 今度 今日 今夜 今朝 毎日"
_MAIN_VERBS = "有る 居る 要る 見る 掛ける 来る 行く 成る 参る 遣る さす"

# How much of a bias holds in each genre.
_SHARES = {"story": 1, "plain": 0.75}
# The most that speaks against a noun that is used as an adverb, and how often it must be.
_AS_ADVERB, _LEAST_TIMES = -800, 5
# The lead that a listed compound is given, and the most that a row adds for that.
_LEAD, _MOST = 150, 1200


def against_joins(material: Material) -> Iterator[WeightRow]:
    def headwords(lexemes: Sequence[str]) -> list[str]:
        names = ((row.listed_as, headword_name(row)) for row in material.seed.rows)
        return sorted({name for lexeme, name in names if (lexeme or name) in lexemes})

    yield from _rows("headword-1 tag+0", -400, headwords(_ENDS_A_NOUN), _OPENING + _ADVERBIAL)
    yield from _rows("pos-1 headword+0", -400, ["名詞", "接尾辞"], headwords(_STANDS_ALONE.split()))
    verbs = headwords(_MAIN_VERBS.split())
    yield from _rows("pos-1 headword+0", -700, ["名詞", "形状詞", "助詞"], verbs)
    template = "tag-1 form-1 tag+0"
    yield from _rows(template, -900, _PREDICATES, ["未然形"], ["動詞-非自立可能"])
    yield from _rows(template, -400, _PREDICATES, ["終止形", "連体形"], ["接尾辞-名詞的-一般"])
    adverbial = sorted(_used_as_adverbs(material).items())
    for genre, share in _SHARES.items():
        for fronts, weight in ((_ADVERBIAL, -350), (_COMMON, -170)):
            yield from _rows("tag-1 tag+0 genre+0", weight * share, fronts, _OPENING, [genre])
        for headword, ratio in adverbial:
            weight = _AS_ADVERB * ratio * share
            yield from _rows("headword-1 tag+0 genre+0", weight, [headword], _OPENING, [genre])


def _rows(template: str, weight: float, *values: Iterable[str]) -> Iterator[WeightRow]:
    return ((template, " ".join(each), "join", round(weight)) for each in product(*values))


def _used_as_adverbs(material: Material) -> dict[str, float]:
    """For 大勢 and あくる日, the share of the nouns behind them that begin a new phrase.

    Behind an adverb, a noun is about as likely as all of _BEHIND_ADVERBS together.
    """
    stories = LabelledSentences.joined([material.corpora["children"], material.corpora["prose"]])
    tokens, seed, size = material.tokens, material.seed, len(material.tokens)
    is_sure = (stories.trust[:-1] > Trust.NOTHING) & (stories.trust[1:] > Trust.NOTHING)
    fronts, behinds = stories.tokens[:-1][is_sure], stories.tokens[1:][is_sure]
    counts = []
    for tags in (_BEHIND_ADVERBS, tuple(_COMMON + _NAMES)):
        follows = np.array([token.tag.startswith(tags) for token in tokens])
        seen, totals = np.bincount(fronts[follows[behinds]], minlength=size), Counter[str]()
        for number in np.flatnonzero((seen > 0) & (seed.units[0] >= 0)).tolist():
            if tokens[number].tag.startswith(("名詞-普通名詞", "形状詞-一般", "接尾辞-名詞的")):
                row = seed.rows[seed.rows_of_units[seed.units[0][number]]]
                totals[headword_name(row)] += seen[number]
        counts.append(totals)
    as_adverb, before_nouns = counts
    ratios = {
        name: min(times / (before_nouns[name] + 2), 1)
        for name, times in as_adverb.items()
        if times >= _LEAST_TIMES
    }
    return {name: ratio for name, ratio in ratios.items() if ratio >= 0.3}


def for_listed(batch: LabelledBatch, others: Sequence[WeightRow]) -> Iterator[WeightRow]:
    """What keeps the nouns of a batch whole in a story, in spite of the `others`."""

    def in_a_story(name: str) -> Keys:
        keys = batch.attributes(name)
        return np.full_like(keys, hash_strings(["story"])[0]) if name == "genre" else keys

    weights = Weights("", (WeightedRow(t, v.split(" "), 0, w, 0) for t, v, _, w in others), 1)
    starts, names = batch.path.starts, batch.names()
    at = np.flatnonzero(~np.isin(starts, batch.bounds) & ~batch.buffer.barrier[starts])
    lacks = _LEAD - weights.score(FeatureContext(in_a_story, at))[:, 0]
    is_nominal = np.isin(batch.attributes("pos"), hash_strings(["名詞", "接尾辞", "形状詞"]))
    is_wanted = is_nominal[at - 1] & is_nominal[at] & (lacks > 0) & (lacks <= _MOST)
    # EDICT lists 十月十日, but it is mostly a date.
    is_wanted &= batch.attributes("tag")[at] != hash_strings(["名詞-数詞"])[0]
    headwords, most = batch.attributes("headword"), Counter[str]()
    for place, lack in zip(at[is_wanted], lacks[is_wanted].tolist(), strict=True):
        pair = " ".join(names[key] for key in headwords[place - 1 : place + 1].tolist())
        if "<unknown" not in pair:
            most[pair] = max(lack, most[pair])
    return (("headword-1 headword+0", pair, "join", lack) for pair, lack in sorted(most.items()))
