"""Small changes to a stream: the corrections that are proposed, and the errors that are planted."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from nlri._arrays.hashing import Ints, Mask
from nlri._usage.lookup import Floats
from nlri._usage.stream import MARGIN, Stream

NOTHING = -1
LONGEST = 2
WIDTH = 2 * MARGIN + LONGEST


class ErrorKind(IntEnum):
    PARTICLE = 0
    VERB = 1
    NOUN = 2
    FORM = 3
    WORD = 4
    MISSING = 5
    EXTRA = 6
    ORDER = 7
    STEM = 8


class Edits(NamedTuple):
    """Each puts the forms of a row of `new`, filled up with NOTHING, in place of `start:stop`.

    One that concerns a noun and its verb has the places of the `slot` and of the `predicate`; any
    other has 0 there, and so has a particle for a predicate that it may not go with. `features`
    are what its proposer knows for and against it, by name.
    """

    kind: Ints
    start: Ints
    stop: Ints
    new: Ints
    slot: Ints
    predicate: Ints
    features: dict[str, Floats]

    @classmethod
    def of(
        cls,
        kind: ErrorKind,
        start: Ints,
        stop: Ints,
        first: ArrayLike = NOTHING,
        second: ArrayLike = NOTHING,
        *,
        slot: ArrayLike = 0,
        predicate: ArrayLike = 0,
    ) -> Self:
        def each(value: ArrayLike) -> Ints:
            return np.broadcast_to(value, start.shape).astype(np.intp)

        new = np.stack([each(first), each(second)], axis=1)
        return cls(each(kind), start, stop, new, each(slot), each(predicate), {})

    @classmethod
    def gather(cls, parts: Sequence["Edits"]) -> "Edits":
        """A feature that some parts lack is 0 for them."""
        names = sorted({name for part in parts for name in part.features})
        features = {
            name: np.concatenate([each.features.get(name, 0.0 * each.start) for each in parts])
            for name in names
        }
        *columns, _ = zip(*parts, strict=True)
        return Edits._make([*map(np.concatenate, columns), features])

    def only(self, chosen: Ints | Mask) -> "Edits":
        *columns, _ = self
        features = {name: values[chosen] for name, values in self.features.items()}
        return Edits._make([*(each[chosen] for each in columns), features])

    def with_features(self, **features: Floats | Mask) -> "Edits":
        added = {name: values.astype(np.float64) for name, values in features.items()}
        return self._replace(features=self.features | added)

    @property
    def size(self) -> Ints:
        """How many words each puts in."""
        sizes: Ints = np.count_nonzero(self.new != NOTHING, axis=1)
        return sizes

    def before(self, stream: Stream) -> Ints:
        """For each edit a row of WIDTH forms, in which those that it replaces begin at MARGIN."""
        return stream.ids.take(self.start[:, None] + np.arange(WIDTH) - MARGIN, mode="clip")

    def after(self, stream: Stream) -> Ints:
        """The same rows, each with its edit made."""
        offsets, size = np.arange(WIDTH) - MARGIN, self.size[:, None]
        places = offsets + np.where(offsets < 0, self.start[:, None], self.stop[:, None] - size)
        new = self.new[:, offsets.clip(0, LONGEST - 1)]
        return np.where(
            (offsets >= 0) & (offsets < size), new, stream.ids.take(places, mode="clip")
        )

    def effective(self, stream: Stream) -> "Edits":
        """Without those that change only a spelling, or only the headword of the same letters."""
        before, after = self.before(stream), self.after(stream)
        spelt, surface = stream.traits["spelt"], stream.traits["surface"]
        differs = (spelt[before] != spelt[after]) & (surface[before] != surface[after])
        return self.only(differs.any(axis=1))

    def made_in(self, stream: Stream) -> tuple[Stream, Ints]:
        """The stream with all the edits, which ascend and lie apart, and their starts in it."""
        size, removed = self.size, self.stop - self.start
        kept = np.ones(len(stream.ids), np.bool_)
        for offset in range(LONGEST):
            kept[self.start[removed > offset] + offset] = False
        gaps = self.start - (np.cumsum(removed) - removed)
        ids = np.insert(stream.ids[kept], np.repeat(gaps, size), self.new[self.new != NOTHING])
        return Stream(stream.traits, ids), gaps + np.cumsum(size) - size
