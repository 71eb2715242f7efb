"""What all pages have in common: their options, links, paging, downloads and frame."""

import tempfile
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import IO, Any
from urllib.parse import urlencode

from flask import Response, abort, redirect, request, send_file
from jinja2 import ChoiceLoader, Environment, PackageLoader, PrefixLoader
from werkzeug.datastructures import MultiDict
from werkzeug.exceptions import HTTPException

import nlri
from nlri._api.command import Parameter, command_of, whole_number
from nlri._corpus.corpus_file import StaleRevision
from nlri._model.errors import check_range, message_of
from nlri._model.word import PARTS_OF_SPEECH
from nlri._render.report import Report
from nlri._render.writers.html import environment
from nlri._sources.document import Text
from nlri._text.furigana import align
from nlri._web.guard import UPLOAD_BYTES
from nlri._web.state import visit

ROWS = 100


def options(*names: str) -> dict[str, Any]:
    """Those of the named options that the address gives, as they were typed."""
    return {name: value for name in names if (value := request.args.get(name))}


def asked(function: Callable[..., Any], *names: str) -> dict[str, Any]:
    """Those of a command's named options that the address gives, as keywords for it.

    An option that names a file is never among them.
    """
    return parsed(command_of(function).parameters[name] for name in names)


def parsed(
    parameters: Iterable[Parameter], values: "MultiDict[str, str] | None" = None
) -> dict[str, Any]:
    given = request.args if values is None else values
    typed = ((each, list(filter(None, given.getlist(each.name)))) for each in parameters)
    return {each.name: each.parse(texts) for each, texts in typed if texts}


def kept_list(name: str) -> Text | None:
    """A list that the corpus keeps. The stop list counts only where the address asks for it."""
    text = visit().snapshot.word_lists().get(name) if name != "stop" or options(name) else None
    return Text(text, visit().labels(f"option.{name}")) if text else None


def exactly(field: str, value: str) -> str:
    """A condition for `where`. A name with a path must not pass for those that end in it."""
    return (
        f"{field}=={value}"
        if field in ("document", "lesson", "folder") or "*" in value
        else f"{field}={value}"
    )


def numbers(*names: str) -> dict[str, Any]:
    return {name: whole(name, value) for name, value in options(*names).items()}


def filters() -> dict[str, Any]:
    ranges = list(filter(None, request.args.getlist("where")))
    return options("pos") | ({"where": ranges[0] if len(ranges) == 1 else ranges} if ranges else {})


def whole(name: str, value: str) -> int:
    number = whole_number(name, value)
    check_range(name, number, 0, 999_999_999)
    return number


def link(path: str, /, **values: object) -> str:
    given = {name: value for name, value in values.items() if value not in (None, [])}
    return f"{path}?{urlencode(given, doseq=True)}" if given else path


def here(**changes: object) -> str:
    """This page's address with some options changed, or with None, left out."""
    return link(request.path, **{**request.args.to_dict(flat=False), "lang": None, **changes})


@dataclass(frozen=True)
class Paging:
    """The page that the address asks for, of `total` rows. From beyond the end, go to the last."""

    total: int
    size: int = ROWS

    def __post_init__(self) -> None:
        if self.page > self.last:
            abort(redirect(here(page=self.last)))

    @property
    def page(self) -> int:
        return asked_page()

    @property
    def last(self) -> int:
        return max(-(-self.total // self.size), 1)

    @property
    def rows(self) -> range:
        return range(self.total)[(self.page - 1) * self.size :][: self.size]


def asked_page() -> int:
    return max(int(numbers("page").get("page", 1)), 1)


def is_download() -> bool:
    return bool(options("format"))


def is_labelled() -> bool:
    """Whether a download is for people, and not for a script."""
    return request.args.get("headers") == "labels" or request.args["format"] in ("html", "docx")


def download(report: Report[Any], shown: Sequence[str] = (), stem: str = "") -> Response:
    """The whole report as a file. It is finished first, so that a failure sends no half of it.

    With `headers=labels` a table is as the page has it: the columns `shown`, under its headings.
    """
    format, headers = request.args["format"], request.args.get("headers", "names")
    stem = stem or (visit().corpus.path.stem if visit().has_corpus else "nlri")
    name = f"{stem}-{report._name}.{'txt' if format == 'text' else format}"
    visit().keep(report)
    if shown and headers == "labels" and format in ("xlsx", "csv", "tsv"):
        report = report._with_fields(tuple(shown), tuple(shown))
    file = tempfile.TemporaryFile()  # noqa: SIM115  (the response closes it)
    try:
        report.write(file, format=format, lang=visit().labels.lang, headers=headers)
    except BaseException:
        file.close()
        raise
    file.seek(0)
    return attachment(file, name)


def attachment(file: IO[bytes], name: str) -> Response:
    name = "".join(filter(str.isprintable, name))
    return send_file(file, "application/octet-stream", as_attachment=True, download_name=name)


def explained(error: Exception) -> str:
    """A failure in the page's language."""
    labels = visit().labels
    if isinstance(error, StaleRevision):
        return labels("web.stale")
    if isinstance(error, HTTPException):
        causes = labels.values("http")
        return causes.get(str(error.code), causes["400"])
    return visit().translate(message_of(error))


def said(text: str, status: int = 200) -> Response:
    return Response(text, status, mimetype="text/plain")


def render(template: str, **context: Any) -> str:
    now = visit()
    frame = {"frame": "web/frame.html", "view": request.path.strip("/") or "documents"}
    return _environment(now.labels.lang).get_template(f"web/{template}").render(frame | context)


def cited(report: Report[Any]) -> dict[str, Any]:
    """What the foot of a report's page needs."""
    return {"notes": lambda: report._shown_notes(visit().labels), "citations": report._citations}


def _parameters(command: str) -> dict[str, Parameter]:
    """A form's controls take their choices, defaults and bounds from the command's options."""
    found = command_of(getattr(nlri, command))
    return found.parameters | found.settings


@cache
def _environment(lang: str) -> Environment:
    """The reports' templates, and ours under web/."""
    shared = environment(lang)
    assert shared.loader
    ours = PrefixLoader({"web": PackageLoader("nlri._web")})
    templates = shared.overlay(loader=ChoiceLoader([ours, shared.loader]))
    templates.globals = {
        **shared.globals,
        "request": request,
        "visit": visit,
        "link": link,
        "here": here,
        "filters": filters,
        "options": options,
        "exactly": exactly,
        "parameters": _parameters,
        "upload_limit": UPLOAD_BYTES,
        "align": align,
        "parts_of_speech": PARTS_OF_SPEECH,
    }
    return templates
