"""Step 1: every unit that may stand in the text, from the lexicon or by its script."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nlri._arrays.hashing import Ints, Mask, combine, ranges, scatter
from nlri._arrays.strings import is_among
from nlri._dictionary.lexicon import Lexicon
from nlri._engine.lattice.buffer import InputBuffer, next_marked
from nlri._model.errors import NlriError
from nlri._model.messages import Message
from nlri._text.characters import Script

# An unknown word of more characters counts as this long.
LONGEST_UNKNOWN = 6
_PER_KATAKANA = 15
# How far an unknown word may reach into a run of each script, short of the run's end.
_GUESSED_LENGTHS = {Script.KANJI: (2,), Script.HIRAGANA: (2,)}
# The last kana of a particle, the first of a particle or of さん, and those that begin no word.
_IN_FRONT, _BEHIND, _NEVER_FIRST = "のはがをにともでへ", "のはがをにともでへさちくだ", "をんっ"


class Lattice(NamedTuple):
    """Node `i` is the lexicon's unit `units[i]`, at `starts[i]:ends[i]` of the buffer."""

    starts: Ints
    ends: Ints
    units: Ints

    def take(self, nodes: Ints) -> "Lattice":
        # Keys are made by shifting these, which needs all 64 bits.
        return Lattice(*(column.take(nodes).astype(np.int64) for column in self))


def unknown_surface(script: Script, length: int) -> str:
    """The lexicon's name for unknown words of a script. With its spaces, it matches no text."""
    if script is Script.SPACE:
        return "<sentence edge>"
    return f"<unknown {script.name.lower()} {length}>"


class LatticeBuilder:
    def __init__(self, lexicon: Lexicon) -> None:
        self._trie = lexicon.trie
        # Of a word's readings in one spelling and class, a later step chooses: かいしゃ, がいしゃ.
        words = lexicon.of_entry["word"].take(lexicon.entry)
        keys = combine(combine(scatter(lexicon.surface), words), scatter(lexicon.connection_id))
        self._units = np.sort(np.unique(keys, return_index=True)[1]).astype(np.int32)
        self._first = np.searchsorted(self._units, lexicon.first_unit).astype(np.int32)
        self._unknown = np.zeros((len(Script), LONGEST_UNKNOWN + 1), np.int32)
        for script in Script:
            for length in range(1, LONGEST_UNKNOWN + 1):
                name = unknown_surface(script, length)
                self._unknown[script, length] = found = lexicon.trie.get(name)
                if found < 0:
                    raise NlriError(
                        Message(
                            "lexicon.row-missing",
                            "lexicon.tsv: add a row for the surface {name}",
                            name=name,
                        )
                    )
        # The lexicon of the first release marks no spellings, and has no costs for such guesses.
        self._guesses_phrases = lexicon.of_entry["spelling"].any()
        self.is_unknown = np.isin(lexicon.surface, self._unknown[:, 1:])

    def build_lattice(self, buffer: InputBuffer, cuts: Mask) -> Lattice:
        """`cuts` is the class table, by the scripts in front and behind."""
        places = np.flatnonzero(buffer.cuttable[:-1])
        starts, ends, surfaces = self._trie.search(
            buffer.codes, places, next_marked(buffer.barrier)
        )
        whole = np.flatnonzero(buffer.cuttable.take(ends))
        known = starts.take(whole), ends.take(whole), surfaces.take(whole)
        unknown = self._guess(buffer, cuts, places, *known[:2])
        starts, ends, surfaces = map(np.concatenate, zip(known, unknown, strict=True))
        firsts = self._first.take(surfaces)
        counts = self._first.take(surfaces + 1) - firsts
        units = self._units.take(ranges(firsts, counts))
        starts, ends = (each.astype(np.int32).repeat(counts) for each in (starts, ends))
        return Lattice(starts, ends, units)

    def surcharges(self, buffer: InputBuffer, lattice: Lattice) -> tuple[Ints, Ints]:
        """Some nodes and their extra costs: a long run of katakana is often several words."""
        nodes = np.flatnonzero(lattice.ends - lattice.starts > LONGEST_UNKNOWN)
        starts, ends, units = lattice.take(nodes)
        applies = self.is_unknown.take(units) & (buffer.scripts.take(starts) == Script.KATAKANA)
        return nodes, _PER_KATAKANA * (ends - starts - LONGEST_UNKNOWN).clip(max=100) * applies

    def unknown_surfaces(self, buffer: InputBuffer, starts: Ints, ends: Ints) -> Ints:
        lengths: Ints = np.minimum(ends - starts, LONGEST_UNKNOWN)
        return self._unknown[buffer.scripts.take(starts), lengths]

    def _guess(
        self, buffer: InputBuffer, cuts: Mask, places: Ints, starts: Ints, ends: Ints
    ) -> tuple[Ints, ...]:
        """Unknown words, given the known ones. Each place gets a way on to the next place."""
        step = next_marked(buffer.cuttable)
        run_edges = buffer.barrier.copy()
        # What the class table leaves whole is a word; its units are each of one script.
        parts = (cuts | ~np.eye(len(cuts), dtype=bool)).take(
            buffer.scripts[:-1] * len(cuts) + buffer.scripts[1:]
        )
        run_edges[1:-1] |= parts & buffer.cuttable[1:-1]
        run_end = next_marked(run_edges)
        steps_on, reaches_far, ends_run = np.zeros((3, len(step)), bool)
        short = ends == step.take(starts)
        steps_on[starts[short]] = reaches_far[starts[~short]] = True
        ends_run[starts[ends == run_end.take(starts)]] = True

        scripts = buffer.scripts.take(places)
        stuck = places[~steps_on.take(places)]
        loans = places[scripts == Script.KATAKANA]
        loans = loans[~ends_run[loans] & (run_end[loans] > step[loans])]
        spans = [(stuck, step[stuck]), (loans, run_end[loans])]
        for script, lengths in _GUESSED_LENGTHS.items():
            bare = places[(scripts == script) & ~reaches_far.take(places)]
            for length in lengths:
                fits = bare[(bare + length <= run_end[bare]) & (bare + length > step[bare])]
                fits = fits[buffer.cuttable[fits + length]]
                spans.append((fits, fits + length))
        spans += _phrases(buffer, run_end) if self._guesses_phrases else ()
        starts, ends = map(np.concatenate, zip(*spans, strict=True))
        return starts, ends, self.unknown_surfaces(buffer, starts, ends)


def _phrases(buffer: InputBuffer, run_end: Ints) -> Iterator[tuple[Ints, Ints]]:
    """Runs of hiragana that stand where a word might, so that none has to be spelt out of
    unlikely pieces."""
    is_kana = buffer.scripts == Script.HIRAGANA
    opens = is_among(buffer.codes, _IN_FRONT) | (buffer.scripts >= Script.SIGN)
    closes = (is_among(buffer.codes, _BEHIND) | ~is_kana) & buffer.cuttable[:-1]
    can_begin = is_kana & buffer.cuttable[:-1] & ~is_among(buffer.codes, _NEVER_FIRST)
    starts = np.flatnonzero(can_begin & (np.roll(opens, 1) | buffer.spaced[:-1]))
    objects = np.cumsum(buffer.codes == ord("を"))
    for length in range(3, LONGEST_UNKNOWN + 1):
        starts = starts[starts + length <= run_end.take(starts)]
        starts = starts[objects.take(starts + length - 1) == objects.take(starts)]
        fits = starts[closes.take(starts + length)]
        yield fits, fits + length
