"""Shares out the batches of a large input among processes, and gives the results in order.

This process analyses too, whenever the result that it needs next is not in yet.
"""

import pickle
from collections import deque
from collections.abc import Collection, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from itertools import islice, repeat
from multiprocessing.connection import Connection, Pipe, wait
from typing import Any, Self

from nlri._analysis.analyzer import Analyzer, Batch, Result
from nlri._files.processes import can_have_children, child_process
from nlri._model.errors import NlriError
from nlri._model.fields import Form
from nlri._model.messages import Message
from nlri._model.settings import Settings

# How many batches a worker may have waiting, and how many results may wait for their turn.
_QUEUED, _AHEAD = 4, 3


def analyze_in_processes(
    analyzer: Analyzer, batches: Iterable[Batch], jobs: int
) -> Iterator[Result]:
    analyzer.load()
    if not can_have_children():
        yield from map(analyzer.analyze, batches)
        return
    with ExitStack() as stack:
        workers = [_Worker(analyzer, stack) for _ in range(jobs - 1)]
        # For each batch, in order, its result or the worker that has it.
        turns: deque[Result | _Worker] = deque()
        waiting = iter(batches)
        coming = deque(islice(waiting, _QUEUED * jobs))
        while turns or coming:
            worker = min(workers, key=lambda each: each.queued)
            # Towards the end, a batch must not wait in a queue while this process has none.
            is_busy = worker.queued >= min(_QUEUED, len(coming) // jobs + 1)
            is_ready = turns and (not isinstance(turns[0], _Worker) or turns[0].has_result())
            is_full = len(turns) >= len(workers) * _QUEUED + _AHEAD
            if not coming or is_full or (is_ready and is_busy):
                turn = turns.popleft()
                yield turn.result() if isinstance(turn, _Worker) else turn
            else:
                batch = coming.popleft()
                turns.append(analyzer.analyze(batch) if is_busy else worker.give(batch))
                coming.extend(islice(waiting, 1))


class _Worker:
    """A process and the pipe to it, which last as long as `stack`."""

    def __init__(self, analyzer: Analyzer, stack: ExitStack) -> None:
        self._pipe, theirs = Pipe()
        stack.enter_context(self._pipe)
        # A full pipe must not keep this process from its own work.
        self._sender = ThreadPoolExecutor(1)
        stack.callback(self._sender.shutdown, cancel_futures=True)
        with theirs:
            stack.enter_context(child_process(_serve, theirs, analyzer.settings, analyzer.needless))
        self.queued = 0

    def give(self, batch: Batch) -> Self:
        self._sender.submit(self._pipe.send_bytes, pickle.dumps(batch))
        self.queued += 1
        return self

    def has_result(self) -> bool:
        return bool(wait([self._pipe], 0))

    def result(self) -> Result:
        try:
            message = self._pipe.recv()
        except (EOFError, OSError):
            died = Message("workers.died", "a worker process has died; try again with {--jobs} 1")
            raise NlriError(died) from None
        if isinstance(message, Exception):
            raise message
        words, sentences = message
        self.queued -= 1
        forms = map(tuple.__new__, repeat(Form), zip(*words.forms, strict=True))
        return words._replace(forms=list(forms)), sentences


def _serve(pipe: Connection, settings: Settings, needless: Collection[str]) -> None:
    sender = ThreadPoolExecutor(1)
    try:
        analyzer = Analyzer(settings, needless)
        while True:
            words, sentences = analyzer.analyze(pipe.recv())
            # Columns are pickled faster than forms.
            columns: Any = list(zip(*words.forms, strict=True))
            message = words._replace(forms=columns), sentences
            sender.submit(pipe.send_bytes, pickle.dumps(message, pickle.HIGHEST_PROTOCOL))
    except Exception as error:
        sender.shutdown()
        with suppress(OSError):
            pipe.send(error)
