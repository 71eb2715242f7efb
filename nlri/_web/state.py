"""What all requests share, and what one request has open."""

import contextlib
import hashlib
import threading
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from flask import abort, current_app, g, redirect, request

from nlri._analysis.pipeline import Pipeline
from nlri._corpus.corpus import Corpus
from nlri._corpus.corrections import history
from nlri._corpus.open import Texts
from nlri._corpus.store.database import create
from nlri._corpus.store.snapshot import Snapshot, StoredDocument
from nlri._model.errors import NlriError
from nlri._model.messages import LANGUAGES, Message
from nlri._render.labels import Labels
from nlri._render.report import Report
from nlri._web import notices
from nlri._web.uploads import Uploads
from nlri._web.wording import PageLabels

AnyReport = TypeVar("AnyReport", bound=Report[Any])

_LISTED_VALUES = 300


class _LastReport(NamedTuple):
    question: object
    report: Any
    notices: list[str]


class AppState:
    """The open corpus, if any. Whoever uses the `engine` or the `models` holds that lock."""

    def __init__(self, corpus: Corpus | None, lang: str | None = None) -> None:
        self.corpus: Corpus | None = None
        self.lang = lang
        self.engine, self.models = threading.Lock(), threading.Lock()
        self.last_report: _LastReport | None = None
        self.uploads = Uploads()
        if corpus:
            self.open(corpus)

    def open(self, corpus: Corpus) -> None:
        """It is created if need be."""
        create(corpus.path)
        corpus.provenance()  # refuses a damaged or foreign file
        self.corpus = corpus

    def warm_up(self) -> None:
        """Start to load the engine for its first use, which will say if that fails.

        The thread leaves the corpus alone: if it closed the file just as a request did, or
        outlived the server, the corpus's log would be left beside it.
        """
        with contextlib.suppress(NlriError):
            pipeline = self.corpus._pipeline() if self.corpus else Pipeline()
            threading.Thread(target=self._load, args=[pipeline], daemon=True).start()

    def _load(self, pipeline: Pipeline) -> None:
        with self.engine, contextlib.suppress(NlriError):
            pipeline.forms("語")


def corpus_id(corpus: Corpus) -> str:
    """Stands for a corpus in a page, which need not know its path."""
    return hashlib.sha256(bytes(corpus.path.resolve())).hexdigest()[:16]


class Visit(contextlib.ExitStack):
    """One request. It closes what it opened, since an open reader keeps the corpus's log alive."""

    def __init__(self) -> None:
        super().__init__()
        self.state: AppState = current_app.extensions["nlri"]
        self._corpus: Corpus | None = self.state.corpus
        self.notices = self.enter_context(notices.listening(self.translate))

    @property
    def has_corpus(self) -> bool:
        return self._corpus is not None

    @property
    def corpus(self) -> Corpus:
        """A page that needs one leads to the start page, until one is open."""
        if self._corpus is None:
            abort(redirect("/start") if request.method == "GET" else 409)
        # A tab that still shows the corpus before must not change this one.
        if request.headers.get("Nlri-Corpus", self.corpus_id) != self.corpus_id:
            abort(409)
        return self._corpus

    @cached_property
    def corpus_id(self) -> str:
        return corpus_id(self._corpus) if self._corpus else "none"

    @cached_property
    def labels(self) -> Labels:
        wishes = request.args.get("lang"), request.cookies.get("nlri-lang"), self.state.lang
        browsers = request.accept_languages.best_match(LANGUAGES) or LANGUAGES[0]
        return PageLabels(next((wish for wish in wishes if wish and wish in LANGUAGES), browsers))

    def translate(self, message: Message) -> str:
        return self.state.uploads.without_folders(self.labels.message(message))

    @cached_property
    def snapshot(self) -> Snapshot:
        snapshot = Snapshot.open(self.corpus.path)
        self.callback(snapshot.database.close)
        return snapshot

    @cached_property
    def documents(self) -> list[StoredDocument]:
        return list(self.snapshot.documents()) if self.has_corpus else []

    @cached_property
    def fields(self) -> dict[str, list[str]]:
        """The fields that tell parts of the corpus apart, each with its first values."""
        found: dict[str, dict[str | None, None]] = {}
        outlines = [document.outline for document in self.documents]
        names = (name for each in outlines for name in (*each.metadata, *each.timelines))
        # A guess about lessons is said by the reports that rest on it, and not on every page.
        with notices.listening(self.translate):
            for name in dict.fromkeys(("lesson", "document", *names)):
                values = (each.timeline(name).values or [None] for each in outlines)
                found[name] = dict.fromkeys(value for each in values for value in each)
        if list(found["lesson"]) == list(found["document"]):
            del found["lesson"]
        found.pop("running_heads", None)
        return {
            name: list(filter(None, values))[:_LISTED_VALUES]
            for name, values in found.items()
            if len(values) > 1 or name == "document"
        }

    @cached_property
    def usual_part(self) -> str:
        """The field to compare by. Two novels' chapters of one name would count as one lesson."""
        with notices.listening(self.translate):
            titles = (set(each.outline.timeline("lesson").values) for each in self.documents)
            lessons = [title for own in titles for title in own if title]
        is_clear = "lesson" in self.fields and len(lessons) == len(set(lessons))
        return "lesson" if is_clear else "document"

    @cached_property
    def steps(self) -> history.Steps:
        return history.steps(self.snapshot.database)

    def document(self, name: str) -> StoredDocument:
        return self.snapshot.document(name) or abort(404)

    def keep(self, report: AnyReport) -> AnyReport:
        """The report, whose hold on the corpus ends with the request."""
        for texts in report._texts:
            self.close_later(texts)
        return report

    def survey(self, function: Callable[..., AnyReport], **options: Any) -> AnyReport:
        """A report on the corpus whose figures are all worked out at once."""
        question = self.snapshot.revision, function, options
        return self.remembered(question, lambda: function(self.corpus, **options))

    def remembered(self, question: object, make: Callable[[], AnyReport]) -> AnyReport:
        """A report may take seconds, so the last is kept for its other pages and its download."""
        last = self.state.last_report
        if last is None or last.question != question:
            last = self.state.last_report = None  # two at once would double the memory
            report = self.keep(make())
            report._remarks(self.labels)  # read while the corpus is open
            last = self.state.last_report = _LastReport(question, report, list(self.notices))
        self.notices[:] = last.notices
        kept: AnyReport = last.report
        return kept

    def close_later(self, texts: Texts) -> None:
        for snapshot in texts.snapshots.values():
            self.callback(snapshot.database.close)


def visit() -> Visit:
    current: Visit = g.get("visit") or g.setdefault("visit", Visit())
    return current
