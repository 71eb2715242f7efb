"""Derives strings.tsv: the 300 rows that, by measurement, do the engine most good.

Candidates are the words, endings and short runs of words in the training text. The engine is run
with and without each, on the phrases that hold its string, and the best is added, again and again.
Rows that later ones have made useless are dropped, and their places filled.
"""

import heapq
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import accumulate, pairwise, takewhile
from pathlib import Path
from typing import NamedTuple

from nlri._engine.kanji import KanjiTable
from nlri._engine.method1980.classes import ClassTable
from nlri._engine.method1980.endings import EndingRules
from nlri._engine.method1980.flow import Flow
from nlri._engine.method1980.strings import LONGEST, StringRow, StringTable
from nlri._engine.method1980.tags import NOUNS, Tag
from nlri._files.tables import Tables
from nlri._text.characters import HIRAGANA, Script, script_of
from scripts.tables.paper_connections import count_connections
from scripts.tables.paper_samples import SampleWord, stories, treebank
from scripts.tables.paper_teacher import write_table

NOTES = """
The string table of the 1980 method. The paper prints six rows;
scripts/tables/paper_strings.py chose the others by measurement.
lengths: of the words that the string is cut into. ~ at an end: that word runs on into the
text beside the string.
codes: each word's part of speech and conjugated form (see docs/method-1980.md).
Sources: UD Japanese GSD (CC BY-SA 4.0), and Aozora Bunko as tagged by SudachiPy.
"""
SIZE = 300
PRINTED = {"が": "R", "の": "R", "た": "P+", "で": "Q9", "れ": "P#", "こう し た": "C E9 P"}
# The paper's examples show that its table had these too.
IMPLIED = "を に は て な か ば ね ん られ ませ でし だっ いる いく ください"
ROUNDS = 3
LEAST_COUNT = 5
# A row with an open end must serve so many different words.
LEAST_HOSTS = 4
MOST_WORDS = 3
LONGEST_PIECE = 3
# A candidate is tried on at most so many phrases, evenly spread.
SAMPLE = 250
# A function word is Q, and a form is # or %, if its second value has this share.
LEAST_SECOND_SHARE = 0.05
# What a rightly cut word with the wrong class costs, where a wrong cut costs 1 for each word.
CLASS_ERROR = 2
_KANA = re.compile(f"[{HIRAGANA}]")
# Phrases end in such places, so the harm of a row that joins across one would go unmeasured.
_SEAM = re.compile(f"[のにはをがとでてたなもへ][^{HIRAGANA}、]")

Phrase = tuple[SampleWord, ...]


def build(data: Path, out: Path) -> None:
    """Needs the kanji table that paper_kanji has written to `out`."""
    rows = choose_rows(list(treebank(data)), list(stories(data)), Tables(out))
    cells = [(row.string, _lengths(row), " ".join(map(str, row.tags))) for row in sorted(rows)]
    write_table(out / "derived" / "strings.tsv", NOTES, [("string", "lengths", "codes"), *cells])


def choose_rows(
    news: list[list[SampleWord]], tales: list[list[SampleWord]], tables: Tables
) -> list[StringRow]:
    sentences = news + tales
    phrases = Counter(phrase for sentence in sentences for phrase in _phrases(sentence))
    candidates = _candidates(phrases)
    given = [_printed(words, codes) for words, codes in PRINTED.items()]
    given += [row for row in candidates if str(row) in IMPLIED.split()]
    flow = Flow(
        ClassTable.load(tables),
        StringTable(given),
        KanjiTable.load(tables),
        EndingRules.load(tables),
        count_connections(sentences),
    )
    state = TableSearch(flow, phrases, given)
    fixed = {row.string for row in given}
    # What only the stories have is mostly their names and dialect.
    text = "".join(word.surface for sentence in news for word in sentence)
    candidates = [row for row in candidates if row.string not in fixed and row.string in text]
    for round_ in range(1, ROUNDS + 1):
        state.fill(candidates, SIZE * round_ // ROUNDS)
        state.thin(fixed, SIZE // 10)
    state.fill(candidates, SIZE)
    return list(state.rows.values())


class GoldPhrase(NamedTuple):
    """A phrase, how often it occurs, and the right class for each word's span."""

    text: str
    count: int
    words: dict[tuple[int, int], Tag]


class TableSearch:
    """A growing string table, and the errors that the engine makes with it."""

    def __init__(self, flow: Flow, phrases: Counter[Phrase], rows: list[StringRow]) -> None:
        self.rows = {row.string: row for row in rows}
        self._flow = flow
        self._cases = [_case(phrase, count) for phrase, count in phrases.items()]
        self._errors: dict[int, int] = {}
        self._with_character: dict[str, list[int]] = defaultdict(list)
        for index, case in enumerate(self._cases):
            for character in set(case.text):
                self._with_character[character].append(index)
        self._holding = cache(self._find)

    def fill(self, candidates: list[StringRow], size: int) -> None:
        """Add the best candidate until the table is full. Gains shrink, so few are redone."""
        heap = [(-self._bound(row.string), row) for row in candidates]
        heapq.heapify(heap)
        while heap and len(self.rows) < size:
            _, row = heapq.heappop(heap)
            if self.rows.get(row.string) == row or (gain := self._gain(row.string, row)) <= 0:
                continue
            if heap and gain < -heap[0][0]:
                heapq.heappush(heap, (-gain, row))
            else:
                self._set(row.string, row)

    def thin(self, fixed: set[str], count: int) -> None:
        """Drop the `count` rows that would be missed least."""
        losses = [(-self._gain(string, None), string) for string in self.rows.keys() - fixed]
        for _, string in sorted(losses)[:count]:
            self._set(string, None)

    def _find(self, string: str) -> list[int]:
        rarest = min((self._with_character[character] for character in string), key=len)
        return [index for index in rarest if string in self._cases[index].text]

    def _with(self, string: str, row: StringRow | None) -> dict[str, StringRow]:
        return {key: each for key, each in (self.rows | {string: row}).items() if each}

    def _set(self, string: str, row: StringRow | None) -> None:
        self.rows = self._with(string, row)
        self._flow = self._flow._replace(strings=StringTable(self.rows.values()))
        for index in self._holding(string):
            self._errors.pop(index, None)

    def _error(self, index: int) -> int:
        if index not in self._errors:
            self._errors[index] = _errors(self._flow, self._cases[index])
        return self._errors[index]

    def _bound(self, string: str) -> float:
        """No row for this string can gain more."""
        return sum(map(self._error, self._holding(string)))

    def _gain(self, string: str, row: StringRow | None) -> float:
        """How many errors fewer there would be with `row` as the row for `string`."""
        flow = self._flow._replace(strings=StringTable(self._with(string, row).values()))
        holding = self._holding(string)
        wrong = [index for index in holding if self._error(index)]
        right = [index for index in holding if not self._error(index)]
        gain = self._estimate(flow, wrong)
        return gain + self._estimate(flow, right) if gain > 0 or not row else gain

    def _estimate(self, flow: Flow, indexes: list[int]) -> float:
        sample = indexes[:: len(indexes) // SAMPLE + 1]
        gain = sum(self._error(index) - _errors(flow, self._cases[index]) for index in sample)
        return gain * len(indexes) / max(len(sample), 1)


def _errors(flow: Flow, case: GoldPhrase) -> int:
    errors = len(case.words)
    for token in flow.run(case.text).words:
        if wanted := case.words.get((token.start, token.end)):
            errors += CLASS_ERROR * (not _same_class(wanted, token.tags[0])) - 1
        else:
            errors += 1
    return errors * case.count


def _same_class(wanted: Tag, found: Tag) -> bool:
    if found.kind == "Q":
        return wanted.is_function
    return wanted.kind == found.kind or (wanted.kind in NOUNS and found.kind in NOUNS)


def _case(phrase: Phrase, count: int) -> GoldPhrase:
    spans = pairwise(accumulate((len(word.surface) for word in phrase), initial=0))
    words = {span: word.tag for span, word in zip(spans, phrase, strict=True)}
    return GoldPhrase("".join(word.surface for word in phrase), count, words)


def _phrases(sentence: list[SampleWord]) -> Iterator[Phrase]:
    """Stretches that the engine treats on their own: they end in a stop, or a particle in kana."""
    start = 0
    for at, (front, word) in enumerate(pairwise(sentence), 1):
        if front.surface in "、。" or (front.tag.is_function and not _KANA.match(word.surface)):
            yield tuple(sentence[start:at])
            start = at
    yield tuple(sentence[start:])


def _candidates(phrases: Counter[Phrase]) -> list[StringRow]:
    seen: dict[StringRow, Counter[tuple[Tag, ...]]] = defaultdict(Counter)
    hosts: dict[StringRow, set[str]] = defaultdict(set)
    for phrase, count in phrases.items():
        for at, word in enumerate(phrase):
            for shape in _shapes(phrase[at:]):
                seen[shape][tuple(each.tag for each in phrase[at : at + len(shape.words)])] += count
                hosts[shape].add(word.surface)
    function_words = {word.surface for each in phrases for word in each if word.tag.is_function}
    return [
        shape._replace(tags=tuple(_merge(counts, at) for at in range(len(shape.words))))
        for shape, counts in seen.items()
        if counts.total() >= LEAST_COUNT
        and len(hosts[shape]) >= (LEAST_HOSTS if shape.open_front or shape.open_back else 1)
        and len(shape.string) <= LONGEST
        and not _SEAM.search(shape.string + "~" * shape.open_back)
        and not (shape.open_back and shape.string in function_words)
    ]


def _shapes(words: Phrase) -> Iterator[StringRow]:
    """Each row, as yet without codes, that would be right for the first of these words."""
    surface, tag = words[0]
    sizes = range(1, min(len(surface), LONGEST_PIECE + 1)) if not tag.is_function else ()
    for size in sizes:
        yield StringRow(surface[:size], (surface[:size],), (), open_back=True)
    for inner in surface[1:-1]:
        if script_of(inner) is Script.SIGN:
            yield StringRow(inner, (inner,), (), open_front=True, open_back=True)
    firsts = [(surface, False), *((surface[-size:], True) for size in sizes)]
    firsts += [(surface, True)] * (tag.kind in "EM")
    following = [word.surface for word in words[1:MOST_WORDS]]
    following = list(takewhile(lambda word: _KANA.match(word) or word == "、", following))
    for size in range(len(following) + 1):
        for first, is_open in firsts:
            cut = first, *following[:size]
            yield StringRow("".join(cut), cut, (), open_front=is_open)


def _merge(counts: Counter[tuple[Tag, ...]], at: int) -> Tag:
    """One code for the word `at` of a row, from those that it has in the text."""
    tags: Counter[Tag] = Counter()
    for each, count in counts.items():
        tags[each[at]] += count
    kind = _usual(((tag.kind, n) for tag, n in tags.items()), {"PR": "Q"})
    inflected = "P" if kind == "Q" else kind
    forms = [(tag.form, n) for tag, n in tags.items() if tag.kind == inflected]
    return Tag(kind, _usual(forms, {"89": "#", "56": "%"}))


def _usual(values: Iterable[tuple[str, int]], either: dict[str, str]) -> str:
    """The commonest value, or the code for either of the two commonest."""
    counts: Counter[str] = Counter()
    for value, count in values:
        counts[value] += count
    common = [v for v, n in counts.most_common(2) if n >= LEAST_SECOND_SHARE * counts.total()]
    return either.get("".join(sorted(common)), common[0])


def _printed(words: str, codes: str) -> StringRow:
    tags = tuple(Tag(code[0], code[1:]) for code in codes.split())
    return StringRow(words.replace(" ", ""), tuple(words.split()), tags)


def _lengths(row: StringRow) -> str:
    lengths = " ".join(str(len(word)) for word in row.words)
    return "~" * row.open_front + lengths + "~" * row.open_back
