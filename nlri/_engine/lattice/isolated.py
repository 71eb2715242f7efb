"""Words out of context: what else a spelling may be. Many are looked up at a time."""

from collections.abc import Sequence
from itertools import accumulate, islice

import numpy as np

from nlri._arrays.hashing import Ints, Mask, ranges
from nlri._dictionary.units import Objects, Units
from nlri._engine.lattice.builder import Lattice
from nlri._engine.lattice.forms import CONJUGATING, FormMaker
from nlri._engine.lattice.join import WORD_CLASSES
from nlri._engine.lattice.model import Model
from nlri._engine.lattice.pipeline import build_lattice, prepare
from nlri._engine.lattice.viterbi import viterbi
from nlri._model.fields import Form
from nlri._text.characters import Script

# A surface without white space, and its part of speech.
Word = tuple[str, str]


class IsolatedWords:
    def __init__(self, model: Model, maker: FormMaker) -> None:
        self._model, self._maker = model, maker

    def entries(self, surfaces: Sequence[str]) -> list[list[Form]]:
        """For each surface, the lexicon's units that are spelt exactly so, likeliest first."""
        owners, units = self._spelt(surfaces)
        spelt = np.array(surfaces, object).take(owners)
        return _grouped(self._forms(units, spelt, np.ones_like(owners)), owners, len(surfaces))

    def alternatives(self, words: Sequence[Word]) -> list[list[Form]]:
        """Each word in every sense that one changed unit gives it, likeliest first."""
        surfaces, classes = np.array(words, object).T
        owners, units = self._spelt(surfaces.tolist())
        order = np.lexsort((units["pos"] != classes.take(owners), owners))
        ones = np.ones_like(owners)
        forms = self._forms(units.take(order), surfaces.take(owners), ones, classes.take(owners))
        found = _grouped(forms, owners, len(words))
        # Another sense gives a compound another lemma only if it conjugates.
        is_open = [self._maker.makes_headwords or pos in CONJUGATING for pos in classes]
        if compounds := [at for at, own in enumerate(found) if not own and is_open[at]]:
            varied = self._varied(surfaces[compounds].tolist(), classes[compounds])
            for index, own in zip(compounds, varied, strict=True):
                found[index] = own
        return found

    def _spelt(self, surfaces: Sequence[str]) -> tuple[Ints, Units]:
        """The units that have these surfaces, and for each the place of its surface."""
        lexicon = self._model.lexicon
        found = np.fromiter(map(lexicon.trie.get, surfaces), np.intp, len(surfaces))
        firsts = lexicon.first_unit.take(found)
        counts = (lexicon.first_unit.take(found + 1) - firsts) * (found >= 0)
        return np.arange(len(surfaces)).repeat(counts), lexicon.units(ranges(firsts, counts))

    def _varied(self, surfaces: list[str], classes: Objects) -> list[list[Form]]:
        """Cut each word into units, and put each candidate for a unit in its place in turn."""
        model = self._model
        starts = accumulate((len(each) + 1 for each in surfaces), initial=0)
        pins = [(start, start + len(each)) for start, each in zip(starts, surfaces, strict=False)]
        buffer = prepare(model, "\n".join(surfaces), pins)
        lattice, costs = build_lattice(model, buffer)
        path = lattice.take(viterbi(lattice, costs, model.dictionary.linker).nodes)
        at, candidates, _, priors, _ = model.ranker.candidates(
            path, buffer.styles.take(path.starts)
        )

        firsts, sizes = _runs(buffer.scripts.take(path.starts) != Script.SPACE)
        owners = firsts.searchsorted(at, "right") - 1
        order = np.lexsort((-priors, owners))
        # Each unit is among its own candidates, but the unchanged word is needed only once.
        unchanged = np.flatnonzero((candidates == path.units.take(at)).take(order))
        order = np.delete(order, unchanged[1:][np.diff(owners.take(order[unchanged])) == 0])
        at, candidates, owners = at.take(order), candidates.take(order), owners.take(order)
        firsts, sizes = firsts.take(owners), sizes.take(owners)
        places = ranges(firsts, sizes)
        ids = np.where(places == at.repeat(sizes), candidates.repeat(sizes), path.units[places])
        spelt = _surfaces(buffer.text, path).take(places)
        forms = self._forms(model.lexicon.units(ids), spelt, sizes, classes.take(owners))
        return _grouped(forms, owners, len(surfaces))

    def _forms(
        self, units: Units, surfaces: Objects, sizes: Ints, classes: Objects | None = None
    ) -> list[Form]:
        """Words of `sizes` units and of these `classes`. A word of one unit has its own class."""
        if not len(sizes):
            return []
        firsts = sizes.cumsum() - sizes
        parts, firsts = self._model.composer.mend(units, surfaces, firsts, [""] * len(sizes))
        pos = parts["pos"].take(firsts)
        if classes is not None:
            pos = np.where((sizes > 1) | ~np.isin(pos, WORD_CLASSES), classes, pos)
        return self._maker.forms(parts, firsts, pos)


def _runs(marks: Mask) -> tuple[Ints, Ints]:
    """Where each run of marks begins, and its length. The first and last place have no mark."""
    firsts, stops = np.flatnonzero(np.diff(marks)).reshape(-1, 2).T + 1
    return firsts, stops - firsts


def _surfaces(text: str, path: Lattice) -> Objects:
    spans = zip(path.starts.tolist(), path.ends.tolist(), strict=True)
    return np.array([text[start:end] for start, end in spans], object)


def _grouped(forms: list[Form], owners: Ints, count: int) -> list[list[Form]]:
    """The forms of each of `count` owners; `owners` ascend."""
    rest = iter(forms)
    return [list(islice(rest, size)) for size in np.bincount(owners, minlength=count).tolist()]
