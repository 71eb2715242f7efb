"""Kana to Roman letters, by the systems of the roman-*.tsv tables."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain, compress, count, repeat
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from nlri._arrays.grouping import grouped
from nlri._arrays.hashing import Ints, hash_runs
from nlri._arrays.memo import Memo
from nlri._arrays.strings import code_points
from nlri._files.tables import Row, Tables
from nlri._model.errors import OptionError, check_choice
from nlri._model.fields import Form
from nlri._model.messages import Message
from nlri._model.word import CONJUGATIONS, MORPHEME_BREAK, NAME_BREAK, PARTS_OF_SPEECH
from nlri._text.characters import to_hiragana, unvoiced, voiced

LONG_VOWELS = ("macron", "circumflex", "spelt", "none", "oh")

_SYSTEM_COLUMNS = (
    "system",
    "syllables",
    "long_vowels",
    "n_before_vowel",
    "n_before_labial",
    "doubled_ch",
    "hiatus",
)
_ENDING_COLUMNS = ("systems", "pos", "conjugation", "after", "ending", "becomes")

# A kana with all that changes its letters. Clusters are few, and each is spelt only once.
_LEADING, _TRAILING = "っん", "ぁあぃいぅうぇえぉおゃゅょゎー"
_CLUSTER = re.compile(f"\n|[{_LEADING}|]*.[{_TRAILING}|]*")
# From so many characters on, arrays find the clusters sooner than the pattern does.
_MANY = 2000
_LEADS, _TRAILS, _BREAK, _LINE = 1, 2, 3, 4
_SYLLABLE = re.compile(r".[ぁぃぅぇぉゃゅょゎ]?", re.DOTALL)
_NOT_HIRAGANA = re.compile("[^ぁ-ゖー|]")
_KATAKANA = re.compile("[ァ-ヶ]+")
_REPEATED = re.compile(r"([ぁ-ゖ])\|?([ゝゞヽヾ])")
_SCRIPT_CHANGE = re.compile(r"(?<=[ぁ-ゖー])\|?(?=[0-9A-Za-z])|(?<=[0-9A-Za-z%])\|?(?=[ぁ-ゖ])")


class WordClass(NamedTuple):
    """The words that a table row is about. An empty list allows any value."""

    pos: list[str]
    conjugations: list[str]
    readings: list[str]

    @classmethod
    def of(cls, row: Row) -> Self:
        return cls(
            row.choices("pos", PARTS_OF_SPEECH),
            row.choices("conjugation", CONJUGATIONS),
            row.cells.get("reading", "").split(),
        )

    def holds(self, pos: str, conjugation: str | None, reading: str) -> bool:
        return (
            (not self.pos or pos in self.pos)
            and (not self.conjugations or conjugation in self.conjugations)
            and (not self.readings or reading in self.readings)
        )


class _Ending(NamedTuple):
    """A row of roman-endings.tsv."""

    words: WordClass
    after: re.Pattern[str]
    becomes: str


def roman_systems(tables: Tables) -> dict[str, Row]:
    return {row.text("system"): row for row in tables.rows("roman-systems.tsv", *_SYSTEM_COLUMNS)}


class Romanizer:
    """Spells phonetic readings in one system; `long_vowels` overrides the system's own way."""

    def __init__(
        self, tables: Tables, system: str = "hepburn", long_vowels: str | None = None
    ) -> None:
        systems = roman_systems(tables)
        check_choice("system", system, systems)
        self._rules = rules = systems[system].cells
        self.is_kana_by_kana = not rules["long_vowels"]
        self.has_library_spacing = rules.get("spacing") == "library"
        if long_vowels is not None:
            check_choice("long-vowels", long_vowels, LONG_VOWELS)
            if self.is_kana_by_kana:
                raise OptionError(
                    Message(
                        "romanize.kana-by-kana",
                        "the {system} system spells kana by kana: drop {--long-vowels}",
                        system=system,
                    )
                )
        column = systems[system].text("syllables")
        self._syllables = {
            row.text("kana"): row.cells[column]
            for row in tables.rows("roman-syllables.tsv", "kana", column)
        }
        self._long_vowels = _load_long_vowels(tables, long_vowels or rules["long_vowels"])
        self._endings = _load_endings(tables, system)
        self._ruled = Memo(self._ruled_endings)
        self._clusters = Memo(self._spell_cluster)

    def word(self, phonetic: str, pos: str, conjugation: str | None = None) -> str:
        """One word. Without its `conjugation`, a verb is taken to be in its dictionary form."""
        if pos == "sign" and not phonetic.strip("ー|"):
            return phonetic
        return self._spell(self._as_spoken(phonetic, pos, conjugation))

    def words(
        self, phonetics: Sequence[str], classes: Sequence[str], forms: Iterable[str | None] = ()
    ) -> list[str]:
        """What `word` gives for each; they are spelt in one go, which is quicker."""
        ruled, conjugations = self._ruled, chain(forms, repeat(None))
        kana = [
            self._as_spoken(phonetic, pos, conjugation)
            if phonetic.endswith(ruled[pos])
            else phonetic
            for phonetic, pos, conjugation in zip(phonetics, classes, conjugations, strict=False)
        ]
        if others := list(compress(count(), map(_NOT_HIRAGANA.search, kana))):
            lines = _in_kana([kana[at] for at in others]).split("\n")
            for at, line in zip(others, lines, strict=True):
                kana[at] = line
        spelt = self._letters("\n".join(kana)).split("\n")[: len(kana)]
        for at in compress(count(), map("sign".__eq__, classes)):
            spelt[at] = self.word(phonetics[at], "sign")
        return spelt

    def joined(self, forms: Iterable[Form]) -> str:
        """Words written as one, so that 待っ and て give matte."""
        spoken = (self._as_spoken(form.phonetic, form.pos, form.conjugation) for form in forms)
        return self._spell(MORPHEME_BREAK.join(each.lstrip(MORPHEME_BREAK) for each in spoken))

    def _ruled_endings(self, pos: str) -> tuple[str, ...]:
        """The last kana that a rule may change in a word of this class."""
        return tuple(
            kana
            for kana, rules in self._endings.items()
            if any(pos in (rule.words.pos or [pos]) for rule in rules)
        )

    def _as_spoken(self, phonetic: str, pos: str, conjugation: str | None) -> str:
        for words, after, becomes in self._endings.get(phonetic[-1:], ()):
            reading = phonetic.replace(MORPHEME_BREAK, "")
            if words.holds(pos, conjugation or "syushi", reading) and after.search(reading[:-1]):
                return phonetic[:-1].rstrip(MORPHEME_BREAK) + becomes
        return phonetic

    def _spell(self, phonetic: str) -> str:
        return self._letters(_in_kana([phonetic]) if _NOT_HIRAGANA.search(phonetic) else phonetic)

    def _letters(self, kana: str) -> str:
        kana = kana if self.is_kana_by_kana else kana.replace(NAME_BREAK, " ")
        if len(kana) < _MANY:
            return "".join(map(self._clusters.__getitem__, _CLUSTER.findall(kana)))
        clusters, order = _distinct_clusters(kana)
        letters = np.fromiter(map(self._clusters.__getitem__, clusters), object, len(clusters))
        return "".join(letters.take(order).tolist())

    def _spell_cluster(self, cluster: str) -> str:
        spelt: list[str] = []
        previous, short_vowel, parted = "", "", False
        for kana in self._split(cluster):
            if kana == MORPHEME_BREAK:
                parted = True
                continue
            long_vowel = self._long_vowels.get((short_vowel, kana))
            if long_vowel and (kana == "ー" or not parted):
                spelt[-1] = spelt[-1][:-1] + long_vowel
                short_vowel = ""
            else:
                letters = self._syllables.get(kana, kana)
                if spelt and kana in self._syllables:
                    spelt[-1] = self._before(previous, spelt[-1], kana)
                spelt.append(letters)
                short_vowel = letters[-1:] if kana in self._syllables else ""
            previous, parted = kana, False
        return "".join(spelt)

    def _split(self, cluster: str) -> Iterable[str]:
        for syllable in _SYLLABLE.findall(cluster):
            yield from [syllable] if self._syllables.get(syllable) else syllable

    def _before(self, kana: str, letters: str, following: str) -> str:
        """How `kana`, which by itself is `letters`, is spelt before the kana `following`."""
        sound = self._syllables[following]
        if kana == "ん" and sound.startswith(tuple("aiueoy")):
            return self._rules["n_before_vowel"]
        if kana == "ん" and sound.startswith(tuple("bmp")):
            return self._rules["n_before_labial"]
        if kana == "っ" and not letters and following != "ん":
            return self._rules["doubled_ch"] if sound[:2] == "ch" else sound[:1].strip("aiueo")
        if sound and (letters[-1:], following) in self._long_vowels:
            return letters + self._rules["hiatus"]
        return letters


def _distinct_clusters(kana: str) -> tuple[list[str], Ints]:
    """The clusters that `_CLUSTER` finds, each once, and which of them stands at each place."""
    codes = code_points(kana)
    roles = _ROLES.take(codes, mode="clip")
    sounds = (roles != _BREAK).nonzero()[0]
    roles = roles.take(sounds)
    before, after = roles[:-1], roles[1:]
    opens = (before != _LEADS) & (after != _TRAILS) | (before == _LINE) | (after == _LINE)
    bounds = np.concatenate(([0], sounds[1:].compress(opens), [len(codes)]))
    examples, order = grouped(hash_runs(codes, bounds[:-1]))
    spans = zip(bounds[examples].tolist(), bounds[examples + 1].tolist(), strict=True)
    return [kana[start:end] for start, end in spans], order


def _roles() -> NDArray[np.uint8]:
    """What each character does in a cluster. The last entry, for all later codes, is 0."""
    roles = np.zeros(ord("ー") + 2, np.uint8)
    groups = {_LEADS: _LEADING, _TRAILS: _TRAILING, _BREAK: MORPHEME_BREAK, _LINE: "\n"}
    for role, characters in groups.items():
        roles[list(map(ord, characters))] = role
    return roles


_ROLES = _roles()


def _in_kana(phonetics: Iterable[str]) -> str:
    """A line of plain hiragana for each, parted by spaces from figures and Latin letters."""
    lines = "\n".join(each.replace("\n", " ") for each in phonetics)
    kana = _REPEATED.sub(_repeat, _KATAKANA.sub(lambda run: to_hiragana(run[0]), lines))
    return _SCRIPT_CHANGE.sub(" ", kana)


def _repeat(match: re.Match[str]) -> str:
    """Spell out an iteration mark."""
    plain = unvoiced(match[1])
    return match[1] + (voiced(plain) if match[2] in "ゞヾ" else plain)


def _load_long_vowels(tables: Tables, way: str) -> dict[tuple[str, str], str]:
    rows = tables.rows("roman-long-vowels.tsv", "vowel", "kana", way) if way else ()
    return {(row.choice("vowel", tuple("aiueo")), row.text("kana")): row.text(way) for row in rows}


def _load_endings(tables: Tables, system: str) -> dict[str, list[_Ending]]:
    """The rules of a system, under the kana that they change."""
    endings: dict[str, list[_Ending]] = {}
    for row in tables.rows("roman-endings.tsv", *_ENDING_COLUMNS):
        if len(row.text("ending")) != 1:
            raise row.error(
                Message(
                    "romanize.long-ending",
                    "ending must be one kana; put what precedes it under after",
                )
            )
        try:
            after = re.compile(f"(?:{row.cells['after']})$")
        except re.error as error:
            raise row.error(
                Message(
                    "romanize.bad-after",
                    "after is not a regular expression: {cause}",
                    cause=error.msg,
                )
            ) from error
        ending = _Ending(WordClass.of(row), after, row.text("becomes"))
        if system in (row.cells["systems"].split() or [system]):
            endings.setdefault(row.cells["ending"], []).append(ending)
    return endings
