"""Gathers the routes, and turns every failure into a page or a line that explains it."""

import contextlib
from importlib.resources import files
from pathlib import PurePath

from flask import Flask, Response, abort, g, request
from werkzeug.exceptions import HTTPException

from nlri._corpus.corpus_file import StaleRevision
from nlri._model.errors import NlriError, check_choice
from nlri._model.messages import LANGUAGES
from nlri._web import (
    documents,
    editing,
    guard,
    lists,
    reports,
    search,
    settings,
    start,
    textbook,
    usage,
)
from nlri._web.page import explained, render, said
from nlri._web.state import AppState, visit

# Not left to `mimetypes`: the Windows registry often calls a script plain text.
_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_ASSETS = {
    each.name: each
    for folder in (files("nlri._render") / "templates", files("nlri._web") / "static")
    for each in folder.iterdir()
    if PurePath(each.name).suffix in _TYPES
}


def create_app(state: AppState) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.extensions["nlri"] = state
    app.config.update(MAX_CONTENT_LENGTH=guard.FORM_BYTES, MAX_FORM_MEMORY_SIZE=guard.FORM_BYTES)
    app.before_request(guard.refuse_strangers)
    app.before_request(_begin)
    app.after_request(guard.protect)
    app.after_request(_remember_language)
    app.teardown_request(_end)
    for kind in (NlriError, OSError, HTTPException):
        app.register_error_handler(kind, _problem)
    app.add_url_rule("/static/<name>", view_func=_asset)
    for module in (start, documents, search, reports, textbook, lists, editing, settings, usage):
        app.register_blueprint(module.routes)
    return app


def _begin() -> None:
    visit()
    check_choice("lang", request.args.get("lang", LANGUAGES[0]), LANGUAGES)


def _end(_: BaseException | None) -> None:
    if "visit" in g:
        g.pop("visit").close()


def _remember_language(response: Response) -> Response:
    if (lang := request.args.get("lang", "")) in LANGUAGES:
        response.set_cookie("nlri-lang", lang, httponly=True, samesite="Lax")
    return response


def _asset(name: str) -> Response:
    if name not in _ASSETS:
        abort(404)
    response = Response(_ASSETS[name].read_bytes(), mimetype=_TYPES[PurePath(name).suffix])
    response.add_etag()
    response.make_conditional(request)
    return response


def _problem(error: Exception) -> Response:
    status = 409 if isinstance(error, StaleRevision) else 400
    if isinstance(error, HTTPException):
        status = error.code or 500
    text = explained(error)
    # Where the corpus itself cannot be read, no page can be drawn.
    with contextlib.suppress(NlriError, HTTPException):
        if request.method == "GET":
            return Response(render("problem.html", problem=text), status)
    return said(text, status)
