"""The words that are typical of one body of text against another."""

from pathlib import PurePosixPath
from typing import Literal

import numpy as np

from nlri._api.command import command
from nlri._api.survey import survey_texts
from nlri._corpus.open import Sources, Texts
from nlri._corpus.selection import Pos, Selection, Where, WordList
from nlri._model.errors import NlriError, warn
from nlri._model.messages import Message
from nlri._model.options import FILTERS, Option
from nlri._model.settings import DEFAULT_SETTINGS, Settings
from nlri._render.fields import Fields, with_fields
from nlri._render.ranking import Ranking
from nlri._render.report import Record, Report
from nlri._sources.files import document_name
from nlri._stats.collocates import count_words
from nlri._stats.survey import formulas
from nlri._stats.survey.counts import Counts, Tally, sums
from nlri._stats.survey.items import Items
from nlri._stats.survey.ranking import ranked
from nlri._stats.survey.rows import FIELDS, headwords

Sort = Literal["log-likelihood", "log-ratio", "frequency"]
_SCORES = {"log-likelihood": "log_likelihood", "log-ratio": "log_ratio", "frequency": "count"}


@command(
    Message(
        "help.keywords", "Rank the words that are typical of one body of text against another."
    ),
    against=Option(
        Message("help.keywords.against", "The text to compare with."),
        "SOURCE",
        many=True,
        wildcards=True,
    ),
    against_where=Option(
        Message("help.keywords.against-where", "As --where, for that text."),
        "FIELD=VALUE",
        FILTERS,
        many=True,
    ),
    sort=Option(Message("help.keywords.sort", "The order of the rows.")),
)
def keywords(
    sources: Sources,
    *,
    against: Sources,
    against_where: Where | None = None,
    sort: Sort = "log-likelihood",
    min_count: int = 1,
    limit: int | None = None,
    pos: Pos | None = None,
    stop: WordList | None = None,
    where: Where | None = None,
    fields: Fields | None = None,
    settings: Settings = DEFAULT_SETTINGS,
) -> Report[Record]:
    """The words whose rate is higher in `sources` than in `against`. Each row is a dict.

    `where` chooses the text of `sources`, and `against_where` that of `against`.
    """
    selection = Selection(pos, stop, where)
    reference_selection = Selection(where=against_where, where_option="--against-where")
    needed = [*FIELDS["headword"], *selection.fields, *reference_selection.fields]
    texts, reference = (survey_texts(each, settings, needed) for each in (sources, against))
    items = Items(FIELDS["headword"], selection)
    tables = _count(texts, selection, items), _count(reference, reference_selection, items)
    by_item = [table.per_item(len(items)) for table in tables]
    our_size, their_size = (int(counts[items.running()].sum()) for counts in by_item)
    if not (our_size and their_size):
        raise NlriError(
            Message(
                "keywords.empty-against",
                "the text after {--against} has no words to compare: "
                "check the sources and the filters",
            )
            if our_size
            else Message(
                "keywords.empty",
                "the text has no words to compare: check the sources and the filters",
            )
        )
    _warn_if_unlike(texts, reference)

    rows = headwords(items, by_item[0] + by_item[1])
    ours, theirs = (sums(rows.rows, counts * items.chosen(), len(rows)) for counts in by_item)
    kept = np.flatnonzero((ours * their_size > theirs * our_size) & (ours >= min_count))
    contrast = ours[kept], our_size, theirs[kept], their_size
    figures = {
        "count": ours[kept],
        "per_10k": formulas.per_10k(ours[kept], our_size),
        "against_count": theirs[kept],
        "against_per_10k": formulas.per_10k(theirs[kept], their_size),
        "log_likelihood": formulas.log_likelihood(*contrast),
        "log_ratio": formulas.log_ratio(*contrast),
    }
    against_facts = {
        "against": [PurePosixPath(document_name(source)).name for source in reference.sources],
        "against_where": reference_selection.facts["where"],
    }
    report = Ranking(
        "keywords",
        ranked(rows, kept, figures, _SCORES[sort], limit),
        _SCORES[sort],
        {"size": our_size, "against_size": their_size},
        texts=[texts, reference],
        inputs=[stop],
        facts=selection.facts | against_facts,
    )
    return with_fields(report, fields)


def _count(texts: Texts, selection: Selection, items: Items) -> Counts:
    tally = Tally()
    for passage in selection.passages(texts.segments()):
        count_words(tally, passage, selection, items)
    return tally.result()


def _warn_if_unlike(texts: Texts, reference: Texts) -> None:
    """Words that are only cut differently would pass for keywords."""
    made = [*texts.provenance(), *reference.provenance()]
    if len({(each.get("engine"), each.get("unit")) for each in made}) > 1:
        warn(
            Message(
                "keywords.unlike",
                "the two sides were analysed with different engines or units, which makes false "
                "keywords: give {--engine} and {--unit}, or run nlri corpus reanalyze",
            )
        )
