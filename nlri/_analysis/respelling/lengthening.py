"""Speech that is drawn out or cut short: すご〜い, たのしー, 歩いたぁ, 待てっ."""

import re
from collections.abc import Iterator

from nlri._analysis.respelling.proposal import (
    CERTAIN,
    IsWord,
    Proposal,
    Respelling,
    in_a_word,
    surroundings,
)
from nlri._model.messages import Message
from nlri._text.characters import KATAKANA, to_hiragana

_REASON = Message("why.drawn-out", "a drawn-out or cut-off sound")
_ROWS = {
    "あ": "あかがさざただなはばぱまやゃらわ",
    "い": "いきぎしじちぢにひびぴみり",
    "う": "うくぐすずつづぬふぶぷむゆゅる",
    "え": "えけげせぜてでねへべぺめれ",
    "お": "おこごそぞとどのほぼぽもよょろを",
}
_VOWEL_OF = {kana: vowel for vowel, row in _ROWS.items() for kana in row}
_SMALL = dict(zip("ぁぃぅぇぉ", _ROWS, strict=True))
# How each vowel is spelt when it is long.
_SPELT = {"え": "いえ", "お": "うお"}
_PAUSE = r"[!?。、,.…‥―」』)♪☆★♡♥\s]|$"
_SIGNS = "ー〜~ぁぃぅぇぉァィゥェォ"
_DRAWN_OUT = re.compile(
    rf"[{_SIGNS}っッ](?<=[ぁ-ゖ].)(?:(?<![っッ])|(?=[ー〜~])|(?=[っッ]*+(?:{_PAUSE})))"
    rf"[{_SIGNS}]*+(?:[っッ]++(?={_PAUSE}))?"
)
_IN_KATAKANA = re.compile(f"[〜~ー](?<=[ァ-ヴ].)(?:(?<!ー)|[〜~ー])[〜~ー{KATAKANA}]*+")
_KATAKANA_END = re.compile(f"[{KATAKANA}]*\\Z")
_WAVES = re.compile("[〜~]")
_LONG = re.compile("[〜~ー]+")
_AT_A_PAUSE = re.compile(_PAUSE)
# A wave also stands for the blank in a sentence pattern: これは〜です, 〜から〜まで.
_BLANK = re.compile(r"(?<![\w〜~])[〜~]")
_BLANK_BETWEEN = re.compile(
    r"(?:[はがをにのともでへて]|から|より|たり)〜[はがをにのともでへてかまたなだしす]"
)
_BLANK_AT_END = re.compile(r"(?:[がをにへ]|より|(?<!にち|ばん)は)\Z")
_CONTEXT = 30
# In nats. A vowel is drawn out more often than a spelt one is written as a stroke.
_DROPPED, _DROPPED_BETWEEN_WORDS, _SPELT_OUT, _STROKE = 1.0, 4.0, 2.0, 0.5


def propose_lengthenings(text: str, is_word: IsWord) -> Iterator[Proposal]:
    for found in _DRAWN_OUT.finditer(text):
        yield _after_hiragana(text, *found.span(), is_word)
    for found in _IN_KATAKANA.finditer(text):
        yield _in_katakana(text, *found.span(), is_word)


def _after_hiragana(text: str, start: int, end: int, is_word: IsWord) -> Proposal:
    before, behind = surroundings(text, start, end, _CONTEXT)
    last, signs = before[-1], to_hiragana(text[start:end])
    vowel = _VOWEL_OF.get(last, "")
    vowels = _SPELT.get(vowel, vowel)
    # ふぁ and てぃ are sounds of their own.
    if any(_SMALL[each] != vowel for each in signs if each in _SMALL):
        return []
    at_a_pause = _AT_A_PAUSE.match(behind) is not None
    # An exclamation such as えっ is a word as it stands.
    if at_a_pause and not before[-2:-1].isalpha() and is_word(last + signs):
        is_plain = signs == text[start:end]
        return [] if is_plain else [Respelling(start, end, signs, _REASON, CERTAIN)]
    has_wave = _WAVES.search(signs) is not None
    if has_wave and _is_blank(before, behind, at_a_pause):
        return []
    heard = _LONG.sub(lambda run: "ー" * len(run[0]), signs)
    stop = "っ" * (heard.startswith("っ") and not at_a_pause)
    heard = heard.removeprefix(stop) + stop
    options = {signs: 0.0, stop: _DROPPED}
    if heard.strip("っ"):
        options |= {each + stop: _SPELT_OUT * (1 + at_a_pause) for each in vowels} | {
            "ー" + stop: _STROKE
        }
    if not (at_a_pause or in_a_word(before[:-1], last + stop + behind[0], behind[1:], is_word)):
        options[stop] = _DROPPED_BETWEEN_WORDS
    options.pop(text[start:end], None)
    proposal = []
    for new, penalty in options.items():
        # A wave in the middle of a phrase may mark a range, unless one word runs across it.
        core, rest = (behind[:1], behind[1:]) if has_wave and not at_a_pause else ("", behind)
        is_free = new == stop and not core
        if is_free or in_a_word(before[:-1], last + new + core, rest, is_word):
            penalty += CERTAIN * (has_wave and at_a_pause)
            proposal.append(Respelling(start - 1, end, last + new, _REASON, penalty, last + heard))
    return proposal


def _is_blank(before: str, behind: str, at_a_pause: bool) -> bool:
    if _BLANK.search(before) or _BLANK.search("あ" + behind):
        return True
    if at_a_pause:
        return _BLANK_AT_END.search(before) is not None
    return _BLANK_BETWEEN.search(f"{before[-2:]}〜{behind[:1]}") is not None


def _in_katakana(text: str, start: int, end: int, is_word: IsWord) -> Proposal:
    """A word must run on through the first sign: ラ〜メン, but not パリ〜ロンドン."""
    before, behind = surroundings(text, start, end, _CONTEXT)
    front = before[next(_KATAKANA_END.finditer(before)).start() :]
    new = _LONG.sub("ー", text[start:end])
    word, shortest = front + new, len(front) + min(len(new), 2)
    is_known = any(is_word(word[:length]) for length in range(shortest, len(word[:_CONTEXT]) + 1))
    if is_known or (new == "ー" and _AT_A_PAUSE.match(behind)):
        return [Respelling(start, end, new, _REASON, CERTAIN)]
    return []
