"""Build the portable zip for Windows: Python, nlri, its compiled tables, samples and licences.

python -m scripts.windows.build [--work FOLDER] [--output FOLDER]
"""

import argparse
import re
import shutil
import sys
from importlib.metadata import Distribution, distributions
from pathlib import Path

from markdown_it import MarkdownIt

from scripts.windows import runtime
from scripts.windows.runtime import ROOT

# Between them, these use every table. Running them also shows that the folder works.
_COMMANDS = (
    "analyze samples/lessons --fields +lexeme,tag,roman,level,doubt",
    "analyze samples/lessons --engine 1980",
    "profile samples/lessons",
    "wordlist samples/lessons --by kanji",
    "index samples/lessons",
    "romanize samples/names.csv --doubts",
    "romanize samples/names.csv --column 4 --kind place",
    "romanize samples/draft.txt --system furigana --grade 2",
    "sort samples/names.csv",
    "check samples/draft.txt",
)
_GUIDE_HEAD = """<!doctype html>
<html lang="ja"><meta charset="utf-8"><title>はじめての nlri</title>
<style>
body { max-width: 48rem; margin: 2rem auto; padding: 0 1rem; font: 1rem/1.8 sans-serif; }
img { max-width: 100%; border: 1px solid #ccc; }
h2 { margin-top: 3rem; border-bottom: 1px solid; }
th, td { padding: 0.2rem 1rem 0.2rem 0; text-align: left; vertical-align: top; }
</style>
"""


def add_launchers(folder: Path) -> None:
    for path in Path(__file__).with_name("files").iterdir():
        # Notepad knows UTF-8 by its mark, and cmd would take the mark for a command.
        encoding = "utf-8-sig" if path.suffix == ".txt" else "utf-8"
        (folder / path.name).write_text(path.read_text("utf-8"), encoding, newline="\r\n")
    # With this file, Python heeds no other Python on the computer, nor its settings.
    paths = folder / "python" / f"python{runtime.VERSION.replace('.', '')}._pth"
    paths.write_text(".\nDLLs\nLib\nLib/site-packages\n", "utf-8")


def add_guide(folder: Path) -> None:
    """Windows has nothing that shows Markdown, so the Japanese guide comes as a web page too."""
    page = MarkdownIt().enable("table").render((ROOT / "docs" / "guide.ja.md").read_text("utf-8"))
    page = re.sub(r"<h2>(.+?)</h2>", r'<h2 id="\1">\1</h2>', page)
    page = re.sub(r'(href|src)="(?!#)', r'\1="docs/', page)
    (folder / "guide.html").write_text(_GUIDE_HEAD + page, "utf-8")


def add_licences(folder: Path, packages: list[Distribution]) -> None:
    licences = folder / "licenses"
    (folder / "python" / "licenses").rename(licences)
    for package in packages:
        target = licences / f"{package.name}-{package.version}"
        target.mkdir()
        about = package.metadata
        classes = [each for each in about.get_all("Classifier", []) if each.startswith("License")]
        name = about.get("License-Expression") or about.get("License") or "\n".join(classes)
        (target / "NAME.txt").write_text(name, "utf-8")
        for file in package.files or ():
            in_folder = "licenses" in file.parts[1:2] and file.parts[0].endswith(".dist-info")
            if in_folder or file.name.upper().startswith(("LICEN", "COPYING", "NOTICE")):
                copy = target.joinpath(*file.parts[1 + in_folder :])
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(str(file.locate()), copy)
    shutil.copy(ROOT / "tables" / "README.md", licences / "tables.md")


def compile_all(folder: Path, work: Path) -> None:
    """Both code and tables are checked by their content, since unpacking changes files' times."""
    python, launcher = folder / "python" / "python.exe", folder / "nlri.cmd"
    compileall = "-m compileall -q -f --invalidation-mode checked-hash -s python python/Lib"
    commands = [[python, *compileall.split()]]
    commands += ([launcher.name, *each.split(), "-o", "result.html"] for each in _COMMANDS)
    with runtime.wine(work) as environment:
        for command in commands:
            if runtime.run(environment, *command, folder=folder):
                sys.exit(f"failed under Wine: {' '.join(map(str, command))}")
    (folder / "result.html").unlink()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--work", type=Path, default=runtime.WORK)
    parser.add_argument("--output", type=Path, default=ROOT / "dist")
    arguments = parser.parse_args()
    work = arguments.work.resolve()
    folder = work / "nlri"
    shutil.rmtree(folder, ignore_errors=True)
    runtime.install(folder / "python", work)
    library = folder / "python" / "Lib" / "site-packages"
    packages = list(distributions(path=[str(library)]))
    add_launchers(folder)
    add_guide(folder)
    add_licences(folder, packages)
    for name in ("samples", "docs"):
        shutil.copytree(ROOT / name, folder / name)
    for path in (ROOT / "LICENSE", *ROOT.glob("README*.md")):
        shutil.copy(path, folder)
    # These name the computer that made the zip, or are only for the libraries' developers.
    for path in library.glob("*.dist-info/direct_url.json"):
        path.unlink()
    for path in sorted(library.glob("numpy/**/tests")):
        shutil.rmtree(path, ignore_errors=True)
    compile_all(folder, work)
    version = next(package.version for package in packages if package.name == "nlri")
    name = arguments.output.resolve() / f"nlri-{version}-windows"
    print(shutil.make_archive(str(name), "zip", work, folder.name))


if __name__ == "__main__":
    main()
