"""Measure `nlri check`: building a corpus's models, and checking 100 sentences with them.

    python scripts/benchmark_check.py CORPUS

The corpus must be Japanese. Commands are timed as whole processes, with an empty cache of their
own. Times are those of the wall clock, with CPU time in brackets. Needs Linux or macOS.
"""

import argparse
import os
import tempfile
from itertools import islice
from pathlib import Path

from benchmark_corpus import RUNS, command, show

from nlri._corpus.store.snapshot import Snapshot

SENTENCES = 100


def spoilt_sentences(snapshot: Snapshot) -> str:
    """Each has an error, since a finding costs more than a clean sentence."""
    lines = (line for passage in snapshot.passages() for line in passage.text.splitlines())
    chosen = islice((line for line in lines if line.count("。") == 1 and "を" in line), SENTENCES)
    return "\n".join(line.replace("を", "に", 1) for line in chosen)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("corpus", type=Path)
    corpus = parser.parse_args().corpus
    snapshot = Snapshot.open(corpus)
    print(f"{sum(map(len, snapshot.passages())):,} words")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["NLRI_CACHE"] = folder
        text, page = Path(folder, "text.txt"), Path(folder, "findings.html")
        text.write_text(spoilt_sentences(snapshot), "utf-8")
        # The engine compiles its own tables on first use, which is no part of the models.
        command("analyze", text)
        check = ("check", text, "--corpus", corpus, "-o", page)
        show("building the models", [command(*check)])
        show(f"checking {SENTENCES} sentences", [command(*check) for _ in range(RUNS)])
        size = sum(file.stat().st_size for file in Path(folder).glob("usage-*"))
        print(f"{size / 1e6:.0f} MB of models")


if __name__ == "__main__":
    main()
