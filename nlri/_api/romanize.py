"""A text in Roman letters or kana, line for line; a table with one more column."""

from collections.abc import Mapping

from nlri._api.command import command
from nlri._api.listing import LIST_OPTIONS, EntryKind, asks_for, list_report, settings_for
from nlri._corpus.open import Sources, Texts, is_corpus, listed
from nlri._corpus.selection import Selection, Where
from nlri._files.tables import Tables
from nlri._lists.known_kanji import LAST_GRADE
from nlri._lists.reader import ListReader
from nlri._lists.source import is_table
from nlri._lists.transcribe import transcriber
from nlri._lists.transcribe.base import Style
from nlri._model.errors import OptionError
from nlri._model.messages import Message, OptionName
from nlri._model.options import Option
from nlri._model.settings import DEFAULT_SETTINGS, Settings
from nlri._render.fields import Fields, with_fields
from nlri._render.report import Record, Report
from nlri._render.transcript import Transcript
from nlri._sources.document import Source
from nlri._sources.files import is_folder


@command(
    Message(
        "help.romanize",
        "Rewrite a text in Roman letters or kana, line for line; a table gets one more column.",
    ),
    without=["thesaurus"],
    system=Option(
        Message(
            "help.romanize.system",
            "hepburn, cabinet, kunrei, nihon, passport, library, "
            "nlri, hiragana, katakana or furigana.",
        ),
        "NAME",
    ),
    grade=Option(
        Message(
            "help.romanize.grade",
            "No furigana on the kanji taught up to this school grade; 7 for all jōyō kanji.",
        ),
        "N",
        least=0,
        most=LAST_GRADE,
    ),
    known_kanji=Option(
        Message("help.romanize.known-kanji", "No furigana on the kanji in this file."), "FILE"
    ),
    once=Option(
        Message("help.romanize.once", "Furigana only at a word's first place in each lesson.")
    ),
    **LIST_OPTIONS,
)
def romanize(
    sources: Sources,
    *,
    system: str = "hepburn",
    long_vowels: str | None = None,
    capitals: bool = False,
    upper: bool = False,
    given_name_first: bool = False,
    grade: int | None = None,
    known_kanji: Source | None = None,
    once: bool = False,
    kind: EntryKind | None = None,
    reading_column: str | None = None,
    readings: Mapping[int, str] | None = None,
    doubts: bool = False,
    where: Where | None = None,
    fields: Fields | None = None,
    settings: Settings = DEFAULT_SETTINGS,
) -> Report[Record]:
    """Rewrite each line in `system`; punctuation, white space and Latin text stay as they are.

    A row has `document`, `line`, `text`, and the result as `roman`, `reading` or `furigana`.
    A table that is the only source keeps its own columns and gets the result as one more.
    Its rows are spelt by `readings`, which has kana under row numbers, or else by the table's
    own readings. People and addresses are read by tables of their own; what was guessed is
    said in one `NlriWarning`. `where` keeps only the lines of some lessons, pages or the like.
    """
    style = Style(system, long_vowels, capitals, upper, given_name_first, grade, known_kanji, once)
    sources, doubts = listed(sources), doubts or asks_for(fields, "doubt")
    report: Report[Record]
    if (
        len(sources) == 1
        and not is_folder(sources[0])
        and is_table(sources[0], settings, reading_column)
    ):
        message = Message("romanize.text-only", "{option} is for texts, not for a table")
        _refuse(message, where=where)
        report = list_report(
            sources[0],
            style=style,
            kind=kind,
            reading_column=reading_column,
            readings=readings,
            doubts=doubts,
            settings=settings,
        )
    else:
        message = Message("romanize.one-table", "{option} is for one table at a time")
        _refuse(message, reading_column=reading_column, readings=readings)
        report = _transcript(sources, style, where, kind, doubts, settings)
    return with_fields(report, fields)


def _transcript(
    sources: list[Source],
    style: Style,
    where: Where | None,
    kind: str | None,
    doubts: bool,
    settings: Settings,
) -> Transcript:
    rewriter, reader = transcriber(Tables(settings.tables), style), None
    if any(map(is_corpus, sources)):
        message = Message(
            "romanize.corpus", "{option} is not for a corpus, whose own readings stand"
        )
        _refuse(message, kind=kind, doubts=doubts)
    else:
        reader = ListReader(settings := settings_for(rewriter, settings))
    texts = Texts(sources, settings, ["tag"] if rewriter.wants_short_units else [])
    if selection := Selection(where=where) if where else None:
        texts.need(*selection.fields)
    report = Transcript(texts, rewriter, reader, selection, kind, doubts)
    report._inputs.append(style.known_kanji)
    report._facts["system"] = style.system
    if style.system == "furigana":
        report._template = "furigana.html"
    return report


def _refuse(message: Message, **options: object) -> None:
    for name in filter(options.get, options):
        raise OptionError(message.fill(option=OptionName(name)))
