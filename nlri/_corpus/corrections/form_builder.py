"""The forms of corrected words: the engine's, with what a person said laid over them."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache

from nlri._analysis.pipeline import Pipeline
from nlri._corpus.corrections import compounds
from nlri._corpus.corrections.compounds import Parts
from nlri._corpus.corrections.correction import Correction, Piece
from nlri._corpus.corrections.revision import Reviser
from nlri._corpus.row_key import row_key
from nlri._corpus.store.form_writer import FormWriter
from nlri._model import doubts
from nlri._model.fields import Form
from nlri._text.characters import without_spaces

# Only a change to one of these says that a row's words are right.
_ROW_IDENTITY = {"headword", "headword_reading", "pos"}


class FormBuilder:
    """Makes each form once. A correction is known by its id, once it has one."""

    def __init__(self, forms: FormWriter, pipeline: Callable[[], Pipeline]) -> None:
        self.forms = forms
        self.reviser = Reviser(pipeline)
        self._words = cache(self.reviser.guesses)
        self._revised = cache(lambda form, piece: self.reviser.revised(form, piece.values))
        self._units: dict[str, list[Form]] = {}
        self._ids: dict[tuple[object, ...], int] = {}
        self._matching: dict[int, dict[int, bool]] = {}

    def outcome(self, correction: Correction) -> list[Form]:
        """What a correction makes of the words where it was made."""
        standing = {without_spaces(form.surface): form for form in correction.was}
        return [
            self._piece(correction, index, standing.get(piece.surface), ())
            for index, piece in enumerate(correction.pieces)
        ]

    def id_of(
        self,
        correction: Correction,
        surface: str,
        taught: Sequence[Correction],
        index: int,
        standing: int,
    ) -> int:
        """The form of a correction's word at a place that reads `surface`.

        `standing` is the form of the word that has its span, or -1. `taught` are the earlier
        corrections with the scope `word`, which hold for the words that a new cut brings.
        """
        key = correction.id, surface, index, standing, *(each.id for each in taught)
        if key not in self._ids:
            old = self.forms[standing] if standing >= 0 else None
            if surface == correction.text and correction.scope != "row":
                new = self._piece(correction, index, old, taught)
            else:
                new = self._reached(correction, old or self._words("", (surface,), "")[0])
            new = self._within_format(new, old, correction.pieces[index])
            self._ids[key] = standing if new == old else self.forms.id_of(new)
        return self._ids[key]

    def matching(self, correction: Correction) -> list[int]:
        """The ids of all forms that a correction matches."""
        known = self._matching.setdefault(correction.id, {})
        for headword in {dict(each)["headword"] for each in correction.matches}:
            for id in self.forms.with_headword(headword):
                if id not in known:
                    known[id] = correction.matches_form(self.forms[id])
        return [id for id, matches in known.items() if matches]

    def short_units(self, words: Iterable[str]) -> dict[str, list[Form]]:
        new = sorted(set(words) - self._units.keys())
        self._units |= zip(new, self.reviser.short_units(new), strict=True)
        return self._units

    def in_compound(self, correction: Correction, compound: Form) -> Form | None:
        """A compound with the correction's word put right, if it has that word in it."""
        surface, word = without_spaces(compound.surface), self._result(correction)
        start = surface.find(correction.text)
        parts = Parts.around(
            self.short_units([surface])[surface], start, start + len(correction.text)
        )
        if start < 0 or not parts:
            return None
        if compounds.is_name(correction.became[0]):
            follower = parts.after[0] if parts.after else None
            is_in_it = compounds.is_that_name(correction.became[0], parts.own, follower)
        else:
            is_in_it = correction.kind == "recut" or compounds.is_that_word(
                correction.was[0], word, parts.own
            )
        return compounds.with_part(compound, parts, word) if is_in_it else None

    def respelt(self, id: int, written: str) -> int:
        """The same form with the white space that it has in one place."""
        return self.forms.id_of(self.forms[id]._replace(surface=written))

    def left_over(self, written: str) -> int:
        """The form of what remains of a word when a correction takes part of it."""
        [form] = self._words("", (without_spaces(written),), "")
        form = form._replace(surface=written, doubt=doubts.left_over())
        return self.forms.id_of(self._within_format(form, None, Piece(written)))

    def _piece(
        self,
        correction: Correction,
        index: int,
        standing: Form | None,
        taught: Sequence[Correction],
    ) -> Form:
        piece = correction.pieces[index]
        form, is_seen = standing, bool(piece.said)
        if form is None:
            surfaces = tuple(each.surface for each in correction.pieces)
            words = self._words(
                without_spaces(correction.left), surfaces, without_spaces(correction.right)
            )
            form, follower = [*words, None][index : index + 2]
            assert form
            for earlier in taught:
                if known := self._if_taught(earlier, form, follower):
                    form, is_seen = known, True
        revised: Form = self._revised(form, piece)
        # Release 1.0 took the engine's guess at a new word for checked, and its counts must stay.
        if is_seen or correction.start is None or revised.pos == "sign":
            return revised
        return compounds.in_doubt(revised)

    def _if_taught(self, correction: Correction, form: Form, follower: Form | None) -> Form | None:
        if form.surface != correction.text:
            return self.in_compound(correction, form) if correction.text in form.surface else None
        word = correction.became[0]
        if compounds.is_name(word):
            is_it = compounds.is_that_name(word, [form], follower)
        else:
            is_it = correction.matches_form(form) or correction.kind == "recut"
        return self._revised(form, correction.pieces[0]) if is_it else None

    def _reached(self, correction: Correction, form: Form) -> Form:
        """A word that a correction reaches in another spelling or form, or in a compound."""
        piece = correction.pieces[0]
        was = correction.was[0]
        if correction.scope == "word" and not (was.conjugation or correction.matches_form(form)):
            return self.in_compound(correction, form) or form
        new = self.reviser.like(form, was, piece.values, self._revised(was, piece))
        is_checked = correction.scope == "word" or correction.kind == "confirm"
        if is_checked or piece.values.keys() & _ROW_IDENTITY or row_key(new) != row_key(form):
            return new._replace(doubt=None, doubt_probability=None)
        return new._replace(doubt=form.doubt, doubt_probability=form.doubt_probability)

    def _result(self, correction: Correction) -> Form:
        return self.outcome(correction)[0]

    def _within_format(self, form: Form, standing: Form | None, piece: Piece) -> Form:
        """A field that the corpus lacks stays empty, or the word would leave its row."""
        kept = standing._asdict() if standing else Form._field_defaults
        missing = self.forms.missing_fields - piece.values.keys()
        return form._replace(**{name: kept[name] for name in missing})
