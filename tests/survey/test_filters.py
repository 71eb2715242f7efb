"""`--pos`, `--where`, and the lists of `--stop` and `--known`."""

import pytest
from by_hand import BOOKS, column, keyed
from pytest import approx

import nlri

pytestmark = pytest.mark.filterwarnings("ignore:.*nlri thesaurus install")


def test_pos_and_stop_choose_rows_but_change_no_rate():
    rows = keyed(nlri.wordlist(BOOKS, stop=["馬"]))
    assert list(rows) == ["犬", "鳥", "猫"]
    assert (rows["犬"]["per_10k"], rows["犬"]["dispersion"], rows["鳥"]["coverage"]) == (
        1500,
        0.5,
        1,
    )
    assert column(nlri.wordlist(BOOKS, pos="記号, verb"), "count") == {"。": 4}


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        ("grade=2年", {"犬", "猫"}),
        ("grade＝２年", {"犬", "猫"}),
        ("grade=1*", {"犬", "馬", "猫", "象"}),
        ("grade=", {"鳥"}),
        (["grade=", "grade=2年"], {"犬", "猫", "鳥"}),
        ({"grade": "2年", "document": "graded.csv"}, {"犬", "猫"}),
    ],
)
def test_where(graded, where, expected):
    assert set(keyed(nlri.wordlist(graded, where=where))) == expected


@pytest.mark.parametrize(
    ("name", "content", "encoding"),
    [
        ("stop.txt", "# animals\r\n犬\r\n\r\n猫\tねこ\r\n", "cp932"),
        ("stop.txt", "犬、猫", "utf-16"),
        ("stop.txt", "count\theadword\n3\t犬\n3\t猫\n", "utf-8"),
        ("stop.csv", "犬\n猫\n", "utf-8-sig"),
        ("stop.csv", "1,犬,いぬ\n2,猫,ねこ\n", "cp932"),
        ("stop.csv", "注,見出し語\n鳥,犬\n馬,猫\n", "cp932"),
    ],
)
def test_a_list_of_words_as_people_save_it(tmp_path, name, content, encoding):
    (tmp_path / name).write_bytes(content.encode(encoding))
    assert list(keyed(nlri.wordlist(BOOKS, stop=tmp_path / name))) == ["馬", "鳥"]


@pytest.mark.parametrize("ending", ["csv", "tsv", "xlsx"])
def test_a_word_list_serves_as_the_known_words(tmp_path, ending):
    nlri.wordlist(BOOKS[0]).write(tmp_path / f"known.{ending}")
    report = nlri.profile(BOOKS, per="document", known=tmp_path / f"known.{ending}")
    assert column(report, "known_tokens") == approx({"a": 1, "b": 2 / 6, "c": 0.1}, abs=1e-6)
    assert column(report, "known_types") == approx({"a": 1, "b": 2 / 3, "c": 0.5}, abs=1e-6)


def test_a_listed_word_covers_its_other_spellings_but_no_homophone():
    rows = keyed(nlri.wordlist(nlri.Text("子供は歯をみがきます。"), stop=["子ども", "は", "ます"]))
    assert "歯" in rows and not {"子供", "は", "ます"} & set(rows)


def test_a_word_may_hold_a_space(tmp_path):
    text = nlri.Text("New Yorkへ行く。")
    (tmp_path / "known.txt").write_text("New York\n", "utf-8")
    [row] = nlri.profile(text, known=tmp_path / "known.txt")
    assert (row["characters"], row["script_alphabet"], row["known_tokens"]) == (10, 0.7, 0.333333)
    assert set(keyed(nlri.collocates(text, query="new york"))) == {"へ", "行く"}
