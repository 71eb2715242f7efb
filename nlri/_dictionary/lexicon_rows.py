"""Reads and checks the rows of lexicon.tsv, and keeps as little of each as the lexicon needs."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nlri._arrays.hashing import Ints, hash_strings
from nlri._arrays.memo import Numbering
from nlri._dictionary.units import (
    ORIGIN_MARKS,
    RESPELT,
    SPELLINGS,
    Grammar,
    LexiconRow,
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


class AlikeRows(NamedTuple):
    """Rows that conjugate and connect alike."""

    rows: list[int]
    surfaces: list[str]
    readings: list[str]


class LexiconRows(NamedTuple):
    """Each array but `text` has one value for each row.

    `text` holds the rows' `Spellings` in UTF-16, each followed by a tab: a later run maps it into
    memory and need not parse it. `alike` has the rows under their tag, group and inflection.
    """

    lines: Ints
    text: NDArray[np.uint16]
    costs: Ints
    frequencies: NDArray[np.float64]
    type_ids: Ints
    types: list[str | None]
    attributes: dict[str, NDArray[Any]]
    alike: dict[tuple[str, str, str], AlikeRows]


def read_lexicon(path: Path, grammar: Grammar) -> LexiconRows:
    types, count = Numbering[str | None](), 0
    alike: dict[tuple[str, str, str], AlikeRows] = defaultdict(lambda: AlikeRows([], [], []))
    arrays: dict[str, list[NDArray[Any]]] = defaultdict(list)
    for chunk in read_columns(path, *_REQUIRED):
        columns = [chunk.cells.get(name) or [""] * len(chunk.lines) for name in LexiconRow._fields]
        chunk.cells.update(zip(LexiconRow._fields, columns, strict=True))
        rows = list(map(partial(tuple.__new__, LexiconRow), zip(*columns, strict=True)))
        for name, array in _arrays(chunk, rows, grammar, types).items():
            arrays[name].append(array)
        for index, row in enumerate(rows, count):
            indexes, surfaces, readings = alike[row.tag, row.group, row.inflection]
            indexes.append(index)
            surfaces.append(row.surface)
            readings.append(row.reading)
        count += len(rows)
    if not count:
        raise error_at(path, Message("lexicon.no-rows", "the lexicon has no rows"))
    whole = {name: np.concatenate(parts) for name, parts in arrays.items()}
    lines, text, costs, frequencies, type_ids = map(whole.pop, LexiconRows._fields[:5])
    return LexiconRows(lines, text, costs, frequencies, type_ids, list(types), whole, alike)


def _arrays(
    chunk: TableChunk, rows: Sequence[LexiconRow], grammar: Grammar, types: Numbering[str | None]
) -> dict[str, NDArray[Any]]:
    """The arrays of `LexiconRows` for some rows, and then their attributes."""
    if "" in (surfaces := chunk.cells["surface"]):
        cause = Message("tables.empty-cell", "{column} is empty", column="surface")
        raise chunk.error(surfaces.index(""), cause)
    chunk.parsed("tag", partial(_tag, grammar))
    frequencies = np.array(chunk.parsed("frequency", _frequency))
    is_name = [origin == "固" for origin in chunk.cells["origin"]]
    cells = chain.from_iterable(zip(*map(chunk.cells.__getitem__, Spellings._fields), strict=True))
    regular = grammar.endings_of_type
    own_types = (
        row.conjugation_type
        or (unidic_type(row.inflection, row.reading) if row.inflection in regular else None)
        for row in rows
    )
    return {
        "lines": np.array(chunk.lines, np.int32),
        "text": np.frombuffer("\t".join([*cells, ""]).encode("utf-16-le"), np.uint16),
        "costs": np.array(chunk.parsed("cost", _cost), np.int16),
        "frequencies": frequencies,
        "type_ids": np.fromiter(map(types.__getitem__, own_types), np.int16),
        "sense": hash_strings(list(map(sense_name, rows))),
        "word": hash_strings(list(map(word_name, rows, is_name))),
        "headword": hash_strings(list(map(headword_name, rows))),
        "origin": np.array(chunk.parsed("origin", _origin), np.int8),
        "spelling": np.array(chunk.parsed("spelling", _spelling), np.int8),
        "voicing": np.fromiter(map(_is_voiced, rows), np.int8),
        "in_kanji": np.fromiter(map(has_kanji, surfaces), bool),
        "respelt": np.fromiter(map(_is_respelt, rows), bool),
        "rare_name": np.array(is_name) & (frequencies < _RARE),
    }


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


def _is_respelt(row: LexiconRow) -> bool:
    """Whether its headword has kanji that it lacks, and mostly has them in text too."""
    is_katakana = "ァ" <= row.surface[0] <= "ヴ"
    # Alone, the ばしご of a compound would be はしご.
    is_voiced = row.group.endswith("連濁") and not has_kanji(row.surface)
    return row.spelling in RESPELT or is_voiced or (is_katakana and has_kanji(row.headword))


def _is_voiced(row: LexiconRow) -> bool:
    """Whether the row is a compound's form of its headword, as がいしゃ is of かいしゃ."""
    return row.headword_reading[:1] not in ("", row.reading[:1]) and not row.lemma
