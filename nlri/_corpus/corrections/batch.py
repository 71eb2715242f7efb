"""Edits that are saved together: checked against each other, and put in the order to apply them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import datetime
from graphlib import CycleError, TopologicalSorter
from itertools import combinations

from nlri._corpus.corrections import edit, row_edit
from nlri._corpus.corrections.correction import Correction
from nlri._corpus.corrections.edit import Edit
from nlri._corpus.corrections.form_builder import FormBuilder
from nlri._corpus.corrections.locator import Locator
from nlri._corpus.corrections.row_edit import RowEdit
from nlri._corpus.corrections.store import PlacedCorrection
from nlri._corpus.corrections.values import InvalidEdit
from nlri._corpus.row_key import row_key
from nlri._files.places import Place, error_at
from nlri._model.errors import NlriError, message_of
from nlri._model.messages import Message

AnyEdit = Edit | RowEdit

_CHARACTER = Message("place.character", "{document}, character {start}")
_CONTRADICTS = Message("correction.contradicts", "this contradicts {other}; keep one of the two")
# The particular comes last, and so outranks the general.
_RANKS = {"row": 0, "all": 0, "word": 0, "like": 1, "here": 2}


def prepare(
    edits: Iterable[AnyEdit], locator: Locator, builder: FormBuilder
) -> list[PlacedCorrection]:
    """The corrections that the edits ask for, in the order in which to apply them."""
    time = datetime.now().astimezone().isoformat(timespec="seconds")
    batch: dict[Correction, PlacedCorrection] = {}
    labels: dict[Correction, Place] = {}
    for each in edits:
        try:
            if isinstance(each, RowEdit):
                label = each.label or each.key.headword
                correction, places = row_edit.placed(each, locator, builder)
            else:
                label = each.label or _CHARACTER.fill(document=each.document, start=each.start)
                correction, places = edit.placed(each, locator, builder)
        except InvalidEdit as error:
            raise error_at(label, message_of(error)) from None
        correction = replace(correction, became=tuple(builder.outcome(correction)), time=time)
        batch.setdefault(correction, PlacedCorrection(correction, places))
        labels.setdefault(correction, label)
    for one, other in _contradictions(list(batch)):
        raise _contradiction(labels, one, other)
    try:
        ordered = _joins_first(list(batch))
    except CycleError as error:
        raise _contradiction(labels, *error.args[1][:2]) from None
    return [batch[each] for each in sorted(ordered, key=lambda each: _RANKS[each.scope])]


def _contradiction(
    labels: dict[Correction, Place], one: Correction, other: Correction
) -> NlriError:
    return error_at(labels[other], _CONTRADICTS.fill(other=labels[one]))


def _joins_first(corrections: list[Correction]) -> list[Correction]:
    """A row takes in those that join it before it is changed itself, so that they go with it."""
    rows = {row_key(each.was[0]): each for each in corrections if each.scope == "row"}
    if not rows:
        return corrections
    sorter = TopologicalSorter[Correction](dict.fromkeys(corrections, ()))
    for key, each in rows.items():
        if (target := row_key(each.became[0])) != key and target in rows:
            sorter.add(rows[target], each)
    return list(sorter.static_order())


def _contradictions(corrections: list[Correction]) -> Iterator[tuple[Correction, Correction]]:
    """Pairs of which only one could stay in force."""
    rules = defaultdict(list)
    for each in corrections:
        if each.has_rule:
            rules[each.scope, each.text, each.matches[:1]].append(each)
    for alike in rules.values():
        for one, other in combinations(alike, 2):
            if not one.kind == other.kind == "confirm" and _clash(one, other):
                yield one, other
    open_spans: list[Correction] = []
    at_places = (each for each in corrections if each.scope != "row")
    for each in sorted(at_places, key=lambda each: (each.document, each.start)):
        open_spans = [
            one
            for one in open_spans
            if one.document == each.document
            and (one.start or 0) + len(one.written) > (each.start or 0)
        ]
        yield from ((one, each) for one in open_spans if _clash(one, each))
        open_spans.append(each)


def _clash(one: Correction, other: Correction) -> bool:
    return one.contradicts(other) or other.contradicts(one)
