"""The records in which a corpus tells of its documents and its corrections."""

from collections.abc import Collection, Iterable, Sequence
from pathlib import Path
from typing import Any

from nlri._corpus.columns import Columns
from nlri._corpus.corrections import history
from nlri._corpus.corrections.correction import BASIC_FIELDS, FIELDS, Correction
from nlri._corpus.corrections.locator import Locator
from nlri._corpus.corrections.places import read_places
from nlri._corpus.corrections.risk import is_unseen
from nlri._corpus.fingerprints import cell_of
from nlri._corpus.store.snapshot import Snapshot
from nlri._files.places import line_of, warn_at
from nlri._model.errors import warn
from nlri._model.fields import Form
from nlri._model.messages import Message
from nlri._text.characters import without_spaces

Record = dict[str, Any]

DOCUMENT_FIELDS = ("document", "characters", "words", "corrected", "metadata")
CORRECTION_FIELDS = (
    *("batch", "kind", "scope", "surface", *BASIC_FIELDS),
    *("places", "document", "line", "left", "right", "misfit"),
)
CORRECTION_DETAILS = (
    *("id", "time", "withdrawn", "old", "new", "start"),
    *(name for name in FIELDS if name not in BASIC_FIELDS),
)
_REMOVED = Message("correction.document-removed", "its document was removed")
_CHANGED = Message("correction.text-changed", "its text has changed")
# The field `misfit` is English, for programs.
_MISFITS = {each.template: each for each in (_REMOVED, _CHANGED)}
_MISFIT = Message(
    "correction.misfit",
    "the correction of {surface} no longer fits: {why}. It is kept, but not applied",
)
_MORE_MISFITS = Message("correction.more-misfits", "and {count} more: nlri correct {path} --list")
_NAMED_MISFITS = 10


def documents(snapshot: Snapshot) -> list[Record]:
    """`words` counts signs too; `corrected` is how many words are corrected or confirmed."""
    records, unseen = [], is_unseen(Columns(snapshot.forms))
    for document in snapshot.documents():
        sizes = [
            (passage.extent.characters, len(passage), int((~unseen[passage.patch.words[3]]).sum()))
            for passage in document.passages()
        ]
        values = document.name, *map(sum, zip(*sizes, strict=True)), dict(document.outline.metadata)
        records.append(dict(zip(DOCUMENT_FIELDS, values, strict=True)))
    return records


def corrections(
    snapshot: Snapshot, chosen: Iterable[Correction], *, details: bool = False
) -> list[Record]:
    """`document` and `line` say where a correction was made; `places`, in how many it holds."""
    database, locator = snapshot.database, Locator(snapshot)
    withdrawn = history.withdrawals(database)
    query = "SELECT coalesce(sum(count), 0) FROM places WHERE correction = ?"
    strays = "SELECT correction, position IS NULL FROM strays JOIN documents d ON d.id = document"
    misfits = {id: _REMOVED if removed else _CHANGED for id, removed in database.rows(strays)}
    records = []
    for each in chosen:
        places = 0 if each.id in withdrawn else database.value(query, each.id)
        # A correction that holds elsewhere has no one place to lose.
        misfit = None if places or each.everywhere else misfits.get(each.id)
        values = (
            *(each.batch, each.kind, each.scope),
            *(_cell(each, name) for name in ("surface", *BASIC_FIELDS)),
            *(places, each.document, each.line, each.left, each.right, misfit and misfit.template),
        )
        records.append(dict(zip(CORRECTION_FIELDS, values, strict=True)))
        if details:
            records[-1] |= _details(each, each.id in withdrawn, locator)
    return records


def warn_of_misfits(
    corpus: Path, records: list[Record], documents: Collection[str] | None = None
) -> None:
    misfits = [
        each
        for each in records
        if each["misfit"] and (documents is None or each["document"] in documents)
    ]
    for each in misfits[:_NAMED_MISFITS]:
        cause = _MISFIT.fill(surface=each["surface"], why=_MISFITS[each["misfit"]])
        warn_at(line_of(each["document"], each["line"]), cause)
    if more := misfits[_NAMED_MISFITS:]:
        warn(_MORE_MISFITS.fill(count=len(more), path=corpus))


def contrast(old: Sequence[Form], new: Sequence[Form], said: Iterable[str] = ()) -> list[str]:
    """The fields that show best how some words have changed."""
    if [without_spaces(each.surface) for each in old] != [
        without_spaces(each.surface) for each in new
    ]:
        return ["surface", "reading", "pos", "doubt"]
    telling = {"reading", "headword", "pos", *said}
    if all(one.reading == other.reading for one, other in zip(old, new, strict=True)):
        telling.add("headword_reading")
    elif all(each.reading == each.headword_reading for each in (*old, *new)):
        telling.discard("headword_reading")
    pairs = list(zip(old, new, strict=True))
    differing = (n for n in FIELDS if any(getattr(a, n) != getattr(b, n) for a, b in pairs))
    return [name for name in differing if name in telling]


def _details(correction: Correction, is_withdrawn: bool, locator: Locator) -> Record:
    """`old` and `new` are lists of words, each a dict of the fields that tell the change."""
    start = _start(correction, locator)
    old, new = correction.was, correction.became
    if not old and start is not None:
        old, new = _as_release_1_left_it(correction, start, locator)
    said = {name for piece in correction.pieces for name in piece.values}
    fields = contrast(old, new, () if correction.scope == "row" and "headword" in said else said)
    changes = ([{n: getattr(form, n) for n in fields} for form in forms] for forms in (old, new))
    values = correction.id, correction.time, is_withdrawn, *changes, start
    more = [_cell(correction, name) for name in CORRECTION_DETAILS[len(values) :]]
    return dict(zip(CORRECTION_DETAILS, [*values, *more], strict=True))


def _start(correction: Correction, locator: Locator) -> int | None:
    """Its place in its document, which an edit of the text may have moved."""
    if not (document := locator.document(correction.document)):
        return None
    where = "correction = ? AND passage IN (SELECT id FROM passages WHERE document = ?)"
    found = read_places(
        document.database, {correction.id: correction}, where, correction.id, document.id
    )
    starts: list[int] = [at for own in found.get(correction.id, {}).values() for at in own.tolist()]
    if not starts or correction.start in starts:
        return correction.start
    left = correction.left
    return min(
        starts,
        key=lambda at: (locator.passage(document, at).excerpt(at - len(left), at) != left, at),
    )


def _as_release_1_left_it(
    correction: Correction, start: int, locator: Locator
) -> tuple[tuple[Form, ...], tuple[Form, ...]]:
    """It recorded no old values, but the engine's words are still beneath the corrected ones."""
    document = locator.document(correction.document)
    assert document
    passage, end = locator.passage(document, start), start + len(correction.written)
    layers = (
        (*passage.analysed_spans, passage.analysed_ids),
        (passage.starts, passage.ends, passage.ids),
    )
    old, new = (
        tuple(passage.forms[id] for id in ids[(starts < end) & (ends > start)].tolist())
        for starts, ends, ids in layers
    )
    return old, new


def _cell(correction: Correction, name: str) -> str | None:
    """A field of all pieces, parted by | as in a review sheet."""
    if name == "surface" and correction.scope == "row":
        return correction.was[0].headword
    values = [{"surface": each.surface, **each.values}.get(name) for each in correction.pieces]
    return None if all(each is None for each in values) else "|".join(map(cell_of, values))
