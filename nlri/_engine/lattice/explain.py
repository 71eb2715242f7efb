"""Each decision of the default engine, with the row behind it and its runner-up."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from nlri._arrays.hashing import Ints
from nlri._engine.base import Span, Step, Words
from nlri._engine.lattice.buffer import EDGE
from nlri._engine.lattice.builder import Lattice
from nlri._engine.lattice.join import WORD_CLASSES
from nlri._engine.lattice.model import Model
from nlri._engine.lattice.pipeline import Analysis
from nlri._engine.lattice.viterbi import NO_RIVAL
from nlri._engine.lattice.weights import DECISIVE, FeatureContext, Weights
from nlri._model.messages import LabelledValue, Message
from nlri._model.word import bare

_KNOWN = Message("why.known", "in the lexicon, cost {cost}")
_UNKNOWN = Message("why.unknown", "unknown word, cost {cost}")
_DEARER = Message("why.dearer", "{reason}; runner-up {rival}, dearer by {margin}")
_BEHIND = Message("why.behind", "{reason}; runner-up {rival}, behind by {margin}")
_LEAD = Message("why.lead", "{reason}; lead {margin}")
_BY_FEATURE = Message("why.by-feature", "by {template}")
_BY_SENTENCE = Message("why.by-sentence", "by the whole sentence")
_BY_COSTS = Message("why.by-costs", "by the lexicon's costs")
_WRITTEN = Message("why.written", "written row")
_OVERRULED = Message("why.overruled", "written row; runner-up {rival}")
_LISTED = Message("why.listed", "written or mined row")
_BY_KANJI = Message("why.by-kanji", "by the kanji table")
_SETTLED = Message("why.settled", "a space, a dictionary or a changed row settles it")


def cutting(model: Model, lattice: Lattice, analysis: Analysis) -> Iterator[Step]:
    text, path, rivals = analysis.buffer.text, analysis.path, analysis.rivals
    for at, unit in enumerate(analysis.ranking.proposed.tolist()):
        surface = text[path.starts[at] : path.ends[at]]
        if surface == EDGE:
            continue
        source = _UNKNOWN if model.builder.is_unknown[unit] else _KNOWN
        reason = source.fill(cost=model.lexicon.cost[unit] / 10)
        if (rival := rivals.cuts[at]) >= 0:
            other = text[lattice.starts[rival] : lattice.ends[rival]]
            reason = _DEARER.fill(reason=reason, rival=other, margin=rivals.cut_margins[at] / 10)
        name = model.lexicon.classes[model.lexicon.connection_id[unit]].rstrip("/")
        yield Step("segment", surface, name, reason, model.lexicon.place(unit))


def interpreting(model: Model, analysis: Analysis) -> Iterator[Step]:
    """The steps after the path is found."""
    path, text = analysis.path, analysis.buffer.text
    surfaces = [text[start:end] for start, end in zip(path.starts, path.ends, strict=True)]
    spans = pairwise([*analysis.firsts.tolist(), len(surfaces)])
    real = [(word, span) for word, span in enumerate(spans) if surfaces[span[0]] != EDGE]
    yield from _senses(model, analysis, surfaces)
    for _, span in real:
        yield from _sounds(model, analysis, surfaces, span)
    yield from _joins(model, analysis, surfaces)
    for word, (first, stop) in real:
        yield _class(model, analysis, word, "".join(surfaces[first:stop]))


def results(words: Words) -> Iterator[Step]:
    for form in (words.forms[index] for index in words.ids):
        values = [form.reading, LabelledValue("pos", form.pos), form.headword]
        result = Message("explain.values", "{values:words}", values=values)
        yield Step("result", form.surface, result, LabelledValue("doubt", form.doubt or ""))


def _senses(model: Model, analysis: Analysis, surfaces: Sequence[str]) -> Iterator[Step]:
    ranker, ranking = model.ranker, analysis.ranking
    attributes = model.extractor.units(
        analysis.buffer, analysis.path._replace(units=ranking.proposed)
    )
    for at in np.flatnonzero(ranking.rivals != ranking.units).tolist():
        chosen, rival = (
            model.lexicon.unit(int(each[at])) for each in (ranking.units, ranking.rivals)
        )
        context = ranker.context(attributes, np.array([at]), ranking.units[at : at + 1])
        other = f"{rival.headword} {bare(rival.reading)}"
        row: str | None
        if written := ranker.written.strongest(context, np.array([1])):
            reason, row = _OVERRULED.fill(rival=other), written[1]
        else:
            evidence, row = _evidence(ranker.learnt, context, np.array([1]))
            both = np.array([at, at]), np.array([ranking.units[at], ranking.rivals[at]])
            by_rows = ranker.learnt.score(ranker.context(attributes, *both))[:, 0]
            if np.subtract(*ranker.by_sentence(attributes, *both)) > max(np.subtract(*by_rows), 0):
                evidence, row = _BY_SENTENCE, "vectors.tsv"
            reason = _BEHIND.fill(reason=evidence, rival=other, margin=ranking.margins[at] / 100)
        result = f"{chosen.headword} {bare(chosen.reading)}"
        yield Step(
            "read", surfaces[at], result, reason, row or model.lexicon.place(ranking.units[at])
        )


def _sounds(model: Model, analysis: Analysis, surfaces: list[str], span: Span) -> Iterator[Step]:
    """The readings that come from the tables of kanji, counters and compounds."""
    own, composer = slice(*span), model.composer
    units = model.lexicon.units(analysis.path.units[own])
    parts = composer.word(units, surfaces[own], surfaces[span[0] - 1][-1]).rows()
    for part in parts:
        if part.is_settled:
            yield Step("read", part.surface, bare(part.reading), _LISTED, part.row)
        elif part.row:
            yield Step("read", part.surface, bare(part.reading), _BY_KANJI, part.row)


def _joins(model: Model, analysis: Analysis, surfaces: Sequence[str]) -> Iterator[Step]:
    for at, score in enumerate(analysis.joins.tolist()):
        if EDGE in surfaces[max(at - 1, 0) : at + 1]:
            continue
        context = FeatureContext(analysis.of_units, np.array([at]))
        evidence, row = _evidence(model.joiner.joins, context, np.array([1 if score > 0 else -1]))
        reason = _LEAD.fill(reason=evidence, margin=abs(score) / 100)
        written = [*filter(None, map(model.joiner.boundaries.get, surfaces[at - 1 : at + 1]))]
        if score == -NO_RIVAL and written:
            reason, row = _WRITTEN, written[0]
        elif abs(score) == NO_RIVAL:
            reason, row = _SETTLED, None
        yield Step(
            "join",
            f"{surfaces[at - 1]}|{surfaces[at]}",
            LabelledValue("gap", "join" if score > 0 else "cut"),
            reason,
            row,
        )


def _class(model: Model, analysis: Analysis, word: int, surface: str) -> Step:
    chosen, rival, margin = (int(column[word]) for column in analysis.tags)
    result = LabelledValue("pos", WORD_CLASSES[chosen])
    if word in analysis.ruled:
        return Step("classify", surface, result, _WRITTEN, analysis.ruled[word])
    direction = np.zeros(len(WORD_CLASSES), np.int64)
    direction[chosen], direction[rival] = 1, -1
    evidence, row = _evidence(
        model.joiner.tags, FeatureContext(analysis.of_words, np.array([word])), direction
    )
    if margin < DECISIVE:
        other = LabelledValue("pos", WORD_CLASSES[rival])
        evidence = _BEHIND.fill(reason=evidence, rival=other, margin=margin / 100)
    return Step("classify", surface, result, evidence, row)


def _evidence(
    weights: Weights, context: FeatureContext, direction: Ints
) -> tuple[Message, str | None]:
    template, row = weights.strongest(context, direction) or (None, None)
    return _BY_FEATURE.fill(template=template) if template else _BY_COSTS, row
