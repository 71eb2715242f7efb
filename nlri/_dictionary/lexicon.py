"""The lexicon as arrays: every form of every row, numbered, and a trie of their surfaces."""

from itertools import repeat
from operator import add
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nlri._arrays.hashing import Ints, Keys, combine, hash_strings, ranges, scatter
from nlri._arrays.memo import Numbering
from nlri._dictionary.lexicon_rows import LexiconRows, read_lexicon
from nlri._dictionary.trie import Trie
from nlri._dictionary.units import (
    ORIGIN_MARKS,
    SPELLINGS,
    Grammar,
    Inflection,
    Objects,
    Spellings,
    Unit,
    Units,
    lexeme_kana,
)
from nlri._files.tables import Row, Tables
from nlri._model.messages import Message
from nlri._model.word import MORPHEME_BREAK, bare

# Per million words.
RARITIES = (0, 0.3, 3, 30, 300)
_LARGE_GROUPS = ("", "和", "一段", "五段-ラ行", "形容詞")
# The lexeme of such a name is its reading.
_NAMES_IN_KATAKANA = ("名詞-固有名詞-人名", "名詞-固有名詞-地名")


class _Forms(NamedTuple):
    """The forms of all rows, before they are numbered. `sounds` are the keys of their readings."""

    surfaces: list[str]
    sounds: Keys
    entries: Ints
    classes: Ints
    endings: Ints


class Lexicon:
    """Units are numbered so that those of one surface stand together, cheapest first.

    The units of surface `s` are `first_unit[s]:first_unit[s + 1]`. Arrays in the singular
    have one value for each unit; `connection_id` indexes `classes`. Units of a surface share an
    `identity` if they are read alike or, for a surface in kana, have one headword.
    """

    def __init__(self, tables: Tables, classes: list[str]) -> None:
        self.grammar = Grammar(tables)
        self.classes = classes
        tags = [name.partition("/")[0] for name in classes]
        self._tags = np.array(tags, object)
        self._is_in_katakana = np.array([tag.startswith(_NAMES_IN_KATAKANA) for tag in tags])
        self.pos_of_class = np.array(
            [self.grammar.pos_of_tag.get(tag, "sign") for tag in tags], object
        )
        self._read(tables.paths["lexicon.tsv"])

    def _read(self, path: Path) -> None:
        entries = read_lexicon(path, self.grammar)
        self._lines = entries.lines
        self.of_entry: dict[str, NDArray[Any]] = entries.attributes
        rarities = np.searchsorted(RARITIES[1:], entries.frequencies, "right")
        self.of_entry["rarity"] = rarities.astype(np.int8)
        self._text = entries.text
        ends = np.flatnonzero(self._text == ord("\t")).astype(np.int32) + 1
        self._offsets = np.append(np.int32(0), ends[_CELLS - 1 :: _CELLS])
        self._type, self._types = entries.type_ids, np.array(entries.types, object)
        distinct, ranks = np.unique(entries.frequencies, return_inverse=True)
        self._frequencies = np.array([each or None for each in distinct.tolist()], object)
        self._frequency = ranks.astype(np.min_scalar_type(len(distinct)))
        self._number(self._conjugate(path, entries), entries.costs)

    def _conjugate(self, path: Path, entries: LexiconRows) -> _Forms:
        """Each form of each row."""
        class_ids, endings = _class_ids(self.classes), Numbering[Inflection]()
        surfaces: list[str] = []
        sounds: list[str] = []
        rows, blocks = [], []
        for (tag, group, inflection), alike in entries.alike.items():
            forms = self.grammar.endings(inflection)
            spelt, read = entries.surfaces[alike].tolist(), entries.readings[alike].tolist()
            stems, stem_sounds = {}, {}
            for cut in {ending.cut for ending in forms}:
                stem = slice(-cut or None)
                stems[cut] = [each[stem] for each in spelt]
                stem_sounds[cut] = [each[stem].replace(MORPHEME_BREAK, "") for each in read]
            for ending in forms:
                if (class_id := _nearest(class_ids, tag, group, ending.form)) is None:
                    name = f"{tag}/{group}/{ending.form}"
                    cause = Message("lexicon.class", "costs.tsv has no class {name}", name=name)
                    raise Row(path, self._lines[alike[0]], {}).error(cause)
                kana = repeat(bare(ending.kana))
                surfaces += map(add, stems[ending.cut], kana)
                sounds += map(add, stem_sounds[ending.cut], kana)
                rows.append(alike)
                blocks.append((len(alike), class_id, endings[ending]))
        self._endings = list(endings)
        self._conjugations = np.array([self.grammar.conjugation(e.form) for e in endings], object)
        self._forms = np.array([ending.form or None for ending in endings], object)
        sizes, *columns = np.array(blocks).T
        classes, ending_ids = (column.astype(np.int16).repeat(sizes) for column in columns)
        of_forms = np.concatenate(rows, dtype=np.int32)
        return _Forms(surfaces, hash_strings(sounds), of_forms, classes, ending_ids)

    def _number(self, forms: _Forms, costs: Ints) -> None:
        """Make a unit of each form."""
        numbers: dict[str, int] = {}
        surfaces = np.array([numbers.setdefault(s, len(numbers)) for s in forms.surfaces], np.int32)
        order = np.lexsort((forms.entries, costs.take(forms.entries), surfaces))
        self.surface, self.entry = surfaces.take(order), forms.entries.take(order)
        self.connection_id: NDArray[Any] = forms.classes.take(order)
        self._ending = forms.endings.take(order)
        self.cost = costs.take(self.entry)
        in_kanji, senses = (self.of_entry[name].take(self.entry) for name in ("in_kanji", "sense"))
        told = combine(scatter(self.surface), np.where(in_kanji, forms.sounds.take(order), senses))
        _, first, same = np.unique(told, return_index=True, return_inverse=True)
        self.first_unit = np.searchsorted(self.surface, np.arange(len(numbers) + 1)).astype("i4")
        ranks = first[same] - self.first_unit.take(self.surface)
        self.identity = ranks.astype(np.min_scalar_type(ranks.max()))
        self.trie = Trie(list(numbers))

    def spellings(self, entries: Ints) -> list[Spellings]:
        return list(map(Spellings._make, self._cells(entries).tolist()))

    def units(self, ids: Ints) -> Units:
        entries, endings = self.entry.take(ids), self._ending.take(ids)
        surface, reading, lemma, headword, sound, listed_as, lexeme_sound = self._cells(entries).T
        units = Units(np.empty((len(ids), len(Unit._fields)), object))
        units["surface"][:], units["reading"][:] = surface, reading
        units["lemma"][:] = lemma = _or(lemma, surface)
        units["headword"][:] = units["inflected"][:] = headword = _or(headword, lemma)
        units["headword_reading"][:] = _or(sound, reading)
        units["listed_as"][:] = units["lexeme"][:] = _or(listed_as, headword)
        units["lexeme_reading"][:] = _or(lexeme_sound, units["headword_reading"])
        units["spelling"][:] = _SPELLINGS.take(self.of_entry["spelling"].take(entries))
        classes = self.connection_id.take(ids)
        names = np.flatnonzero(self._is_in_katakana.take(classes) & ~listed_as.astype(bool))
        units["lexeme"][names] = list(map(lexeme_kana, units["lexeme_reading"][names]))
        units["tag"][:], units["pos"][:] = self._tags.take(classes), self.pos_of_class.take(classes)
        units["conjugation_type"][:] = self._types.take(self._type.take(entries))
        units["conjugation_form"][:] = self._forms.take(endings)
        units["conjugation"][:] = self._conjugations.take(endings)
        units["origin"][:] = _ORIGINS.take(self.of_entry["origin"].take(entries))
        units["frequency"][:] = self._frequencies.take(self._frequency.take(entries))
        if len(at := np.flatnonzero(units["conjugation"].astype(bool))):
            forms = (self._endings[ending] for ending in endings[at].tolist())
            spelt = map(_conjugated, forms, surface[at], reading[at], headword[at], sound[at])
            units["surface"][at], units["reading"][at], units["inflected"][at] = zip(
                *spelt, strict=True
            )
        return units

    def unit(self, number: int) -> Unit:
        return self.units(np.array([number])).rows()[0]

    def _cells(self, entries: Ints) -> Objects:
        starts = self._offsets.take(entries)
        codes = self._text.take(ranges(starts, self._offsets.take(entries + 1) - starts))
        cells = codes.tobytes().decode("utf-16-le").split("\t")[:-1]
        return np.fromiter(cells, object, len(cells)).reshape(len(entries), _CELLS)

    def spelt(self, surface: str) -> Ints:
        """The units that have this surface, cheapest first."""
        found = self.trie.get(surface)
        return np.arange(*self.first_unit[found : found + 2]) if found >= 0 else np.arange(0)

    def place(self, unit: int) -> str:
        return f"lexicon.tsv:{self._lines[self.entry[unit]]}"


_ORIGINS = np.array(list(ORIGIN_MARKS.values()), object)
_SPELLINGS = np.array(SPELLINGS, object)
_CELLS = len(Spellings._fields)


def _or(cells: Objects, defaults: Objects) -> Objects:
    return np.where(cells.astype(bool), cells, defaults)


def _class_ids(classes: list[str]) -> dict[tuple[str, ...], int]:
    """Each class by its tag, group and form, and the first of them by less than that."""
    ids: dict[tuple[str, ...], int] = {}
    for index, name in enumerate(classes):
        tag, group, form = [*name.split("/"), "", ""][:3]
        for key in ((tag, group, form), (tag, form), (tag, form[:3]), (tag,)):
            if key not in ids or group in _LARGE_GROUPS:
                ids[key] = index
    return ids


def _nearest(ids: dict[tuple[str, ...], int], tag: str, group: str, form: str) -> int | None:
    """A user's lexicon or costs may be of another release, whose groups were others."""
    keys = (tag, group, form), (tag, form), (tag, form[:3]), (tag,), ("名詞-普通名詞-一般",)
    return next((ids[key] for key in keys if key in ids), None)


def _conjugated(
    ending: Inflection, base: str, reading: str, headword: str, headword_reading: str
) -> tuple[str, str, str]:
    """The surface, the reading and the headword in one form."""
    surface, reading = bare(ending.apply(base)), ending.apply(reading)
    if ending.cut and headword[-ending.cut :] == base[-ending.cut :]:
        return surface, reading, bare(ending.apply(headword))
    stem = bare(headword_reading)[:-1]
    if stem and bare(reading).startswith(stem) and headword[-1] == headword_reading[-1]:
        return surface, reading, headword[:-1] + bare(reading).removeprefix(stem)
    return surface, reading, surface
