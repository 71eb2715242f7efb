"""What users' programs rely on. public-surface.txt may grow, but no line may leave it.

To write it again after adding something: python tests/test_public_surface.py
"""

import inspect
import tempfile
import warnings
from pathlib import Path

import nlri
from nlri._cli.arguments import flags
from nlri._cli.arguments import parameters as options_of
from nlri._cli.commands import COMMANDS, GROUPS, function_of

PROJECT = Path(__file__).parent.parent
LISTED = Path(__file__).with_name("public-surface.txt")


def commands():
    yield "nlri", ["--version"]
    yield from ((group, []) for group in GROUPS if group)
    for name in COMMANDS:
        options = [each for each in options_of(function_of(name)) if not each.option.positional]
        yield name, [flag for each in options for flag in flags(each)]


def parameters(name, function):
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        where = "keyword" if each.kind is each.KEYWORD_ONLY else f"place {place}"
        yield f"python {name}({each.name}) {where}"


def library():
    for name in nlri.__all__:
        yield f"python {name}"
        thing = getattr(nlri, name)
        is_class = inspect.isclass(thing)
        if not (is_class and issubclass(thing, (Exception, nlri.Report))):
            yield from parameters(name, thing)
        for member, value in vars(thing).items() if is_class else ():
            if member[0] != "_" and inspect.isfunction(value):
                yield f"python {name}.{member}"
                yield from parameters(f"{name}.{member}", value)


def records(folder):
    lessons, gold = PROJECT / "samples" / "lessons", folder / "gold.tsv"
    gold.write_text("# 川\n川\tかわ\t川\tnoun\n", "utf-8")
    corpus = nlri.Corpus(path := folder / "lessons.nlri")
    corpus.add(lessons)
    reports = {
        "analyze": nlri.analyze(path),
        "concordance": nlri.concordance(path),
        "wordlist": nlri.wordlist(path),
        "profile": nlri.profile(path, known=PROJECT / "samples" / "known-words.txt"),
        "collocates": nlri.collocates(path, query="水"),
        "keywords": nlri.keywords(lessons / "lesson3.txt", against=path),
        "romanize": nlri.romanize(path),
        "sort": nlri.sort(nlri.Text("川\n山\n")),
        "explain": nlri.explain("川"),
        "evaluate": nlri.evaluate(gold),
        "index": nlri.index(path),
        "mark": nlri.mark(path),
        "review": nlri.review(path),
        "check": nlri.check(nlri.Text("水を飲む。"), corpus=path),
    }
    for name, report in reports.items():
        yield from (f"field {name} {field}" for field in (*report.fields, *report._further))
    yield from (f"field documents {field}" for field in next(iter(corpus.documents())))


def routes(folder):
    """Those that the manual describes. Any other is private to the workbench's own pages."""
    from nlri._web.app import create_app
    from nlri._web.state import AppState

    manual = (PROJECT / "docs" / "workbench.md").read_text("utf-8")
    for rule in create_app(AppState(nlri.Corpus(folder / "lessons.nlri"))).url_map.iter_rules():
        for request in (f"{method} {rule}" for method in rule.methods):
            if f"`{request}`" in manual or request.startswith("GET /static/"):
                yield f"route {request}"


def surface(folder):
    called = (
        f"command {name} {each}".strip() for name, options in commands() for each in ["", *options]
    )
    with warnings.catch_warnings(action="ignore"):
        return {*library(), *called, *records(folder), *routes(folder)}


def test_the_public_surface_is_as_listed(tmp_path):
    listed, found = set(LISTED.read_text("utf-8").splitlines()), surface(tmp_path)
    assert not listed - found, "users' programs would break"
    assert not found - listed, "this becomes a promise: list it, or make it private"


def test_all_else_is_private_and_the_library_is_typed():
    package = Path(nlri.__file__).parent
    assert {each.name for each in package.iterdir() if each.name[0] != "_"} == {"py.typed"}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        LISTED.write_text("".join(f"{line}\n" for line in sorted(surface(Path(scratch)))), "utf-8")
