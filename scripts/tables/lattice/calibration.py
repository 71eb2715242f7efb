"""Judges the engine on held-out text, and fits the chance of an error to what it finds."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from nlri._dictionary.unidic import UnidicToken
from nlri._engine.lattice.doubt import LEAD_NAMES, evidence
from nlri._engine.lattice.model import Model
from nlri._engine.lattice.pipeline import Analysis, tokenize
from nlri._engine.lattice.weights import FeatureContext, features_of
from nlri._model.word import bare
from nlri._text.characters import Script, has_kanji

from .corpus import Trust, sound
from .regression import Features, Recorded, WeightRow, names_of, templates, yes_or_no
from .respelling import LabelledText
from .vocabulary import FUNCTION_TAGS

_TEMPLATES = templates("""
    cut_lead+0, lead+0, word_lead+0, cut_lead+0 lead+0, cut_lead+0 word_lead+0, lead+0 word_lead+0
    begins+0 cut_lead+0, begins+0 lead+0, begins+0 word_lead+0, pos+0 cut_lead+0, pos+0 word_lead+0
    pos+0 lead+0, tag+0, shape+0, pos+0 shape+0, spelling+0 rarity+0, begins+0 origin+0 rarity+0
    link+0 link+1 begins+0, link+0 link+1 rarity+0, cut_lead-1 begins+0, cut_lead+1 begins+0
    spelling+0 link+0 link+1, shape-1 shape+0, shape+0 shape+1, rarity-1 link+0, rarity+1 link+1
""")
_PENALTY, _LEAST_WEIGHT = 4.0, 0.02


class UnitJudgements(NamedTuple):
    """For each unit that the engine found: whether the labels can judge it, and what they say."""

    analysis: Analysis
    is_judged: np.ndarray
    is_wrong: np.ndarray


def judge(model: Model, page: LabelledText, tokens: Sequence[UnidicToken]) -> UnitJudgements:
    """A unit is wrong if a content word under it is miscounted, or a person read it otherwise."""
    analysis = tokenize(model, page.buffer.text[2:-2].replace("\n\n", "\n"))[1]
    path, found = analysis.path, model.lexicon.units(analysis.path.units)
    place_of = np.arange(len(path.units)).repeat(path.ends - path.starts)
    at = place_of[page.path.starts]
    is_miscounted = (path.starts[at] != page.path.starts) | (path.ends[at] != page.path.ends)
    unknown = np.flatnonzero(model.builder.is_unknown[path.units])
    spans = zip(path.starts[unknown], path.ends[unknown], strict=True)
    found["lexeme"][unknown] = [analysis.buffer.text[start:end] for start, end in spans]
    labels = zip(
        page.tokens.tolist(),
        page.trust.tolist(),
        *(found[name][at] for name in ("surface", "lexeme", "reading")),
        strict=True,
    )
    for place, (number, trust, surface, lexeme, reading) in enumerate(labels):
        token = tokens[number]
        if (
            token.tag.startswith((*FUNCTION_TAGS, "補助記号", "名詞-数詞"))
            or token.surface.isascii()
        ):
            is_miscounted[place] = False
        elif trust > Trust.TAG and token.headword:
            is_miscounted[place] |= lexeme != token.headword and not token.is_name
            if trust == Trust.GOLD and has_kanji(surface) and reading:
                is_miscounted[place] |= sound(bare(reading)) != sound(token.reading)
    lengths = page.path.ends - page.path.starts
    is_open, is_wrong = (
        np.logical_or.reduceat(each.repeat(lengths), path.starts)
        for each in (page.trust == Trust.NOTHING, is_miscounted)
    )
    return UnitJudgements(
        analysis, ~is_open & (analysis.buffer.scripts[path.starts] < Script.SIGN), is_wrong
    )


def rows(model: Model, verdicts: Iterable[UnitJudgements]) -> Iterator[WeightRow]:
    columns, answers = defaultdict(list), []
    for analysis, is_judged, is_wrong in verdicts:
        context = FeatureContext(evidence(model, analysis), np.flatnonzero(is_judged))
        for feature in {feature for template in _TEMPLATES for feature in features_of(template)}:
            columns[feature].append(context.feature(feature))
        answers.append(is_wrong[is_judged])
    recorded = Recorded({feature: np.concatenate(each) for feature, each in columns.items()})
    features = Features(recorded, _TEMPLATES, least=5)
    free = np.ones((features.matrix.shape[1], 1), bool)
    weights = features.fit(yes_or_no(np.concatenate(answers)), free, _PENALTY, rounds=80)
    names = names_of(model, {*LEAD_NAMES, "new", "seen"})
    return features.rows(weights, ["wrong"], names, _LEAST_WEIGHT)
