"""UniDic's short units, as fugashi finds them, sent through our reading and joining steps."""

import csv
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from nlri._dictionary.unidic import UnidicToken
from nlri._dictionary.units import ORIGIN_MARKS, Unit
from nlri._engine.base import Span, Step, Words
from nlri._engine.lattice.buffer import InputBuffer
from nlri._engine.lattice.builder import Lattice
from nlri._engine.lattice.engine import LatticeEngine
from nlri._engine.lattice.explain import interpreting
from nlri._engine.lattice.model import Model
from nlri._engine.lattice.pipeline import Analysis, interpret, prepare
from nlri._engine.lattice.rivals import Rivals
from nlri._engine.lattice.viterbi import NO_RIVAL
from nlri._model.errors import NlriError
from nlri._model.messages import Message
from nlri._model.word import bare
from nlri._text.characters import Script

# MeCab fails on very long input, so a sentence is given to it in pieces of at most this length.
_LONGEST = 10_000
_REMEMBERED = 200_000

# The nearest unit of our lexicon (-1 for a word unknown to both), and UniDic's own if it differs.
_Match = tuple[int, Unit | None]


class UnidicEngine:
    def __init__(self, rules: LatticeEngine) -> None:
        self._rules, self._model = rules, rules.model
        self._cutter = UnidicCutter(rules.model)

    def analyze(self, text: str, pinned: Sequence[Span] = ()) -> Words:
        return self._run(text, pinned)[1]

    def explain(self, text: str, pinned: Sequence[Span] = ()) -> list[Step]:
        analysis, _ = self._run(text, pinned)
        units = (analysis.buffer.text[start:end] for start, end, _ in np.transpose(analysis.path))
        reason = Message("why.unidic", "by UniDic")
        cuts = [Step("segment", unit, unit, reason) for unit in units if not unit.isspace()]
        return [*cuts, *interpreting(self._model, analysis)]

    def _run(self, text: str, pinned: Sequence[Span]) -> tuple[Analysis, Words]:
        model = self._model
        buffer = prepare(model, text, pinned)
        path, foreign = self._cutter.cut(buffer)
        analysis = interpret(model, buffer, path, Rivals.none(path))
        analysis.ranking.margins[list(foreign)] = NO_RIVAL
        return analysis, self._rules.words(analysis, foreign)


class UnidicCutter:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._tagger = _load_tagger()
        self._matches: dict[tuple[str, str], _Match] = {}
        lexicon = self._model.lexicon
        self._classes = [name.split("/") for name in lexicon.classes]
        # For each tag and form, a unit of its largest class stands in for the words we lack.
        kinds, examples, sizes = np.unique(
            lexicon.connection_id, return_index=True, return_counts=True
        )
        self._stand_ins: dict[tuple[str, str], int] = {}
        for at in np.argsort(sizes).tolist():
            tag, _, form = self._classes[kinds[at]]
            self._stand_ins[tag, form] = self._stand_ins[tag, "any"] = int(examples[at])

    def cut(self, buffer: InputBuffer) -> tuple[Lattice, dict[int, Unit]]:
        """UniDic's path in our units, and by their places, its own where ours only stand in."""
        model = self._model
        found = list(self._units(buffer))
        starts = np.array([start for start, _ in found])
        ends = np.append(starts[1:], len(buffer.text))
        units = np.array([unit for _, (unit, _) in found])
        unknown = model.lexicon.first_unit[model.builder.unknown_surfaces(buffer, starts, ends)]
        foreign = {place: own for place, (_, (_, own)) in enumerate(found) if own}
        return Lattice(starts, ends, np.where(units < 0, unknown, units)), foreign

    def _units(self, buffer: InputBuffer) -> Iterator[tuple[int, _Match]]:
        """Where each unit starts. What UniDic cuts at a gap that we never cut (2,|892) is one."""
        if len(self._matches) > _REMEMBERED:
            self._matches.clear()
        cuts = buffer.barrier.copy()
        cuts[np.flatnonzero(buffer.cuttable)[::_LONGEST]] = True
        cuttable = buffer.cuttable.tolist()
        for start, end in pairwise(np.flatnonzero(cuts).tolist()):
            if buffer.scripts[start] == Script.SPACE:
                yield start, (-1, None)
                continue
            for node in self._tagger(buffer.text[start:end].encode("utf-8", "replace").decode()):
                key, stop = (node.surface, node.feature_raw), start + len(node.surface)
                if cuttable[start]:
                    known = cuttable[stop] and not node.is_unk and not key[0][0].isdigit()
                    if known and key not in self._matches:
                        self._matches[key] = self._match(*key)
                    yield start, self._matches[key] if known else (-1, None)
                start = stop

    def _match(self, surface: str, raw: str) -> _Match:
        word, lexicon = UnidicToken.parse(next(csv.reader([raw]))), self._model.lexicon
        ids = lexicon.spelt(surface.translate(self._model.alphabet.new_forms)).tolist()
        alike = [
            i for i in ids if self._classes[lexicon.connection_id[i]][::2] == [word.tag, word.form]
        ]
        for number, unit in zip(alike, lexicon.units(np.array(alike, int)).rows(), strict=True):
            same_word = unit.lexeme == word.headword or unit.origin == "proper"
            if unit.pos == "sign" or (
                same_word and (unit.spelling == "old" or bare(unit.reading) == word.reading)
            ):
                return number, None
        pos = lexicon.grammar.pos_of_tag.get(word.tag, "noun")
        nearest = self._stand_ins.get(
            (word.tag, word.form), self._stand_ins.get((word.tag, "any"), -1)
        )
        if pos == "sign" or surface.isascii():
            return -1, None
        headword = word.lemma if word.is_name else word.headword
        return alike[0] if alike else nearest, Unit(
            surface=surface,
            reading=word.marked_reading,
            pos=pos,
            conjugation=lexicon.grammar.conjugation(word.form),
            lemma=word.lemma,
            headword=headword,
            headword_reading=word.headword_reading,
            inflected=surface if word.form else headword,
            listed_as=headword,
            origin=ORIGIN_MARKS[word.origin],
            frequency=None,
            lexeme=word.headword,
            lexeme_reading=word.headword_reading,
            tag=word.tag,
            conjugation_type=word.conjugation_type or None,
            conjugation_form=word.form or None,
        )


def _load_tagger() -> Any:
    try:
        import fugashi
        import unidic_lite
    except ImportError:
        raise NlriError(
            Message(
                "unidic.missing",
                "{--engine} unidic needs two more packages; install them with:"
                " python -m pip install fugashi unidic-lite (nlri's extra `unidic`)",
            )
        ) from None
    folder = unidic_lite.DICDIR.replace("\\", "/")
    return fugashi.GenericTagger(f'-d "{folder}" -r "{folder}/mecabrc"')
