"""Loads the engine that the settings name."""

from collections.abc import Sequence

import numpy as np

from nlri._dictionary.amend import CONJUGATING, amend
from nlri._engine.base import Engine, Span, Step, Words
from nlri._engine.lattice.engine import LatticeEngine
from nlri._files.tables import Tables
from nlri._model.fields import Form
from nlri._model.settings import Settings

# The paper's classes that hold several of ours.
_WIDER_CLASSES = {
    "noun": ("pronoun", "numeral", "adjectival-noun"),
    "auxiliary-or-particle": ("auxiliary", "particle"),
}


def load_engine(settings: Settings, tables: Tables, lattice: LatticeEngine) -> Engine:
    if settings.language != "ja":
        from nlri._engine.spaced import SpacedEngine

        return SpacedEngine(settings.language)
    if settings.engine == "1980":
        from nlri._engine.method1980.engine import Engine1980

        return _WithLexicon(Engine1980.load(tables), lattice)
    if settings.engine == "unidic":
        from nlri._engine.unidic import UnidicEngine

        return UnidicEngine(lattice)
    return lattice


class _WithLexicon:
    """The 1980 engine knows no words. Its cuts, readings and classes stay as they are, and the
    lexicon adds the rest: each word is looked up as the default engine sees it in that place."""

    def __init__(self, engine: Engine, lattice: LatticeEngine) -> None:
        self._engine, self._lattice = engine, lattice

    def analyze(self, text: str, pinned: Sequence[Span] = ()) -> Words:
        words = self._engine.analyze(text, pinned)
        spans = list(zip(words.starts.tolist(), words.ends.tolist(), strict=True))
        listed = self._lattice.analyze(text, spans)
        pairs, ids = np.unique(words.ids.astype(np.int64) << 32 | listed.ids, return_inverse=True)
        forms = [
            _merged(words.forms[pair >> 32], listed.forms[pair & 0xFFFFFFFF])
            for pair in pairs.tolist()
        ]
        return words._replace(ids=ids.astype(np.int32), forms=forms, cuts=listed.cuts)

    def explain(self, text: str, pinned: Sequence[Span] = ()) -> list[Step]:
        return self._engine.explain(text, pinned)


def _merged(form: Form, entry: Form) -> Form:
    """The lexicon's `entry`, with what the 1980 engine says, and a tag that fits it."""
    is_same_class = form.pos == entry.pos or entry.pos in _WIDER_CLASSES.get(form.pos, ())
    grammar = entry if is_same_class else amend(entry, pos=form.pos)
    conjugates = is_same_class and form.pos in CONJUGATING
    return entry._replace(
        reading=form.reading,
        phonetic=entry.phonetic if entry.reading == form.reading else form.phonetic,
        pos=form.pos,
        tag=grammar.tag,
        conjugation=form.conjugation,
        conjugation_type=entry.conjugation_type if conjugates else None,
        conjugation_form=entry.conjugation_form if conjugates else None,
        doubt=form.doubt,
        doubt_probability=None,
    )
