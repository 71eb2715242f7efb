"""Words in Latin letters that are typed in another case than their standard one: sns, Youtube."""

import re
from collections.abc import Iterable, Iterator

from nlri._analysis.respelling.proposal import CERTAIN, IsWord, Proposal, Respelling
from nlri._model.messages import Message

# Not in an English phrase, an address or a file's name, nor as a unit behind a figure.
_ALONE = re.compile(
    r"[A-Za-z](?<![#-&*+\--Z\\^-z\xc0-\u024f].)(?<![A-Za-z][ '].)[A-Za-z-]++"
    r"(?![.-9:=@_\xc0-\u024f]|[ '][A-Za-z])"
)
_UNPRONOUNCEABLE = re.compile(r"(?!(.)\1+\Z)[b-df-hj-np-tv-xz]{3,5}")
_REASON = Message("why.letter-case", "letter case")


class LetterCase:
    def __init__(self, standard: Iterable[str], is_word: IsWord) -> None:
        self._standard = {word.lower(): word for word in standard}
        self._is_word = is_word

    def propose(self, text: str) -> Iterator[Proposal]:
        for found in _ALONE.finditer(text):
            word, lower = found[0], found[0].lower()
            is_acronym = _UNPRONOUNCEABLE.fullmatch(word) and not self._is_word(word)
            standard = self._standard.get(lower) or (word.upper() if is_acronym else word)
            # A capital inside a word is meant: iQ is no IQ.
            if standard != word and (word[1:].islower() or word.isupper()):
                yield [Respelling(*found.span(), standard, _REASON, CERTAIN, word)]
