"""Records corrections, and keeps their places and patches in step with texts and analyses."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from nlri._corpus.corrections import strays
from nlri._corpus.corrections.correction import Correction
from nlri._corpus.corrections.form_builder import FormBuilder
from nlri._corpus.corrections.layers import CorrectionLayers
from nlri._corpus.corrections.places import (
    Places,
    between,
    chosen,
    common,
    read_places,
    union,
    without,
    write_places,
)
from nlri._corpus.corrections.replay import Replay
from nlri._corpus.store import blobs
from nlri._corpus.store.database import Database
from nlri._corpus.store.passages import StoredPassage, write_patch
from nlri._corpus.store.snapshot import Snapshot, StoredDocument


class PlacedCorrection(NamedTuple):
    """A correction that is not yet recorded, and the places that the person meant, by document."""

    correction: Correction
    places: Mapping[int, Places]


class CorrectionStore:
    """Changes corrections and patches together, within a transaction that the caller has open.

    `skipped` has the places that new corrections had to spare, with their passages.
    """

    def __init__(self, database: Database, builder: FormBuilder) -> None:
        self._database = database
        self.builder = builder
        self._layers = CorrectionLayers(database, builder)
        self.skipped: list[tuple[StoredPassage, Places]] = []

    def record(self, placed: Sequence[PlacedCorrection]) -> list[Correction]:
        """Add a batch, and give its corrections with their ids."""
        batch = int(self._database.value("SELECT coalesce(max(batch), 0) + 1 FROM corrections"))
        meant: dict[int, dict[int, Places]] = defaultdict(dict)
        ids = []
        for correction, places in placed:
            content = blobs.pack_json(correction.to_json())
            ids.append(id := self._database.put("corrections", batch=batch, content=content))
            self._layers.all[id] = replace(correction, id=id, batch=batch)
            for document, own in places.items():
                meant[document][id] = own
        rules = {id for id in ids if not self._layers.all[id].is_particular}
        for each in Snapshot(self._database).documents():
            if rules or each.id in meant:
                self._apply_in(each, rules, meant[each.id], "seen")
        return [self._layers.all[id] for id in ids]

    def withdraw(self, ids: Collection[int]) -> None:
        step = self._database.value("SELECT coalesce(max(step), 0) + 1 FROM withdrawals")
        self._layers.withdrawn.update(ids)
        for id in ids:
            self._database.put("withdrawals", correction=id, step=step)
        Replay(self._database, self._layers).after(ids)

    def restore(self, ids: Collection[int]) -> None:
        self._layers.withdrawn.difference_update(ids)
        for id in ids:
            self._database.rows("DELETE FROM withdrawals WHERE correction = ?", id)
        Replay(self._database, self._layers).after(ids)

    def detach(self, document: StoredDocument, *, same_text: bool) -> dict[int, Places]:
        """Take the places off a document whose passages are about to go.

        If the text is to change, offsets will mean nothing. Then the places that no rule will
        find in the new text become strays.
        """
        of_document = "passage IN (SELECT id FROM passages WHERE document = ?)"
        kept = self._layers.places(f"hold != 'found' AND {of_document}", document.id)
        if same_text:
            return kept
        held = self._layers.places(f"hold = 'held' AND {of_document}", document.id)
        known = self._layers.all
        lost = {id: held.get(id, {}) if known[id].everywhere else kept[id] for id in kept}
        strays.record(document, lost)
        return {}

    def reapply(
        self, document: StoredDocument, kept: Mapping[int, Places], *, new_text: bool
    ) -> None:
        """Apply all corrections to a document's new passages."""
        if not self._layers.all:
            return
        kept = dict(kept)
        recovered = strays.recover(document, self._layers.all) if new_text else {}
        for id, places in recovered.items():
            kept[id] = union(kept.get(id, {}), places)
        rules = {
            id for id, each in self._layers.all.items() if each.everywhere
        } - self._layers.withdrawn
        if rules or kept:
            self._apply_in(document, rules, kept, "seen" if new_text else "found")

    def _apply_in(
        self, document: StoredDocument, rules: set[int], kept: Mapping[int, Places], hold: str
    ) -> None:
        """Apply some corrections wherever their `rules` lead, and any where it is `kept`."""
        misfits: dict[int, Places] = defaultdict(dict)
        particular = {
            id: each
            for id, each in self._layers.all.items()
            if each.is_particular and id not in self._layers.withdrawn
        }
        for passage, own in _divided(kept, document.passages()):
            if not rules and not own:
                continue
            draft, matcher = self._layers.draft(document, passage)
            if passage.extent.patched:
                earlier = read_places(self._database, particular, "passage = ?", passage.extent.id)
                for id, places in earlier.items():
                    matcher.protect(particular[id], places)
            is_changed = False
            for id in sorted({*rules, *own}):
                correction, places = self._layers.all[id], chosen(own.get(id, {}), draft.can_take)
                if id in own:
                    misfits[id] = union(misfits[id], without(own[id], places))
                if id in self._layers.withdrawn:
                    write_places(self._database, passage.extent.id, correction, {"held": places})
                    continue
                found = matcher.find(correction) if correction.has_rule else {}
                found = found if id in rules else common(found, places)
                if id in rules and (skipped := without(matcher.skipped, places)):
                    self.skipped.append((passage, skipped))
                if found or places:
                    held, found = self._layers.apply(draft, matcher, correction, places, found)
                    seen = found if hold == "seen" else common(found, places)
                    holds = {"held": held, "seen": seen, "found": without(found, seen)}
                    write_places(self._database, passage.extent.id, correction, holds)
                    is_changed = True
            if is_changed:
                write_patch(passage, draft.patch())
        strays.record(document, misfits)


def _divided(
    places: Mapping[int, Places], passages: Iterable[StoredPassage]
) -> Iterator[tuple[StoredPassage, dict[int, Places]]]:
    """Each passage, with the places that lie in it."""
    for passage in passages:
        end = passage.offset + passage.extent.characters
        slices = ((id, between(own, passage.offset, end)) for id, own in places.items())
        yield passage, {id: own for id, own in slices if own}
