"""The concordance: of a query, of boxes, or of what a row of a table counts."""

from dataclasses import replace
from typing import Any, get_args

from flask import Blueprint, Response, abort, redirect, request

import nlri
from nlri._api.wordlist import By
from nlri._corpus.levels import Levels
from nlri._corpus.query import Query, WordQuery, parse_query
from nlri._corpus.selection import Selection
from nlri._files.tables import Tables
from nlri._model.errors import OptionError, check_choice
from nlri._model.messages import Message
from nlri._render.concordance.layout import Concordance
from nlri._render.concordance.lines import Line
from nlri._web.boxes import boxed_query
from nlri._web.lines import Collocate, Filled, Near, RowWords, rows_in
from nlri._web.page import (
    ROWS,
    Paging,
    asked,
    asked_page,
    cited,
    download,
    filters,
    here,
    is_download,
    kept_list,
    link,
    numbers,
    options,
    render,
)
from nlri._web.state import visit

routes = Blueprint("search", __name__)

WINDOW: dict[str, Any] = {"left": 5, "right": 5}
_SHOWN = ("headword", "reading", "pos", "left", "keyword", "right", "document", "page", "line")


@routes.get("/concordance")
def concordance() -> Response | str:
    """An empty `query` asks for every word, and none at all for an introduction."""
    # Nobody has typed this CQL, so it stays out of the search box.
    corpus, built = visit().corpus, boxed_query() or request.args.get("like")
    if not ({"query", "text", "row"} & request.args.keys() or built or is_download()):
        return render("introduction.html")
    if request.args.get("text", "").startswith(("*", "＊")):
        # No regular expression begins so: it is a gap.
        abort(redirect(here(query=request.args["text"], text=None)))
    given = asked(nlri.concordance, "query", "text", "sort", "width", "plain")
    given |= {"query": built} if built else {}
    # A row's words have passed the survey's filters; only the range is left to apply.
    given |= options("where") if "row" in request.args else filters()
    if not is_download():
        given |= {"offset": (asked_page() - 1) * ROWS, "limit": ROWS}
    report = visit().keep(nlri.concordance(corpus, **given))
    assert isinstance(report, Concordance)
    if "row" in request.args or options("near"):
        report._search = replace(report._search, query=_narrowed(report._search.query))
        report._facts["near"] = request.args.get("label") or request.args.get("near")
    if is_download():
        return download(report, _SHOWN)
    context = report._context(visit().labels)
    context |= cited(report) | {"notes": list}  # they are about a column that is not shown
    return render("concordance.html", **context, paging=Paging(context["total"]), address=_in_text)


def _narrowed(query: Query | None) -> Query:
    window = WINDOW | numbers(*WINDOW)
    if near := request.args.get("near"):
        return Near(_for_words(query), parse_query(near), **window)
    check_choice("by", by := request.args.get("by", "headword"), get_args(By))
    levels = Levels(Tables(), kept_list("levels"))
    selection = Selection(**filters(), stop=kept_list("stop"), levels=levels)
    words = [RowWords(by, row, selection) for row in rows_in(by, request.args["row"])]
    if options("fillers"):
        return Filled(_for_words(query), words)
    if len(words) != 1:
        abort(400)
    return (
        words[0] if query is None else Collocate(_for_words(query), words[0], selection, **window)
    )


def _for_words(query: Query | None) -> WordQuery:
    if not isinstance(query, WordQuery):
        raise OptionError(Message("web.near", "near needs a query for words"))
    return query


def _in_text(line: Line) -> str:
    return link("/text", document=line.document, at=line.start, length=len(line.keyword))
