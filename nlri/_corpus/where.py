"""The conditions of `--where` and `--new`, on the fields of a text or of its words."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from fnmatch import translate
from pathlib import PurePosixPath

import numpy as np

from nlri._analysis.passage import Passage
from nlri._corpus.columns import Mask
from nlri._corpus.levels import Levels
from nlri._corpus.word_fields import FieldValues, has_own, is_word_field
from nlri._model.errors import OptionError, warn
from nlri._model.messages import Message, OptionName, some_of
from nlri._sources.document import Outline
from nlri._sources.headings import numbered

Where = str | Iterable[str] | Mapping[str, str | Iterable[str]]

# A document that has no lessons is one.
DOCUMENTS = ("document", "lesson")
_PATHS = (*DOCUMENTS, "folder")
# UniDic's values have levels, parted by hyphens.
_LEVELLED = ("tag", "conjugation_type", "conjugation_form")
_NAMED = 8


class FieldLog:
    """The fields that the documents had, so that a mistyped one can be refused in the end."""

    def __init__(self) -> None:
        self._names: dict[str, None] = {}
        self._in_all: set[str] | None = None

    def note(self, outline: Outline) -> None:
        varying = (name for name, timeline in outline.timelines.items() if len(timeline.offsets))
        self._names |= dict.fromkeys(("document", "lesson", *outline.metadata, *varying))
        names = self._names if self._in_all is None else self._in_all
        self._in_all = {name for name in names if has_own(outline, name)}

    def has(self, name: str) -> bool:
        return name in self._names

    def check(self, option: str, name: str) -> None:
        if is_word_field(name):
            if name in self._names and name not in (self._in_all or ()):
                message = Message(
                    "where.two-meanings",
                    "{option}: only some texts have a field {name!r} of their own; "
                    "in the others it is each word's",
                )
                warn(message.fill(option=OptionName(option), name=name))
        elif self._names and name not in self._names:
            message = Message(
                "where.no-field", "{option}: no text has a field {name!r}; these texts have {known}"
            )
            raise OptionError(
                message.fill(option=OptionName(option), name=name, known=list(self._names))
            )


class Condition:
    """A field must have one of some values, or with None any; if it `excludes`, none of them.

    `*` stands for any characters, but a value that begins with = is meant just as it is.
    """

    def __init__(
        self,
        field: str,
        values: Iterable[str] | None,
        option: str,
        levels: Levels,
        excludes: bool = False,
    ) -> None:
        self.field, self._excludes = field, excludes
        self.takes_any = values is None
        self.option = option
        self.values = FieldValues(field, levels)
        self._patterns = {value: self._pattern(value) for value in values or ()}
        self._unmet = set(self._patterns)
        self._verdicts: dict[str | None, bool] = {}

    def __str__(self) -> str:
        sign = "!=" if self._excludes else "="
        return " ".join(f"{self.field}{sign}{value}" for value in self._patterns) or self.field

    def mask(self, passage: Passage) -> bool | Mask:
        """Which words meet the condition; one truth value if the document has but one value."""
        for value in self.values.constant(passage.outline):
            return self.accepts(value)
        indexes, present = self.values.of(passage)
        return np.array([self.accepts(value) for value in present], np.bool_)[indexes]

    def warn_of_unmet(self) -> None:
        values = [value for value in self._verdicts if value]
        names = list(map(repr, short_names(values) if self.field in DOCUMENTS else values))
        message = Message(
            "where.unmet",
            "{option} {field}={value} matches no text; {field} is {found}",
            option=OptionName(self.option),
            field=self.field,
            found=some_of(names, _NAMED)
            if names
            else Message("where.always-empty", "always empty"),
        )
        for value in filter(self._unmet.__contains__, self._patterns):
            warn(message.fill(value=value))

    def accepts(self, value: str | None) -> bool:
        if value not in self._verdicts:
            texts = [self._fold(value or "")]
            if self.field == "lesson" and (number := lesson_number(value or "")):
                texts.append(number)
            met = {
                key
                for key, each in self._patterns.items()
                if (
                    key[1:] == (value or "") if key.startswith("=") else any(map(each.match, texts))
                )
            }
            self._verdicts[value] = bool(value) if self.takes_any else bool(met) != self._excludes
            self._unmet -= met
        return self._verdicts[value]

    def _pattern(self, value: str) -> re.Pattern[str]:
        globs = [glob := re.sub(r"[?\[]", r"[\g<0>]", self._fold(value))]
        # A path may be given by its last parts, a lesson without its title, a tag by any level.
        if self.field in _PATHS:
            globs.append(f"*/{glob}")
        if self.field == "lesson":
            globs.append(f"{glob} *")
        if self.field in _LEVELLED:
            globs += f"{glob}-*", f"*-{glob}", f"*-{glob}-*"
        return re.compile("|".join(map(translate, globs)))

    def _fold(self, value: str) -> str:
        value = " ".join(unicodedata.normalize("NFKC", value).split())
        if self.field in _PATHS:
            return value.replace("\\", "/").removeprefix("./").rstrip("/")
        return value


def lesson_number(lesson: str) -> str | None:
    """The 3 of 第３課 水の旅, 第三課 or book/lesson03.txt."""
    found = numbered(lesson) or numbered(PurePosixPath(lesson).stem)
    if not found:
        return None
    total = pending = 0
    for value in (int(unicodedata.numeric(each)) for each in found.number):
        if value < 10:
            pending = pending * 10 + value
        else:
            total, pending = total + (pending or 1) * value, 0
    return str(total + pending)


def parse_new(text: str, levels: Levels) -> Condition:
    """FIELD=VALUE, or a field alone for each of its values."""
    if text.strip() and not re.search("[=＝]", text):
        return Condition(text.strip(), None, "--new", levels)
    field, value = _split(text, "--new")
    return Condition(field, [value], "--new", levels)


def parse_where(where: Where | None, option: str, levels: Levels) -> list[Condition]:
    """A condition for each field named. Values given for the same field are alternatives.

    FIELD!=VALUE leaves a value out.
    """
    wanted: dict[str, list[str]] = {}
    if isinstance(where, Mapping):
        for field, given in where.items():
            several = isinstance(given, Iterable) and not isinstance(given, str)
            wanted[field] = [str(value) for value in (given if several else [given])]
    else:
        for each in [where] if isinstance(where, str) else where or ():
            field, value = _split(each, option)
            wanted.setdefault(field, []).append(value)
    return [
        Condition(field.removesuffix("!").rstrip(), values, option, levels, field.endswith("!"))
        for field, values in wanted.items()
    ]


def shared_folder(paths: Sequence[str]) -> str:
    """The folders with which all the paths start, and which so tell nothing."""
    folder = paths[0][: paths[0].rfind("/") + 1] if paths else ""
    while not all(path.startswith(folder) for path in paths):
        folder = folder[: folder.rfind("/", 0, -1) + 1]
    return folder


def short_names(paths: Sequence[str]) -> list[str]:
    """Paths without the folders that they all share."""
    folder = shared_folder(paths)
    return [path.removeprefix(folder) for path in paths]


def _split(text: str, option: str) -> tuple[str, str]:
    field, *value = re.split("[=＝]", text, maxsplit=1)
    if not (value and field.strip()):
        message = Message(
            "where.syntax", "{option} {text}: write FIELD=VALUE, as in document=lesson3.txt"
        )
        raise OptionError(message.fill(option=OptionName(option), text=text))
    return field.strip(), value[0]
