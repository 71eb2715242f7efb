"""The commands of pre-editing: review writes a sheet, and correct reads it back."""

import functools
import re
from typing import Any, Literal

import nlri
from nlri._api.command import command, whole_number
from nlri._api.inventory import corrections
from nlri._cli.terminal import say
from nlri._corpus.listing import Record
from nlri._model.errors import OptionError
from nlri._model.messages import Lang, Message, Plural
from nlri._model.options import Option
from nlri._render.fields import Fields
from nlri._render.formats import Format, Headers

_SAVED = Message(
    "correct.saved", "{corpus}: saved {corrections} in {places}; --undo takes them back"
)
_WOULD_SAVE = Message(
    "correct.would-save", "{corpus}: the sheet has {corrections} in {places}; nothing was saved"
)
_UNDONE = Message("correct.undone", "{corpus}: took back {corrections} in {places}")
_RESTORED = Message("correct.restored", "{corpus}: put back {corrections} in {places}")
_UNSEEN = Message(
    "correct.unseen",
    "The readings and parts of speech of the new words are guesses. These words stay in doubt, "
    "and come first in the next review sheet.",
)


@functools.wraps(nlri.review)
def review(corpus: str, **options: Any) -> nlri.Report[dict[str, Any]]:
    sheet = nlri.review(corpus, **options)
    if not any(sheet) and options.get("limit") != 0:
        message = (
            Message("review.not-found", "{corpus}: no word was found")
            if any(options.get(name) for name in ("query", "text", "rows"))
            else Message("review.none-chosen", "{corpus}: no doubtful word passes the filters")
            if any(options.get(name) for name in ("pos", "stop", "where"))
            else Message("review.none-left", "{corpus}: no doubtful word is left")
        )
        say(message.fill(corpus=corpus))
    return sheet


@command(
    Message(
        "help.correct",
        "Apply an edited review sheet, whole or not at all; or undo, list or export corrections.",
    ),
    sheet=Option(
        Message("help.correct.sheet", "A review sheet that you have edited."),
        "SHEET",
        positional=True,
    ),
    preview=Option(Message("help.correct.preview", "Show what the sheet would do; save nothing.")),
    undo=Option(Message("help.correct.undo", "Take back the last batch.")),
    redo=Option(Message("help.correct.redo", "Put back what was taken back last.")),
    withdraw=Option(
        Message("help.correct.withdraw", "Take back this correction; --list shows the ids."),
        "ID",
        many=True,
    ),
    restore=Option(Message("help.correct.restore", "Put this correction back."), "ID", many=True),
    list_all=Option(Message("help.correct.list", "List all corrections."), flag="--list"),
    export=Option(
        Message(
            "help.correct.export", "Write the corrections as a dictionary, or the corrected text."
        )
    ),
    checked=Option(
        Message("help.correct.checked", "Export only corrected sentences with no doubt left.")
    ),
    encoding=Option(
        Message("help.correct.encoding", "The sheet's encoding, if detection fails."), "NAME"
    ),
)
def correct(
    corpus: str,
    sheet: str | None = None,
    *,
    preview: bool = False,
    undo: bool = False,
    redo: bool = False,
    withdraw: list[str] | None = None,
    restore: list[str] | None = None,
    list_all: bool = False,
    export: Literal["dictionary", "gold", "conllu"] | None = None,
    checked: bool = False,
    encoding: str | None = None,
    fields: Fields | None = None,
    output: str | None = None,
    format: Format | None = None,
    lang: Lang = "ja",
    headers: Headers = "names",
) -> None:
    jobs = [sheet is not None, undo, redo, withdraw, restore, list_all, export]
    if sum(map(bool, jobs)) != 1 or (preview and sheet is None):
        raise OptionError(
            Message(
                "correct.one-job",
                "give one of: a review sheet (with or without --preview), --undo, --redo, "
                "--withdraw, --restore, --list, --export",
            )
        )
    if (checked and not export) or (export and format):
        raise OptionError(
            Message(
                "correct.export-options",
                "--checked goes only with --export, and --format only without it",
            )
        )
    if sheet and sheet.lower().endswith(".nlri"):
        raise OptionError(
            Message(
                "correct.order",
                "the corpus comes first: nlri correct {corpus} {sheet}",
                corpus=sheet,
                sheet=corpus,
            )
        )
    opened = nlri.Corpus(corpus)
    style: dict[str, Any] = {"format": format, "lang": lang, "headers": headers}
    if export:
        opened.export(export, output, checked=checked)
    elif list_all:
        corrections(opened.corrections(details=True), fields).write(output, **style)
    elif output or format in ("xlsx", "docx"):
        raise OptionError(Message("correct.no-file", "only --list and --export write a file"))
    else:
        # A wrong name must not come to light only when the change is made.
        corrections([], fields)
        if sheet is not None:
            records = opened.correct(sheet, encoding=encoding, details=True, preview=preview)
        elif withdraw or undo:
            ids = _ids("withdraw", withdraw)
            records = opened.withdraw(ids, details=True) if ids else opened.undo(details=True)
        else:
            ids = _ids("restore", restore)
            records = opened.restore(ids, details=True) if ids else opened.redo(details=True)
        if records:
            corrections(records, fields).write(**style)
        done = _WOULD_SAVE if preview else _SAVED if sheet else _RESTORED
        say(_summary(records, _UNDONE if withdraw or undo else done).fill(corpus=corpus))
        if sheet and not preview and any(map(_has_unseen_words, records)):
            say(_UNSEEN)


def _ids(option: str, texts: list[str] | None) -> list[int]:
    return [whole_number(option, each) for text in texts or () for each in re.split("[,、]", text)]


def _has_unseen_words(record: Record) -> bool:
    return any(word.get("doubt") for word in record["new"])


def _summary(records: list[Record], done: Message) -> Message:
    if not records:
        return Message("correct.nothing", "{corpus}: nothing changed: the sheet has no new edit")
    places = sum(each["places"] for each in records)
    return done.fill(
        corrections=Plural(
            "correct.corrections", "{count:,} correction", "{count:,} corrections", len(records)
        ),
        places=Plural("correct.places", "{count:,} place", "{count:,} places", places),
    )
