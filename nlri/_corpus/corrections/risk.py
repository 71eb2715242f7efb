"""How likely a word is to spoil the counts, and how much of a corpus has been checked."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nlri._arrays.grouping import grouped
from nlri._corpus.columns import Columns, Indexes, Mask
from nlri._corpus.store.passages import StoredPassage
from nlri._corpus.store.segments import Segment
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
        given, numbers = forms["doubt_probability"].categories()
        chances = np.array([each or _USUAL_CHANCE for each in given]).take(numbers)
        is_unknown = forms.among("doubt", [doubts.unknown_word(), doubts.unknown_kana()])
        chances[is_unknown] *= _IF_UNKNOWN

        _, words = grouped(forms["headword"].fingerprints())
        _, spellings = grouped(forms["surface"].fingerprints())
        is_used = snapshot.counts > 0
        is_sure = np.bincount(words, is_used & ~self.is_doubted) > 0
        chances[is_sure.take(words)] *= _IF_SURE_ELSEWHERE
        one_word = np.zeros(len(forms), np.intp)
        one_word[spellings[is_used]] = words[is_used]
        is_ambiguous = np.bincount(spellings, is_used & (words != one_word.take(spellings))) > 0
        chances[is_ambiguous.take(spellings)] *= _IF_AMBIGUOUS
        self.of_form = chances.clip(max=1) * self.is_doubted

    def of(self, passage: StoredPassage | Segment, words: Indexes) -> NDArray[np.float64]:
        """One figure for each of some words, which ascend."""
        chances: NDArray[np.float64] = self.of_form.take(passage.ids_at(words))
        segment = passage if isinstance(passage, Segment) else Segment([passage])
        for part, first, which in segment.split(words):
            if part.extent.patched:
                is_beside = np.isin(words[which] - first, self.neighbours(part), kind="table")
                chances[which][is_beside] *= _IF_BESIDE_CHECKED
        return chances

    def neighbours(self, passage: StoredPassage) -> Indexes:
        """The words beside those that are `checked`."""
        checked, is_beside = self.checked(passage), np.zeros(len(passage), np.bool_)
        is_beside[np.clip([checked - 1, checked + 1], 0, len(passage) - 1)] = True
        return np.flatnonzero(is_beside)

    def checked(self, passage: StoredPassage) -> Indexes:
        """The words that a person has corrected or confirmed."""
        patch = passage.patch
        return patch.indexes.astype(np.intp).compress(~self.is_doubted.take(patch.words[3]))


def is_unseen(forms: Columns) -> Mask:
    """Which forms are the engine's guesses at words that a correction has made."""
    return forms.among("doubt", [doubts.not_yet_seen()])


class ReviewProgress(NamedTuple):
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
_LATEST: dict[str, ReviewProgress] = {}


def how_much_is_checked(snapshot: Snapshot, risk: Risk | None = None) -> ReviewProgress:
    """A caller who has the corpus's `risk` already can give it."""
    if not (found := _LATEST.get(snapshot.revision)):
        _LATEST.clear()
        found = _LATEST[snapshot.revision] = _count_checked(snapshot, risk or Risk(snapshot))
    return found


def _count_checked(snapshot: Snapshot, risk: Risk) -> ReviewProgress:
    is_word = ~Columns(snapshot.forms).among("pos", ["sign"])
    counts = snapshot.counts * is_word
    of_word = risk.of_form * is_word
    checked, miscounts = 0, float(counts @ of_word)
    for segment in snapshot.segments():
        for part, first in zip(segment.parts, segment.bounds, strict=False):
            if part.extent.patched:
                checked += int(is_word.take(segment.ids_at(risk.checked(part) + first)).sum())
                beside = of_word.take(segment.ids_at(risk.neighbours(part) + first))
                miscounts -= float(beside.sum()) * (1 - _IF_BESIDE_CHECKED)
    doubted = int(counts[risk.is_doubted].sum())
    return ReviewProgress(int(counts.sum()), checked, doubted, max(miscounts, 0))
