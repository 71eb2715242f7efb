"""Says which word a run of kana is, from the places where authors wrote each homophone in kanji.

The teacher takes はく for 履く and うし for 丑 wherever they stand. Here naive Bayes weighs the
neighbours, and expectation-maximisation finds how often each word is the one in kana.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence

import numpy as np

from nlri._arrays.hashing import combine, ranges, scatter
from nlri._arrays.memo import Numbering
from nlri._dictionary.unidic import UnidicToken
from nlri._text.characters import has_kanji

from .corpus import LabelledSentences, Trust
from .teacher import EDGE
from .vocabulary import IN_HIRAGANA, lexeme_of

_FAMILIES = {"名詞-普通名詞": "noun", "形状詞-一般": "noun", "動詞": "verb", "形容詞": "adjective"}
# A word competes if it was written in kanji so often.
_LEAST_EVIDENCE = 5
# A word that is so often in kana is used otherwise in kanji (する, 為る), so both are evidence.
_USUAL_IN_KANA = 5000
# The features overlap, so each counts for only this much.
_WEIGHT = 0.5
# The shares in kanji count as so many places in kana.
_PRIOR, _ROUNDS = 4, 12
# From this chance on, a word replaces the teacher's; or one that is usually in kana.
_SURE, _SURE_OF_USUAL = 0.55, 0.8


def with_homophones_chosen(
    tokens: Sequence[UnidicToken], costs: dict[int, int], corpus: LabelledSentences
) -> LabelledSentences:
    """`costs` has UniDic's own tokens. Only the teacher's labels change."""
    numbers = corpus.tokens
    used = np.flatnonzero(np.bincount(numbers)).tolist()
    kinds, rivals = _kinds_and_rivals(tokens, costs, used)
    in_kanji = _marks(tokens, (n for n in used if has_kanji(tokens[n].surface)))
    is_usual = _usual_in_kana(tokens, used, np.bincount(numbers))
    evidence = np.flatnonzero(((in_kanji | is_usual) & (kinds > 0))[numbers])
    witnessed = kinds[numbers[evidence]]
    counts = np.bincount(witnessed, minlength=kinds.max() + 1)
    rivals = {
        number: others
        for number, every in rivals.items()
        if len(others := [n for n in every if counts[kinds[n]] >= _LEAST_EVIDENCE]) > 1
        and counts[kinds[number]] >= _LEAST_EVIDENCE
    }
    is_open = _marks(tokens, rivals)[numbers] & (corpus.trust == Trust.TEACHER)
    places = np.flatnonzero(is_open & ~_is_auxiliary(tokens, used, numbers))
    distinct, inverse = np.unique(numbers[places], return_inverse=True)
    lengths = np.array([len(rivals[number]) for number in distinct.tolist()])
    sizes, listed = lengths[inverse], np.concatenate([rivals[n] for n in distinct.tolist()])
    options = listed[ranges((lengths.cumsum() - lengths)[inverse], sizes)]

    at, offered = places.repeat(sizes), kinds[options]
    scores = sum(
        _WEIGHT * _likelihoods(feature, evidence, witnessed, at, offered)
        for feature in _features(tokens, used, numbers)
    )
    chances = _posteriors(scores, offered, sizes, counts)
    is_sure = chances >= np.where(is_usual[numbers[at]], _SURE_OF_USUAL, _SURE)
    is_better = is_sure & (offered != kinds[numbers[at]])
    numbers = numbers.copy()
    numbers[at[is_better]] = options[is_better]
    return corpus._replace(tokens=numbers)


def _kinds_and_rivals(
    tokens: Sequence[UnidicToken], costs: dict[int, int], used: list[int]
) -> tuple[np.ndarray, dict[int, list[int]]]:
    """A number for each token's word and sound, and for each one in kana its homophones."""
    keys: list[Hashable] = [None] * len(tokens)
    homophones: dict[tuple[str, str], dict[Hashable, int]] = defaultdict(dict)
    surfaces = {tokens[n].surface for n in used if IN_HIRAGANA.fullmatch(tokens[n].surface)}
    in_kana = [n for n in costs if tokens[n].surface in surfaces]
    for number in [*sorted(in_kana, key=lambda n: (costs[n], n)), *used]:
        token = tokens[number]
        if family := _family(token):
            keys[number] = token.reading, family, token.headword, token.headword_reading
            if token.surface in surfaces:
                homophones[token.surface, family].setdefault(keys[number], number)
    return _numbered([None, *keys])[1:], {
        number: list(found.values())
        for number in used
        if len(found := homophones.get((tokens[number].surface, _family(tokens[number])), {})) > 1
    }


def _family(token: UnidicToken) -> str:
    is_scrap = len(token.reading) < 2 and not token.form
    if is_scrap or not token.headword or token.conjugation_type.startswith("文語"):
        return ""
    family = next((name for tag, name in _FAMILIES.items() if token.tag.startswith(tag)), "")
    # The final and the attributive form look alike.
    return family and family + token.form[:2].replace("連体", "終止")


def _usual_in_kana(tokens: Sequence[UnidicToken], used: list[int], seen: np.ndarray) -> np.ndarray:
    words = _numbered(lexeme_of(tokens[n]) for n in used)
    totals = np.bincount(words, seen[used])
    in_kana = np.bincount(words, seen[used] * [not has_kanji(tokens[n].surface) for n in used])
    is_usual = (in_kana >= _USUAL_IN_KANA) & (2 * in_kana > totals)
    return _marks(tokens, np.compress(is_usual[words], used))


def _is_auxiliary(
    tokens: Sequence[UnidicToken], used: list[int], numbers: np.ndarray
) -> np.ndarray:
    """The verbs of である and ておく, which are hardly ever written in kanji."""
    may_be = _marks(tokens, (n for n in used if tokens[n].tag.endswith("非自立可能")))
    links = _marks(tokens, (n for n in used if tokens[n].tag in ("助詞-接続助詞", "助動詞")))
    is_topic = _marks(tokens, (n for n in used if tokens[n].tag == "助詞-係助詞"))[numbers]
    is_link = links[numbers]
    return may_be[numbers] & np.roll(is_link | (is_topic & np.roll(is_link, 1)), 1)


def _features(
    tokens: Sequence[UnidicToken], used: list[int], numbers: np.ndarray
) -> Iterator[np.ndarray]:
    """On each side: the next word, the next two, and the nearest content word."""
    of_tokens = np.zeros(len(tokens), np.uint64)
    of_tokens[used] = scatter(_numbered(lexeme_of(tokens[n]) for n in used) + 1)
    is_content = _marks(tokens, (n for n in used if _family(tokens[n]) or n == EDGE))[numbers]
    words, passed = of_tokens[numbers], is_content.cumsum()
    for side, nearest in ((1, passed - is_content - 1), (-1, passed)):
        yield np.roll(words, side)
        yield combine(np.roll(words, side), scatter(np.roll(words, 2 * side)))
        yield words[is_content].take(nearest, mode="clip")


def _likelihoods(
    feature: np.ndarray,
    evidence: np.ndarray,
    witnessed: np.ndarray,
    at: np.ndarray,
    kinds: np.ndarray,
) -> np.ndarray:
    """The logarithm of each place's feature, given a kind; smoothed by Witten and Bell."""
    seen, asked = feature[evidence], feature[at]
    pairs = combine(scatter(witnessed), seen)
    kinds_met = witnessed[np.unique(pairs, return_index=True)[1]]
    spare = 2 * np.bincount(kinds_met)[kinds]
    anywhere = (_times(seen, asked) + 1) / len(seen)
    together = (_times(pairs, combine(scatter(kinds), asked)) - 0.5).clip(min=0)
    return np.log((together + spare * anywhere) / (np.bincount(witnessed)[kinds] + spare))


def _times(seen: np.ndarray, asked: np.ndarray) -> np.ndarray:
    distinct, counts = np.unique(seen, return_counts=True)
    at = distinct.searchsorted(asked).clip(max=len(distinct) - 1)
    return counts[at] * (distinct[at] == asked)


def _posteriors(
    scores: np.ndarray, kinds: np.ndarray, sizes: np.ndarray, in_kanji: np.ndarray
) -> np.ndarray:
    firsts = sizes.cumsum() - sizes

    def normalised(odds: np.ndarray) -> np.ndarray:
        return odds / np.add.reduceat(odds, firsts).repeat(sizes)

    likelihoods = np.exp(scores - np.maximum.reduceat(scores, firsts).repeat(sizes))
    odds = shares = normalised(np.sqrt(in_kanji[kinds]))
    for _ in range(_ROUNDS):
        odds = np.bincount(kinds, normalised(likelihoods * odds))[kinds] + _PRIOR * shares
    return normalised(likelihoods * odds)


def _marks(tokens: Sequence[UnidicToken], numbers: Iterable[int]) -> np.ndarray:
    marks = np.zeros(len(tokens), bool)
    marks[list(numbers)] = True
    return marks


def _numbered(keys: Iterable[Hashable]) -> np.ndarray:
    return np.array([*map(Numbering[Hashable]().__getitem__, keys)])
