"""One row of the word list, with its lines: to rename it, join it to another, or part it."""

from itertools import islice
from typing import Any

from flask import Blueprint, Response, abort, request

from nlri._corpus.corrections.editor import Editor
from nlri._corpus.corrections.effect import Effect
from nlri._corpus.corrections.locator import Case, Cases, Locator
from nlri._corpus.corrections.row_edit import ROW_FIELDS, RowEdit
from nlri._corpus.corrections.values import InvalidEdit
from nlri._corpus.row_key import RowKey, row_key, word_class
from nlri._model.fields import Form
from nlri._model.messages import Message
from nlri._web import saving
from nlri._web.card import Choice, case_filter, choices, field_values
from nlri._web.page import Paging, render
from nlri._web.state import visit

routes = Blueprint("row", __name__)

_WIDTH = 24
_MOVED = Message(
    "web.lines-moved", "Some of the ticked lines are no longer in this row. Nothing was changed."
)


@routes.get("/row")
def row() -> str:
    cases = _row(Locator(visit().snapshot))
    if not len(cases):
        abort(404)
    usual, paging = cases.commonest().form, Paging(len(cases))
    return render(
        "row.html",
        form=usual,
        spellings=cases.spellings().most_common(),
        others=_other_words(usual),
        values=field_values(),
        lines=list(map(_line, islice(cases, paging.rows.start, paging.rows.stop))),
        paging=paging,
    )


@routes.post("/row/preview")
def preview() -> str:
    return saving.preview(_edit)


@routes.post("/row")
def correct() -> Response:
    """The form has the fields to change; and the `line`s to move, or else perhaps `later`."""
    return saving.save(_edit, _row_to_show)


def _row(locator: Locator) -> Cases:
    """`word_class` may be a part of speech, with the `tag` that tells a name."""
    asked = request.args
    own_class = word_class(asked["word_class"], asked.get("tag"))
    return case_filter().of(locator.row(RowKey(asked["headword"], asked["reading"], own_class)))


def _other_words(form: Form) -> list[Choice]:
    """The rows that these words may belong in. Another form of this word is none."""
    own = {name: getattr(form, name) for name in ("headword", "headword_reading", "pos")}
    others = (own | each for each in choices(form) if "headword_reading" in each)
    rows = {tuple(each[name] for name in own): each for each in others}
    return [each for key, each in rows.items() if key != tuple(own.values())]


def _edit(locator: Locator) -> RowEdit:
    cases = _row(locator)
    key = row_key((next(iter(cases), None) or abort(404)).form)
    if ticked := set(request.form.getlist("line")):
        cases = cases.where(lambda case: _place(case) in ticked)
        if len(cases) < len(ticked):
            raise InvalidEdit(_MOVED)
    return RowEdit(key, saving.typed(ROW_FIELDS), "later" in request.form, cases=cases)


def _row_to_show(effect: Effect, editor: Editor) -> dict[str, object] | None:
    """This row if words are left in it, else the one that they have gone to."""
    locator = Locator(editor.now())
    if len(_row(locator)):
        return None
    [made] = effect.corrections
    now = effect.examples[0].now[0] if effect.examples else made.became[0]
    return {**row_key(now)._asdict(), "tag": ""}


def _place(case: Case) -> str:
    return f"{case.passage.extent.document}-{case.start}"


def _line(case: Case) -> dict[str, Any]:
    passage, start, end = case.span
    return {
        "place": _place(case),
        "document": passage.outline.name,
        "line": passage.line_at(start),
        "start": start,
        "left": " ".join(passage.excerpt(start - _WIDTH, start).split()),
        "form": case.form,
        "right": " ".join(passage.excerpt(end, end + _WIDTH).split()),
    }
