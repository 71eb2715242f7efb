"""How well people are read who were left out of the counts: python -m scripts.measure_names DATA

It rebuilds the tables of names without one real person in ten, which takes a few minutes, and
reads those people. Every other one is written with a space.
"""

import argparse
import tempfile
import warnings
from pathlib import Path

import nlri
from nlri._files.tables import Tables
from nlri._lists.names.table import NameKey

from .tables import list_people
from .tables.list_sources import enamdict


def held_out(data: Path) -> list[tuple[str, str]]:
    records, spelling = list(enamdict(data)), NameKey(Tables())
    people = list_people.real_people(
        list(filter(list_people.is_held_out, records)),
        list_people.listed_names(records, spelling),
        spelling,
    )
    return [
        (
            person.name[: len(surname)] + " " * (number % 2) + person.name[len(surname) :],
            person.reading,
        )
        for number, (person, (surname, _), _) in enumerate(people)
    ]


def measure(people: list[tuple[str, str]], tables: Path | None) -> None:
    text = nlri.Text("\n".join(name for name, _ in people))
    settings = nlri.Settings(tables=tables, lines="keep")
    rows = list(nlri.romanize(text, system="hiragana", doubts=True, settings=settings))
    wrong = [
        row
        for row, (_, reading) in zip(rows, people, strict=True)
        if row["reading"].replace(" ", "") != reading
    ]
    print(f"{len(rows):,} people, {1 - len(wrong) / len(rows):.1%} read right")
    doubted, caught = (sum(bool(row["doubt"]) for row in each) for each in (rows, wrong))
    print(f"{doubted / len(rows):.1%} in doubt, with {caught / len(wrong):.1%} of the wrong ones")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA")
    data = parser.parse_args().data
    warnings.simplefilter("ignore", nlri.NlriWarning)
    with tempfile.TemporaryDirectory() as folder:
        list_people.build(data, Path(folder), hold_out=True)
        measure(held_out(data), Path(folder))


if __name__ == "__main__":
    main()
