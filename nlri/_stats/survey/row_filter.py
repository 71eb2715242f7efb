"""From a row of a survey back to the words that it counts."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from nlri._corpus.columns import Columns, Mask
from nlri._corpus.levels import Levels
from nlri._corpus.row_key import word_class
from nlri._stats.survey.characters import characters
from nlri._stats.survey.rows import LEXEME

Row = Mapping[str, Any]


def key_fields(by: str) -> tuple[str, ...]:
    """The fields of a row that `row_filter` reads."""
    return {"headword": ("headword", "reading", "pos", "tag"), "lexeme": LEXEME}.get(by, (by,))


def row_filter(by: str, row: Row, levels: Levels) -> Callable[[Columns], Mask]:
    """Tells which forms count in the row, if they pass the survey's filters."""
    if by == "headword":
        return lambda forms: _of_headword(forms, row)
    if by == "kanji":
        return lambda forms: _with_kanji(forms, row[by])
    if by == "level":
        return lambda forms: np.array([each == row[by] for each in levels.of(forms)], np.bool_)
    if by == "thesaurus":
        return lambda forms: np.array([next(iter(n), None) == row[by] for n in forms[by]], np.bool_)
    return lambda forms: np.all([forms.among(each, {row[each]}) for each in key_fields(by)], axis=0)


def _of_headword(forms: Columns, row: Row) -> Mask:
    mask = forms.among("headword", {row["headword"]})
    mask &= forms.among("headword_reading", {row["reading"]})
    for index in mask.nonzero()[0].tolist():
        own = word_class(forms["pos"][index], forms["tag"][index])
        mask[index] = own == word_class(row["pos"], row["tag"])
    return mask


def _with_kanji(forms: Columns, kanji: str) -> Mask:
    owners, indexes, distinct = characters(forms["surface"].joined(np.arange(len(forms))))
    return forms.mask(
        owners[indexes == distinct.index(kanji)].tolist() if kanji in distinct else []
    )
