"""What the command line says on standard error, in the language of this run."""

import contextlib
import sys
from collections.abc import Callable, Iterator
from contextvars import ContextVar

from nlri._model.messages import Message
from nlri._text.display import harmless

language = ContextVar("language", default="en")
_COMPILING = Message(
    "tables.compiling", "preparing the dictionary; this is needed only once, so please wait"
)


def translated(message: Message) -> str:
    """A name in a message may hold escape codes, which are shown and not obeyed."""
    return "\n".join(map(harmless, message.text(language.get()).split("\n")))


def say(message: Message, prefix: str = "") -> None:
    print(prefix + translated(message), file=sys.stderr, flush=True)


class CompilingNotice:
    """Tells a person why the first run takes long, and how far it has come."""

    def __init__(self) -> None:
        self._has_begun = False

    def __call__(self, table: str, share: float) -> None:
        if not sys.stderr.isatty():
            return
        if not self._has_begun:
            self._has_begun = True
            say(_COMPILING, "nlri: ")
        # The next line that is printed overwrites this one.
        print(
            f"{table} {share:4.0%}".ljust(32) if share < 1 else " " * 32,
            end="\r",
            flush=True,
            file=sys.__stderr__,
        )


@contextlib.contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None] | None]:
    """Shows documents as they are analysed, if a person is watching."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress
    from rich.console import Console

    columns = (
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.description}", markup=False),
    )
    with progress.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=None)
        numbers: dict[str, int] = {}

        def show(name: str, done: int, total: int) -> None:
            label = f"{numbers.setdefault(name, len(numbers) + 1)}. {harmless(name)}"
            # One more than there is, or the clock would stop at the end of the first document.
            bar.update(task, description=label, completed=done, total=total + 1)

        yield show
