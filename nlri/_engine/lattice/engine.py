"""The engine: runs the stages over a batch, and makes one form for each distinct word."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import chain, pairwise

import numpy as np

from nlri._arrays.hashing import Ints, Keys, hash_rows, hash_runs, ranges
from nlri._arrays.strings import code_points, from_code_points, is_among
from nlri._dictionary.thesaurus import Thesaurus
from nlri._dictionary.trie import Trie
from nlri._dictionary.units import Objects, Unit, Units
from nlri._engine.base import Span, Step, Words
from nlri._engine.lattice.buffer import InputBuffer
from nlri._engine.lattice.builder import Lattice
from nlri._engine.lattice.doubt import ROUNDED, Doubts, doubt_reasons, find_doubts
from nlri._engine.lattice.explain import cutting, interpreting
from nlri._engine.lattice.forms import CONJUGATING, FormMaker
from nlri._engine.lattice.isolated import IsolatedWords
from nlri._engine.lattice.join import WORD_CLASSES
from nlri._engine.lattice.listed import find_listed
from nlri._engine.lattice.model import Model
from nlri._engine.lattice.pipeline import Analysis, line_costs, tokenize
from nlri._model.fields import Form
from nlri._text.characters import Script

# More forms would be faster, but each takes half a kilobyte.
_REMEMBERED = 13_000


class LatticeEngine:
    """With `short`, each word is given as its units. `needless` fields may keep their defaults."""

    def __init__(
        self,
        model: Model,
        thesaurus: Thesaurus,
        short: bool = False,
        needless: Collection[str] = (),
    ) -> None:
        self.model, self._short = model, short
        self._maker = FormMaker(thesaurus, model.compound_tags, needless)
        self.isolated = IsolatedWords(model, self._maker)
        self._doubt_fields = {"doubt", "doubt_probability"} - set(needless)
        # A headword that is too doubtful is not given.
        self._weighs_doubts = bool(self._doubt_fields) or self._maker.makes_headwords
        self._made = dict[int, tuple[Form, ...]]()
        self._spelt_alike = lru_cache(1000)(self._units_spelt)

    def analyze(self, text: str, pinned: Sequence[Span] = ()) -> Words:
        return self.words(tokenize(self.model, text, pinned, with_rivals=self._weighs_doubts)[1])

    def explain(self, text: str, pinned: Sequence[Span] = ()) -> list[Step]:
        lattice, analysis = tokenize(self.model, text, pinned)
        return [*cutting(self.model, lattice, analysis), *interpreting(self.model, analysis)]

    def knows(self, surface: str) -> bool:
        """Whether the lexicon has a unit that is spelt exactly so."""
        return self.model.lexicon.trie.get(surface) >= 0

    def costs(self, lines: Sequence[str]) -> list[float]:
        """What the cheapest path through each line costs, in nats: the less, the likelier."""
        return line_costs(self.model, lines)

    def forget(self) -> None:
        """Let go of the forms made so far."""
        self._made = {}

    def find_listed(self, text: str, listed: Trie, pinned: Sequence[Span]) -> list[Span]:
        """Where the strings of a user's dictionary stand as words."""
        return find_listed(self.model, text, listed, pinned)

    def words(self, analysis: Analysis, foreign: Mapping[int, Unit] = {}) -> Words:
        """`foreign` holds units from another dictionary, by their places in the path."""
        buffer, doubts = analysis.buffer, self._doubts(analysis)
        starts = analysis.path.starts.take(analysis.firsts)
        real = np.flatnonzero(buffer.scripts.take(starts) != Script.SPACE)
        keys = self._keys(analysis, doubts, foreign).take(real)
        distinct, ids = np.unique(keys, return_inverse=True)
        examples = np.empty(len(distinct), np.intp)
        examples[ids] = real
        made, wanted = self._made, distinct.tolist()
        if len(made) > _REMEMBERED:
            # Most words of a text never recur, and the common ones are in every batch.
            made = self._made = {key: made[key] for key in wanted if key in made}
        if new := [key for key in wanted if key not in made]:
            words = examples.take(distinct.searchsorted(np.array(new, np.uint64)))
            made.update(zip(new, self._make(analysis, doubts, foreign, words), strict=True))
        pieces = list(map(made.__getitem__, wanted))
        forms = list(chain.from_iterable(pieces))
        if self._short:
            counts = np.fromiter(map(len, pieces), np.intp, len(pieces))
            ids = ranges((counts.cumsum() - counts).take(ids), counts.take(ids))
        # The words tile what is left of the buffer without its edges.
        lengths = (
            np.array([len(form.surface) for form in forms], np.intp).take(ids)
            if self._short
            else np.diff(starts, append=len(buffer.text)).take(real)
        )
        offsets, ends = buffer.offsets.compress(buffer.scripts != Script.SPACE), lengths.cumsum()
        return Words(
            offsets.take(ends - lengths).astype(np.int32),
            offsets.take(ends - 1).astype(np.int32) + 1,
            ids.astype(np.int32),
            forms,
            buffer.offsets.take(analysis.path.starts.compress(analysis.joins > 0)).astype(np.int32),
        )

    def _doubts(self, analysis: Analysis) -> Doubts:
        """Only as much as the fields show, so that a word has fewer forms."""
        if not self._weighs_doubts:
            nothing = np.zeros(len(analysis.joins), np.int8)
            return Doubts(nothing, nothing, nothing, nothing.view(bool))
        doubts = find_doubts(self.model, analysis, self._short)
        if "doubt_probability" not in self._doubt_fields:
            doubts.levels[:] = doubts.kinds > 0
        if not self._doubt_fields:
            doubts.kinds[:] = doubts.details[:] = doubts.levels[:] = 0
        return doubts

    def _keys(self, analysis: Analysis, doubts: Doubts, foreign: Mapping[int, Unit]) -> Keys:
        """For each word, a key of all that its forms depend on."""
        buffer, path, firsts = analysis.buffer, analysis.path, analysis.firsts
        starts, written = path.starts.take(firsts), code_points(buffer.text)
        # The 月 in front of 1日 changes its reading.
        after = written.take(starts - 1)
        after *= self.model.is_numeral.take(
            self.model.lexicon.connection_id.take(path.units.take(firsts))
        )
        after *= is_among(after, self.model.composer.numbers.contexts)
        units = path.units.copy()
        units[list(foreign)] = [hash(unit) >> 8 for unit in foreign.values()]
        of_characters = hash_rows([written, (buffer.spaced & buffer.bound)[:-1]])
        of_units = hash_rows([units, path.ends - path.starts, *doubts])
        of_runs = hash_runs(of_characters, starts), hash_runs(of_units, firsts)
        return hash_rows([*of_runs, analysis.tags.classes, buffer.bound.take(starts + 1), after])

    def _make(
        self, analysis: Analysis, doubts: Doubts, foreign: Mapping[int, Unit], words: Ints
    ) -> Iterable[tuple[Form, ...]]:
        """For each of the words its form, or those of its units."""
        model, buffer = self.model, analysis.buffer
        sizes = np.diff(analysis.firsts, append=len(analysis.path.units)).take(words)
        places, firsts = ranges(analysis.firsts.take(words), sizes), sizes.cumsum() - sizes
        path = analysis.path.take(places)
        distinct, inverse = np.unique(path.units, return_inverse=True)
        units = model.lexicon.units(distinct).take(inverse)
        if foreign:
            at = np.flatnonzero(np.isin(places, list(foreign)))
            units.cells[at] = Units.of([foreign[place] for place in places[at].tolist()]).cells
        pos = np.array(WORD_CLASSES, object).take(analysis.tags.classes.take(words))
        if not self._short:
            self._reclassify(units, firsts[sizes == 1], pos[sizes == 1])

        starts = path.starts.take(firsts)
        after = from_code_points(code_points(buffer.text).take(starts - 1))
        doubts = Doubts._make(column.take(places) for column in doubts)
        surfaces = self._spelt(buffer, path, units)
        _keep_spellings(units, np.flatnonzero(doubts.guessed))
        parts, firsts = model.composer.mend(units, surfaces, firsts, after)
        opens = firsts
        if self._short:
            # A pinned word stays whole.
            word_of = np.arange(len(words)).repeat(np.diff(firsts, append=len(parts)))
            whole = buffer.bound.take(starts + 1).take(word_of)
            opens = np.flatnonzero(~whole | (np.diff(word_of, prepend=-1) > 0))
            pos = np.where(whole, pos.take(word_of), parts["pos"]).take(opens)
        verdicts = self._verdicts(doubts, surfaces, parts, opens) if self._doubt_fields else {}
        forms = self._maker.forms(parts, opens, pos, **verdicts)
        spans = pairwise([*opens.searchsorted(firsts).tolist(), len(forms)])
        return (tuple(forms[first:stop]) for first, stop in spans) if self._short else zip(forms)

    def _verdicts(
        self, doubts: Doubts, surfaces: Objects, parts: Units, opens: Ints
    ) -> dict[str, Objects]:
        """The fields of doubt for the forms that begin at the parts `opens`. `doubts` are of the
        units with these `surfaces`, of which some may have become one part."""
        reasons, chances = np.full((2, len(opens)), None)
        at = np.flatnonzero(doubts.levels)
        at = at[doubts.levels[at].argsort(stable=True)]
        places = _offsets(parts["surface"]).searchsorted(_offsets(surfaces)[at], "right") - 1
        forms = opens.searchsorted(places, "right") - 1
        chances[forms] = ROUNDED.take(doubts.levels[at])
        marked = doubts.kinds[at] > 0
        at, places, forms = at[marked], places[marked], forms[marked]
        spans = np.column_stack([opens, np.append(opens[1:], len(parts))]).take(forms, axis=0)
        kinds, details = doubts.kinds[at], doubts.details[at]
        reasons[forms] = doubt_reasons(self.model.lexicon, kinds, details, parts, places, spans)
        chances[forms[~reasons[forms].astype(bool)]] = None
        columns = {"doubt": reasons, "doubt_probability": chances}
        return {name: columns[name] for name in self._doubt_fields}

    def _spelt(self, buffer: InputBuffer, path: Lattice, units: Units) -> Objects:
        """The units as the text has them, which for unknown words and old kanji is otherwise."""
        surfaces = units["surface"].copy()
        altered = np.append(0, np.cumsum(code_points(buffer.text) != buffer.codes))
        unknown = ~units["reading"].astype(bool)
        at = np.flatnonzero(unknown | (altered.take(path.ends) > altered.take(path.starts)))
        spans = zip(path.starts[at].tolist(), path.ends[at].tolist(), strict=True)
        surfaces[at] = [buffer.text[start:end] for start, end in spans]
        if not self._short:
            # The space inside New York belongs to its spelling.
            surfaces[unknown & (buffer.spaced & buffer.bound).take(path.ends)] += " "
        return surfaces

    def _reclassify(self, units: Units, places: Ints, classes: Objects) -> None:
        """Give a word of one unit the twin of its class: で is a particle, and a form of だ."""
        differ = units["pos"][places] != classes
        for place, pos in zip(places[differ].tolist(), classes[differ], strict=True):
            unit = Unit._make(units.cells[place])
            # The そう of だそうだ is tagged as a noun, but is not 層.
            is_stem = unit.pos == "auxiliary" and not unit.conjugation
            if not is_stem and not CONJUGATING.isdisjoint((unit.pos, pos)):
                twins = (each for each in self._spelt_alike(unit.surface) if each.pos == pos)
                units.cells[place] = next((t for t in twins if t.reading == unit.reading), unit)

    def _units_spelt(self, surface: str) -> list[Unit]:
        return self.model.lexicon.units(self.model.lexicon.spelt(surface)).rows()


def _keep_spellings(units: Units, places: Ints) -> None:
    """Where the headword is only a guess, the text's own spelling stands for it."""
    units["headword"][places] = units["listed_as"][places] = units["lemma"][places]
    units["inflected"][places] = units["surface"][places]


def _offsets(surfaces: Objects) -> Ints:
    lengths = np.fromiter(map(len, surfaces), np.intp, len(surfaces))
    offsets: Ints = lengths.cumsum() - lengths
    return offsets
