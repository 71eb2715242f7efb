"""The paper's flow chart, from a line of text to its classified words."""

from collections.abc import Sequence
from typing import NamedTuple, Self

from nlri._engine.base import Span
from nlri._engine.kanji import KanjiTable
from nlri._engine.method1980.classes import ClassTable
from nlri._engine.method1980.classify import by_connection, by_ending
from nlri._engine.method1980.connections import ConnectionTable
from nlri._engine.method1980.endings import EndingRules
from nlri._engine.method1980.gaps import Gap, settle_gaps
from nlri._engine.method1980.joins import join_compound_verbs, join_fragments
from nlri._engine.method1980.runs import RunCheck
from nlri._engine.method1980.segment import cut_words, decide_gaps
from nlri._engine.method1980.strings import RowMatch, StringTable
from nlri._engine.method1980.token import Token
from nlri._files.tables import Tables


class Trace(NamedTuple):
    """What each stage made of a line. The last is the result."""

    line: str
    matched: list[RowMatch]
    run_check: RunCheck
    recut: list[RowMatch]
    gaps: list[Gap]
    cut: list[Token]
    mended: list[Token]
    classified: list[Token]
    connected: list[Token]
    words: list[Token]


class Flow(NamedTuple):
    classes: ClassTable
    strings: StringTable
    kanji: KanjiTable
    endings: EndingRules
    connections: ConnectionTable

    @classmethod
    def load(cls, tables: Tables) -> Self:
        return cls(
            ClassTable.load(tables),
            StringTable.load(tables),
            tables.compiled("kanji", KanjiTable.load, "kanji.tsv", "kanji-codes.tsv"),
            EndingRules.load(tables),
            ConnectionTable.load(tables),
        )

    def run(self, line: str, pinned: Sequence[Span] = ()) -> Trace:
        settled = settle_gaps(line, self.kanji, pinned)
        matched = self.strings.match(line, settled)
        run_check = RunCheck(line, settled, self.strings, self.connections)
        recut = run_check.recut(matched)
        gaps = decide_gaps(line, settled, recut, self.classes)
        cut = cut_words(line, gaps, recut)
        mended = join_fragments(line, cut, settled)
        classified = by_ending(line, mended, self.endings)
        connected = by_connection(line, classified, self.connections)
        words = join_compound_verbs(line, connected, settled)
        return Trace(
            line, matched, run_check, recut, gaps, cut, mended, classified, connected, words
        )
