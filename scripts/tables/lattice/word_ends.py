"""Places in stories where grammar alone says that a word ends.

News text hardly ever puts two content words side by side unless they form a compound, but stories
do: ああ|本当, 僕たち|二人, 今夜|遠く. Joined, those would be words that do not exist.
"""

from collections import Counter
from itertools import pairwise

import numpy as np

from nlri._dictionary.unidic import UnidicToken

from .corpus import LabelledSentences, Trust
from .material import Material
from .teacher import EDGE
from .texts import LabelledSpan, Sentence

# The tag of a piece of which it is not known how it is cut within.
OPEN = "?"
_NOMINAL = ("名詞", "代名詞", "形状詞-一般", "接頭辞")
_STANDS_ALONE = ("感動詞-一般", "接続詞", "連体詞", "副詞")
_ENDS_A_NOUN = ("達", "等", "共", "さん", "様", "ちゃん", "君", "殿")
_QUANTITIES = ("一杯", "一面", "一緒", "全て", "全部", "皆", "半分", "一人", "二人", "沢山", "丁度")
_TIMES = ("ひ", "とき", "よる", "ばん", "あさ", "ころ", "あいだ", "いま")
_CONTEXT, _MOST_OF_A_WORD = 3, 25


def examples(material: Material, stories: LabelledSentences) -> list[Sentence]:
    """Each is two pieces, with a word's end between them."""
    tokens, numbers = material.tokens, stories.tokens.tolist()
    # EDICT's phrases are compounds: 毎日|新聞, 一番|星.
    listed = set(pairwise(material.corpora["edict"].tokens.tolist()))
    is_sure = stories.trust > Trust.TAG
    taken, found = Counter[int](), []
    for at in (np.flatnonzero(is_sure[:-1] & is_sure[1:]) + 1).tolist():
        pair = front, behind = numbers[at - 1], numbers[at]
        if pair in listed or max(taken[front], taken[behind]) >= _MOST_OF_A_WORD:
            continue
        if _are_apart(tokens[front], tokens[behind]):
            taken.update(pair)
            left, right = (
                "".join(tokens[number].surface for number in each).split(tokens[EDGE].surface)
                for each in (numbers[max(at - _CONTEXT, 0) : at], numbers[at : at + _CONTEXT])
            )
            found.append([LabelledSpan(left[-1], tag=OPEN), LabelledSpan(right[0], tag=OPEN)])
    return found


def _are_apart(front: UnidicToken, behind: UnidicToken) -> bool:
    if front.headword == behind.headword or behind.headword in ("自身", "自体", "同士"):
        return False
    if behind.tag.startswith((*_STANDS_ALONE, "代名詞")):
        return front.tag.startswith(("名詞", "代名詞", "接尾辞", *_STANDS_ALONE))
    if not behind.tag.startswith((*_NOMINAL, "動詞-一般", "形容詞-一般")):
        return False
    if front.tag.startswith((*_STANDS_ALONE, "代名詞")) or front.form.startswith("連体形-一般"):
        return True
    if front.tag.startswith("接尾辞"):
        return front.headword in _ENDS_A_NOUN or "助数詞" in front.tag
    is_adverbial = "副詞可能" in front.tag and (len(front.surface) > 1 or front.reading in _TIMES)
    is_noun = front.tag.startswith("名詞-普通名詞") and "助数詞" not in front.tag
    is_quantity = behind.headword in _QUANTITIES or behind.tag == "名詞-数詞"
    is_quantity |= behind.headword.startswith(("今", "毎", "昨")) and "副詞可能" in behind.tag
    return is_adverbial or (is_noun and is_quantity and len(front.surface) > 1)
