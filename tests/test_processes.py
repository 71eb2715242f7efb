"""Whole processes: --jobs, signals and pipes."""

import os
import random
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from nlri._engine.lattice.builder import LONGEST_UNKNOWN, unknown_surface
from nlri._text.characters import Script

NLRI = [sys.executable, "-m", "nlri"]
SCRIPT = """
import multiprocessing, sys, nlri
print("started", file=sys.stderr)
multiprocessing.set_start_method("spawn")
nlri.analyze(sys.argv[1], settings=nlri.Settings(jobs=2)).write(format="tsv")
"""
THREADED = """
import multiprocessing, os, sys, threading, nlri
def fork():
    sys.exit("forked beside a thread")
os.fork = fork
threading.Thread(target=threading.Event().wait, daemon=True).start()
words = iter(nlri.analyze(sys.argv[1], settings=nlri.Settings(jobs=3)))
while len(multiprocessing.active_children()) < 2:
    next(words)
print(multiprocessing.get_start_method(allow_none=True))
"""
linux = pytest.mark.skipif(sys.platform != "linux", reason="looks for processes in /proc")


@pytest.fixture(scope="module")
def book(samples, tmp_path_factory):
    """Long enough for two processes, with so many numbers that their memories of forms overflow."""
    chance = random.Random(7)
    texts = (path.read_text("utf-8") for path in sorted((samples / "lessons").iterdir()))
    sentences = "".join(texts).replace("\n", "").split("。")
    path = tmp_path_factory.mktemp("book") / "book.txt"
    lines = (
        f"{chance.choice(sentences)[-12:]}、{n}、{n}個、{n}円、{n}人、第{n}。\n"
        for n in range(12_000)
    )
    path.write_text("".join(lines), "utf-8")
    return path


@pytest.fixture(scope="module")
def by_one_process(book):
    return run(*NLRI, "analyze", book, "--format", "tsv", "--jobs", "1").stdout


def run(*command, **options):
    return subprocess.run(command, capture_output=True, check=True, **options)


def started(book, jobs="2"):
    command = [*NLRI, "analyze", book, "--format", "tsv", "--jobs", jobs]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    process = subprocess.Popen(command, start_new_session=True, **pipes)
    assert process.stdout.readline().startswith(b"document")
    return process


def children(process):
    return Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()


def is_gone(pid):
    for _ in range(300):
        try:
            if Path(f"/proc/{pid}/stat").read_text().split()[2] == "Z":
                return True
        except OSError:
            return True
        time.sleep(0.1)
    return False


def test_any_number_of_jobs_gives_the_same(book, by_one_process):
    assert run(*NLRI, "analyze", book, "--format", "tsv", "--jobs", "3").stdout == by_one_process


def test_the_larger_batches_of_basic_fields_give_the_same_words(book, by_one_process, tmp_path):
    lines = book.read_text("utf-8").splitlines(keepends=True)[:1600]
    (part := tmp_path / "part.txt").write_text("".join(lines), "utf-8")
    basic = run(*NLRI, "analyze", part, "--format", "tsv", "--fields", "start,reading,lemma").stdout
    found = [tuple(row.split(b"\t")) for row in basic.splitlines()]
    rows = (row.split(b"\t") for row in by_one_process.splitlines()[: len(found)])
    assert found == [(row[4], row[9], row[11]) for row in rows]
    assert int(found[-1][0]) > 50_000


def test_a_fault_that_the_compiling_process_meets_is_told_once(tmp_path):
    unknown = (unknown_surface(s, n + 1) for s in Script for n in range(LONGEST_UNKNOWN))
    header = "surface reading tag group inflection cost origin frequency lemma headword"
    tables = {
        "lexicon.tsv": "\t".join([*header.split(), "headword_reading", "listed_as\n"])
        + "".join(f"{each}\t\t副詞\t\t\t80\n" for each in unknown),
        "pairs.tsv": "word\tcost\tfollowers\n猫\t3\tが\n",
    }
    for name, text in tables.items():
        (tmp_path / name).write_text(text, "utf-8")
    command = [*NLRI, "analyze", "-", "--tables", tmp_path]
    environment = os.environ | {"NLRI_CACHE": str(tmp_path / "cache")}
    done = subprocess.run(command, input="猫".encode(), capture_output=True, env=environment)
    assert done.returncode == 1
    assert done.stderr.count(b"pairs.tsv") == 1 and b"Traceback" not in done.stderr


def test_spawned_workers_do_not_run_the_script_again(book, by_one_process, tmp_path):
    (script := tmp_path / "script.py").write_text(SCRIPT)
    done = run(sys.executable, script, book)
    assert done.stdout == by_one_process
    assert done.stderr.count(b"started") == 1


@linux
@pytest.mark.parametrize("end", ["ctrl-c", "closed pipe", "kill"])
def test_no_worker_outlives_the_command(book, end):
    with started(book) as process:
        [worker] = children(process)
        if end == "ctrl-c":
            os.killpg(process.pid, signal.SIGINT)
            process.stdout.read()
        elif end == "kill":
            process.kill()
        process.stdout.close()
        assert b"Traceback" not in process.stderr.read()
    assert process.returncode == {"ctrl-c": 130, "closed pipe": 0, "kill": -9}[end]
    assert is_gone(worker)


@linux
def test_a_dead_worker_is_an_error(book):
    with started(book) as process:
        os.kill(int(children(process)[0]), signal.SIGKILL)
        _, errors = process.communicate()
    assert process.returncode == 1 and b"--jobs 1" in errors


@linux
def test_small_input_starts_no_process(book, tmp_path):
    (small := tmp_path / "small.txt").write_text(book.read_text("utf-8")[:50_000], "utf-8")
    with started(small, jobs="8") as process:
        assert not children(process)
        process.communicate()


@linux
def test_no_worker_is_forked_beside_a_thread(book, tmp_path):
    (script := tmp_path / "script.py").write_text(THREADED)
    assert run(sys.executable, script, book).stdout.strip() == b"None"
