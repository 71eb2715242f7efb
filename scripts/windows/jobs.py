"""Unpack the portable zip, start it under Wine, and do the three jobs in it from Chromium.

python -m scripts.windows.jobs ZIP [--work FOLDER] [pytest's arguments]
"""

import argparse
import os
import shutil
import subprocess
import sys
from pathlib import Path

from scripts.windows import runtime


def _tables(folder: Path) -> dict[str, int]:
    return {path.name: path.stat().st_mtime_ns for path in (folder / "cache").iterdir()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0], allow_abbrev=False)
    parser.add_argument("zip", type=Path)
    parser.add_argument("--work", type=Path, default=runtime.WORK)
    arguments, for_pytest = parser.parse_known_args()
    # A Wine of its own has no corpora or compiled tables from another run.
    work = arguments.work.resolve() / "jobs"
    shutil.rmtree(work, ignore_errors=True)
    folder = work / "国語 の資料 (1)" / "nlri"
    shutil.unpack_archive(arguments.zip, folder.parent)
    shipped = _tables(folder)
    launch = "nlri-start.cmd", "--port", "0", "--no-browser", "--lang", "ja"
    with runtime.wine(work) as environment:
        server = runtime.start(environment, *launch, folder=folder)
        assert server.stdout
        address = server.stdout.readline().decode(errors="replace").strip()
        if not address.startswith("http"):
            sys.exit(f"the launcher failed: {address}")
        tests = subprocess.run(
            [sys.executable, "-m", "pytest", "tests/web/test_jobs.py", *for_pytest],
            cwd=runtime.ROOT,
            env=os.environ | {"NLRI_TEST_WORKBENCH": address, "NLRI_REQUIRE_BROWSER": "1"},
        )
    print(server.communicate()[0].decode(errors="replace"), end="")
    if anew := sorted(dict(_tables(folder).items() - shipped.items())):
        sys.exit(f"the zip lacks compiled tables: {', '.join(anew)}")
    sys.exit(tests.returncode)


if __name__ == "__main__":
    main()
