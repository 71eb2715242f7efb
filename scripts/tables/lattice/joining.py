"""Learns which units form one word, and each word's part of speech, from UD Japanese GSD."""

import re
from collections.abc import Iterator
from itertools import groupby, product

import numpy as np

from nlri._engine.lattice.join import WORD_CLASSES
from nlri._engine.lattice.weights import FeatureContext

from .batch import LabelledBatch
from .dictionaries import municipalities
from .material import Material
from .regression import Features, WeightRow, gate, one_label, templates, yes_or_no
from .respelling import LabelledText
from .teacher import EDGE
from .texts import LabelledSpan, Sentence
from .word_ends import OPEN

# The gap lies between the units -1 and +0.
_JOIN_GATES = "pos-1 group+0", "group-1 pos+0"
# A gate needs so many examples to join, and so many to cut: nothing overrules a wrong join.
_JOIN_WITNESSES = np.array([250, 60])
_JOIN_TEMPLATES = """
    pos-1 pos+0, tag-1 tag+0, tag-1 form-1 tag+0, tag-1, tag+0, group-1, group+0
    headword-1, headword+0, headword-1 tag+0, tag-1 headword+0, headword-1 pos+0, pos-1 headword+0
    headword-1 headword+0, group-1 tag+0, tag-1 group+0, shape-1 shape+0, shape-1 tag+0
    tag-1 shape+0, last-1 tag+0, tag-1 first+0, origin-1 tag-1 origin+0 tag+0
    tag-2 tag-1 tag+0, tag-1 tag+0 tag+1, pos-2 pos-1 pos+0 pos+1, tag-2 headword-1 pos+0
    tag-2 headword-1 tag+0, headword-2 headword-1 pos+0, headword-2 tag-1 tag+0
    pos-1 headword+0 tag+1, pos-1 headword+0 headword+1, tag-1 tag+0 headword+1
    headword-1 pos+0 pos+1, headword-1 tag+0 headword+1, pos-2 pos-1 headword+0
    headword-2 headword-1 headword+0, headword-1 headword+0 headword+1, pos-1 tag+0 headword+1 pos+2
    shape-2 last-1 shape+0, last-1 shape+0 first+1, tag-1 tag+0 group+1
    class-2 tag-1 pos+0, tag-1 origin+0 shape+0, headword-1 origin+0 tag+0
    headword-1 headword+0 tag+1, headword-2 headword-1 tag+0
"""
_TAG_GATES = "lead_pos+0 head_group+0", "lead_pos+0 head_tag+0 lead_group+1"
_TAG_TEMPLATES = """
    head_tag+0, head_group+0, head_headword+0, lead_tag+0 head_tag+0, lead_pos+0 head_pos+0
    surface+0, shape+0, last+0, lead_headword+0 head_pos+0, lead_tag+0 head_headword+0
    head_tag+0 lead_group+1, head_tag+0 lead_tag+1, head_headword+0 lead_group+1
    head_headword+0 lead_pos+1, head_tag+0 surface+1, surface+0 surface+1, lead_group+1
    head_tag+0 surface+1 lead_pos+2, head_tag+0 surface+1 lead_headword+2
    surface+0 lead_headword+1 lead_headword+2, surface+0 lead_headword+1, surface+0 lead_tag+1
    head_tag-1 head_tag+0, head_tag-1 surface+0, head_headword-1 surface+0, head_group-1 head_tag+0
    head_pos-1 head_tag+0 lead_pos+1, head_tag-1 surface+0 lead_group+1, last-1 surface+0
    head_group-2 head_pos-1 surface+0, lead_tag+0 surface+1, head_tag-1 head_group+0
"""
_CRIES = ("おや", "あら", "はい", "ほら", "おい", "いや", "さあ", "ねえ", "こら", "よし", "うん")
_NOT_MIMETIC = {"もっと", "ずっと", "きっと", "やっと", "ちょっと", "ちっと"}
_JOIN_PENALTY, _TAG_PENALTY = 0.4, 0.4


def joins(batch: LabelledBatch, copies: int) -> Iterator[WeightRow]:
    """The batch has about `copies` of each sentence, cut or spelt in different ways."""
    buffer, starts = batch.buffer, batch.path.starts
    is_open = np.array([piece.tag == OPEN for piece in batch.pieces])
    is_cut = np.isin(starts, batch.bounds)
    is_known = is_cut | ~is_open[batch.bounds.searchsorted(starts, "right") - 1]
    at = np.flatnonzero(is_known & ~buffer.barrier[starts])
    joined = ~is_cut[at]
    context, names = FeatureContext(batch.attributes, at), batch.names()
    undecided, answers = np.ones(len(at), bool), np.column_stack([joined, ~joined])
    for template in _JOIN_GATES:
        sure, weights, left_open = gate(context, template, answers, _JOIN_WITNESSES * copies)
        yield from sure.rows(weights @ [[1], [-1]], ["join"], names, 1)
        undecided &= left_open
    chosen = _with_a_sample(undecided)
    features = Features(context.take(chosen), templates(_JOIN_TEMPLATES))
    free = np.ones((features.matrix.shape[1], 1), bool)
    weights = features.fit(yes_or_no(joined[chosen]), free, _JOIN_PENALTY * copies, rounds=80)
    yield from features.rows(weights, ["join"], names, 0.04)


def tags(batch: LabelledBatch, copies: int) -> Iterator[WeightRow]:
    starts, bounds = batch.path.starts, batch.bounds
    firsts = np.flatnonzero(np.isin(starts, bounds))
    attributes = batch.model.extractor.words(batch.buffer, batch.path, batch.attributes, firsts)
    pieces = np.searchsorted(bounds, starts[firsts])
    labels = np.array([piece.tag for piece in batch.pieces], object)[pieces]
    labels[labels == "文境界"] = "sign"
    at = np.flatnonzero((np.diff(pieces, append=len(batch.pieces)) == 1) & (labels != ""))
    answers = labels[at, None] == np.array(WORD_CLASSES, object)
    context, names = FeatureContext(attributes, at), batch.names(starts[firsts])
    undecided = np.ones(len(at), bool)
    for template in _TAG_GATES:
        sure, weights, left_open = gate(context, template, answers, 60 * copies)
        yield from sure.rows(weights, WORD_CLASSES, names, 1)
        undecided &= left_open
    chosen = _with_a_sample(undecided)
    features = Features(context.take(chosen), templates(_TAG_TEMPLATES))
    free = features.matrix.T @ answers[chosen].astype(np.float32) > 0
    weights = features.fit(one_label(answers[chosen]), free, _TAG_PENALTY * copies, rounds=60)
    yield from features.rows(weights, WORD_CLASSES, names, 0.05)


def interjections(page: LabelledText, material: Material) -> list[Sentence]:
    """GSD has hardly any, so the teacher's are added, in sentences otherwise unlabelled. So are
    mimetic adverbs."""
    tags = {"感動詞-一般": "interjection"}
    runs = (list(run) for is_edge, run in groupby(page.tokens.tolist(), EDGE.__eq__) if not is_edge)
    tokens = ([material.tokens[number] for number in run] for run in runs)
    sentences = (
        [LabelledSpan(t.surface, tag=tags.get(t.tag, "")) for t in each] for each in tokens
    )
    mimetic = [
        [LabelledSpan(adverb + rest, tag=tag), *map(LabelledSpan, behind.split())]
        for adverb in _mimetic(material)
        for rest, tag, behind in (("", "adverb", "光っ た 。"), ("し", "verb", "た 。"))
    ]
    return [each for each in sentences if any(p.tag for p in each)] + mimetic + _set_phrases()


def drills(material: Material) -> list[Sentence]:
    """What school books have and GSD has not: dates in kanji, and verbs like はっとする."""
    months = [*"一二三四五六七八九十", "十一", "十二"]
    days = "一", "二", "十", "二十", "三十"
    lines = [
        f"{month}月 {day}日 {particle}"
        for month, day, particle in product(months, days, "にはの、")
    ]
    for adverb, ending in product(_mimetic(material), ("し て", "し た", "する")):
        lines += [f"{adverb}{ending} 。", f"{adverb} 見 た 。"]
    lines += [f"{name} に 行く 。" for name in municipalities() if not re.search("[郡市].", name)]
    lines += [
        f"{cry}{cry} 、 {rest}" for cry, rest in product(_CRIES, ("雨 だ 。", "どう し た の 。"))
    ]
    return [list(map(LabelledSpan, line.split())) for line in lines] + _set_phrases()


def _mimetic(material: Material) -> list[str]:
    """Adverbs in っと. UniDic has some of them whole, and cuts the と from others."""
    adverbs = {row.surface for row in material.seed.rows if row.tag == "副詞" and row.frequency}
    whole = {each.removesuffix("と") + "と" for each in adverbs} - _NOT_MIMETIC
    return sorted(each for each in whole if re.fullmatch("[ぁ-ヶー]{1,3}[っッ]と", each))


def _set_phrases() -> list[Sentence]:
    """UniDic cuts あかん as a verb and its negation, but dictionaries list it whole."""
    frames = product(
        ("", "もう", "それ は", "入っ たら", "今 は"),
        ("。", "わ 。", "で 。", "よ 。", "、 忘れ た"),
    )
    phrase = LabelledSpan("あかん", tag="interjection")
    return [
        [*map(LabelledSpan, front.split()), phrase, *map(LabelledSpan, back.split())]
        for front, back in frames
    ]


def _with_a_sample(undecided: np.ndarray) -> np.ndarray:
    """The examples that the gate leaves open, and some others, which stand in for rare cases."""
    return np.flatnonzero(undecided | (np.arange(len(undecided)) % 7 == 0))
