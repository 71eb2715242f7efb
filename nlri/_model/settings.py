"""The options that mean the same for every command."""

from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike
from typing import Any, Literal, get_args

from nlri._model.errors import OptionError, check_choice, check_range
from nlri._model.messages import Message
from nlri._model.options import ANALYSIS, READING_FILES, Option

StrPath = str | PathLike[str]
EngineName = Literal["rules", "1980", "unidic"]
Unit = Literal["word", "short"]
Language = Literal["ja", "zh", "ko", "en", "de", "fr", "it", "es", "pt"]
Lines = Literal["auto", "keep", "join"]
Spaces = Literal["auto", "keep", "join"]


class _Unsaid(str):
    """A default that the caller did not ask for, and which a corpus file may therefore overrule."""


def _unsaid(value: str) -> Any:
    return _Unsaid(value)


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How sources are read and analysed. Each field is the command-line option of its name."""

    engine: EngineName = _unsaid("rules")
    tables: StrPath | None = None
    dictionary: StrPath | Sequence[StrPath] = ()
    thesaurus: StrPath | None = None
    unit: Unit = _unsaid("word")
    language: Language = _unsaid("ja")
    encoding: str | None = None
    lines: Lines = _unsaid("auto")
    spaces: Spaces = _unsaid("auto")
    column: str | Sequence[str] | None = None
    sheet: str | Sequence[str] = ()
    pages: str | None = None
    page_pattern: str | None = None
    lesson_level: int | None = None
    jobs: int | None = None

    def __post_init__(self) -> None:
        check_choice("engine", self.engine, get_args(EngineName))
        check_choice("unit", self.unit, get_args(Unit))
        check_choice("language", self.language, get_args(Language))
        check_choice("lines", self.lines, get_args(Lines))
        check_choice("spaces", self.spaces, get_args(Spaces))
        check_range("lesson_level", self.lesson_level, 1, 9)
        check_range("jobs", self.jobs, 1)
        if self.engine == "1980" and self.unit == "short":
            raise OptionError(
                Message(
                    "settings.short-1980",
                    "the 1980 engine knows no short units: set {--engine} to rules or unidic",
                )
            )
        # A tuple keeps the settings hashable.
        object.__setattr__(self, "dictionary", self._dictionaries)
        object.__setattr__(
            self, "column", self._columns if len(self._columns) > 1 else self._column
        )
        object.__setattr__(self, "sheet", self._sheets)

    @property
    def _given(self) -> frozenset[str]:
        """The names of the options that the caller has set, if only to their defaults."""
        unset = (None, ())
        return frozenset(
            name
            for name, value in vars(self).items()
            if value not in unset and not isinstance(value, _Unsaid)
        )

    @property
    def _dictionaries(self) -> tuple[StrPath, ...]:
        if isinstance(self.dictionary, str | PathLike):
            return (self.dictionary,)
        return tuple(self.dictionary)

    @property
    def _files(self) -> tuple[StrPath | None, ...]:
        """The files and folders that a run reads besides its texts, and must not write over."""
        return (*self._dictionaries, self.thesaurus, self.tables)

    @property
    def _columns(self) -> tuple[str, ...]:
        return _several(self.column)

    @property
    def _column(self) -> str | None:
        """For the commands that work on one column."""
        if len(self._columns) > 1:
            raise OptionError(Message("settings.one-column", "give only one {--column} here"))
        return next(iter(self._columns), None)

    @property
    def _sheets(self) -> tuple[str, ...]:
        return _several(self.sheet)


def _several(names: str | Sequence[str] | None) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names or ())


DEFAULT_SETTINGS = Settings()

SETTINGS_OPTIONS = {
    "engine": Option(Message("help.engine", "The engine that finds the words."), group=ANALYSIS),
    "unit": Option(Message("help.unit", "Whole words, or UniDic's short units."), group=ANALYSIS),
    "dictionary": Option(
        Message("help.dictionary", "Your own words, which override nlri's."),
        "FILE",
        ANALYSIS,
        many=True,
    ),
    "thesaurus": Option(
        Message("help.thesaurus", "The Bunrui Goi Hyo database."), "FILE", ANALYSIS
    ),
    "tables": Option(
        Message("help.tables", "Tables that replace ours of the same name."), "DIR", ANALYSIS
    ),
    "language": Option(Message("help.language", "The language of the text."), group=ANALYSIS),
    "jobs": Option(Message("help.jobs", "Processes to use; by default, all cores."), "N", ANALYSIS),
    "encoding": Option(
        Message("help.encoding", "The files' encoding, if detection fails."), "NAME", READING_FILES
    ),
    "lines": Option(
        Message("help.lines", "Whether a sentence runs on over a line end."), group=READING_FILES
    ),
    "spaces": Option(
        Message("help.spaces", "Whether spaces between letters, as from OCR, are left out."),
        group=READING_FILES,
    ),
    "column": Option(
        Message("help.column", "The column of a table that holds the text; several, with commas."),
        "NAME",
        READING_FILES,
        many=True,
    ),
    "sheet": Option(
        Message("help.sheet", "A sheet of a workbook, by its name or number; by default, all."),
        "NAME",
        READING_FILES,
        many=True,
    ),
    "pages": Option(
        Message(
            "help.pages",
            "Only these pages of a PDF, as its viewer counts them: 5-40, or 5-12,20,31-.",
        ),
        "RANGE",
        READING_FILES,
    ),
    "lesson_level": Option(
        Message(
            "help.lesson-level", "The level of the headings that begin lessons; 1 is the largest."
        ),
        "N",
        READING_FILES,
    ),
    "page_pattern": Option(
        Message("help.page-pattern", "Marks a new page; its group is the number."),
        "REGEX",
        READING_FILES,
    ),
}
