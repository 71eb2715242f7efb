"""Writes a word in the form that its place calls for, as the corpus most often spells it."""

import numpy as np

from nlri._arrays.hashing import Ints, Keys
from nlri._usage.counts import CountedRows, RowIndex
from nlri._usage.edits import NOTHING, Edits, ErrorKind
from nlri._usage.lookup import Ranked, join
from nlri._usage.stream import Stream, Traits

_FORMS_OF_A_WORD = 8
# A verb keeps its spelling, 読む or 詠む, wherever the corpus has that in the form that is needed.
_IDENTITIES = ("own_lemma", "lemma")


class Inflector:
    """From the `times` that each form occurs, and the rows of `stems` with their endings.

    `usual[id]` is the commonest form that is the same word as the form `id`.
    """

    def __init__(self, traits: Traits, times: Ints, stems: CountedRows) -> None:
        seen = np.flatnonzero(times)
        self._by_spelling = Ranked(traits["spelt"][seen], seen, times[seen], 1)
        self.usual = self._by_spelling.best(traits["spelt"]).clip(0)
        varying = seen[
            (traits["is_predicate"] | traits["is_unclassified"] | traits["is_function"])[seen]
        ]
        forms = np.where(traits["is_predicate"][varying], varying, self.usual[varying])
        self._forms = Ranked(traits["own_lemma"][varying], forms, times[varying], _FORMS_OF_A_WORD)
        verb, ending = stems.values.T
        self._stems = [
            Ranked(
                join(traits[trait][verb], _stem(traits, verb, ending)),
                2 * verb + traits["is_twin"][ending],
                stems.times,
                1,
            )
            for trait in _IDENTITIES
        ]
        self.counts = RowIndex(stems, [stem_keys(traits, verb, ending)])

    def forms_of(self, spelt: Keys) -> Ints:
        """The usual form of each word, or NOTHING. A function word is spelt as its surface."""
        return self._by_spelling.best(spelt)

    def other_forms(self, stream: Stream, places: Ints) -> Edits:
        """Each word at `places` in each of the forms that it has in the corpus."""
        which, forms = self._forms.all(stream.at("own_lemma", places))
        return Edits.of(ErrorKind.FORM, places[which], places[which] + 1, forms)

    def conjugated(
        self, kind: ErrorKind, stream: Stream, places: Ints, verbs: Ints
    ) -> tuple[Ints, Edits]:
        """Put the `verbs` at `places`, and mend the ending: 食べ|た becomes 飲ん|だ.

        Only those that the corpus has in that form can be put there; their indexes come first.
        """
        needed = _stem(stream.traits, stream.ids[places], stream.ids[places + 1])
        exact, loose = (
            stems.best(join(stream.traits[trait][verbs], needed))
            for trait, stems in zip(_IDENTITIES, self._stems, strict=True)
        )
        # 泳げ|ます is no wrong stem of 泳ぐ, though they share a headword.
        is_exact = (exact >= 0) | (kind == ErrorKind.STEM)
        stem, takes_twin = np.divmod(np.where(is_exact, exact, loose), 2)
        has_ending = stream.at("ending", places + 1) > 0
        changes = has_ending & (takes_twin != stream.at("is_twin", places + 1))
        ending = np.where(changes, self.forms_of(stream.at("other", places + 1)), NOTHING)
        possible = np.flatnonzero((stem >= 0) & (changes == (ending != NOTHING)))
        return possible, Edits.of(kind, places, places + 1 + changes, stem, ending).only(possible)


def stem_keys(traits: Traits, verbs: Ints, endings: Ints) -> Keys:
    """For `Inflector.counts`: by letters, since the engine may mistake a stem's conjugation."""
    return join(traits["surface"][verbs], traits["lemma"][verbs], traits["surface"][endings])


def _stem(traits: Traits, verbs: Ints, endings: Ints) -> Keys:
    """Which stem a verb needs: that of its ending's group, or else that of its conjugation."""
    group = traits["ending"][endings]
    return np.where(group > 0, group, traits["conjugation"][verbs])
