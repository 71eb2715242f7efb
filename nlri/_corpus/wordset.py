"""The words that a user's list stands for, in any spelling: for `--stop` and `--known`."""

from collections.abc import Iterator

from nlri._corpus.columns import Columns, Mask
from nlri._corpus.lookup import SpellingLookup, Word
from nlri._corpus.spelling import tidy, widen
from nlri._corpus.word_file import ListedWord, WordFile
from nlri._model.messages import Message, Plural, some_of
from nlri._text.characters import has_japanese, has_kanji, to_hiragana

_SPELLINGS = ("headword", "lemma", "surface")
_NAMED = 30


class WordSet:
    """Holds a form whose headword, lemma or surface is listed, or another spelling of it.

    A word in kana stands for the commonest word that is so read, and with `homophones` for all
    the common ones: はし for 橋, 端 and 箸, but は not for 歯.
    """

    def __init__(self, listed: WordFile, *, homophones: bool = False) -> None:
        self.name = listed.name
        self._homophones = homophones
        self._spellings = set(listed.lines) - {each.word for each in listed.words}
        self._words: set[Word] = set()
        # Entries that only the text can show to be words, and those that may be several.
        self._unknown: dict[str, None] = {}
        self._ambiguous: dict[str, list[Word]] = {}
        self._met: set[Word] = set()
        lookup = SpellingLookup(text for each in listed.words for text in (each.word, each.beside))
        for each in listed.words:
            self._add(each, lookup)
        self._spellings |= set(map(widen, self._spellings))

    def mask(self, columns: Columns) -> Mask:
        mask = columns.among("headword", {headword for headword, _ in self._words})
        for index in mask.nonzero()[0].tolist():
            word = columns["headword"][index], columns["headword_reading"][index]
            mask[index] = word in self._words
            self._met.add(word)
        for field in _SPELLINGS:
            spelt = columns.among(field, self._spellings)
            for index in spelt.nonzero()[0].tolist() if self._unknown else ():
                self._unknown.pop(tidy(columns[field][index]), None)
            mask |= spelt
        return mask

    def unmatched(self) -> list[str]:
        """The entries that are no word of the lexicon, nor of the forms that `mask` has seen."""
        return list(self._unknown)

    def remarks(self) -> Iterator[Message]:
        """What the list's owner should know, once `mask` has seen the text."""
        if unmatched := self.unmatched():
            yield Plural(
                "word-set.unmatched",
                "{name}: {count:,} entry is no word of the lexicon or the text: {words}",
                "{name}: {count:,} entries are no word of the lexicon or the text: {words}",
                len(unmatched),
                name=self.name,
                words=some_of(unmatched, _NAMED),
            )
        taken = {
            kana: [word[0] for word in words if word in self._met]
            for kana, words in self._ambiguous.items()
        }
        if several := [f"{kana} ({'・'.join(met)})" for kana, met in taken.items() if len(met) > 1]:
            yield Message(
                "word-set.homophones",
                "{name}: each of these was taken for several words; write the one that you mean "
                "in kanji: {words}",
                name=self.name,
                words=some_of(several, _NAMED),
            )

    def _add(self, listed: ListedWord, lookup: SpellingLookup) -> None:
        word, beside = listed.word, listed.beside
        for spelling, kana in ((word, beside), (beside, word)):
            if has_kanji(spelling) and (found := lookup.read_as(spelling, kana)):
                self._words |= {*found, (spelling, to_hiragana(kana))}
                return
        for spelling in (word, beside) if listed.both_words else (word,):
            self._spellings.add(spelling)
            found = lookup.words(spelling)[: None if self._homophones else 1]
            self._words.update(found)
            if len(found) > 1:
                self._ambiguous[spelling] = found
            if has_japanese(spelling) and not (listed.is_variant or lookup.is_lexical(spelling)):
                self._unknown[spelling] = None
