"""Every release must open format1/corpus.nlri, which release 1.0.0 wrote. Never write it anew.

It has two of the sample lessons, with a ruby, pages, a wrapped word, metadata and a dictionary, and
three batches of corrections. The .jsonl files beside it are what that release read from it, and
sheet.csv is its review sheet.
"""

import csv
import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import nlri
from nlri._corpus.store.snapshot import Snapshot

pytestmark = pytest.mark.filterwarnings("ignore:.*no longer fits", "ignore:.*was migrated")

FOLDER = Path(__file__).parent / "format1"
# Roman letters are spelt when a word is shown, and are not in the file.
STORED = (
    *("document", "section", "page", "line", "start", "end", "sentence", "number", "surface"),
    *("reading", "lemma", "headword", "pos", "conjugation", "origin", "frequency", "thesaurus"),
    "doubt",
)
# Of each batch: a word, a field, the value that it was given, and in how many places.
BATCHES = [
    [
        ("友だち", "headword", "友人", 4),
        ("川", "thesaurus", ("1.5250",), 10),
        ("上り", "reading", "あがり", 1),
        ("コッ\nプ", "lemma", "カップ", 1),
        ("ゆっくり", "pos", "adjectival-noun", 1),
    ],
    [
        ("蒸気", "reading", "じょうき", 2),
        ("館", "surface", "館", 4),
        ("そこで", "pos", "conjunction", 1),
    ],
    [("少しちがって", "surface", "少しちがって", 1), ("水", "thesaurus", ("1.5130",), 17)],
]


@pytest.fixture
def released(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return nlri.Corpus(shutil.copy(FOLDER / "corpus.nlri", tmp_path))


@pytest.fixture(params=["as released", "migrated"])
def corpus(request, released):
    if request.param == "migrated":
        released.keep_word_list("known", "水")
    return released


def layout(path):
    """The format of a file, and the columns of its tables and indexes."""
    with closing(sqlite3.connect(path)) as database:
        names = database.execute("SELECT type, name FROM sqlite_master").fetchall()
        return database.execute("PRAGMA user_version").fetchone()[0], {
            name: database.execute(f"PRAGMA {kind}_info({name})").fetchall() for kind, name in names
        }


def recorded(name):
    return [json.loads(line) for line in (FOLDER / f"{name}.jsonl").read_text("utf-8").splitlines()]


def assert_in_force(corpus, batches):
    words = list(nlri.analyze(corpus))
    for surface, field, value, places in (each for batch in batches for each in batch):
        values = [getattr(word, field) for word in words if word.surface == surface]
        assert values.count(value) >= places, surface


def test_it_holds_what_was_put_into_it(corpus, samples):
    words = [[getattr(word, field) for field in STORED] for word in nlri.analyze(corpus)]
    assert json.loads(json.dumps(words)) == recorded("words")
    for name in ("documents", "corrections"):
        kept = recorded(name)
        now = zip(getattr(corpus, name)(), kept, strict=True)
        assert [{field: row[field] for field in old} for row, old in now] == kept
    assert (corpus.provenance()["nlri"], corpus.provenance()["engine"]) == ("1.0.0", "rules")
    assert_in_force(corpus, BATCHES)
    lines = nlri.concordance(corpus, text=".+", where="grade=2", sort="position")
    lesson = (samples / "lessons/lesson2.txt").read_text("utf-8").replace("ノート", "紙")
    assert [line.keyword for line in lines] == list(filter(None, lesson.splitlines()))


def test_its_corrections_are_taken_back_batch_by_batch(corpus):
    for left in (2, 1, 0):
        assert {each["batch"] for each in corpus.undo()} == {left + 1}
        assert_in_force(corpus, BATCHES[:left])
    words = list(nlri.analyze(corpus))
    assert {"図書館", "水蒸気", "毎日たくさん"} <= {word.surface for word in words}
    assert "友人" not in {word.headword for word in words}
    assert [each["corrected"] for each in corpus.documents()] == [0, 0]


@pytest.mark.parametrize("engine", ["rules", "1980"])
def test_it_is_reanalysed_and_added_to(corpus, samples, engine):
    corpus.reanalyze(settings=nlri.Settings(engine=engine))
    assert_in_force(corpus, BATCHES)
    assert len(corpus.corrections()) == len(recorded("corrections"))
    words = {word.surface: word for word in nlri.analyze(corpus)}
    assert words["水の旅"].reading == "みずのたび"
    assert (words["太陽"].reading, words["太陽"].page) == ("たいよう", "8")

    # The two corrections that had lost their places find them again.
    Path("lessons").mkdir()
    corpus.add([shutil.copy(samples / f"lessons/lesson{n}.txt", "lessons") for n in (1, 2)])
    assert not any(each["misfit"] for each in corpus.corrections())
    assert_in_force(
        corpus, [[("ノート", "headword", "帳面", 1), ("あさがお", "headword", "牽牛花", 1)]]
    )


def test_reading_leaves_it_as_it_is_also_in_a_read_only_folder(cli, released, make_read_only):
    assert "no new edit" in cli("correct", released.path, sheet_of(released)).err
    assert cli("corpus", "remove", released.path, "nothing").status == 1
    make_read_only(released.path)
    for command in (["wordlist"], ["review"], ["corpus", "list"], ["correct", "--list"]):
        assert cli(*command, released.path).status == 0
    assert released.word_lists() == {}
    assert released.path.read_bytes() == (FOLDER / "corpus.nlri").read_bytes()


def sheet_of(corpus):
    nlri.review(corpus, query="水").write("sheet.csv")
    return "sheet.csv"


def test_the_first_write_migrates_it_and_says_so(cli, released):
    assert "migrated from format 1 to format 2" in cli("correct", released.path, "--undo").err
    assert "migrated" not in cli("correct", released.path, "--undo").err
    nlri.Corpus("new.nlri").add(nlri.Text("水。"))
    assert layout(released.path) == layout("new.nlri")


def test_the_fields_that_it_lacks_are_empty_until_it_is_reanalysed(corpus):
    snapshot = Snapshot.open(corpus.path)
    assert {"lexeme", "tag"} <= snapshot.missing_fields
    assert {(form.lexeme, form.tag) for form in snapshot.forms} == {("", None)}
    corpus.reanalyze()
    assert not Snapshot.open(corpus.path).missing_fields


def test_a_sheet_of_that_release_still_applies(corpus):
    with (FOLDER / "sheet.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert corpus.correct(FOLDER / "sheet.csv") == []
    rows[0] |= {"reading": "ぬぽ", "scope": "like"}
    rows[1] |= {"ok": "ok"}
    with Path("sheet.csv").open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows([rows[0], *(row.values() for row in rows)])
    assert [each["places"] for each in corpus.correct("sheet.csv")] == [int(rows[0]["count"]), 1]
    assert len(list(nlri.review(corpus))) == len(rows) - 1 - (rows[1]["count"] == "1")
    assert_in_force(corpus, BATCHES)


def test_any_of_its_corrections_is_withdrawn_and_restored(corpus):
    def words():
        return [(each.surface, each.reading, each.headword) for each in nlri.analyze(corpus)]

    before, records = words(), corpus.corrections(details=True)
    assert (records[0]["old"][0]["headword"], records[0]["new"][0]["headword"]) == ("友達", "友人")
    for record in records:
        corpus.withdraw(record["id"])
        corpus.restore(record["id"])
    # A new cut names no headwords, so today's engine gives those of its words.
    changed = [(old, new) for old, new in zip(before, words(), strict=True) if old != new]
    assert changed == [(("たくさん", "たくさん", "沢山"), ("たくさん", "たくさん", "たくさん"))]
    assert corpus.corrections() == recorded("corrections")


def test_its_rows_are_joined_without_reanalysis(corpus):
    rows = {row["headword"]: row for row in nlri.review(corpus, rows=True)}
    Path("rows.csv").write_text(f"id,headword\n{rows['海']['id']},川\n", encoding="utf-8")
    corpus.correct("rows.csv")
    counts = [row["count"] for row in nlri.wordlist(corpus) if row["headword"] in ("海", "川")]
    assert counts == [rows["海"]["count"] + rows["川"]["count"]]
