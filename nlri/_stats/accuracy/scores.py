"""An engine's words against a whole gold file: the figures, and the places where it fails."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from nlri._stats.accuracy import measures
from nlri._stats.accuracy.gold import Label, Sentence
from nlri._stats.accuracy.lexemes import LEXEME_MEASURES, judge_lexemes, judge_rows
from nlri._stats.accuracy.measures import AlignedWords, Verdict, judge, stretches
from nlri._text.characters import without_spaces

MEASURES = (*measures.MEASURES, *LEXEME_MEASURES)

# Both kinds of gold give these, each about its own kind of error.
_OF_DOUBTS = "doubted", "caught"
_SHOWN = {
    "words": (),
    "caught": ("reading", "pos"),
    "counted": ("lexeme",),
    "silent": ("lexeme",),
    "function": ("lexeme", "tag"),
}


class Figure(NamedTuple):
    measure: str
    percent: float
    hits: int
    out_of: float


class Miss(NamedTuple):
    line: int
    expected: str
    found: str
    text: str


def is_by_lexeme(sentences: Sequence[Sentence]) -> bool:
    """Whether gold has UniDic's lexemes and tags, and none of our own parts of speech."""
    words = [word for sentence in sentences for word in sentence.words]
    return any(word.tag for word in words) and not any(word.pos for word in words)


class Scores:
    def __init__(self, sentences: Sequence[Sentence], found: list[Label], *, allow_q: bool) -> None:
        placed = [
            (sentence, word._replace(surface=surface))
            for sentence in sentences
            for word in sentence.words
            if (surface := without_spaces(word.surface))
        ]
        self._homes, gold = [home for home, _ in placed], [word for _, word in placed]
        self._allow_q, self._by_lexeme = allow_q, is_by_lexeme(sentences)
        self._has_tags = any(word.tag for word in gold)
        self._tagged = self._has_tags or any(word.pos for word in gold)
        self._judged = [(stretch, self._judge(stretch)) for stretch in stretches(gold, found)]
        self._rows = judge_rows(gold, found)

    def _judge(self, stretch: AlignedWords) -> list[Verdict]:
        of_words = judge(stretch, tagged=self._tagged, allow_q=self._allow_q)
        if not self._has_tags:
            return of_words
        of_lexemes = list(judge_lexemes(stretch))
        main, other = (of_lexemes, of_words) if self._by_lexeme else (of_words, of_lexemes)
        return main + [each for each in other if each.measure not in _OF_DOUBTS]

    def figures(self) -> Iterator[Figure]:
        hits: dict[str, int] = defaultdict(int)
        totals: dict[str, float] = defaultdict(float)
        for verdict in chain([self._rows], *(verdicts for _, verdicts in self._judged)):
            hits[verdict.measure] += verdict.right
            totals[verdict.measure] += verdict.total
        for measure in MEASURES:
            if total := totals[measure]:
                percent = round(100 * hits[measure] / total, 2)
                yield Figure(measure, percent, hits[measure], total if total % 1 else int(total))

    def misses(self, measure: str) -> Iterator[Miss]:
        shown = "silent" if measure == "caught" and self._by_lexeme else measure
        fields = _SHOWN.get(shown, (measure.partition("_")[0],))
        at = 0
        for (gold, found), verdicts in self._judged:
            own = (each for each in verdicts if each.measure == measure)
            # The hits of `silent` are errors.
            if any(each.right if measure == "silent" else each.right < each.total for each in own):
                line, text, _ = self._homes[at]
                yield Miss(line, _show(gold, fields), _show(found, fields), text)
            at += len(gold)


def _show(words: Sequence[Label], fields: Sequence[str]) -> str:
    """Words with what a measure looks at: 待っ/まっ | て/て."""
    return " | ".join(
        "/".join([word.surface, *(getattr(word, field) for field in fields)]) for word in words
    )
