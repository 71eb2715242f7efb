"""What Windows and macOS do otherwise, as far as another system can show it."""

import errno
import io
import json
import os
import subprocess
import sys
import unicodedata
from pathlib import Path

import pytest

import nlri


@pytest.fixture
def texts(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("[新] 本").mkdir()
    for name in ("10.txt", "2.txt", "~$2.txt", "3.md"):
        Path("[新] 本", name).write_text("犬", "utf-8")


def documents(done):
    assert done.status == 0, done.err
    return [json.loads(line)["document"] for line in done.out.splitlines()]


def test_wildcards_that_the_shell_left_are_expanded(cli, texts):
    done = cli("analyze", "[新] 本/*.txt", "*/?.md", "--format", "jsonl")
    assert documents(done) == ["[新] 本/2.txt", "[新] 本/10.txt", "[新] 本/3.md"]
    assert cli("keywords", "*/2.txt", "--against", "*/1*.txt").status == 0
    assert "3 added" in cli("corpus", "add", "c.nlri", "*/*").err
    assert "2 removed" in cli("corpus", "remove", "c.nlri", "*/*.txt").err


def test_a_wildcard_that_finds_nothing_is_an_error(cli, texts):
    done = cli("wordlist", "*.text")
    assert done.status == 1 and "*.text: no such file" in done.err


def test_a_folder_as_powershell_completes_it(cli, texts):
    assert len(documents(cli("analyze", '[新] 本"', "--format", "jsonl"))) == 3


@pytest.mark.parametrize("is_pipe", [True, False])
def test_an_invalid_argument_is_a_closed_pipe_only_on_a_pipe(tmp_path, is_pipe):
    class Refusing(io.FileIO):
        def write(self, _):
            raise OSError(errno.EINVAL, "Invalid argument")

    reader, writer = os.pipe()
    with open(reader), open(writer):  # noqa: PTH123
        file = Refusing(os.dup(writer) if is_pipe else tmp_path / "file", "w")
        with file, pytest.raises(OSError) as raised:
            nlri.analyze(nlri.Text("犬")).write(file)
    assert isinstance(raised.value, BrokenPipeError) == is_pipe


@pytest.mark.filterwarnings("ignore::nlri.NlriWarning")
def test_an_export_keeps_its_bytes_whatever_the_stream_would_make_of_them(tmp_path, monkeypatch):
    corpus = nlri.Corpus(tmp_path / "c.nlri")
    corpus.add(nlri.Text("𠮷田の犬。"))
    corpus.export("conllu", tmp_path / "c.conllu")
    stream = io.TextIOWrapper(io.BytesIO(), "cp932", newline="\r\n")
    monkeypatch.setattr(sys, "stdout", stream)
    corpus.export("conllu")
    assert stream.buffer.getvalue() == (tmp_path / "c.conllu").read_bytes()


def test_macos_knows_a_document_by_any_spelling_of_its_path(tmp_path, monkeypatch):
    file = tmp_path / "Texts" / unicodedata.normalize("NFD", "がっこう.txt")
    file.parent.mkdir()
    file.write_text("犬", "utf-8")
    corpus = nlri.Corpus(tmp_path / "c.nlri")
    corpus.add(file.parent)
    monkeypatch.setattr(sys, "platform", "darwin")
    assert corpus.remove(tmp_path / "texts" / "がっこう.TXT") == [file.as_posix()]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no pseudo-terminals")
def test_typed_text_ends_at_the_first_end_of_input():
    keyboard, terminal = os.openpty()
    with open(keyboard, "wb", 0) as keys, open(terminal) as stdin:  # noqa: PTH123
        keys.write("犬\n\x04".encode())
        command = [sys.executable, "-m", "nlri", "romanize"]
        assert subprocess.check_output(command, stdin=stdin, timeout=120) == b"inu\n"


def test_patterns_that_overlap_are_pointed_out(cli, texts):
    assert "several" not in cli("wordlist", "*/*.txt", "*/*.md").err
    assert "[新] 本/2.txt: in several of the sources" in cli("wordlist", "*/*.txt", "*/2*").err
    cli("corpus", "add", "c.nlri", "*/*.txt")
    assert "2.txt and 1 more: in several" in cli("wordlist", "*").err
