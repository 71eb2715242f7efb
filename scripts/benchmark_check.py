"""Measure `nlri check`: a page by the built-in model, and 100 sentences by a corpus's own.

    python scripts/benchmark_check.py [CORPUS]

The corpus must be Japanese. Commands are timed as whole processes, with an empty cache of their
own. Times are those of the wall clock, with CPU time in brackets. Needs Linux or macOS.
"""

import argparse
import os
import tempfile
from itertools import islice
from pathlib import Path

import usage_sentences
from benchmark_corpus import RUNS, command, show

from nlri._corpus.store.snapshot import Snapshot
from nlri._files.tables import read_rows

SENTENCES = 100


def spoilt_sentences(snapshot: Snapshot) -> str:
    """Each has an error, since a finding costs more than a clean sentence."""
    lines = (line for passage in snapshot.passages() for line in passage.text.splitlines())
    chosen = islice((line for line in lines if line.count("。") == 1 and "を" in line), SENTENCES)
    return "\n".join(line.replace("を", "に", 1) for line in chosen)


def page() -> str:
    """Learners' sentences from all over the list, most of them with an error."""
    rows = list(read_rows(usage_sentences.SENTENCES, "sentence"))[::7]
    return "".join(usage_sentences.ERROR.sub(r"\1", row.text("sentence")) for row in rows)


def measure(text: str, folder: Path, *options: object) -> None:
    source, before = folder / "text.txt", set(folder.glob("*usage-*"))
    source.write_text(text, "utf-8")
    # The engine compiles its own tables on first use, which is no part of the models.
    command("analyze", source)
    check = ("check", source, *options, "-o", folder / "findings.html")
    show("first use", [command(*check)])
    show(f"checking {len(text):,} characters", [command(*check) for _ in range(RUNS)])
    size = sum(file.stat().st_size for file in set(folder.glob("*usage-*")) - before)
    print(f"{size / 1e6:.0f} MB in the cache")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("corpus", type=Path, nargs="?")
    corpus = parser.parse_args().corpus
    with tempfile.TemporaryDirectory() as folder:
        os.environ["NLRI_CACHE"] = folder
        print("The built-in model")
        measure(page(), Path(folder))
        if corpus:
            snapshot = Snapshot.open(corpus)
            print(f"A corpus of {sum(map(len, snapshot.passages())):,} words")
            measure(spoilt_sentences(snapshot), Path(folder), "--corpus", corpus)


if __name__ == "__main__":
    main()
