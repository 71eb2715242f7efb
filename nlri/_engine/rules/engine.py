"""The engine: runs the stages over a batch, and makes one form for each distinct word."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from nlri._engine.base import Span, Step, Words
from nlri._engine.rules.compose import form_of
from nlri._engine.rules.doubt import Doubts, describe, find_doubts
from nlri._engine.rules.explain import cutting, interpreting
from nlri._engine.rules.join import WORD_CLASSES
from nlri._engine.rules.listed import find_listed
from nlri._engine.rules.model import Analysis, Model
from nlri._lexicon.hashing import Ints, Keys, combine, hash_runs, ranges, scatter
from nlri._lexicon.thesaurus import Thesaurus
from nlri._lexicon.trie import Trie
from nlri._lexicon.units import Unit
from nlri._script.characters import Script, code_points
from nlri._word import Form

# The forms of a word are remembered from batch to batch, for up to this many words.
_REMEMBERED = 50_000
_INFLECTING = frozenset(("verb", "adjective", "auxiliary"))


class RulesEngine:
    """With `short`, each word is given as its units."""

    def __init__(self, model: Model, thesaurus: Thesaurus, short: bool = False) -> None:
        self.model, self._thesaurus, self._short = model, thesaurus, short
        self._made: dict[int, tuple[Form, ...]] = {}

    def analyze(self, text: str, pinned: Sequence[Span] = ()) -> Words:
        strip, lattice, choice = self.model.cut(text, pinned)
        analysis = self.model.interpret(strip, lattice.take(choice.nodes))
        return self.words(analysis, find_doubts(self.model, analysis, choice.margins))

    def explain(self, text: str, pinned: Sequence[Span] = ()) -> list[Step]:
        strip, lattice, choice = self.model.cut(text, pinned)
        analysis = self.model.interpret(strip, lattice.take(choice.nodes))
        words = self.words(analysis, find_doubts(self.model, analysis, choice.margins))
        return [
            *cutting(self.model, strip, lattice, choice),
            *interpreting(self.model, analysis, words),
        ]

    def find_listed(self, text: str, listed: Trie, pinned: Sequence[Span]) -> list[Span]:
        """Where the strings of a user's dictionary stand as words."""
        return find_listed(self.model, text, listed, pinned)

    def alternatives(self, surface: str, pos: str) -> Iterator[Form]:
        """A word in every sense that one changed unit gives it, likeliest first."""
        model = self.model
        if len(ids := model.lexicon.spelt(surface)):
            units = sorted(model.lexicon.units(ids), key=lambda unit: unit.pos != pos)
            yield from (self._alone([unit], [surface], pos) for unit in units)
            return
        strip, lattice, choice = model.cut(surface, [(0, len(surface))])
        path = lattice.take(choice.nodes)
        at, ids, _, priors = model.reader.candidates(path)
        usual = model.lexicon.units(path.units[2:-2])
        surfaces = [strip.text[start:end] for start, end, _ in np.transpose(path)[2:-2]]
        order = np.argsort(-priors)
        for place, unit in zip(at[order] - 2, model.lexicon.units(ids[order]), strict=True):
            yield self._alone([*usual[:place], unit, *usual[place + 1 :]], surfaces, pos)

    def _alone(self, units: list[Unit], surfaces: list[str], pos: str) -> Form:
        parts = self.model.composer.parts(units, surfaces, "")
        if len(parts) == 1 and parts[0].pos in WORD_CLASSES:
            pos = parts[0].pos
        return form_of(parts, pos, None, self._thesaurus)

    def words(self, analysis: Analysis, doubts: Doubts, foreign: Mapping[int, Unit] = {}) -> Words:
        """`foreign` holds units from another dictionary, by their places in the path."""
        strip = analysis.strip
        starts = analysis.path.starts.take(analysis.firsts)
        real = np.flatnonzero(strip.scripts.take(starts) != Script.SPACE)
        keys = self._keys(analysis, doubts, foreign).take(real)
        distinct, examples, ids = np.unique(keys, return_index=True, return_inverse=True)
        if len(self._made) > _REMEMBERED:
            self._made = {}
        known, listed = self._made, distinct.tolist()
        new = [index for index, key in enumerate(listed) if key not in known]
        made = self._make(analysis, doubts, foreign, real.take(examples[new]))
        known.update(zip(distinct[new].tolist(), made, strict=True))

        pieces = [known[key] for key in listed]
        forms = [form for each in pieces for form in each]
        if self._short:
            counts = np.fromiter(map(len, pieces), np.intp, len(pieces))
            ids = ranges((counts.cumsum() - counts).take(ids), counts.take(ids))
        # The words tile what is left of the strip without its edges.
        lengths = (
            np.array([len(form.surface) for form in forms], np.intp).take(ids)
            if self._short
            else np.diff(starts, append=len(strip.text)).take(real)
        )
        offsets, ends = strip.offsets.compress(strip.scripts != Script.SPACE), lengths.cumsum()
        return Words(
            offsets.take(ends - lengths).astype(np.int32),
            offsets.take(ends - 1).astype(np.int32) + 1,
            ids.astype(np.int32),
            forms,
        )

    def _keys(self, analysis: Analysis, doubts: Doubts, foreign: Mapping[int, Unit]) -> Keys:
        """For each word, a key of all that its forms depend on."""
        strip, path, firsts = analysis.strip, analysis.path, analysis.firsts
        starts, written = path.starts.take(firsts), code_points(strip.text)
        counts = self.model.is_numeral.take(self.model.lexicon.kind.take(path.units.take(firsts)))
        verdict = ((doubts.details * 16 + doubts.kinds) * 16 + analysis.tags.classes) * 2
        verdict = (verdict + strip.bound.take(starts + 1)) << 21 | written.take(starts - 1) * counts
        units = path.units + ((path.ends - path.starts) << 22)
        units[list(foreign)] = [hash(unit) >> 8 for unit in foreign.values()]
        written = written + (strip.spaced & strip.bound)[:-1] * 0x200000
        return combine(
            combine(hash_runs(written, starts), scatter(verdict)), hash_runs(units, firsts)
        )

    def _make(
        self, analysis: Analysis, doubts: Doubts, foreign: Mapping[int, Unit], words: Ints
    ) -> Iterator[tuple[Form, ...]]:
        model, strip, thesaurus = self.model, analysis.strip, self._thesaurus
        sizes = np.diff(analysis.firsts, append=len(analysis.path.units)).take(words)
        places = ranges(analysis.firsts.take(words), sizes)
        starts, ends, ids = analysis.path.take(places)
        distinct, inverse = np.unique(ids, return_inverse=True)
        rows = model.lexicon.units(distinct)
        units = [rows[index] for index in inverse.tolist()]
        if foreign:
            units = [
                foreign.get(place, unit) for place, unit in zip(places.tolist(), units, strict=True)
            ]
        offsets, text = starts.tolist(), strip.text
        surfaces = [text[start:end] for start, end in zip(offsets, ends.tolist(), strict=True)]
        # The space inside New York belongs to its spelling.
        for index in np.flatnonzero(strip.spaced.take(ends) & strip.bound.take(ends)).tolist():
            if not units[index].reading and not self._short:
                surfaces[index] += " "
        columns = (sizes, analysis.tags.classes.take(words), *(each.take(words) for each in doubts))
        at = 0
        for size, tag, kind, detail in zip(*(column.tolist() for column in columns), strict=True):
            pos, start = WORD_CLASSES[tag], offsets[at]
            own = units[at : at + size]
            if size == 1 and own[0].pos != pos and not _INFLECTING.isdisjoint((own[0].pos, pos)):
                own = [self._as(own[0], pos)]
            parts = model.composer.parts(own, surfaces[at : at + size], text[start - 1])
            doubt = describe(model, kind, detail, parts) if kind else None
            if self._short and not strip.bound[start + 1]:
                yield tuple(form_of([part], part.pos, doubt, thesaurus) for part in parts)
            else:
                yield (form_of(parts, pos, doubt, thesaurus),)
            at += size

    def _as(self, unit: Unit, pos: str) -> Unit:
        """The unit's twin of another class: で is a particle, and also a form of だ."""
        twins = self.model.lexicon.units(self.model.lexicon.spelt(unit.surface))
        return next(
            (each for each in twins if each.pos == pos and each.reading == unit.reading), unit
        )
