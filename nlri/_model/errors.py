"""What can go wrong, in words that name the place, the cause and the way out."""

import errno
import warnings
from collections.abc import Collection

from nlri._model.messages import Message, OptionName

_SYSTEM_CAUSES = {
    errno.ENOENT: Message("system.missing", "No such file or directory"),
    errno.EACCES: Message("system.denied", "Permission denied"),
    errno.EISDIR: Message("system.folder", "Is a directory"),
    errno.ENOTDIR: Message("system.no-folder", "Not a directory"),
    errno.ENAMETOOLONG: Message("system.long-name", "File name too long"),
    errno.ENOSPC: Message("system.full", "No space left on device"),
    errno.EFBIG: Message("system.large", "File too large"),
    errno.EROFS: Message("system.read-only", "Read-only file system"),
    errno.EIO: Message("system.failed", "Input/output error"),
}


class _Coded(Exception):
    """`code` names the kind of fault, and is the same in every language and release."""

    def __init__(self, *args: Message | str) -> None:
        super().__init__(*(str(each) if isinstance(each, Message) else each for each in args))
        given = args[0] if args else None
        self._message = given if isinstance(given, Message) else _verbatim(str(self))

    @property
    def code(self) -> str:
        return self._message.code


class NlriError(_Coded):
    """Bad input or data. The command line prints the message and exits with status 1."""


class OptionError(NlriError, ValueError):
    """A bad call, such as an unknown option value. The command line exits with status 2."""


class NlriWarning(_Coded, UserWarning):
    """Something the user should know about a result that is nevertheless whole."""


class SkippedInput(NlriWarning):
    """One of several inputs could not be read. The rest are done; the exit status is 1."""


def warn(message: Message, kind: type[NlriWarning] = NlriWarning) -> None:
    warnings.warn(kind(message), stacklevel=3)


def message_of(problem: object) -> Message:
    """What an error or a warning says, ours or the system's."""
    if isinstance(problem, _Coded):
        return problem._message
    if isinstance(problem, OSError):
        return _SYSTEM_CAUSES.get(problem.errno or 0) or _verbatim(problem.strerror or str(problem))
    return _verbatim(str(problem))


def _verbatim(text: str) -> Message:
    return Message("other", "{text}", text=text)


def check_choice(option: str | Message, value: object, choices: Collection[str]) -> None:
    """Refuse a value that is not among the choices of an option, or of what a message names."""
    if value not in choices:
        raise OptionError(
            Message(
                "option.choice",
                "unknown {option} {value!r}: choose from {choices}",
                option=OptionName(option) if isinstance(option, str) else option,
                value=value,
                choices=list(choices),
            )
        )


def check_range(option: str, value: int | None, least: int, most: int | None = None) -> None:
    if value is None or (value >= least and (most is None or value <= most)):
        return
    message = (
        Message("option.least", "{option} must be {least} or more, not {value}")
        if most is None
        else Message("option.range", "{option} must be from {least} to {most}, not {value}")
    )
    raise OptionError(message.fill(option=OptionName(option), least=least, most=most, value=value))
