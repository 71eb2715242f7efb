"""Every release must open format1/corpus.nlri, which release 1.0.0 wrote. Never write it anew.

It has two of the sample lessons, with a ruby, pages, a wrapped word, metadata and a dictionary, and
three batches of corrections. The .jsonl files beside it are what that release read from it.
"""

import json
import shutil
from pathlib import Path

import pytest

import nlri

pytestmark = pytest.mark.filterwarnings("ignore:.*no longer fits")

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
def corpus(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return nlri.Corpus(shutil.copy(FOLDER / "corpus.nlri", tmp_path))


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
