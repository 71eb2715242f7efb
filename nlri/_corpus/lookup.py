"""What the default engine makes of words that stand alone, as in a list."""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import groupby, islice
from operator import attrgetter
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from nlri._dictionary.units import Unit
from nlri._files.tables import Tables
from nlri._model import doubts
from nlri._model.fields import Form
from nlri._model.settings import Settings
from nlri._model.word import bare
from nlri._sources.document import Document, Outline
from nlri._text.characters import has_kanji, to_hiragana

if TYPE_CHECKING:
    from nlri._analysis.pipeline import Pipeline

# A headword and its reading.
Word = tuple[str, str]

_LONGEST = 60
# A homophone is not meant if another is so many times as common.
_RARER = 15
_INFLECTING = ("verb", "adjective", "adjectival-noun")
_TE = ("て", "で", "ば")
_GUESSES = (doubts.unknown_word(), doubts.reading_guessed(), doubts.uncertain_cut())


class _Candidate(NamedTuple):
    """A word that a spelling may be, and how the spelling is then read."""

    word: Word
    reading: str
    frequency: float


class SpellingLookup:
    """Many spellings are looked up at once, which is far quicker than one by one."""

    def __init__(self, spellings: Iterable[str]) -> None:
        wanted = [each for each in dict.fromkeys(spellings) if _can_be_cut(each)]
        self._cuts = dict(zip(wanted, cut_each(wanted), strict=True))
        stems = [cut[0].surface for cut in self._cuts.values() if _is_inflected(cut)]
        self._units = _in_lexicon(list({*wanted, *stems}))

    def words(self, spelling: str) -> list[Word]:
        """The words that a spelling is likely to stand for, the commonest first."""
        stems, wholes = self._stems(spelling), self._wholes(spelling)
        if has_kanji(spelling):
            # The rarer readings of kanji are those of other words: 娘 as こ is 子.
            return _words([*stems, *wholes][:1])
        likely = [*_likely(stems), *_likely(wholes)]
        return _words(sorted(likely, key=attrgetter("frequency"), reverse=True))

    def read_as(self, spelling: str, kana: str) -> list[Word]:
        """The words with this spelling and this reading."""
        candidates = *self._stems(spelling), *self._wholes(spelling)
        return _words(_likely([each for each in candidates if each.reading == to_hiragana(kana)]))

    def likely_name(self, spelling: str, kana: str) -> str | None:
        """The tag of a name, if the spelling with this reading is more often one than not."""
        units = [each for each in self._units.get(spelling, []) if bare(each.reading) == kana]
        names = {each.tag: each.frequency or 0 for each in units if each.origin == "proper"}
        others = sum(each.frequency or 0 for each in units if each.origin != "proper")
        return max(names, key=names.__getitem__) if sum(names.values()) > others else None

    def is_lexical(self, spelling: str) -> bool:
        """Whether the lexicon has the word, or all the parts of a compound."""
        cut = self._cuts.get(spelling, [])
        is_compound = len(cut) == 1 and cut[0].frequency and cut[0].doubt not in _GUESSES
        return bool(self._units.get(spelling) or is_compound or _is_inflected(cut))

    def _stems(self, spelling: str) -> list[_Candidate]:
        """The words that 読みます or しずかな may be a form of."""
        if not _is_inflected(cut := self._cuts.get(spelling, [])):
            return []
        stem, ending = cut[0], "".join(form.reading for form in cut[1:])
        found: list[Form | Unit] = [stem, *self._units[stem.surface]]
        return [
            _candidate(each, ending)
            for each in found
            if (each.pos, each.conjugation) == (stem.pos, stem.conjugation)
        ]

    def _wholes(self, spelling: str) -> list[_Candidate]:
        """The words that have this dictionary form."""
        cut = self._cuts.get(spelling, [])
        found: list[Form | Unit] = [*cut * (len(cut) == 1), *self._units.get(spelling, [])]
        plain = [_candidate(each) for each in found if each.lemma == each.surface]
        # 割れる is a word of its own, though it may also be a form of 割る.
        return [each for each in plain if each.reading == each.word[1]] or plain


def cut_each(texts: Sequence[str], *, short: bool = False) -> list[list[Form]]:
    """The words, or short units, of each of some texts of one line."""
    cuts: list[list[Form]] = [[] for _ in texts]
    document = Document(Outline(""), "\n".join(texts))
    for passage in _pipeline(short).passages([document]) if texts else ():
        lines = passage.lines(np.arange(len(passage))).tolist()
        for line, words in groupby(range(len(passage)), lines.__getitem__):
            cuts[line - 1] += map(passage.form, words)
    return cuts


def _can_be_cut(word: str) -> bool:
    return len(word) <= _LONGEST and len(word.split()) == 1


def _is_inflected(cut: Sequence[Form]) -> bool:
    return (
        len(cut) > 1
        and cut[0].pos in _INFLECTING
        and all(form.pos == "auxiliary" or form.surface in _TE for form in cut[1:])
    )


def _in_lexicon(spellings: list[str]) -> dict[str, list[Unit]]:
    from nlri._engine.lattice.model import Model

    if not spellings:
        return {}
    lexicon = Model(Tables()).lexicon
    numbers = list(map(lexicon.spelt, spellings))
    units = iter(lexicon.units(np.concatenate(numbers)).rows())
    return {key: list(islice(units, len(own))) for key, own in zip(spellings, numbers, strict=True)}


def _candidate(word: Form | Unit, ending: str = "") -> _Candidate:
    entry = word.headword, bare(word.headword_reading)
    return _Candidate(entry, bare(word.reading) + ending, word.frequency or 0.0)


def _likely(candidates: list[_Candidate]) -> list[_Candidate]:
    most = max((each.frequency for each in candidates), default=0.0)
    return [each for each in candidates if each.frequency * _RARER >= most]


def _words(candidates: list[_Candidate]) -> list[Word]:
    return list(dict.fromkeys(each.word for each in candidates))


@cache
def _pipeline(short: bool) -> "Pipeline":
    """Not the user's settings: a list must mean the same on a corpus file as on its sources."""
    from nlri._analysis.pipeline import Pipeline

    return Pipeline(Settings(unit="short" if short else "word", jobs=1), needless=["thesaurus"])
