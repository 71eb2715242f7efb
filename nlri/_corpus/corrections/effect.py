"""What a batch of corrections does to the words: where it holds, what changes, what it spares."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, islice, zip_longest
from typing import NamedTuple

import numpy as np

from nlri._arrays.grouping import grouped
from nlri._arrays.hashing import Keys, hash_rows, hash_spans
from nlri._corpus.columns import Indexes, Mask
from nlri._corpus.corrections.correction import FIELDS, Correction
from nlri._corpus.corrections.places import Places, read_places
from nlri._corpus.store.passages import StoredPassage
from nlri._corpus.store.snapshot import Snapshot
from nlri._model.fields import Form

_EXAMPLES = 8
_WIDTH = 16


class PlaceDiff(NamedTuple):
    """A place, with its words before the batch and after it."""

    document: str
    line: int
    start: int
    left: str
    right: str
    was: list[Form]
    now: list[Form]


@dataclass
class Effect:
    """`examples` are some of the places that change, the different ones first."""

    corrections: Sequence[Correction]
    places: int = 0
    changed: int = 0
    examples: list[PlaceDiff] = field(default_factory=list)
    skipped: list[PlaceDiff] = field(default_factory=list)


def effect_of(
    corrections: Sequence[Correction],
    before: Snapshot,
    after: Snapshot,
    skipped: Sequence[tuple[StoredPassage, Places]],
) -> Effect:
    effect, by_id = Effect(corrections), {each.id: each for each in corrections}
    own = f"correction IN ({', '.join(map(str, by_id))})"
    touched = {id for (id,) in after.database.rows(f"SELECT passage FROM places WHERE {own}")}
    # The first places that change, for each thing that the words become.
    examples: dict[int, list[Callable[[], PlaceDiff]]] = {}
    verdicts: dict[int, bool] = {}
    for old, new in zip(before.passages(), after.passages(), strict=True):
        if new.extent.id in touched:
            found = read_places(after.database, by_id, f"passage = ? AND {own}", new.extent.id)
            starts, ends = _spans(found.values())
            changed = np.flatnonzero(_changes(old, new, starts, ends, verdicts))
            effect.places += len(starts)
            effect.changed += len(changed)
            outcomes = _keys(new, starts, ends)[changed].tolist()
            for at, outcome in zip(changed.tolist(), outcomes, strict=True):
                if len(alike := examples.setdefault(outcome, [])) < _EXAMPLES:
                    alike.append(partial(_diff, old, new, int(starts[at]), int(ends[at])))
        if left := [places for passage, places in skipped if passage.extent.id == new.extent.id]:
            starts, ends = _spans(left)
            effect.skipped += map(partial(_diff, old, new), starts.tolist(), ends.tolist())
    in_turn = filter(None, chain.from_iterable(zip_longest(*examples.values())))
    effect.examples = [make() for make in islice(in_turn, _EXAMPLES)]
    return effect


def _changes(
    old: StoredPassage,
    new: StoredPassage,
    starts: Indexes,
    ends: Indexes,
    verdicts: dict[int, bool],
) -> Mask:
    """Which places show other values than before. `verdicts` are kept for places alike."""
    keys = hash_rows([_keys(old, starts, ends), _keys(new, starts, ends)])
    firsts, numbers = grouped(keys)
    for at, key in zip(firsts.tolist(), keys[firsts].tolist(), strict=True):
        if key not in verdicts:
            verdicts[key] = _values(old, starts[at], ends[at]) != _values(new, starts[at], ends[at])
    return np.array([verdicts[key] for key in keys[firsts].tolist()], np.bool_).take(numbers)


def _spans(all_places: Iterable[Places]) -> tuple[Indexes, Indexes]:
    """Each ends within its last word, even if white space makes it longer than its text."""
    spans = [[own, own + len(text)] for places in all_places for text, own in places.items()]
    starts, ends = np.hstack([np.zeros((2, 0), np.intp), *spans])
    return starts, ends


def _keys(passage: StoredPassage, starts: Indexes, ends: Indexes) -> Keys:
    """One for the forms at each place."""
    words = passage.ends.searchsorted(starts, "right"), passage.starts.searchsorted(ends)
    return hash_spans(passage.ids, *words)


def _words(passage: StoredPassage, start: int, end: int) -> slice:
    return slice(passage.ends.searchsorted(start, "right"), passage.starts.searchsorted(end))


def _forms(passage: StoredPassage, start: int, end: int) -> list[Form]:
    return [passage.forms[id] for id in passage.ids[_words(passage, start, end)].tolist()]


def _values(passage: StoredPassage, start: int, end: int) -> list[list[object]]:
    forms = _forms(passage, start, end)
    return [[getattr(form, name) for name in ("surface", *FIELDS)] for form in forms]


def _diff(old: StoredPassage, new: StoredPassage, start: int, end: int) -> PlaceDiff:
    was, now = _forms(old, start, end), _forms(new, start, end)
    end = int(new.ends[_words(new, start, end)][-1])
    left, right = new.excerpt(start - _WIDTH, start), new.excerpt(end, end + _WIDTH)
    sides = left.rpartition("\n")[2], right.partition("\n")[0]
    return PlaceDiff(new.outline.name, new.line_at(start), start, *sides, was, now)
