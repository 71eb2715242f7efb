"""The counts of nouns with particles and predicates, and the pairs that are like a given one."""

from copy import copy
from typing import NamedTuple, Self

import numpy as np

from nlri._arrays.hashing import Ints, Keys, Mask
from nlri._usage.classes import NounClasses, unit
from nlri._usage.counts import CountedRows, RowIndex
from nlri._usage.grammar import UsageGrammar
from nlri._usage.lookup import Floats, KeyCounts, Ranked, among, find, join, ranks, summed
from nlri._usage.similarity import JiangConrath
from nlri._usage.slots import Slots
from nlri._usage.stream import EDGE, Stream, Traits

# A pair that the corpus has only once may be a slip, or a wrong guess at what depends on what.
_LEAST_COUNT = 2
_MOST_ALIKE, _COMMONEST = 15, 5
_LIGHTNESS = 0.5


class Pairs(NamedTuple):
    """The forms of nouns, the indexes of particles, and the forms of predicates, or EDGE.

    The `voice` is the form after the verb, which counts since 寺を建てる but 寺が建てられる.
    """

    noun: Ints
    particle: Ints
    verb: Ints
    voice: Ints

    @classmethod
    def at(cls, stream: Stream, slots: Slots) -> Self:
        ids = stream.ids
        return cls(
            ids[slots.place - 1], slots.particle, ids[slots.predicate], ids[slots.predicate + 1]
        )

    def only(self, chosen: Ints | Mask) -> "Pairs":
        return Pairs._make(each[chosen] for each in self)

    def keys(self, traits: Traits) -> Keys:
        return self.aspects(traits)["pair"]

    def aspects(self, traits: Traits) -> dict[str, Keys]:
        """Keys for each pair, for its halves, and for the pairs that are nearly the same."""
        noun, verb = traits["lemma"][self.noun], traits["lemma"][self.verb]
        relation = join(self.particle, traits["voice"][self.voice])
        noun_sense, verb_sense = (traits["senses"][each, 0] for each in (self.noun, self.verb))
        anything = np.zeros_like(noun)
        return {
            "pair": join(noun, relation, verb),
            # The headword of a verb in kana may be a guess: うそをつく is no 付く.
            "spelling": join(noun, relation, join(traits["own_lemma"][self.verb], anything)),
            "noun": join(noun, relation, anything),
            "verb": join(anything, relation, verb),
            "words": join(noun, anything, verb),
            "class": join(-traits["noun_class"][self.noun] - 2, relation, verb),
            "noun's end": join(traits["head"][self.noun], relation, verb),
            "noun's sense": join(noun_sense, relation, verb),
            "verb's sense": join(noun, relation, verb_sense),
        }


class Links(NamedTuple):
    """The indexes of particles, the forms of the nouns after them, and those nouns' particles."""

    particle: Ints
    noun: Ints
    next_particle: Ints

    def aspects(self, traits: Traits) -> dict[str, Keys]:
        nouns = {
            "link": traits["lemma"][self.noun],
            "link's class": traits["noun_class"][self.noun],
        }
        return {name: join(self.particle, each, self.next_particle) for name, each in nouns.items()}


class Library:
    """From the `rows` of pairs. `counts` has every aspect of each.

    `entries` are the collocations that may be proposed, the commonest first. `variety` has, under
    the aspects "noun" and "verb", the number of different words that complete each.
    """

    def __init__(
        self,
        traits: Traits,
        rows: CountedRows,
        classes: NounClasses,
        grammar: UsageGrammar,
    ) -> None:
        pairs = Pairs(*rows.values.T)
        aspects = pairs.aspects(traits)
        self.counts = RowIndex(rows, list(aspects.values()))

        self._classes, self._confused = classes, join(*grammar.confused_verbs.T)
        self._frames, frame = np.unique(aspects["verb"], return_inverse=True)
        vectors = classes.vectors_at(traits["vector"][pairs.noun])
        vectors *= np.log1p(rows.times)[:, None]
        # The last row is for the frames that are not found.
        self._centres = np.zeros((len(self._frames) + 1, vectors.shape[1]), np.float16)
        self._centres[:-1] = unit(summed(frame[:, None], vectors)[1])

        has_words = traits["is_noun"][pairs.noun] & traits["is_predicate"][pairs.verb]
        usable = np.flatnonzero(grammar.is_case[pairs.particle] & has_words & (pairs.verb != EDGE))
        # The commonest spelling of a pair stands for the others.
        usable = usable[np.argsort(-rows.times[usable], kind="stable")]
        rows = rows.only(usable).merged(aspects["pair"][usable])
        pairs = Pairs(*rows.values.T)
        aspects = pairs.aspects(traits)
        self.variety = KeyCounts(np.concatenate([aspects["noun"], aspects["verb"]]))
        self._similarity = {
            word: JiangConrath(traits["senses"][getattr(pairs, word)], rows.times)
            for word in ("noun", "verb")
        }
        order = np.argsort(-rows.times, kind="stable")
        self._offer(traits, pairs.only(order[rows.times[order] >= _LEAST_COUNT]))

    def _offer(self, traits: Traits, entries: Pairs) -> None:
        self.entries = entries
        aspects, numbers = entries.aspects(traits), np.arange(len(entries.noun))
        self._with_same = {word: Ranked(aspects[word], numbers) for word in ("noun", "verb")}

    def commonest(self, traits: Traits, size: int) -> "Library":
        """A library that proposes only so many pairs with verbs, as the paper's did."""
        small = copy(self)
        small._offer(
            traits, self.entries.only(np.flatnonzero(traits["is_verb"][self.entries.verb])[:size])
        )
        return small

    def alike(self, traits: Traits, pairs: Pairs, word: str) -> tuple[Ints, Pairs, Floats]:
        """The entries most like each of `pairs` that differ from it in one `word`, noun or verb.

        The commonest few come too, and those that learners confuse with it: nothing is like する
        in 夢をする. With each comes the index of the pair that it is for, and the similarity.
        """
        same = "verb" if word == "noun" else "noun"
        which, entry = self._with_same[same].all(pairs.aspects(traits)[same])
        written, other = getattr(pairs, word)[which], getattr(self.entries, word)[entry]
        similarity = self._similarity[word](traits["senses"][written], traits["senses"][other])
        similarity *= np.where(
            traits["is_light"][written] | traits["is_light"][other], _LIGHTNESS, 1
        )
        # Of those that are equally like, as all are that the thesaurus lacks, the commonest win.
        kept = ranks(which, similarity - entry * 1e-12) < _MOST_ALIKE
        kept |= ranks(which, -entry) < _COMMONEST
        kept |= self.is_confused(traits, written, other)
        kept &= traits["is_verb"][written] == traits["is_verb"][other]
        return which[kept], self.entries.only(entry[kept]), similarity[kept]

    def is_confused(self, traits: Traits, written: Ints, meant: Ints) -> Mask:
        """Whether learners are known to write each word for the other."""
        return among(join(traits["lemma"][written], traits["lemma"][meant]), self._confused)

    def usual_nouns(self, traits: Traits, pairs: Pairs) -> Floats:
        """For each pair, the mean vector of the nouns that its particle and verb come with."""
        return self._centres[find(self._frames, pairs.aspects(traits)["verb"])].astype(np.float32)

    def support(self, traits: Traits, old: Pairs, new: Pairs) -> dict[str, Floats]:
        """How well the corpus knows the written pairs and the proposed ones, in each aspect.

        The affinity is how like a pair's noun is to the usual nouns of its verb.
        """
        support: dict[str, Floats] = {}
        for age, pairs in (("old", old), ("new", new)):
            for aspect, keys in pairs.aspects(traits).items():
                support[f"{age} {aspect}"] = np.log1p(self.counts[keys]) / 2
            nouns = self._classes.vectors_at(traits["vector"][pairs.noun])
            support[f"{age} affinity"] = 3 * (nouns * self.usual_nouns(traits, pairs)).sum(axis=1)
        return support
