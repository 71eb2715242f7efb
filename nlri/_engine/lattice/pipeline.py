"""The flow of a batch of sentences through the engine's steps."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nlri._arrays.hashing import Ints
from nlri._engine.base import Span
from nlri._engine.lattice.buffer import InputBuffer
from nlri._engine.lattice.builder import Lattice
from nlri._engine.lattice.candidates import Reranked
from nlri._engine.lattice.features import Attributes
from nlri._engine.lattice.join import WORD_CLASSES, Tags
from nlri._engine.lattice.model import Model
from nlri._engine.lattice.rivals import Rivals, find_rivals
from nlri._engine.lattice.viterbi import viterbi
from nlri._engine.lattice.weights import DECISIVE
from nlri._text.characters import Script

# Below this lead, the ending rules tag an unknown word.
_UNSURE = 50


class Analysis(NamedTuple):
    """What the steps after the path search have decided. Word `i` begins at unit `firsts[i]`."""

    buffer: InputBuffer
    path: Lattice
    rivals: Rivals
    ranking: Reranked
    joins: Ints
    firsts: Ints
    tags: Tags
    of_units: Attributes
    of_words: Attributes
    # The rows that gave a word its part of speech, where the weights did not.
    ruled: dict[int, str | None]


def tokenize(
    model: Model, text: str, pinned: Sequence[Span] = (), *, with_rivals: bool = True
) -> tuple[Lattice, Analysis]:
    """Rivals serve only to doubt the result, and do not change it."""
    buffer = prepare(model, text, pinned)
    lattice, costs = build_lattice(model, buffer)
    best = viterbi(lattice, costs, model.dictionary.linker, with_margins=with_rivals)
    path = lattice.take(best.nodes)
    rivals = find_rivals(model.dictionary, lattice, best) if with_rivals else Rivals.none(path)
    return lattice, interpret(model, buffer, path, rivals)


def prepare(model: Model, text: str, pinned: Sequence[Span] = ()) -> InputBuffer:
    buffer = model.alphabet.buffer(text, pinned)
    model.paper.restrict(buffer)
    buffer.styles[:] = model.dictionary.styles.of_characters(buffer)
    return buffer


def build_lattice(model: Model, buffer: InputBuffer) -> tuple[Lattice, Ints]:
    """Every unit that may stand in the text, and what each costs there."""
    lattice = model.builder.build_lattice(buffer, model.paper.cuts)
    return lattice, model.dictionary.node_costs(buffer, lattice)


def interpret(model: Model, buffer: InputBuffer, path: Lattice, rivals: Rivals) -> Analysis:
    """Choose among each unit's candidates, join the units into words, and classify those."""
    styles = buffer.styles.take(path.starts)
    ranking = model.ranker.rerank(path, styles, model.extractor.units(buffer, path))
    path = path._replace(units=ranking.units)
    of_units = model.extractor.units(buffer, path)
    joins = model.joiner.join(buffer, path, of_units)
    firsts = np.flatnonzero(joins <= 0)
    of_words = model.extractor.words(buffer, path, of_units, firsts)
    letters = (buffer.scripts < Script.SIGN) & (buffer.codes != ord("ー"))
    spelt = np.logical_or.reduceat(letters, path.starts.take(firsts))
    tags = model.joiner.classify(of_words, spelt)
    ruled = _obey_paper(model, buffer, path, firsts, tags)
    return Analysis(buffer, path, rivals, ranking, joins, firsts, tags, of_units, of_words, ruled)


def line_costs(model: Model, lines: Sequence[str]) -> list[float]:
    buffer = prepare(model, "\n".join(lines))
    lattice, costs = build_lattice(model, buffer)
    nodes = viterbi(lattice, costs, model.dictionary.linker).nodes
    steps = costs.take(nodes[1:]) + model.dictionary.linker(lattice.units)(nodes[:-1], nodes[1:])
    # Two edges stand in front of each line, and behind the last.
    edges = np.flatnonzero(buffer.scripts.take(lattice.starts.take(nodes)) == Script.SPACE)
    totals: list[float] = (np.add.reduceat(steps, edges[:-2:2], dtype=np.int64) / 10).tolist()
    return totals


def _obey_paper(
    model: Model, buffer: InputBuffer, path: Lattice, firsts: Ints, tags: Tags
) -> dict[int, str | None]:
    starts = path.starts.take(firsts)
    heads = path.units.take(np.append(firsts[1:], len(path.units)) - 1)
    unknown = model.builder.is_unknown.take(heads) & (buffer.scripts.take(starts) != Script.SPACE)
    unsure, ruled = tags.margins < _UNSURE, {}
    for word, pos, row in model.paper.verdicts(
        buffer, starts, WORD_CLASSES, tags.classes, unknown, unsure
    ):
        tags.classes[word] = WORD_CLASSES.index(pos.rpartition("-or-")[2])
        tags.margins[word], ruled[word] = DECISIVE, row
    return ruled
