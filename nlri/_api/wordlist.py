"""The word list: how often each word stands in a text, how evenly, and where first."""

from typing import Literal

from nlri._api.command import command
from nlri._api.survey import LEVELS, known_words, survey_texts, warn_of_lists
from nlri._corpus.levels import Levels
from nlri._corpus.open import Sources
from nlri._corpus.selection import Pos, Selection, Where, WordList
from nlri._corpus.where import parse_new
from nlri._corpus.word_file import ListFile
from nlri._files.tables import Tables
from nlri._model.errors import OptionError, warn
from nlri._model.messages import Message
from nlri._model.options import FILTERS, Option
from nlri._model.settings import DEFAULT_SETTINGS, Settings
from nlri._render.fields import Fields, named_fields, with_fields
from nlri._render.report import Record, Report
from nlri._render.wordlist import WordListReport
from nlri._render.wordlist_columns import WORDS, WordListColumns, further_fields, page_fields
from nlri._stats.survey.counter import WordCounter
from nlri._text.roman import Romanizer

By = Literal[
    "headword",
    "surface",
    "pos",
    "origin",
    "thesaurus",
    "kanji",
    "lexeme",
    "tag",
    "conjugation_type",
    "conjugation_form",
    "level",
]
Sort = Literal["reading", "frequency", "first"]


@command(
    Message(
        "help.wordlist",
        "Count every word but signs, with its rate, coverage, dispersion and first place.",
    ),
    by=Option(Message("help.wordlist.by", "What to count.")),
    sort=Option(Message("help.wordlist.sort", "The order of the rows.")),
    per=Option(
        Message("help.wordlist.per", "Add a column for each document, lesson or other group."),
        "FIELD",
    ),
    new=Option(
        Message(
            "help.wordlist.new-words",
            "Only words that this group has and no earlier one, as in lesson=2; "
            "lesson alone lists those of each lesson.",
        ),
        "FIELD=VALUE",
    ),
    parts=Option(
        Message("help.wordlist.parts", "The parts over which dispersion is measured."), "FIELD"
    ),
    grade=Option(
        Message(
            "help.wordlist.grade",
            "With {--by} kanji, only those that school teaches after grade N.",
        ),
        "N",
        FILTERS,
        least=1,
        most=6,
    ),
    known=Option(
        Message(
            "help.wordlist.known",
            "Only the words that this list does not cover. A corpus file stands for its list.",
        ),
        "LIST",
        FILTERS,
    ),
    levels=LEVELS,
)
def wordlist(
    sources: Sources,
    *,
    by: By = "headword",
    sort: Sort = "reading",
    per: str | None = None,
    new: str | None = None,
    parts: str = "document",
    min_count: int = 1,
    limit: int | None = None,
    system: str = "hepburn",
    long_vowels: str | None = None,
    grade: int | None = None,
    known: WordList | None = None,
    levels: ListFile | None = None,
    pos: Pos | None = None,
    stop: WordList | None = None,
    where: Where | None = None,
    fields: Fields | None = None,
    settings: Settings = DEFAULT_SETTINGS,
) -> Report[Record]:
    """Count every word but signs. Each row is a dict.

    `per` names a field, and adds a count for each of its values. `new` is "FIELD=VALUE", and keeps
    the words that this group has and no earlier one; "FIELD" alone lists those of each group.
    Dispersion is measured over the values of the field `parts`. `grade` leaves out the kanji that
    school has taught by then. `known` and `levels` are as in `profile`, but the known words are
    left out. The other options are those of `analyze`.
    """
    if grade is not None and by != "kanji":
        raise OptionError(
            Message("wordlist.grade", "{--grade} is for a list of kanji: add {--by} kanji")
        )
    tables, words = Tables(settings.tables), known_words(known)
    selection = Selection(pos, stop, where, known=words, levels=Levels(tables, levels))
    novelty = None if new is None else parse_new(new, selection.levels)
    if novelty and selection.without(novelty).narrows(novelty.field):
        message = Message(
            "wordlist.new-hidden",
            "{--where} hides other values of {field}, so {--new} does not see them",
        )
        warn(message.fill(field=novelty.field))
    romanizer = Romanizer(tables, system, long_vowels)
    if levels is not None and fields is None and by in WORDS:
        fields = "+level"
    asked = [each for each in named_fields(fields)[0] if each in further_fields(by)]
    counter = WordCounter(
        by, selection, per, parts, novelty, grade, [*asked, *page_fields(by, novelty)]
    )
    texts = survey_texts(sources, settings, counter.fields)
    columns = WordListColumns(counter, counter.count(texts.segments(), tables), romanizer)
    facts = {
        "per": per,
        "new": new,
        "parts": None if parts == "document" else parts,
        "grade": grade,
        "known": words and words.name,
        "levels": selection.levels.own_name,
    }
    warn_of_lists(words, selection.levels)
    report = WordListReport(
        columns,
        columns.listed(sort, min_count)[:limit],
        tables,
        texts=[texts],
        inputs=[stop, known, levels],
        facts=facts | selection.facts,
    )
    return with_fields(report, fields)
