"""The whole analysis of one batch of text, from its characters to its words."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from itertools import chain
from operator import itemgetter
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nlri._analysis.engines import load_engine
from nlri._analysis.expressions import Expression, Expressions
from nlri._analysis.lookup import Lookup
from nlri._analysis.offsets import restore, spans_in
from nlri._analysis.respelling import Respeller, Respelling, keep_sounds, respelt
from nlri._analysis.sentences import one_sentence_a_line
from nlri._analysis.word_lists import WordLists
from nlri._arrays.strings import code_points
from nlri._dictionary.thesaurus import Thesaurus
from nlri._dictionary.user import UserDictionary
from nlri._engine.base import Engine, Span, Step, Words
from nlri._engine.lattice.engine import LatticeEngine
from nlri._engine.lattice.explain import results
from nlri._engine.lattice.model import Model
from nlri._engine.numbers import Numbers
from nlri._files.tables import Tables
from nlri._model.fields import Form
from nlri._model.messages import Message
from nlri._model.settings import Settings
from nlri._sources.document import Document
from nlri._text.normalize import Normalized, normalize
from nlri._text.old_kana import OldKana

if TYPE_CHECKING:
    from nlri._analysis.ruby import RubyReader
    from nlri._analysis.ruby_memory import DocumentMemory
    from nlri._analysis.ruby_propagation import RubyPropagation


class Batch(NamedTuple):
    """Whole sentences, as they stand in their documents."""

    text: str
    soft_breaks: Sequence[int] = ()


# The words, with offsets in the batch, and for each a number that its sentence shares.
Result = tuple[Words, NDArray[np.intp]]


class _Prepared(NamedTuple):
    """What the engine is given, and what is to be laid over its words."""

    copy: Normalized
    pins: list[Span]
    respellings: list[Respelling]
    expressions: list[Expression]
    listed: list[Span]


class Analyzer:
    """A user's files are checked at once, and our tables loaded on first use.

    The engine may leave the `needless` fields of a form at their defaults.
    """

    def __init__(self, settings: Settings, needless: Collection[str] = ()) -> None:
        self.settings, self.needless = settings, needless
        self.tables = Tables(settings.tables)
        self.lists = WordLists.load(self.tables)
        self.dictionary = UserDictionary(settings._dictionaries)
        self.thesaurus = Thesaurus.load(self.tables, settings.thesaurus)

    @cached_property
    def lattice(self) -> LatticeEngine:
        thesaurus = Thesaurus.empty() if "thesaurus" in self.needless else self.thesaurus
        short = self.settings.unit == "short"
        return LatticeEngine(Model(self.tables), thesaurus, short, needless=self.needless)

    @cached_property
    def engine(self) -> Engine:
        return load_engine(self.settings, self.tables, self.lattice)

    def load(self) -> Engine:
        """Compile the tables now, if they need it, so that workers find that done."""
        return self.engine

    def analyze(self, batch: Batch, pinned: Sequence[Span] = ()) -> Result:
        copy, pins, respellings, expressions, listed = self._prepare(batch, pinned)
        words = self.engine.analyze(copy.text, pins)
        sentences = np.searchsorted(
            np.flatnonzero(code_points(copy.text) == ord("\n")), words.starts
        )
        for each in expressions:
            _replace_forms(words, [each.start], each.form)
        _replace_forms(words, [start for start, _ in listed], self.dictionary.apply)
        keep_sounds(words, respellings)
        words, kept = restore(words, copy, batch.text)
        return words, sentences[kept]

    def explain(self, text: str) -> list[Step]:
        copy, pins, respellings, expressions, listed = self._prepare(Batch(text), ())
        steps = [Step("spelling", each.written, each.standard, each.reason) for each in respellings]
        for each in expressions:
            reading = "".join(part.reading for part in each.parts)
            steps.append(Step("pattern", copy.text[each.start : each.end], reading, each.reason))
        for surface in (copy.text[start:end] for start, end in listed):
            row = self.dictionary.place(surface)
            reason = Message("why.dictionary", "your dictionary")
            steps.append(Step("dictionary", surface, surface, reason, row))
        steps += self.engine.explain(copy.text, pins)
        if self.settings.language == "ja" and self.settings.engine != "1980":
            # Patterns and the user's dictionary have their say after the engine.
            steps += results(self.analyze(Batch(text))[0])
        return steps

    def alternatives(self, form: Form) -> list[Form]:
        """The same word in each of its other known readings and lexemes, likeliest first."""
        return self.lookup.alternatives([form])[0] if self.settings.language == "ja" else []

    def memory(self, document: Document) -> "DocumentMemory | None":
        """What carries a document's ruby on to the words that have none."""
        if not document.rubies or self.settings.language != "ja":
            return None
        from nlri._analysis.ruby_memory import DocumentMemory

        return DocumentMemory(document, self._propagation, self.dictionary.readings)

    def _prepare(self, batch: Batch, pinned: Sequence[Span]) -> _Prepared:
        copy = normalize(batch.text, batch.soft_breaks)
        if not pinned:
            copy = one_sentence_a_line(copy, self.settings.language, self.lists.title)
        respellings, expressions = [], []
        # The 1980 method is kept as its paper has it.
        if self.settings.language == "ja" and self.settings.engine != "1980":
            respellings = self._respeller.find(copy.text, [*chain(*spans_in(copy, pinned))])
            copy = respelt(copy, respellings)
            expressions = self._expressions.find(copy.text)
        pins, listed = spans_in(copy, pinned), []
        if self.dictionary.trie is not None:
            listed = self.lattice.find_listed(copy.text, self.dictionary.trie, pins)
        expressions, listed = _settled(expressions, listed, pins)
        if self.settings.unit == "short":
            whole = set(pins)
            expressions = [u for e in expressions for u in ([e] if e.span in whole else e.units())]
        spans = sorted({*pins, *listed, *(each.span for each in expressions)})
        return _Prepared(copy, spans, respellings, expressions, listed)

    @cached_property
    def _respeller(self) -> Respeller:
        return Respeller(self.tables, self.lists, self.lattice, self.dictionary.surfaces)

    @cached_property
    def _expressions(self) -> Expressions:
        numbers = self.tables.compiled("numbers", Numbers.load, "numerals.tsv", "counters.tsv")
        return Expressions(numbers, self.lists)

    @cached_property
    def lookup(self) -> Lookup:
        return Lookup(self.lattice)

    @cached_property
    def ruby(self) -> "RubyReader":
        from nlri._analysis.ruby import RubyReader

        return RubyReader(self.lookup, OldKana.load(self.tables))

    @cached_property
    def _propagation(self) -> "RubyPropagation":
        from nlri._analysis.ruby_propagation import RubyPropagation

        return RubyPropagation(self.lookup, self.lists, OldKana.load(self.tables))


def _settled(
    expressions: list[Expression], listed: list[Span], pins: list[Span]
) -> tuple[list[Expression], list[Span]]:
    """Of two spans that overlap, a pin wins, and then a user's word that holds the expression."""
    kept = [
        each
        for each in expressions
        if _overlapping(pins, each.span) in ([], [each.span])
        and not any(a <= each.start and each.end <= b for a, b in _overlapping(listed, each.span))
    ]
    spans = [each.span for each in kept]
    return kept, [span for span in listed if not _overlapping(spans, span)]


def _overlapping(spans: list[Span], span: Span) -> list[Span]:
    """Those of `spans`, which ascend and lie apart, that share a character with `span`."""
    return spans[bisect_right(spans, span[0], key=itemgetter(1)) : bisect_left(spans, (span[1],))]


def _replace_forms(words: Words, starts: Sequence[int], change: Callable[[Form], Form]) -> None:
    """Change the forms of the words that begin at `starts`."""
    places = np.searchsorted(words.starts, starts)
    distinct, inverse = np.unique(words.ids[places], return_inverse=True)
    words.ids[places] = len(words.forms) + inverse
    words.forms.extend([change(words.forms[index]) for index in distinct.tolist()])
