"""UniDic's words with our estimate of how common each is, and the choice of those we ship."""

import lzma
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from nlri._dictionary.unidic import UnidicToken
from nlri._text.characters import HIRAGANA, KANJI, KATAKANA, has_kanji

from .dictionaries import municipalities, surnames
from .teacher import RARE_COST

FUNCTION_TAGS = ("助詞", "助動詞", "形状詞-助動詞語幹", "名詞-助動詞語幹")
IN_HIRAGANA = re.compile(f"[{HIRAGANA}]+")
IN_KATAKANA = re.compile(f"[{KATAKANA}・]+")
_JAPANESE = re.compile(f"[{KANJI}{HIRAGANA}{KATAKANA}]")
_PLAYFUL = re.compile(
    f"[〜ぁぃぅぇぉ]|[{HIRAGANA}]ー|[{KATAKANA}][{HIRAGANA}]|[{HIRAGANA}][{KATAKANA}]"
)
_GLOTTAL_STOPS = ("っ", "ッ")
_DATE = re.compile("[一二三四五六七八九十百千年月日]{3,}")
# How often a surname is met in a million words, for each of its bearers.
_PER_BEARER = 3e-5
# The share of a spelling's count that makes it an old one.
_DATED = 0.6

Lexeme = tuple[str, str, str]


@dataclass(eq=False)
class WordSpelling:
    """One spelling of one word. `token` is the first of its `forms`."""

    token: UnidicToken
    forms: list[int] = field(default_factory=list)
    # Its count in the training text, and its rate per million words of Wikipedia.
    seen: float = 0
    rate: float = 0
    # Its share among the spellings of its word.
    share: float = 0
    # The word's, per million: the mean of Wikipedia and of subtitles; and with our texts, too.
    frequency: float = 0
    commonness: float = 0
    headword: str = ""
    headword_reading: str = ""
    is_dated: bool = False


class TrainingVocabulary:
    def __init__(
        self, tokens: Sequence[UnidicToken], costs: dict[int, int], seen: np.ndarray, data: Path
    ) -> None:
        self.tokens, self.seen, self.millions = tokens, seen, seen.sum() / 1e6
        surfaces = [token.surface for token in tokens]
        self.surface_seen = _totals(surfaces, seen.tolist())
        self._surface_rates = _rates(data / "frequency" / "jawiki-frequency-20221020-310.tsv.xz")
        self.likelihood = np.exp(
            np.array([costs.get(n, RARE_COST) for n in range(len(tokens))]) / -1500
        )
        self._odds = _shares(surfaces, self.likelihood)
        # Wikipedia's counts are of surfaces; our texts and UniDic's costs tell the words.
        self.rates = _shares(surfaces, seen + 3 * self._odds)
        self.rates *= [self._surface_rates.get(surface, 0) for surface in surfaces]
        self.words, self._municipalities = self._gathered(), municipalities()
        self._estimate(_rates(data / "frequency" / "tubelex-ja-310-lemma-pos.tsv.xz"))

    def _gathered(self) -> dict[Lexeme, list[WordSpelling]]:
        spellings: dict[tuple[str, ...], WordSpelling] = {}
        counts = zip(self.tokens, self.seen.tolist(), self.rates.tolist(), strict=True)
        for number, (token, seen, rate) in enumerate(counts):
            reading = base_reading(token)
            key = token.lemma, reading, token.tag, token.conjugation_type, *lexeme_of(token)
            if token.headword or (token.is_name and token.reading):
                spelling = spellings.get(key) or spellings.setdefault(key, WordSpelling(token))
                spelling.forms.append(number)
                spelling.seen += seen
                spelling.rate += rate
        words = defaultdict(list)
        for key in sorted(spellings):
            words[lexeme_of(spellings[key].token)].append(spellings[key])
        return words

    def _estimate(self, spoken: dict[str, float]) -> None:
        written = {key: sum(s.rate + 1e-6 for s in each) for key, each in self.words.items()}
        homographs = _totals((key[0] for key in written), written.values())
        known_names = {(name, reading): n * _PER_BEARER for name, reading, n in surnames()}
        places = {name[:-1] for name in self._municipalities}
        for key, spellings in self.words.items():
            frequency = written[key] * (1 + spoken.get(key[0], 0) / homographs[key[0]]) / 2
            ours = sum(each.seen for each in spellings) / self.millions
            for each in spellings:
                token = each.token
                each.share = (each.rate + each.seen / self.millions + 1e-6) / (written[key] + ours)
                each.frequency, each.commonness = frequency, max(frequency, (frequency + ours) / 2)
                if token.is_name:
                    each.frequency *= each.rate / written[key]
                    least = 0.2 * ("地名" in token.tag and token.lemma in places)
                    if token.tag.endswith("姓"):
                        least = known_names.get((token.lemma, token.reading), 0)
                    each.rate = max(each.rate, least)
                    each.commonness, each.share = max(each.commonness * each.share, least), 1

    def mark_dated(self, seen_of_old: np.ndarray) -> None:
        """The spellings that mostly old text has: 直径 for さしわたし, 彼の for かの."""
        for each in (each for word in self.words.values() for each in word if each.seen):
            is_old = seen_of_old[each.forms].sum() > _DATED * each.seen
            each.is_dated = is_old and has_kanji(each.token.lemma) and each.rate < 1

    def wanted(self) -> list[WordSpelling]:
        return [each for word in self.words.values() for each in word if self._is_wanted(each)]

    def _is_wanted(self, word: WordSpelling) -> bool:
        token = word.token
        spelling, tag = token.lemma, token.tag
        if re.search(r"[\d\s]", spelling) or tag.startswith(("空白", "補助記号-ＡＡ")):
            return False
        if tag.startswith("補助記号"):
            is_sign = not _JAPANESE.search(spelling) or spelling in _GLOTTAL_STOPS
            return is_sign and (len(spelling) == 1 or word.seen >= 20)
        if not _JAPANESE.search(spelling):
            return "助数詞" in tag and token.headword != spelling and len(spelling) <= 3
        if _is_bound_to_a_sound(token):
            return False
        if not token.pronounced:
            # A reading that only labelled text gives.
            return word.seen >= 2 * GOLD_WEIGHT
        rarely_meant = word.seen < 0.001 * self.surface_seen[spelling]
        if _PLAYFUL.search(spelling) or tag.startswith((*FUNCTION_TAGS, "感動詞-フィラー", "記号")):
            is_standard = spelling == token.headword and not tag.startswith("記号")
            is_common = word.seen >= 4 or word.rate >= 0.3 or is_standard
            is_common &= word.seen >= 0.0002 * self.surface_seen[spelling]
            is_grammar = tag.startswith(FUNCTION_TAGS)
            is_common |= is_grammar and is_standard and len(spelling) > 1
            return is_common and (word.seen >= 100 or len(spelling) > 1 or is_grammar)
        if tag == "接続詞" and word.seen >= 100:
            return True
        if token.is_name:
            return self._is_wanted_name(word, rarely_meant)
        if IN_KATAKANA.fullmatch(spelling):
            is_likely = word.commonness >= 1 or spelling == token.headword
            is_common = word.rate >= 0.015 or word.seen >= 2 or (len(spelling) > 3 and is_likely)
            return is_common if len(spelling) > 1 else word.seen >= 20 and not rarely_meant
        if IN_HIRAGANA.fullmatch(spelling):
            return (
                word.commonness >= {1: 30, 2: 2}.get(len(spelling), 0.03)
                or (word.seen >= 3 and not rarely_meant)
                or (len(spelling) > 2 and word.rate >= 0.01)
                or (len(spelling) > 3 and spelling == token.headword)
            )
        is_variant = token.form and token.lemma_reading != token.headword_reading
        if (is_classical := token.conjugation_type.startswith("文語")) or is_variant:
            return word.rate >= 0.01 or word.seen >= 1 or (is_classical and word.commonness >= 3)
        return True

    def _is_wanted_name(self, word: WordSpelling, rarely_meant: bool) -> bool:
        spelling = word.token.lemma
        reading = word.token.reading
        if _DATE.fullmatch(spelling) or reading not in self._municipalities.get(
            spelling, [reading]
        ):
            return False
        if len(spelling) == 1:
            is_given = word.token.tag.endswith("人名-名") and self._odds[word.forms[0]] > 0.02
            is_common = word.rate >= 0.2 or (word.seen >= 5 and not rarely_meant)
            return has_kanji(spelling) and (is_given or is_common)
        if not has_kanji(spelling):
            return not rarely_meant and (word.rate >= 0.1 or word.seen >= 8)
        # Our teacher never gives a name's second reading, but people bear it all the same.
        odds = self._odds[word.forms[0]]
        is_borne = odds >= 0.05 and odds * self._surface_rates.get(spelling, 0) >= 0.1
        return is_borne or word.rate >= 0.04 or (word.seen >= 6 and not rarely_meant)


# A token of text that people labelled counts as so many of the teacher's.
GOLD_WEIGHT = 4


def base_reading(token: UnidicToken) -> str:
    """The reading of its dictionary form."""
    return token.lemma_reading if token.form else token.reading


def lexeme_of(token: UnidicToken) -> Lexeme:
    pos = "name" if token.is_name else token.tag.partition("-")[0]
    return token.headword, token.headword_reading, pos


def _is_bound_to_a_sound(token: UnidicToken) -> bool:
    """諸葛 is しょかっ only in front of some sounds, which no cost can see."""
    is_doubled = token.reading.endswith("っ") and token.origin != "和" and token.tag != "名詞-数詞"
    return has_kanji(token.surface[-1]) and (is_doubled or token.reading.startswith("っ"))


def _totals(keys: Iterable[str], values: Iterable[float]) -> Counter[str]:
    totals: Counter[str] = Counter()
    for key, value in zip(keys, values, strict=True):
        totals[key] += value
    return totals


def _shares(keys: list[str], values: np.ndarray) -> np.ndarray:
    totals = _totals(keys, values.tolist())
    return values / [totals[key] for key in keys]


def _rates(path: Path) -> dict[str, float]:
    lines = lzma.decompress(path.read_bytes()).decode().split("\n")[1:]
    rows = [line.split("\t", 2) for line in lines if line]
    total = int(rows.pop()[1])
    return {cells[0]: int(cells[1]) * 1e6 / total for cells in rows}
