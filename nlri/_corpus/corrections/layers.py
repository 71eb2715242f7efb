"""The corrections of a corpus as layers over the engine's words, the oldest lowest."""

from functools import cached_property, partial

from nlri._corpus.corrections import history
from nlri._corpus.corrections.correction import Correction
from nlri._corpus.corrections.draft import PassageDraft
from nlri._corpus.corrections.form_builder import FormBuilder
from nlri._corpus.corrections.places import (
    Places,
    read_places,
    union,
    without,
)
from nlri._corpus.corrections.scope_matcher import ScopeMatcher
from nlri._corpus.store.database import Database
from nlri._corpus.store.passages import StoredPassage
from nlri._corpus.store.snapshot import StoredDocument


class CorrectionLayers:
    """`all` has each correction by its id, oldest first. The `withdrawn` ones are not laid."""

    def __init__(self, database: Database, builder: FormBuilder) -> None:
        self._database, self._builder = database, builder

    @cached_property
    def all(self) -> dict[int, Correction]:
        return {each.id: each for each in history.read_corrections(self._database)}

    @cached_property
    def withdrawn(self) -> set[int]:
        return set(history.withdrawals(self._database))

    def places(self, where: str, *values: object) -> dict[int, Places]:
        return read_places(self._database, self.all, where, *values)

    def draft(
        self, document: StoredDocument, passage: StoredPassage
    ) -> tuple[PassageDraft, ScopeMatcher]:
        draft = PassageDraft(passage, self._builder)
        return draft, ScopeMatcher(draft, self._builder, document)

    def apply(
        self,
        draft: PassageDraft,
        matcher: ScopeMatcher,
        correction: Correction,
        kept: Places,
        found: Places,
    ) -> tuple[Places, Places]:
        """Give the places where it is now held, and those where it was found."""
        held = without(kept, found)
        if held and found and correction.scope == "word":
            # A compound that another engine cuts apart need not be put together again.
            own = {text: starts for text, starts in held.items() if text == correction.text}
            held = own | matcher.apart(without(held, own), found)
        if held and found:
            found = matcher.apart(found, held)
        places = union(held, found)
        matcher.protect(correction, places)
        taught = self._taught_before(correction)
        for text, starts in places.items():
            surfaces = [each.surface for each in correction.pieces]
            form_of = partial(self._builder.id_of, correction, text, taught)
            draft.apply(surfaces if text == correction.text else [text], starts, form_of)
        return held, found

    def _taught_before(self, correction: Correction) -> list[Correction]:
        if correction.kind != "recut":
            return []
        return [
            each
            for id, each in self.all.items()
            if id < correction.id and id not in self.withdrawn and each.scope == "word"
            if each.kind != "confirm" and not each.pieces[1:] and each.text in correction.text
        ]
