"""Derives connections.tsv by counting what stands in front of each particle and auxiliary."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import pairwise
from pathlib import Path

from nlri._engine.method1980.connections import Connection, ConnectionTable
from nlri._engine.method1980.runs import STOPS
from nlri._engine.method1980.tags import NOUN, NOUNS, Tag
from scripts.tables.paper_samples import SampleWord, stories, treebank
from scripts.tables.paper_teacher import write_table

NOTES = """
The connection table of the 1980 method. The paper prints the row for を;
scripts/tables/paper_connections.py counted the others.
words: the particles and auxiliaries that may precede the word; 。 is the start of a sentence,
and 、 of a clause. Any other run is recut.
codes: the classes that may precede it (see docs/method-1980.md). forced: the class that a
word of any other class is given.
Sources: UD Japanese GSD (CC BY-SA 4.0), and Aozora Bunko as tagged by SudachiPy.
"""
_BEFORE_WO = "と から まで の だけ ばかり こそ さえ すら のみ など ぐらい"
PRINTED = {"を": Connection(frozenset(_BEFORE_WO.split()), (NOUN,), NOUN)}
LEAST_COUNT = 8
# The least shares of a word's occurrences that allow a function word, and a class, in front of it.
LEAST_WORD_SHARE = 0.0003
LEAST_CLASS_SHARE = 0.01


def build(data: Path, out: Path) -> None:
    table = count_connections([*treebank(data), *stories(data)])
    rows = [
        (word, " ".join(sorted(row.words)), " ".join(map(str, row.tags)), row.forced)
        for word, row in sorted(table.items())
    ]
    header = "word", "words", "codes", "forced"
    write_table(out / "derived" / "connections.tsv", NOTES, [header, *rows])


def count_connections(sentences: Iterable[list[SampleWord]]) -> ConnectionTable:
    words: dict[str, Counter[str]] = defaultdict(Counter)
    tags: dict[str, Counter[Tag]] = defaultdict(Counter)
    for sentence in sentences:
        for front, word in pairwise([SampleWord("。", Tag("Y")), *sentence]):
            if not word.tag.is_function:
                continue
            if front.tag.is_function or front.surface in STOPS:
                words[word.surface][STOPS.get(front.surface, front.surface)] += 1
            elif front.tag.kind != "Y":
                tags[word.surface][NOUN if front.tag.kind in NOUNS else front.tag] += 1
    table = ConnectionTable()
    for word, counts in tags.items():
        total = counts.total() + words[word].total()
        if total >= LEAST_COUNT:
            table[word] = Connection(
                frozenset(
                    front for front, n in words[word].items() if n > LEAST_WORD_SHARE * total
                ),
                tuple(
                    tag for tag, n in counts.most_common() if n > LEAST_CLASS_SHARE * counts.total()
                ),
                counts.most_common(1)[0][0],
            )
    table.update(PRINTED)
    return table
