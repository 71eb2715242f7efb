"""The corpus's documents: listing, adding, ordering, describing and removing them."""

from pathlib import PurePosixPath
from typing import Any

from flask import Blueprint, Response, abort, request

import nlri
from nlri._api import inventory
from nlri._api.command import command_of
from nlri._corpus.corpus_file import StaleRevision
from nlri._corpus.writer import Progress
from nlri._files.places import error_at
from nlri._model.errors import NlriError, message_of, warn
from nlri._model.messages import Message, some_of
from nlri._model.options import READING_FILES
from nlri._model.settings import Settings
from nlri._sources.files import OWN_REPORT, choose_texts, path_key, suffix
from nlri._sources.own import is_report_data
from nlri._sources.read import read_bytes
from nlri._sources.table import TABLE_SUFFIXES
from nlri._text.display import harmless
from nlri._web import start
from nlri._web.guard import UPLOAD_BYTES
from nlri._web.page import (
    Paging,
    cited,
    download,
    is_download,
    is_labelled,
    options,
    parsed,
    render,
    said,
)
from nlri._web.progress import Event, done, streamed
from nlri._web.state import visit

routes = Blueprint("documents", __name__)

_LONGEST_NAME = 500
_NAMED = 10


@routes.get("/")
def listing() -> Response | str:
    if not visit().has_corpus:
        return start.page()
    revision = visit().snapshot.revision
    if is_download() and not is_labelled():
        return download(inventory.documents(visit().corpus))
    report = visit().keep(inventory.documents(visit().corpus, visit().labels.pair))
    if is_download():
        return download(report)
    rows = list(report)
    return render(
        "documents.html", **cited(report), rows=rows, paging=Paging(len(rows)), revision=revision
    )


@routes.post("/documents/plan")
def plan() -> dict[str, Any]:
    """What must be asked before files of these names are added, and the order to add them in.

    A file `replaces` the documents that it made before. A `namesake` may be the same file, once
    dropped with its folder. `gone` are documents of a dropped folder that it no longer holds.
    """
    names = _texts_among(request.form.getlist("name"))
    stored = [each.name for each in visit().documents]
    files: list[dict[str, Any]] = [
        {
            "name": name,
            "replaces": (made := [each for each in stored if _is_from(each, name)]),
            "namesake": None if made else _only_namesake(name, stored, names),
            "is_table": suffix(name) in TABLE_SUFFIXES,
        }
        for name in names
    ]
    folders = {name.partition("/")[0] for name in names if "/" in name}
    kept = {each for file in files for each in file["replaces"]}
    gone = [each for each in stored if each.partition("/")[0] in folders and each not in kept]
    return {"files": files, "gone": gone, "notices": visit().notices}


def _texts_among(names: list[str]) -> list[str]:
    """In their order. As in `corpus add`, what lies beside a folder's texts is left out."""
    texts = [name for name in names if "/" not in name]
    for folder in {name.partition("/")[0] for name in names if "/" in name}:
        try:
            texts += choose_texts(folder, (name for name in names if _is_from(name, folder)))
        except NlriError as error:
            warn(message_of(error))
    return sorted(texts, key=path_key)


@routes.put("/documents")
def add() -> Response:
    """The body is one file. Nothing is written under its `name`, which only names the document.

    With `replace`, the sheets or members that the file no longer has are removed.
    """
    request.max_content_length = UPLOAD_BYTES
    name, corpus, replaces = _name(), visit().corpus, bool(options("replace"))
    settings = command_of(nlri.analyze).settings.values()
    reading = Settings(**parsed(each for each in settings if each.option.group == READING_FILES))
    data = request.get_data(cache=False)
    stored = [each.name for each in visit().documents]

    def work(progress: Progress) -> Event:
        if "/" in name:  # as in any folder, what lies beside the texts is left out
            choose_texts(name, [name])
            if is_report_data(name, data):
                raise error_at(name, OWN_REPORT)
        documents = list(read_bytes(name, data, reading))
        with visit().state.engine:
            # One job, since a process with threads cannot safely be forked.
            outcomes = corpus.add(documents, settings=Settings(jobs=1), progress=progress)
            _settle(
                [each for each in stored if _is_from(each, name) and each not in outcomes], replaces
            )
        namesakes = [each for each in stored if _are_namesakes(each, name)]
        visit().notices.extend(visit().labels("web.namesake", name=each) for each in namesakes)
        return {"documents": outcomes}

    return streamed(work, _verdict)


def _verdict(error: Exception) -> str:
    labels = visit().labels
    return labels.values("refused").get(message_of(error).code, labels("upload.failed"))


@routes.delete("/documents")
def remove() -> Response:
    name = visit().document(request.form["name"]).name
    if request.form["revision"] != visit().snapshot.revision:
        raise StaleRevision
    with visit().state.engine:
        visit().corpus.remove(name, exact=True)
    return said("\n".join([visit().labels("web.removed", name=name), *visit().notices]))


@routes.delete("/documents/gone")
def remove_gone() -> Response:
    """The documents that `plan` called gone, once the user has agreed."""
    _settle([visit().document(each).name for each in request.form.getlist("name")], True)
    return done()


@routes.put("/documents/order")
def reorder() -> Response:
    """Move the document `name` so that it is number `to`; without one, order all by their names."""
    names = [each.name for each in visit().documents]
    if "name" not in request.form:
        visit().corpus.reorder()
        return done(said=visit().labels("documents.ordered"))
    name, place = visit().document(request.form["name"]).name, request.form.get("to", type=int)
    names.remove(name)
    names.insert(max((abort(400) if place is None else place) - 1, 0), name)
    visit().corpus.reorder(names)
    return done(said=visit().labels("documents.ordered"))


@routes.put("/documents/fields")
def describe() -> Response:
    """Give each document `name` a `value` in `field`; an empty value takes the field away."""
    form = request.form
    names = [visit().document(each).name for each in form.getlist("name")]
    if not names:
        raise NlriError(Message("documents.none-chosen", "first tick the documents in the list"))
    visit().corpus.set_meta(names, {form["field"].strip(): form["value"].strip() or None})
    return done(said=visit().labels("web.saved_changes"))


def _settle(left_over: list[str], removes: bool) -> None:
    """They would count beside the documents that have taken their place."""
    if not left_over:
        return
    if removes:
        visit().corpus.remove(left_over, exact=True)
    message = (
        Message("documents.old-removed", "removed, since the new version lacks them: {names}")
        if removes
        else Message(
            "documents.old-kept", "still counted, though the new version lacks them: {names}"
        )
    )
    warn(message.fill(names=some_of(left_over, _NAMED)))


def _name() -> str:
    name = request.args["name"]
    parts = set(name.split("/"))
    if len(name) > _LONGEST_NAME or harmless(name) != name or parts & {"", ".", "..", "-"}:
        message = Message("web.name", "{name}: a document cannot have this name; rename the file")
        raise NlriError(message.fill(name=harmless(name[:50])))
    return name


def _is_from(document: str, file: str) -> bool:
    """A workbook or an archive makes several documents, which are named as if it were a folder."""
    return document == file or document.startswith(f"{file}/")


def _only_namesake(name: str, stored: list[str], dropped: list[str]) -> str | None:
    """The name under which the corpus knows a file, if just one can be meant."""
    files = {
        each[: each.index(f"/{name}/") + len(name) + 1] for each in stored if f"/{name}/" in each
    }
    files |= {each for each in stored if _are_namesakes(each, name)}
    return files.pop() if len(files) == 1 and files.isdisjoint(dropped) else None


def _are_namesakes(one: str, other: str) -> bool:
    """Whether one name is the end of the other, so that they may well be the same file."""
    short, long = sorted((PurePosixPath(name).parts for name in (one, other)), key=len)
    return short != long and long[-len(short) :] == short
