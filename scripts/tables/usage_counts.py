"""Chooses the words, counts and examples that the built-in model of `nlri check` ships."""

import re
from itertools import pairwise

import numpy as np

from nlri._arrays.hashing import Ints, Keys, Mask, hash_strings
from nlri._files.tables import Tables
from nlri._model.fields import Form
from nlri._text.characters import has_kanji
from nlri._usage.builtin import Quotations
from nlri._usage.counts import CountedRows, UsageCounts
from nlri._usage.grammar import UsageGrammar
from nlri._usage.library import Pairs
from nlri._usage.lookup import Floats, KeyCounts, Ranked, among, join, ranks
from nlri._usage.stream import EDGE, Traits

from .usage_text import ENCYCLOPEDIA, PROSE, TrainingStream

# What the file has room for. A word that learners are taught counts so many times more.
NOUNS, PREDICATES, EVERYDAY = 14_000, 4500, 30
EXAMPLES, LINK_EXAMPLES, LONGEST_EXAMPLE = 40_000, 8000, 24
# Learners should not be shown these as good wording.
_UNFIT = re.compile(
    "[殺死血裸妾※]|ころ[さしすせそ]|[気き][違ち狂]|ばか|馬鹿|めくら|つんぼ|びっこ|かたわ|こじき"
)


def count(
    text: TrainingStream, is_easy: Mask, grammar: UsageGrammar
) -> tuple[list[Form], UsageCounts, Quotations]:
    """The counts of the words that there is room for. Each is exact: none is cut off."""
    surfaces = ["", *(form.surface for form in text.forms)]
    clauses = _Clauses(text, surfaces, is_easy)
    whole = UsageCounts.of(text.stream, surfaces, grammar, clauses.cost)
    traits = whole.traits
    kept = _kept_forms(text.forms, whole, is_easy)
    forms = [text.forms[id - 1] for id in kept[1:]]

    def standing_for(trait: Keys, merits: Ints) -> Ints:
        """For each form, the best of the kept ones that have the same trait, or EDGE."""
        keys = join(trait, traits["is_predicate"], traits["is_function"])
        return Ranked(keys[kept], np.arange(len(kept)), merits, 1).best(keys).clip(EDGE)

    same = standing_for(traits["spelt"], whole.words[kept])
    same[kept] = np.arange(len(kept))
    # A word keeps a spelling in kana, and any other gives way to the headword's: not 呑む or 逢う.
    is_kana = np.array([False, *(not has_kanji(form.lemma) for form in text.forms)])
    is_headword = np.array([False, *(form.lemma == form.headword for form in forms)])
    merits = whole.words[kept] // np.where(is_headword, 1, 1000) + is_headword
    # Only a noun makes a collocation, and 心配 is an adjectival noun as well.
    headword = standing_for(traits["lemma"], merits + merits.max() * traits["is_noun"][kept])
    spelling = standing_for(join(traits["lemma"], traits["own_lemma"]), whole.words[kept])
    verb = np.where(is_kana & (spelling != EDGE), spelling, headword)
    voice = standing_for(traits["voice"], whole.words[kept] * traits["is_plain"][kept])
    voice[traits["voice"] == 0] = EDGE
    # Another spelling would tell of a stem that was never seen.
    stem = np.where(traits["surface"][kept][same] == traits["surface"], same, EDGE)

    def renumbered(rows: CountedRows, *numbers: Ints | None) -> CountedRows:
        columns = zip(numbers, rows.values.T, strict=True)
        values = [each if number is None else number[each] for number, each in columns]
        rows = rows._replace(values=np.stack(values, axis=1))
        rows = rows.only(np.argsort(clauses.cost_of(rows), kind="stable"))
        rows = rows.merged(join(*rows.values.T))
        return rows.only(np.lexsort(rows.values.T[::-1]))

    own = {name: values[kept] for name, values in traits.items()}
    pairs = renumbered(whole.pairs, headword, None, verb, voice)
    links = renumbered(whole.links, None, headword, None)
    links = links.only(np.flatnonzero(links.values[:, 1] != EDGE))
    stems = renumbered(whole.stems, stem, same)
    stems = stems.only(np.flatnonzero(stems.values[:, 0] != EDGE))
    patterns = renumbered(whole.patterns, None)
    is_taught = is_easy[kept]
    wishes = (
        _worth_quoting(own, pairs, clauses.cost_of(pairs) < np.inf, is_taught, grammar)
        | _is_common_modifier(pairs, is_taught, grammar),
        ranks(
            np.zeros(len(links.times)),
            links.times * is_taught[links.values[:, 1]] * (links.values[:, 0] > 0),
        )
        < LINK_EXAMPLES,
        (own["ending"][stems.values[:, 1]] > 0) & _is_commonest_stem(own, stems, is_taught),
        np.isin(patterns.values[:, 0], [grammar.patterns.index(r.correct) for r in grammar.rules]),
    )
    rows = [
        clauses.quoted(*each) for each in zip((pairs, links, stems, patterns), wishes, strict=True)
    ]
    words = np.bincount(same, whole.words).astype(np.int32)
    return forms, UsageCounts(own, words, *rows), Quotations(clauses.lines, clauses.credits)


def _kept_forms(forms: list[Form], counts: UsageCounts, is_easy: Mask) -> Ints:
    """EDGE, and then the forms to ship, the commonest words first, since those pack best."""
    traits, times = counts.traits, counts.words
    word = KeyCounts(traits["lemma"], times)[traits["lemma"]]
    merit = word * np.where(is_easy, EVERYDAY, np.where(traits["is_name"], 1 / EVERYDAY, 1))

    def top(chosen: Mask, most: int) -> Mask:
        lemmas, firsts = np.unique(traits["lemma"][chosen], return_index=True)
        return chosen & among(traits["lemma"], lemmas[np.argsort(-merit[chosen][firsts])[:most]])

    is_predicate = top(traits["is_predicate"], PREDICATES)
    is_common = KeyCounts(traits["spelt"], times)[traits["spelt"]] > times.sum() / 20_000
    is_single = top(traits["is_nominal"], NOUNS) | is_common | traits["is_function"] & (times > 20)
    is_single |= traits["is_adjectival"] & (times > 20)
    # An engine may give one word in many forms that differ only in fields that we do not use.
    spellings = np.where(is_predicate | traits["is_adjectival"], traits["surface"], 0)
    keys = join(traits["spelt"], spellings, traits["own_lemma"] * is_predicate, traits["class"])
    is_frequent = KeyCounts(keys, times)[keys] >= np.maximum(word * is_predicate / 1000, 2)
    is_plain = np.array([False, *("\n" not in form.surface for form in forms)])
    is_first = ranks(keys, times * is_plain) == 0
    kept = np.flatnonzero((is_predicate | is_single) & is_first & is_frequent & is_plain)
    order = np.lexsort((traits["lemma"][kept], -word[kept], ~traits["is_predicate"][kept]))
    return np.append(EDGE, kept[order])


def _worth_quoting(
    traits: Traits, rows: CountedRows, is_quotable: Mask, is_easy: Mask, grammar: UsageGrammar
) -> Mask:
    """The pairs that are the likeliest to be suggested, or to stand for a class or a verb."""
    pairs = Pairs(*rows.values.T)
    fits = (
        is_quotable & (pairs.noun != EDGE) & (pairs.verb != EDGE) & grammar.is_case[pairs.particle]
    )
    merit = rows.times * fits * (1.0 + 3 * is_easy[pairs.noun]) * (1 + is_easy[pairs.verb])
    merit /= 1 + 7 * (traits["is_name"][pairs.noun] | ~traits["is_noun"][pairs.noun])
    aspects = pairs.aspects(traits | {"noun_class": np.zeros(len(is_easy), np.int16)})
    # The twentieth noun of a verb adds less than the first, and so does a noun's twentieth verb.
    rank = ranks(aspects["verb"], merit) + 4 * ranks(aspects["noun"], merit)
    merit *= np.where(ranks(aspects["verb"], merit) == 0, 8, 1) / np.sqrt(1 + rank / 20)
    return fits & (ranks(np.zeros(len(merit)), merit) < EXAMPLES)


def _is_common_modifier(rows: CountedRows, is_easy: Mask, grammar: UsageGrammar) -> Mask:
    """The rows of words that learners are taught, with の or な: 大切な."""
    pairs = Pairs(*rows.values.T)
    is_modifier = grammar.is_adnominal[pairs.particle] & (pairs.verb == EDGE)
    return is_modifier & is_easy[pairs.noun] & (rows.times >= 30)


def _is_commonest_stem(traits: Traits, rows: CountedRows, is_easy: Mask) -> Mask:
    """For each verb that learners are taught, the commonest rows with each group of endings."""
    verb, ending = rows.values.T
    keys = join(traits["lemma"][verb], traits["ending"][ending])
    is_wanted = is_easy[verb] & traits["is_verb"][verb] & (traits["voice"][ending] == 0)
    return is_wanted & (ranks(keys, rows.times) < 3) & (rows.times >= 20)


class _Clauses:
    """The stretches between signs, which serve as examples. `cost` has a value for each place."""

    def __init__(self, text: TrainingStream, surfaces: list[str], is_easy: Mask) -> None:
        self._text, self._surfaces = text, surfaces
        self.lines, self.credits = [""], []
        stream = text.stream
        is_sign = stream.at("is_sign")
        self._ends = np.flatnonzero(is_sign)
        clause = np.cumsum(is_sign, dtype=np.int32) - 1

        def total(values: Ints | Mask) -> Ints:
            return np.add.reduceat(values[stream.ids] * ~is_sign, self._ends, dtype=np.int32)

        size = total(np.array([len(each) for each in surfaces], np.int16))
        is_unfit = np.array([_UNFIT.search(each) is not None for each in surfaces])
        hard = total(~is_easy)
        everyday = {row.text("kanji") for row in Tables().rows("joyo-readings.tsv", "kanji")}
        is_dated = np.array(
            [has_kanji("".join(set(each) - everyday - {"々"})) for each in surfaces]
        )
        self._work = text.work[stream.sentence_of(self._ends + 1).clip(0)]
        kind = text.kinds[self._work]
        is_last = np.roll(stream.at("surface", self._ends) == hash_strings(["。"]), -1)
        begins_badly = stream.at("is_function", np.minimum(self._ends + 1, len(clause) - 1))
        cost = abs(size - 12) + 6 * hard + 4 * (kind == PROSE) + 8 * ~is_last
        cost += 20 * total(is_dated)
        is_fit = (kind != ENCYCLOPEDIA) & (size <= LONGEST_EXAMPLE) & (hard <= 1) & ~begins_badly
        self._is_last = is_last
        self.cost = np.where(is_fit & (total(is_unfit) == 0), cost, np.inf).astype(np.float32)[
            clause
        ]

    def cost_of(self, rows: CountedRows) -> Floats:
        """A pair that stands apart may be no pair at all."""
        return np.where(
            rows.stop - rows.start <= 4,
            self.cost[rows.start] + 10 * (rows.stop - rows.start),
            np.inf,
        )

    def quoted(self, rows: CountedRows, is_wanted: Mask) -> CountedRows:
        """The rows, with the indexes of quotations for examples."""
        chosen = np.flatnonzero(is_wanted & (self.cost_of(rows) < np.inf))
        start = np.zeros(len(is_wanted), np.int32)
        start[chosen] = len(self.lines) + np.arange(len(chosen))
        for first, stop in zip(
            rows.start[chosen].tolist(), rows.stop[chosen].tolist(), strict=True
        ):
            clause = np.searchsorted(self._ends, first) - 1
            cuts = [
                self._ends[clause] + 1,
                first,
                stop,
                self._ends[clause + 1] + self._is_last[clause],
            ]
            parts = (self._text.stream.ids[a:b].tolist() for a, b in pairwise(cuts))
            texts = ["".join(self._surfaces[id] for id in part) for part in parts]
            credit = self._text.credits[self._work[clause]]
            if credit not in self.credits:
                self.credits.append(credit)
            self.lines.append("\t".join([str(self.credits.index(credit)), *texts]))
        return rows._replace(start=start, stop=start + (start > 0))
