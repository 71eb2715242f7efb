"""The spelling under which today's dictionaries list each word, where UniDic's lexeme is not it."""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path

from nlri._files.tables import read_rows
from nlri._text.characters import HIRAGANA, KANJI, has_japanese, has_kanji, to_hiragana

from .dictionaries import Edict
from .texts import WRITTEN
from .vocabulary import IN_HIRAGANA, IN_KATAKANA, TrainingVocabulary, WordSpelling

_ONE_KANJI = re.compile(f"[{KANJI}][{HIRAGANA}]+")
_STANDARD = {
    (row.text("unidic"), row.text("reading")): row.text("headword")
    for row in read_rows(WRITTEN / "headwords.tsv", "unidic", "reading", "headword")
}


def name_headwords(vocabulary: TrainingVocabulary, edict: Edict, data: Path) -> None:
    """Give each spelling its headword. Two words do not get one, or a list would merge them."""
    rows = json.loads((data / "kanji" / "joyo-readings.json").read_text("utf-8"))
    official = {(row["漢字"]["通用字体"][0], each["読み"]) for row in rows for each in row["音訓"]}
    taught = {word for row in rows for each in row["音訓"] for word in each["例"]}
    taken = set(vocabulary.words)
    for key, spellings in sorted(vocabulary.words.items(), key=lambda item: -item[1][0].frequency):
        lexeme, reading, pos = key
        headword, sound = _usual(lexeme, reading, spellings, edict)
        if (headword, sound) in edict.in_kana and _is_off_the_list(spellings, headword, taught):
            headword = sound
        if (headword, sound, pos) in taken:
            headword, sound = lexeme, reading
        headword = _STANDARD.get((lexeme, reading)) or _with_kana_prefix(headword, sound)
        taken.add((headword, sound, pos))
        for each in spellings:
            each.headword, each.headword_reading = headword, sound
        if IN_KATAKANA.fullmatch(lexeme):
            _name_loanwords(spellings, edict)
        elif spellings[0].token.form and _ONE_KANJI.fullmatch(headword):
            _part_homophones(spellings, official)


def _usual(
    lexeme: str, reading: str, spellings: Sequence[WordSpelling], edict: Edict
) -> tuple[str, str]:
    """A headword and its reading."""
    rates: Counter[str] = Counter()
    for each in spellings:
        rates[each.token.lemma] += each.rate + 1e-3 * each.share
    if lexeme.endswith("ずる") and lexeme[:-2] + "じる" in rates:
        return lexeme[:-2] + "じる", reading[:-2] + "じる"
    by_rate = [spelling for spelling, _ in rates.most_common()]
    if IN_KATAKANA.fullmatch(lexeme) or not has_japanese(lexeme):
        return lexeme, reading
    # Wikipedia's count of a short run of kana is mostly another word's.
    is_short = len(reading) < 3 and spellings[0].commonness < 100 and not spellings[0].token.form
    if rates[lexeme] < 0.1 * rates.total() < 0.2 * rates[reading] and not is_short:
        return reading, reading
    listed = [each for each in by_rate if reading in edict.readings.get(each, ())]
    in_kanji = list(filter(has_kanji, listed))
    same_kanji = next((each for each in in_kanji if _kanji(each) == _kanji(lexeme)), lexeme)
    if rates[same_kanji] > 3 * rates[lexeme] + 0.01 and rates[same_kanji] > 0.1 * rates.total():
        return same_kanji, reading
    if rates[lexeme] < 0.05 * rates.total() and rates.total() > 0.05:
        usual = next(
            (each for each in by_rate if each in in_kanji or (each == reading and not is_short)),
            lexeme,
        )
        is_taught = (lexeme, reading) in edict.common and not set(_kanji(usual)) < set(lexeme)
        if not is_taught and (rates[usual] > 0.3 * rates.total() or lexeme not in listed):
            return usual, reading
    return lexeme, reading


def _is_off_the_list(spellings: Sequence[WordSpelling], headword: str, taught: set[str]) -> bool:
    """Whether schools do not teach these kanji for a word, as with 玉蜀黍 and 如何. Short words and
    verbs keep theirs, since in kana they could not be told from others."""
    token = spellings[0].token
    is_clear = len(token.headword_reading) > 2 or not token.tag.startswith(("名詞", "接"))
    return is_clear and not token.form and not token.is_name and headword not in taught


def _name_loanwords(spellings: Sequence[WordSpelling], edict: Edict) -> None:
    """UniDic has データーベース, and lists レーベル under ラベル. Each gets its usual spelling."""
    lexeme, alike = spellings[0].token.headword, defaultdict(Counter)
    alike[_roughly(lexeme)][lexeme] = 0
    for each in spellings:
        if IN_KATAKANA.fullmatch(each.token.lemma):
            alike[_roughly(each.token.lemma)][each.token.lemma] += each.rate
    for each in spellings:
        rates = alike.get(_roughly(each.token.lemma), {})
        usual = max(
            rates,
            key=lambda spelling: rates[spelling] / (1 + 9 * ("ヴ" in spelling)),
            default=lexeme,
        )
        if rates.get(usual, 0) < 3 * rates.get(lexeme, 0) + 0.3 or usual not in edict.readings:
            usual = lexeme
        each.headword, each.headword_reading = usual, to_hiragana(usual)


def _roughly(katakana: str) -> str:
    """What the spellings of one loanword share."""
    for other, usual in zip(
        ("ヴァ", "ヴィ", "ヴェ", "ヴォ", "ヴ", "ティ", "ディ", "フォ", "ヤ"),
        "バビベボブチジホア",
        strict=True,
    ):
        katakana = katakana.replace(other, usual)
    return re.sub("[ーイウエオァィゥェォッ・]", "", katakana)


def _kanji(spelling: str) -> str:
    return IN_HIRAGANA.sub("", spelling)


def _with_kana_prefix(headword: str, reading: str) -> str:
    """お茶 and ご飯, for UniDic's 御茶 and 御飯."""
    is_honorific = headword.startswith("御") and reading.startswith(("お", "ご"))
    return reading[0] + headword[1:] if is_honorific and reading[:2] != "おん" else headword


def _part_homophones(spellings: Sequence[WordSpelling], official: set[tuple[str, str]]) -> None:
    """UniDic lists 帰る under 返る, and 速い under 早い; schools teach them as two words."""
    headword, reading = spellings[0].headword, spellings[0].headword_reading
    rates: Counter[str] = Counter({headword: 0})
    for each in spellings:
        if each.token.lemma_reading == reading and _ONE_KANJI.fullmatch(each.token.lemma):
            rates[each.token.lemma] += each.rate + each.share * each.commonness
    own = {headword[0]: headword}
    for spelling, rate in rates.most_common():
        if (spelling[0], reading) in official and rate > 0.05 * rates.total():
            own.setdefault(spelling[0], spelling)
    # In kana it is what the stories mostly mean by it: 上げる, where Wikipedia has 挙げる.
    seen = Counter({spelling: rates[spelling] for spelling in own.values()})
    for each in spellings:
        seen[own.get(each.token.lemma[0], "")] += each.seen
    usual, total = max(own.values(), key=seen.__getitem__), sum(rates[s] for s in own.values())
    for each in spellings if len(own) > 1 else ():
        each.headword = own.get(each.token.lemma[0], usual)
        each.frequency *= max(rates[each.headword] / total, 0.01)
