"""What the finders of odd spellings have in common."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from nlri._model.messages import Message

IsWord = Callable[[str], bool]

# How far a word is looked for on each side of an odd character.
_REACH = 4


class Respelling(NamedTuple):
    """The engine sees `standard` for `text[start:end]`. A reading keeps `heard`, if it is given.

    The engine must find the standard spelling likelier by `penalty`, in nats.
    """

    start: int
    end: int
    standard: str
    reason: Message
    penalty: float = 0
    heard: str | None = None
    written: str = ""


# The respellings of one stretch, of which one at most is taken.
Proposal = Sequence[Respelling]
# The penalty of a respelling that is beyond doubt.
CERTAIN = -1000


def surroundings(text: str, start: int, end: int, reach: int) -> tuple[str, str]:
    """What stands before and behind a stretch, within its sentence."""
    before, behind = text[max(start - reach, 0) : start], text[end : end + reach]
    return before.rpartition("\n")[2], behind.partition("\n")[0]


def in_a_word(before: str, core: str, behind: str, is_word: IsWord, shortest: int = 2) -> bool:
    """Whether `core` makes a known word with some of what stands round it."""
    fronts = (before[len(before) - length :] for length in range(min(len(before), _REACH) + 1))
    backs = [behind[:length] for length in range(min(len(behind), _REACH) + 1)]
    words = (front + core + back for front in fronts for back in backs)
    return any(len(word) >= shortest and is_word(word) for word in words)
