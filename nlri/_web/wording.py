"""Where a message of the library advises a command, the workbench names its own controls."""

from nlri._files.places import Located
from nlri._model.messages import Message
from nlri._render.labels import Labels

_ANEW = Message("web.anew", "choose “Analyse anew” under Settings; your corrections stay")
_REWORDED = {
    "check.unlike": Message(
        "web.unlike",
        "the corpus was not analysed as the checked text is, which can cause false alarms; {anew}",
        anew=_ANEW,
    ),
    "corpus.missing": Message(
        "web.corpus-missing", "no such corpus; it may have been moved: choose one on the start page"
    ),
    "corpus.not-alike": Message(
        "web.not-alike",
        "new texts would not be analysed as the old ones were (changed: {changed}); first {anew}",
        anew=_ANEW,
    ),
    "corpus.thesaurus-gone": Message(
        "web.thesaurus-gone", "its thesaurus {file} is gone; choose it again under Settings"
    ),
    "correction.more-misfits": Message(
        "web.more-misfits", "and {count} more, which are marked under Corrections"
    ),
    "index.no-pages": Message(
        "web.no-pages",
        "the text has no page numbers: list the lessons, or add it again with {--page-pattern}",
    ),
    "lessons.guessed": Message(
        "web.lessons-guessed",
        "the headings of level {level} are taken for its lessons ({titles}); if that is wrong, "
        "add the file again with {--lesson-level}, under Options for reading",
    ),
    "lines.joined": Message(
        "web.lines-joined",
        "line {line} is joined to the next; if it stands alone, "
        "add the file again with {--lines} set to “End a sentence”",
    ),
    "lines.not-joined": Message(
        "web.lines-not-joined",
        "line {line} and others end in mid-sentence, yet are not joined; if the text is wrapped, "
        "add the file again with {--lines} set to “Only wrap a sentence”",
    ),
    "note.starter": Message(
        "web.starter",
        "Thesaurus numbers come from the coarse, model-labelled starter list, not from the "
        "Bunrui Goi Hyo itself, which you can add under Settings.",
    ),
    "prose.may-be-spaced": Message(
        "web.may-be-spaced",
        "it has spaces after most letters, and each parts two words; if they are from OCR, "
        "add the file again with {--spaces} set to “Leave out”",
    ),
    "prose.spaced-out": Message(
        "web.spaced-out",
        "the spaces between single letters, here and in any lines like it, are left out; "
        "if they part words, add the file again with {--spaces} set to “Part words”",
    ),
    "romanize.unread": Message("web.unread", "no reading is known for {words}; please give one"),
    "settings.short-1980": Message(
        "web.short-1980", "the method of 1980 knows no short units: set {--engine} to “Standard”"
    ),
    "sheet.again": Message("web.sheet-again", "download a new sheet"),
    "sheet.bad-id": Message("web.sheet-id", "its id, {id!r}, is not one that nlri wrote"),
    "sources.missing-fields": Message(
        "web.missing-fields",
        "an earlier release analysed this corpus, so it has no {fields}; to fill them in, {anew}",
        anew=_ANEW,
    ),
    "survey.no-tags": Message(
        "web.no-tags",
        "the method of 1980 gives no {fields}: set {--engine} to “Standard” under Settings",
    ),
    "wordlist.section-ends": Message(
        "web.section-ends",
        "a section ends at the next heading, even a subheading such as 練習; "
        "for all the words of a lesson, choose the lesson under {--new}",
    ),
    "wordlist.columns": Message(
        "web.columns",
        "{--per} {field} makes {count:,} columns, and the limit is {most:,}: "
        "choose some with {--where}, or see the profile",
    ),
}


class PageLabels(Labels):
    def message(self, message: Message) -> str:
        return super().message(_reworded(message))


def _reworded(message: Message) -> Message:
    own = message if isinstance(message, Located) else _REWORDED.get(message.code, message)
    return own.fill(**{name: _within(value) for name, value in message.values.items()})


def _within(value: object) -> object:
    if isinstance(value, list | tuple):
        return list(map(_within, value))
    return _reworded(value) if isinstance(value, Message) else value
