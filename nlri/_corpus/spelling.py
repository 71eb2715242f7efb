"""From a word as a user types it to the ways that a text may spell it."""

from functools import cache
from typing import TYPE_CHECKING

from nlri._model.fields import OPTIONAL_FIELDS, Form
from nlri._text.normalize import normalize

if TYPE_CHECKING:
    from nlri._analysis.pipeline import Pipeline

_WIDE = {code: code + 0xFEE0 for code in range(ord("!"), ord("~") + 1)}
_NARROW = {wide: code for code, wide in _WIDE.items()}


def narrow(text: str) -> str:
    return text.translate(_NARROW)


def widen(text: str) -> str:
    return text.translate(_WIDE)


def tidy(typed: str) -> str:
    """Typed text in the normal form that lemmas have, with narrow letters and digits."""
    return narrow(normalize(typed).text)


def cut(phrase: str) -> list[Form]:
    """The words of a phrase, as the default engine sees them."""
    return _pipeline().forms(phrase)


@cache
def _pipeline() -> "Pipeline":
    """Not the user's settings: a query must mean the same on a corpus file as on its sources."""
    from nlri._analysis.pipeline import Pipeline

    return Pipeline(needless=OPTIONAL_FIELDS)
