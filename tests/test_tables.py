"""How tables are found and read."""

import io
import lzma
import re
import sys
from contextvars import copy_context

import pytest

from nlri import NlriError
from nlri._cli.terminal import CompilingNotice
from nlri._dictionary.lexicon_rows import read_lexicon
from nlri._dictionary.units import Grammar, LexiconRow
from nlri._engine.lattice.candidates import load_learnt
from nlri._engine.lattice.pairs import WordPairs
from nlri._files.tables import Tables, progress, read_columns

NAME = "roman-systems.tsv"


def test_a_compressed_table_is_read_under_its_plain_name(tmp_path):
    shipped = Tables().paths[NAME].read_bytes()
    (tmp_path / f"{NAME}.xz").write_bytes(lzma.compress(shipped))
    rows = [(row.place, row.cells) for row in Tables(tmp_path).rows(NAME)]
    assert rows == [(row.place, row.cells) for row in Tables().rows(NAME)]


def test_a_plain_table_replaces_a_compressed_one(tmp_path):
    (tmp_path / f"{NAME}.xz").write_bytes(lzma.compress(b"name\npacked\n"))
    (tmp_path / NAME).write_bytes(b"name\nplain\n")
    assert [row.cells for row in Tables(tmp_path).rows(NAME)] == [{"name": "plain"}]


def test_a_damaged_compressed_table_is_named(tmp_path):
    (tmp_path / f"{NAME}.xz").write_bytes(lzma.compress(b"name\npacked\n")[:-9])
    with pytest.raises(NlriError, match=r"roman-systems.tsv.xz: .* damaged"):
        list(Tables(tmp_path).rows(NAME))


def test_a_person_sees_how_far_a_large_table_has_been_read(tmp_path, monkeypatch):
    (path := tmp_path / "large.tsv").write_text("word\n" + f"{'語' * 99}\n" * 5000, "utf-8")
    terminal, context = io.StringIO(), copy_context()
    terminal.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", terminal)
    monkeypatch.setattr(sys, "__stderr__", terminal)
    context.run(progress.set, CompilingNotice())
    chunks = context.run(list, read_columns(path, "word"))
    assert [line for chunk in chunks for line in chunk.lines] == list(range(2, 5002))
    reason, shown = terminal.getvalue().split("\n")
    shares = [int(each) for each in re.findall(r"large.tsv +(\d+)%", shown)]
    assert "only once" in reason
    assert shares == sorted(shares) != []
    assert shown.split("\r")[-2].isspace()


def read_lexicon_of(tables):
    return read_lexicon(tables.paths["lexicon.tsv"], Grammar(tables))


LARGE = {
    "lexicon.tsv": (read_lexicon_of, "\t".join(LexiconRow._fields), "猫\tねこ\t副詞\t\t\t80"),
    "pairs.tsv": (WordPairs, "word\tcost\tfollowers", "猫\t3\tが -5"),
    "senses.tsv": (load_learnt, "template\tvalues\tlabel\tweight", "sense tag\ta b\tsense\t5"),
}


@pytest.mark.parametrize(
    ("name", "row", "cause"),
    [
        ("lexicon.tsv", "\tねこ\t副詞\t\t\t80", "surface is empty"),
        ("lexicon.tsv", "猫\tねこ\t動物\t\t\t80", "the tag '動物'"),
        ("lexicon.tsv", "猫\tねこ\t副詞\t\t\t8.5", "cost is '8.5'"),
        ("lexicon.tsv", "猫\tねこ\t副詞\t\t\t80\t洋", "origin is '洋'"),
        ("lexicon.tsv", "猫\tねこ\t副詞\t\t\t80\t和\tmany", "frequency is 'many'"),
        ("pairs.tsv", "猫\t300\tが -5", "a whole number"),
        ("pairs.tsv", "猫\t3\tが -5 を", "a whole number"),
        ("senses.tsv", "sense tag\ta\tsense\t5", "needs 2 values"),
        ("senses.tsv", "sense tag\ta b\tnoun\t5", "label is 'noun'"),
        ("senses.tsv", "sense tag\ta b\tsense\t10000", "weight is '10000'"),
    ],
)
def test_a_bad_row_far_down_a_large_table_is_named(tmp_path, name, row, cause):
    read, header, good = LARGE[name]
    lines = [header, *[good] * 10_000, "# a comment", row, good]
    (tmp_path / name).write_text("\n".join(lines), "utf-8")
    with pytest.raises(NlriError, match=rf"{name}, line 10003: .*{cause}"):
        read(Tables(tmp_path))
