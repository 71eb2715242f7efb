import subprocess
import sys
import threading

import pytest
from lxml import html
from werkzeug.serving import make_server

import nlri
from nlri._web import notices
from nlri._web.app import create_app
from nlri._web.state import AppState


class Site:
    """The workbench of a corpus, as Flask's test client sees it."""

    def __init__(self, corpus):
        self.corpus = corpus
        self.client = create_app(AppState(corpus, "en")).test_client()
        self.client.application.testing = True

    def page(self, path, status=200, **options):
        response = self.client.get(path, query_string=options or None, follow_redirects=True)
        assert response.status_code == status, response.text
        return html.fromstring(response.text)

    def correct(self, status=200, **fields):
        fields.setdefault("revision", self.corpus._revision())
        response = self.client.post("/corrections", data=fields)
        assert response.status_code == status, response.text
        return response.text


@pytest.fixture
def corpus(tmp_path):
    return nlri.Corpus(tmp_path / "教科書 1.nlri")


@pytest.fixture
def site(corpus):
    with notices.routed():
        yield Site(corpus)


@pytest.fixture
def server(site):
    """The workbench of `site` for a browser, served by threads of this process."""
    served = make_server("127.0.0.1", 0, site.client.application, threaded=True)
    threading.Thread(target=served.serve_forever, args=[0.02], daemon=True).start()
    yield f"http://127.0.0.1:{served.port}/"
    served.shutdown()


@pytest.fixture
def start():
    """Runs `nlri serve` on a free port, and gives the process and the address."""
    started = []

    def start(*options):
        command = [sys.executable, "-m", "nlri", "serve", "--port", "0", "--no-browser"]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
        started.append(process := subprocess.Popen([*command, *options], **pipes))
        address = process.stdout.readline().strip()
        assert address, process.stderr.read()
        return process, address

    yield start
    for process in started:
        process.kill()
        assert "Traceback" not in process.communicate()[1]
