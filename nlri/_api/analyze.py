"""One record for each word."""

from nlri._api.command import command
from nlri._corpus.levels import Levels
from nlri._corpus.open import Sources, Texts
from nlri._corpus.selection import Pos, Selection, Where, WordList
from nlri._files.tables import Tables
from nlri._model.messages import Message
from nlri._model.settings import DEFAULT_SETTINGS, Settings
from nlri._model.word import Word
from nlri._render.analysis import WordReport
from nlri._render.fields import Fields, with_fields
from nlri._render.report import Report
from nlri._text.roman import Romanizer


@command(
    Message(
        "help.analyze",
        "Print one record for each word: its place, reading, lemma and part of speech.",
    )
)
def analyze(
    sources: Sources,
    *,
    system: str = "hepburn",
    long_vowels: str | None = None,
    pos: Pos | None = None,
    stop: WordList | None = None,
    where: Where | None = None,
    fields: Fields | None = None,
    settings: Settings = DEFAULT_SETTINGS,
) -> Report[Word]:
    """Every word of the sources in order, signs included, as `Word` records.

    `system` and `long_vowels` spell the `roman` field. `pos` keeps only some parts of speech,
    `stop` leaves out the words of a list, and `where` keeps text whose fields have given values.
    `fields` names the fields that the records are to have instead, or with + in front, besides.
    The sources are read as the records are used, and anew for each use.
    """
    tables = Tables(settings.tables)
    romanizer = Romanizer(tables, system, long_vowels)
    selection = Selection(pos, stop, where, signs=True)
    texts = Texts(sources, settings, selection.fields)
    report = with_fields(
        WordReport(
            texts, selection, romanizer, Levels(tables), inputs=[stop], facts=selection.facts
        ),
        fields,
    )
    # A list of words is matched by headword too.
    texts.need_only(*report.fields, *([] if stop is None else ["headword"]))
    return report
