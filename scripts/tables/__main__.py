"""Rebuilds all derived tables from public data; docs/contributing.md says what DATA holds."""

import os

# With more threads, sums would be taken in another order from run to run.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import argparse
import shutil
import tempfile
from pathlib import Path

from . import grades, paper_connections, paper_kanji, paper_strings
from .engine import Taught, Trainer
from .texts import Texts

TABLES = Path(__file__).parents[2] / "tables"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m scripts.tables", description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("--only", choices=("1980", "rules"), help="the tables of one engine")
    parser.add_argument(
        "--hold-out", action="store_true", help="leave out one labelled sentence in ten, for tuning"
    )
    arguments = parser.parse_args()
    if arguments.only != "rules":
        for module in (grades, paper_kanji, paper_connections, paper_strings):
            print(f"{module.__name__} ...", flush=True)
            module.build(arguments.data, TABLES)
    if arguments.only != "1980":
        print("the default engine ...", flush=True)
        texts = Texts(arguments.data)
        # Half-made tables stay out of the project, and their compiled forms out of the cache.
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            os.environ["NLRI_CACHE"] = str(Path(folder, "cache"))
            taught = Taught.gather(texts, arguments.hold_out)
            Trainer(texts, taught, Path(folder), arguments.hold_out).train()
            shutil.copytree(Path(folder, "derived"), TABLES / "derived", dirs_exist_ok=True)


main()
