"""The cache of compiled tables."""

import os
import random
import subprocess
import sys

import numpy
import pytest

from nlri._files import cache
from nlri._files.tables import Tables

CACHED = """
import numpy
from nlri._files.cache import cached
def make():
    print("made")
    return numpy.arange(1_000_000)
print(cached("test", ["digest"], make).sum())
"""


def start(folder):
    environment = os.environ | {"NLRI_CACHE": str(folder)}
    command = [sys.executable, "-c", CACHED]
    return subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True)


def said(folder):
    return start(folder).communicate()[0].split()


def test_processes_that_start_together_agree(tmp_path):
    processes = [start(tmp_path) for _ in range(3)]
    assert {each.communicate()[0].split()[-1] for each in processes} == {"499999500000"}
    assert said(tmp_path) == ["499999500000"]
    assert len(list(tmp_path.iterdir())) == 1


def test_a_folder_that_cannot_be_written_is_done_without(tmp_path):
    (tmp_path / "file").touch()
    assert said(tmp_path / "file" / "cache") == ["made", "499999500000"]


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Gives a cached value as a new process would get it, and whether it had to be made."""
    monkeypatch.setenv("NLRI_CACHE", str(tmp_path))

    def call(digest="a"):
        made = []

        def make():
            made.append(True)
            return {"name": digest, "numbers": numpy.arange(1, 50_000)}

        with monkeypatch.context() as patch:
            patch.setattr(cache, "_loaded", {})
            value = cache.cached("test", [digest], make)
        return value["name"], int(value["numbers"].sum()), bool(made)

    return call


def test_edited_tables_do_not_push_out_the_shipped_ones(tmp_path, monkeypatch):
    monkeypatch.setenv("NLRI_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(cache, "_loaded", {})
    assert Tables().compiled("test", lambda _: "shipped", "endings.tsv") == "shipped"
    for edit in "abcd":
        (tmp_path / "endings.tsv").write_text(edit)
        assert Tables(tmp_path).compiled("test", lambda _: "own", "endings.tsv") == "own"
    cache._loaded.clear()
    assert Tables().compiled("test", lambda _: "compiled again", "endings.tsv") == "shipped"


def flipped(data, chance):
    # Half of the flips go to the two ends, where the file describes itself.
    at = chance.choice([chance.randrange(len(data)), chance.randrange(-200, 200)])
    data[at] ^= 1 << chance.randrange(8)


def zeroed(data, chance):
    at = chance.randrange(len(data) - 4096)
    data[at : at + 4096] = bytes(4096)


def cut_short(data, chance):
    del data[chance.choice([0, 5, chance.randrange(len(data))]) :]


@pytest.mark.parametrize("damage", [flipped, zeroed, cut_short])
def test_a_damaged_file_is_noticed_and_replaced(tmp_path, load, damage):
    *right, _ = load()
    [file] = tmp_path.iterdir()
    whole, chance = file.read_bytes(), random.Random(1)
    for _ in range(30):
        damage(data := bytearray(whole), chance)
        file.write_bytes(data)
        assert load() == (*right, True)
        assert load() == (*right, False)


def test_a_file_under_another_name_is_not_trusted(tmp_path, load):
    load("a"), load("b")
    one, other = tmp_path.iterdir()
    data = one.read_bytes()
    one.write_bytes(other.read_bytes())
    other.write_bytes(data)
    assert (load("a")[0], load("b")[0]) == ("a", "b")
