"""A Windows Python with nlri in it, put together on Linux and run there by Wine."""

import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WORK = ROOT / "build" / "windows"
# Wine 8 cannot run Python 3.12.
VERSION = "3.11"

# What is taken from conda-forge's Python, and what in that is of no use to nlri.
_PROGRAMS = (
    "python.exe python3*.dll vcruntime140*.dll msvcp140.dll ucrtbase.dll api-ms-*.dll zlib.dll"
)
_LIBRARIES = (
    "ffi-*.dll libbz2.dll libcrypto-*.dll libexpat.dll liblzma.dll libssl-*.dll sqlite3.dll"
)
_UNUSED = (
    "__pycache__ site-packages test idlelib tkinter turtledemo ensurepip venv lib2to3 pydoc_data "
    "_tkinter.pyd _test*.pyd *_test.pyd xxlimited*.pyd"
)


def install(folder: Path, work: Path, *extras: str) -> None:
    """Put Python, nlri and `extras` in `folder`, with the licences of Python's parts."""
    if missing := [name for name in ("micromamba", "wine") if not shutil.which(name)]:
        sys.exit(f"not installed: {', '.join(missing)} (see docs/windows.md)")
    conda = work / "conda"
    if not conda.exists():
        options = "--yes --quiet --platform win-64 --override-channels --channel conda-forge"
        _run("micromamba", "create", *options.split(), "--prefix", conda, f"python={VERSION}")
    shutil.rmtree(folder, ignore_errors=True)
    for name in ("DLLs", "Lib"):
        shutil.copytree(
            conda / name, folder / name, ignore=shutil.ignore_patterns(*_UNUSED.split())
        )
    files = [path for pattern in _PROGRAMS.split() for path in conda.glob(pattern)]
    files += [
        path for pattern in _LIBRARIES.split() for path in conda.glob(f"Library/bin/{pattern}")
    ]
    for path in files:
        shutil.copy(path, folder)
    _copy_licences(conda, {path.relative_to(conda).as_posix() for path in files}, folder)

    wheels = work / "wheels"
    shutil.rmtree(wheels, ignore_errors=True)
    pip = sys.executable, "-m", "pip", "--quiet"
    _run(*pip, "wheel", "--no-deps", "--wheel-dir", wheels, ROOT)
    options = f"--no-compile --only-binary=:all: --platform win_amd64 --python-version {VERSION}"
    packages = folder / "Lib" / "site-packages"
    # pip picks the wheels of Windows, but not the dependencies that only Windows has.
    wanted = *wheels.glob("*.whl"), "colorama", *extras
    _run(*pip, "install", *options.split(), "--target", packages, *wanted)
    shutil.rmtree(packages / "bin", ignore_errors=True)


def _copy_licences(conda: Path, files: set[str], folder: Path) -> None:
    """For each conda package that gave one of `files`."""
    for record in conda.glob("conda-meta/*.json"):
        package = json.loads(record.read_text("utf-8"))
        if files.intersection(package["files"]):
            target = folder / "licenses" / f"{package['name']}-{package['version']}"
            target.mkdir(parents=True)
            (target / "NAME.txt").write_text(package["license"], "utf-8")
            texts = Path(package["extracted_package_dir"], "info", "licenses")
            if texts.is_dir():
                shutil.copytree(texts, target, dirs_exist_ok=True)


@contextmanager
def wine(work: Path) -> Iterator[dict[str, str]]:
    """The environment of a Wine that has its own settings, and is stopped afterwards."""
    environment = {
        name: value for name, value in os.environ.items() if name[:4] not in ("NLRI", "PYTH")
    }
    environment |= {
        "WINEPREFIX": str(work / "wine"),
        # Wine's own C library lacks functions that NumPy calls.
        "WINEDLLOVERRIDES": "mscoree,mshtml=;ucrtbase=n,b",
        "WINEDEBUG": "-all",
        "LC_ALL": "C.UTF-8",
    }
    try:
        if not (work / "wine").exists():
            work.mkdir(parents=True, exist_ok=True)
            run(environment, "winecfg", "-v", "win10")
            # Wine links Documents and the like to the home folder, where no test should write.
            for link in filter(Path.is_symlink, list(work.glob("wine/drive_c/users/*/*"))):
                link.unlink()
                link.mkdir()
        yield environment
    finally:
        subprocess.run(["wineserver", "--kill"], env=environment, check=False)


def start(
    environment: dict[str, str], *command: object, folder: Path = ROOT
) -> subprocess.Popen[bytes]:
    """Windows Python does not start under Wine unless its streams are pipes."""
    return subprocess.Popen(
        ["wine", *map(str, command)],
        env=environment,
        cwd=folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    )


def run(environment: dict[str, str], *command: object, folder: Path = ROOT) -> int:
    with start(environment, *command, folder=folder) as process:
        assert process.stdout
        for line in process.stdout:
            sys.stdout.buffer.write(line)
            sys.stdout.flush()
    return process.returncode


def _run(*command: object) -> None:
    subprocess.run(list(map(str, command)), check=True)
