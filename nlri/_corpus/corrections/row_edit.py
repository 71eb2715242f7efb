"""What a person asks of a word-list row: a new name, another row to join, or other values."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from nlri._corpus.corrections.correction import FIELDS, ROW, Kind, Piece, traits
from nlri._corpus.corrections.edit import by_document, described
from nlri._corpus.corrections.form_builder import FormBuilder
from nlri._corpus.corrections.locator import Cases, Locator
from nlri._corpus.corrections.store import PlacedCorrection
from nlri._corpus.corrections.values import InvalidEdit, checked
from nlri._corpus.row_key import RowKey, row_key
from nlri._files.places import Place
from nlri._model.fields import Form
from nlri._model.messages import Message
from nlri._model.word import bare
from nlri._text.characters import without_spaces

# The others differ among a row's words.
ROW_FIELDS = tuple(
    name for name in FIELDS if name not in ("reading", "lemma", "conjugation", "conjugation_form")
)
_JOINED = ("pos", "tag", "origin", "thesaurus", "lexeme", "lexeme_reading", "conjugation_type")

_GONE = Message("correction.row-gone", "the word list has no row {headword}（{reading}） any more")
_WHICH_ROW = Message(
    "correction.which-row",
    "{headword} has several rows: {readings}; give the reading of the one to join too",
)
_PART_ONLY = Message(
    "correction.part-of-row", "only a whole row can be corrected in later texts too, not some lines"
)


class RowEdit(NamedTuple):
    """New `values` for a row's words, or for some `cases` of them; with none, they are right.

    With `later`, the same holds for that row's words in texts that are added later.
    """

    key: RowKey
    values: Mapping[str, Any]
    later: bool = False
    label: Place = ""
    cases: Cases | None = None


def placed(edit: RowEdit, locator: Locator, builder: FormBuilder) -> PlacedCorrection:
    everyone = locator.row(edit.key)
    cases = everyone if edit.cases is None else edit.cases
    if not len(cases):
        raise InvalidEdit(_GONE.fill(headword=edit.key.headword, reading=edit.key.reading))
    usual = cases.commonest()
    surface = without_spaces(usual.form.surface)
    # A reading may keep any letters that its headword has.
    values = checked(Piece.of(surface + edit.key.headword, **edit.values)).values
    if target := _row_to_join(edit.key, values, locator):
        values = _joining(usual.form, target, values, builder)
    piece = Piece.of(surface, **values or {"headword": usual.form.headword})
    kind: Kind = "change" if values else "confirm"
    correction = described(kind, "row", [piece], usual.passage, usual.word, usual.word)
    if len(cases) == len(everyone):
        newest = None if edit.later else locator.newest
        return PlacedCorrection(
            replace(correction, matches=(traits(usual.form, ROW),), newest=newest), {}
        )
    if edit.later:
        raise InvalidEdit(_PART_ONLY)
    places = ((case.passage, without_spaces(case.form.surface), case.start) for case in cases)
    return PlacedCorrection(correction, by_document(places))


def _row_to_join(key: RowKey, values: Mapping[str, Any], locator: Locator) -> Form | None:
    """The usual form of the other row that a new headword, or a new reading, names."""
    headword, reading = values.get("headword", key.headword), values.get("headword_reading")
    if headword == key.headword and not reading:
        return None
    forms = locator.words(headword, lambda form: row_key(form) != key).forms()
    rows: dict[RowKey, Form] = {}
    for form, _ in forms.most_common():
        rows.setdefault(row_key(form), form)
    if reading:
        rows = {each: form for each, form in rows.items() if each.reading == bare(reading)}
    if "pos" in values:
        rows = {each: form for each, form in rows.items() if form.pos == values["pos"]}
    # Of several, the one that is read the same, or else is of the same class.
    for part in ("reading", "word_class"):
        same = {each: rows[each] for each in rows if getattr(each, part) == getattr(key, part)}
        rows = same or rows
    if len(readings := list(dict.fromkeys(each.reading for each in rows))) > 1:
        raise InvalidEdit(_WHICH_ROW.fill(headword=headword, readings=readings))
    return next(iter(rows.values()), None)


def _joining(
    form: Form, target: Form, values: Mapping[str, Any], builder: FormBuilder
) -> dict[str, Any]:
    """The values that put a word in another's row. What the lexicon gives anyway is left to it."""
    has_digits = bare(target.headword_phonetic) != target.headword_reading
    reading = target.headword_reading if has_digits else target.headword_phonetic
    joining = {**values, "headword": target.headword, "headword_reading": reading}
    for name in _JOINED:
        revised = builder.reviser.revised(form, joining)
        if name not in joining and getattr(target, name) not in (getattr(revised, name), None, ""):
            joining[name] = getattr(target, name)
    return joining
