"""Answers as JSON lines, so that a page can show how far long work has come.

The last has `notices`, and may have an `error`, what is to be `said`, or an address to `go` to.
"""

import json
import threading
from collections.abc import Callable, Iterator
from queue import SimpleQueue
from typing import Any

from flask import Response, copy_current_request_context
from werkzeug.exceptions import HTTPException

from nlri._corpus.writer import Progress
from nlri._model.errors import NlriError
from nlri._web.page import explained
from nlri._web.state import visit

Event = dict[str, Any]

_TYPE = "application/x-ndjson"


def done(**event: Any) -> Response:
    """The answer to work that was quick."""
    return Response(json.dumps(_last(event)) + "\n", mimetype=_TYPE)


def streamed(
    work: Callable[[Progress], Event], verdict: Callable[[Exception], str] | None = None
) -> Response:
    """`work(progress)` gives the last event. If the page goes away, the work is still finished.

    An `error` is a list that ends in the cause, after any `verdict` on it.
    """
    events: SimpleQueue[Event] = SimpleQueue()

    @copy_current_request_context
    def run() -> None:
        last: Event = {"error": [visit().labels("http.500")]}
        try:
            last = work(lambda name, done, total: events.put(_step(name, done, total)))
        except (NlriError, OSError, HTTPException) as error:
            last = {"error": [say(error) for say in (verdict, explained) if say]}
        finally:
            events.put(_last(last))

    def lines() -> Iterator[str]:
        event: Event = {}
        while "notices" not in event:
            yield json.dumps(event := events.get()) + "\n"

    # A daemon, so that Ctrl-C need not wait: what is written is written in transactions.
    threading.Thread(target=run, daemon=True).start()
    return Response(lines(), mimetype=_TYPE)


def _step(name: str, done: int, total: int) -> Event:
    return {"name": name, "done": done, "total": total}


def _last(event: Event) -> Event:
    return event | {"notices": [[each] for each in visit().notices]}
