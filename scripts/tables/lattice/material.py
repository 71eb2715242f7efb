"""What the engine learns from: the labelled text, and the lexicon that is drawn from it."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np

from nlri._dictionary.unidic import UnidicToken
from nlri._dictionary.units import Grammar
from nlri._files.tables import Tables

from .aozora import works
from .corpus import LabelledSentences, Trust
from .dictionaries import Edict
from .headwords import name_headwords
from .homophones import with_homophones_chosen
from .modern import nouns_in_frames, usual_readings
from .old_kana import modernised
from .rows import Drafter
from .school import School
from .seed import SeedDictionary
from .teacher import plain
from .texts import TrainingTexts
from .trust import LabelFilter
from .variants import with_variants
from .vocabulary import GOLD_WEIGHT, TrainingVocabulary
from .writing import write

# Text that people labelled.
GOLD = ("news", "speeches", "wikipedia", "everyday")
# How much each kind of text counts towards the lexicon and the first costs.
WEIGHTS = {"children": 2, "prose": 1, "encyclopedia": 1, "nouns": 1} | dict.fromkeys(
    (*GOLD, "written", "speech"), GOLD_WEIGHT
)
_WIDE = re.compile("[！-～…‥〜℃Ⅰ-ⅻ㌀-㏿ゝゞヽヾ\u3000]")


class Material(NamedTuple):
    tokens: list[UnidicToken]
    corpora: dict[str, LabelledSentences]
    seed: SeedDictionary
    # The tokens that occur in any text.
    used: np.ndarray
    usual_readings: dict[str, set[str]]

    @classmethod
    def of(
        cls,
        tokens: Sequence[UnidicToken],
        costs: dict[int, int],
        corpora: dict[str, LabelledSentences],
        texts: TrainingTexts,
        edict: Edict,
        out: Path,
    ) -> Self:
        tokens = [modernised(_without_gemination(_normalised(token))) for token in tokens]
        corpora = corpora | _with_homophones_chosen(tokens, costs, corpora)
        used = np.flatnonzero(sum(_counts(each, len(tokens)) for each in corpora.values()))
        corpora = _believed(tokens, corpora, used)
        seen = sum(weight * _counts(corpora[name], len(tokens)) for name, weight in WEIGHTS.items())
        vocabulary = TrainingVocabulary(tokens, costs, seen, texts.data)
        vocabulary.mark_dated(WEIGHTS["speeches"] * _counts(corpora["speeches"], len(tokens)))
        name_headwords(vocabulary, edict, texts.data)
        old = list(works(texts.stories("old-kana")))
        old_lines = [line for work in old for line in work.lines]
        old_text = "\n".join(old_lines + [kana for work in old for _, _, kana in work.rubies])
        surfaces = np.array([token.surface for token in tokens], object)
        write(out, "old-kanji", texts.old_kanji.items())
        old_text += "".join(surfaces[corpora["speeches"].tokens]) * 3
        new_text = "".join(
            surfaces[np.append(corpora["children"].tokens, corpora["prose"].tokens[:3_000_000])]
        )
        listed = Drafter(vocabulary, Grammar(Tables())).drafts()
        drafts = with_variants(
            listed, vocabulary, School(texts), old_text.translate(texts.new_forms), new_text
        )
        of_today = LabelledSentences.joined(map(corpora.get, ("wikipedia", "everyday", "written")))
        return cls(
            tokens,
            corpora | {"modern nouns": nouns_in_frames(vocabulary)},
            SeedDictionary(drafts, vocabulary, texts, out),
            used,
            usual_readings(vocabulary, edict, of_today),
        )


def _normalised(token: UnidicToken) -> UnidicToken:
    if not _WIDE.search(token.surface + token.lemma):
        return token
    return token._replace(
        surface=plain(token.surface) or token.surface, lemma=plain(token.lemma) or " "
    )


def _without_gemination(token: UnidicToken) -> UnidicToken:
    """実 is じっ only in front of some sounds, which no cost can see; compounds.tsv has those."""
    usual = token.headword_reading
    if token.reading != f"{usual[:-1]}っ" or token.origin != "漢" or token.tag == "名詞-数詞":
        return token
    return token._replace(reading=usual, pronounced=token.pronounced[:-1] + usual[-1])


def _counts(corpus: LabelledSentences, size: int) -> np.ndarray:
    return np.bincount(corpus.tokens, np.where(corpus.trust > Trust.NOTHING, 1, 0.2), size)


def _with_homophones_chosen(
    tokens: Sequence[UnidicToken], costs: dict[int, int], corpora: dict[str, LabelledSentences]
) -> dict[str, LabelledSentences]:
    """The encyclopedia is left as it is, since its kana mostly spells out names."""
    stories = {name: each for name, each in corpora.items() if name.endswith(("children", "prose"))}
    chosen = with_homophones_chosen(tokens, costs, LabelledSentences.joined(stories.values()))
    return dict(zip(stories, chosen.split_like(stories.values()), strict=True))


def _believed(
    tokens: Sequence[UnidicToken], corpora: dict[str, LabelledSentences], used: np.ndarray
) -> dict[str, LabelledSentences]:
    label_filter = LabelFilter(
        tokens,
        _counts(corpora["prose"], len(tokens)) + _counts(corpora["encyclopedia"], len(tokens)),
        used,
    )
    return {
        name: each if name.endswith("news") else label_filter.doubted(each)
        for name, each in corpora.items()
    }
