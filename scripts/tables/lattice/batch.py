"""Sentences that are labelled by word, laid out as the engine lays out a batch."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, chain, pairwise

import numpy as np

from nlri._engine.lattice.buffer import EDGE
from nlri._engine.lattice.builder import Lattice
from nlri._engine.lattice.model import Model
from nlri._engine.lattice.pipeline import prepare, tokenize
from nlri._engine.unidic import UnidicCutter

from .regression import names_of
from .respelling import LabelledText
from .texts import LabelledSpan, Sentence, text_of

_EDGE = LabelledSpan(EDGE, tag="文境界")


def batches(sentences: Sequence[Sentence], size: int) -> Iterator[Sequence[Sentence]]:
    return (sentences[start : start + size] for start in range(0, len(sentences), size))


def respelt_words(
    sentences: Sequence[Sentence], plain: LabelledText, respelt: LabelledText
) -> Iterator[Sentence]:
    """Sentences that two pages spell in two ways, in the second way."""
    places = dict(zip(plain.path.starts.tolist(), respelt.path.starts.tolist(), strict=True))
    lines = plain.buffer.text.split(EDGE)
    starts = dict(
        zip(lines, accumulate((len(line) + 1 for line in lines), initial=0), strict=False)
    )
    for sentence in sentences:
        first = starts.get(text_of(sentence), -len(plain.buffer.text))
        cuts = list(
            map(places.get, accumulate((len(word.surface) for word in sentence), initial=first))
        )
        if None not in cuts:
            spans = zip(sentence, pairwise(cuts), strict=True)
            yield [word._replace(surface=respelt.buffer.text[a:b]) for word, (a, b) in spans]


def _paths(
    model: Model, ours: Sequence[Sentence], by_unidic: Sequence[Sentence]
) -> Iterator[Lattice]:
    for batch in batches(ours, 1000):
        yield tokenize(model, "\n".join(map(text_of, batch)))[1].path
    yield UnidicCutter(model).cut(prepare(model, "\n".join(map(text_of, by_unidic))))[0]


class LabelledBatch:
    """Sentences as the model cuts them. Piece `i` lies at `bounds[i]:bounds[i + 1]`."""

    def __init__(
        self, model: Model, sentences: Sequence[Sentence], by_unidic: Sequence[Sentence]
    ) -> None:
        self.model, every = model, [*sentences, *by_unidic]
        self.pieces = [_EDGE, _EDGE, *chain.from_iterable([*each, _EDGE, _EDGE] for each in every)]
        self.bounds = np.cumsum([0, *(len(piece.surface) for piece in self.pieces)])
        self.buffer = model.alphabet.buffer("\n".join(map(text_of, every)))
        paths, offset = [], 0
        for path in _paths(model, sentences, by_unidic):
            # Neighbouring batches share the two edges between them.
            starts, ends, units = (column[2 * bool(paths) :] for column in path)
            paths.append((starts + offset, ends + offset, units))
            offset += ends[-1] - 2
        self.path = Lattice(*map(np.concatenate, zip(*paths, strict=True)))
        self.attributes = model.extractor.units(self.buffer, self.path)

    def names(self, *cuts: np.ndarray) -> dict[int, str]:
        """The string behind each key that an attribute may give, also for words at `cuts`."""
        text = self.buffer.codes.tobytes().decode("utf-32-le")
        spans = (span for each in (self.path.starts, *cuts) for span in pairwise(each.tolist()))
        return names_of(self.model, {*text, *(text[start:end] for start, end in spans)})
