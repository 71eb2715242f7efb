"""Holds the manual to the product."""

import re
import shlex
import shutil
import warnings
from pathlib import Path

import pytest
from test_public_surface import commands

PROJECT = Path(__file__).parent.parent
PAGES = sorted([*PROJECT.glob("*.md"), *PROJECT.glob("docs/*.md"), PROJECT / "tables/README.md"])
BLOCK = re.compile(r"^( *)```(sh|python)\n(.*?)^\1```", re.MULTILINE | re.DOTALL)
NEVER_ENDS = ("nlri serve",)
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(PROJECT)))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize(
    "page", [each for each in PAGES if BLOCK.search(each.read_text("utf-8"))], ids=lambda p: p.name
)
def test_the_examples_run(page, cli, samples, tmp_path, monkeypatch):
    shutil.copytree(samples, tmp_path / "samples")
    monkeypatch.chdir(tmp_path)
    for indent, language, code in BLOCK.findall(page.read_text("utf-8")):
        lines = [line.removeprefix(indent) for line in code.replace("\\\n", " ").splitlines()]
        if language == "python":
            with warnings.catch_warnings(record=True):
                exec("\n".join(lines), {})
            continue
        for line in lines:
            assert line.startswith("nlri "), "an example that is not run belongs in a text block"
            if not line.startswith(NEVER_ENDS):
                done = cli(*shlex.split(line, comments=True)[1:])
                assert done.status == 0, f"{line}\n{done.err}"


@each_page
def test_the_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_every_command_option_and_table_is_described():
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    names = {name for command, options in commands() for name in (command, *options)}
    tables = {
        re.sub("^(roman|usage)-.*", r"\1-*.tsv", p.name) for p in PROJECT.glob("tables/**/*.tsv")
    }
    assert [name for name in sorted(names | tables) if name not in manual] == []
