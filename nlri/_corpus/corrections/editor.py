"""Makes, withdraws and restores corrections, within a transaction that the caller has open."""

from collections.abc import Callable, Collection, Iterable
from functools import cached_property

from nlri._corpus.corrections import history
from nlri._corpus.corrections.batch import AnyEdit, prepare
from nlri._corpus.corrections.correction import Correction
from nlri._corpus.corrections.effect import Effect, effect_of
from nlri._corpus.corrections.locator import Locator
from nlri._corpus.corrections.replay import Conflict
from nlri._corpus.corrections.store import CorrectionStore
from nlri._corpus.store.database import Database
from nlri._corpus.store.snapshot import Snapshot
from nlri._files.places import error_at, line_of, warn_at
from nlri._model.errors import warn
from nlri._model.messages import Message

_NAMED_PLACES = 10

_NO_SUCH = Message("correction.no-such", "there is no correction {id}; {--list} shows the ids")
_ALREADY_WITHDRAWN = Message("correction.already-withdrawn", "correction {id} is withdrawn already")
_NOT_WITHDRAWN = Message("correction.not-withdrawn", "correction {id} is in force already")
_CONFLICT = Message(
    "correction.conflict",
    "this conflicts with correction {id} ({surface}; {place}), which was made later, on the "
    "words as they are now; withdraw that one first. Nothing was changed",
)
_SKIPPED = Message(
    "correction.skipped",
    "{surface} stays {reading} here, as an earlier correction or the text's ruby has it",
)
_MORE_SKIPPED = Message("correction.more-skipped", "and so do {count:,} more places")


class Editor:
    def __init__(self, database: Database, store: CorrectionStore) -> None:
        self.database, self._store = database, store

    @cached_property
    def locator(self) -> Locator:
        """The corpus as it was before any change."""
        return Locator(Snapshot.open(self.database.path))

    def now(self) -> Snapshot:
        self._store.builder.forms.save()
        return Snapshot(self.database)

    def close(self) -> None:
        if "locator" in vars(self):
            self.locator.snapshot.database.close()

    def record(self, edits: Iterable[AnyEdit]) -> Effect:
        """Make one batch of the edits."""
        store = self._store
        if not (placed := prepare(edits, self.locator, store.builder)):
            return Effect([])
        made = store.record(placed)
        return effect_of(made, self.locator.snapshot, self.now(), store.skipped)

    def chosen(self, ids: Collection[int], *, withdrawn: bool) -> list[Correction]:
        """The corrections with these ids, which must all be withdrawn, or all in force."""
        found = {each.id: each for each in history.with_ids(self.database, ids)}
        withdrawals = history.withdrawals(self.database)
        for id in ids:
            if id not in found:
                raise error_at(self.database.path, _NO_SUCH.fill(id=id))
            if (id in withdrawals) != withdrawn:
                cause = _NOT_WITHDRAWN if withdrawn else _ALREADY_WITHDRAWN
                raise error_at(self.database.path, cause.fill(id=id))
        return list(found.values())

    def withdraw(self, corrections: list[Correction]) -> None:
        self._change(self._store.withdraw, corrections)

    def restore(self, corrections: list[Correction]) -> None:
        self._change(self._store.restore, corrections)

    def _change(self, change: Callable[[list[int]], None], corrections: list[Correction]) -> None:
        try:
            if corrections:
                change([each.id for each in corrections])
        except Conflict as conflict:
            later = conflict.later
            place = line_of(later.document, later.line)
            cause = _CONFLICT.fill(id=later.id, surface=later.text, place=place)
            raise error_at(self.database.path, cause) from None


def warn_of_skipped(effect: Effect) -> None:
    for diff in effect.skipped[:_NAMED_PLACES]:
        words = {
            name: "|".join(getattr(f, name) for f in diff.now) for name in ("surface", "reading")
        }
        warn_at(line_of(diff.document, diff.line), _SKIPPED.fill(**words))
    if more := effect.skipped[_NAMED_PLACES:]:
        warn(_MORE_SKIPPED.fill(count=len(more)))
