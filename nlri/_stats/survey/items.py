"""Numbers the different words of many passages, whose own numbers for forms do not agree."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import product, repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nlri._analysis.passage import Passage
from nlri._arrays.grouping import first_places, grouped, numbered
from nlri._arrays.hashing import Keys, hash_rows
from nlri._corpus import fingerprints
from nlri._corpus.columns import Categories, Columns, Indexes, Mask, PerForms, Ranks, Values, array
from nlri._corpus.row_key import KEY_FIELDS, word_class
from nlri._corpus.selection import Selection

__all__ = ["ENTRY", "Column", "Items", "Values", "array", "number", "pick"]

# What a row's key needs of every text. It takes the tag too, but a corpus of format 1 has none.
ENTRY = tuple(field for field in KEY_FIELDS if field != "tag")
_UNMET = -1


def number(keys: Iterable[Any], numbers: dict[Any, int] | None = None) -> Indexes:
    """The same number for equal keys, counting up in order of first appearance."""
    known, listed = {} if numbers is None else numbers, list(keys)
    for key in dict.fromkeys(listed):
        known.setdefault(key, len(known))
    return np.fromiter(map(known.__getitem__, listed), np.intp, len(listed))


class LazyColumn:
    """The values of some items, fetched only when taken: a page shows few of a corpus's words."""

    def __init__(self, fetch: Callable[[Indexes], Values], items: Indexes) -> None:
        self._fetch, self._items = fetch, items

    def __len__(self) -> int:
        return len(self._items)

    def __getitem__(self, index: int | slice) -> Any:
        if isinstance(index, slice):
            return self._fetch(self._items[index]).tolist()
        return self._fetch(self._items[[index]])[0]

    def take(self, indexes: NDArray[np.integer]) -> Values:
        return self._fetch(self._items.take(indexes))


Column = Values | LazyColumn


def pick(values: Column, indexes: NDArray[np.integer]) -> list[Any]:
    picked: list[Any] = values.take(indexes).tolist()
    return picked


class _Vocabulary:
    """One list of forms, as some passages share it. Forms with one key are of one `kind`.

    `derived` has what is worked out for each form: the tests' verdicts, and its entry's key.
    """

    def __init__(
        self, forms: Columns, fields: Sequence[str], derived: dict[str, NDArray[Any]]
    ) -> None:
        self.forms, self.derived = forms, derived
        keys = {field: forms[field].fingerprints() for field in fields}
        whole = hash_rows([*keys.values(), *derived.values()])
        firsts, self.kinds = grouped(whole)
        self.keys = whole.take(firsts)
        if keys.keys() >= set(KEY_FIELDS):
            words = keys["headword"], keys["headword_reading"]
            derived["entry"] = hash_rows([*words, _word_classes(forms)])
        self.item_of_kind = np.full(len(self.keys), _UNMET)
        self.item_of_form = np.full(len(forms), _UNMET)
        # A form for each item that was first met here.
        self.examples = np.zeros(0, np.intp)

    def take(self, name: str, which: Indexes | slice) -> NDArray[Any]:
        ids = self.examples[which]
        return self.derived[name].take(ids) if name in self.derived else self.forms[name].take(ids)


class Items:
    """Forms that agree in `fields`, and in what the `tests` say of them, are one item.

    Items are numbered as they are met, so the numbers do not depend on how a text is cut.
    Values are copied from a list of forms only when the next list comes, and so from a corpus,
    which has only one, only when they are asked for.
    """

    def __init__(
        self, fields: Sequence[str], selection: Selection, **tests: Callable[[Columns], Mask]
    ) -> None:
        names = KEY_FIELDS if set(fields) >= set(ENTRY) else ()
        self._fields = tuple(dict.fromkeys(("pos", *fields, *names)))
        self._tests = {"chosen": selection.accepts, "is_sign": _is_sign, **tests}
        self._vocabularies = PerForms(self._start)
        self._latest: _Vocabulary | None = None
        # Of the items from earlier lists of forms: the number for each key, and each column.
        self._numbers: dict[int, int] = {}
        self._pieces: dict[str, list[NDArray[Any]]] = defaultdict(list)
        self._columns: dict[str, NDArray[Any]] = {}

    def __len__(self) -> int:
        return len(self._numbers) + (len(self._latest.examples) if self._latest else 0)

    def __getitem__(self, name: str) -> NDArray[Any]:
        """One field, or one test's verdict, for each item."""
        if self._latest is None:
            return array(())
        if name not in self._columns:
            latest = self._latest.take(name, slice(None))
            self._columns[name] = np.concatenate([*self._pieces[name], latest])
        return self._columns[name]

    def categories(self, name: str) -> Categories:
        """A field that has few values."""
        if self._latest is None or self._numbers:
            return Categories.of(self[name].tolist())
        values, numbers = self._latest.forms[name].categories()
        return Categories(values, numbers.take(self._latest.examples))

    def joined(self, name: str) -> str:
        """A spelling or reading of all items, joined by SEPARATOR."""
        if self._latest is None or self._numbers:
            return fingerprints.SEPARATOR.join(self[name])
        return self._latest.forms[name].joined(self._latest.examples)

    def column(self, name: str, items: Indexes) -> Column:
        """One field of some items."""
        if self._latest is None or self._numbers:
            return self[name].take(items)
        return LazyColumn(self._latest.forms[name].take, self._latest.examples.take(items))

    def of(self, passage: Passage) -> Indexes:
        """The item of each word."""
        vocabulary = self._vocabularies(passage.forms)
        items: Indexes = vocabulary.item_of_form.take(passage.ids)
        if items.min(initial=0) == _UNMET:
            unmet = np.flatnonzero(items == _UNMET)
            items[unmet] = self._meet(vocabulary, passage.ids[unmet])
        return items

    def entries(self) -> Indexes:
        """The entry of each item: the same number for those that have one `row_key`."""
        return numbered(self["entry"].astype(np.uint64))

    def ranks(self, name: str) -> Ranks | None:
        """`Column.ranks` for the items, if all are from one corpus that has them."""
        latest = None if self._numbers else self._latest
        if latest is None or (ranks := latest.forms[name].ranks()) is None:
            return None
        return ranks.take(latest.examples)

    def chosen(self) -> Mask:
        """The items that pass `--pos` and `--stop`."""
        return self["chosen"].astype(np.bool_)

    def running(self) -> Mask:
        """The items that make up the size of a text: all but signs, unless those are chosen."""
        return ~self["is_sign"].astype(np.bool_) | self.chosen()

    def _meet(self, vocabulary: _Vocabulary, ids: NDArray[np.int32]) -> Indexes:
        """The items of words whose forms are new. Those of a new kind get the next numbers."""
        kinds, numbers = vocabulary.kinds.take(ids), vocabulary.item_of_kind
        firsts = first_places(kinds, len(numbers))
        firsts = firsts[numbers[kinds[firsts]] == _UNMET]
        numbers[kinds[firsts]] = np.arange(len(self), len(self) + len(firsts))
        vocabulary.examples = np.append(vocabulary.examples, ids[firsts])
        vocabulary.item_of_form[ids] = items = numbers.take(kinds)
        self._columns.clear()
        return items

    def _start(self, forms: Columns) -> _Vocabulary:
        if earlier := self._latest:
            keys = earlier.keys.take(earlier.kinds.take(earlier.examples)).tolist()
            self._numbers.update(zip(keys, range(len(self._numbers), len(self)), strict=True))
            for name in (*self._fields, *earlier.derived):
                self._pieces[name].append(earlier.take(name, slice(None)))
        verdicts = {name: test(forms) for name, test in self._tests.items()}
        self._latest = latest = _Vocabulary(forms, self._fields, dict(verdicts))
        if self._numbers:
            latest.item_of_kind[:] = list(
                map(self._numbers.get, latest.keys.tolist(), repeat(_UNMET))
            )
        for field in self._fields:
            forms[field].load()
        return latest


def _word_classes(forms: Columns) -> Keys:
    pos, tags = forms["pos"].categories(), forms["tag"].categories()
    classes = (word_class(*pair) for pair in product(pos.values, tags.values))
    pairs = pos.numbers.astype(np.intp) * len(tags.values) + tags.numbers
    return fingerprints.of_values(classes).take(pairs)


def _is_sign(forms: Columns) -> Mask:
    return forms.among("pos", ["sign"])
