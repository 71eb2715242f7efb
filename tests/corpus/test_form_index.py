"""A large corpus keeps an index of its forms, which must change no answer."""

import sqlite3
from contextlib import closing

import pytest

import nlri
from nlri._corpus.store import form_index, form_writer, forms
from nlri._corpus.store.snapshot import Snapshot

pytestmark = pytest.mark.filterwarnings("ignore::nlri.NlriWarning")

ODD = nlri.Text("ＮＨＫとnhkで、タイの鯛をかいたい。New Yorkの図書\n館で3日、水を飲む。", "odd")
QUESTIONS = [
    *(("wordlist", {"by": by}) for by in ("headword", "surface", "origin", "kanji")),
    ("wordlist", {"sort": "frequency", "fields": "+spellings,doubted", "pos": "content"}),
    ("profile", {"per": "document"}),
    ("collocates", {"query": "水"}),
    *(("concordance", {"query": each}) for each in ("Nhk", "たい", "タイ", "図書館で", "new york")),
    ("concordance", {"query": '[pos="noun"] "を"', "limit": 7, "offset": 2}),
    *(("concordance", {"sort": sort, "limit": 60}) for sort in ("reading", "headword,R1")),
]


@pytest.fixture
def indexed(lessons, monkeypatch):
    monkeypatch.setattr(form_writer, "INDEXED_FROM", 100)
    monkeypatch.setattr(forms, "_FEW_VALUES", 20)
    corpus = nlri.Corpus("indexed.nlri")
    corpus.add([lessons, ODD])
    return corpus


def answers(sources):
    return [list(getattr(nlri, name)(sources, **options)) for name, options in QUESTIONS]


def covered(corpus):
    stored = Snapshot.open(corpus.path).forms
    return stored.form_index.size, len(stored)


def without_index(corpus):
    copy = f"{Snapshot.open(corpus.path).revision}.nlri"
    with closing(sqlite3.connect(corpus.path)) as source, closing(sqlite3.connect(copy)) as plain:
        source.backup(plain)
        plain.executescript("DELETE FROM form_index")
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


def test_it_follows_additions_removals_and_a_reanalysis(indexed, lessons):
    indexed.add(nlri.Text("あめんぼが泳ぐ。", "late"))
    assert len(set(covered(indexed))) == 1
    indexed.remove("odd")
    assert len(set(covered(indexed))) == 1
    assert answers(indexed) == answers(without_index(indexed))
    indexed.reanalyze(settings=nlri.Settings(unit="short"))
    assert len(set(covered(indexed))) == 1
    assert list(nlri.wordlist(indexed)) == list(nlri.wordlist(without_index(indexed)))


def test_a_release_that_sorts_otherwise_passes_it_over(indexed, monkeypatch):
    expected = list(nlri.wordlist(indexed))
    monkeypatch.setattr(form_index, "sort_key", lambda sound, spelling: sound)
    assert covered(indexed)[0] == 0
    assert list(nlri.wordlist(indexed)) == expected


def test_a_small_corpus_has_none(shelf):
    assert covered(shelf)[0] == 0


def test_a_word_list_is_read_after_its_corpus_is_closed(indexed):
    """The workbench keeps its last report for the next page."""
    expected, report = list(nlri.wordlist(indexed)), nlri.wordlist(indexed)
    for snapshot in report._texts[0].snapshots.values():
        snapshot.database.close()
    assert list(report) == expected
