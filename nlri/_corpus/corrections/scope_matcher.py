"""Which places of a passage a correction's scope reaches."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from nlri._corpus.corrections import compounds
from nlri._corpus.corrections.correction import Correction
from nlri._corpus.corrections.draft import (
    CORRECTED,
    END,
    FORM,
    ORIGIN,
    SENTENCE,
    START,
    PassageDraft,
)
from nlri._corpus.corrections.form_builder import FormBuilder
from nlri._corpus.corrections.places import Places, chosen, union, without
from nlri._corpus.query.base import Indexes
from nlri._corpus.row_key import ONE_CLASS
from nlri._corpus.store.snapshot import StoredDocument
from nlri._model.fields import Form
from nlri._model.word import bare
from nlri._text.characters import to_hiragana, without_spaces


class ScopeMatcher:
    """Finds places in a draft as it now stands. `skipped` has those that it had to spare."""

    def __init__(self, draft: PassageDraft, builder: FormBuilder, document: StoredDocument) -> None:
        self._draft, self._builder, self._document = draft, builder, document
        self._protected: list[tuple[Correction, Indexes, Indexes]] = []
        self.skipped: Places = {}

    def protect(self, correction: Correction, places: Places) -> None:
        if correction.is_particular:
            for text, starts in places.items():
                self._protected.append((correction, starts, self._draft.ends(text, starts)))

    def find(self, correction: Correction) -> Places:
        if correction.scope == "all" or (correction.scope == "word" and correction.pieces[1:]):
            found = self._by_spelling(correction)
        elif correction.scope == "word" and correction.kind != "confirm":
            found = self._wherever_it_stands(correction)
        else:
            found = self._by_form(correction)
        free = found
        if not correction.is_particular and correction.scope != "row":
            free = chosen(found, lambda text, starts: self._is_free(correction, text, starts))
        self.skipped = without(found, free)
        return self.apart(free, {})

    def apart(self, places: Places, others: Places) -> Places:
        """The places without any that overlaps one of the `others`, or one before it."""
        starts, ends = self._spans(places)
        if others:
            first, last = self._spans(others)
            is_clear = np.searchsorted(first, ends) <= np.searchsorted(last, starts, "right")
            dropped = starts[~is_clear].tolist()
        elif (starts[1:] >= ends[:-1]).all():
            return places
        else:
            dropped = list(_overlapping(starts, ends))
        return chosen(places, lambda _, own: ~np.isin(own, dropped))

    def _spans(self, places: Places) -> tuple[Indexes, Indexes]:
        spans = [np.vstack([own, self._draft.ends(text, own)]) for text, own in places.items()]
        starts, ends = np.hstack([np.zeros((2, 0), np.intp), *spans])
        order = np.argsort(starts)
        return starts[order], ends[order]

    def _by_spelling(self, correction: Correction) -> Places:
        """Where the correction's text is a word or, if it moves cuts, a run of whole words."""
        draft, text = self._draft, correction.text
        if not len(places := draft.occurrences(text)):
            return {}
        places = places[draft.is_whole(text, places, one_word=correction.kind != "recut")]
        if correction.kind == "recut":
            places = places[self._is_unspaced(correction, places)]
        elif correction.kind == "confirm":
            # Confirming one reading of a word says nothing of its other readings.
            said = correction.pieces[0].values
            ids = draft.words[FORM, draft.overlapped(places, places + 1)[0]]
            alike = [id for id in set(ids.tolist()) if _agrees(self._builder.forms[id], said)]
            places = places[np.isin(ids, alike)]
        return {text: places} if len(places) else {}

    def _is_unspaced(self, correction: Correction, places: Indexes) -> NDArray[np.bool_]:
        """A wrapped line parts no words, but a space does, unless it was joined over."""
        ends = self._draft.ends(correction.text, places)
        fits = np.ones(len(places), bool)
        for index in np.flatnonzero(ends - places != len(correction.text)).tolist():
            written = self._draft.passage.excerpt(places[index], ends[index])
            fits[index] = "\n" in written or correction.written != correction.text
        return fits

    def _by_form(self, correction: Correction, *, or_as_analysed: bool = False) -> Places:
        if not (ids := self._builder.matching(correction)):
            return {}
        starts, forms = self._draft.words[[START, FORM]]
        if or_as_analysed:
            forms = np.where(np.isin(forms, ids), forms, self._draft.analysed_forms())
        met = np.unique(forms[np.isin(forms, ids)]).tolist()
        surfaces = (without_spaces(self._builder.forms[id].surface) for id in met)
        pairs = zip(surfaces, met, strict=True)
        return union(*({text: starts[forms == id].astype(np.intp)} for text, id in pairs))

    def _wherever_it_stands(self, correction: Correction) -> Places:
        word = correction.became[0]
        found = {} if compounds.is_name(word) else self._by_form(correction, or_as_analysed=True)
        if word.pos not in ONE_CLASS:
            return union(found, self._by_spelling(correction) if correction.kind == "recut" else {})
        places = self._draft.occurrences(correction.text)
        if not len(places):
            return found
        places = places[self._is_unspaced(correction, places)]
        first, last = self._draft.overlapped(places, self._draft.ends(correction.text, places))
        runs = dict.fromkeys(zip(first.tolist(), last.tolist(), strict=True))
        texts = [self._draft.text_of(*run) for run in runs]
        self._builder.short_units(text for text in texts if text != correction.text)
        more = defaultdict(list)
        for text, run in zip(texts, runs, strict=True):
            if self._has_word(correction, text, *run):
                more[text].append(int(self._draft.words[START, run[0]]))
        return union(found, {text: np.array(starts) for text, starts in more.items()})

    def _has_word(self, correction: Correction, text: str, first: int, last: int) -> bool:
        """Whether some words, which hold the correction's text, are or hold its word."""
        words, word = self._draft.words, correction.became[0]
        own = [self._draft.form(index) for index in range(first, last + 1)]
        if first != last:
            is_miscut = CORRECTED not in words[ORIGIN, first : last + 1] and not any(
                map(compounds.is_grammar, own)
            )
            may_join = correction.kind == "recut" or (compounds.is_name(word) and is_miscut)
            if not may_join or words[SENTENCE, first] != words[SENTENCE, last]:
                return False
        if text != correction.text:
            [whole] = own if first == last else self._builder.reviser.words("", [text], "")
            new = self._builder.in_compound(correction, whole)
            return new is not None and (new != whole or first != last or compounds.is_name(word))
        if not compounds.is_name(word):
            return correction.kind == "recut"
        is_followed = last + 1 < words.shape[1] and words[START, last + 1] == words[END, last]
        return compounds.is_that_name(
            word, own, self._draft.form(last + 1) if is_followed else None
        )

    def _is_free(self, correction: Correction, text: str, starts: Indexes) -> NDArray[np.bool_]:
        """Whether no one has said otherwise of each place: a person here, or the author by ruby."""
        ends = self._draft.ends(text, starts)
        is_free = np.ones(len(starts), bool)
        for other, first, last in self._protected:
            if other.id < correction.id and _would_undo(correction, text, other):
                is_free &= np.searchsorted(first, ends) <= np.searchsorted(last, starts, "right")
        if correction.scope == "word" and "reading" in correction.pieces[0].values:
            is_free &= [
                self._suits_ruby(correction, *span) for span in zip(starts, ends, strict=True)
            ]
        return is_free

    def _suits_ruby(self, correction: Correction, start: int, end: int) -> bool:
        rubies, excerpt = self._document.rubies, self._draft.passage.excerpt
        reading = bare(correction.became[0].reading)
        for ruby in rubies[bisect_left(rubies, (start,)) : bisect_left(rubies, (end,))]:
            base, kana = excerpt(ruby.start, ruby.end), to_hiragana(ruby.reading)
            is_its_own = base in correction.text or correction.text in base
            if is_its_own and kana not in reading and reading not in kana:
                return False
        return True


def _agrees(form: Form, values: dict[str, object]) -> bool:
    return all(getattr(form, name) == values[name] for name in ("reading", "lemma", "pos"))


def _would_undo(correction: Correction, text: str, other: Correction) -> bool:
    if text == correction.text or other.scope == "row":
        return correction.contradicts(other)
    return bool(other.pieces[1:] or other.pieces[0].said)


def _overlapping(starts: Iterable[int], ends: Iterable[int]) -> Iterator[int]:
    reached = 0
    for start, end in zip(starts, ends, strict=True):
        if start < reached:
            yield start
        else:
            reached = end
