"""A correction: what a person said of a stretch of text, in terms that no engine can change."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, Literal, NamedTuple

from nlri._corpus.row_key import row_key
from nlri._model.fields import FORM_FIELDS, Form
from nlri._text.characters import without_spaces

Kind = Literal["change", "recut", "confirm"]
# here: one place. like: the cases of a review row. row: the words of a word-list row.
# all: every word of this spelling. word: this word, also in compounds, but not its namesakes.
Scope = Literal["here", "like", "row", "all", "word"]
Values = tuple[tuple[str, Any], ...]

# What a person can set: all that a report shows of a form, but for the text and the doubt.
FIELDS = tuple(
    name
    for name, each in FORM_FIELDS.items()
    if each.en and name not in ("surface", "doubt", "doubt_probability")
)
# The fields of the first review sheets, which a list of corrections and a dictionary still have.
BASIC_FIELDS = ("reading", "lemma", "headword", "pos", "thesaurus")
# Words that agree in these are the like cases of one review row, if all or none are in doubt.
ALIKE = ("surface", "reading", "lemma", "headword", "pos")
LIKE_CASE = (*ALIKE, "is_doubted")
ROW = ("headword", "headword_reading", "word_class")


class Piece(NamedTuple):
    """One word as it should be. A field that is not `said` is left to the engine."""

    surface: str
    said: Values = ()

    @classmethod
    def of(cls, surface: str, **values: Any) -> "Piece":
        given = (name for name in FIELDS if values.get(name) is not None)
        return cls(surface, tuple((name, _frozen(values[name])) for name in given))

    @property
    def values(self) -> dict[str, Any]:
        return dict(self.said)


def traits(form: Form, names: tuple[str, ...]) -> Values:
    """Some fields of a form, by which to know others of its kind."""
    values: dict[str, Any] = form._asdict()
    values |= {"word_class": row_key(form).word_class, "is_doubted": bool(form.doubt)}
    return tuple(
        (name, without_spaces(values[name]) if name == "surface" else values[name])
        for name in names
    )


@dataclass(frozen=True)
class Correction:
    """The words that a stretch of text is, and where that was said.

    The surfaces of `pieces` hold no white space; `written` is the stretch as the text has it,
    between `left` and `right`. A "recut" moves cuts; the other kinds are about one word.
    It reaches any word that has all the traits of one of its `matches`, in the documents whose
    ids are at most `newest`. Release 1.0 recorded nothing from `start` on.
    """

    kind: Kind
    scope: Scope
    pieces: tuple[Piece, ...]
    document: str
    line: int
    left: str
    written: str
    right: str
    start: int | None = None
    matches: tuple[Values, ...] = ()
    newest: int | None = None
    was: tuple[Form, ...] = ()
    became: tuple[Form, ...] = field(default=(), compare=False)
    time: str | None = field(default=None, compare=False)
    id: int = field(default=0, compare=False)
    batch: int = field(default=0, compare=False)

    @cached_property
    def text(self) -> str:
        return "".join(piece.surface for piece in self.pieces)

    @property
    def everywhere(self) -> bool:
        """Whether it holds in texts that are added later."""
        return self.has_rule and self.newest is None

    @property
    def has_rule(self) -> bool:
        """Whether it finds its places, or has only those that a person chose."""
        return self.scope in ("all", "word") or bool(self.matches)

    @property
    def is_particular(self) -> bool:
        """What was said of particular places, no later correction for everywhere may undo."""
        return self.scope == "like" or not self.has_rule

    def matches_form(self, form: Form) -> bool:
        return any(traits(form, tuple(dict(each))) == each for each in self.matches)

    def contradicts(self, other: "Correction") -> bool:
        """Whether this would undo some of `other`, if the two were to overlap."""
        surfaces = {piece.surface for piece in self.pieces}
        if self.kind == "recut" and any(piece.surface not in surfaces for piece in other.pieces):
            return True
        return any(
            theirs.values.get(name, value) != value
            for ours in self.pieces
            for theirs in other.pieces
            if ours.surface == theirs.surface or other.scope == "row"
            for name, value in ours.said
        )

    def to_json(self) -> dict[str, Any]:
        names = (each.name for each in fields(self) if each.name not in ("id", "batch"))
        return {name: getattr(self, name) for name in names} | {
            "pieces": [{"surface": each.surface, **each.values} for each in self.pieces],
            "matches": list(map(dict, self.matches)),
            "was": [form._asdict() for form in self.was],
            "became": [form._asdict() for form in self.became],
        }

    @classmethod
    def from_json(cls, id: int, batch: int, stored: dict[str, Any]) -> "Correction":
        if "everywhere" in stored:  # as in format 1
            stored["scope"] = "all" if stored.pop("everywhere") else "here"
        stored |= {
            "pieces": tuple(Piece.of(**piece) for piece in stored["pieces"]),
            "matches": tuple(tuple(each.items()) for each in stored.get("matches", ())),
            "was": tuple(map(_form, stored.get("was", ()))),
            "became": tuple(map(_form, stored.get("became", ()))),
        }
        return cls(**stored, id=id, batch=batch)


def _form(stored: Mapping[str, Any]) -> Form:
    return Form(**{name: _frozen(stored[name]) for name in Form._fields if name in stored})


def _frozen(value: Any) -> Any:
    return tuple(value) if isinstance(value, list) else value
