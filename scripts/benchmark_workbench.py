"""Time the workbench's answers through real HTTP on loopback.

    python scripts/benchmark_workbench.py CORPUS.nlri

It works on a copy. A time is from the request to the last byte of the answer: the first time that
it is asked, and the median of the next ones. The server has had time to load its engine.
It keeps only its last report, so each of the reports is worked out anew every time.
"""

import argparse
import contextlib
import json
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from http.client import HTTPConnection
from itertools import product
from pathlib import Path
from urllib.parse import urlencode, urlsplit

from lxml import html

import nlri

RUNS = 3
QUERIES = ("行く", "について", '[pos="noun"] [surface="を"]', "の")
# A common noun, and the commonest word of all.
CORRECTED = ("時代", "の")


class Client:
    def __init__(self, address: str) -> None:
        self._connection = HTTPConnection(urlsplit(address).netloc)
        self._times: dict[str, list[float]] = {}

    def ask(self, label: str | None, method: str, path: str, **fields: object) -> str:
        data, started = urlencode(fields), time.perf_counter()
        if method == "GET":
            self._connection.request(method, f"{path}?{data}" if data else path)
        else:
            form = {"Content-Type": "application/x-www-form-urlencoded"}
            self._connection.request(method, path, data, form)
        response = self._connection.getresponse()
        answer = response.read().decode()
        if label:
            self._times.setdefault(label, []).append(time.perf_counter() - started)
        if response.status != 200:
            sys.exit(f"{method} {path} failed: {answer}")
        return answer

    def show(self) -> None:
        """Print the times taken since the last call."""
        for label, (first, *later) in self._times.items():
            median = f"{statistics.median(later):5.2f} s" if later else ""
            print(f"{first:5.2f} s  {median:7}  {label}", flush=True)
        self._times.clear()

    def card(self, label: str | None, path: str) -> dict[str, object]:
        """What the card on a page would send to confirm its word."""
        page = html.fromstring(self.ask(label, "GET", path))
        return json.loads(page.xpath("//@data-place")[0])


@contextlib.contextmanager
def served(corpus: Path) -> Iterator[Client]:
    command = [sys.executable, "-m", "nlri", "serve", corpus, "--port", "0", "--no-browser"]
    with subprocess.Popen([*command, "--lang", "en"], stdout=subprocess.PIPE, text=True) as server:
        try:
            yield Client(server.stdout.readline().strip() or sys.exit("it did not start"))
        finally:
            server.terminate()


def count(client: Client) -> None:
    client.ask("word list", "GET", "/wordlist")
    client.ask("profile", "GET", "/profile")
    client.ask("collocates of 行く", "GET", "/collocates", query="行く")


def search(client: Client) -> None:
    for query in QUERIES:
        page = html.fromstring(client.ask(f"search {query}", "GET", "/concordance", query=query))
    client.ask("a line in its text", "GET", page.xpath("//td/a/@href")[0] + "&around=1")


def review(client: Client) -> None:
    correct(client, "/review", "accept the first word of the review")


def correct(client: Client, card: str, label: str, **fields: object) -> None:
    opening = "next word of the review" if card == "/review" else "the card of a word"
    client.ask(label, "POST", "/corrections", **client.card(opening, card), **fields)
    documents = html.fromstring(client.ask("the documents", "GET", "/"))
    revision = documents.xpath("//@data-revision")[0]
    client.ask(f"undo: {label}", "DELETE", "/corrections", revision=revision)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("corpus", type=Path, help="a corpus file of Japanese texts")
    with tempfile.TemporaryDirectory() as scratch:
        corpus = Path(shutil.copy(parser.parse_args().corpus, scratch))
        documents = nlri.Corpus(corpus).documents()
        print(f"{sum(document['characters'] for document in documents):,} characters")
        cards = {
            word: "/word?" + urlencode({"document": line.document, "at": line.start})
            for word in CORRECTED
            for line in nlri.concordance(corpus, query=f'[surface="{word}"]', limit=1)
        }
        with served(corpus) as client:
            client.card(None, cards[CORRECTED[0]])  # a card waits for the engine
            print("  first   median")
            for job in count, search, review:
                for _ in range(1 + RUNS):
                    job(client)
                client.show()
            for (word, card), scope in product(cards.items(), ("here", "all")):
                correct(client, card, f"correct {word}, {scope}", reading="てすと", scope=scope)
            client.show()


if __name__ == "__main__":
    main()
