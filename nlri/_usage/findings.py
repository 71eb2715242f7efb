"""Turns what is detected in a stream into findings about a text, with counts and examples."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from nlri._analysis.passage import Passage
from nlri._arrays.hashing import Ints
from nlri._corpus.columns import Columns, unwrapped
from nlri._model.fields import Form
from nlri._usage.detection import BrokenRule, Detection, detect
from nlri._usage.edits import NOTHING, Edits
from nlri._usage.evidence import ANY, CountedPhrase
from nlri._usage.excerpts import Excerpt, ExcerptFinder
from nlri._usage.grammar import Pattern
from nlri._usage.loading import Reference, sentence_lengths
from nlri._usage.stream import EDGE, Stream, describe

_BATCH_WORDS = 20_000
# Words on each side of a finding.
_CONTEXT = 25
_MOST_ENDINGS = 2
_UNSPACED = ("ja", "zh")
_WITH_VERB = ("pair", "class", "verb")


class Blank(NamedTuple):
    """Any word of a `kind` (a part of speech, capital, edge or any) with an `ending`.

    Of the kind "class", it is any noun of the same class as the `ending`.
    """

    kind: str
    ending: str = ""


class Count(NamedTuple):
    words: list[str | Blank]
    times: int
    is_written: bool


class Reason(NamedTuple):
    """The `name` of an explanation, and the `words` that it speaks of."""

    name: str
    words: dict[str, str]


class Finding(NamedTuple):
    """`suggestions` has an example, if there is one, for each text that may replace the marked one.

    The first of the `counts` is that of the written phrase, and the second that of the best one.
    """

    place: Excerpt
    kind: str
    score: float
    suggestions: dict[str, Excerpt | None]
    counts: list[Count]
    reason: Reason


def findings(
    reference: Reference, passages: Iterable[Passage]
) -> Iterator[tuple[Passage, int, Finding]]:
    """Each finding, after its passage and the index there of its first word."""
    for batch in _batches(passages):
        yield from _Batch(reference, batch).findings()


def joined(words: Iterable[str], language: str) -> str:
    return ("" if language in _UNSPACED else " ").join(words)


def numbered(passages: Iterable[Passage]) -> tuple[list[Form], Ints, Ints]:
    """The distinct forms, each word's index among them from 1 up, and the sentences' lengths."""
    numbers: dict[Form, int] = {}
    ids, lengths = [], []
    for passage in passages:
        used, inverse = np.unique(passage.ids, return_inverse=True)
        own = [numbers.setdefault(passage.forms[id], len(numbers) + 1) for id in used.tolist()]
        ids.append(np.array(own, np.int32)[inverse])
        lengths.append(sentence_lengths(passage))
    return list(numbers), np.concatenate(ids), np.concatenate(lengths)


def read(reference: Reference, passages: Iterable[Passage]) -> tuple[Stream, list[Form]]:
    """The passages as a stream, and their forms, which come last among its traits."""
    forms, ids, lengths = numbered(passages)
    stats = reference.model.stats
    return stats.read(describe(Columns(forms), stats.grammar), ids, lengths), forms


def _batches(passages: Iterable[Passage]) -> Iterator[list[Passage]]:
    batch: list[Passage] = []
    size = 0
    for passage in filter(len, passages):
        batch.append(passage)
        size += len(passage)
        if size >= _BATCH_WORDS:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


class _Batch:
    """Some passages of the text that is being checked."""

    def __init__(self, reference: Reference, passages: list[Passage]) -> None:
        self._reference, self._stats = reference, reference.model.stats
        self._stream, self._forms = read(reference, passages)
        self._first_form = len(self._stream.traits["spelt"]) - len(self._forms)
        self._locator = ExcerptFinder(passages, *self._stream.sentences())

    def findings(self) -> Iterator[tuple[Passage, int, Finding]]:
        surfaces = [""] * self._first_form + [unwrapped(form.surface) for form in self._forms]
        for found in detect(self._reference.model, self._stream, surfaces):
            if isinstance(found, BrokenRule):
                places = range(found.start, found.stop)
                finding = self._of_rule(found, places)
            else:
                places = self._marked(found)
                finding = self._of_edits(found, places)
            # Other words may make the same letters.
            if next(iter(finding.suggestions), None) != finding.place.text:
                yield *self._locator.locate(places.start), finding

    def _marked(self, detection: Detection) -> range:
        """With a neighbour, if the marked text or a suggestion would otherwise be empty."""
        start, stop = detection.start, detection.stop
        # A bare stem is hard to read: 書きました, and not 書き.
        if self._stream.traits["is_verb"][self._stream.ids[start]] and start < stop:
            stop = self._after_endings(stop)
        sizes = (edit.size[0] + stop - edit.stop[0] for edit in detection.corrections)
        if start < stop and all(sizes):
            return range(start, stop)
        before, after = self._stream.ids[[start - 1, stop]]
        looks_ahead = self._stream.traits["is_sign"][before] and after != EDGE
        return range(start, stop + 1) if looks_ahead else range(start - 1, stop)

    def _after_endings(self, place: int) -> int:
        ahead = slice(place, place + _MOST_ENDINGS)
        is_ending = (self._stream.at("ending", ahead) > 0) | self._stream.at("is_auxiliary", ahead)
        return place + int(is_ending.cumprod().sum())

    def _of_rule(self, broken: BrokenRule, places: range) -> Finding:
        rule, place = broken.rule, self._locator.excerpt(places, _CONTEXT)
        text = "".join(self._form(id).surface for id in self._stream.ids[places].tolist())
        stem, rest = text[: broken.stem], text[broken.stem + len(rule.written.ending) :]
        ending = rule.correct.ending
        if rule.written.word_class == "adjective" and not ending.startswith(rule.written.ending[0]):
            stem = self._stats.grammar.stems.get(stem, stem)
        sides = zip((rule.written, rule.correct), broken.times, (True, False), strict=True)
        return Finding(
            place,
            rule.kind,
            round(broken.score, 2),
            {stem + ending + rest: self._reference.example(broken.example)},
            [Count(_blanks(pattern), times, is_written) for pattern, times, is_written in sides],
            Reason(rule.reason, {}),
        )

    def _of_edits(self, detection: Detection, places: range) -> Finding:
        place, (written, *others) = self._locator.excerpt(places, _CONTEXT), detection.counts
        suggestions: dict[str, Excerpt | None] = {}
        for edit, phrase in zip(detection.corrections, others, strict=False):
            text = self._corrected(place.text, places, edit)
            suggestions.setdefault(text, self._reference.example(phrase.example))
        counts = [
            Count(self._spelt(each), each.times, each is written) for each in detection.counts
        ]
        score = round(detection.score, 2)
        return Finding(place, detection.kind, score, suggestions, counts, self._reason(detection))

    def _reason(self, detection: Detection) -> Reason:
        if not detection.corrections:
            return Reason(detection.kind, {})
        edit, ids = detection.corrections[0], self._stream.ids
        start, slot, predicate = int(edit.start[0]), int(edit.slot[0]), int(edit.predicate[0])
        name, new = detection.kind, int(edit.new[0, 0])
        words = {
            "old": self._form(int(ids[start])).lemma if edit.stop[0] > start else "",
            "new": self._form(new).lemma if new != NOTHING else "",
        }
        if slot:
            words["noun"] = self._form(int(ids[slot - 1])).surface
        if name == "particle":
            # The lemma of で may be the copula's.
            words["old"] = words["old"] and self._form(int(ids[start])).surface
            words["new"] = words["new"] and self._form(new).surface
            # The reason claims no more than the counts show.
            view = detection.counts[0].view
            has_verb = predicate and view in _WITH_VERB
            name += "-extra" if not words["new"] else f"-{view}" if has_verb else "-here"
            words["verb"] = self._form(int(ids[predicate])).lemma if has_verb else ""
        return Reason(name, words)

    def _form(self, id: int) -> Form:
        own = id - self._first_form
        form = self._forms[own] if own >= 0 else self._reference.form(id)
        return form._replace(surface=unwrapped(form.surface))

    def _corrected(self, text: str, places: range, edit: Edits) -> str:
        ids, start, stop = self._stream.ids, int(edit.start[0]), int(edit.stop[0])
        new = [*ids[places.start : start], *edit.new[edit.new != NOTHING], *ids[stop : places.stop]]
        language = self._reference.language
        if not (text[0].isupper() and ids[places.start - 1] == EDGE):
            return joined((self._form(int(id)).surface for id in new), language)
        # The capital belongs to the sentence, and not to the word that happens to open it.
        usual = self._stats.inflector.forms_of(self._stream.traits["spelt"][new])
        forms = map(self._form, np.where(usual == NOTHING, new, usual).tolist())
        corrected = joined((form.surface for form in forms), language)
        return corrected[0].upper() + corrected[1:]

    def _spelt(self, phrase: CountedPhrase) -> list[str | Blank]:
        words = [self._word(phrase.view, id) for id in phrase.forms]
        last = phrase.forms[-1]
        if phrase.view in _WITH_VERB and self._stream.traits["voice"][last]:
            # 建て|られる: the verb keeps its stem, and the ending takes its dictionary form.
            words[-2:] = self._form(phrase.forms[-2]).surface, self._form(last).lemma
        if (place := {"class": 0, "link's class": -2}.get(phrase.view)) is not None:
            words[place] = Blank("class", str(words[place]))
        return words

    def _word(self, view: str, id: int) -> str | Blank:
        if id in (ANY, EDGE):
            return Blank("any" if id == ANY else "edge")
        form, traits = self._form(id), self._stream.traits
        if view == "stem":
            return form.surface
        if view not in ("word", "common"):
            return form.lemma if traits["is_predicate"][id] else form.surface
        if traits[view][id] == traits["spelt"][id]:
            return form.surface
        if traits["is_unclassified"][id] and traits["is_name"][id]:
            return Blank("capital")
        shows_end = view == "word" or traits["is_unclassified"][id]
        return Blank(form.pos, form.surface[1:][-1:] if shows_end else "")


def _blanks(pattern: Pattern) -> list[str | Blank]:
    follower = [Blank(pattern.before)] if pattern.before else []
    return [Blank(f"{pattern.word_class}-stem"), pattern.ending, *follower]
