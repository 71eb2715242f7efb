"""Short units: the rows of the lexicon, and how a table conjugates them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, repeat
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from nlri._arrays.hashing import Ints
from nlri._files.tables import Tables
from nlri._model.messages import Message
from nlri._model.word import CONJUGATIONS, MORPHEME_BREAK, ORIGINS, PARTS_OF_SPEECH, bare
from nlri._text.characters import has_kanji

Objects = NDArray[np.object_]

# UniDic's marks for the origin classes.
ORIGIN_MARKS: dict[str, str | None] = {"": None, **dict(zip("和漢外混固", ORIGINS, strict=True))}
# How a row is spelt: as usual; in kana, as the word often is, or as it seldom is but in a school
# book; partly so; in historical kana; as a form of the classical language; as it is slurred; or as
# only old texts spell or read the word.
SPELLINGS = ("", "kana", "school", "mixed", "old", "classical", "spoken", "dated")
RESPELT = ("kana", "school", "mixed")
_TO_KATAKANA = {code: code + 0x60 for code in range(ord("ぁ"), ord("ゖ") + 1)} | {
    ord(MORPHEME_BREAK): None
}


class LexiconRow(NamedTuple):
    """A row of lexicon.tsv; tables/README.md explains the columns."""

    surface: str
    reading: str
    tag: str
    group: str
    inflection: str
    cost: str
    origin: str
    frequency: str
    lemma: str
    headword: str
    headword_reading: str
    listed_as: str
    # The first release had none of these.
    lexeme_reading: str = ""
    conjugation_type: str = ""
    spelling: str = ""


class Spellings(NamedTuple):
    """The columns of an LexiconRow that hold its own strings."""

    surface: str
    reading: str
    lemma: str
    headword: str
    headword_reading: str
    listed_as: str
    lexeme_reading: str


class Inflection(NamedTuple):
    """How one form differs from the dictionary form: `cut` letters go and `kana` come."""

    form: str
    cut: int
    kana: str

    def apply(self, base: str) -> str:
        return base[: len(base) - self.cut].rstrip(MORPHEME_BREAK) + self.kana if self.cut else base


class Unit(NamedTuple):
    """A short unit in one of its forms. Readings here may hold MORPHEME_BREAK.

    `inflected` is the headword in this form (分かり for わかり), as a compound's headword needs
    it. `listed_as` is the spelling under which dictionaries list it (為る for する).
    """

    surface: str
    reading: str
    pos: str
    conjugation: str | None
    lemma: str
    headword: str
    headword_reading: str
    inflected: str
    listed_as: str
    origin: str | None
    frequency: float | None
    lexeme: str
    lexeme_reading: str
    tag: str
    conjugation_type: str | None = None
    conjugation_form: str | None = None
    spelling: str = ""
    # The row that gave a reading other than the lexicon's, and whether that leaves no doubt.
    row: str | None = None
    is_settled: bool = False

    def read_as(self, reading: str, row: str | None) -> "Unit":
        """The unit as a table's row reads it. This is several times as fast as `_replace`."""
        return tuple.__new__(Unit, (self.surface, reading, *self[2:-2], row, bool(row)))


def plain_unit(
    surface: str,
    reading: str,
    pos: str,
    tag: str,
    *,
    origin: str | None = None,
    frequency: float | None = None,
    lexeme: str = "",
    lexeme_reading: str = "",
    row: str | None = None,
) -> Unit:
    """A unit that is its own dictionary form and headword and, unless one is given, lexeme."""
    return Unit(
        surface, reading, pos, None, surface, surface, reading, surface, surface,
        origin, frequency, lexeme or surface, lexeme_reading or reading, tag, row=row,
    )  # fmt: skip


_COLUMNS = {field: column for column, field in enumerate(Unit._fields)}


class Units:
    """Many units as a table: `units["reading"]` is a column, and may be written to."""

    def __init__(self, cells: Objects) -> None:
        self.cells = cells

    @classmethod
    def of(cls, rows: Sequence[Unit]) -> Self:
        cells = np.fromiter(chain.from_iterable(rows), object, len(rows) * len(Unit._fields))
        return cls(cells.reshape(len(rows), len(Unit._fields)))

    def __len__(self) -> int:
        return len(self.cells)

    def __getitem__(self, field: str) -> Objects:
        return self.cells[:, _COLUMNS[field]]

    def take(self, places: Ints) -> "Units":
        return Units(self.cells.take(places, axis=0))

    def __iter__(self) -> Iterator[Unit]:
        return map(tuple.__new__, repeat(Unit), zip(*self.cells.T.tolist(), strict=True))

    def rows(self) -> list[Unit]:
        return list(self)


class Grammar:
    """The written tables that give UniDic's tags and conjugation types their meaning."""

    def __init__(self, tables: Tables) -> None:
        self.pos_of_tag = {
            row.text("tag"): row.choice("pos", PARTS_OF_SPEECH)
            for row in tables.rows("unidic-tags.tsv", "tag", "pos")
        }
        self._conjugations = {
            row.text("form"): row.choice("conjugation", CONJUGATIONS)
            for row in tables.rows("unidic-forms.tsv", "form", "conjugation")
        }
        endings = defaultdict(list)
        for row in tables.rows("conjugation.tsv", "type", "base", "form", "ending"):
            if self.conjugation(row.text("form")) is None:
                cause = Message("conjugation.form", "the form {form} is not in unidic-forms.tsv")
                raise row.error(cause.fill(form=row.cells["form"]))
            ending = Inflection(row.text("form"), len(row.text("base")), row.cells["ending"])
            endings[row.text("type")].append(ending)
        self.endings_of_type = dict(endings)

    def conjugation(self, form: str) -> str | None:
        return self._conjugations.get(form.partition("-")[0])

    def endings(self, inflection: str) -> list[Inflection]:
        """All forms of a conjugation type; any other `inflection` is one form as it stands."""
        return self.endings_of_type.get(inflection) or [Inflection(inflection, 0, "")]


def lexeme_kana(reading: str) -> str:
    """A reading as UniDic writes a lexeme's: in katakana."""
    return reading.translate(_TO_KATAKANA)


def unidic_type(inflection: str, reading: str) -> str:
    """UniDic's name for a type of conjugation.tsv, which has one 一段 for all its rows of kana."""
    if inflection != "一段":
        return inflection.removesuffix("促音").replace("ザ行変格", "サ行変格")
    kana = bare(reading)[-2:-1]
    for name, column in (("上", "いきぎしじちにひびみり"), ("下", "えけげせぜてねへべめれで")):
        if kana in column:
            return f"{name}一段-{'アカガサザタナハバマラダ'[column.index(kana)]}行"
    return inflection


def word_name(row: LexiconRow | Spellings, is_name: bool) -> str:
    """What all spellings of a word share. The name 谷川 is another word than the stream."""
    name, reading = headword_name(row), bare(row.headword_reading or row.reading)
    marked = f"{name}*" if is_name else name
    return marked if reading == name else f"{marked}/{reading}"


def headword_name(row: LexiconRow | Spellings) -> str:
    return (row.headword or row.lemma or row.surface).replace(" ", "_")


def sense_name(row: LexiconRow | Spellings) -> str:
    """What tells a row from others of its spelling: its headword, and how it is read here.

    A spelling in kana or in other kanji has a name of its own: what speaks for 子 こ against
    し says nothing of 娘 こ against むすめ.
    """
    name, spelling = headword_name(row), row.lemma or row.surface
    if row.headword and (not has_kanji(spelling) or has_kanji("".join({*spelling} - {*name}))):
        name = f"{name}={spelling}"
    return f"{name}/{bare(row.headword_reading if row.lemma else row.reading)}"


def class_name(entry: LexiconRow, ending: Inflection) -> str:
    """The class by which a unit connects to its neighbours."""
    return f"{entry.tag}/{entry.group}/{ending.form}"
