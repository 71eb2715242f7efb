"""The words that a person should check: like cases grouped, the likeliest miscounts first."""

from pathlib import Path
from typing import Any

from nlri._api.command import command
from nlri._api.wordlist import wordlist
from nlri._corpus.corpus import Corpus
from nlri._corpus.corrections.locator import CaseFilter
from nlri._corpus.corrections.queue import ReviewQueue
from nlri._corpus.corrections.sheets.row_id import CellHashes, ListRowId
from nlri._corpus.open import Texts
from nlri._corpus.row_key import RowKey, word_class
from nlri._corpus.selection import Pos, Selection, Where, WordList
from nlri._model.errors import OptionError
from nlri._model.fields import FORM_FIELDS, WORD_FIELDS
from nlri._model.messages import Message
from nlri._model.options import Option
from nlri._model.settings import DEFAULT_SETTINGS, StrPath
from nlri._render.fields import Fields, named_fields, with_fields
from nlri._render.report import Record, Report
from nlri._render.review import ReviewSheet

FIELDS = (
    *("id", "doubt", "count", "left", "surface", "right", "reading", "lemma", "pos", "scope"),
    *("ok", "headword", "thesaurus", "document", "line"),
)
_FURTHER = ("miscounts", "start", "end", *(name for name in FORM_FIELDS if name in WORD_FIELDS))
_SHOWN = ("count", "left", "surface", "right", "reading", "lemma", "pos", "doubt")
_SHOWN_OF_ROWS = ("headword", "reading", "pos", "origin", "count")
_LISTED = (
    *("headword", "reading", "roman", "pos", "origin", "thesaurus"),
    *("count", "per_10k", "coverage", "documents", "dispersion", "first"),
)
_ROW_CHOICES = {"scope": "row", "ok": None}
_ROWS_ALONE = Message(
    "review.rows-alone",
    "{--rows} lists the word list, and takes no {--query}, {--text} or {--each}",
)


@command(
    Message(
        "help.review",
        "List the doubtful words. Write them to a .csv or .xlsx sheet, edit it, then run correct.",
    ),
    query=Option(
        Message("help.review.query", "List these words instead of the doubtful ones."),
        "Q",
        short="-q",
    ),
    text=Option(
        Message("help.review.text", "The same for a string, regardless of word cuts."), "REGEX"
    ),
    each=Option(Message("help.review.each", "A row for every occurrence.")),
    rows=Option(
        Message("help.review.rows", "The word list as a sheet, to rename, join or change its rows.")
    ),
)
def review(
    corpus: StrPath,
    *,
    query: str | None = None,
    text: str | None = None,
    each: bool = False,
    rows: bool = False,
    pos: Pos | None = None,
    stop: WordList | None = None,
    where: Where | None = None,
    limit: int | None = None,
    fields: Fields | None = None,
) -> Report[Record]:
    """A sheet of the doubtful words, or those of `query` or `text`, for `Corpus.correct`.

    A row shows the first of `count` like cases; with `each`, every case has a row. The rows that
    are expected to mend the most miscounts come first. With `rows`, the sheet is the word list.
    """
    path, selection = Corpus(corpus).path, Selection(pos, stop, where, signs=True)
    if rows:
        if query or text or each:
            raise OptionError(_ROWS_ALONE)
        options = {"pos": pos, "stop": stop, "where": where, "limit": limit}
        return _word_list(path, CaseFilter.by(selection), options, fields)
    queue = ReviewQueue(path, selection, query, text, each)
    facts = {"query": query, "text": text, **selection.facts, "left": f"{len(queue):,}"}
    found = queue.rows(0, limit, named_fields(fields)[0])
    sheet = ReviewSheet("review", FIELDS, found, texts=[queue.texts], inputs=[stop], facts=facts)
    sheet._further, sheet._shown = _FURTHER, _SHOWN
    return with_fields(sheet, fields)


def _word_list(
    path: Path, case_filter: CaseFilter, options: dict[str, Any], fields: Fields | None
) -> Report[Record]:
    texts = Texts(path, DEFAULT_SETTINGS)
    asked = [name for name in named_fields(fields)[0] if name not in ("id", *_ROW_CHOICES)]
    # The tag tells a name's row from a common word's.
    more = asked if "tag" in texts.snapshots[path].missing_fields else [*asked, "tag"]
    listed = wordlist(path, **options, fields=["+", *more] if more else None)
    found = []
    for row in listed:
        key = RowKey(row["headword"], row["reading"], word_class(row["pos"], row.get("tag")))
        shown = {name: row[name] for name in (*_LISTED, *asked) if name not in key._fields}
        row_id = ListRowId(key, case_filter, CellHashes.of(shown))
        found.append({"id": str(row_id), **row, **_ROW_CHOICES})
    sheet = ReviewSheet(
        "review", ["id", *_LISTED], found, texts=[texts], inputs=listed._inputs, facts=listed._facts
    )
    sheet._further, sheet._shown = [*asked, *_ROW_CHOICES], _SHOWN_OF_ROWS
    return with_fields(sheet, fields)
