"""Brings the teacher's cuts nearer to those of NINJAL's annotators."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

import numpy as np

from nlri._dictionary.unidic import UnidicToken
from nlri._text.characters import KANJI, KATAKANA

from .corpus import Edit, LabelledSentences, Trust
from .relabelling import Relabeller
from .rows import NOUN
from .teacher import Teacher, Tokens, unlisted

# A cut is changed if annotators changed it so many times, and in this share of its places.
_TIMES, _SHARE = 2, 0.7
_ONE_KANJI = re.compile(f"(?![等達様氏君殿共目頃前後中内外毎位御何])[{KANJI}]")
_CONTINUES = re.compile(f"[{KANJI}々0-9A-Za-z{KATAKANA}]")
_IN_KATAKANA = re.compile(f"[{KATAKANA}]+")
_NOMINAL = ("名詞-普通名詞", "名詞-固有名詞", "接頭辞", "接尾辞-名詞的", "記号")
_LOOK_LIKE_NOUNS = ("なぞ", "きり", "だけ", "ほど", "くらい")
_GIVEN_NAME, _FOREIGN_NAME = "名詞-固有名詞-人名-名", "名詞-固有名詞-人名-一般"
# A word of a story is a name if it is called so often, or is so often a subject.
_TITLES, _CALLED = ("さん", "君", "くん", "ちゃん", "さま", "様", "氏"), 2
_SUBJECTS = 4
# The hero of a long story is to teach no more than a few other names.
_MOST_MENTIONS = 40


class Conventions:
    """`gold` is text as people cut it."""

    def __init__(
        self, tokens: Tokens, relabeller: Relabeller, teacher: Teacher, gold: LabelledSentences
    ) -> None:
        self._tokens, self._relabeller = tokens, relabeller
        right = gold.tokens.tolist()
        taught = teacher.cut(relabeller.text(right).split("\n")[:-1]).tolist()
        places = Counter([*zip(taught), *pairwise(taught)])
        changes: dict[tuple[int, ...], Counter[tuple[int, ...]]] = defaultdict(Counter)
        for own, other in self._differences(taught, right):
            changes[own][other] += 1
        self._changes = {
            own: right
            for own, counts in changes.items()
            for right, times in counts.most_common(1)
            if times >= max(_TIMES, _SHARE * places[own]) and self._is_general(own, right)
        }
        self._pairs = np.array([bool(_may_pair(token)) for token in tokens])
        particles = {
            tokens[n].surface: n
            for n in sorted(tokens.costs, key=tokens.costs.__getitem__, reverse=True)
            if tokens[n].tag == "助詞-副助詞" and tokens[n].surface in _LOOK_LIKE_NOUNS
        }
        self._as_particles = {
            n: particles[t.surface]
            for n, t in enumerate(tokens)
            if t.surface in particles and t.tag == NOUN
        }
        self._katakana = np.array([bool(_IN_KATAKANA.fullmatch(t.surface)) for t in tokens])

    def applied(self, corpus: LabelledSentences, is_story: bool = False) -> LabelledSentences:
        """To one work, if it `is_story`."""
        corpus = corpus.replaced(self._as_annotators(corpus))
        corpus = corpus.replaced(self._kanji_pairs(corpus))
        corpus = corpus.replaced(self._particles(corpus))
        return corpus.replaced(sorted(self._loanwords(corpus, is_story)))

    def _differences(
        self, taught: list[int], right: list[int]
    ) -> Iterator[tuple[tuple[int, ...], tuple[int, ...]]]:
        ends = (accumulate(len(self._tokens[n].surface) for n in each) for each in (taught, right))
        ours, theirs = ({end: at + 1 for at, end in enumerate(each)} for each in ends)
        first = other = 0
        for end in sorted(ours.keys() & theirs.keys()):
            if ours[end] - first + theirs[end] - other == 3:
                yield tuple(taught[first : ours[end]]), tuple(right[other : theirs[end]])
            first, other = ours[end], theirs[end]

    def _is_general(self, own: Sequence[int], right: Sequence[int]) -> bool:
        """Kana depends on its place, and a name or an unlisted word on its text."""
        words = [self._tokens[number] for number in (*own, *right)]
        in_kanji = re.fullmatch(f"[{KANJI}]+", self._relabeller.text(own))
        return bool(in_kanji) and all(
            word.headword and not word.is_name and word.tag != "代名詞" for word in words
        )

    def _as_annotators(self, corpus: LabelledSentences) -> Iterator[Edit]:
        numbers = corpus.tokens
        for at in np.flatnonzero(np.isin(numbers, [own[0] for own in self._changes])).tolist():
            for stop in (at + 1, at + 2):
                if right := self._changes.get(tuple(numbers[at:stop].tolist())):
                    yield Edit(at, stop, right, Trust.TEACHER)

    def _kanji_pairs(self, corpus: LabelledSentences) -> Iterator[Edit]:
        """Two kanji that stand by themselves are one unit, whether or not UniDic has it."""
        tokens, numbers = self._tokens, corpus.tokens
        may_pair = _marked(self._pairs, numbers)
        for at in np.flatnonzero(may_pair[:-1] & may_pair[1:]).tolist():
            front, first, second, behind = (tokens[numbers[at + step]] for step in range(-1, 3))
            if _CONTINUES.search(front.surface[-1] + behind.surface[0]):
                continue
            surface, has_name = first.surface + second.surface, first.is_name or second.is_name
            listed = [n for n in self._relabeller.spelt(surface) if not tokens[n].form][:1]
            new = listed or [tokens.number(unlisted(surface, _GIVEN_NAME if has_name else NOUN))]
            yield Edit(at, at + 2, new, Trust.TEACHER if listed else Trust.TAG)

    def _particles(self, corpus: LabelledSentences) -> Iterator[Edit]:
        """The teacher takes the なぞ of 家なぞ for 謎."""
        numbers = corpus.tokens
        for at in np.flatnonzero(np.isin(numbers, list(self._as_particles))).tolist():
            front = self._tokens[numbers[at - 1]]
            if front.tag.startswith(("名詞", "代名詞", "接尾辞")) or front.surface in (
                "に",
                "と",
                "」",
            ):
                yield Edit(at, at + 1, [self._as_particles[numbers[at]]], Trust.TEACHER)

    def _loanwords(self, corpus: LabelledSentences, is_story: bool) -> Iterator[Edit]:
        """The teacher spells unknown katakana out of scraps, and never takes it for a name."""
        tokens, numbers = self._tokens, corpus.tokens.tolist()
        edges = np.flatnonzero(np.diff(_marked(self._katakana, corpus.tokens), prepend=False))
        runs = defaultdict(list)
        for first, stop in edges.reshape(-1, 2).tolist():
            words = [tokens[number] for number in numbers[first:stop]]
            has_scrap = len(words) > 1 and any(len(word.surface) < 3 for word in words)
            if has_scrap or not all(word.headword for word in words):
                runs[self._relabeller.text(numbers[first:stop])].append((first, stop))
        for surface, spans in runs.items():
            behind = Counter(tokens[numbers[stop]].surface for _, stop in spans)
            is_name = behind["は"] >= _SUBJECTS or sum(behind[t] for t in _TITLES) >= _CALLED
            for count, (first, stop) in enumerate(spans):
                if is_story and is_name and count < _MOST_MENTIONS:
                    name = tokens.number(unlisted(surface, _FOREIGN_NAME))
                    yield Edit(first, stop, [name], Trust.TAG)
                else:
                    yield Edit(first, stop, numbers[first:stop], Trust.NOTHING)


def _marked(marks: np.ndarray, numbers: np.ndarray) -> np.ndarray:
    """Tokens that were numbered after the marks were made have none."""
    return marks.take(numbers, mode="clip") & (numbers < len(marks))


def _may_pair(token: UnidicToken) -> bool:
    is_free = "副詞" in token.tag or (token.tag.startswith("接") and token.origin != "漢")
    return (
        bool(_ONE_KANJI.fullmatch(token.surface)) and token.tag.startswith(_NOMINAL) and not is_free
    )
