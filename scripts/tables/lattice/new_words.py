"""Short units that UniDic lacks: from EDICT, and from the ruby of many authors."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from nlri._dictionary.unidic import UnidicToken
from nlri._text.characters import KANJI, has_kanji, unvoiced

from ..paper_readings import Dictionaries
from .corpus import sound
from .dictionaries import PLAIN_NOUN, Edict
from .relabelling import Reading, Relabeller
from .rows import NOUN
from .teacher import Tokens

_TWO_KANJI = re.compile(f"(?![一二三四五六七八九十百千万何幾数第御此其彼])[{KANJI}]{{2}}")
_KANA_TAIL = re.compile("[ぁ-ゖ]*$")
_OPEN_CLASSES = ("名詞-普通名詞", "代名詞", "動詞", "形容詞", "形状詞", "副詞")
_SPELLING = re.compile(f"[{KANJI}][{KANJI}ぁ-ゖ]*")
# A spelling is taken if so many works read it so, in this share of its places, and if one lexeme
# has this share of its sound.
_WORKS, _USUAL, _DOMINANT = 3, 0.25, 0.9


def from_edict(
    edict: Edict, tokens: Tokens, relabeller: Relabeller, dictionaries: Dictionaries
) -> Iterator[UnidicToken]:
    """Nouns of two kanji, which by NINJAL's rules are one short unit."""
    for (reading, glosses), spellings in edict.variants.items():
        known = (tokens[n] for each in spellings for n in relabeller.spelt(each))
        same = next((t for t in known if t.reading == reading and _is_noun(t)), None)
        for spelling in filter(_TWO_KANJI.fullmatch, spellings * bool(PLAIN_NOUN.match(glosses))):
            if edict.readings.get(spelling, [])[:1] != [reading] or relabeller.spelt(spelling):
                continue
            origin = _origin(spelling, reading, dictionaries)
            base = spelling, reading, sound(reading)
            own = UnidicToken(*base, NOUN, "", "", *base, spelling, reading, origin)
            yield same._replace(surface=spelling, lemma=spelling) if same else own


def from_ruby(
    works: Sequence[tuple[np.ndarray, list[Reading]]],
    tokens: Tokens,
    relabeller: Relabeller,
    edict: Edict,
) -> Iterator[UnidicToken]:
    """Literary spellings of common words, as 己 is one of 俺. Each work is the teacher's cut."""
    cuts = np.concatenate([cut for cut, _ in works])
    seen, by_sound = np.bincount(cuts, minlength=len(tokens)), defaultdict(list)
    for number in np.flatnonzero(seen).tolist():
        if has_kanji(tokens[number].surface) and tokens[number].tag.startswith(_OPEN_CLASSES):
            by_sound[tokens[number].reading].append(number)
    variants = {(a, b) for each in edict.variants.values() for a in each for b in each if a != b}
    for (own, kana), count in _unfitting(works, relabeller).items():
        surface, last = relabeller.text(own), tokens[own[-1]]
        # A play on words is left to the ruby of the text that makes it.
        if len(own) == 1 and count < _USUAL * seen[own[0]]:
            continue
        if any(tokens[n].is_name for n in own) or not _SPELLING.fullmatch(surface):
            continue
        words: dict[tuple[str, str], list[int]] = defaultdict(list)
        for number in by_sound.get(kana, ()):
            word = tokens[number]
            # Short ruby is often a stem, whose ending the teacher has cut off.
            is_akin = len(kana) > 3 or (
                len(surface) > 1 and has_kanji("".join({*surface} & {*word.lemma}))
            )
            if _may_stand_for(word, last, surface) and (
                is_akin or (_spelt_so(word, surface).lemma, word.lemma) in variants
            ):
                words[word.headword, word.headword_reading].append(number)
        best = max(words.values(), key=lambda each: seen[each].sum(), default=[])
        if best and seen[best].sum() >= _DOMINANT * sum(seen[n].sum() for n in words.values()):
            yield _spelt_so(tokens[max(best, key=seen.__getitem__)], surface)


def _unfitting(
    works: Iterable[tuple[np.ndarray, list[Reading]]], relabeller: Relabeller
) -> dict[tuple[tuple[int, ...], str], int]:
    """Tokens and a ruby of several works that UniDic cannot account for, with their count."""
    counts = defaultdict(list)
    for cut, readings in works:
        read = Counter((tuple(cut[first:stop].tolist()), kana) for first, stop, kana in readings)
        for each, count in read.items():
            if not relabeller.reread(*each, False):
                counts[each].append(count)
    return {each: sum(found) for each, found in counts.items() if len(found) >= _WORKS}


def _is_noun(token: UnidicToken) -> bool:
    return token.tag.startswith(("名詞-普通名詞", "形状詞"))


def _origin(spelling: str, reading: str, dictionaries: Dictionaries) -> str:
    sounds = dictionaries.split(spelling, reading) or ()
    are_on = {
        any(_sounds_like(kana, on) for on in dictionaries.known[kanji].on)
        for kanji, kana in zip(spelling, sounds, strict=False)
    }
    return "混" if len(are_on) > 1 else "漢" if True in are_on else "和"


def _sounds_like(kana: str, usual: str) -> bool:
    """Whether it is the usual reading, perhaps voiced or with a doubled consonant."""
    return unvoiced(kana) in (unvoiced(usual), unvoiced(usual)[:-1] + "っ")


def _may_stand_for(word: UnidicToken, taught: UnidicToken, surface: str) -> bool:
    """A Sino-Japanese word in other kanji is another word, and so is another part of speech."""
    is_alike = word.form[:3] == taught.form[:3] and word.origin != "漢"
    return is_alike and (not word.form or _tail(word.surface) == _tail(surface))


def _spelt_so(word: UnidicToken, surface: str) -> UnidicToken:
    stem = surface.removesuffix(_tail(surface))
    return word._replace(surface=surface, lemma=stem + _tail(word.lemma) if word.form else surface)


def _tail(spelling: str) -> str:
    return _KANA_TAIL.search(spelling)[0]
