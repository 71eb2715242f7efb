"""How far a reading that ruby has given once holds in the rest of its document."""

import re
from enum import Enum, auto
from typing import NamedTuple

from nlri._analysis.lookup import Lookup
from nlri._analysis.word_lists import WordLists, any_of
from nlri._arrays.memo import BulkMemo
from nlri._dictionary.amend import NAME_TAG, as_name
from nlri._model.fields import Form
from nlri._text.characters import KANJI, has_kanji, to_katakana, unvoiced
from nlri._text.old_kana import OldKana
from nlri._text.ruby_fit import fits, fits_an_end

# Per million words: from here on, another reading of a spelling is known, usual, or very common.
_KNOWN, _USUAL, _VERY_COMMON = 3, 30, 200
_LONGEST_NAME = 5
_REMEMBERED = 10_000
_NAME = f"(?!御)[{KANJI}]{{2,{_LONGEST_NAME}}}"


class RubyBase(NamedTuple):
    """The `base` of some ruby, and what else its short units have in their dictionary form."""

    before: str
    base: str
    behind: str


class RubyScope(Enum):
    NOWHERE = auto()
    # 東 in 東さん, but not in 東の空.
    BEFORE_HONORIFIC = auto()
    OUTSIDE_COMPOUNDS = auto()
    EVERYWHERE = auto()


class RubyPropagation:
    def __init__(self, lookup: Lookup, lists: WordLists, old_kana: OldKana) -> None:
        self._lookup, self._lists, self._old_kana = lookup, lists, old_kana
        # Not the 様 of 様子.
        self.honorific = re.compile(f"(?:{any_of(lists.honorific)})(?!(?<=[{KANJI}])[{KANJI}])")
        # For a spelling, its reading, and whether an honorific stood behind it: its Reach.
        self.reaches = BulkMemo(self._reaches, _REMEMBERED)
        # For a base, its reading, and whether it is called by name: whether it is a person's name
        # that the lexicon lacks.
        self.new_names = BulkMemo(self._new_names, _REMEMBERED)

    def called_by_name(self, text: str) -> set[str]:
        """All that stands in front of an honorific, and so may be a name."""
        ends = (found.start() for found in self.honorific.finditer(text))
        lengths = range(1, _LONGEST_NAME + 1)
        return {text[max(end - length, 0) : end] for end in ends for length in lengths}

    def alone(self, spelling: RubyBase, reading: str) -> str:
        """The reading of a compound's later part as a word of its own: ぐも is くも."""
        plain = unvoiced(reading)
        entries = self._lookup.entries["".join(spelling)] if plain != reading else []
        return plain if any(self._agrees(each, spelling, plain) for each in entries) else reading

    def _reaches(self, rubies: list[tuple[RubyBase, str, bool]]) -> list[RubyScope]:
        self._lookup.entries.prepare("".join(spelling) for spelling, _, _ in rubies)
        return [self._reach(*ruby) for ruby in rubies]

    def _reach(self, spelling: RubyBase, reading: str, has_honorific: bool) -> RubyScope:
        word, base = "".join(spelling), spelling.base
        entries = self._lookup.entries[word]
        own = [each for each in entries if self._agrees(each, spelling, reading)]
        rivals = [each for each in entries if each not in own and not _is_name(each)]
        # A frequency is the lexeme's, so that of 眠る says nothing of 瞑る read ねむる.
        usual = (each for each in rivals if base in each.lexeme or base in each.headword)
        rivalry = max((each.frequency or 0 for each in usual), default=0)
        # The lexicon lists some plays on words too, but only among nouns.
        is_regular = self._is_regular(base, reading) or any(each.conjugation for each in own)
        is_wordplay = not is_regular and (
            rivalry >= _KNOWN if own else self._is_plain(word, reading, rivals)
        )
        # 上手 is a noun as かみて, but not as じょうず.
        is_same_class = all(each.pos == other.pos for each in own for other in rivals)
        most = _VERY_COMMON if len(base) > 1 and is_same_class else _USUAL
        if is_wordplay or rivalry >= most or word in self._lists.read_by_place:
            return RubyScope.BEFORE_HONORIFIC if has_honorific else RubyScope.NOWHERE
        return (
            RubyScope.OUTSIDE_COMPOUNDS
            if len(word) == 1 and rivalry >= _KNOWN
            else RubyScope.EVERYWHERE
        )

    def _is_plain(self, word: str, reading: str, entries: list[Form]) -> bool:
        """Whether a word has an ordinary reading, which one that fits no kanji only plays on."""
        if entries or fits_an_end(word, reading):
            return bool(entries)
        units = self._lookup.units[word]
        return 1 < len(units) < len(word) and all(unit.frequency for unit in units)

    def _new_names(self, rubies: list[tuple[str, str, bool]]) -> list[bool]:
        signs = {ruby: count for ruby in rubies if (count := self._signs_of_a_name(*ruby))}
        self._lookup.entries.prepare(base for base, _, _ in signs)
        self._lookup.units.prepare(base for base, _, _ in signs)
        return [ruby in signs and self._is_new_name(*ruby[:2], signs[ruby]) for ruby in rubies]

    def _signs_of_a_name(self, base: str, reading: str, is_called: bool) -> int:
        """How many there are of these two: an honorific, and a name's ending."""
        ending = max((len(e) for e in self._lists.name_ending if base.endswith(e)), default=0)
        # A longer one is a surname and a given name.
        if not (is_called or ending) or len(base) > 2 + max(ending, 1):
            return 0
        is_possible = re.fullmatch(_NAME, base) and self._is_regular(base, reading)
        return is_called + bool(ending) if is_possible else 0

    def _is_new_name(self, base: str, reading: str, signs: int) -> bool:
        """It takes two signs. A third is a reading that the name's parts lack."""
        if any(self._old_kana.spells(reading, e.reading) for e in self._lookup.entries[base]):
            return False
        return signs > 1 or not self._old_kana.spells(reading, self._lookup.reading(base))

    def as_name(self, word: Form, spelling: RubyBase, reading: str) -> Form:
        """A word that is spelt so, and whose `base` is a person's name with this reading."""
        before, name, behind = spelling
        kind = "名" if name.endswith(self._lists.name_ending) else "一般"
        is_person = not behind or self.honorific.fullmatch(behind)
        tag = f"{NAME_TAG}-人名-{kind}" if is_person else "名詞-普通名詞-一般"
        lexeme = before + to_katakana(reading) + behind
        return as_name(word, "".join(spelling), lexeme, to_katakana(word.reading), tag)

    def _is_regular(self, base: str, reading: str) -> bool:
        return fits(base, reading) or fits(base, self._old_kana.sound(reading))

    def _agrees(self, entry: Form, spelling: RubyBase, reading: str) -> bool:
        before, _, behind = spelling
        if has_kanji(before + behind):
            return reading in entry.reading
        return self._old_kana.spells(before + reading + behind, entry.reading)


def _is_name(entry: Form) -> bool:
    return str(entry.tag).startswith(NAME_TAG)
