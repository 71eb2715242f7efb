"""Lays corrections anew after some were withdrawn or restored.

The words of a corpus are always what its corrections give, in the order in which they were made.
So the sentences that the change touches go back to the engine's words, and get them all again.
"""

from collections.abc import Collection, Mapping
from functools import partial

import numpy as np

from nlri._corpus.corrections.correction import Correction
from nlri._corpus.corrections.draft import PassageDraft
from nlri._corpus.corrections.layers import CorrectionLayers
from nlri._corpus.corrections.places import (
    Places,
    all_starts,
    between,
    chosen,
    common,
    union,
    without,
    write_places,
)
from nlri._corpus.corrections.scope_matcher import ScopeMatcher
from nlri._corpus.query.base import Indexes
from nlri._corpus.store.blobs import Ints
from nlri._corpus.store.database import Database
from nlri._corpus.store.passages import StoredPassage, write_patch
from nlri._corpus.store.snapshot import Snapshot, StoredDocument


class Conflict(Exception):
    """A later correction was made on words that would no longer be there."""

    def __init__(self, later: Correction) -> None:
        self.later = later


class Replay:
    def __init__(self, database: Database, layers: CorrectionLayers) -> None:
        self._database, self._layers = database, layers

    def after(self, ids: Collection[int]) -> None:
        """Lay all corrections anew where some that were just withdrawn or restored matter."""
        changed = [self._layers.all[id] for id in ids]
        in_use = self._in_use()
        query = "SELECT DISTINCT passage FROM places WHERE correction = ?"
        touched = {passage for id in ids for (passage,) in self._database.rows(query, id)}
        may_be_anywhere = any(self._may_reach_further(each) for each in changed)
        for document in Snapshot(self._database).documents():
            for passage in document.passages():
                if may_be_anywhere or passage.extent.id in touched:
                    self._replay_in(document, passage, changed)
        for id in sorted(in_use - self._in_use() - self._layers.withdrawn):
            raise Conflict(self._layers.all[id])

    def _in_use(self) -> set[int]:
        return {id for (id,) in self._database.rows("SELECT DISTINCT correction FROM places")}

    def _may_reach_further(self, correction: Correction) -> bool:
        """Whether it matters beyond its places. A taught word shows in the cuts made after it."""
        is_restored = correction.id not in self._layers.withdrawn
        return correction.scope == "word" or (is_restored and correction.has_rule)

    def _replay_in(
        self, document: StoredDocument, passage: StoredPassage, changed: list[Correction]
    ) -> None:
        draft, matcher = self._layers.draft(document, passage)
        stored = self._layers.places("passage = ?", passage.extent.id)
        sentences = np.unique(draft.sentences(self._affected(draft, matcher, stored, changed)))
        if not len(sentences):
            return

        def inside(places: Places) -> Places:
            return chosen(places, lambda _, starts: np.isin(draft.sentences(starts), sentences))

        holds = {
            hold: self._layers.places("passage = ? AND hold = ?", passage.extent.id, hold)
            for hold in ("held", "found")
        }
        ids = {each.id for each in changed}
        old = {id: inside(own) for id, own in stored.items()}
        draft.restore(sentences)
        for id, correction in self._layers.all.items():
            own, places = stored.get(id, {}), old.get(id, {})
            if id < min(ids):
                if places and id not in self._layers.withdrawn:
                    self._layers.apply(draft, matcher, correction, places, {})
                continue
            held, late = (holds[hold].get(id, {}) for hold in ("held", "found"))
            named = _named(correction, document, places)
            kept, found = union(inside(held), named), {}
            if id not in self._layers.withdrawn:
                if correction.has_rule and document.id <= (correction.newest or document.id):
                    found = inside(matcher.find(correction))
                if correction.scope == "like" and without(without(named, held), found):
                    raise Conflict(correction)
                if (broken := _broken(draft, correction, kept)) and id not in ids:
                    before = self._as_before(document, passage, sentences, old, ids, id)
                    if without(broken, _broken(before, correction, kept)):
                        raise Conflict(correction)
                kept, found = self._layers.apply(draft, matcher, correction, kept, found)
            if places or found:
                outside = without(own, places)
                found = union(found, without(outside, held))
                self._database.rows(
                    "DELETE FROM places WHERE passage = ? AND correction = ?", passage.extent.id, id
                )
                anew = {"seen": without(found, late), "found": common(found, late)}
                anew["held"] = union(kept, common(outside, held))
                write_places(self._database, passage.extent.id, correction, anew)
        write_patch(passage, draft.patch())

    def _as_before(
        self,
        document: StoredDocument,
        passage: StoredPassage,
        sentences: Ints,
        places: Mapping[int, Places],
        changed: set[int],
        last: int,
    ) -> PassageDraft:
        """The words on which the correction `last` was laid before the change."""
        draft, matcher = self._layers.draft(document, passage)
        draft.restore(sentences)
        for id, own in places.items():
            if id < last and id not in self._layers.withdrawn ^ changed:
                self._layers.apply(draft, matcher, self._layers.all[id], own, {})
        return draft

    def _affected(
        self,
        draft: PassageDraft,
        matcher: ScopeMatcher,
        stored: Mapping[int, Places],
        changed: list[Correction],
    ) -> Indexes:
        """Places in all the sentences that the change may alter, and perhaps in some more."""
        places = [stored.get(each.id, {}) for each in changed]
        for correction in filter(self._may_reach_further, changed):
            if correction.id not in self._layers.withdrawn:
                places.append(matcher.find(correction))
            # A later correction may hide a place from it.
            later = all_starts(own for id, own in stored.items() if id > correction.id)
            if correction.scope != "row" and not any(each.conjugation for each in correction.was):
                spelt = draft.sentences(draft.occurrences(correction.text))
                later = later[np.isin(draft.sentences(later), spelt)]
            places.append({"": later})
        return all_starts(places)


def _named(correction: Correction, document: StoredDocument, places: Places) -> Places:
    """The one of its places at which a correction was made. A row is not corrected at a place."""
    if correction.start is None or correction.scope == "row":
        return {}
    is_there = correction.document == document.name
    return between(places, correction.start, correction.start + is_there)


def _broken(draft: PassageDraft, correction: Correction, places: Places) -> Places:
    """The places at which the words are not cut as the correction found them."""
    is_whole = partial(draft.is_whole, one_word=correction.kind != "recut")
    return without(places, chosen(places, is_whole))
