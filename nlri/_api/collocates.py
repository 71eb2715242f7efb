"""The words that often stand near a query, and those that fill its gap."""

from typing import Literal

from nlri._api.command import command
from nlri._api.survey import survey_texts
from nlri._corpus.open import Sources
from nlri._corpus.query import parse_query
from nlri._corpus.selection import Pos, Selection, Where, WordList
from nlri._model.errors import OptionError
from nlri._model.messages import Message
from nlri._model.options import Option
from nlri._model.settings import DEFAULT_SETTINGS, Settings
from nlri._render import charts
from nlri._render.fields import Fields, with_fields
from nlri._render.ranking import Ranking
from nlri._render.report import Record, Report
from nlri._stats.collocates import (
    CollocateSearch,
    rank_fillers,
    rank_neighbours,
)
from nlri._stats.survey.items import Items
from nlri._stats.survey.rows import FIELDS

Sort = Literal["logdice", "mi", "t-score", "frequency"]
_SCORES = {"logdice": "log_dice", "mi": "mi", "t-score": "t_score", "frequency": "count"}
_WINDOW = 5


@command(
    Message("help.collocates", "Rank the words that often stand near a query."),
    window=Option(
        Message("help.collocates.window", "Words on each side of a hit; by default, 5."),
        "N",
        least=0,
    ),
    left=Option(Message("help.collocates.left", "Words before a hit."), "N", least=0),
    right=Option(Message("help.collocates.right", "Words after a hit."), "N", least=0),
    fillers=Option(
        Message("help.collocates.fillers", "Rank what stands in the query's gap, as in '本 を *'.")
    ),
    sort=Option(Message("help.collocates.sort", "The order of the rows; by default, logdice.")),
)
def collocates(
    sources: Sources,
    *,
    query: str,
    window: int | None = None,
    left: int | None = None,
    right: int | None = None,
    fillers: bool = False,
    sort: Sort | None = None,
    min_count: int = 1,
    limit: int | None = None,
    pos: Pos | None = None,
    stop: WordList | None = None,
    where: Where | None = None,
    fields: Fields | None = None,
    settings: Settings = DEFAULT_SETTINGS,
) -> Report[Record]:
    """Rank the words near the hits of `query`, by default by logDice. Each row is a dict.

    The window takes `window` words (5) on each side, within the sentence; `left` and `right` set
    one side. With `fillers`, what stands in the query's gap is ranked instead, by frequency.
    """
    selection, wanted = Selection(pos, stop, where), parse_query(query)
    texts = survey_texts(
        sources, settings, [*FIELDS["headword"], *selection.fields, *wanted.fields]
    )
    told_by = (*FIELDS["headword"], "surface") if fillers else FIELDS["headword"]
    search = CollocateSearch(texts, selection, wanted, Items(told_by, selection))
    facts: dict[str, object] = {"query": query}
    if fillers:
        if (window, left, right) != (None, None, None) or sort not in (None, "frequency"):
            raise OptionError(
                Message(
                    "collocates.fillers",
                    "{--fillers} ranks by frequency, and takes no window: drop those",
                )
            )
        score, columns = "count", rank_fillers(search, min_count, limit)
    else:
        either = _WINDOW if window is None else window
        left, right = (either if side is None else side for side in (left, right))
        facts["window"] = f"L{left} R{right}"
        score = _SCORES[sort or "logdice"]
        columns = rank_neighbours(search, left, right, score, min_count, limit)
    strips = [charts.strip(*each) for each in search.spread()]
    report = Ranking(
        "collocates",
        columns,
        score,
        {"hits": search.hits(), "size": search.size(), "strips": strips},
        texts=[texts],
        inputs=[stop],
        facts=facts | selection.facts,
        formats={"share": ".1%"},
    )
    return with_fields(report, fields)
