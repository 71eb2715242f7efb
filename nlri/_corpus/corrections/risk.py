"""How likely a word is to spoil the counts, and how much of a corpus has been checked."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nlri._corpus.columns import Columns, Mask
from nlri._corpus.fingerprints import grouped
from nlri._corpus.store.blobs import Ints
from nlri._corpus.store.passages import StoredPassage
from nlri._corpus.store.snapshot import Snapshot
from nlri._model import doubts
from nlri._model.messages import Message

# For a doubt that has no probability, as in an older corpus or from another engine.
_USUAL_CHANCE = 0.2
# The engine judges a sentence alone; these factors weigh what it cannot see. They were fitted to
# stories and speeches that its training had left out.
_IF_UNKNOWN = 2.0  # an unknown run of characters often hides several words
_IF_SURE_ELSEWHERE = 0.6  # the corpus has the same word without a doubt
_IF_AMBIGUOUS = 1.5  # the corpus has the same spelling as another word
_IF_BESIDE_CHECKED = 0.4  # a person has settled its neighbour, and so one of its cuts


class Risk:
    """How many miscounted content words each doubted word of a corpus is expected to stand for."""

    def __init__(self, snapshot: Snapshot) -> None:
        forms = Columns(snapshot.forms)
        self.is_doubted = ~forms.among("doubt", [None])
        given, numbers = forms.distinct("doubt_probability")
        chances = np.array([each or _USUAL_CHANCE for (each,) in given]).take(numbers)
        is_unknown = forms.among("doubt", [doubts.unknown_word(), doubts.unknown_kana()])
        chances[is_unknown] *= _IF_UNKNOWN

        _, words = grouped(forms.fingerprints("headword"))
        _, spellings = grouped(forms.fingerprints("surface"))
        is_used = snapshot.counts > 0
        is_sure = np.bincount(words, is_used & ~self.is_doubted) > 0
        chances[is_sure.take(words)] *= _IF_SURE_ELSEWHERE
        one_word = np.zeros(len(forms), np.intp)
        one_word[spellings[is_used]] = words[is_used]
        is_ambiguous = np.bincount(spellings, is_used & (words != one_word.take(spellings))) > 0
        chances[is_ambiguous.take(spellings)] *= _IF_AMBIGUOUS
        self.of_form = chances.clip(max=1) * self.is_doubted

    def of(self, passage: StoredPassage) -> NDArray[np.float64]:
        """One figure for each word."""
        chances: NDArray[np.float64] = self.of_form.take(passage.ids)
        checked = self.checked(passage)
        chances[np.clip([checked - 1, checked + 1], 0, len(passage) - 1)] *= _IF_BESIDE_CHECKED
        return chances

    def checked(self, passage: StoredPassage) -> Ints:
        """The words that a person has corrected or confirmed."""
        patch = passage.patch
        checked: Ints = patch.indexes[~self.is_doubted.take(patch.words[3])]
        return checked


def is_unseen(forms: Columns) -> Mask:
    """Which forms are the engine's guesses at words that a correction has made."""
    return forms.among("doubt", [doubts.not_yet_seen()])


class Checked(NamedTuple):
    """Of a corpus's `words`, signs aside, a person has `checked` some, and some are `doubted`."""

    words: int
    checked: int
    doubted: int
    miscounts: float

    def message(self) -> Message:
        """For the foot of a report."""
        return Message(
            "review.checked",
            "A person has checked or corrected {checked:,} of the corpus's {words:,} words. "
            "{doubted:,} are still in doubt, of which about {miscounts:,.0f} may be miscounted.",
            **self._asdict(),
        )


# By the revision of a corpus: the workbench shows the same figures under every report.
_LATEST: dict[str, Checked] = {}


def how_much_is_checked(snapshot: Snapshot) -> Checked:
    """This goes through the form numbers of all words, as a query does."""
    if not (found := _LATEST.get(snapshot.revision)):
        _LATEST.clear()
        found = _LATEST[snapshot.revision] = _count_checked(snapshot)
    return found


def _count_checked(snapshot: Snapshot) -> Checked:
    risk, is_word = Risk(snapshot), ~Columns(snapshot.forms).among("pos", ["sign"])
    counts = snapshot.counts * is_word
    checked, miscounts = 0, float(counts @ risk.of_form)
    for passage in snapshot.passages():
        if passage.extent.patched:
            words = is_word.take(passage.ids)
            checked += int(words[risk.checked(passage)].sum())
            miscounts -= float((risk.of_form.take(passage.ids) - risk.of(passage)) @ words)
    doubted = int(counts[risk.is_doubted].sum())
    return Checked(int(counts.sum()), checked, doubted, max(miscounts, 0))
