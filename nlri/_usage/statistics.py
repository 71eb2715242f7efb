"""All that is counted in a corpus, made ready to look up."""

import numpy as np

from nlri._arrays.hashing import Ints, Keys, hash_strings
from nlri._usage import drops
from nlri._usage.classes import NounClasses
from nlri._usage.classifiers import Classifiers
from nlri._usage.counts import RowIndex, UsageCounts
from nlri._usage.edits import NOTHING
from nlri._usage.grammar import UsageGrammar
from nlri._usage.inflection import Inflector
from nlri._usage.library import Library, Links, Pairs
from nlri._usage.lookup import KeyCounts, Ranked, join
from nlri._usage.ngrams import NGrams
from nlri._usage.slots import Slots
from nlri._usage.stream import Stream, Traits, Vocabulary

_FILLERS = 8


class Statistics:
    """From the `counts` by headword, and from the `ids` of the running text if that is at hand.

    `added` has the counts of the pairs that the particle model has not learnt from, if any.
    """

    def __init__(
        self,
        counts: UsageCounts,
        classes: NounClasses,
        grammar: UsageGrammar,
        ids: Ints | None = None,
    ) -> None:
        self.grammar, self.classes, self.size = grammar, classes, int(counts.words.sum())
        self._vocabulary = Vocabulary(counts.traits, counts.words)
        # The built-in model has the starter list's broad classes, whatever thesaurus is installed.
        self._broad = 100 if ids is None else 1
        self.traits = traits = self._completed(counts.traits)
        self.inflector = Inflector(traits, counts.words, counts.stems)
        self.particles = self.inflector.forms_of(hash_strings(grammar.particles))
        self.particles[0] = NOTHING
        # One that learners are not known to miss is suggested only if a corpus can show it in use.
        self.is_offered = grammar.confusion.any(axis=1) | (grammar.is_case & (ids is not None))
        self.is_offered[1:] &= self.particles[1:] != NOTHING
        self.library = Library(traits, counts.pairs, classes, grammar)
        self.links = RowIndex(
            counts.links, [*Links(*counts.links.values.T).aspects(traits).values()]
        )
        self.patterns = RowIndex(counts.patterns, [join(counts.patterns.values[:, 0])])
        self.adjectives = {
            "adjectival-noun": np.unique(traits["surface"][traits["is_adjectival"]]),
            "adjective": np.unique(traits["own_lemma"][traits["is_adjective"]]),
        }
        self.added: KeyCounts | None = None
        self.text = None if ids is None else RunningText(Stream(traits, ids), self)

    def read(self, traits: Traits, ids: Ints, lengths: Ints) -> Stream:
        """A stream of other sentences, in which the corpus's forms keep their ids."""
        other = self._completed(traits)
        both = {name: np.concatenate([own, other[name]]) for name, own in self.traits.items()}
        return Stream.of_sentences(both, ids + len(self.traits["spelt"]), lengths)

    def _completed(self, traits: Traits) -> Traits:
        traits = traits | {"senses": traits["senses"] // self._broad * self._broad}
        return self.classes.with_classes(self._vocabulary.with_views(traits))


class RunningText:
    """What needs the words in their order. It is too large to ship, and too sparse to earn it."""

    def __init__(self, stream: Stream, stats: Statistics) -> None:
        self.stream = stream
        self.ngrams = {
            "word": NGrams(stream.at("word"), 3),
            "common": NGrams(stream.at("common"), drops.ORDER),
        }
        slots = Slots.find(stream, stats.grammar).collocations(stream, stats.grammar)
        aspects = Pairs.at(stream, slots).aspects(stream.traits)
        halves = aspects["noun"], aspects["verb"]
        random = np.random.default_rng(0)
        self.classifiers = Classifiers(stream, slots, aspects["pair"], halves, random)
        self._fillers = {}
        words = stream.words()
        # Words whose part of speech is known are replaced only by the collocation method.
        for view, trait in (("common", "is_function"), ("word", "is_unclassified")):
            places = words[stream.at(trait, words)]
            frames = _frames(stream, view, places, places + 1)
            forms = stats.inflector.usual[stream.ids[places]]
            self._fillers[view] = Ranked(frames, forms, most=_FILLERS)

    def fillers(self, stream: Stream, starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
        """The forms that the corpus has between the words around each stretch, after its index."""
        found = [
            each.all(_frames(stream, view, starts, stops)) for view, each in self._fillers.items()
        ]
        which, forms = np.unique(np.concatenate(found, axis=1), axis=1)
        return which, forms


def _frames(stream: Stream, view: str, starts: Ints, stops: Ints) -> Keys:
    return join(stream.at(view, starts - 1), stream.at(view, stops))
