"""Reading a text, judging its words, and saving corrections of them."""

from itertools import pairwise
from typing import Any, cast

from flask import Blueprint, Response, abort, redirect, request

import nlri
from nlri._corpus.corrections.correction import ALIKE, FIELDS, Piece, Scope
from nlri._corpus.corrections.edit import Edit
from nlri._corpus.corrections.editor import Editor
from nlri._corpus.corrections.effect import Effect
from nlri._corpus.corrections.locator import Case, Locator
from nlri._corpus.corrections.queue import ReviewQueue
from nlri._corpus.selection import Selection
from nlri._model import doubts
from nlri._model.errors import check_choice
from nlri._web import history, row, saving
from nlri._web.card import card_at, field_values, like_cases, stamp
from nlri._web.lines import cql
from nlri._web.page import (
    Paging,
    download,
    exactly,
    filters,
    here,
    is_download,
    link,
    numbers,
    options,
    render,
    said,
    whole,
)
from nlri._web.reader import Reader
from nlri._web.state import visit

routes = Blueprint("editing", __name__)
routes.register_blueprint(history.routes)
routes.register_blueprint(row.routes)

_SHOWN = 8  # like cases, and groups to come


@routes.get("/text")
def text() -> Any:
    """A page of a document, or with `around`, only the surroundings of the offset `at`."""
    reader = Reader(visit().document(request.args["document"]))
    if is_download():
        return download(nlri.analyze(visit().corpus, where=exactly("document", reader.name)))
    place = numbers("at", "length")
    at = place.get("at")
    marked = range(0) if at is None else range(at, at + place.get("length", 1))
    if at is not None and options("around"):
        word = reader.word_at(at) or abort(404)
        tokens, paging = reader.around(word.start), None
    elif at is not None and not options("page"):
        return redirect(here(page=reader.page_of(at)))
    else:
        paging = Paging(reader.length, reader.page_size)
        tokens = reader.page(paging.page)
    return render("text.html", reader=reader, tokens=tokens, marked=marked, paging=paging)


@routes.get("/word")
def word() -> str:
    card = card_at(request.args["document"], whole("at", request.args["at"]))
    return render("word.html", card=card, values=field_values())


@routes.get("/review")
def review() -> Any:
    """The likeliest miscount, after `skip` groups that were passed over; or the word `at`."""
    if is_download():
        return download(nlri.review(visit().corpus, rows=bool(options("rows")), **filters()))
    queue = ReviewQueue(visit().corpus.path, Selection(**filters(), signs=True))
    visit().close_later(queue.texts)
    skip, shown = numbers("skip").get("skip", 0), _word_asked_for()
    if shown is None and skip >= max(len(queue), 1):
        return redirect(here(skip=None, document=None, at=None))
    rank = queue.rank_of(shown) if shown else skip
    current = queue.rows(rank, 1) if rank is not None else []
    after = skip if rank is None else rank + 1
    card = card_at(shown.passage.outline.name, shown.start) if shown else None
    if current and not card:
        card = card_at(current[0]["document"], current[0]["start"])
    return render(
        "review.html",
        queue=queue,
        card=card,
        values=field_values(),
        rank=rank,
        after=after,
        coming=queue.rows(after, _SHOWN),
        cases=queue.cases(rank, _SHOWN) if rank is not None and card and card.cases > 1 else [],
        checked=queue.checked(),
        lines=_lines_like,
    )


def _word_asked_for() -> Case | None:
    locator = Locator(visit().snapshot)
    document = locator.document(request.args.get("document", ""))
    return locator.word_at(document, numbers("at").get("at", 0)) if document else None


def _lines_like(row: dict[str, Any]) -> str:
    like = cql('doubt!=""' if row["doubt"] else 'doubt=""', **{name: row[name] for name in ALIKE})
    given = options("where") | {"like": like, "label": row["surface"]}
    return link("/concordance", sort="position", **given)


@routes.post("/corrections/preview")
def preview() -> str:
    return saving.preview(_edit)


@routes.post("/corrections")
def correct() -> Response:
    """`surface`, from the offset `start`, is one word with the given values, or has each `cut`.

    It is refused unless the corpus is still at `revision`, or the word `at` still has its `stamp`.
    """
    if not request.form.keys() & {"revision", "stamp"}:
        abort(400)
    return saving.save(_edit, _next_unseen)


def _edit(locator: Locator) -> Edit:
    form = request.form
    check_choice("scope", scope := form.get("scope", "here"), ("here", "like", "word", "all"))
    surface, cuts = form["surface"], sorted(whole("cut", cut) for cut in form.getlist("cut"))
    if (values := saving.typed(FIELDS)) and cuts:
        abort(400)
    pieces = [Piece.of(surface[a:b], **values) for a, b in pairwise([0, *cuts, len(surface)])]
    start, at = whole("start", form["start"]), whole("at", form.get("at", form["start"]))
    document = locator.document(form["document"])
    shown = locator.word_at(document, at) if document else None
    if "stamp" in form and not (shown and stamp(shown) == form["stamp"]):
        abort(_conflict(shown if shown and shown.start == at else None))
    cases = like_cases(locator, shown) if shown and scope == "like" else None
    if cases and "newest" in form:
        cases = cases.up_to(whole("newest", form["newest"]))
    return Edit(form["document"], start, pieces, cast(Scope, scope), surface, at, cases)


def _conflict(now: Case | None) -> Response:
    """With the word's new stamp, the person can save again and overrule the other change."""
    labels = visit().labels
    if now is None:
        return said(labels("editing.gone"), 409)
    form = now.form
    pos = labels.value("pos", form.pos)
    response = said(labels("editing.conflict", **form._asdict() | {"pos": pos}), 409)
    response.headers["Nlri-Stamp"] = stamp(now)
    return response


def _next_unseen(effect: Effect, editor: Editor) -> dict[str, object] | None:
    """A word in the corrected sentence that a correction has made, and nobody has seen."""
    [made], locator = effect.corrections, Locator(editor.now())
    document = locator.document(made.document)
    if not (word := document and locator.word_at(document, made.start or 0)):
        return None
    passage = word.passage
    sentence = passage.sentences[word.word]
    for index in range(*passage.sentences.searchsorted([sentence, sentence + 1])):
        if passage.form(index).doubt == doubts.not_yet_seen():
            return {"document": made.document, "at": int(passage.starts[index])}
    return None
