"""Every release must open format2/corpus.nlri, which release 2.0.0 wrote. Never write it anew.

It has three short texts in an order of their own, with headings, pages, a ruby, a wrapped word,
metadata, a dictionary, a list of known words, an index and summaries. Its corrections are of
every kind and scope; one is withdrawn, and one has lost its place. The .jsonl files beside it are
what that release read from it, and the .csv files are its two kinds of review sheet.
"""

import csv
import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import nlri
from nlri._corpus.store.migrations import FORMAT

pytestmark = pytest.mark.filterwarnings("ignore:.*no longer fits", "ignore:.*was migrated")

FOLDER = Path(__file__).parent / "format2"
# A word, a field, the value that a correction gave it, and in how many places.
CORRECTED = [
    ("東さん", "reading", "あずまさん", 1),
    ("彁暃", "reading", "ぬぽ", 2),
    ("蒸気", "surface", "蒸気", 1),
    ("川", "thesaurus", ("1.5250",), 2),
    ("友人", "headword", "友達", 2),
    ("市場", "reading", "いちにわ", 1),
]


@pytest.fixture
def corpus(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return nlri.Corpus(shutil.copy(FOLDER / "corpus.nlri", tmp_path))


def recorded(name):
    return [json.loads(line) for line in (FOLDER / f"{name}.jsonl").read_text("utf-8").splitlines()]


def as_json(value):
    return json.loads(json.dumps(value))


def words(corpus):
    fields = recorded("words")[0]
    return as_json([fields, *nlri.analyze(corpus, fields=fields)])


def assert_in_force(corpus):
    found = list(nlri.analyze(corpus))
    for surface, field, value, places in CORRECTED:
        values = [getattr(word, field) for word in found if word.surface == surface]
        assert values.count(value) == places, surface


def schema(path):
    with closing(sqlite3.connect(path)) as database:
        tables = database.execute("SELECT name, sql FROM sqlite_master ORDER BY name").fetchall()
        return tables, database.execute("SELECT name FROM facts ORDER BY name").fetchall()


def test_a_change_of_the_schema_is_a_new_format(corpus):
    nlri.Corpus("new.nlri").add(nlri.Text("水。"))
    assert FORMAT > 2 or schema("new.nlri") == schema(corpus.path)


def test_it_holds_what_was_put_into_it(corpus):
    assert words(corpus) == recorded("words")
    now = {"documents": corpus.documents(), "corrections": corpus.corrections(details=True)}
    for name, rows in now.items():
        pairs = zip(as_json(rows), kept := recorded(name), strict=True)
        assert [{field: row[field] for field in old} for row, old in pairs] == kept
    assert corpus.provenance()["nlri"] == "2.0.0"
    assert corpus.word_lists() == {"known": "水\n川\n"}
    assert_in_force(corpus)
    assert corpus.path.read_bytes() == (FOLDER / "corpus.nlri").read_bytes()


def test_it_is_searched_and_counted(corpus):
    assert [line.keyword for line in nlri.concordance(corpus, query="nhk")] == ["ＮＨＫ"]
    rows = {row["headword"]: row["count"] for row in nlri.wordlist(corpus, where="grade=2")}
    assert (rows["友達"], rows["彁暃"]) == (3, 2)
    assert list(rows).index("川") < list(rows).index("友達") < list(rows).index("彁暃")


def test_any_of_its_corrections_is_withdrawn_and_restored(corpus):
    for record in corpus.corrections(details=True):
        steps = corpus.withdraw, corpus.restore
        for step in reversed(steps) if record["withdrawn"] else steps:
            step(record["id"])
    assert_in_force(corpus)
    kept = [(each["id"], each["places"], each["withdrawn"]) for each in recorded("corrections")]
    now = corpus.corrections(details=True)
    assert [(each["id"], each["places"], each["withdrawn"]) for each in now] == kept


def test_it_is_reanalysed_and_added_to(corpus):
    corpus.reanalyze()
    assert_in_force(corpus)
    Path("lessons").mkdir()
    Path("lessons/b.txt").write_text("あさがおが咲いた。川の水は冷たい。\n", "utf-8")
    corpus.add(["lessons/b.txt", nlri.Text("東先生と水の旅へ。")])
    found = {word.surface: word for word in nlri.analyze(corpus)}
    assert found["あさがお"].headword == "牽牛花"
    assert (found["東先生"].reading, found["水の旅"].reading) == ("あずませんせい", "みずのたび")


@pytest.mark.parametrize("name", ["sheet.csv", "rows.csv"])
def test_a_sheet_of_that_release_still_applies(corpus, name):
    assert corpus.correct(FOLDER / name) == []
    with (FOLDER / name).open(encoding="utf-8-sig", newline="") as file:
        row = next(csv.DictReader(file)) | {"headword": "試し"}
    with Path(name).open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows([row, row.values()])
    assert [each["places"] for each in corpus.correct(name)] == [int(row["count"])]
