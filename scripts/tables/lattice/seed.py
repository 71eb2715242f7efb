"""The lexicon before it has costs, and how the tokens of the training text map to its units."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from nlri._arrays.hashing import Index, combine, hash_strings, scatter
from nlri._dictionary.lexicon import Lexicon
from nlri._dictionary.units import Grammar, LexiconRow, class_name
from nlri._engine.lattice.model import Model
from nlri._files.tables import Tables
from nlri._model.word import bare
from nlri._text.characters import has_kanji

from .rows import NOUN, VARIANTS, RowDraft, unknown_rows
from .texts import TrainingTexts
from .vocabulary import IN_HIRAGANA, TrainingVocabulary
from .writing import write_blank_model

# The dictionaries' frequencies count as a text of so many million words; and as so many times
# that for a spelling in kanji or katakana, since the stories lack the words of today.
_MILLIONS, _AS_WRITTEN = 6, 3
# How much of all text we take to be spelt in each way.
SHARES = {"usual": 1, "kana": 0.25, "old": 0.05} | dict.fromkeys(VARIANTS[3:], 0.03)


class SeedDictionary:
    """`units[variant][token]` is a unit, or -1. `priors` has each row's count before any text."""

    def __init__(
        self,
        drafts: Sequence[RowDraft],
        vocabulary: TrainingVocabulary,
        texts: TrainingTexts,
        out: Path,
    ) -> None:
        priors: dict[tuple[str, ...], float] = defaultdict(float)
        rows: dict[tuple[str, ...], LexiconRow] = {}
        keys = []
        for draft in drafts:
            row = draft.row._replace(surface=draft.row.surface.translate(texts.new_forms))
            keys.append(key := _identity(row))
            if key not in rows or (rows[key].surface != draft.row.surface == row.surface):
                rows[key] = row
            priors[key] += _prior(draft, vocabulary)
        for row in [*_sino_readings(rows.values(), texts), *unknown_rows()]:
            rows[_identity(row)], priors[_identity(row)] = row, 0.02
        places = {key: place for place, key in enumerate(sorted(rows))}
        self.rows = [rows[key] for key in places]
        self.priors = np.array([priors[key] for key in places])
        grammar = Grammar(Tables())
        kinds = {row[2:5]: row for row in self.rows}.values()
        self.classes = sorted(
            {class_name(r, e) for r in kinds for e in grammar.endings(r.inflection)}
        )
        write_blank_model(out, self.rows, self.classes)
        lexicon = Model(Tables(out)).lexicon
        units = lexicon.units(np.arange(len(lexicon.entry)))
        self.surfaces, self.lexemes = units["surface"].copy(), hash_strings(units["lexeme"])
        self.keys, self.rows_of_units = unit_keys(lexicon), lexicon.entry.copy()
        forms = [form or "" for form in units["conjugation_form"]]
        index = Index(_form_keys(lexicon.entry, self.surfaces, forms))
        self.units = np.full((len(VARIANTS), len(vocabulary.tokens)), -1, np.int32)
        uses = [
            (VARIANTS.index(variant), token, places[key], bare(ending.apply(key[0])), ending.form)
            for draft, key in zip(drafts, keys, strict=True)
            for variant in draft.variants
            for ending, token in draft.forms
        ]
        variants, tokens, entries, surfaces, forms = zip(*uses, strict=True)
        found = index.find(_form_keys(np.array(entries), surfaces, forms))
        self.units[variants, tokens] = np.where(found < index.size, found, -1)


def unit_keys(lexicon: Lexicon) -> np.ndarray:
    """What tells a unit however its costs change; its number does not."""
    return combine(
        combine(scatter(lexicon.surface), scatter(lexicon.entry + 1)),
        scatter(lexicon.connection_id),
    )


def _form_keys(entries: np.ndarray, surfaces: Sequence[str], forms: Sequence[str]) -> np.ndarray:
    return combine(combine(scatter(entries), hash_strings(surfaces)), hash_strings(forms))


def _identity(row: LexiconRow) -> tuple[str, ...]:
    headword = row.headword or row.lemma or row.surface
    sound = bare(row.headword_reading or row.reading)
    return (
        row.surface,
        bare(row.reading),
        row.tag,
        row.group,
        row.inflection,
        headword,
        sound,
        row.listed_as,
    )


def _prior(draft: RowDraft, vocabulary: TrainingVocabulary) -> float:
    word = draft.word
    by_dictionaries = _MILLIONS * max(word.frequency * word.share, word.rate / 2)
    if not draft.row.spelling and not IN_HIRAGANA.fullmatch(draft.row.surface):
        by_dictionaries *= _AS_WRITTEN
    # UniDic's own costs rank the words that no count has met.
    count = by_dictionaries + 0.05 + min(10 * vocabulary.likelihood[word.forms[0]], 0.5)
    if draft.row.lemma:
        number = draft.forms[0][1]
        count *= (vocabulary.seen[number] + 0.05) / (word.seen + 1)
        count += 0.002 * word.seen * (draft.row.spelling == "spoken")
    if not draft.variants:
        return (0.01 if draft.row.lemma else 0.03) * (count + word.seen)
    return count * sum(map(SHARES.__getitem__, draft.variants))


def _sino_readings(rows: Sequence[LexiconRow], texts: TrainingTexts) -> list[LexiconRow]:
    """Each kanji in its Sino-Japanese reading, as unlisted compounds need it."""
    listed = {
        (row.surface, row.reading) for row in rows if len(row.surface) == 1 and row.origin != "固"
    }
    return [
        LexiconRow(kanji, reading, NOUN, "漢", "", "0", "漢", *[""] * 5)
        for kanji in sorted({surface for surface, _ in listed if has_kanji(surface)})
        for reading in texts.dictionaries.known[kanji].on[:1]
        if (kanji, reading) not in listed
    ]
