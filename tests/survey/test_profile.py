"""Profiles, against values worked out by hand or from the records of `analyze`."""

from collections import Counter

import pytest
from by_hand import BOOKS, keyed
from pytest import approx

import nlri

pytestmark = pytest.mark.filterwarnings("ignore:.*nlri thesaurus install")


def test_a_profile_by_hand():
    rows = keyed(nlri.profile(BOOKS, per="document"))
    sizes = [(row["tokens"], row["types"], row["new_types"]) for row in rows.values()]
    assert sizes == [(4, 3, 3), (6, 3, 1), (10, 2, 0)]
    # 犬 is taught in the first grade, 鳥 in the second, and 猫 after the sixth.
    assert [rows["a"][f"grade_{each}"] for each in (1, 2, "secondary")] == [0.5, 0.25, 0.25]
    [row] = nlri.profile(nlri.Text("犬がﾊﾟﾝを食べた。"))
    assert (row["group"], row["characters"], row["kanji_types"]) == ("all", 8, 2)
    scripts = [row[f"script_{each}"] for each in ("kanji", "hiragana", "katakana")]
    assert scripts == [0.25, 0.5, 0.25]


def test_shares_are_those_of_the_records(lessons, words):
    [row] = nlri.profile(lessons)
    expected = Counter()
    for word in words:
        number = next(iter(word.thesaurus), "")
        division = "4" if number.startswith("4") else number[:3] or "none"
        expected.update(
            [f"pos_{word.pos}", f"origin_{word.origin or 'none'}", f"thesaurus_{division}"]
        )
    for field, share in row.items():
        if field.startswith(("pos_", "origin_", "thesaurus_")):
            assert share == approx(expected[field] / len(words), abs=1e-6), field


def test_a_group_without_chosen_words_has_no_shares():
    rows = keyed(nlri.profile(BOOKS, per="document", stop=["馬", "猫"]))
    assert (rows["c"]["tokens"], rows["c"]["pos_noun"]) == (0, None)
