"""A story shows which of its rare words in katakana are names: they act, speak and are called.

The whole document is asked, outside the worker processes, so batches and `jobs` cannot change the
result.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np

from nlri._analysis.analyzer import Analyzer
from nlri._analysis.offsets import fused
from nlri._analysis.stretches import Stretch
from nlri._analysis.word_lists import WordLists, any_of
from nlri._dictionary.amend import NAME_TAG, as_name
from nlri._engine.base import Words
from nlri._text.characters import has_kanji, to_hiragana

_TAG = f"{NAME_TAG}-人名-一般"
_RUN = "[ァ-ヴ](?<![ァ-ヴー].)[ァ-ヴー]++"
# A name is a subject so often, and in this share of its places.
_SUBJECTS, _SHARE = 3, 0.2
# So often it has an honorific, or a word of speech or thought within so many characters.
_SIGNS, _REACH = 2, 20
# From this frequency on, the lexicon knows better: a fable's ライオン speaks too.
_KNOWN = 0.5


def with_names(analyzer: Analyzer, stretches: Iterable[Stretch]) -> Iterator[Stretch]:
    if analyzer.settings.language != "ja" or analyzer.settings.engine == "1980":
        yield from stretches
        return
    names: set[str] = set()
    for each in stretches:
        if not each.start:
            found = _used_as_people(each.document.text, analyzer.lists)
            names = {word for word in found if not _is_known(analyzer, word)}
        yield _named(each, names) if names else each


def _used_as_people(text: str, lists: WordLists) -> list[str]:
    subjects = Counter(re.findall(f"({_RUN})[はが]", text))
    if max(subjects.values(), default=0) < _SUBJECTS:
        return []
    speaks = f"[はが][^。\n「『はが]{{,{_REACH}}}?(?:{any_of(lists.speech)})"
    signs = Counter(re.findall(f"({_RUN})(?={any_of(lists.honorific)}|{speaks})", text))
    likely = [word for word in signs if signs[word] >= _SIGNS and subjects[word] >= _SUBJECTS]
    places = Counter(re.findall(_RUN, text) if likely else ())
    return [word for word in likely if subjects[word] >= _SHARE * places[word]]


def _is_known(analyzer: Analyzer, word: str) -> bool:
    entries, units = analyzer.lookup.entries[word], analyzer.lookup.units[to_hiragana(word)]
    is_common = any((each.frequency or 0) >= _KNOWN or has_kanji(each.lexeme) for each in entries)
    # It may be a native compound in katakana: イソギンチャク.
    is_native = len(word) > 3 and "ー" not in word and len(units) <= 2
    is_native &= all(unit.frequency and len(unit.surface) > 1 for unit in units)
    return is_common or is_native or word in analyzer.dictionary.readings


def _named(stretch: Stretch, names: set[str]) -> Stretch:
    """Each name that is made of whole words becomes one word."""
    document, start, end, words, sentences = stretch
    ids, ends, forms = words.ids.copy(), words.ends.copy(), list(words.forms)
    is_kept, made = np.ones(len(ids), bool), dict[tuple[int, ...], int]()
    for found in re.compile(_RUN).finditer(document.text, start, end):
        if found[0] not in names:
            continue
        first, stop = words.starts.searchsorted(found.span()).tolist()
        if first < stop and (words.starts[first], words.ends[stop - 1]) == found.span():
            own = tuple(words.ids[first:stop].tolist())
            if own not in made:
                made[own] = len(forms)
                word = fused([forms[index] for index in own])
                forms.append(as_name(word, word.surface, word.surface, word.surface, _TAG))
            ids[first], ends[first], is_kept[first + 1 : stop] = made[own], found.end(), False
    named = Words(words.starts[is_kept], ends[is_kept], ids[is_kept], forms, words.cuts)
    return stretch._replace(words=named, sentences=sentences[is_kept])
