"""Step 6: the readings that depend on the whole word: unknown kanji, counters, compounds."""

from collections.abc import Sequence
from itertools import accumulate, chain, pairwise

import numpy as np

from nlri._arrays.hashing import Ints
from nlri._dictionary.amend import shared_length
from nlri._dictionary.units import RESPELT, Objects, Unit, Units, plain_unit
from nlri._engine.counting import read_counts
from nlri._engine.kanji import KanjiTable
from nlri._engine.lattice.compounds import LONGEST_COMPOUND, Compound, Compounds
from nlri._engine.numbers import Numbers
from nlri._files.tables import Tables
from nlri._model.word import MORPHEME_BREAK, bare
from nlri._text.characters import has_kanji, to_hiragana

_Listed = dict[str, Compound]


class Composer:
    """Mends the readings of a word's units where they depend on each other."""

    TABLES = (
        "compounds.tsv",
        "counters.tsv",
        "kanji.tsv",
        "kanji-codes.tsv",
        "numerals.tsv",
    )

    def __init__(self, tables: Tables, new_forms: dict[int, int]) -> None:
        self.kanji = KanjiTable.load(tables)
        self.numbers = Numbers.load(tables)
        self._new_forms = new_forms
        self._changed_kanji = {row.cells["kanji"] for row in tables.changed_rows("kanji.tsv")}
        self._shipped_kanji = KanjiTable.load(Tables()) if self._changed_kanji else self.kanji
        self._compounds = Compounds(tables)

    def mend(
        self, units: Units, surfaces: Objects, firsts: Ints, after: Sequence[str]
    ) -> tuple[Units, Ints]:
        """The units as the text spells them and as they sound in their words.

        The words begin at `firsts`, behind the characters `after`. Some units become one, so
        this gives the parts, and where each word's begin. An unknown unit has no reading yet.
        """
        sizes = np.diff(firsts, append=len(units))
        word_of = np.arange(len(firsts)).repeat(sizes)
        listed = self._listed(units, surfaces, word_of)
        # Most words are read as their units are, and need no work of their own.
        special = np.full(len(firsts), bool(self._changed_kanji))
        special[word_of[(surfaces != units["surface"]) | (units["pos"] == "numeral")]] = True
        special[list(listed)] = True
        places, words = np.flatnonzero(special.take(word_of)), np.flatnonzero(special)
        rows, spelt = units.take(places).rows(), surfaces.take(places).tolist()
        spans = pairwise(accumulate(sizes.take(words).tolist(), initial=0))
        mended = [
            self._parts(rows[first:stop], spelt[first:stop], after[word], listed.get(word))
            for word, (first, stop) in zip(words.tolist(), spans, strict=True)
        ]
        sizes[words] = list(map(len, mended))
        parts = units.take(np.flatnonzero(np.arange(len(units)) < (firsts + sizes).take(word_of)))
        parts.cells[special.repeat(sizes)] = Units.of(list(chain.from_iterable(mended))).cells
        return parts, sizes.cumsum() - sizes

    def word(self, units: Units, surfaces: Sequence[str], after: str = "") -> Units:
        """The parts of one word."""
        return self.mend(units, np.array(surfaces, object), np.zeros(1, int), [after])[0]

    def _listed(self, units: Units, surfaces: Objects, word_of: Ints) -> dict[int, _Listed]:
        """The listed compounds within each word that has any."""
        surfaces = surfaces.copy()
        respelt = surfaces != units["surface"]
        surfaces[respelt] = [each.translate(self._new_forms) for each in surfaces[respelt]]
        # Each unknown unit, and each run of two or more units that lies within one word.
        runs = [np.flatnonzero(~units["reading"].astype(bool))]
        runs += (np.flatnonzero(word_of[n:] == word_of[:-n]) for n in range(1, LONGEST_COMPOUND))
        firsts = np.concatenate(runs)
        sizes = np.arange(1, LONGEST_COMPOUND + 1).repeat(list(map(len, runs)))
        offsets = np.append(0, np.fromiter(map(len, surfaces), np.intp, len(surfaces)).cumsum())
        starts, ends = offsets.take(firsts), offsets.take(firsts + sizes)
        listed: dict[int, _Listed] = {}
        for run, spelling, compound in self._compounds.among("".join(surfaces), starts, ends):
            listed.setdefault(word_of.item(firsts.item(run)), {})[spelling] = compound
        return listed

    def _parts(
        self, units: list[Unit], surfaces: list[str], after: str, listed: _Listed | None
    ) -> list[Unit]:
        parts, counts = list(units), False
        for index, (unit, surface) in enumerate(zip(units, surfaces, strict=True)):
            counts |= unit.pos == "numeral"
            if not unit.reading:
                start = sum(map(len, surfaces[:index]))
                end, word = start + len(surface), "".join(surfaces)
                parts[index] = self._unknown(unit, word, start, end, listed or {})
            elif surface != unit.surface:
                parts[index] = _respelt(unit, surface)
        if counts:
            parts = read_counts(parts, after, self.numbers, self._new_forms)
        if listed:
            parts = self._compound(parts, listed)
        return self._by_changed_kanji(parts) if self._changed_kanji else parts

    def _by_changed_kanji(self, parts: list[Unit]) -> list[Unit]:
        """A user's row of the kanji table that reads otherwise than ours outranks the lexicon."""
        word, done, end = "".join(part.surface for part in parts), [], 0
        for part in parts:
            start, end = end, end + len(part.surface)
            changed = not self._changed_kanji.isdisjoint(part.surface)
            if changed and self.kanji.read(word, start, end) != self._shipped_kanji.read(
                word, start, end
            ):
                reading, row = self._by_kanji(word, start, end)
                base = part.headword_reading if part.conjugation else reading
                part = part._replace(
                    reading=reading, headword_reading=base, row=row, is_settled=True
                )
            done.append(part)
        return done

    def _by_kanji(self, word: str, start: int, end: int) -> tuple[str, str | None]:
        choices = self.kanji.choices(word, start, end)
        reading = "".join(MORPHEME_BREAK * bool(each.place) + each.reading for each in choices)
        return reading.lstrip(MORPHEME_BREAK), next((c.place for c in choices if c.place), None)

    def _unknown(self, unit: Unit, word: str, start: int, end: int, listed: _Listed) -> Unit:
        surface = word[start:end]
        reading, row = to_hiragana(surface), None
        compound = listed.get(surface.translate(self._new_forms))
        if compound and len(compound.readings) == 1:
            [reading], row = compound
        elif has_kanji(surface):
            reading, row = self._by_kanji(word.translate(self._new_forms), start, end)
        return plain_unit(surface, reading, unit.pos, unit.tag, origin=unit.origin, row=row)

    def _compound(self, parts: list[Unit], listed: _Listed) -> list[Unit]:
        """Give listed compounds, the longest first, the reading that their parts do not give."""
        surfaces = [part.surface.translate(self._new_forms) for part in parts]
        done, start = [], 0
        while start < len(parts):
            for end in range(min(start + LONGEST_COMPOUND, len(parts)), start + 1, -1):
                compound = "".join(surfaces[start:end])
                # Two kanji further on are a row of suffixes (者|数) more often than a compound.
                if (not start or len(compound) > 2) and compound in listed:
                    done += _reread(parts[start:end], *listed[compound])
                    break
            else:
                done.append(parts[start])
                end = start + 1
            start = end
        return done


def _respelt(unit: Unit, surface: str) -> Unit:
    """A unit that the text spells with old kanji or other digits; its lemma follows the text."""
    stem = shared_length(unit.surface, unit.lemma)
    unit = unit._replace(surface=surface, lemma=surface[:stem] + unit.lemma[stem:])
    if unit.origin == "proper" and unit.spelling not in RESPELT:
        return unit._replace(headword=surface, inflected=surface)
    return unit


def _shared_out(parts: Sequence[Unit], reading: str) -> list[str]:
    """A compound's reading, parted among units for which its row has no shares."""
    if len(parts) == 1:
        return [reading]
    own = bare(parts[0].reading)
    if reading.startswith(own):
        cut = len(own)
    elif reading.endswith(rest := bare("".join(part.reading for part in parts[1:]))):
        cut = len(reading) - len(rest)
    else:
        cut = len(reading) * len(parts[0].surface) // sum(len(part.surface) for part in parts)
        cut += len(reading[cut:-1]) - len(reading[cut:-1].lstrip("ゃゅょっんうー"))
    cut = max(min(cut, len(reading) - len(parts) + 1), 1)
    return [reading[:cut], *_shared_out(parts[1:], reading[cut:])]


def _reread(parts: Sequence[Unit], readings: list[str], row: str | None) -> list[Unit]:
    """The parts as a row reads them; where it agrees, their own reading keeps its breaks."""
    own = [bare(part.reading) for part in parts]
    if "".join(own) == "".join(readings):
        readings = own
    elif len(parts) != len(readings):
        readings = _shared_out(parts, "".join(readings))
    return [
        part.read_as(part.reading if bare(part.reading) == reading else reading, row)
        for part, reading in zip(parts, readings, strict=True)
    ]
