"""Rebuilds all derived tables from public data; tables/README.md says what DATA holds."""

import os

# With more threads, sums would be taken in another order from run to run.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import argparse
from importlib import import_module
from pathlib import Path

TABLES = Path(__file__).parents[2] / "tables"
# The modules that make each group of tables. Later groups may analyse text by the earlier ones.
STEPS = {
    "1980": ("grades", "paper_kanji", "paper_connections", "paper_strings"),
    "lists": ("lists",),
    "rules": ("lattice.build",),
    "levels": ("joyo_readings", "levels"),
    "usage": ("usage",),
}
# These are told where to write.
_WITH_FOLDER = (*STEPS["1980"], *STEPS["rules"])


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m scripts.tables", description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("--only", choices=STEPS, help="one group of tables")
    arguments = parser.parse_args()
    for group in [arguments.only] if arguments.only else STEPS:
        for name in STEPS[group]:
            print(f"{name} ...", flush=True)
            folder = [TABLES] * (name in _WITH_FOLDER)
            import_module(f".{name}", __package__).build(arguments.data, *folder)


main()
