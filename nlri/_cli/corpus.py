"""The commands that keep analysed texts in a corpus file."""

from collections import Counter
from typing import Any

from nlri._api.command import command
from nlri._api.inventory import documents as documents_report
from nlri._cli.terminal import progress_bar, say
from nlri._corpus.corpus import Corpus
from nlri._corpus.word_file import list_text
from nlri._files.output import open_output, write_chunks
from nlri._model.errors import OptionError
from nlri._model.messages import Message, some_of
from nlri._model.options import READING_FILES, Option
from nlri._model.settings import Settings
from nlri._render.fields import Fields, with_fields
from nlri._render.report import Report
from nlri._text.display import harmless

_NAMED = 30
_DOCUMENTS = Option(
    Message("help.corpus-remove.documents", "Names as listed, paths, or folders."),
    "DOCUMENT",
    positional=True,
    many=True,
    wildcards=True,
)
_OUTCOMES = {
    "added": Message("corpus-add.added", "{count:,} added"),
    "replaced": Message("corpus-add.replaced", "{count:,} replaced"),
    "unchanged": Message("corpus-add.unchanged", "{count:,} unchanged"),
}


@command(
    Message(
        "help.corpus-add",
        "Analyse texts and keep them. A text that has changed replaces its old version.",
    ),
    meta=Option(
        Message("help.corpus-add.meta", "A field of these texts, for --where and --per."),
        "FIELD=VALUE",
        many=True,
    ),
)
def add(
    corpus: str, sources: list[str], *, meta: list[str] | None = None, settings: Settings
) -> None:
    fields = dict(map(parse_field, meta or ()))
    with progress_bar() as progress:
        outcomes = Corpus(corpus).add(sources, meta=fields, settings=settings, progress=progress)
    for name, outcome in outcomes.items():
        if outcome == "replaced":
            say(Message("corpus-add.replaced-one", "replaced {name}", name=name))
    counts = [
        _OUTCOMES[each].fill(count=count) for each, count in Counter(outcomes.values()).items()
    ]
    summary = counts or Message("corpus-add.nothing", "nothing added")
    say(Message("corpus-add.summary", "{corpus}: {summary}", corpus=corpus, summary=summary))


@command(Message("help.corpus-list", "List the documents, and say how they were analysed."))
def list_documents(corpus: str, *, fields: Fields | None = None) -> Report[dict[str, Any]]:
    return with_fields(documents_report(Corpus(corpus)), fields)


@command(
    Message(
        "help.corpus-remove",
        "Take documents out. Their corrections return if they are added again.",
    ),
    documents=_DOCUMENTS,
)
def remove(corpus: str, documents: list[str]) -> None:
    count = len(Corpus(corpus).remove(documents))
    say(Message("corpus-remove.summary", "{corpus}: {count:,} removed", corpus=corpus, count=count))


@command(
    Message(
        "help.corpus-order",
        "Put documents together in the order given; with none, order all by their names.",
    ),
    documents=_DOCUMENTS,
    before=Option(Message("help.corpus-order.before", "Put them before this one."), "DOCUMENT"),
    after=Option(Message("help.corpus-order.after", "Put them after this one."), "DOCUMENT"),
)
def order(
    corpus: str,
    documents: list[str] | None = None,
    *,
    before: str | None = None,
    after: str | None = None,
) -> None:
    names = Corpus(corpus).reorder(documents or None, before=before, after=after)
    summary = Message("corpus-order.summary", "{corpus}: the order is now {names}")
    say(summary.fill(corpus=corpus, names=some_of(names, _NAMED)))


@command(
    Message("help.corpus-meta", "Change the fields of documents, for --where and --per."),
    documents=_DOCUMENTS,
    assignments=Option(
        Message("help.corpus-meta.meta", "Give them this field."),
        "FIELD=VALUE",
        many=True,
        flag="--meta",
    ),
    remove=Option(Message("help.corpus-meta.remove", "Take this field away."), "FIELD", many=True),
)
def meta(
    corpus: str,
    documents: list[str],
    *,
    assignments: list[str] | None = None,
    remove: list[str] | None = None,
) -> None:
    fields = dict.fromkeys(remove or ()) | dict(map(parse_field, assignments or ()))
    if not fields:
        raise OptionError(Message("corpus-meta.nothing", "give {--meta} FIELD=VALUE or {--remove}"))
    count = len(Corpus(corpus).set_meta(documents, fields))
    say(Message("corpus-meta.summary", "{corpus}: {count:,} changed", corpus=corpus, count=count))


@command(
    Message("help.corpus-known", "Keep a list of known words with the corpus, or print it."),
    words=Option(Message("help.corpus-known.list", "The list to keep."), "LIST", positional=True),
    forget=Option(Message("help.corpus-known.forget", "Drop the list that is kept.")),
)
def known(corpus: str, words: str | None = None, *, forget: bool = False) -> None:
    opened = Corpus(corpus)
    if words and forget:
        raise OptionError(Message("corpus-known.both", "give a list or {--forget}, not both"))
    if words or forget:
        opened.keep_word_list("known", words and list_text(words))
    if words:
        say(Message("corpus-known.kept", "{corpus}: the list is kept", corpus=corpus))
    elif text := opened.word_lists().get("known"):
        with open_output(None) as file:
            write_chunks(file, ("\t".join(map(harmless, row)) + "\n" for row in _cells(text)))
    else:
        say(Message("corpus-known.none", "{corpus}: no list is kept", corpus=corpus))


def _cells(text: str) -> list[list[str]]:
    return [line.split("\t") for line in text.splitlines()]


@command(
    Message(
        "help.corpus-reanalyze",
        "Analyse all texts again. Corrections stay, and so do the options that are not given.",
    ),
    without=[READING_FILES],
    reset=Option(
        Message("help.corpus-reanalyze.reset", "Forget the corpus's options, and use the defaults.")
    ),
)
def reanalyze(corpus: str, *, reset: bool = False, settings: Settings) -> None:
    opened = Corpus(corpus)
    with progress_bar() as progress:
        opened.reanalyze(settings=settings, reset=reset, progress=progress)
    made = [f"{name} {value}" for name, value in opened.provenance().items()]
    say(
        Message(
            "corpus-reanalyze.summary",
            "{corpus}: analysed again with {made}",
            corpus=corpus,
            made=made,
        )
    )


def parse_field(assignment: str) -> tuple[str, str]:
    name, _, value = assignment.replace("＝", "=", 1).partition("=")
    if not (name.strip() and value.strip()):
        raise OptionError(
            Message(
                "corpus-add.meta",
                "{--meta} {given}: write it as FIELD=VALUE, such as grade=3",
                given=assignment,
            )
        )
    return name.strip(), value.strip()
