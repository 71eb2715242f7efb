"""The measures of a profile: sizes, new words, and shares of scripts, word classes and kanji."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from nlri._corpus.levels import Levels
from nlri._dictionary.pos import CONTENT_WORDS
from nlri._model.word import ORIGINS, PARTS_OF_SPEECH
from nlri._stats.survey.characters import GRADES, SchoolKanji, characters, is_kanji
from nlri._stats.survey.counts import Counts, Integers, sums
from nlri._stats.survey.formulas import rounded
from nlri._stats.survey.groups import Groups
from nlri._stats.survey.items import ENTRY, Items, number
from nlri._stats.survey.readability import readability
from nlri._stats.survey.spellings import SPELLING_FIELDS, own_spelling
from nlri._text.characters import Script, script_of

# The divisions of the Bunrui Goi Hyo. Its fourth class, of conjunctions and the like, is small.
_DIVISIONS = ("1.1", "1.2", "1.3", "1.4", "1.5", "2.1", "2.3", "2.5", "3.1", "3.3", "3.5", "4")
# Each family of shares adds up to 1. The field of a share is FAMILY_VALUE.
FAMILIES = {
    "script": tuple(script.name.lower() for script in Script if script is not Script.SPACE),
    "pos": PARTS_OF_SPEECH,
    "origin": (*ORIGINS, "none"),
    "grade": GRADES,
    "thesaurus": (*_DIVISIONS, "none"),
}
KNOWN = ("known_tokens", "known_types")
FIELDS = (
    *ENTRY,
    *SPELLING_FIELDS,
    "surface",
    "origin",
    "thesaurus",
    "headword_phonetic",
    "phonetic",
)
_FEW_FORMS = 40_000


class Measures:
    """Each method gives some columns, with a value for each of the groups that are `names`."""

    def __init__(self, items: Items, groups: Groups, levels: Levels) -> None:
        self.names, self._unfiltered = groups.result()
        self.levels = levels
        self._items, self._groups = items, len(self.names)
        self._last_items = [groups.last_items[name] for name in self.names]
        self._counts = self._unfiltered.only(items.chosen())
        self._entries = items.entries()
        self._by_entry = self._counts.renamed(self._entries, items.chosen())

    @property
    def is_small(self) -> bool:
        """Whether levels and readability are quickly had: they cut each compound once more."""
        return len(self._items) <= _FEW_FORMS

    @property
    def level_values(self) -> tuple[str, ...]:
        return (*self.levels.names, "none")

    def level_shares(self) -> dict[str, list[Any]]:
        is_content = np.array([pos in CONTENT_WORDS for pos in self._items["pos"]], np.bool_)
        levels = [level or "none" for level in self.levels.of(self._items)]
        return self._shares("level", self.level_values, self._counts.only(is_content), levels)

    def readability(self) -> dict[str, list[Any]]:
        return {"readability": readability(self._items, self._unfiltered, self._last_items)}

    def uncovered(self, most: int) -> list[tuple[str, int]]:
        """The commonest words that the known ones do not cover, as the text spells them."""
        counts = self._counts.per_item(len(self._items)) * ~self._items["known"].astype(np.bool_)
        totals = np.bincount(self._entries, counts).astype(np.int64)
        commonest = np.argsort(-totals, kind="stable")[: min(most, np.count_nonzero(totals))]
        usual = ((counts * (self._entries == entry)).argmax() for entry in commonest)
        spelt = (own_spelling(self._items, item) for item in usual)
        return [(word, n) for (word, _), n in zip(spelt, totals[commonest].tolist(), strict=True)]

    def sizes(self) -> dict[str, list[Any]]:
        firsts = self._by_entry.first_groups(len(self._items))
        new = np.bincount(firsts[firsts >= 0], minlength=self._groups)
        return {
            "tokens": self._counts.per_group(self._groups).tolist(),
            "types": self._types(self._by_entry).tolist(),
            "new_types": new.tolist(),
            "cumulative_types": np.cumsum(new).tolist(),
        }

    def known(self) -> dict[str, list[Any]]:
        known = self._counts.renamed(self._entries, self._items["known"].astype(np.bool_))
        tokens = known.per_group(self._groups), self._counts.per_group(self._groups)
        types = self._types(known), self._types(self._by_entry)
        return dict(zip(KNOWN, (_shares(*tokens), _shares(*types)), strict=True))

    def words(self) -> dict[str, list[Any]]:
        return (
            self._of_field("pos", str)
            | self._of_field("origin", lambda origin: origin or "none")
            | self._of_field("thesaurus", _division)
        )

    def _of_field(self, field: str, member_of: Callable[[Any], str]) -> dict[str, list[Any]]:
        values, numbers = self._items.categories(field)
        counts = self._counts._replace(items=numbers.take(self._counts.items))
        return self._family(field, counts, map(member_of, values))

    def characters(self, school: SchoolKanji) -> dict[str, list[Any]]:
        owners, indexes, distinct = characters(self._items.joined("surface"))
        counts = self._counts.spread(owners, indexes)
        kanji = counts.only(np.array(list(map(is_kanji, distinct)), np.bool_))
        return {
            "characters": counts.per_group(self._groups).tolist(),
            "kanji_tokens": kanji.per_group(self._groups).tolist(),
            "kanji_types": self._types(kanji).tolist(),
            **self._family("script", counts, [script_of(each).name.lower() for each in distinct]),
            **self._family("grade", kanji, list(map(school.grade, distinct))),
        }

    def _types(self, counts: Counts) -> Integers:
        return np.bincount(counts.groups, minlength=self._groups)

    def _family(self, family: str, counts: Counts, values: Iterable[str]) -> dict[str, list[Any]]:
        return self._shares(family, FAMILIES[family], counts, values)

    def _shares(
        self, family: str, members: Sequence[str], counts: Counts, values: Iterable[str]
    ) -> dict[str, list[Any]]:
        """The shares of a family's members, given each item's value."""
        known = {value: index for index, value in enumerate(members)}
        cells = number(values, known)[counts.items] * self._groups + counts.groups
        table = sums(cells, counts.counts, len(known) * self._groups).reshape(
            len(known), self._groups
        )
        shares = (_shares(row, table.sum(axis=0)) for row in table)
        return dict(zip(share_fields(family, members), shares, strict=False))


def share_fields(family: str, members: Iterable[str]) -> list[str]:
    return [f"{family}_{member.lower()}" for member in members]


def _division(numbers: Sequence[str]) -> str:
    first = numbers[0] if numbers else ""
    return next((each for each in (first[:3], first[:1]) if each in _DIVISIONS), "none")


def _shares(parts: Integers, wholes: Integers) -> list[float | None]:
    """A share of nothing is None."""
    shares = rounded(parts / np.maximum(wholes, 1), 6)
    return [share if whole else None for share, whole in zip(shares, wholes, strict=True)]
