"""Lines, or a table's rows, in the dictionary order of their readings."""

from collections.abc import Mapping, Sequence

from nlri._api.command import command
from nlri._api.listing import LIST_OPTIONS, EntryKind, Sorting, asks_for, list_report
from nlri._lists.transcribe.base import Style
from nlri._model.messages import Message
from nlri._model.options import OUTPUT, Option
from nlri._model.settings import DEFAULT_SETTINGS, Settings
from nlri._render.fields import Fields, with_fields
from nlri._render.report import Record, Report
from nlri._sources.document import Source


@command(
    Message(
        "help.sort", "Put lines, or a table's rows, in the dictionary order of their readings."
    ),
    without=["thesaurus", "unit", "lines", "page_pattern", "spaces", "pages", "lesson_level"],
    source=Option(
        Message(
            "help.sort.source",
            "A list, one entry a line, or a CSV, TSV or xlsx table; else standard input.",
        ),
        "FILE",
        positional=True,
    ),
    then=Option(
        Message("help.sort.then", "Order rows that tie by this column."), "COLUMN", many=True
    ),
    ignore_brackets=Option(
        Message(
            "help.sort.ignore-brackets", "Ignore brackets and quotes: sort 『こころ』 under こ."
        )
    ),
    index_letter=Option(
        Message("help.sort.index-letter", "Add each entry's index letter (あ, か, さ) as a column.")
    ),
    system=Option(
        Message("help.sort.system", "Add a column in this system of nlri romanize."), "NAME", OUTPUT
    ),
    **LIST_OPTIONS,
)
def sort(
    source: Source,
    *,
    then: str | Sequence[str] = (),
    ignore_brackets: bool = False,
    index_letter: bool = False,
    kind: EntryKind | None = None,
    reading_column: str | None = None,
    readings: Mapping[int, str] | None = None,
    doubts: bool = False,
    system: str | None = None,
    long_vowels: str | None = None,
    capitals: bool = False,
    upper: bool = False,
    given_name_first: bool = False,
    fields: Fields | None = None,
    settings: Settings = DEFAULT_SETTINGS,
) -> Report[Record]:
    """Order a file's lines, or a table's rows by `settings.column`, as a dictionary would.

    Rows are ordered by `readings`, which has kana under row numbers, or else by the table's own
    readings. What was guessed is said in one `NlriWarning`. Written in the source's own format,
    nothing changes but the order, and the columns that `system`, `index_letter` and `doubts` add.
    """
    style = Style(system or "hepburn", long_vowels, capitals, upper, given_name_first)
    has_letter = index_letter or asks_for(fields, "index_letter")
    report = list_report(
        source,
        sorting=Sorting([then] if isinstance(then, str) else then, ignore_brackets, has_letter),
        style=style if system or style != Style() else None,
        kind=kind,
        reading_column=reading_column,
        readings=readings,
        doubts=doubts or asks_for(fields, "doubt"),
        settings=settings,
    )
    return with_fields(report, fields)
