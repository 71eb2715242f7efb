"""Runs nlri, or a tool for working on it, from a clone: python scripts/run.py nlri --help

The first run makes .venv in the clone and installs what the tool needs. It needs only Python.
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[1]
ENVIRONMENT = PROJECT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
EXTRAS = {
    "nlri": "",
    "pytest": "[test]",
    "ruff": "[lint]",
    "mypy": "[lint]",
    "lint-imports": "[lint]",
}


def install(extras: str) -> None:
    """Install once, and again when the requirements change or the clone is moved."""
    wanted = hashlib.sha256(bytes(PROJECT) + (PROJECT / "pyproject.toml").read_bytes()).hexdigest()
    mark = ENVIRONMENT / f"installed{extras}"
    # Whatever was installed with extras has nlri itself too.
    marks = ENVIRONMENT.glob("installed*")
    if PYTHON.exists() and any(
        each.read_text() == wanted for each in marks if each == mark or not extras
    ):
        return
    print(f"Setting up {ENVIRONMENT}; this takes a minute, once.", file=sys.stderr)
    if not PYTHON.exists() or not any(ENVIRONMENT.glob("installed*")):
        venv.create(ENVIRONMENT, clear=True, with_pip=True, symlinks=os.name != "nt")
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, "--editable", f".{extras}"], cwd=PROJECT, stdout=sys.stderr):
        sys.exit("The set-up failed, as pip says above. It needs the network.")
    mark.write_text(wanted)


def main() -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("nlri needs Python 3.11 or later.")
    if len(sys.argv) < 2 or sys.argv[1] not in EXTRAS:
        sys.exit(f"usage: python scripts/run.py {'|'.join(EXTRAS)} [ARGUMENT...]")
    install(EXTRAS[sys.argv[1]])
    tool, *arguments = sys.argv[1:]
    command = [PYTHON.with_name(tool)] if tool == "lint-imports" else [PYTHON, "-m", tool]
    try:
        sys.exit(subprocess.call([*command, *arguments]))
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
