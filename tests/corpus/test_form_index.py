"""A large corpus keeps an index and summaries, which must change no answer."""

import random
import re
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import nlri
from nlri._analysis import sentences
from nlri._corpus.store import form_columns, form_index, indexing, passages
from nlri._corpus.store.database import Database
from nlri._corpus.store.segments import SummarizedSegment
from nlri._corpus.store.snapshot import Snapshot

pytestmark = pytest.mark.filterwarnings("ignore::nlri.NlriWarning")

ODD = nlri.Text("ＮＨＫとnhkで、タイの鯛をかいたい。New Yorkの図書\n館で3日、水を飲む。", "odd")
QUESTIONS = [
    *(("wordlist", {"by": by}) for by in ("headword", "surface", "origin", "kanji")),
    ("wordlist", {"sort": "frequency", "fields": "+spellings,doubted", "pos": "content"}),
    ("wordlist", {"new": "document", "where": "document!=odd"}),
    ("profile", {"per": "document"}),
    ("collocates", {"query": "水"}),
    *(("concordance", {"query": each}) for each in ("Nhk", "たい", "タイ", "図書館で", "new york")),
    ("concordance", {"query": '[pos="noun"] "を"', "limit": 7, "offset": 2}),
    *(("concordance", {"sort": sort, "limit": 60}) for sort in ("reading", "headword,R1")),
    ("concordance", {"query": "。", "sort": "R2,L9", "limit": 30}),
]


@pytest.fixture
def thresholds(monkeypatch):
    """Let a few short texts be kept as a large corpus is."""
    monkeypatch.setattr(indexing, "INDEXED_FROM", 10)
    monkeypatch.setattr(indexing, "SUMMARIZED_FROM", 1)
    monkeypatch.setattr(indexing, "SHORTEST_SUMMARIZED", 1)
    monkeypatch.setattr(form_columns, "_FEW_VALUES", 20)


@pytest.fixture
def indexed(lessons, thresholds):
    corpus = nlri.Corpus("indexed.nlri")
    corpus.add([lessons, ODD])
    return corpus


def answers(sources, questions=QUESTIONS):
    return [list(getattr(nlri, name)(sources, **options)) for name, options in questions]


def covered(corpus):
    stored = Snapshot.open(corpus.path).forms
    return stored.form_index.size, len(stored)


def without_index(corpus):
    copy = Path(f"{Snapshot.open(corpus.path).revision}.nlri")
    with closing(sqlite3.connect(corpus.path)) as source, closing(sqlite3.connect(copy)) as plain:
        source.backup(plain)
    with closing(Database(copy)) as database, database.writing():
        database.rows("DELETE FROM form_index")
        database.rows("DELETE FROM segments")
    return copy


def test_it_answers_as_the_sources_do(indexed, lessons):
    size, all_forms = covered(indexed)
    assert size == all_forms > 100
    assert answers(indexed) == answers([lessons, ODD])


def test_words_that_are_corrected_later_fall_into_place(indexed, desk):
    desk.corpus = indexed
    desk.correct("水", reading="ああ", headword="ああ水", scope="all")
    desk.correct("川", reading="ああ", headword="ああ川", scope="all")
    desk.correct("鯛", ok="ok", origin="sino")
    size, all_forms = covered(indexed)
    assert 0 < size < all_forms
    assert answers(indexed) == answers(without_index(indexed))


def test_it_follows_additions_removals_and_a_reanalysis(indexed):
    indexed.add(nlri.Text("あめんぼが泳ぐ。", "late"))
    assert len(set(covered(indexed))) == 1
    indexed.remove("odd")
    assert len(set(covered(indexed))) == 1
    indexed.reanalyze(settings=nlri.Settings(unit="short"))
    assert len(set(covered(indexed))) == 1


def test_nothing_that_is_kept_goes_stale(lessons, thresholds, desk, monkeypatch):
    monkeypatch.setattr(passages, "SEGMENT", 80)
    monkeypatch.setattr(sentences, "BLOCK", 20)
    chance, corpus = random.Random(1), desk.corpus
    lines = re.findall(r"\S+?。", (lessons / "lesson6.txt").read_text("utf-8"))

    def add(name="odd"):
        corpus.add(nlri.Text("\n".join(chance.sample(lines, 6)), name))

    def remove():
        corpus.remove(chance.choice(corpus.documents())["document"])

    def correct():
        row = chance.choice(desk.rows('[pos="noun" & surface="[一-龥]{2}"]'))
        change = chance.choice([{"reading": "ああ"}, {"surface": "|".join(row["surface"])}])
        corpus.correct(desk.save([row | change | {"scope": chance.choice(["here", "all"])}]))

    def reanalyze():
        corpus.reanalyze(settings=nlri.Settings(unit=chance.choice(["short", "word"])))

    add("first")
    add()
    correct()
    steps = [add, remove, correct, reanalyze, corpus.undo]
    for step in [*chance.sample(steps, len(steps)), correct, corpus.undo, corpus.redo]:
        step()
        segments = list(Snapshot.open(corpus.path).segments())
        assert all(isinstance(each, SummarizedSegment) for each in segments)
        assert any(len(each.parts) > 1 for each in segments) and covered(corpus)[0]
        questions = [QUESTIONS[0], ("review", {"limit": 3}), *chance.sample(QUESTIONS, 2)]
        assert answers(corpus, questions) == answers(without_index(corpus), questions), step
    # Readability counts a text's last sentence even if nothing ends it.
    questions = [*QUESTIONS[-3:], ("profile", {"per": "document", "fields": "+readability"})]
    assert answers(corpus, questions) == answers(without_index(corpus), questions)


def test_a_release_that_sorts_otherwise_passes_it_over(indexed, monkeypatch):
    expected = list(nlri.wordlist(indexed))
    monkeypatch.setattr(form_index, "sort_key", lambda sound, spelling: sound)
    assert covered(indexed)[0] == 0
    assert list(nlri.wordlist(indexed)) == expected


def test_a_small_corpus_has_none(shelf):
    assert covered(shelf)[0] == 0
    assert SummarizedSegment not in map(type, Snapshot.open(shelf.path).segments())


def test_a_word_list_is_read_after_its_corpus_is_closed(indexed):
    """The workbench keeps its last report for the next page."""
    expected, report = list(nlri.wordlist(indexed)), nlri.wordlist(indexed)
    for snapshot in report._texts[0].snapshots.values():
        snapshot.database.close()
    assert list(report) == expected
