"""The options that mean the same in every command that has a parameter of their name."""

from nlri._model.messages import Message
from nlri._model.options import FILTERS, OUTPUT, Option

SHARED = {
    "sources": Option(
        Message("help.sources", "Files, folders or corpus files; - or nothing for standard input."),
        "SOURCE",
        positional=True,
        many=True,
        wildcards=True,
    ),
    "corpus": Option(
        Message("help.corpus", "The corpus file, NAME.nlri."), "CORPUS", positional=True
    ),
    "query": Option(Message("help.query", "A word, a phrase or CQL."), "Q", short="-q"),
    "limit": Option(Message("help.limit", "Only the first N rows."), "N", least=0),
    "min_count": Option(
        Message("help.min-count", "Only rows with at least this count."), "N", least=0
    ),
    "pos": Option(
        Message(
            "help.pos",
            "Only these parts of speech or UniDic tags, as in noun,verb; "
            "content for all content words.",
        ),
        "A,B",
        FILTERS,
    ),
    "stop": Option(
        Message("help.stop", "Leave out the words listed in this file."), "FILE", FILTERS
    ),
    "where": Option(
        Message("help.where", "Only text where the field has this value."),
        "FIELD=VALUE",
        FILTERS,
        many=True,
    ),
    "system": Option(
        Message("help.system", "Romanisation: hepburn, cabinet, kunrei, nihon, passport or nlri."),
        "NAME",
        OUTPUT,
    ),
    "long_vowels": Option(
        Message(
            "help.long-vowels",
            "macron, circumflex, spelt, none or oh (Satoh); by default, the system's way.",
        ),
        "WAY",
        OUTPUT,
    ),
    "fields": Option(
        Message("help.fields", "These columns, in this order; +A,B adds to the usual ones."),
        "A,B",
        OUTPUT,
    ),
    "output": Option(Message("help.output", "Write to this file."), "FILE", OUTPUT, short="-o"),
    "format": Option(
        Message("help.format", "By default, by the extension of -o, or else text."), group=OUTPUT
    ),
    "headers": Option(
        Message(
            "help.headers", "With labels, a table gets the headings and values that a page shows."
        ),
        group=OUTPUT,
    ),
    "lang": Option(
        Message(
            "help.lang",
            "The language of labels and messages. By default, reports are in Japanese, "
            "and messages follow NLRI_LANG or the system.",
        ),
        group=OUTPUT,
    ),
}
