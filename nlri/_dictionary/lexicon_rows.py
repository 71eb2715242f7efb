"""Reads and checks the rows of lexicon.tsv, and keeps as little of each as the lexicon needs."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nlri._arrays.hashing import Ints, Mask, hash_strings
from nlri._arrays.memo import Numbering
from nlri._dictionary.units import (
    ORIGIN_MARKS,
    RESPELT,
    SPELLINGS,
    Grammar,
    LexiconRow,
    Objects,
    Spellings,
    headword_name,
    sense_name,
    unidic_type,
    word_name,
)
from nlri._files.places import error_at
from nlri._files.tables import TableChunk, read_columns
from nlri._model.messages import Message
from nlri._text.characters import has_kanji

# Per million words.
_RARE = 2
_REQUIRED = LexiconRow._fields[: -len(LexiconRow._field_defaults)]


class LexiconRows(NamedTuple):
    """`surfaces`, `readings` and each array but `text` have one value for each row.

    `text` holds the rows' `Spellings` in UTF-16, each followed by a tab: a later run maps it into
    memory and need not parse it. `alike` has the rows that conjugate and connect alike, under
    their tag, group and inflection.
    """

    lines: Ints
    text: NDArray[np.uint16]
    costs: Ints
    frequencies: NDArray[np.float64]
    type_ids: Ints
    surfaces: Objects
    readings: Objects
    types: list[str | None]
    attributes: dict[str, NDArray[Any]]
    alike: dict[tuple[str, ...], Ints]


def read_lexicon(path: Path, grammar: Grammar) -> LexiconRows:
    types, kinds = Numbering[str | None](), Numbering[tuple[str, ...]]()
    chunks = [_arrays(chunk, grammar, types, kinds) for chunk in read_columns(path, *_REQUIRED)]
    if not chunks:
        raise error_at(path, Message("lexicon.no-rows", "the lexicon has no rows"))
    whole = {name: np.concatenate([chunk[name] for chunk in chunks]) for name in chunks[0]}
    kind = whole.pop("kind")
    rows = np.split(kind.argsort(stable=True), np.bincount(kind).cumsum()[:-1])
    arrays = {name: whole.pop(name) for name in LexiconRows._fields if name in whole}
    alike = dict(zip(kinds, rows, strict=True))
    return LexiconRows(**arrays, types=list(types), attributes=whole, alike=alike)


def _arrays(
    chunk: TableChunk,
    grammar: Grammar,
    types: Numbering[str | None],
    kinds: Numbering[tuple[str, ...]],
) -> dict[str, NDArray[Any]]:
    """The arrays of `LexiconRows` for some rows, and their attributes."""
    cells = chunk.cells
    for name in LexiconRow._field_defaults:
        cells.setdefault(name, [""] * len(chunk.lines))
    if "" in cells["surface"]:
        cause = Message("tables.empty-cell", "{column} is empty", column="surface")
        raise chunk.error(cells["surface"].index(""), cause)
    chunk.parsed("tag", partial(_tag, grammar))
    frequencies = np.array(chunk.parsed("frequency", _frequency))
    costs = np.array(chunk.parsed("cost", _cost), np.int16)
    origins = np.array(chunk.parsed("origin", _origin), np.int8)
    spellings = np.array(chunk.parsed("spelling", _spelling), np.int8)
    is_name, in_kanji = (
        origins == _origin("固"),
        np.fromiter(map(has_kanji, cells["surface"]), bool),
    )
    own_types = (
        own or (unidic_type(inflection, reading) if inflection in grammar.endings_of_type else None)
        for own, inflection, reading in _rows(chunk, "conjugation_type", "inflection", "reading")
    )
    rows = list(map(partial(tuple.__new__, Spellings), _rows(chunk, *Spellings._fields)))
    return {
        "lines": np.array(chunk.lines, np.int32),
        "text": np.frombuffer(
            "\t".join([*map("\t".join, rows), ""]).encode("utf-16-le"), np.uint16
        ),
        "costs": costs,
        "frequencies": frequencies,
        "type_ids": np.fromiter(map(types.__getitem__, own_types), np.int16),
        "surfaces": np.fromiter(cells["surface"], object),
        "readings": np.fromiter(cells["reading"], object),
        "kind": np.fromiter(
            map(kinds.__getitem__, _rows(chunk, "tag", "group", "inflection")), int
        ),
        "sense": hash_strings(list(map(sense_name, rows))),
        "word": hash_strings(list(map(word_name, rows, is_name.tolist()))),
        "headword": hash_strings(list(map(headword_name, rows))),
        "origin": origins,
        "spelling": spellings,
        "voicing": _are_voiced(chunk).astype(np.int8),
        "in_kanji": in_kanji,
        "respelt": _are_respelt(chunk, spellings, in_kanji),
        "rare_name": is_name & (frequencies < _RARE),
    }


def _rows(chunk: TableChunk, *columns: str) -> Iterator[tuple[str, ...]]:
    return zip(*map(chunk.cells.__getitem__, columns), strict=True)


def _tag(grammar: Grammar, tag: str) -> str | Message:
    if tag in grammar.pos_of_tag:
        return tag
    return Message("lexicon.tag", "the tag {tag!r} is not in unidic-tags.tsv", tag=tag)


def _origin(origin: str) -> int | Message:
    if origin in ORIGIN_MARKS:
        return list(ORIGIN_MARKS).index(origin)
    cause = Message("lexicon.origin", "origin is {origin!r}, but must be empty or one of {marks}")
    return cause.fill(origin=origin, marks="".join(ORIGIN_MARKS))


def _cost(cost: str) -> int | Message:
    if cost.removeprefix("-").isdecimal() and len(cost) <= len("9999"):
        return int(cost)
    cause = Message(
        "lexicon.cost", "cost is {cost!r}, but must be a whole number from -999 to 9999"
    )
    return cause.fill(cost=cost)


def _frequency(frequency: str) -> float | Message:
    if not frequency or frequency.replace(".", "", 1).isdecimal():
        return float(frequency or 0)
    cause = Message("lexicon.frequency", "frequency is {frequency!r}, but must be a number")
    return cause.fill(frequency=frequency)


def _spelling(spelling: str) -> int | Message:
    if spelling in SPELLINGS:
        return SPELLINGS.index(spelling)
    return Message(
        "lexicon.spelling",
        "spelling is {spelling!r}, but must be empty or one of {kinds}",
        spelling=spelling,
        kinds=list(SPELLINGS[1:]),
    )


def _are_respelt(chunk: TableChunk, spellings: Ints, in_kanji: Mask) -> Mask:
    """Whether each row's headword has kanji that it lacks, and mostly has them in text too."""
    respelt: Mask = np.isin(SPELLINGS, RESPELT).take(spellings)
    # Alone, the ばしご of a compound would be はしご.
    respelt |= np.array([group.endswith("連濁") for group in chunk.cells["group"]]) & ~in_kanji
    initials = _initials(chunk, "surface")
    for row in np.flatnonzero((initials >= "ァ") & (initials <= "ヴ")).tolist():
        respelt[row] |= has_kanji(chunk.cells["headword"][row])
    return respelt


def _are_voiced(chunk: TableChunk) -> Mask:
    """Whether each row is a compound's form of its headword, as がいしゃ is of かいしゃ."""
    own, usual, lemma = (
        _initials(chunk, each) for each in ("reading", "headword_reading", "lemma")
    )
    voiced: Mask = (usual != "") & (usual != own) & (lemma == "")
    return voiced


def _initials(chunk: TableChunk, column: str) -> NDArray[np.str_]:
    return np.fromiter(chunk.cells[column], "U1")
