"""Plays an editor who works down the review and answers from a gold file.

    python -m scripts.simulate_editor GOLD.tsv [--rows 300]

GOLD.tsv has, for each sentence, a line "# TEXT" and a line for each short unit: its surface,
lexeme, lexeme's reading and UniDic tag. The editor reads all like cases of a row, and answers them
at once if one answer fits all. A content word is miscounted unless its cuts and lexeme are right.
"""

import argparse
import re
import tempfile
import warnings
from bisect import bisect_left, bisect_right
from pathlib import Path
from typing import NamedTuple

import nlri
from nlri._corpus.corrections.correction import Piece
from nlri._corpus.corrections.edit import Edit
from nlri._corpus.corrections.queue import ReviewQueue
from nlri._dictionary.amend import pos_of_tag

STEP = 25  # rows that are answered before the queue is looked at again
_NO_CONTENT = ("助詞", "助動詞", "補助記号", "記号", "空白", "名詞-数詞", "名詞-固有名詞")


class CountedUnit(NamedTuple):
    start: int
    end: int
    surface: str
    lexeme: str
    tag: str
    doubt: str | None = None

    @property
    def is_content(self) -> bool:
        is_japanese = re.fullmatch("[ぁ-ヺー々〆\u3400-\U0002ffff]+", self.surface)
        return bool(is_japanese and self.lexeme) and not self.tag.startswith(_NO_CONTENT)

    @property
    def counted_as(self) -> tuple[int, int, str]:
        return self.start, self.end, self.lexeme.partition("-")[0]


def read_gold(path: Path) -> tuple[str, list[CountedUnit]]:
    text, units, at = "", [], 0
    for line in path.read_text("utf-8").splitlines():
        if line.startswith("# "):
            text += line[2:] + "\n\n"
        elif "\t" in line and (surface := line.split("\t")[0].strip()):
            _, lexeme, _, tag = line.split("\t")
            start = text.index(surface, at)
            units.append(CountedUnit(start, at := start + len(surface), surface, lexeme, tag))
    return text, units


def analysed(corpus: nlri.Corpus) -> list[CountedUnit]:
    return list(map(CountedUnit._make, nlri.analyze(corpus, fields=CountedUnit._fields)))


def over(units: list[CountedUnit], start: int, end: int) -> list[CountedUnit]:
    first = bisect_right(units, start, key=lambda unit: unit.end)
    return units[first : bisect_left(units, end, key=lambda unit: unit.start)]


def miscounted(gold: list[CountedUnit], found: list[CountedUnit]) -> set[CountedUnit]:
    counted = {unit.counted_as for unit in found}
    return {unit for unit in gold if unit.is_content and unit.counted_as not in counted}


def answer(
    start: int, end: int, gold: list[CountedUnit], found: list[CountedUnit]
) -> tuple[int, list[Piece]]:
    """Where the right words for a span begin, and what they are; none if it is right."""
    while True:
        wanted = over(gold, start, end)
        got = over(found, wanted[0].start, wanted[-1].end)
        span = min(got[0].start, wanted[0].start), max(got[-1].end, wanted[-1].end)
        if span == (start, end):
            break
        start, end = span
    if [each.counted_as for each in wanted] == [each.counted_as for each in got]:
        return start, []
    return start, [
        Piece.of(
            each.surface,
            lexeme=each.counted_as[2] or each.surface,
            tag=each.tag if each.tag in pos_of_tag() else None,
        )
        for each in wanted
    ]


def edits_for(cases: list[dict], gold: list[CountedUnit], found: list[CountedUnit]) -> list[Edit]:
    edits = []
    for case in cases:
        start, pieces = answer(case["start"], case["end"], gold, found)
        pieces = pieces or [Piece(case["surface"])]
        edits.append(Edit(case["document"], start, pieces, at=case["start"]))
    is_one_answer = len({(each.at - each.start, *each.pieces) for each in edits}) == 1
    return [edits[0]._replace(scope="like")] if is_one_answer else edits


def play(corpus: nlri.Corpus, gold: list[CountedUnit], most: int) -> None:
    found = analysed(corpus)
    wrong = miscounted(gold, found)
    doubted = {each for each in wrong if any(u.doubt for u in over(found, each.start, each.end))}
    print(f"{len(wrong)} content words are miscounted, {len(doubted)} of them in doubt")
    print("rows\tchanged\tmiscounted\tin doubt\testimate\tmended")
    rows = changed = 0
    while True:
        queue, left = ReviewQueue(corpus.path), miscounted(gold, found)
        figures = rows, changed, len(left), len(left & doubted), round(queue.miscounts())
        print(*figures, f"{len(doubted - left) / max(len(doubted), 1):.0%}", sep="\t", flush=True)
        if rows >= most or not len(queue):
            return
        ranks = range(min(STEP, len(queue)))
        answers = [edits_for(queue.cases(rank), gold, found) for rank in ranks]
        rows += len(answers)
        changed += sum(any(edit.pieces[0].said for edit in each) for each in answers)
        corpus._edit([edit for each in answers for edit in each])
        found = analysed(corpus)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("gold", type=Path)
    parser.add_argument("--rows", type=int, default=300)
    arguments = parser.parse_args()
    text, gold = read_gold(arguments.gold)
    warnings.simplefilter("ignore", nlri.NlriWarning)
    with tempfile.TemporaryDirectory() as folder:
        corpus = nlri.Corpus(Path(folder, "review.nlri"))
        corpus.add(nlri.Text(text), settings=nlri.Settings(unit="short", jobs=1))
        play(corpus, gold, arguments.rows)


if __name__ == "__main__":
    main()
