"""Times nlri and its peers on a text, each as a whole process, and prints medians
beside the targets.

Needs Linux or macOS, and the extra `teachers`. Use a text that does not repeat itself.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from operator import truediv
from pathlib import Path
from statistics import median
from typing import NamedTuple

# Each is the shortest script that writes surface, reading, lemma and part of speech, or romaji.
_PEERS = {
    "SudachiPy": """
from sudachipy import Dictionary
tokenize = Dictionary(dict="core").tokenizer().tokenize
for line in text:
    for w in tokenize(line):
        write(f"{w.surface()}\\t{w.reading_form()}\\t{w.dictionary_form()}\\t{w.part_of_speech()[0]}\\n")
""",
    "fugashi": """
from fugashi import Tagger
tag = Tagger()
for line in text:
    for w in tag(line):
        f = w.feature
        write(f"{w.surface}\\t{f.kana}\\t{f.orthBase}\\t{f.pos1}\\n")
""",
    "pykakasi": """
from pykakasi import kakasi
convert = kakasi().convert
for line in text:
    write(" ".join(w["hepburn"] for w in convert(line.rstrip("\\n"))) + "\\n")
""",
}
_PREAMBLE = "import sys; write = sys.stdout.write; text = open(sys.argv[1], encoding='utf-8')"
# A job, the peer that it races, and the most that it may take of the peer's time.
_RACES = (
    ("analyze, four fields", "SudachiPy", 1.0),
    ("analyze", "SudachiPy", 1.4),
    ("analyze, one sentence", "pykakasi, one sentence", 0.5),
)
_MOST_MEGABYTES, _MOST_FIRST_SECONDS = 200, 20
_OTHER_RATIOS = (
    ("analyze --jobs 1", "fugashi"),
    ("romanize", "pykakasi"),
    ("concordance to HTML", "analyze"),
    ("wordlist", "analyze"),
)
# These would slow the peers, who write a line at a time, and every start.
_UNSET = ("PYTHONUNBUFFERED", "PYTHONDONTWRITEBYTECODE")


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float


def measure(command: list[object], **variables: str) -> Cost:
    """The memory is that of the largest process, if the command starts others."""
    environment = {name: value for name, value in os.environ.items() if name not in _UNSET}
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        arguments = [sys.executable, *map(str, command)]
        process = subprocess.Popen(
            arguments, stdout=output, stderr=errors, env=environment | variables
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if status:
            errors.seek(0)
            sys.exit(errors.read().decode())
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 2**20
    return Cost(seconds, usage.ru_utime + usage.ru_stime, peak)


def commands(text: Path, corpus: Path | None, scratch: Path) -> dict[str, list[object]]:
    def peer(name: str, source: Path) -> list[object]:
        return ["-c", _PREAMBLE + _PEERS[name], source]

    def nlri(command: str, source: Path, *options: str, format: str = "tsv") -> list[object]:
        return ["-m", "nlri", command, source, "--format", format, *options]

    sentence = scratch / "sentence.txt"
    sentence.write_text("国語の教科書を声に出して読みました。\n", "utf-8")
    jobs = {
        **{name: peer(name, text) for name in _PEERS},
        "pykakasi, one sentence": peer("pykakasi", sentence),
        "analyze": nlri("analyze", text),
        "analyze, four fields": nlri("analyze", text, "--fields", "surface,reading,lemma,pos"),
        "analyze --jobs 1": nlri("analyze", text, "--jobs", "1"),
        "analyze, one sentence": nlri("analyze", sentence),
        "romanize": nlri("romanize", text, format="text"),
        "wordlist": nlri("wordlist", text),
        "concordance to HTML": nlri("concordance", text, format="html"),
    }
    if corpus:
        with (one_line := scratch / "one-line.txt").open("w", encoding="utf-8") as file:
            for path in sorted(corpus.glob("*.txt")):
                file.write(path.read_text("utf-8").replace("\n", ""))
        jobs["analyze, folder"] = nlri("analyze", corpus)
        jobs["analyze, folder as one line"] = nlri("analyze", one_line)
    return jobs


def characters(*paths: Path) -> int:
    return sum(len(path.read_text("utf-8")) for path in paths)


def first_run(command: list[object]) -> Cost:
    """With an empty cache, as after an install."""
    with tempfile.TemporaryDirectory() as cache:
        return measure(command, NLRI_CACHE=cache)


def show_targets(costs: dict[str, Cost]) -> None:
    rows = [
        (f"{ours} / {peer}", costs[ours].seconds / costs[peer].seconds, most)
        for ours, peer, most in _RACES
    ]
    rows.append(("analyze, MB", costs["analyze"].megabytes, _MOST_MEGABYTES))
    rows.append(("first run, seconds", costs["first run"].seconds, _MOST_FIRST_SECONDS))
    for name, value, most in rows:
        print(f"{name:48}{value:7.2f}  at most {most:<4} {'holds' if value <= most else 'MISSED'}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("text", type=Path, help="a UTF-8 text, one sentence a line")
    parser.add_argument("--others", action="store_true", help="also time jobs without a target")
    parser.add_argument("--folder", type=Path, help="more such texts, to see how time grows")
    parser.add_argument("--runs", type=int, default=5)
    arguments = parser.parse_args()
    raced = {name for race in _RACES for name in race[:2]}
    with tempfile.TemporaryDirectory() as scratch:
        jobs = commands(arguments.text, arguments.folder, Path(scratch))
        names = [name for name in jobs if arguments.others or name in raced or "folder" in name]
        sentence = jobs["analyze, one sentence"]
        measure(sentence)  # This fills the usual cache.
        runs = [
            {name: measure(jobs[name]) for name in names} | {"first run": first_run(sentence)}
            for _ in range(arguments.runs)
        ]
    costs = {
        name: Cost(*map(median, zip(*(run[name] for run in runs), strict=True))) for name in runs[0]
    }
    for name, (seconds, cpu, megabytes) in costs.items():
        print(f"{name:30}{seconds:7.2f} s{cpu:7.2f} s of CPU{megabytes:6.0f} MB")
    print()
    show_targets(costs)
    for ours, other in _OTHER_RATIOS if arguments.others else ():
        print(f"{ours} / {other}: {costs[ours].seconds / costs[other].seconds:.2f}")
    if arguments.folder:
        scale = characters(*arguments.folder.glob("*.txt")) / characters(arguments.text)
        for name in ("analyze, folder", "analyze, folder as one line"):
            seconds, _, megabytes = map(truediv, costs[name], costs["analyze"])
            print(f"{name} / analyze: {seconds / scale:.2f} a character, {megabytes:.2f} in memory")


if __name__ == "__main__":
    main()
