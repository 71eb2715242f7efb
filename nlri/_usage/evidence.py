"""The counts that speak for a correction: of the written phrase, and of the corrected one."""

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from nlri._arrays.hashing import Ints
from nlri._usage.edits import NOTHING, Edits, ErrorKind
from nlri._usage.inflection import stem_keys
from nlri._usage.library import Links, Pairs
from nlri._usage.lookup import join
from nlri._usage.statistics import RunningText, Statistics
from nlri._usage.stream import EDGE, MARGIN, Stream

# In a phrase, this stands for any word.
ANY = -2
# Frames of n-grams: the view, the words on the left and on the right, and how much each tells.
_NGRAM_FRAMES = (
    ("word", 1, 1, 3.0),
    ("word", 0, 1, 1.2),
    ("word", 1, 0, 1.2),
    ("word", 0, 0, 1.2),
    ("common", 2, 1, 0.8),
    ("common", 1, 2, 0.8),
    ("common", 1, 1, 0.7),
    ("common", 0, 1, 0.6),
    ("common", 1, 0, 0.6),
)
# Those of pairs, from the narrowest: the noun and the verb, its class and the verb, and each alone.
_PAIR_FRAMES = {"pair": 4.0, "class": 2.0, "verb": 1.5, "noun": 0.7}
_LINK_FRAMES = {"link": 1.2, "link's class": 0.5}
_STEM_WEIGHT = 4.0
# A phrase with blanks in it is easily met by chance.
_LEAST_COUNTS = {"class": 3, "verb": 3, "noun": 3, "link": 3, "link's class": 5, "common": 5}
_LEAST_COUNT = 2
_LEAST_LEAD = 1.5
_IN_USE = 3


class CountedPhrase(NamedTuple):
    """Forms as a view sees them, or a frame of pairs, or as a "stem"; and their count.

    The example is a range of places in the counted text.
    """

    view: str
    forms: tuple[int, ...]
    times: int
    example: range | None


class Evidence(NamedTuple):
    written: CountedPhrase
    corrected: CountedPhrase
    weight: float

    @property
    def merit(self) -> float:
        return self.weight * float(
            np.log((self.corrected.times + 0.5) / (self.written.times + 0.5))
        )


def evidence(stats: Statistics, stream: Stream, edit: Edits) -> dict[CountedPhrase, Evidence]:
    """For one edit, each frame that speaks for it, under the written phrase."""
    frames = [*_pair_frames(stats, stream, edit), *_stem_frames(stats, stream, edit)]
    # A wider frame must not be picked to speak against a pair that is itself the usual one.
    if any(a.view == "pair" and a.times >= max(_IN_USE, b.times) for a, b, _ in frames):
        return {}
    if stats.text:
        frames += _ngram_frames(stats.text, stream, edit)
    return {
        each.written: each
        for each in frames
        if each.corrected.times
        >= max(
            _LEAST_COUNTS.get(each.corrected.view, _LEAST_COUNT), _LEAST_LEAD * each.written.times
        )
    }


def ngram(text: RunningText, stream: Stream, view: str, forms: Ints) -> CountedPhrase:
    key = reduce(join, stream.traits[view][forms, None])
    counts = text.ngrams[view].tallies[len(forms) - 1]
    times, end = int(counts[key][0]), int(counts.first_of(key)[0])
    example = range(end + 1 - len(forms), end + 1) if times else None
    return CountedPhrase(view, tuple(forms.tolist()), times, example)


def _ngram_frames(text: RunningText, stream: Stream, edit: Edits) -> Iterator[Evidence]:
    if edit.kind[0] in (ErrorKind.VERB, ErrorKind.NOUN):
        return
    versions = [
        (edit.before(stream)[0], int(edit.stop[0] - edit.start[0])),
        (edit.after(stream)[0], int(edit.size[0])),
    ]
    new = edit.new[edit.new != NOTHING]
    for view, left, right, weight in _NGRAM_FRAMES:
        rows = [row[MARGIN - left : MARGIN + size + right] for row, size in versions]
        # A shorter phrase is always the commoner, unless both have words on either side.
        is_fair = len(rows[0]) == len(rows[1]) or (left and right)
        shows_edit = (stream.traits[view][new] == stream.traits["spelt"][new]).all()
        if is_fair and shows_edit and all(1 < len(row) <= text.ngrams[view].order for row in rows):
            written, corrected = (ngram(text, stream, view, row) for row in rows)
            yield Evidence(written, corrected, weight)


def _stem_frames(stats: Statistics, stream: Stream, edit: Edits) -> Iterator[Evidence]:
    def counted(row: Ints) -> CountedPhrase:
        forms, counts = row[:, MARGIN : MARGIN + 2], stats.inflector.counts
        key = stem_keys(stream.traits, *forms.T)
        return CountedPhrase(
            "stem", tuple(forms[0].tolist()), int(counts[key][0]), counts.example(key)
        )

    if edit.kind[0] == ErrorKind.STEM:
        yield Evidence(counted(edit.before(stream)), counted(edit.after(stream)), _STEM_WEIGHT)


def _pair_frames(stats: Statistics, stream: Stream, edit: Edits) -> Iterator[Evidence]:
    kind, slot, predicate = ErrorKind(edit.kind[0]), int(edit.slot[0]), int(edit.predicate[0])
    if not slot:
        return
    noun, held, verb, voice = stream.ids[[slot - 1, slot, predicate, predicate + 1]].tolist()
    written = {
        ErrorKind.NOUN: noun,
        ErrorKind.PARTICLE: held if stream.traits["particle"][held] else NOTHING,
        ErrorKind.VERB: verb,
    }
    corrected = written | {kind: int(edit.new[0, 0])}
    voice = voice if stream.traits["voice"][voice] else EDGE
    frames = [*_PAIR_FRAMES] if kind == ErrorKind.PARTICLE else ["pair"]
    if not stream.traits["noun_class"][noun] and "class" in frames:
        frames.remove("class")
    # Another verb may take the twin of that ending.
    twin = int(edit.new[0, 1]) if voice != EDGE and edit.size[0] > 1 else voice
    old = _pair(stats, stream, frames, [*written.values(), voice])
    new = _pair(stats, stream, frames, [*corrected.values(), twin])
    for frame in frames if predicate else ["noun"]:
        yield Evidence(old[frame], new[frame], _PAIR_FRAMES[frame])
    if kind == ErrorKind.PARTICLE:
        otherwise = new["verb"].example if predicate else None
        yield from _link_frames(stats, stream, edit, (written[kind], corrected[kind]), otherwise)


def _link_frames(
    stats: Statistics,
    stream: Stream,
    edit: Edits,
    particles: Sequence[int],
    otherwise: range | None,
) -> Iterator[Evidence]:
    """The `particles` before the next noun. If that has no example, there is one `otherwise`."""
    traits, stop = stream.traits, int(edit.stop[0])
    noun, after = stream.ids[stop : stop + 2].tolist()
    if not (traits["is_nominal"][noun] and traits["particle"][after]):
        return

    def counted(particle: int, frame: str) -> CountedPhrase:
        indexes = traits["particle"][[max(particle, EDGE), after]]
        key = Links(indexes[:1], np.array([noun]), indexes[1:]).aspects(traits)[frame]
        forms = tuple(each for each in (ANY, particle, noun, after) if each != NOTHING)
        example = stats.links.example(key) or otherwise
        return CountedPhrase(frame, forms, int(stats.links[key][0]), example)

    for frame, weight in _LINK_FRAMES.items():
        if frame == "link" or traits["noun_class"][noun]:
            yield Evidence(counted(particles[0], frame), counted(particles[1], frame), weight)


def _pair(
    stats: Statistics, stream: Stream, frames: list[str], words: list[int]
) -> dict[str, CountedPhrase]:
    """A noun, particle, verb and voice in each of the `frames`, which begin with the narrowest."""
    noun, particle, verb, voice = words
    index = 0 if particle == NOTHING else stream.traits["particle"][particle]
    aspects = Pairs(*np.array([[noun], [index], [verb], [voice]])).aspects(stream.traits)
    keys, counts = np.concatenate([aspects[each] for each in frames]), stats.library.counts
    # The closest example that has the verb serves all the frames that have it.
    example = counts.example(keys[[each != "noun" for each in frames]])
    action = (verb, voice) if voice != EDGE else (verb,)
    phrases = {}
    for frame, times in zip(frames, counts[keys].tolist(), strict=True):
        forms = (
            ANY if frame == "verb" else noun,
            particle,
            *((ANY,) if frame == "noun" else action),
        )
        own = counts.example(aspects[frame]) if frame == "noun" else example
        phrases[frame] = CountedPhrase(
            frame, tuple(each for each in forms if each != NOTHING), times, own
        )
    return phrases
