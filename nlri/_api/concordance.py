"""Keywords in context. A concordance is positions until it is shown."""

from collections.abc import Sequence

from nlri._analysis.passage import MARGIN
from nlri._api.command import command
from nlri._corpus.open import Sources, Texts
from nlri._corpus.query import either_query
from nlri._corpus.selection import Pos, Selection, Where, WordList
from nlri._files.tables import Tables
from nlri._model.messages import Message
from nlri._model.options import Option
from nlri._model.settings import DEFAULT_SETTINGS, Settings
from nlri._render.concordance.layout import Concordance
from nlri._render.concordance.lines import Line
from nlri._render.fields import Fields, with_fields
from nlri._render.report import Report
from nlri._stats.concordance.order import parse_sort, sort_keys
from nlri._stats.concordance.search import Search
from nlri._text.roman import Romanizer


@command(
    Message(
        "help.concordance",
        "Show every word, or the hits of a query, in context and in gojūon order.",
    ),
    query=Option(
        Message("help.concordance.query", "A word, a phrase or CQL; by default, every word."),
        "Q",
        short="-q",
    ),
    text=Option(
        Message("help.concordance.text", "A string or pattern, regardless of word cuts."), "REGEX"
    ),
    sort=Option(
        Message(
            "help.concordance.sort",
            "Up to three of reading, headword, left, right, position, or places: R1,R2,L1.",
        ),
        "KEYS",
    ),
    width=Option(
        Message("help.concordance.width", "Characters on each side."), "N", least=0, most=MARGIN
    ),
    plain=Option(
        Message(
            "help.concordance.plain",
            "For readers: without the columns and doubt marks that only an editor needs.",
        )
    ),
    offset=Option(Message("help.concordance.offset", "Skip the first N lines."), "N", least=0),
)
def concordance(
    sources: Sources,
    *,
    query: str | None = None,
    text: str | None = None,
    sort: str | Sequence[str] = "reading",
    width: int = 20,
    limit: int | None = None,
    offset: int = 0,
    plain: bool = False,
    system: str = "hepburn",
    long_vowels: str | None = None,
    pos: Pos | None = None,
    stop: WordList | None = None,
    where: Where | None = None,
    fields: Fields | None = None,
    settings: Settings = DEFAULT_SETTINGS,
) -> Report[Line]:
    """A line for each hit of `query` or `text`; with neither, for every word but signs.

    A line has the `Word` fields of the keyword's first word, and `left`, `keyword` and `right`.
    `query` is a word, a phrase or CQL; `text` is a regular expression that ignores word cuts.
    `sort` is up to three of reading, headword, left, right, position and places such as R1.
    `width` is the characters of context on each side. Of the sorted lines, `offset` are passed
    over and at most `limit` given. With `plain`, text, HTML and Word leave out what only an
    editor needs. The other options are those of `analyze`.
    """
    wanted = either_query(query, text)
    selection = Selection(pos, stop, where, signs=wanted is not None)
    texts = Texts(sources, settings, [*selection.fields, *(wanted.fields if wanted else ())])
    search = Search(texts, wanted, selection, parse_sort(sort), offset, limit)
    tables = Tables(settings.tables)
    facts = {"query": query, "text": text, **selection.facts, "sort": sort_keys(sort)}
    romanizer = Romanizer(tables, system, long_vowels)
    report = with_fields(
        Concordance(search, tables, romanizer, width, plain, inputs=[stop], facts=facts), fields
    )
    texts.need(*report.fields)
    return report
