"""A text with its hard or unknown words marked."""

from nlri._api.command import command
from nlri._api.survey import LEVELS, known_words, survey_texts, warn_of_lists
from nlri._corpus.levels import Levels
from nlri._corpus.open import Sources
from nlri._corpus.selection import Pos, Selection, Where, WordList
from nlri._corpus.word_file import ListFile
from nlri._files.tables import Tables
from nlri._model.messages import Message
from nlri._model.options import Option
from nlri._model.settings import DEFAULT_SETTINGS, Settings
from nlri._render.fields import Fields, with_fields
from nlri._render.marked import MarkedText
from nlri._render.report import Record, Report
from nlri._stats.marking import Marker


@command(
    Message("help.mark", "Show a text with its hard or unknown words marked."),
    level=Option(
        Message("help.mark.level", "The readers' level, such as N4: harder words are marked."),
        "LEVEL",
    ),
    known=Option(
        Message("help.mark.known", "The words that the readers know, which are not marked."), "LIST"
    ),
    levels=LEVELS,
)
def mark(
    sources: Sources,
    *,
    level: str | None = None,
    known: WordList | None = None,
    levels: ListFile | None = None,
    pos: Pos | None = None,
    stop: WordList | None = None,
    where: Where | None = None,
    fields: Fields | None = None,
    settings: Settings = DEFAULT_SETTINGS,
) -> Report[Record]:
    """Mark the content words, or those of `pos`, that are harder than `level` and not `known`.

    `known` and `levels` are as in `profile`. With no known words, `level` is by default the
    easiest. Each row is a dict: a line, and its marked `words`.
    """
    texts = survey_texts(sources, settings, ())
    words, scale = known_words(known, texts), Levels(Tables(settings.tables), levels)
    level = scale.named(level) if level is not None else None if words else scale.names[0]
    selection = Selection("content" if pos is None else pos, stop, where, known=words, levels=scale)
    texts.need(*selection.fields)
    facts = {"level": level, "known": words and words.name, "levels": scale.own_name}
    report = MarkedText(
        Marker(selection, level).lines(texts),
        scale,
        texts=[texts],
        inputs=[stop, known, levels],
        facts=facts | selection.facts,
    )
    warn_of_lists(words, scale)
    return with_fields(report, fields)
