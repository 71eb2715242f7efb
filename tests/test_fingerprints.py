"""Words are grouped by fingerprint, which must tell them apart just as their values do."""

from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nlri
from nlri._arrays.grouping import numbered
from nlri._arrays.hashing import hash_rows
from nlri._corpus import fingerprints

cells = st.text("あい𠮷\t\0", max_size=3)


@given(st.lists(st.tuples(cells, cells, cells)))
def test_rows_get_the_same_number_only_if_they_are_equal(rows):
    columns = [fingerprints.of_values(row[place] for row in rows) for place in range(3)]
    distinct = list(dict.fromkeys(rows))
    numbers = numbered(hash_rows(columns))
    assert numbers.tolist() == list(map(distinct.index, rows))


@given(st.lists(st.integers(0, 40) | st.integers(2**64 - 40, 2**64 - 1)))
def test_keys_that_differ_only_in_their_low_bits_stay_apart(keys):
    distinct = list(dict.fromkeys(keys))
    numbers = numbered(np.array(keys, np.uint64))
    assert numbers.tolist() == list(map(distinct.index, keys))


def test_a_word_is_the_same_word_in_a_corpus_and_in_a_file(samples, tmp_path):
    wrapped = nlri.Text("子どもたちは大きな図書\n館へ行った。", "wrapped")
    sources = [samples / "lessons", wrapped]
    corpus = nlri.Corpus(tmp_path / "lessons.nlri")
    corpus.add(sources)

    def counts(sources):
        rows = nlri.wordlist(sources)
        return Counter(
            {(row["headword"], row["reading"], row["pos"]): row["count"] for row in rows}
        )

    with pytest.warns(nlri.NlriWarning, match="counted each time"):
        assert counts([corpus, *sources]) == counts(sources) + counts(sources)
