"""What is made of a textbook: its index, a handout with furigana, and its hard words marked."""

from itertools import chain, groupby, islice

from flask import Blueprint, Response

import nlri
from nlri._corpus.levels import Levels
from nlri._files.tables import Tables
from nlri._render.index import IndexReport
from nlri._render.transcript import Transcript
from nlri._stats.index import IndexEntry
from nlri._web.lines import key_of
from nlri._web.page import (
    asked,
    cited,
    download,
    filters,
    is_download,
    kept_list,
    link,
    options,
    render,
)
from nlri._web.state import visit

routes = Blueprint("textbook", __name__)

_SHOWN_LINES = 200


@routes.get("/index")
def index() -> Response | str:
    given = asked(nlri.index, "by", "columns") | filters()
    report = visit().survey(nlri.index, **given, stop=kept_list("stop"))
    if is_download():
        return download(report)
    assert isinstance(report, IndexReport)
    sections = groupby(report._index.entries, lambda entry: entry.initial)
    links = [list(map(_lines_of, entries)) for _, entries in sections]
    return render("index.html", **report._context(visit().labels), **cited(report), links=links)


def _lines_of(entry: IndexEntry) -> str:
    key = key_of("headword", entry._asdict() | {"reading": entry.headword_reading})
    given = {"pos": "content"} | filters() | options("stop")
    return link("/concordance", row=key, label=entry.word, sort="position", **given)


@routes.get("/furigana")
def furigana() -> Response | str:
    given = asked(nlri.romanize, "grade", "once", "where")
    report = visit().keep(nlri.romanize(visit().corpus, system="furigana", **given))
    if is_download():
        return download(report)
    assert isinstance(report, Transcript)
    lines = list(islice(chain.from_iterable(report._handout()), _SHOWN_LINES + 1))
    return render("furigana.html", lines=lines[:_SHOWN_LINES], is_cut=len(lines) > _SHOWN_LINES)


@routes.get("/mark")
def mark() -> Response | str:
    levels = kept_list("levels")
    given = asked(nlri.mark, "level") | filters()
    report = visit().survey(nlri.mark, **given, levels=levels, stop=kept_list("stop"))
    if is_download():
        return download(report)
    context = report._context(visit().labels) | cited(report)
    lines = list(islice(context.pop("lines"), _SHOWN_LINES + 1))
    return render(
        "marked.html",
        **context,
        lines=lines[:_SHOWN_LINES],
        is_cut=len(lines) > _SHOWN_LINES,
        levels=Levels(Tables(), levels).names,
    )
