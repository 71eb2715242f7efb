"""Run the tests with Windows Python under Wine. Those that need a browser skip.

python -m scripts.windows.test [--work FOLDER] [pytest's arguments]
"""

import argparse
import sys
import tomllib
from pathlib import Path

from scripts.windows import runtime


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0], allow_abbrev=False)
    parser.add_argument("--work", type=Path, default=runtime.WORK)
    arguments, for_pytest = parser.parse_known_args()
    work = arguments.work.resolve()
    project = tomllib.loads((runtime.ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    extras = [each for each in project["optional-dependencies"]["test"] if each != "playwright"]
    runtime.install(work / "tests", work, *extras)
    with runtime.wine(work) as environment:
        pytest = work / "tests" / "python.exe", "-m", "pytest", "-p", "no:cacheprovider"
        sys.exit(runtime.run(environment, *pytest, *for_pytest))


if __name__ == "__main__":
    main()
