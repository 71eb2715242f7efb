"""The tables of a survey, a page at a time, with each count linked to its lines."""

from collections.abc import Callable, Sequence
from typing import Any

from flask import Blueprint, Response, request

import nlri
from nlri._render.report import Record
from nlri._render.table import ColumnReport
from nlri._render.wordlist import WordListReport
from nlri._sources.document import Text
from nlri._stats.survey.row_filter import key_fields
from nlri._web.lines import key_of
from nlri._web.page import (
    Paging,
    asked,
    cited,
    download,
    exactly,
    filters,
    is_download,
    kept_list,
    link,
    options,
    render,
)
from nlri._web.search import WINDOW
from nlri._web.state import visit

routes = Blueprint("reports", __name__)

# For some of a row's fields, the address that its value leads to.
Links = dict[str, str]


@routes.get("/wordlist")
def wordlist() -> Response | str:
    """With `unknown`, only the words that the corpus's known words do not cover."""
    given: dict[str, Any] = {"sort": "frequency"} | _filters() | {"levels": kept_list("levels")}
    given |= asked(nlri.wordlist, "by", "sort", "per", "new", "min_count")
    # The form still sends it when its user goes back from kanji to words.
    given |= asked(nlri.wordlist, "grade") if given.get("by") == "kanji" else {}
    if options("unknown"):
        given["known"] = kept_list("known")
    report = visit().survey(nlri.wordlist, **given)
    assert isinstance(report, WordListReport)
    by, per = given.get("by", "headword"), report._table.per

    # A word that is new in a lesson is counted in all the text.
    where = [each for each in request.args.getlist("where") if each and each != given.get("new")]

    def links(row: Record) -> Links:
        found = dict.fromkeys((by, "spelling", "count"), _lines(by, row, where=where))
        for column, (name, of_types) in per.columns.items() if per else ():
            if per and row[column] and not of_types:
                # Two values of one field would mean either.
                others = [each for each in where if not each.startswith(f"{per.field}=")]
                found[column] = _lines(by, row, where=[*others, exactly(per.field, name or "")])
        return found

    return _table(report, links, key_fields(by), by=by)


@routes.get("/collocates")
def collocates() -> Response | str:
    corpus = visit().corpus
    if not (options("query") or is_download()):
        return render("introduction.html", corpus=corpus)
    given = {"query": request.args["query"]} | asked(nlri.collocates, "fillers", "min_count")
    if not given.get("fillers"):
        given |= WINDOW | asked(nlri.collocates, "sort", *WINDOW)
    search = options("query", "fillers", "pos", "stop", "where")

    def links(row: Record) -> Links:
        if given.get("fillers"):
            lines = link(
                "/concordance",
                **search,
                row=key_of("headword", *row["_words"]),
                label=row["filler"],
            )
            return dict.fromkeys(("filler", "count"), lines)
        left, right = (given[side] for side in WINDOW)
        windows = {"count": (left, right), "before": (left, 0), "after": (0, right)}
        found = {
            field: _lines("headword", row, query=given["query"], left=left, right=right)
            for field, (left, right) in windows.items()
            if row[field]
        }
        return found | {"headword": found["count"], "total": _lines("headword", row)}

    return _table(
        visit().survey(nlri.collocates, **given, **_filters()),
        links,
        ["_words" if given.get("fillers") else "tag"],
    )


@routes.get("/keywords")
def keywords() -> Response | str:
    """One range of the corpus against another, or against all the rest."""
    corpus = visit().corpus
    if not (options("where") or is_download()):
        return render("hint.html", hint=visit().labels("keywords.hint"))
    given = asked(nlri.keywords, "sort", "min_count", "against_where") | _filters()
    if request.args.get("where"):
        given.setdefault("against_where", request.args["where"].replace("=", "!=", 1))

    def links(row: Record) -> Links:
        found = dict.fromkeys(("headword", "count"), _lines("headword", row))
        against = _lines("headword", row, where=given.get("against_where"))
        return found | ({"against_count": against} if row["against_count"] else {})

    return _table(visit().survey(nlri.keywords, against=corpus, **given), links, ["tag"])


@routes.get("/profile")
def profile() -> Response | str:
    """`known` has words in place of those that the corpus keeps."""
    # Scripts rely on the released default. The page's own downloads name their `per`.
    per = request.args.get("per", "document" if is_download() else visit().usual_part) or None
    known = (
        Text(typed, visit().labels("option.known"))
        if (typed := request.args.get("known"))
        else None
    )
    given = {"per": per, "known": known, "levels": kept_list("levels"), **_filters()}
    report = visit().survey(nlri.profile, **given)
    if is_download():
        return download(report)

    def links(row: Record) -> Links:
        group = exactly(per, row["group"] or "") if per else None
        kept = options("pos", "stop") | {
            "where": [*request.args.getlist("where"), *filter(None, [group])]
        }
        words = link("/wordlist", **kept)
        new = link("/wordlist", **options("pos", "stop", "where"), new=group, sort="first")
        unknown = (
            {}
            if known
            else dict.fromkeys(
                ("known_tokens", "known_types"), link("/wordlist", **kept, unknown=1)
            )
        )
        kanji = dict.fromkeys(
            ("kanji_tokens", "kanji_types"), link("/wordlist", **kept, by="kanji")
        )
        return {"group": new, "new_types": new, "tokens": words, "types": words, **kanji, **unknown}

    context = report._context(visit().labels) | cited(report)
    return render("profile.html", **context, per=per, links=list(map(links, report)))


def _filters() -> dict[str, Any]:
    return filters() | {"stop": kept_list("stop")}


def _lines(by: str, row: Record, **changes: Any) -> str:
    given = options("pos", "stop") | {"where": request.args.getlist("where")} | changes
    if by == "kanji":
        return link("/concordance", text=row[by], **given)
    key = key_of(by, row)
    return link(
        "/concordance", row=key, by=by, label=visit().labels.value(by, row[by] or ""), **given
    )


def _table(
    report: nlri.Report[Record], links: Callable[[Record], Links], keys: Sequence[str], **more: Any
) -> Response | str:
    assert isinstance(report, ColumnReport)
    if is_download():
        return download(report, report._shown)
    paging = Paging(len(report._range))
    shown = report._part(paging.rows)
    context = shown._context(visit().labels) | more
    records = list(shown._each_row(*keys))
    context |= {
        "rows": list(context["rows"]),
        "records": records,
        "links": list(map(links, records)),
    }
    return render(
        "table.html", **context, **cited(report), report_template=report._template, paging=paging
    )
