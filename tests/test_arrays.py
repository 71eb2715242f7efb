"""Hashing and the trie, held to Python's own dictionaries and strings."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nlri._arrays.hashing import Index, hash_spans, hash_strings, scatter
from nlri._arrays.strings import code_points
from nlri._dictionary.trie import Trie

WORDS = st.text("あいう𠮷", min_size=1, max_size=4)


@pytest.mark.parametrize("size", [0, 1, 7, 20_000])
def test_an_index_finds_its_keys_and_no_others(size):
    keys = scatter(np.arange(1, 2 * size + 10))
    index, places = Index(keys[:size]), [*range(size), *[size] * (size + 9)]
    assert index.find(keys).tolist() == places
    assert list(map(index.find_one, keys.tolist())) == places


@given(st.lists(WORDS, min_size=1, unique=True), st.lists(WORDS))
def test_a_trie_knows_each_string_by_its_place(strings, others):
    trie = Trie(strings)
    for each in [*strings, *others, ""]:
        assert trie.get(each) == (strings.index(each) if each in strings else -1)


def test_a_stretch_of_text_has_the_key_of_its_string():
    text, starts, ends = "東京都𠮷田", np.array([0, 1, 0, 3]), np.array([2, 3, 5, 4])
    keys = hash_strings(["東京", "京都", text, "𠮷"] * 2000)
    assert keys.tolist() == hash_spans(code_points(text), starts, ends).tolist() * 2000
