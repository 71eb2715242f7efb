"""From the words of a command line to the arguments of a command's function."""

import inspect
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, get_origin

import click

from nlri._api.command import Parameter, command_of, parameters_of
from nlri._api.options import SHARED
from nlri._cli.wildcards import expand
from nlri._model.errors import OptionError
from nlri._model.messages import Lang, Message, flag
from nlri._model.settings import Settings
from nlri._render.formats import Format, Headers
from nlri._render.report import Report

_CHOICES = {"format": Format | None, "lang": Lang, "headers": Headers}
_WRITING = {
    each.name: each._replace(annotation=_CHOICES.get(each.name, str))
    for each in parameters_of(Report.write, SHARED)
}
# The library needs these said; on the command line they are standard input.
_INPUTS = {"sources": ["-"], "source": "-"}


class Call(NamedTuple):
    """The arguments of the function, and those of `Report.write` for its result."""

    arguments: dict[str, Any]
    writing: dict[str, Any]


def parameters(function: Callable[..., Any]) -> list[Parameter]:
    """All that may be given to a command. Every one takes --lang, if only for its messages."""
    command = command_of(function)
    writing = _WRITING if _gives_report(function) else {"lang": _WRITING["lang"]}
    named = {**command.parameters, **writing, **command.parameters, **command.settings}
    return [
        each._replace(default=_INPUTS[name]) if name in _INPUTS else each
        for name, each in named.items()
    ]


def flags(parameter: Parameter) -> list[str]:
    """A switch that is on by default is named for turning it off."""
    name = f"no_{parameter.name}" if parameter.default is True else parameter.name
    return list(filter(None, [parameter.option.short, parameter.option.flag or flag(name)]))


def parse(name: str, function: Callable[..., Any], words: Sequence[str]) -> Call:
    known, command = parameters(function), command_of(function)
    typed = _tokenize(name, [each for each in known if not each.option.positional], words)
    typed |= _positional(name, [each for each in known if each.option.positional], typed[""])
    values = {each.name: _value(each, typed[each.name]) for each in known if typed.get(each.name)}
    for each in known:
        if each.is_required and each.name not in values:
            raise OptionError(
                Message(
                    "usage.missing",
                    "{missing} is missing; see: nlri {command} --help",
                    missing=each.option.metavar if each.option.positional else flags(each)[-1],
                    command=name,
                )
            )
    arguments = {
        key: (_INPUTS | values)[key] for key in command.parameters.keys() & (_INPUTS | values)
    }
    if command.settings:
        arguments["settings"] = Settings(
            **{key: values[key] for key in command.settings.keys() & values}
        )
    return Call(arguments, {key: values[key] for key in _WRITING.keys() & values})


def _gives_report(function: Callable[..., Any]) -> bool:
    return get_origin(inspect.signature(function).return_annotation) is Report


def _tokenize(name: str, options: list[Parameter], words: Sequence[str]) -> dict[str, Any]:
    """What was typed for each option; and under "", the other words."""
    parameters: list[click.Parameter] = [click.Argument(["_words"], nargs=-1)]
    parameters += (
        click.Option([each.name, *flags(each)], multiple=True, is_flag=each.is_switch or None)
        for each in options
    )
    try:
        typed = click.Command(name, params=parameters).make_context(name, list(words)).params
    except click.NoSuchOption as error:
        raise unknown(error.option_name, error.possibilities or (), name) from None
    except click.BadOptionUsage as error:
        is_switch = any(error.option_name in flags(each) and each.is_switch for each in options)
        message = (
            Message("usage.takes-no-value", "{option} takes no value")
            if is_switch
            else Message("usage.needs-value", "{option} needs a value after it")
        )
        raise OptionError(message.fill(option=error.option_name)) from None
    return typed | {"": typed["_words"]}


def unknown(word: str, similar: Sequence[str], command: str) -> OptionError:
    """For a command or an option that there is not."""
    message = (
        Message("usage.mistyped", "there is no {word}; did you mean {similar}?")
        if similar
        else Message("usage.unknown", "there is no {word}; see: {command} --help")
    )
    return OptionError(message.fill(word=word, similar=similar, command=f"nlri {command}".strip()))


def _positional(
    name: str, parameters: list[Parameter], words: Sequence[str]
) -> Iterator[tuple[str, Sequence[str]]]:
    for each in parameters:
        count = len(words) if each.option.many else 1
        yield each.name, words[:count]
        words = words[count:]
    if words:
        raise OptionError(
            Message(
                "usage.extra",
                "{words}: more than this command takes; see: nlri {command} --help",
                words=" ".join(words),
                command=name,
            )
        )


def _value(parameter: Parameter, texts: Sequence[Any]) -> Any:
    if parameter.is_switch:
        return not parameter.default
    if len(texts) > 1 and not parameter.option.many:
        # Only the last would count.
        message = (
            Message(
                "usage.twice-list",
                "{option} is given {count} times; give it once, as {option} {joined}",
            )
            if parameter.option.metavar == "A,B"
            else Message("usage.twice", "{option} is given {count} times; give it once")
        )
        option = flags(parameter)[-1]
        raise OptionError(message.fill(option=option, count=len(texts), joined=",".join(texts)))
    return parameter.parse(expand(list(texts)) if parameter.option.wildcards else texts)
