"""What a person needs to judge one word: its sentence, its neighbours, and what else it may be."""

import hashlib
from typing import NamedTuple

from flask import abort

from nlri._corpus.corrections.locator import Case, CaseFilter, Cases, Locator
from nlri._corpus.corrections.revision import Reviser
from nlri._corpus.selection import Selection
from nlri._dictionary.amend import pos_of_tag
from nlri._model import doubts
from nlri._model.fields import Form
from nlri._model.word import ORIGINS, PARTS_OF_SPEECH
from nlri._text.characters import without_spaces
from nlri._web.page import filters
from nlri._web.reader import Reader, ShownWord
from nlri._web.state import visit

_REACH = 45
_MOST_CHOICES = 6
_CHOSEN = ("reading", "lemma", "headword", "pos")
# The field of each rival that a doubt may name.
_RIVALS = {"reading": "reading", "word": "headword", "pos": "pos"}

Choice = dict[str, str]


class Card(NamedTuple):
    """`joins` has the neighbours in the sentence, each as the start and text of the joined word.

    `cases` counts the like cases, in the documents up to the `newest`.
    """

    document: str
    line: int
    word: ShownWord
    surface: str
    sentence: list[ShownWord]
    choices: list[Choice]
    joins: dict[str, tuple[int, str]]
    cases: int
    newest: int
    stamp: str


def card_at(document: str, offset: int) -> Card:
    stored, locator = visit().document(document), Locator(visit().snapshot)
    reader = Reader(stored)
    word, case = reader.word_at(offset), locator.word_at(stored, offset)
    if not (word and case):
        abort(404)
    sentence = reader.sentence(word, _REACH)
    at = sentence.index(word)
    pairs = {"before": sentence[max(at - 1, 0) : at + 1], "after": sentence[at : at + 2]}
    joins = {
        side: (pair[0].start, without_spaces("".join(token.form.surface for token in pair)))
        for side, pair in pairs.items()
        if len(pair) == 2 and not any(each != word and _is_stop(each.form) for each in pair)
    }
    # The headword's reading follows from the word's.
    others = [
        {name: each[name] for name in each if name != "headword_reading" or "reading" not in each}
        for each in choices(word.form)
    ]
    return Card(
        *(document, reader.line_at(word.start), word, without_spaces(word.form.surface), sentence),
        *(others, joins, len(like_cases(locator, case)), locator.newest, stamp(case)),
    )


def case_filter() -> CaseFilter:
    return CaseFilter.by(Selection(**filters()))


def like_cases(locator: Locator, word: Case) -> Cases:
    return case_filter().of(locator.alike(word.form))


def stamp(word: Case) -> str:
    """Changes when the word, or the text around it, does."""
    passage, start, end = word.span
    seen = ascii((start, word.form, passage.excerpt(start - _REACH, end + _REACH)))
    return hashlib.blake2s(seen.encode(), digest_size=8).hexdigest()


def choices(form: Form) -> list[Choice]:
    """The fields to change for each other analysis; the one that the doubt names comes first."""
    with visit().state.engine:
        others = Reviser(visit().corpus._pipeline).others(form)
    found = [
        {
            name: getattr(other, name)
            for name in _CHOSEN
            if getattr(other, name) != getattr(form, name)
        }
        | {"headword_reading": other.headword_reading}
        for other in others
    ]
    for name, rival in doubts.explained(form.doubt or "").values.items():
        if (field := _RIVALS.get(name)) and (field != "pos" or rival in PARTS_OF_SPEECH):
            named = next((each for each in found if each.get(field) == rival), {field: str(rival)})
            found = [named, *(each for each in found if each is not named)]
    return found[:_MOST_CHOICES]


def field_values() -> dict[str, tuple[str, ...]]:
    """What the lists of a form offer."""
    tags = [tag for tag in pos_of_tag() if tag not in ("文境界", "空白")]
    leaves = (tag for tag in tags if not any(each.startswith(f"{tag}-") for each in tags))
    return {"pos": PARTS_OF_SPEECH, "origin": ORIGINS, "tag": tuple(leaves)}


def _is_stop(form: Form) -> bool:
    """A dot, a hyphen or a long-vowel mark may belong to a word, but no comma or bracket."""
    return form.pos == "sign" and not set(form.surface) <= set(
        "・･-－‐=＝.．'’&＆ー〜～々ゝゞ〳〵゛゜"
    )
