"""What the lexicon says of a word out of its context.

To ask the engine about one word takes as long as about a hundred, so a caller that knows its
words ahead says so with the `prepare` of each memo.
"""

from itertools import pairwise

import numpy as np

from nlri._analysis.offsets import restore
from nlri._arrays.memo import BulkMemo
from nlri._dictionary.thesaurus import Thesaurus
from nlri._engine.lattice.engine import LatticeEngine
from nlri._model.fields import BASIC_FIELDS, FORM_FIELDS, OPTIONAL_FIELDS, Form
from nlri._text.characters import has_kanji, to_hiragana, without_spaces
from nlri._text.normalize import normalize

_REMEMBERED = 1000
_OF_UNITS = {*BASIC_FIELDS, "frequency"}


class Lookup:
    def __init__(self, engine: LatticeEngine) -> None:
        self._engine = engine
        # These do not depend on the fields that a command asks for, so that no result does.
        model, no_thesaurus = engine.model, Thesaurus.empty()
        self._short = LatticeEngine(model, no_thesaurus, True, FORM_FIELDS.keys() - _OF_UNITS)
        needless = OPTIONAL_FIELDS - {"tag", "lexeme"}
        self._isolated = LatticeEngine(model, no_thesaurus, True, needless).isolated
        # A word's short units, with the fields _OF_UNITS.
        self.units = BulkMemo(self._find_units, _REMEMBERED)
        # The lexicon's units that have a spelling, likeliest first.
        self.entries = BulkMemo(self._find_entries, _REMEMBERED)

    def alternatives(self, forms: list[Form]) -> list[list[Form]]:
        """Each word in its other known readings and lexemes, likeliest first."""
        if not forms:
            return []
        surfaces = _normalized([form.surface for form in forms])
        words = [(surface, form.pos) for surface, form in zip(surfaces, forms, strict=True)]
        return list(map(_others, forms, self._engine.isolated.alternatives(words)))

    def reading(self, text: str) -> str:
        if not needs_lexicon(text):
            return to_hiragana(normalize(text).text)
        return "".join(unit.reading for unit in self.units[text])

    def _find_units(self, words: list[str]) -> list[list[Form]]:
        text = "\n".join(words)
        copy = normalize(text)
        found, _ = restore(self._short.analyze(copy.text), copy, text)
        ends = np.searchsorted(found.starts, np.cumsum([len(word) + 1 for word in words]))
        forms = [found.forms[index] for index in found.ids.tolist()]
        return [forms[start:end] for start, end in pairwise([0, *ends.tolist()])]

    def _find_entries(self, spellings: list[str]) -> list[list[Form]]:
        return self._isolated.entries(_normalized(spellings))


def needs_lexicon(text: str) -> bool:
    """Whether a text's reading is more than its own letters."""
    return has_kanji(text) or any(map(str.isdigit, text))


def _normalized(words: list[str]) -> list[str]:
    return normalize("\n".join(map(without_spaces, words))).text.replace(" ", "").split("\n")


def _others(form: Form, alternatives: list[Form]) -> list[Form]:
    """Those that differ from a form and from each other, in the form's own spelling."""
    distinct = {(form.reading, form.headword): form}
    for other in alternatives:
        distinct.setdefault((other.reading, other.headword), other)
    return [
        other if other.surface == form.surface else other._replace(surface=form.surface)
        for other in list(distinct.values())[1:]
    ]
