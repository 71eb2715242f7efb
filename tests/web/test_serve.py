"""The command, from its start to Ctrl-C."""

import signal
import socket
import sys
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest


@pytest.mark.skipif(sys.platform == "win32", reason="a test cannot press Ctrl-C there")
def test_it_creates_the_corpus_answers_on_loopback_and_ends_cleanly(start, corpus):
    process, address = start(corpus.path, "--lang", "en")
    assert urlsplit(address).hostname == "127.0.0.1"
    connection = HTTPConnection(urlsplit(address).netloc)
    connection.request("GET", "/", headers={"Accept-Language": "ja"})
    assert "Drop files or folders here" in connection.getresponse().read().decode()
    process.send_signal(signal.SIGINT)
    assert process.wait(60) == 0
    connection.close()
    assert list(corpus.path.parent.iterdir()) == [corpus.path]
    assert corpus.documents() == []


def test_a_port_in_use_is_named_and_nothing_is_created(cli, corpus):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        done = cli("serve", corpus.path, "--port", port)
    assert done.status == 1
    assert f"port {port} is in use" in done.err
    assert not corpus.path.exists()


@pytest.mark.parametrize(
    ("name", "port", "status", "said"),
    [
        ("new.nlri", 70000, 2, "from 0 to 65535"),
        ("notes.txt", 0, 1, "not a corpus file"),
        ("notes.nlri", 0, 1, "not a corpus file"),
        ("nowhere/new.nlri", 0, 1, "no folder"),
    ],
)
def test_a_bad_start_is_explained(cli, tmp_path, name, port, status, said):
    (tmp_path / "notes.nlri").write_text("These are my notes, and no database.")
    done = cli("serve", tmp_path / name, "--port", port)
    assert done.status == status
    assert said in done.err
