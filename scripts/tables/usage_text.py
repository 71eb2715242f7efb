"""The text that the built-in model of `nlri check` is learnt from."""

import csv
import lzma
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

import nlri
from nlri._analysis.pipeline import Pipeline
from nlri._arrays.hashing import Ints, Keys, hash_strings
from nlri._corpus.columns import Columns
from nlri._model.fields import OPTIONAL_FIELDS, Form
from nlri._sources.read import read_documents
from nlri._usage.findings import numbered
from nlri._usage.grammar import UsageGrammar
from nlri._usage.stream import Stream, describe

CHILDREN, PROSE, ENCYCLOPEDIA = range(3)
# The encyclopedia is cut into works of so many lines.
WORK_LINES = 200
_NOTATION = re.compile("《[^》]*》|｜|［＃[^］]*］")


class TrainingStream(NamedTuple):
    """The forms of the `stream`, after EDGE, and the `work` of each of its sentences.

    For each work there is its kind and its credit.
    """

    forms: list[Form]
    stream: Stream
    work: Ints
    kinds: Ints
    credits: list[str]


def works(data: Path) -> Iterator[tuple[int, str, str]]:
    for kind, name in ((CHILDREN, "children"), (PROSE, "prose")):
        text = lzma.decompress((data / "stories" / f"{name}.txt.xz").read_bytes()).decode()
        for work in re.split("^# ", _NOTATION.sub("", text), flags=re.MULTILINE)[1:]:
            heading, _, body = work.partition("\n")
            title, _, author = heading.partition("\t")
            yield kind, f"{author}「{title}」", body
    for file in sorted((data / "corpus").glob("*.txt")):
        lines = file.read_text("utf-8").splitlines()
        for start in range(0, len(lines), WORK_LINES):
            yield ENCYCLOPEDIA, "", "\n".join(lines[start : start + WORK_LINES])


def analyse(data: Path, grammar: UsageGrammar) -> TrainingStream:
    kinds, credits, bodies = zip(*works(data), strict=True)
    settings = nlri.Settings(lines="keep", jobs=1)
    pipeline = Pipeline(settings, OPTIONAL_FIELDS - {"thesaurus"})
    if pipeline.provenance()["thesaurus"] != "starter":
        sys.exit("Nothing of the Bunrui Goi Hyo may be shipped; uninstall it first")
    documents = (
        document
        for number, body in enumerate(bodies)
        for document in read_documents(nlri.Text(body, str(number)), settings)
    )
    work = []

    def passages() -> Iterator:
        for passage in pipeline.passages(documents):
            work.extend([int(passage.outline.name)] * len(np.unique(passage.sentences)))
            yield passage

    forms, ids, lengths = numbered(passages())
    stream = Stream.of_sentences(describe(Columns(forms), grammar), ids, lengths)
    return TrainingStream(forms, stream, np.array(work), np.array(kinds), list(credits))


def taught_words(data: Path) -> Keys:
    """The spellings in the lists of the JLPT's levels, but for the hardest."""
    files = (data / "levels" / f"n{level}.csv" for level in (5, 4, 3, 2))
    rows = [row for file in files for row in csv.DictReader(file.read_text("utf-8").splitlines())]
    words = [row[column] for row in rows for column in ("kana", "kanji") if row[column]]
    return hash_strings([*words, *(f"{word}する" for word in words)])
