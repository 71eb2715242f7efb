"""Settles between readers. The teacher and haqumei each misread some words every time."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

import numpy as np

from nlri._dictionary.unidic import UnidicToken
from nlri._files.tables import read_rows
from nlri._text.characters import has_kanji

from . import readers
from .corpus import Edit, LabelledSentences, Trust, sound
from .dictionaries import Edict
from .relabelling import Relabeller
from .teacher import Tokens
from .texts import WRITTEN
from .vocabulary import base_reading

# haqumei is believed if people gave its reading at least so often, against once the teacher's.
_PLAUSIBLE = 0.25
# The other readers see so many places of each word, with so many tokens on each side.
_SAMPLES, _WINDOW = 6, 6
# The teacher is overruled if it has less of their votes than the first share, and another
# reading has the second.
_FEW, _MOST = 0.2, 0.6


class Referee:
    """`corpus` is the teacher's, with the readings that people gave."""

    def __init__(
        self, tokens: Tokens, relabeller: Relabeller, edict: Edict, corpus: LabelledSentences
    ) -> None:
        self._tokens, self._relabeller, self._edict = tokens, relabeller, edict
        counts = np.bincount(corpus.tokens[corpus.trust > Trust.TEACHER])
        self._given: Counter[tuple[str, str]] = Counter()
        for number in np.flatnonzero(counts).tolist():
            self._given[_word(tokens[number])] += counts[number]
        rows = read_rows(WRITTEN / "misreadings.tsv", "word", "wrong", "right")
        self._written = {(row.text("word"), row.text("wrong")): row.text("right") for row in rows}
        self._mended = dict(self._misread(corpus))
        self._verdict = cache(self._verdict_on)

    def mended(self, corpus: LabelledSentences) -> LabelledSentences:
        """Without the teacher's constant misreadings."""
        is_misread = np.isin(corpus.tokens, list(self._mended)) & (corpus.trust == Trust.TEACHER)
        numbers = corpus.tokens.copy()
        numbers[is_misread] = [self._mended[number] for number in numbers[is_misread].tolist()]
        return corpus._replace(tokens=numbers)

    def with_second_reader(self, corpus: LabelledSentences) -> LabelledSentences:
        numbers, trust, edits = corpus.tokens.tolist(), corpus.trust.tolist(), []
        rubies = [each[:3] for each in readers.by_haqumei(self._relabeller.text(numbers))]
        for first, stop, kana in self._relabeller.readings(corpus.tokens, rubies):
            if set(trust[first:stop]) == {Trust.TEACHER} and not has_kanji(kana):
                edits.append(Edit(first, stop, *self._verdict(tuple(numbers[first:stop]), kana)))
        return corpus.replaced(edits)

    def _verdict_on(self, own: tuple[int, ...], kana: str) -> tuple[tuple[int, ...], Trust]:
        other = self._relabeller.reread(own, kana, False)
        if other is None or len(other) != len(own):
            return own, Trust.TEACHER
        if other == own:
            return own, Trust.WITNESS
        listed = self._edict.readings.get(self._relabeller.text(own), [])
        taught = "".join(self._tokens[number].reading for number in own)
        if (kana in listed) != (taught in listed) and len(self._relabeller.text(own)) > 1:
            return (other if kana in listed else own), Trust.WITNESS
        changes = [(a, b) for a, b in zip(own, other, strict=True) if a != b]
        first, second = (
            min(self._given[_word(self._tokens[number])] for number in each)
            for each in zip(*changes, strict=True)
        )
        if second > _PLAUSIBLE * first:
            return other, Trust.WITNESS
        return own, Trust.WITNESS if first > 20 * (second + 0.1) else Trust.TEACHER

    def _misread(self, corpus: LabelledSentences) -> Iterator[tuple[int, int]]:
        places = np.flatnonzero(corpus.trust == Trust.TEACHER)
        places = places[corpus.tokens[places].argsort(stable=True)]
        numbers, firsts = np.unique(corpus.tokens[places], return_index=True)
        for number, own in zip(numbers.tolist(), np.split(places, firsts[1:]), strict=True):
            token = self._tokens[number]
            if not has_kanji(token.surface) or not token.reading or token.tag == "名詞-数詞":
                continue
            others = [
                other
                for other in self._relabeller.like(number, token.surface)
                if _opinion(self._tokens[other]) != _opinion(token)
            ]
            if (right := self._written.get(_word(token))) is not None:
                better = next((n for n in others if _word(self._tokens[n])[1] == right), None)
            else:
                # The others take a noun such as 入れ for a verb, and may well be wrong.
                others = [n for n in others if token.form or not self._tokens[n].form]
                sample = own[:: len(own) // _SAMPLES + 1].tolist()
                better = others and (
                    self._by_people(token, others) or self._by_vote(token, others, corpus, sample)
                )
            if better:
                yield number, better

    def _by_people(self, token: UnidicToken, others: Sequence[int]) -> int | None:
        """A dictionary's reading, if ruby has it almost to the exclusion of the teacher's."""
        word, words = _word(token), {_word(self._tokens[n]): n for n in reversed(others)}
        best = max(words, key=self._given.__getitem__)
        is_listed = best[1] in self._edict.readings.get(best[0], ()) and len(token.surface) > 1
        is_usual = self._given[best] >= 30 * self._given[word] + 8
        return words[best] if is_listed and is_usual and word not in self._edict.common else None

    def _by_vote(
        self,
        token: UnidicToken,
        others: Sequence[int],
        corpus: LabelledSentences,
        places: Iterable[int],
    ) -> int | None:
        votes: Counter[tuple[str, bool]] = Counter()
        for at in places:
            front, behind = (
                self._relabeller.text(corpus.tokens[first:stop].tolist()).split("\n")
                for first, stop in ((max(at - _WINDOW, 0), at), (at + 1, at + 1 + _WINDOW))
            )
            text = front[-1] + token.surface + behind[0]
            span = len(front[-1]), len(text) - len(behind[0])
            for read in (readers.by_older_unidic, readers.by_sudachi, readers.by_haqumei):
                votes.update((sound(h.kana), h.is_name) for h in read(text) if h[:2] == span)
        best = max(others, key=lambda other: votes[_opinion(self._tokens[other])])
        own, other = votes[_opinion(token)], votes[_opinion(self._tokens[best])]
        given = self._given[_word(token)]
        is_vouched = given >= 3 and given > _PLAUSIBLE * self._given[_word(self._tokens[best])]
        is_outvoted = own < _FEW * votes.total() and other >= max(2, _MOST * votes.total())
        return best if is_outvoted and not is_vouched else None


def _opinion(token: UnidicToken) -> tuple[str, bool]:
    return sound(token.reading), token.is_name


def _word(token: UnidicToken) -> tuple[str, str]:
    """A spelling and its reading, in the dictionary form. A name is marked."""
    return token.lemma, base_reading(token) + "*" * token.is_name
