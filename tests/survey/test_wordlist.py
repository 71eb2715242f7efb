"""Word lists, against values worked out by hand or from the records of `analyze`."""

import io
import json
import re
from collections import Counter

import pytest
from by_hand import BOOKS, column, keyed
from pytest import approx

import nlri
from nlri._corpus.columns import Columns
from nlri._corpus.open import Texts
from nlri._corpus.selection import Selection
from nlri._model.fields import OPTIONAL_FIELDS
from nlri._stats.survey.row_filter import key_fields, row_filter

pytestmark = pytest.mark.filterwarnings("ignore:.*nlri thesaurus install")


def test_a_word_list_by_hand():
    rows = keyed(nlri.wordlist(BOOKS))
    assert list(rows) == ["犬", "馬", "鳥", "猫"]
    assert [row["count"] for row in rows.values()] == [3, 13, 1, 3]
    assert [row["per_10k"] for row in rows.values()] == [1500, 6500, 500, 1500]
    assert [row["coverage"] for row in rows.values()] == [0.8, 0.65, 1, 0.95]
    assert [row["documents"] for row in rows.values()] == [2, 2, 1, 3]
    # The books are .2, .3 and .5 of the whole. 犬: (|2/3 - .2| + |1/3 - .3| + |0 - .5|) / 2.
    assert [row["dispersion"] for row in rows.values()] == approx([0.5, 0.2, 0.8, 1 / 6], abs=1e-6)
    assert rows["馬"]["first"] == {"document": "b", "line": 1}
    assert (rows["犬"]["reading"], rows["犬"]["roman"], rows["犬"]["pos"]) == (
        "いぬ",
        "inu",
        "noun",
    )


def test_orders_and_cut_offs():
    assert list(keyed(nlri.wordlist(BOOKS, sort="frequency"))) == ["馬", "犬", "猫", "鳥"]
    assert list(keyed(nlri.wordlist(BOOKS, sort="first"))) == ["犬", "猫", "鳥", "馬"]
    assert list(keyed(nlri.wordlist(BOOKS, min_count=3))) == ["犬", "馬", "猫"]
    assert column(nlri.wordlist(BOOKS, sort="frequency", limit=1), "coverage") == {"馬": 0.65}


@pytest.mark.parametrize("by", ["headword", "surface", "pos", "origin", "thesaurus", "kanji"])
def test_each_key_is_counted_as_in_the_records(by, lessons, words):
    def keys(word):
        if by == "kanji":
            return re.findall("[一-鿿]", word.surface)
        return [next(iter(word.thesaurus), None) if by == "thesaurus" else getattr(word, by)]

    expected = Counter((key, word.document) for word in words for key in keys(word))
    documents = list(dict.fromkeys(word.document for word in words))
    counts, firsts = Counter(), {}
    for row in nlri.wordlist(lessons, by=by, per="document", sort="first"):
        assert row["count"] == sum(row[document] for document in documents)
        counts += {(row[by], document): row[document] for document in documents}
        firsts.setdefault(row[by], row["first"])
    assert counts == expected
    expected_firsts = {}
    for word in words:
        for key in keys(word):
            expected_firsts.setdefault(key, {"document": word.document, "line": word.line})
    assert list(firsts.items()) == list(expected_firsts.items())


def test_the_options_of_a_concordance_mean_the_same_here():
    [row] = nlri.wordlist(nlri.Text("富士"), system="kunrei")
    assert row["roman"] == "huzi"
    assert list(nlri.wordlist(BOOKS, limit=0)) == []
    assert list(keyed(nlri.wordlist(BOOKS, min_count=0, stop=["馬"]))) == ["犬", "鳥", "猫"]


def test_spellings_share_a_row():
    counts = column(nlri.wordlist(nlri.Text("子供が分かる。子どもがわかった。")), "count")
    assert (counts["子供"], counts["分かる"]) == (2, 2)


def test_the_uses_of_a_word_that_does_not_conjugate_share_a_row(tmp_path):
    (tmp_path / "own.tsv").write_text(
        "surface\treading\theadword\tpos\n"
        "朝\tあさ\t朝\tnoun\nアサ\tあさ\t朝\tadverb\n麻\tあさ\t朝\tinterjection\n",
        "utf-8",
    )
    texts = [nlri.Text("アサ。", "a"), nlri.Text("朝。朝。麻。", "b")]
    settings = nlri.Settings(dictionary=tmp_path / "own.tsv")

    def rows(**options):
        report = nlri.wordlist(texts, settings=settings, **options)
        return {(row["pos"], row["count"]) for row in report}

    assert rows() == {("noun", 3), ("interjection", 1)}
    assert rows(pos="adverb") == {("adverb", 1)}
    assert rows(new="document=b") == {("interjection", 1)}


def test_kanji_have_their_grade():
    rows = nlri.wordlist(nlri.Text("人々が鯛と亜鉛を見学した。"), by="kanji")
    assert [(row["kanji"], row["grade"]) for row in rows] == [
        *(("亜", "secondary"), ("鉛", "secondary"), ("学", "1"), ("見", "1"), ("人", "1")),
        ("鯛", "other"),
    ]


def test_a_name_is_not_counted_with_its_namesake():
    text = nlri.Text("作者は森 鴎外だ。深い森の中を歩く。森の木。")
    rows = [row for row in nlri.wordlist(text, fields="+tag") if row["headword"] == "森"]
    assert {(row["tag"][:7], row["count"]) for row in rows} == {
        ("名詞-固有名詞", 1),
        ("名詞-普通名詞", 2),
    }
    assert set(keyed(nlri.wordlist(text, pos="固有名詞"))) == {"森", "鴎外"}
    assert column(nlri.wordlist(text, where="tag=固有名詞"), "count") == {"森": 1, "鴎外": 1}


def test_lexemes_are_counted_as_in_the_records(lessons):
    key, short = ["lexeme", "lexeme_reading", "tag"], nlri.Settings(unit="short")
    words = nlri.analyze(lessons, fields=[*key, "pos"], settings=short)
    expected = Counter(word[:3] for word in words if word.pos != "sign")
    report = nlri.wordlist(lessons, by="lexeme", settings=short)
    assert report.fields[:3] == tuple(key)
    assert {tuple(map(row.get, key)): row["count"] for row in report} == expected
    assert expected["為る", "スル", "動詞-非自立可能"]


def test_ranks_and_spellings():
    assert column(nlri.wordlist(BOOKS, fields="+rank"), "rank") == {
        "馬": 1,
        "犬": 2,
        "猫": 2,
        "鳥": 4,
    }
    text = nlri.Text("子供がわかる。子どもが分かった。子どもがわかれば")
    report = nlri.wordlist(text, pos="content", fields="headword,spelling,spellings")
    assert column(report, "spelling") == {"子供": "子ども", "分かる": "わかる"}
    assert column(report, "spellings")["子供"] == (
        {"spelling": "子ども", "count": 2},
        {"spelling": "子供", "count": 1},
    )
    report.write(file := io.StringIO(), format="tsv")
    assert "子供\t子ども\t子ども:2 子供:1\n" in file.getvalue()


def test_doubts_are_counted_as_in_the_records(lessons, words):
    rows = nlri.wordlist(lessons, by="surface", fields="surface,doubted")
    doubted = +Counter(column(rows, "doubted"))
    assert doubted and doubted == Counter(word.surface for word in words if word.doubt)


def test_parts_of_speech_by_origin(lessons, words):
    for row in nlri.wordlist(lessons, by="pos", per="origin"):
        for origin in ("native", "sino", "foreign"):
            own = [word for word in words if (word.pos, word.origin) == (row["pos"], origin)]
            assert row[origin] == len(own)
            assert len({word.headword for word in own}) <= row[f"{origin} types"] <= len(own)
    [row] = nlri.wordlist(nlri.Text("犬 猫 犬 学校 学校"), by="pos", per="origin")
    assert list(row.values())[-4:] == [3, 2, 2, 1]


def test_a_column_of_the_text_outranks_a_field_of_the_words(tmp_path):
    (tmp_path / "essays.csv").write_text("level,text\nN5,環境を守る。\nN3,犬が走る。\n", "utf-8")
    report = nlri.wordlist(tmp_path / "essays.csv", where="level=N5", pos="noun")
    assert list(keyed(report)) == ["環境"]


def test_an_exact_value():
    texts = [nlri.Text("犬", "a.txt"), nlri.Text("猫", "b/a.txt"), nlri.Text("馬", "*")]
    assert list(keyed(nlri.wordlist(texts, where="document==a.txt"))) == ["犬"]
    assert list(keyed(nlri.wordlist(texts, where="document==*"))) == ["馬"]


@pytest.mark.parametrize("by", ["headword", "lexeme", "kanji", "thesaurus", "level", "tag"])
def test_a_row_leads_back_to_its_words(by, lessons):
    text = lessons / "lesson5.txt"
    [passage] = Texts(text, nlri.Settings(), OPTIONAL_FIELDS)
    forms, selection = Columns(passage.forms), Selection()
    for row in nlri.wordlist(text, by=by, fields=[*key_fields(by), "count"]):
        found = row_filter(by, row, selection.levels)(forms)[passage.ids] & selection.mask(passage)
        assert found.sum() == row["count"] or (by == "kanji" and 0 < found.sum() < row["count"])


def test_numbered_groups_come_in_order_of_number(graded):
    report = nlri.wordlist(graded, per="grade", parts="grade")
    assert report.fields[-3:] == ("2年", "10年", "(none)")
    assert column(report, "10年") == {"犬": 1, "馬": 1, "象": 1, "鳥": 0, "猫": 1}
    assert column(report, "dispersion")["鳥"] == approx(6 / 7, abs=1e-6)
    new = column(nlri.profile(graded, per="grade"), "new_types")
    assert new == {"2年": 2, "10年": 2, None: 1}
    assert list(keyed(nlri.wordlist(graded, new="grade=10年"))) == ["馬", "象"]
    assert column(nlri.wordlist(graded, new="grade=2年"), "first")["犬"]["line"] > 1


def test_a_group_does_not_overwrite_a_field_of_its_name():
    [row] = nlri.wordlist([nlri.Text("犬。犬。", "a"), nlri.Text("犬。", "count")], per="document")
    assert (row["count"], row["count (document)"]) == (3, 1)


def test_the_new_words_of_a_lesson(cli, lessons):
    done = cli("wordlist", lessons, "--new", "document=lesson3.txt", "--format", "jsonl")
    rows = {row["headword"]: row for row in map(json.loads, done.out.splitlines())}
    assert "太陽" in rows and "雨" not in rows and "時計" not in rows
    assert rows["太陽"]["first"] == {"document": (lessons / "lesson3.txt").as_posix(), "line": 6}
    assert "終わりません。【太陽】が海を" in rows["太陽"]["context"]
    third = list(nlri.profile(lessons, per="document"))[2]
    assert len(done.out.splitlines()) == third["new_types"]
