"""Child processes that are safe to start from any program, and never outlive it."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from multiprocessing.process import BaseProcess
from types import ModuleType
from typing import Any

from nlri._arrays.memory import tune_memory


def can_have_children() -> bool:
    """A process of a pool may not start others."""
    return not multiprocessing.current_process().daemon


@contextmanager
def child_process(task: Callable[..., object], *arguments: object) -> Iterator[BaseProcess]:
    """Runs `task` in a process of its own, which is killed when the block ends."""
    context: Any = multiprocessing.get_context(_start_method())
    process = context.Process(target=_run, args=(task, *arguments), daemon=True)
    with _without_main(), _default_method_kept():
        process.start()
    try:
        yield process
    finally:
        process.kill()
        process.join()


@contextmanager
def meanwhile(task: Callable[..., object], *arguments: object) -> Iterator[None]:
    """Runs `task` beside the block and waits for it, or skips it if no process can be started."""
    with ExitStack() as stack:
        process = None
        with suppress(OSError):
            if can_have_children():
                process = stack.enter_context(child_process(task, *arguments))
        yield
        if process:
            process.join()


def _start_method() -> str:
    """A fork starts at once, but is safe only on Linux, and only without other threads."""
    method = multiprocessing.get_start_method(allow_none=True) or "fork"
    can_fork = sys.platform == "linux" and threading.active_count() == 1
    return "spawn" if method == "fork" and not can_fork else method


@contextmanager
def _default_method_kept() -> Iterator[None]:
    """Spawning fixes the program's start method, which its author may yet want to set."""
    method = multiprocessing.get_start_method(allow_none=True)
    try:
        yield
    finally:
        multiprocessing.set_start_method(method, force=True)


@contextmanager
def _without_main() -> Iterator[None]:
    """A spawned process would run the user's script again, if it knew of it."""
    main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main


def _run(task: Callable[..., object], *arguments: object) -> None:
    # The parent reports Ctrl-C and any warning about the settings.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    warnings.simplefilter("ignore")
    threading.Thread(target=_die_with_parent, daemon=True).start()
    tune_memory()
    # What a fork has inherited stays shared for as long as the collector does not touch it.
    gc.freeze()
    task(*arguments)


def _die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
