"""Collocates and keywords, against values worked out by hand."""

import pytest
from by_hand import BOOKS, column, keyed
from pytest import approx

import nlri

pytestmark = pytest.mark.filterwarnings("ignore:.*nlri thesaurus install")


def test_collocates_by_hand():
    rows = keyed(nlri.collocates(BOOKS, query="猫", window=1))
    counts = {key: (row["before"], row["after"], row["total"]) for key, row in rows.items()}
    assert counts == {"犬": (1, 1, 3), "馬": (2, 1, 13)}
    # 猫 has 3 hits among 20 words. 犬 is beside it twice, where 3 · 3 / 20 = .45 is expected.
    scores = [rows["犬"][score] for score in ("log_dice", "mi", "t_score")]
    assert scores == approx([13.4150, 2.1520, 1.0960], abs=1e-4)
    assert list(rows) == ["犬", "馬"]
    assert list(keyed(nlri.collocates(BOOKS, query="猫", window=1, sort="frequency"))) == [
        "馬",
        "犬",
    ]


def test_a_window_keeps_to_its_side_and_its_sentence():
    assert column(nlri.collocates(BOOKS, query="犬", left=0, right=9), "count") == {
        "犬": 1, "猫": 1, "鳥": 1, "馬": 1,
    }  # fmt: skip
    assert column(nlri.collocates(BOOKS, query="猫 犬", right=0), "count") == {"犬": 1}


def test_the_fillers_of_a_gap():
    text = nlri.Text("本を読む。本を読んだ。本を読んだ。本を買う。本を。本は高い。")
    rows = nlri.collocates(text, query="本を *", fillers=True)
    shown = [(row["filler"], row["surface"], row["count"], row["share"]) for row in rows]
    assert shown == [("読む", "読ん", 3, 0.6), ("買う", "買う", 1, 0.2)]
    rows = nlri.collocates(BOOKS, query='[surface="犬"] []{0,2} [surface="鳥|馬"]', fillers=True)
    assert column(rows, "count") == {"猫 犬": 1, "": 1}


def test_keywords_by_hand():
    rows = keyed(nlri.keywords(BOOKS[0], against=BOOKS[1:]))
    assert list(rows) == ["鳥", "犬", "猫"]
    # 犬 is 2 in 4 against 1 in 16: 2 (2 ln (2 / .6) + ln (1 / 2.4)). 鳥 is 1 in 4 against none.
    assert [rows["犬"]["log_likelihood"], rows["犬"]["log_ratio"]] == approx([3.0650, 3], abs=1e-4)
    assert [rows["鳥"]["log_likelihood"], rows["鳥"]["log_ratio"]] == approx([3.2189, 3], abs=1e-4)
    same = nlri.keywords(
        BOOKS, where="document=a", against=BOOKS, against_where={"document": ["b", "c"]}
    )
    assert keyed(same) == rows


def test_keywords_need_words_on_both_sides():
    with pytest.raises(nlri.NlriError, match="after --against has no words"):
        nlri.keywords(BOOKS, against=nlri.Text("。"))
