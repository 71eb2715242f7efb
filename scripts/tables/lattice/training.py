"""Learns the default engine's tables. Each step learns from the engine as built so far."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from nlri._dictionary.units import LexiconRow
from nlri._engine.lattice.model import Model
from nlri._files.tables import Tables, read_lines

from . import calibration, candidates, compounds, genres, join_biases, joining, network, word_ends
from .aozora import works
from .batch import LabelledBatch, respelt_words
from .corpus import LabelledSentences, Trust
from .counting import Estimator
from .dictionaries import Edict
from .material import GOLD, WEIGHTS, Material
from .modern import with_usual_readings_first
from .names import full_names, with_dearer_namesakes
from .respelling import AS_IT_WAS, LabelledText, SpellingAugmenter
from .school import School
from .texts import LabelledSpan, TrainingTexts
from .tuning import Tuner
from .variants import with_initial_wo
from .writing import write

_PAGE = 30_000
# Of these texts the first so many sentences of each 200 are for tuning, and are at first not
# counted: the costs are to be tuned on text that is new to them.
_TUNED_ON = {"children": 100, "prose": 50, "encyclopedia": 50}
_RUN = 200

# A text, how many times it is read, and the shares of it in a school's spelling and in old kana.
TrainingSet = tuple[LabelledSentences, int, float, float]


class Trainer:
    """Writes into `out`. `blank` holds the seed dictionary's tables."""

    def __init__(
        self, texts: TrainingTexts, edict: Edict, material: Material, blank: Path, out: Path
    ) -> None:
        self._texts, self._edict, self._material = texts, edict, material
        self._blank, self._out = blank, out
        self._respeller = SpellingAugmenter(material, School(texts))
        self._corpora = material.corpora | {"names": full_names(material, np.random.default_rng(0))}

    def train(self) -> None:
        self.costs()
        self.candidates()
        self.rare_senses()
        self.joins_and_tags()
        self.compounds(compounds.from_dictionaries(self._texts, self._edict))
        self.doubts()
        self.last_spellings()

    def costs(self) -> None:
        model, corpora = Model(Tables(self._blank)), self._corpora
        estimator, tuned_on, rest = Estimator(self._material, model), {}, {}
        for name, share in _TUNED_ON.items():
            # Neighbouring sentences share words, so each part takes long runs of them.
            is_tuned_on = corpora[name].sentence_ids() // 20 % _RUN < share
            tuned_on[name], rest[name] = (
                corpora[name].take(is_tuned_on),
                corpora[name].take(~is_tuned_on),
            )
        # Small texts of a kind of their own are tuned on, and not counted at first.
        first = {
            name: each
            for name, each in (corpora | rest).items()
            if name not in ("speeches", "news")
        }
        tuner = Tuner(
            self._material, model, estimator, estimator.costs(_by_weight(first), corpora["edict"])
        )
        sets = [
            (tuned_on["children"], 1, 0.5, 0.05),
            (tuned_on["prose"], 1, 0.45, 0.1),
            (tuned_on["encyclopedia"], 1, 0.15, 0),
            (corpora["news"], 4, 0.1, 0),
            (corpora["speeches"], 4, 0, 0),
            (corpora["wikipedia"], 1, 0.1, 0),
            (corpora["everyday"], 3, 0.3, 0),
            (corpora["written"], 4, 0.4, 0),
            (corpora["speech"], 20, 0.2, 0),
            (corpora["nouns"], 1, 0.8, 0),
            (corpora["names"], 3, 0, 0),
            (corpora["modern nouns"], 1, 0, 0),
        ]
        tuner.train(self._pages(model, sets))
        estimator.write(
            tuner.added_to(estimator.costs(_by_weight(corpora), corpora["edict"])), self._out
        )

    def candidates(self) -> None:
        write(self._out, "genres", genres.rows(self._material))
        model, corpora = self.model(), self._corpora
        stories = LabelledSentences.joined([corpora["children"], corpora["prose"]])
        ids = stories.sentence_ids()
        with_readings = stories.take(np.isin(ids, ids[stories.trust > Trust.TEACHER]))
        by_weight = {
            2.5: [
                (corpora["everyday"], 1, 0, 0),
                (corpora["written"], 1, 0, 0),
                (corpora["written"], 1, 1, 0),
            ],
            1.5: [(corpora["wikipedia"], 1, 0, 0), (corpora["nouns"], 1, 1, 0)],
            1.0: [
                (corpora["encyclopedia"], 1, 0.1, 0),
                (corpora["news"], 1, 0.5, 0),
                (corpora["speeches"], 1, 0, 0),
            ],
            0.7: [
                (with_readings, 1, 0, 0),
                (stories, 1, 0.85, 0.02),
                (corpora["names"], 1, 0, 0),
            ],
            0.3: [(corpora["glossed"], 1, 0, 0), (corpora["edict"], 1, 0, 0)],
        }
        pages = (
            (weight, page)
            for weight, each in by_weight.items()
            for page in self._pages(model, each)
        )
        found = candidates.choices(model, pages)
        write(self._out, "senses", candidates.rows(found))
        write(self._out, "vectors", network.rows(found))

    def rare_senses(self) -> None:
        rows = with_usual_readings_first(self._rows(), self._material.usual_readings)
        write(self._out, "lexicon", with_dearer_namesakes(rows))

    def joins_and_tags(self) -> None:
        model, words = self.model(), self._texts.words
        news = LabelledSentences.joined([self._corpora["news"], self._corpora["held-out news"]])
        printer = self._respeller.printer(model)
        respelt = self._respeller.ways(news, np.random.default_rng(0), school=1)
        pages = (printer.page(news, ways) for ways in (np.full_like(respelt, AS_IT_WAS), respelt))
        in_kana = list(respelt_words(words, *pages))[::2]
        stories = next(
            self._pages(model, [(self._corpora["children"].share(0, 1, 50), 1, 0, 0)], 10**6)
        )
        fiction = [self._corpora["children"].share(0, 1, 3), self._corpora["prose"].share(0, 1, 30)]
        ends = word_ends.examples(self._material, LabelledSentences.joined(fiction))
        drills = self._texts.everyday_words + joining.drills(self._material) + ends
        batch = LabelledBatch(model, words + in_kana + drills, by_unidic=words)
        joins = [*joining.joins(batch, copies=2), *join_biases.against_joins(self._material)]
        listed = self._edict.nouns | {w.surface for each in words for w in each if w.tag == "noun"}
        framed = [[LabelledSpan(each), LabelledSpan("を")] for each in sorted(listed)]
        joins += join_biases.for_listed(LabelledBatch(model, framed, by_unidic=framed[:1]), joins)
        write(self._out, "joins", joins)
        more = joining.interjections(stories, self._material)
        batch = LabelledBatch(model, words + in_kana + more, by_unidic=words)
        write(self._out, "tags", joining.tags(batch, copies=2))

    def compounds(self, listed: dict[str, list[str]]) -> None:
        """`listed` has the readings that dictionaries give for them."""
        texts = self._texts
        write(self._out, "compounds", ())
        gold = texts.readings + texts.everyday_senses + texts.glossed
        write(
            self._out,
            "compounds",
            compounds.compounds(self.model(), listed, gold, texts.dictionaries).items(),
        )

    def doubts(self) -> None:
        model = self.model()
        verdicts = (
            calibration.judge(model, page, self._material.tokens)
            for page in self._pages(model, [*self.held_out().values()])
        )
        write(self._out, "doubts", calibration.rows(model, verdicts))

    def last_spellings(self) -> None:
        """This comes last, since the other steps need the seed dictionary's rows and no more."""
        rows = self._rows()
        old = works(self._texts.stories("old-kana"))
        rubies = Counter(kana for work in old for _, _, kana in work.rubies)
        write(self._out, "lexicon", rows + with_initial_wo(rows, rubies))

    def held_out(self) -> dict[str, TrainingSet]:
        corpora = self._corpora
        stories = LabelledSentences.joined(
            [corpora["held-out children"].share(0, 1, 2), corpora["held-out prose"].share(0, 1, 16)]
        )
        return {
            name: (corpora[f"held-out {name}"], 3 if name == "speeches" else 1, 0, 0)
            for name in GOLD
        } | {
            "stories": (stories.share(0, 1, 2), 1, 0, 0),
            "stories in kana": (stories.share(1, 2, 2), 1, 1, 0),
        }

    def model(self) -> Model:
        return Model(Tables(self._out))

    def _rows(self) -> list[LexiconRow]:
        lines = read_lines(self._out / "derived" / "lexicon.tsv", *LexiconRow._fields)
        return [LexiconRow(*cells) for _, cells in lines]

    def _pages(
        self, model: Model, sets: list[TrainingSet], size: int = _PAGE
    ) -> Iterator[LabelledText]:
        chance, printer = np.random.default_rng(1980), self._respeller.printer(model)
        copies = [
            (corpus, school, old) for corpus, times, school, old in sets for _ in range(times)
        ]
        ways = np.concatenate(
            [self._respeller.ways(each, chance, *shares) for each, *shares in copies]
        )
        whole = LabelledSentences.joined([corpus for corpus, _, _ in copies])
        for places in whole.shuffled_batches(chance, size):
            yield printer.page(whole.take(places), ways[places])


def _by_weight(corpora: dict[str, LabelledSentences]) -> dict[float, LabelledSentences]:
    parts = defaultdict(list)
    for name in WEIGHTS.keys() & corpora.keys():
        parts[WEIGHTS[name]].append(name)
    return {
        weight: LabelledSentences.joined(map(corpora.get, sorted(names)))
        for weight, names in sorted(parts.items())
    }
