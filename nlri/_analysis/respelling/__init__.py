"""Shows the engine the standard spelling of what is written oddly; surfaces stay as they are.

Each finder proposes spellings for a stretch. The engine's own costs choose among them, and what is
written stays unless another spelling is clearly likelier.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import lru_cache
from itertools import chain, groupby

import numpy as np

from nlri._analysis.respelling.iteration import propose_repeats
from nlri._analysis.respelling.lengthening import propose_lengthenings
from nlri._analysis.respelling.letter_case import LetterCase
from nlri._analysis.respelling.lookalikes import LookAlikes
from nlri._analysis.respelling.proposal import CERTAIN, Proposal, Respelling, surroundings
from nlri._analysis.word_lists import WordLists
from nlri._dictionary.amend import shared_length
from nlri._engine.base import Words
from nlri._engine.lattice.engine import LatticeEngine
from nlri._files.tables import Tables
from nlri._model.fields import Form
from nlri._text.characters import has_kanji, to_hiragana
from nlri._text.normalize import Normalized, Replacement, edited

__all__ = ["Respeller", "Respelling", "keep_sounds", "respelt"]

# The characters on each side by which the engine judges a spelling.
_CONTEXT = 8


class Respeller:
    """`own_words` are those of a user's dictionary, which stay as they are written."""

    def __init__(
        self, tables: Tables, lists: WordLists, engine: LatticeEngine, own_words: Collection[str]
    ) -> None:
        self._costs, self._own_words = engine.costs, own_words
        is_word = lru_cache(20_000)(lambda word: word in own_words or engine.knows(word))
        self._finders: list[Callable[[str], Iterator[Proposal]]] = [
            LookAlikes(tables, is_word).propose,
            LetterCase(lists.latin, is_word).propose,
            lambda text: propose_repeats(text, is_word),
            lambda text: propose_lengthenings(text, is_word),
        ]

    def find(self, text: str, cuts: Collection[int] = ()) -> list[Respelling]:
        """Respellings that ascend and lie apart. None runs over one of `cuts`."""
        found = chain.from_iterable(finder(text) for finder in self._finders)
        proposals = [each for each in found if each and self._is_free(text, each[0], cuts)]
        lines = list(dict.fromkeys(line for each in proposals for line in _lines(text, each)))
        costs = dict(zip(lines, self._costs(lines) if lines else (), strict=True))
        chosen: list[Respelling] = []
        for proposal in sorted(proposals, key=lambda each: each[0].start):
            best = proposal[0]
            if judged := [costs[line] for line in _lines(text, proposal)]:
                totals = [cost + each.penalty for cost, each in zip(judged, proposal, strict=False)]
                if min(totals) >= judged[-1]:
                    continue
                best = proposal[totals.index(min(totals))]
            if not chosen or chosen[-1].end <= best.start:
                chosen.append(best._replace(written=text[best.start : best.end]))
        return chosen

    def _is_free(self, text: str, respelling: Respelling, cuts: Collection[int]) -> bool:
        start, end = respelling[:2]
        if any(start < cut < end for cut in cuts):
            return False
        if not self._own_words:
            return True
        spans = ((a, b) for a in range(start - _CONTEXT, end) for b in range(end, end + _CONTEXT))
        return not any(a <= start and text[max(a, 0) : b] in self._own_words for a, b in spans)


def _lines(text: str, proposal: Proposal) -> list[str]:
    """What the engine must judge: a stretch in context, as proposed and then as written."""
    start, end = proposal[0][:2]
    if len(proposal) == 1 and proposal[0].penalty <= CERTAIN:
        return []
    before, behind = surroundings(text, start, end, _CONTEXT)
    spellings = [*(each.standard for each in proposal), text[start:end]]
    return [before + spelling + behind for spelling in spellings]


def respelt(copy: Normalized, respellings: Sequence[Respelling]) -> Normalized:
    edits = []
    for start, end, standard, *_ in respellings:
        if end - start == len(standard):
            edits += [
                Replacement(start + at, start + at + 1, new) for at, new in enumerate(standard)
            ]
        else:
            # The characters of one edit stay in one word, so it holds no more than it must.
            same = min(shared_length(copy.text[start:end], standard), len(standard) - 1)
            edits.append(Replacement(start + same, end, standard[same:]))
    return edited(copy, edits) if edits else copy


def keep_sounds(words: Words, respellings: Sequence[Respelling]) -> None:
    """Give the words of a respelt text the readings that were written: すごーい, not すごい."""
    shift, changes = 0, []
    for each in respellings:
        start = each.start + shift
        shift += len(each.standard) - (each.end - each.start)
        if each.heard is not None:
            # Of two kana that may lie in two words, the first is the same in both spellings.
            same = 0 if each.heard.isascii() else len(each.standard) > 1
            changes.append((start + same, each.standard[same:], each.heard[same:]))
    owners = np.searchsorted(words.ends, [start for start, _, _ in changes], "right").tolist()
    for index, group in groupby(zip(owners, changes, strict=True), key=lambda pair: pair[0]):
        own = [(at - int(words.starts[index]), old, new) for _, (at, old, new) in group]
        form = _as_heard(words.forms[words.ids[index]], own)
        words.ids[index] = len(words.forms)
        words.forms.append(form)


def _as_heard(form: Form, changes: list[tuple[int, str, str]]) -> Form:
    def changed(reading: str) -> str:
        places = [_place_in(reading, form.surface, at, old) for at, old, _ in changes]
        for place, (_, old, new) in zip(places[::-1], changes[::-1], strict=True):
            if place is not None:
                reading = reading[:place] + new + reading[place + len(old) :]
        return reading

    form = form._replace(reading=changed(form.reading), phonetic=changed(form.phonetic))
    # A lemma keeps the text's own letters.
    return form._replace(lemma=changed(form.lemma)) if changes[0][1].isascii() else form


def _place_in(reading: str, surface: str, at: int, letters: str) -> int | None:
    """Where a reading has the `letters` at `surface[at]`, counted from an end without kanji."""
    places = [place for place in range(len(reading)) if reading.startswith(letters, place)]
    before, behind = to_hiragana(surface[:at]), to_hiragana(surface[at + len(letters) :])
    rank = before.count(letters) if has_kanji(behind) else len(places) - 1 - behind.count(letters)
    return places[rank] if 0 <= rank < len(places) else None
