"""Training text for the tables of the 1980 method, as SudachiPy cuts, reads and tags it."""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from sudachipy import Dictionary

from nlri._engine.numbers import Numbers
from nlri._files.tables import Tables
from nlri._text.characters import to_hiragana

# Aozora Bunko works in modern spelling. None of them is in a gold file.
STORIES = ("botchan.txt", "chawan.txt", "ginga.txt", "kokoro.txt", "yuki.txt")
# Where the teacher's first choice is not the everyday one.
_EVERYDAY = {
    ("私", "わたくし"): "わたし",
    ("日本", "にっぽん"): "にほん",
    ("言う", "ゆう"): "いう",
    ("何", "なん"): "なに",
}
_AOZORA_MARKUP = re.compile("《.*?》|｜|※?［＃.*?］|\u3000")


class TaggedUnit(NamedTuple):
    """A short unit or a compound, with UniDic's part of speech and conjugation."""

    surface: str
    reading: str
    tags: tuple[str, ...] = ("",) * 6
    lemma: str = ""


@cache
def _tokenizer():
    return Dictionary(dict="core").tokenizer()


@cache
def _numbers() -> Numbers:
    return Numbers.load(Tables())


def teach(sentence: str) -> list[TaggedUnit]:
    units = []
    for morpheme in _tokenizer().tokenize(sentence):
        surface, reading = morpheme.surface(), to_hiragana(morpheme.reading_form())
        reading = _EVERYDAY.get((surface, reading), reading)
        units.append(
            TaggedUnit(surface, reading, morpheme.part_of_speech(), morpheme.dictionary_form())
        )
    # A character that the teacher expands (…) leaves empty units behind it.
    return _with_counters([unit for unit in units if unit.surface])


def _with_counters(units: list[TaggedUnit]) -> list[TaggedUnit]:
    """Read numerals and their counters by our tables: the teacher says さんぽん for 三本."""
    for at, (number, counter) in enumerate(pairwise(units)):
        counts = "助数詞" in counter.tags[2] or counter.tags[0] == "接尾辞"
        if number.tags[1] == "数詞" and counts and _numbers().is_counter(counter.surface):
            after = units[at - 1].surface if at else ""
            front, behind = _numbers().read(number.surface, counter.surface, after=after)
            units[at : at + 2] = number._replace(reading=front), counter._replace(reading=behind)
    return units


def story_sentences(data: Path) -> Iterator[str]:
    for name in STORIES:
        text = (data / "files" / name).read_text("cp932")
        body = re.split("-{20,}", text)[-1].partition("底本：")[0]
        yield from re.findall("[^。\n]+。?」?", _AOZORA_MARKUP.sub("", body))


def gold_sentences(path: Path) -> Iterator[tuple[str, list[list[str]]]]:
    """Each sentence of a gold file, with the cells of its words."""
    for block in path.read_text("utf-8").split("\n\n"):
        if lines := block.strip("\n").splitlines():
            yield lines[0].removeprefix("# "), [line.split("\t") for line in lines[1:]]


def write_table(path: Path, notes: str, rows: Iterable[Iterable[object]]) -> None:
    """Write `notes` as comment lines, and then the rows, of which the first is the header."""
    lines = [f"# {line}" for line in notes.strip().splitlines()]
    lines += ["\t".join(map(str, row)).rstrip("\t") for row in rows]
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join(lines) + "\n", "utf-8", newline="\n")
