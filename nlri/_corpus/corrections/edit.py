"""What a person asks for at a place of the text, checked against it and made a correction."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from nlri._corpus.corrections import compounds
from nlri._corpus.corrections.correction import (
    FIELDS,
    LIKE_CASE,
    ROW,
    Correction,
    Kind,
    Piece,
    Scope,
    traits,
)
from nlri._corpus.corrections.form_builder import FormBuilder
from nlri._corpus.corrections.locator import Case, Cases, Locator
from nlri._corpus.corrections.places import Places
from nlri._corpus.corrections.store import PlacedCorrection
from nlri._corpus.corrections.values import LONGEST, InvalidEdit, checked
from nlri._corpus.lookup import SpellingLookup
from nlri._corpus.store.passages import StoredPassage
from nlri._files.places import Place, warn_at
from nlri._model.fields import Form
from nlri._model.messages import Message, Plural
from nlri._model.word import bare
from nlri._text.characters import without_spaces
from nlri._text.normalize import normalize

_CONTEXT = 10  # words on each side
_CONFIRMED = ("reading", "lemma", "headword", "pos")

_NO_DOCUMENT = Message("correction.no-document", "the corpus has no such document")
_TWO_SENTENCES = Message(
    "correction.two-sentences", "a word cannot reach over the end of a sentence or a line"
)
_PARTS_A_WORD = Message(
    "correction.parts-a-word",
    "the new cut parts a word, so `{scope}` holds only for the whole of {words}; "
    "to find a word anywhere, put it in a {--dictionary}",
)
_LENGTH = Message(
    "correction.length", "a correction must cover from 1 to {most} characters", most=LONGEST
)
_OTHER_TEXT = Message(
    "correction.other-text",
    "the text does not read {text} here; a correction cannot change the text",
)
_PARTS_A_MARK = Message(
    "correction.parts-a-mark", "a cut cannot part a character from its mark, such as a voicing mark"
)


class Edit(NamedTuple):
    """The words that should stand in `document` from the offset `start`.

    The pieces' surfaces must add up to the text there, white space aside. One piece that is a
    word already, and has no values, confirms the word. `label` names the edit in an error.
    The scope `like` means the `cases` of the word at `at`: by default, all that are like it.
    """

    document: str
    start: int
    pieces: Sequence[Piece]
    scope: Scope = "here"
    label: Place = ""
    at: int | None = None
    cases: Cases | None = None


def placed(edit: Edit, locator: Locator, builder: FormBuilder) -> PlacedCorrection:
    document = locator.document(edit.document)
    if document is None:
        raise InvalidEdit(_NO_DOCUMENT)
    passage = locator.passage(document, edit.start)
    pieces, first, last = _whole_words(edit, passage)
    word = Case(passage, first)
    kind: Kind = "recut" if pieces[1:] or first != last else "change"
    correction = described(kind, edit.scope, pieces, passage, first, last)
    places = {document.id: {correction.text: np.array([word.start])}}
    if edit.scope == "word" and not pieces[1:]:
        correction = _wherever_it_stands(correction, word, builder)
    if correction.kind == "change" and not correction.pieces[0].said:
        correction = _confirmation(correction)
    if edit.scope == "like":
        shown = locator.word_at(document, edit.start if edit.at is None else edit.at) or word
        correction, others = _with_like_cases(correction, shown, edit, locator)
        places = by_document([(passage, correction.text, word.start), *others])
    return PlacedCorrection(correction, places)


def described(
    kind: Kind, scope: Scope, pieces: Sequence[Piece], passage: StoredPassage, first: int, last: int
) -> Correction:
    """A correction of some words, between some of their neighbours in the sentence."""
    sentence = passage.sentences[first]
    opening, stop = np.searchsorted(passage.sentences, [sentence, sentence + 1]).tolist()
    start, end = int(passage.starts[first]), int(passage.ends[last])
    left = int(passage.starts[max(opening, first - _CONTEXT)])
    right = int(passage.ends[min(stop - 1, last + _CONTEXT)])
    return Correction(
        *(kind, scope, tuple(pieces), passage.outline.name, passage.line_at(start)),
        *(passage.excerpt(left, start), passage.excerpt(start, end), passage.excerpt(end, right)),
        start=start,
        was=tuple(map(passage.form, range(first, last + 1))),
    )


def by_document(places: Iterable[tuple[StoredPassage, str, int]]) -> dict[int, Places]:
    found: dict[int, dict[str, set[int]]] = defaultdict(lambda: defaultdict(set))
    for passage, text, start in places:
        found[passage.extent.document][text].add(start)
    return {
        document: {text: np.array(sorted(starts)) for text, starts in own.items()}
        for document, own in found.items()
    }


def _whole_words(edit: Edit, passage: StoredPassage) -> tuple[list[Piece], int, int]:
    """The pieces, with what they leave of the words at their ends; and those two words."""
    pieces = list(map(checked, edit.pieces))
    end = _end_of("".join(piece.surface for piece in pieces), passage, edit.start)
    first = int(np.searchsorted(passage.ends, edit.start, "right"))
    last = int(np.searchsorted(passage.starts, end)) - 1
    if passage.sentences[first] != passage.sentences[last]:
        raise InvalidEdit(_TWO_SENTENCES)
    start, stop = int(passage.starts[first]), int(passage.ends[last])
    rests = (
        without_spaces(passage.excerpt(start, edit.start)),
        without_spaces(passage.excerpt(end, stop)),
    )
    pieces = [piece for piece in (Piece(rests[0]), *pieces, Piece(rests[1])) if piece.surface]
    surfaces = [piece.surface for piece in pieces]
    if not set(normalize("".join(surfaces)).ends.tolist()) >= set(accumulate(map(len, surfaces))):
        raise InvalidEdit(_PARTS_A_MARK)
    if edit.scope in ("all", "word") and any(rests):
        cause = _PARTS_A_WORD.fill(scope=edit.scope, words="|".join(surfaces))
        warn_at(edit.label or edit.document, cause)
    return pieces, first, last


def _end_of(text: str, passage: StoredPassage, start: int) -> int:
    if not 0 < len(text) <= LONGEST:
        raise InvalidEdit(_LENGTH)
    pattern = re.compile(r"\s*".join(map(re.escape, text)))
    match = pattern.match(passage.text, start - passage.offset) if start >= 0 else None
    if not match:
        raise InvalidEdit(_OTHER_TEXT.fill(text=text))
    return passage.offset + match.end()


def _confirmation(correction: Correction) -> Correction:
    [form] = correction.was
    piece = Piece.of(correction.text, **{name: getattr(form, name) for name in _CONFIRMED})
    alike = [traits(form, ("surface", "reading", *ROW))] if correction.scope == "word" else []
    return replace(correction, kind="confirm", pieces=(piece,), matches=tuple(alike))


def _with_like_cases(
    correction: Correction, shown: Case, edit: Edit, locator: Locator
) -> tuple[Correction, list[tuple[StoredPassage, str, int]]]:
    """If they are all the words of their kind, the correction says which kind that is."""
    everyone = locator.alike(shown.form)
    cases = everyone if edit.cases is None else edit.cases
    if correction.text == without_spaces(shown.form.surface):
        if {*map(_place, cases)} == {*map(_place, everyone)}:
            matches = (traits(shown.form, LIKE_CASE),)
            correction = replace(correction, matches=matches, newest=locator.newest)
        return correction, [(case.passage, correction.text, case.start) for case in cases]
    # A join holds only where the neighbours are the same too.
    before = int(shown.word - shown.passage.starts.searchsorted(correction.start or 0))
    surfaces = [without_spaces(form.surface) for form in correction.was]
    places, reached = [], (0, 0)
    for passage, word in cases:
        words = range(max(word - before, 0), min(word - before + len(surfaces), len(passage)))
        is_same = [without_spaces(passage.form(each).surface) for each in words] == surfaces
        is_free = reached[0] != passage.extent.id or reached[1] <= words.start
        if is_same and is_free and len({passage.sentences[each] for each in words}) == 1:
            places.append((passage, correction.text, int(passage.starts[words.start])))
            reached = passage.extent.id, words.stop
    if left := len(cases) - len(places):
        cause = Plural(
            "correction.other-neighbours",
            "{count} like case stays as it is, since the text there does not read {text}",
            "{count} like cases stay as they are, since the text there does not read {text}",
            count=left,
            text=correction.text,
        )
        warn_at(edit.label or edit.document, cause)
    return correction, places


def _place(case: Case) -> tuple[int, int]:
    return case.passage.extent.id, case.word


def _wherever_it_stands(correction: Correction, word: Case, builder: FormBuilder) -> Correction:
    """For the scope `word`: which word is meant, and all that a person has said of it."""
    if correction.kind == "change" and word.word in word.passage.patch.indexes:
        correction = _from_the_engines_word(correction, word, builder)
    if correction.kind == "change" and not correction.pieces[0].said:
        return correction
    whole = correction
    correction, follower = _without_title(correction, word, builder)
    had_title = correction is not whole
    [piece], [was, *_], [now] = correction.pieces, correction.was, builder.outcome(correction)
    is_person = follower and compounds.name_before(follower) == compounds.PERSON
    if compounds.is_name(now):
        piece = Piece.of(piece.surface, **{"tag": now.tag} | piece.values)
    elif is_person and now.pos == "noun" and (had_title or _is_new_to_lexicon(was, now, builder)):
        piece = Piece.of(piece.surface, **{"tag": f"{compounds.PERSON}-一般"} | piece.values)
    elif tag := _name_by_reading(was, now):
        piece = Piece.of(piece.surface, **{"tag": tag} | piece.values)
    # A form that only the old word has, as 行き of 行く, cannot become the new one.
    is_same_type = (was.lemma, was.conjugation_type) == (now.lemma, now.conjugation_type)
    names = ("lemma" if is_same_type else "surface", *ROW)
    forms = [was, now] if correction.kind == "change" else []
    matches = tuple(dict.fromkeys(traits(form, names) for form in forms))
    return replace(correction, pieces=(piece,), matches=matches)


def _name_by_reading(was: Form, now: Form) -> str | None:
    """Whoever reads 東 as あずま hardly means the old word for the east."""
    if now.pos != "noun" or now.reading == was.reading or now.headword != now.surface:
        return None
    return SpellingLookup([now.surface]).likely_name(now.surface, now.reading)


def _is_new_to_lexicon(was: Form, now: Form, builder: FormBuilder) -> bool:
    """Before さん, a reading that no common word has is a name's."""
    return now.reading not in {each.reading for each in (was, *builder.reviser.others(was))}


def _from_the_engines_word(correction: Correction, word: Case, builder: FormBuilder) -> Correction:
    """The word was corrected before, but its other places are still as the engine gave them.

    If nothing new is said, what the word has here is to hold everywhere.
    """
    [piece], analysed, now = correction.pieces, word.analysed, word.form
    if analysed is None:
        values = piece.values or {"reading": now.reading, "pos": now.pos}
        return replace(correction, kind="recut", pieces=(Piece.of(piece.surface, **values),))
    if not (values := piece.values):
        values = _differences(analysed, now, _CONFIRMED)
        stored = [name for name in FIELDS if name not in builder.forms.missing_fields]
        values |= _differences(builder.reviser.revised(analysed, values), now, stored)
    return replace(correction, pieces=(Piece.of(piece.surface, **values),), was=(analysed,))


def _differences(old: Form, new: Form, fields: Iterable[str]) -> dict[str, Any]:
    return {name: getattr(new, name) for name in fields if getattr(old, name) != getattr(new, name)}


def _without_title(
    correction: Correction, word: Case, builder: FormBuilder
) -> tuple[Correction, Form | None]:
    """A new reading of 菅野さん is one of 菅野. Give also the word that follows the name."""
    [piece], passage = correction.pieces, word.passage
    after = word.word + len(correction.was)
    follower = passage.form(after) if after < len(passage) else None
    if correction.kind != "change" or piece.values.keys() != {"reading"}:
        return correction, follower
    units = builder.short_units([piece.surface])[piece.surface]
    count = compounds.without_titles(units)
    title, reading = "".join(each.reading for each in units[count:]), bare(piece.values["reading"])
    if count != 1 or not title or not reading[1:].endswith(title):
        return correction, follower
    name = Piece.of(units[0].surface, reading=reading.removesuffix(title))
    return replace(correction, pieces=(name,), was=(units[0],)), units[1]
