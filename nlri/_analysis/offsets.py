"""Between the places of a text and those of the copy that the engine sees."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nlri._arrays.strings import code_points
from nlri._engine.base import Span, Words
from nlri._model.fields import READING, SPELLING, Form, fields_of
from nlri._text.normalize import Normalized


def spans_in(copy: Normalized, spans: Sequence[Span]) -> list[Span]:
    """Where spans of the original text lie in the copy."""
    moved = (
        (int(np.searchsorted(copy.ends, start, "right")), int(np.searchsorted(copy.starts, end)))
        for start, end in spans
    )
    return [(start, end) for start, end in moved if start < end]


def restore(words: Words, copy: Normalized, text: str) -> tuple[Words, NDArray[np.intp]]:
    """The words with the offsets and surfaces of the original text, and which of them are left.

    Words that share an original character (平|成 of ㍻) become one.
    """
    starts, ends = copy.starts[words.starts], copy.ends[words.ends - 1]
    kept = np.flatnonzero(starts >= np.append(0, ends)[:-1])
    stops = np.append(kept[1:], len(starts))[: len(kept)]
    forms, ids = words.forms, words.ids[kept]
    for place in np.flatnonzero(stops - kept > 1).tolist():
        ids[place] = len(forms)
        forms.append(fused([forms[index] for index in words.ids[kept[place] : stops[place]]]))

    altered = (code_points(copy.text) != code_points(text).take(copy.starts, mode="clip")) | (
        copy.ends - copy.starts != 1
    )
    so_far = np.append(0, np.cumsum(altered))
    first, last = words.starts[kept], words.ends[stops - 1]
    starts, ends = starts[kept], ends[stops - 1]
    places = np.flatnonzero((so_far[last] > so_far[first]) | (ends - starts != last - first))
    respelt: dict[tuple[int, str], int] = {}
    keys = zip(
        ids[places].tolist(),
        (text[a:b] for a, b in zip(starts[places].tolist(), ends[places].tolist(), strict=True)),
        strict=True,
    )
    ids[places] = [respelt.setdefault(key, len(forms) + len(respelt)) for key in keys]
    forms += [forms[index]._replace(surface=surface) for index, surface in respelt]
    return Words(starts, ends, ids, forms, copy.starts.take(words.cuts)), kept


def fused(forms: list[Form]) -> Form:
    """One form for several, with the grammar of the last that is no sign."""
    head = next((form for form in reversed(forms) if form.pos != "sign"), forms[-1])
    spelt = fields_of(SPELLING, READING)
    joined: dict[str, Any] = {
        name: "".join(getattr(form, name) for form in forms) for name in spelt
    }
    return head._replace(**joined)
