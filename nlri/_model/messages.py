"""What nlri says to people: written in English where it arises, translated where it is shown.

The Japanese is in locale/ja.po; scripts/messages.py keeps that in step with the code.
"""

import gettext
import os
import sys
from collections.abc import Callable, Mapping, Sequence
from copy import copy
from functools import cache
from pathlib import Path
from string import Formatter
from typing import Any, Literal, Self, get_args

Lang = Literal["ja", "en"]
LANGUAGES: tuple[str, ...] = get_args(Lang)

# From an option's name, such as min_count, to what the user sees of it.
OptionNamer = Callable[[str], str]

_COMMAS = {"ja": "、", "en": ", "}
_GAPS = {"lines": "\n", "words": " "}
_WINDOWS_JAPANESE = 0x11


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


class Message:
    """A text with a stable `code`. Its `template` is that of `str.format`, and:

    - `{--where}` names an option as the front at hand shows it: a flag, or a control's label;
    - a value may be a Message itself;
    - a list is separated by commas, with `{faults:lines}` by line ends, and with
      `{values:words}` by spaces.
    """

    def __init__(self, code: str, template: str, /, **values: object) -> None:
        self.code, self.template, self.values = code, template, values

    def __str__(self) -> str:
        """A program gets English, unless its user has set NLRI_LANG."""
        return self.text(_language_in(os.environ.get("NLRI_LANG", "")))

    def __repr__(self) -> str:
        return f"<Message {self.code}: {self.text('en')}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash(self.code)

    def fill(self, **values: object) -> Self:
        """The same message with more values."""
        filled = copy(self)
        filled.values = self.values | values
        return filled

    def text(self, lang: str, name_option: OptionNamer = flag) -> str:
        template = self._template_in(_catalogue(lang))
        return _Renderer(lang, name_option).vformat(template, (), self.values)

    def _template_in(self, catalogue: gettext.NullTranslations) -> str:
        return catalogue.pgettext(self.code, self.template)


class Plural(Message):
    """A message whose English depends on `count`."""

    def __init__(self, code: str, one: str, many: str, /, count: int, **values: object) -> None:
        super().__init__(code, many, count=count, **values)
        self._one, self._count = one, count

    def _template_in(self, catalogue: gettext.NullTranslations) -> str:
        return catalogue.npgettext(self.code, self._one, self.template, self._count)


class OptionName(Message):
    """A value that names an option, where the template cannot know which."""

    def __init__(self, name: str) -> None:
        super().__init__("option", "{" + flag(name.removeprefix("--")) + "}")


class LabelledValue(Message):
    """A value of a field, such as the part of speech "noun", which a report shows by its label."""

    def __init__(self, field: str, value: str) -> None:
        super().__init__("other", "{text}", text=value)
        self.field, self.value = field, value


def some_of(items: Sequence[object], most: int) -> Message:
    """The first few of a list, and how many more there are."""
    if len(items) <= most:
        return Message("other", "{text}", text=list(items))
    first, more = list(items[:most]), len(items) - most
    return Message("list.more", "{first} and {more:,} more", first=first, more=more)


class _Renderer(Formatter):
    def __init__(self, lang: str, name_option: OptionNamer) -> None:
        self._lang, self._name_option = lang, name_option

    def get_value(self, key: int | str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> Any:
        if isinstance(key, str) and key.startswith("--"):
            return self._name_option(key.removeprefix("--").replace("-", "_"))
        return super().get_value(key, args, kwargs)

    def format_field(self, value: Any, format_spec: str) -> Any:
        if isinstance(value, Message):
            return value.text(self._lang, self._name_option)
        if isinstance(value, list | tuple):
            gap = _GAPS.get(format_spec) or _COMMAS[self._lang]
            return gap.join(self.format_field(each, "") for each in value)
        return format(value, format_spec)


def user_language() -> str:
    """The language that NLRI_LANG names, or else the system's."""
    for name in ("NLRI_LANG", "LC_ALL", "LC_MESSAGES", "LANG"):
        if value := os.environ.get(name):
            return _language_in(value)
    if sys.platform == "win32":
        import ctypes

        if ctypes.windll.kernel32.GetUserDefaultUILanguage() & 0x3FF == _WINDOWS_JAPANESE:
            return "ja"
    return "en"


def _language_in(locale: str) -> str:
    return "ja" if locale.lower().startswith("ja") else "en"


@cache
def _catalogue(lang: str) -> gettext.NullTranslations:
    if lang == "en":
        return gettext.NullTranslations()
    with (Path(__file__).with_name("locale") / f"{lang}.mo").open("rb") as file:
        return gettext.GNUTranslations(file)
