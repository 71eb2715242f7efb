"""Measure a corpus file: its size, adding to it, and asking it.

    python scripts/benchmark_corpus.py FOLDER [--copies N] [--keep FOLDER]

The texts are analysed once, into one.nlri. A second file gets N copies of its stored documents,
which is what adding every copy would store: N times the words, and the vocabulary of one copy.
With --keep, both files stay in a folder, and are used again if they are there.
Times are medians of whole processes, with CPU time in brackets. Needs Linux or macOS.
"""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from itertools import islice
from pathlib import Path

from nlri._corpus.store import catalog
from nlri._corpus.store.database import Database
from nlri._corpus.store.indexing import summarize_segments
from nlri._corpus.store.snapshot import Snapshot

RUNS = 3
QUERIES = ("行く", "について", '[pos="noun"] [surface="を"]')
SMALL_FILES = 5000

Run = tuple[float, float, float]


def command(*arguments: object) -> Run:
    """The seconds, the CPU seconds and the peak megabytes (of its largest process) of a command."""
    started = time.perf_counter()
    line = [sys.executable, "-m", "nlri", *map(str, arguments)]
    # An installed package is compiled once, not at each start.
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
    process = subprocess.Popen(
        line, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, env=environment
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {' '.join(line)}")
    megabytes = usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10)
    return time.perf_counter() - started, usage.ru_utime + usage.ru_stime, megabytes


def show(label: str, runs: list[Run]) -> float:
    wall, cpu, memory = map(statistics.median, zip(*runs, strict=True))
    print(f"{wall:7.2f} s ({cpu:6.2f})  {memory:4.0f} MB  {label}", flush=True)
    return wall


def multiply(corpus: Path, copies: int) -> None:
    """Store each document so many times. Equal texts have equal passages, and no new forms."""
    passage = "start, characters, margin, line, sentence, words, sentences, forms, spans, text"
    with closing(Database(corpus)) as database, database.writing(before_commit=summarize_segments):
        originals = catalog.present(database)
        for copy in range(2, copies + 1):
            for original in originals:
                id = database.value(
                    """INSERT INTO documents (position, name, digest, characters, options, outline,
                       marks) SELECT ?, ?, digest, characters, options, outline, marks
                       FROM documents WHERE id = ? RETURNING id""",
                    *(catalog.next_position(database), f"{original.name} {copy}", original.id),
                )
                database.rows(
                    f"""INSERT INTO passages (document, {passage})
                        SELECT ?, {passage} FROM passages WHERE document = ? ORDER BY start""",
                    *(id, original.id),
                )


def weigh(corpus: Path) -> None:
    snapshot, characters, sources = Snapshot.open(corpus), 0, 0
    for passage in snapshot.passages():
        characters += len(passage.text)
        sources += len(passage.text.encode("utf-8", "surrogatepass"))
    size = corpus.stat().st_size
    print(
        f"{corpus.name}: {characters:,} characters, {len(snapshot.forms):,} forms; "
        f"{size / 1e6:.1f} MB, {size / sources:.2f} times their UTF-8"
    )


def ask(corpus: Path) -> None:
    for query in QUERIES:
        arguments = "concordance", corpus, "--query", query, "--limit", 100
        show(f"first 100 lines of {query}", [command(*arguments) for _ in range(RUNS)])
    show("word list", [command("wordlist", corpus, "--format", "tsv") for _ in range(RUNS)])


def add_small_files(folder: Path, scratch: Path) -> None:
    """Each is one line of the texts."""
    files = scratch / "lines"
    files.mkdir()
    texts = (each.read_text("utf-8") for each in sorted(folder.glob("*.txt")))
    lines = (line for text in texts for line in text.splitlines() if line.strip())
    for number, line in enumerate(islice(lines, SMALL_FILES)):
        (files / f"{number}.txt").write_text(f"{line}\n", "utf-8")
    listed = [command("wordlist", files, "--format", "tsv") for _ in range(RUNS)]
    added = [command("corpus", "add", scratch / f"lines{run}.nlri", files) for run in range(RUNS)]
    ratio = show(f"corpus add of {SMALL_FILES:,} files", added) / show("their word list", listed)
    print(f"{ratio:7.2f} times")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", type=Path, help="a folder of Japanese .txt files in UTF-8")
    parser.add_argument("--copies", type=int, default=1, help="how many copies of it to ask")
    parser.add_argument("--keep", type=Path, help="a folder for the corpus files")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        kept = options.keep or Path(scratch)
        kept.mkdir(parents=True, exist_ok=True)
        one, many = kept / "one.nlri", kept / f"{options.copies}-copies.nlri"
        if not one.exists():
            many.unlink(missing_ok=True)
            show("corpus add of one copy", [command("corpus", "add", one, options.folder)])
        if not many.exists():
            multiply(shutil.copy(one, many), options.copies)
        weigh(one)
        weigh(many)
        ask(many)
        add_small_files(options.folder, Path(scratch))


if __name__ == "__main__":
    main()
