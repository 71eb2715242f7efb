"""The rows of the lexicon: UniDic's spellings, as regular conjugations where they are such."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from nlri._dictionary.unidic import UnidicToken, mark_breaks
from nlri._dictionary.units import Grammar, Inflection, LexiconRow, lexeme_kana, unidic_type
from nlri._engine.lattice.builder import LONGEST_UNKNOWN, unknown_surface
from nlri._model.word import bare
from nlri._text.characters import Script, has_kanji, unvoiced

from .old_kana import is_old
from .school import SCHOOL_YEARS
from .vocabulary import (
    FUNCTION_TAGS,
    IN_HIRAGANA,
    TrainingVocabulary,
    WordSpelling,
    base_reading,
    lexeme_of,
)

NOUN = "名詞-普通名詞-一般"
_UNKNOWN_WORDS = {
    Script.KANJI: [(NOUN, "漢", ""), ("名詞-固有名詞-人名-名", "固", "固")],
    Script.HIRAGANA: [(NOUN, "和", ""), ("副詞", "和", "")],
    Script.KATAKANA: [(NOUN, "外", "外"), ("名詞-固有名詞-人名-一般", "固", "外")],
    Script.ALPHABET: [(NOUN, "外", "外"), ("記号-文字", "", "")],
    Script.NUMERAL: [("名詞-数詞", "figure", "")],
    Script.SIGN: [("補助記号-一般", "", "")],
    Script.SPACE: [("文境界", "", "")],
}
# Per million words, from which a word is a class of its own.
_OWN_CLASS = {"function": 2, "affix": 100, "content": 600, "verb": 1500}
_STANDARD_FORMS = ("一般", "形", "促音便", "イ音便", "撥音便", "補助")
_SLURRED = re.compile("[ぁぃぅぇぉー〜]")
_CLASSICAL = {
    ("に", "助詞-接続助詞"),
    ("を", "助詞-接続助詞"),
    ("ども", "助詞-接続助詞"),
}
_PLAIN = Inflection("", 0, "")
# The ways to spell a token.
VARIANTS = ("usual", "kana", "old", *(f"year {year}" for year in SCHOOL_YEARS))


class RowDraft(NamedTuple):
    """A row, the token for each of its forms, and the VARIANTS of those tokens that it is."""

    row: LexiconRow
    word: WordSpelling
    forms: list[tuple[Inflection, int]]
    variants: tuple[str, ...] = ("usual",)


def rounded(frequency: float) -> str:
    """A cell of the frequency column."""
    return f"{float(f'{frequency:.2g}'):g}" if frequency >= 0.01 else ""


class Drafter:
    def __init__(self, vocabulary: TrainingVocabulary, grammar: Grammar) -> None:
        self._vocabulary, self._grammar = vocabulary, grammar
        self._words = vocabulary.wanted()
        self._own = self._own_groups()

    def drafts(self) -> list[RowDraft]:
        return [draft for word in self._words for draft in self._listed(word)]

    def _own_groups(self) -> dict[tuple[str, ...], str]:
        counts: Counter[tuple[str, ...]] = Counter()
        for word in self._words:
            counts[_class_key(word.token)] += word.seen / self._vocabulary.millions
        own = {}
        for word in sorted(self._words, key=lambda word: -word.seen):
            token = word.token
            sort = "verb" if token.form else "content"
            sort = "affix" if token.tag.startswith(("接頭", "接尾", "補助記号")) else sort
            sort = "function" if token.tag.startswith(FUNCTION_TAGS) else sort
            is_classical = token.conjugation_type.startswith("文語")
            if not token.is_name and counts[_class_key(token)] >= _OWN_CLASS[sort] * (
                1 + 4 * is_classical
            ):
                name = token.lemma if sort == "function" or not token.reading else word.headword
                name += "" if token.form or not has_kanji(name) else token.headword_reading
                name = name.replace("/", "slash") + "(文語)" * is_classical
                own.setdefault(_class_key(token), name)
        return own

    def _group(self, token: UnidicToken, kind: str) -> str:
        reading, usual = base_reading(token), token.headword_reading
        # Such a form stands only inside a compound: 運送|会社, 一|本.
        if (
            not token.tag.startswith(FUNCTION_TAGS)
            and reading[:1] != usual[:1] == unvoiced(reading)[:1]
        ):
            return f"{kind or token.origin}連濁"
        if not token.form and reading[-1:] == "っ" != usual[-1:] and "名詞" in token.tag:
            return "促音"
        # So does this, in front of a given name: 平|清盛.
        if token.is_name and reading == f"{usual}の":
            return "の"
        if own := self._own.get(_class_key(token)):
            return own
        if token.conjugation_type.startswith("文語"):
            return "文語"
        return kind or token.conjugation_type.partition("-")[0] or token.origin

    def _listed(self, word: WordSpelling) -> Iterator[RowDraft]:
        tokens, token = self._vocabulary.tokens, word.token
        forms = {(tokens[n].surface, tokens[n].form): n for n in reversed(word.forms)}
        kind, regular = self._conjugation(token, forms)
        row = self._row(word, kind)
        if kind or not token.form:
            yield RowDraft(row, word, regular or [(_PLAIN, number) for number in word.forms])
        in_paradigm = {(tokens[number].surface, tokens[number].form) for _, number in regular}
        for number in word.forms:
            form = tokens[number]
            if (form.surface, form.form) in in_paradigm:
                regular.append(
                    (next(e for e, n in regular if n == forms[form.surface, form.form]), number)
                )
            elif form.form and self._is_wanted_form(word, number, bool(kind)):
                irregular = one_form(row, form.surface, _marked(form), form.form.partition("+")[0])
                is_spoken = kind or _SLURRED.search(form.surface)
                irregular = irregular._replace(
                    conjugation_type=form.conjugation_type,
                    spelling=_spelling(form, word) or "spoken" * bool(is_spoken),
                )
                yield RowDraft(irregular, word, [(Inflection(irregular.inflection, 0, ""), number)])

    def _row(self, word: WordSpelling, kind: str) -> LexiconRow:
        token = word.token
        if token.form:
            base = token._replace(surface=token.lemma, reading=token.lemma_reading)
            token = base._replace(pronounced=token.lemma_pronounced)
        reading, is_sign = _marked(token), token.tag.startswith("補助記号")
        headword, sound = word.headword, word.headword_reading
        if token.is_name or is_sign:
            headword, sound = token.lemma, bare(reading)
        lexeme_sound = sound if is_sign else token.headword_reading
        in_katakana = token.tag.startswith(("名詞-固有名詞-人名", "名詞-固有名詞-地名"))
        usual_lexeme = lexeme_kana(lexeme_sound) if in_katakana else headword
        is_usual_type = token.conjugation_type == unidic_type(kind, reading)
        return LexiconRow(
            surface=token.lemma,
            reading=reading,
            tag=token.tag,
            group=self._group(word.token, kind),
            inflection=kind,
            cost="0",
            origin="固" if token.is_name else token.origin,
            frequency=rounded(word.frequency),
            lemma="",
            headword=unless(headword, token.lemma),
            headword_reading=unless(sound, bare(reading)),
            listed_as=unless(token.headword, usual_lexeme),
            lexeme_reading=unless(lexeme_sound, sound),
            conjugation_type="" if is_usual_type else token.conjugation_type,
            spelling=_spelling(token, word),
        )

    def _conjugation(
        self, token: UnidicToken, forms: dict[tuple[str, str], int]
    ) -> tuple[str, list[tuple[Inflection, int]]]:
        """The type in conjugation.tsv that gives this word's forms, if there is one."""
        is_irregular = (
            token.conjugation_type.startswith(("文語", "助動詞")) or token.headword == "為る"
        )
        for kind, endings in self._grammar.endings_of_type.items() if token.form else ():
            cut = endings[0].cut
            if not is_irregular and token.lemma[-cut:] == token.lemma_reading[-cut:]:
                spelt = [(bare(each.apply(token.lemma)), each.form) for each in endings]
                if all(form in forms for form in spelt):
                    return kind, list(zip(endings, map(forms.__getitem__, spelt), strict=True))
        return "", []

    def _is_wanted_form(self, word: WordSpelling, number: int, is_extra: bool) -> bool:
        vocabulary = self._vocabulary
        token, seen = vocabulary.tokens[number], vocabulary.seen[number]
        # UniDic has 帰 for the かえ of 帰んの, and 行 for 行く; they would swallow nouns and stems.
        is_clipped = token.form.endswith(("省略", "ウ音便")) or token.form.startswith("終止形")
        is_modern = not token.conjugation_type.startswith("文語")
        if is_clipped and is_modern and len(token.surface) == 1 and has_kanji(token.surface):
            return False
        is_common = word.commonness * word.share >= 4 or (
            word.commonness >= 40 and word.share > 0.002
        )
        if is_common and is_modern and (is_speech(token) or token.form == "連用形-ウ音便"):
            return True
        if seen < 0.0002 * vocabulary.surface_seen[token.surface] and not has_kanji(token.surface):
            return False
        if seen >= (3 if is_extra else 2):
            return True
        is_standard = token.form.endswith(_STANDARD_FORMS) and not _SLURRED.search(token.surface)
        is_standard &= token.form != "意志推量形" or token.surface.endswith("う")
        if not is_modern:
            return (
                is_standard
                and has_kanji(token.surface)
                and word.commonness * (word.share + 0.02) >= 0.2
            )
        return is_standard and not is_extra and len(token.surface) > 1


def is_speech(token: UnidicToken) -> bool:
    """Whether a form is one of the everyday contractions: 分かん(ない), 行こっ(か), すげえ."""
    if token.form == "意志推量形":
        return token.surface.endswith("っ") and not _SLURRED.search(token.surface)
    if token.tag.startswith("形容詞"):
        is_rough = re.search("[えけげせぜてでねべめれ][えーぇ]$", token.surface)
        return token.form in ("終止形-一般", "連体形-一般") and bool(is_rough)
    return token.form.endswith("撥音便") and not token.form.startswith("連用形")


def unknown_rows() -> Iterator[LexiconRow]:
    for script, kinds in _UNKNOWN_WORDS.items():
        for name in dict.fromkeys(unknown_surface(script, n + 1) for n in range(LONGEST_UNKNOWN)):
            for tag, group, origin in kinds:
                yield LexiconRow(name, "", tag, group, "", "0", origin, *[""] * 5)


def _class_key(token: UnidicToken) -> tuple[str, ...]:
    return (token.tag, token.conjugation_type, *lexeme_of(token))


def unless(cell: str, default: str) -> str:
    return "" if cell == default else cell


def _marked(token: UnidicToken) -> str:
    spelt = token.reading if _is_old(token) else token.surface
    return mark_breaks(spelt, token.reading, token.pronounced)


def _is_old(token: UnidicToken) -> bool:
    return bool(token.reading) and is_old(token.surface, token.reading)


def _spelling(token: UnidicToken, word: WordSpelling) -> str:
    if _is_old(token):
        return "old"
    if token.conjugation_type.startswith("文語") or (token.surface, token.tag) in _CLASSICAL:
        return "classical"
    if word.is_dated:
        return "dated"
    is_in_kana = IN_HIRAGANA.fullmatch(token.lemma) and has_kanji(word.headword)
    if not is_in_kana or word.share >= 0.5 or token.is_name:
        return ""
    return "kana" if word.share >= 0.08 else "school"


def one_form(row: LexiconRow, surface: str, reading: str, form: str) -> LexiconRow:
    return row._replace(
        surface=surface,
        reading=reading,
        inflection=form,
        lemma=row.surface,
        headword_reading=row.headword_reading or row.reading,
    )
