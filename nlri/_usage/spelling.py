"""Writes a word in the form that its place calls for, as the corpus most often spells it."""

import numpy as np

from nlri._lexicon.hashing import Ints, Keys
from nlri._usage.edits import NOTHING, Edits, Kind
from nlri._usage.lookup import Ranked, join
from nlri._usage.stream import Stream

_FORMS_OF_A_WORD = 8


class Speller:
    """`usual[id]` is the commonest form that is the same word as the form `id`."""

    def __init__(self, stream: Stream) -> None:
        words = stream.words()
        self._by_spelling = Ranked(stream.at("spelt", words), stream.ids[words], 1)
        self.usual = self._by_spelling.best(stream.traits["spelt"]).clip(0)
        varies = stream.at("is_predicate", words) | stream.at("is_unclassified", words)
        varies |= stream.at("is_function", words)
        usual = self.usual[stream.ids]
        self._forms = Ranked(
            stream.at("lemma", words[varies]), usual[words[varies]], _FORMS_OF_A_WORD
        )
        verbs = words[stream.at("is_predicate", words)]
        stems = join(stream.at("lemma", verbs), _stem(stream, verbs))
        self._stems = Ranked(stems, 2 * usual[verbs] + stream.at("is_twin", verbs + 1), 1)

    def forms_of(self, spelt: Keys) -> Ints:
        """The usual form of each word, or NOTHING. A function word is spelt as its surface."""
        return self._by_spelling.best(spelt)

    def other_forms(self, stream: Stream, places: Ints) -> Edits:
        """Each word at `places` in each of the forms that it has in the corpus."""
        which, forms = self._forms.all(stream.at("lemma", places))
        return Edits.of(Kind.FORM, places[which], places[which] + 1, forms)

    def conjugated(
        self, kind: Kind, stream: Stream, places: Ints, lemmas: Keys
    ) -> tuple[Ints, Edits]:
        """Put the verbs `lemmas` at `places`, and mend the ending: 食べ|た becomes 飲ん|だ.

        Only those that the corpus has in that form can be put there; their indexes come first.
        """
        found = self._stems.best(join(lemmas, _stem(stream, places)))
        stem, takes_twin = np.divmod(found, 2)
        changes = (takes_twin != stream.at("is_twin", places + 1)) & (
            stream.at("ending", places + 1) > 0
        )
        ending = np.where(changes, self.forms_of(stream.at("other", places + 1)), NOTHING)
        possible = np.flatnonzero((found >= 0) & (changes == (ending != NOTHING)))
        return possible, Edits.of(kind, places, places + 1 + changes, stem, ending).only(possible)


def _stem(stream: Stream, places: Ints) -> Keys:
    """Which stem a verb needs: that of its ending's group, or else that of its conjugation."""
    group = stream.at("ending", places + 1)
    return np.where(group > 0, group, stream.at("conjugation", places))
