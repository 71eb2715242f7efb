"""The profile of a text, or of each lesson or grade: its size, its new words and its make-up."""

from typing import Any

from nlri._api.command import command
from nlri._api.survey import LEVELS, known_words, survey_texts, warn_of_lists
from nlri._corpus.levels import Levels
from nlri._corpus.open import Sources
from nlri._corpus.selection import Pos, Selection, Where, WordList
from nlri._corpus.word_fields import form_fields
from nlri._corpus.word_file import ListFile
from nlri._files.tables import Tables
from nlri._model.messages import Message
from nlri._model.options import Option
from nlri._model.settings import DEFAULT_SETTINGS, Settings
from nlri._render.fields import Fields, named_fields, with_fields
from nlri._render.profile import Profile
from nlri._render.report import Record, Report
from nlri._stats.profile import FIELDS, Measures
from nlri._stats.survey.characters import SchoolKanji
from nlri._stats.survey.groups import Groups
from nlri._stats.survey.items import Items


@command(
    Message(
        "help.profile",
        "Give tokens, types and new words, and the shares of scripts, word classes and kanji.",
    ),
    per=Option(
        Message("help.profile.per", "A row for each document, lesson or other group."), "FIELD"
    ),
    known=Option(
        Message("help.profile.known", "Add the coverage by the words in this file."), "LIST"
    ),
    levels=LEVELS,
)
def profile(
    sources: Sources,
    *,
    per: str | None = None,
    known: WordList | None = None,
    levels: ListFile | None = None,
    pos: Pos | None = None,
    stop: WordList | None = None,
    where: Where | None = None,
    fields: Fields | None = None,
    settings: Settings = DEFAULT_SETTINGS,
) -> Report[Record]:
    """One row, a dict, for each value of the field `per`, or one for all the text.

    `known` is a file of words, a `Text` of one, or the words themselves, and adds the shares that
    they cover; by default it is the list kept with a corpus. `levels` is a table of words and
    their levels, to be used in place of the JLPT's.
    """
    tables = Tables(settings.tables)
    selection = Selection(pos, stop, where, levels=Levels(tables, levels))
    needed = [*FIELDS, *selection.fields, *form_fields(per)]
    texts = survey_texts(
        sources, settings, needed + ["tag"] * ("readability" in named_fields(fields)[0])
    )
    words = known_words(known, texts)
    items = Items(FIELDS, selection, **({"known": words.mask} if words else {}))
    groups = Groups(per, "--per", selection.levels)
    for passage in selection.passages(texts.segments()):
        passage = selection.for_counting(passage, groups.values)
        groups.add(passage, items.of(passage), selection.within(passage))
    measures = Measures(items, groups, selection.levels)
    columns: dict[str, list[Any]] = {
        "group": measures.names if per else ["all"] * len(measures.names)
    }
    columns |= measures.sizes() | (measures.known() if words else {})
    columns |= measures.words() | measures.characters(SchoolKanji(tables))
    columns |= measures.level_shares() if levels is not None else {}
    warn_of_lists(words, selection.levels)
    facts = {"per": per, "known": words and words.name, "levels": selection.levels.own_name}
    report = Profile(
        per,
        columns,
        measures,
        words,
        tables,
        texts=[texts],
        inputs=[stop, known, levels],
        facts=facts | selection.facts,
    )
    return with_fields(report, fields)
