"""The corrections of a corpus as they were recorded, and which of them are withdrawn."""

from collections.abc import Iterable
from typing import NamedTuple

from nlri._corpus.corrections.correction import Correction
from nlri._corpus.store import blobs
from nlri._corpus.store.database import Database


class HistoryEntry(NamedTuple):
    """Some corrections, and the text of the first."""

    ids: list[int]
    text: str


class Steps(NamedTuple):
    undo: HistoryEntry | None
    redo: HistoryEntry | None


def read_corrections(database: Database, where: str = "true", *values: object) -> list[Correction]:
    """Those that meet a condition, oldest first, withdrawn or not."""
    rows = database.rows(f"SELECT * FROM corrections WHERE {where} ORDER BY id", *values)
    return [
        Correction.from_json(id, batch, database.unpack(blobs.unpack_json, content))
        for id, batch, content in rows
    ]


def with_ids(database: Database, ids: Iterable[int]) -> list[Correction]:
    return read_corrections(database, f"id IN ({', '.join(f'{id:d}' for id in ids)})")


def all_ids(database: Database) -> list[int]:
    return [id for (id,) in database.rows("SELECT id FROM corrections ORDER BY id")]


def in_force(database: Database) -> list[Correction]:
    withdrawn = withdrawals(database)
    return [each for each in read_corrections(database) if each.id not in withdrawn]


def withdrawals(database: Database) -> dict[int, int]:
    """For each withdrawn correction, a number that rises with each step of taking back."""
    query = "SELECT correction, step FROM withdrawals"
    return dict(database.rows(query)) if database.format > 1 else {}


def to_undo(database: Database) -> list[int]:
    """What is in force of the newest batch."""
    withdrawn = withdrawals(database)
    rows = database.rows("SELECT id, batch FROM corrections ORDER BY id")
    batches = {id: batch for id, batch in rows if id not in withdrawn}
    return _with_highest(batches)


def to_redo(database: Database) -> list[int]:
    """What was taken back last."""
    return _with_highest(withdrawals(database))


def steps(database: Database) -> Steps:
    both = to_undo(database), to_redo(database)
    return Steps(
        *(HistoryEntry(ids, with_ids(database, ids[:1])[0].text) if ids else None for ids in both)
    )


def _with_highest(numbers: dict[int, int]) -> list[int]:
    highest = max(numbers.values(), default=None)
    return [id for id, number in numbers.items() if number == highest]
