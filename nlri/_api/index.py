"""The index at the back of a book."""

from typing import Literal

from nlri._api.command import command
from nlri._api.survey import survey_texts
from nlri._corpus.open import Sources
from nlri._corpus.selection import Pos, Selection, Where, WordList
from nlri._model.messages import Message
from nlri._model.options import OUTPUT, Option
from nlri._model.settings import DEFAULT_SETTINGS, Settings
from nlri._render.fields import Fields, with_fields
from nlri._render.index import IndexReport
from nlri._render.report import Record, Report
from nlri._stats.index import make_index


@command(
    Message("help.index", "Make a book's index: each word, its reading, and its pages or lessons."),
    by=Option(Message("help.index.by", "What the places are; by default pages, if there are any.")),
    columns=Option(
        Message("help.index.columns", "How many columns a printed page has."),
        "N",
        OUTPUT,
        least=1,
        most=4,
    ),
)
def index(
    sources: Sources,
    *,
    by: Literal["page", "lesson"] | None = None,
    columns: int = 3,
    pos: Pos | None = None,
    stop: WordList | None = None,
    where: Where | None = None,
    fields: Fields | None = None,
    settings: Settings = DEFAULT_SETTINGS,
) -> Report[Record]:
    """The content words, or those of `pos`, in the book's own spelling and in gojūon order.

    Each row is a dict, whose `places` has every page or lesson of the word, the first one first.
    """
    selection = Selection("content" if pos is None else pos, stop, where)
    texts = survey_texts(sources, settings, selection.fields)
    made = make_index(texts.segments(), selection, by, numbers="numeral" in selection.facts["pos"])
    report = IndexReport(made, columns, texts=[texts], inputs=[stop], facts=selection.facts)
    return with_fields(report, fields)
