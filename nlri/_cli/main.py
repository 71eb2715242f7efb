"""Runs a command, and turns every failure into a short message and an exit status."""

import contextlib
import gc
import io
import os
import re
import sys
import warnings
from itertools import takewhile
from typing import Any

import nlri
from nlri._arrays.memory import tune_memory
from nlri._cli.commands import GROUPS, function_of, members
from nlri._cli.terminal import CompilingNotice, language, say
from nlri._files.tables import progress
from nlri._model.errors import NlriError, NlriWarning, OptionError, SkippedInput, message_of
from nlri._model.messages import Message, user_language

_INTERRUPTED = 130


def main() -> None:
    """Run the command line."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    # We multiply no large matrices, and starting threads for it would slow every command.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    tune_memory()
    progress.set(CompilingNotice())
    status = run(sys.argv[1:])
    # Collecting the garbage on the way out would take up to a tenth of the run.
    gc.freeze()
    sys.exit(status)


def run(words: list[str]) -> int:
    """Run one command, and give its exit status."""
    asked = re.search(r"\0--lang[\0=](ja|en)\0", "\0".join(["", *_options_part(words), ""]))
    language.set(asked[1] if asked else user_language())
    said: dict[str, type[Warning]] = {}

    def show_warning(message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> None:
        if str(message) not in said:
            say(message_of(message), "nlri: ")
        said[str(message)] = category

    with warnings.catch_warnings():
        warnings.simplefilter("always", NlriWarning)
        warnings.showwarning = show_warning
        status = _status_of(words)
    return status or int(SkippedInput in said.values())


def _status_of(words: list[str]) -> int:
    try:
        return _dispatch(words)
    except NlriError as error:
        say(message_of(error), "nlri: ")
        return 2 if isinstance(error, OptionError) else 1
    except BrokenPipeError:
        # The reader has seen enough. Python would flush once more on its way out, and complain.
        with contextlib.suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        cause = message_of(error)
        placed = Message("system.place", "{path}: {cause}", path=error.filename, cause=cause)
        say(placed if error.filename else cause, "nlri: ")
        return 1
    except KeyboardInterrupt:
        return _INTERRUPTED


def _dispatch(words: list[str]) -> int:
    name, rest = _find_command(words)
    if not name and "--version" in rest:
        print(f"nlri {nlri.__version__}")
        return 0
    is_asked = "--help" in _options_part(rest)
    if is_asked or name in GROUPS:
        from nlri._cli.help import show_help

        show_help(name)
        return 0 if is_asked else 2
    _call(name, rest)
    return 0


def _options_part(words: list[str]) -> list[str]:
    return list(takewhile(lambda word: word != "--", words))


def _find_command(words: list[str]) -> tuple[str, list[str]]:
    """The name of a command or a group, and the other words. --lang may stand before the name."""
    name, rest, passed = "", list(words), []
    while name in GROUPS and rest and rest[0] not in ("--help", "--version"):
        word = rest.pop(0)
        if word.partition("=")[0] == "--lang":
            passed += [word, rest.pop(0)] if word == "--lang" and rest else [word]
        elif word in members(name):
            name = members(name)[word]
        else:
            from difflib import get_close_matches

            from nlri._cli.arguments import unknown

            raise unknown(word, get_close_matches(word, members(name)), name)
    return name, passed + rest


def _call(name: str, words: list[str]) -> None:
    from nlri._cli.arguments import parse
    from nlri._render.formats import format_of
    from nlri._render.report import Report

    function = function_of(name)
    arguments, writing = parse(name, function, words)
    output = writing.get("output")
    if "output" not in arguments:
        # A name that cannot be written is refused now, and not after the work.
        format_of(output, writing.get("format"))
    if isinstance(result := function(**arguments), Report):
        result.write(**writing)
    if output not in (None, "-") and sys.stderr.isatty():
        say(Message("output.wrote", "wrote {path}", path=output), "nlri: ")
