"""Rows for the spellings that UniDic lacks: those of school books, of old books, and of talk."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from nlri._dictionary.units import Inflection, LexiconRow, unidic_type
from nlri._model.word import bare
from nlri._text.characters import has_kanji

from .old_kana import attested, old_ending, old_spellings
from .rows import NOUN, RowDraft, one_form, unless
from .school import School
from .vocabulary import IN_HIRAGANA, TrainingVocabulary, WordSpelling, lexeme_of

# By the length of its reading: how common a word must be to be listed in kana.
_IN_KANA = {1: 30, 2: 1, 3: 0.12}
_OLD_SURCHARGE = 10
_KANA = "".join(map(chr, range(ord("ぁ"), ord("ゖ") + 1)))


def with_variants(
    drafts: list[RowDraft],
    vocabulary: TrainingVocabulary,
    school: School,
    old_text: str,
    new_text: str,
) -> list[RowDraft]:
    drafts = drafts + [each for draft in drafts for each in _in_kana(draft, vocabulary, school)]
    drafts += _in_old_kana(drafts, old_text, new_text)
    return drafts + [
        each for draft in drafts for each in (*_with_other_ke(draft), *_with_ka(draft))
    ]


def _in_kana(draft: RowDraft, vocabulary: TrainingVocabulary, school: School) -> Iterator[RowDraft]:
    """Words as school books spell them, with none or only the easier of their kanji."""
    row, word = draft.row, draft.word
    reading, is_name = bare(row.reading), row.origin == "固"
    least = _IN_KANA.get(len(reading), 0.04) * (20 if is_name else 0.4 if row.origin == "和" else 1)
    least /= 15 if row.tag.startswith("接尾辞") or row.tag.endswith("助数詞可能") else 1
    is_bound = row.group.endswith(("連濁", "促音")) or row.spelling or row.lemma
    commonness = word.commonness * (word.share if is_bound else 1)
    is_used = word.share >= 0.05 or word.seen >= 3
    if row.lemma and not row.spelling.startswith("spoken"):
        seen = vocabulary.seen[draft.forms[0][1]] / vocabulary.millions
        commonness = seen if row.spelling else commonness
    if commonness < least * (30 if row.spelling == "spoken" else 1) or not is_used:
        return
    if not has_kanji(row.surface) or row.tag.startswith("記号") or row.spelling == "old":
        return
    if not IN_HIRAGANA.fullmatch(reading) or re.search("[ァ-ヴA-z]", row.surface):
        return
    yield draft._replace(row=_in_spelling(row, reading, "school"), variants=("kana",))
    if word.commonness * word.share >= 0.8 and not is_name and not row.lemma:
        years = defaultdict(list)
        for year, mixed in school.spellings(row.surface, reading):
            if not _is_another_word(mixed, word, vocabulary):
                years[mixed].append(f"year {year}")
        for mixed, variants in years.items():
            yield draft._replace(row=_in_spelling(row, mixed, "mixed"), variants=tuple(variants))


def _is_another_word(spelling: str, word: WordSpelling, vocabulary: TrainingVocabulary) -> bool:
    """No school book writes 動機 as 動き."""
    own = (s.seen for s in vocabulary.words[lexeme_of(word.token)] if s.token.lemma == spelling)
    return vocabulary.surface_seen[spelling] - sum(own) > max(30, 0.3 * word.seen)


def _in_old_kana(drafts: list[RowDraft], old_text: str, new_text: str) -> list[RowDraft]:
    """The spellings that old books attest, and the forms of verbs that follow by rule."""
    drafts = list(filter(_may_be_old, drafts))
    guesses = [{stem: _telling_forms(d, stem) for stem in _old_stems(d)} for d in drafts]
    strings = [each for guess in guesses for forms in guess.values() for each in forms]
    counts, found = attested(strings, old_text, new_text), []
    for draft, guess in zip(drafts, guesses, strict=True):
        row, (first, _) = draft.row, draft.forms[0]
        votes = Counter({stem: sum(counts.get(s, 0) for s in guess[stem]) for stem in guess})
        least = max(2, 0.1 * max(votes.values(), default=0))
        stems = [stem for stem, count in votes.most_common(2) if count >= least]
        ending = row.surface[len(row.surface) - first.cut :]
        olds = [_in_spelling(row, stem + ending, "old") for stem in stems]
        # Of two for one token, the last counts.
        for base in [row, *reversed(olds)] if has_kanji(row.surface) or first.cut else olds[::-1]:
            variants = ("old",) * (draft.variants == ("usual",))
            if base is not row:
                found.append(draft._replace(row=base, variants=variants))
            if base is row or base is olds[0]:
                found += _old_forms(draft._replace(row=base, variants=variants))
    return found


def _in_spelling(row: LexiconRow, surface: str, spelling: str) -> LexiconRow:
    """A person's name keeps the text's spelling as its headword."""
    headword = "" if "人名" in row.tag else row.headword or row.lemma or row.surface
    lemma = row.lemma
    if lemma and spelling == "school":
        tail = len(lemma.rstrip(_KANA)), len(row.surface.rstrip(_KANA))
        stem = surface[: len(surface) - len(row.surface) + tail[1]]
        lemma = (
            stem + lemma[tail[0] :]
            if row.headword_reading.startswith(stem)
            else bare(row.headword_reading)
        )
    spelling = (
        row.spelling if row.spelling in ("classical", "spoken") and spelling != "old" else spelling
    )
    return row._replace(
        surface=surface,
        lemma=lemma,
        headword=unless(headword, lemma or surface),
        spelling=spelling,
    )


def _may_be_old(draft: RowDraft) -> bool:
    row, word = draft.row, draft.word
    if (
        row.spelling not in ("", "kana", "school", "dated")
        or row.origin == "固"
        or not re.search("[ぁ-ゖ]", row.surface)
    ):
        return False
    if draft.variants == ("kana",):
        return word.commonness * word.share >= 40 and row.origin == "和"
    return word.seen >= (10 if has_kanji(row.surface) else 40)


def _old_stems(draft: RowDraft) -> Iterator[str]:
    surface = draft.row.surface
    return old_spellings(surface[: len(surface) - draft.forms[0][0].cut])


def _telling_forms(draft: RowDraft, stem: str) -> set[str]:
    kind = draft.row.inflection
    endings = {old_ending(kind, ending) for ending, _ in draft.forms}
    return {stem + ending for ending in endings if len(stem + ending) > 1}


def _old_forms(draft: RowDraft) -> Iterator[RowDraft]:
    row, cut = draft.row, draft.forms[0][0].cut
    stem = row.surface[: len(row.surface) - cut]
    kind = row.conjugation_type or unidic_type(row.inflection, row.reading)
    for ending, number in draft.forms if cut else ():
        if (kana := old_ending(row.inflection, ending)) != bare(ending.kana):
            old = one_form(row, stem + kana, ending.apply(row.reading), ending.form)
            if row.inflection == "五段-ワア行" and kana != "つ":
                old = old._replace(lemma=f"{stem}ふ", headword=row.headword or row.surface)
            old = old._replace(conjugation_type=kind, spelling="old")
            yield draft._replace(row=old, forms=[(Inflection(ending.form, 0, ""), number)])


def _with_other_ke(draft: RowDraft) -> Iterator[RowDraft]:
    """八ヶ岳 is also written 八ヵ岳 and 八ケ岳."""
    row = draft.row
    for kana in "ヶヵケ" if "地名" in row.tag else "":
        surface = re.sub("(?<=[一-龥])[ヶヵケ](?=[一-龥])", kana, row.surface)
        if surface != row.surface:
            yield draft._replace(row=row._replace(surface=surface), variants=())


def _with_ka(draft: RowDraft) -> Iterator[RowDraft]:
    """UniDic lacks the 高か of 高かない, which is 高く and は in one."""
    row, is_common = draft.row, draft.word.commonness >= 10 and draft.word.share > 0.01
    if (
        row.inflection == "形容詞"
        and is_common
        and (has_kanji(row.surface) or len(row.surface) > 2)
    ):
        ending = Inflection("連用形-一般", 1, "か")
        fused = one_form(row, ending.apply(row.surface), ending.apply(row.reading), ending.form)
        fused = fused._replace(conjugation_type="形容詞", spelling="spoken")
        yield RowDraft(fused, draft.word, draft.forms[1:2], ())


def with_initial_wo(rows: list[LexiconRow], old_rubies: Counter[str]) -> list[LexiconRow]:
    """Old spellings such as をんな, given rows that have their costs. Running text cannot attest
    them, since it has the particle を everywhere; ruby can."""
    listed = {row.surface for row in rows}
    return [
        _in_spelling(row, old, "old")._replace(cost=str(int(row.cost) + _OLD_SURCHARGE))
        for row in rows
        if re.fullmatch("お[ぁ-ゖ]{2,}", row.surface) and row.tag == NOUN and row.origin == "和"
        if float(row.frequency or 0) >= 5
        for old in old_spellings(row.surface)
        if old[0] == "を" and old_rubies[old] >= 3 and old not in listed
    ]
