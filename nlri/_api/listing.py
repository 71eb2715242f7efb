"""What `romanize` and `sort` share: their options, and the way from a list to its report."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Literal, NamedTuple

from nlri._lists.transcribe.base import Style, Transcriber
from nlri._model.errors import warn
from nlri._model.messages import Message
from nlri._model.options import OUTPUT, READING_FILES, Option
from nlri._model.settings import DEFAULT_SETTINGS, Settings
from nlri._render.fields import Fields, named_fields
from nlri._sources.document import Source

if TYPE_CHECKING:
    from nlri._render.listing import ListingReport

EntryKind = Literal["person", "place", "title", "text"]

LIST_OPTIONS = {
    "kind": Option(
        Message(
            "help.list.kind",
            "What the entries are. By default, guessed from the heading or the entries.",
        )
    ),
    "reading_column": Option(
        Message(
            "help.list.reading-column",
            "A table's column of readings in kana; an empty cell is read from the text.",
        ),
        "NAME",
        READING_FILES,
    ),
    "doubts": Option(
        Message("help.list.doubts", "Add the column doubt, with the other likely readings.")
    ),
    "capitals": Option(
        Message("help.list.capitals", "Begin sentences and names with a capital."), group=OUTPUT
    ),
    "upper": Option(Message("help.list.upper", "Write all in capitals."), group=OUTPUT),
    "given_name_first": Option(
        Message("help.list.given-name-first", "In a list of people, write Hanako Yamada."),
        group=OUTPUT,
    ),
}


class Sorting(NamedTuple):
    """The options of `nlri sort` that say how to order."""

    then: Sequence[str] = ()
    ignore_brackets: bool = False
    index_letter: bool = False


def list_report(
    source: Source,
    *,
    sorting: Sorting | None = None,
    style: Style | None = None,
    kind: str | None = None,
    reading_column: str | None = None,
    readings: Mapping[int, str] | None = None,
    doubts: bool = False,
    settings: Settings = DEFAULT_SETTINGS,
) -> "ListingReport":
    """A list or a table, sorted if there is a `sorting`, and rewritten if there is a `style`."""
    from nlri._files.tables import Tables
    from nlri._lists.listing import read_listing
    from nlri._lists.sorting import index_letter, sorted_rows, sorts_as
    from nlri._lists.source import is_plain
    from nlri._lists.transcribe import transcriber
    from nlri._render.listing import Column, DoubtText, ListingReport

    rewriter = style and transcriber(Tables(settings.tables), style)
    listing = read_listing(
        source,
        settings_for(rewriter, settings),
        kind=kind,
        reading_column=reading_column,
        then=sorting.then if sorting else (),
        readings=readings or {},
    )
    rows, entries = listing.table.rows, listing.entries
    if summary := listing.summary(is_sorted=sorting is not None, shows_doubts=doubts):
        warn(summary)
    order = sorted_rows(listing, sorting.ignore_brackets) if sorting else range(len(rows))

    def doubt(index: int) -> str | None:
        return DoubtText.of(listing.doubt(index))

    added: dict[str, Column] = {}
    if rewriter:
        added[rewriter.field] = rewriter.entries(entries).__getitem__
    if sorting and sorting.index_letter:
        added["index_letter"] = lambda index: index_letter(entries[index])
    if doubts:
        added["doubt"] = doubt
    described: dict[str, Column] = {}
    if is_plain(listing.table):
        described = {
            "line": lambda index: rows[index].number,
            "text": lambda index: rows[index].cells[0],
            "reading": added.get("reading", lambda index: sorts_as(entries[index])),
            "doubt": doubt,
        }
    inputs = [source, *settings._files, style and style.known_kanji]
    report = ListingReport(
        "sort" if sorting else "romanize", listing, order, added, described, inputs
    )
    if style:
        report._facts["system"] = style.system
    if style and style.system == "furigana":
        report._template = "furigana.html"
    return report


def settings_for(rewriter: Transcriber | None, settings: Settings) -> Settings:
    is_short = rewriter and rewriter.wants_short_units and settings.engine != "1980"
    return replace(settings, unit="short") if is_short else settings


def asks_for(fields: Fields | None, field: str) -> bool:
    return field in named_fields(fields)[0]
