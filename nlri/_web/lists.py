"""A list or a table, read, settled by a person, and given back sorted and romanised."""

import secrets
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePath
from typing import Any, NamedTuple

from flask import Blueprint, Response, abort, current_app, request

import nlri
from nlri._api.command import command_of
from nlri._api.listing import Sorting, list_report
from nlri._lists.source import is_plain, own_format
from nlri._lists.transcribe.base import Style
from nlri._model.errors import NlriError
from nlri._model.messages import Message
from nlri._render.listing import ListingReport
from nlri._sources.document import Source, Text
from nlri._sources.files import document_name, suffix
from nlri._sources.table import open_tables
from nlri._text.characters import has_kanji
from nlri._web.page import (
    Paging,
    asked,
    download,
    explained,
    is_download,
    link,
    options,
    parsed,
    render,
)
from nlri._web.progress import done
from nlri._web.start import SAMPLES
from nlri._web.state import visit

routes = Blueprint("lists", __name__)

_STYLE = ("system", "long_vowels", "capitals", "upper", "given_name_first")


@dataclass
class _List:
    """`readings` has those that were settled: for a sheet and a column, by row number."""

    source: Source
    readings: dict[tuple[str, str], dict[int, str]] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return PurePath(document_name(self.source)).name

    @cached_property
    def sheets(self) -> dict[str, tuple[str, ...]]:
        """The headings of each sheet of a workbook."""
        is_workbook = suffix(self.name) not in ("", ".txt", ".csv", ".tsv")
        with suppress(NlriError):
            tables = open_tables(self.source, nlri.Settings()) if is_workbook else []
            return {each.sheet: each.header for each in tables if each.sheet}
        return {}

    def settled(self, values: Any) -> dict[int, str]:
        return self.readings.setdefault((values.get("sheet", ""), values.get("column", "")), {})


class _ListRow(NamedTuple):
    number: int
    text: str
    reading: str
    result: str
    doubt: str
    others: list[str]
    is_settled: bool


@routes.get("/lists")
def page() -> Response | str:
    if not options("list"):
        return render("lists.html", lists=_lists())
    kept = _list(request.args["list"])
    settled = kept.settled(request.args)
    try:
        report = _report(kept.source, dict(settled))
    except NlriError as error:
        # With the form, since another column, sheet or encoding may be all that is needed.
        headings = kept.sheets.get(request.args.get("sheet", ""))
        shown = render("list.html", kept=kept, problem=explained(error), headings=headings)
        return Response(shown, 400)
    table, entries = report.listing.table, report.listing.entries
    if is_download():
        return download(report, stem=PurePath(kept.name).stem)
    doubted = [index for index in report.order if report.listing.doubt(index)]
    listed = doubted if options("doubted") else report.order
    paging, result = Paging(len(listed)), next(iter(report.added.values()))

    def row(index: int) -> _ListRow:
        entry, doubt, number = entries[index], report.listing.doubt(index), table.rows[index].number
        reason = visit().translate(doubt) if doubt else ""
        others = entry.others if doubt else []
        return _ListRow(
            number, entry.text, entry.reading, result(index), reason, others, number in settled
        )

    own = own_format(table)
    return render(
        "list.html",
        kept=kept,
        rows=[row(listed[rank]) for rank in paging.rows],
        paging=paging,
        headings=[] if is_plain(table) else table.header,
        figures=(len(entries), len(doubted), len(settled)),
        formats=dict.fromkeys([own if own in ("csv", "xlsx") else "xlsx", "xlsx", "csv", "text"]),
    )


@routes.post("/lists")
def begin() -> Response:
    """The list is a `file`, pasted `text`, or the sample."""
    source: Source | None = visit().state.uploads.saved()
    if "samples" in request.form:
        source = Text((SAMPLES / "names.csv").read_text("utf-8-sig"), "names.csv")
    elif source is None and (text := request.form.get("text", "")).strip():
        source = Text(text.replace("\r\n", "\n"), visit().labels("lists.pasted"))
    if source is None:
        raise NlriError(Message("lists.empty", "choose a file, or paste some lines"))
    _lists()[token := secrets.token_hex(8)] = _List(source)
    return done(go=link("/lists", list=token))


@routes.put("/lists/readings")
def settle() -> Response:
    """An empty `reading` gives the row back to nlri."""
    form = request.form
    settled, row = _list(form["list"]).settled(form), form.get("row", type=int) or abort(400)
    if has_kanji(reading := form["reading"].strip()):
        raise NlriError(
            Message("lists.kanji", "{reading}: write the reading in kana", reading=reading)
        )
    settled.pop(row, None)
    settled.update({row: reading} if reading else {})
    return done()


def _report(source: Source, readings: dict[int, str]) -> ListingReport:
    known = command_of(nlri.sort).settings
    settings = nlri.Settings(
        **parsed(known[each] for each in ("column", "sheet", "encoding")), jobs=1
    )
    ordering = asked(nlri.sort, "then", "ignore_brackets", "index_letter")
    given = {
        "sorting": None if request.args.get("order") == "as-is" else Sorting(**ordering),
        "style": Style(**asked(nlri.sort, *_STYLE)),
        **asked(nlri.sort, "kind", "reading_column"),
    }

    def make() -> ListingReport:
        with visit().state.engine:
            return list_report(source, **given, readings=readings, doubts=True, settings=settings)

    return visit().remembered((source, given, readings, settings), make)


def _lists() -> dict[str, _List]:
    kept: dict[str, _List] = current_app.extensions.setdefault("nlri-lists", {})
    return kept


def _list(token: str) -> _List:
    if token not in _lists():
        raise NlriError(
            Message("lists.gone", "nlri has been started anew; please add the list again")
        )
    return _lists()[token]
