"""The paper's codes for parts of speech and conjugated forms: E9 is a verb in renyo form."""

from typing import NamedTuple

from nlri._files.tables import Row
from nlri._model.messages import Message

# The paper has no codes for pronouns, adjectival nouns and adnominals, nor for the last four forms.
CLASSES = {
    "1": "noun",
    "N": "pronoun",
    "K": "adjectival-noun",
    "X": "numeral",
    "E": "verb",
    "M": "adjective",
    "C": "adverb",
    "A": "conjunction",
    "B": "interjection",
    "D": "adnominal",
    "R": "particle",
    "P": "auxiliary",
    "Q": "auxiliary-or-particle",
    "Y": "sign",
}
FORMS = {
    "": None,
    "8": "mizen",
    "9": "renyo",
    "#": "mizen-renyo",
    "+": "syushi-rentai",
    "5": "katei",
    "6": "meirei",
    "%": "katei-meirei",
    "7": "volitional",
}
NOUNS = "1NKX"
_EITHER = {"#": "89", "%": "56"}


class Tag(NamedTuple):
    """The two halves of a code."""

    kind: str
    form: str = ""

    def __str__(self) -> str:
        return self.kind + self.form

    @property
    def pos(self) -> str:
        return CLASSES[self.kind]

    @property
    def conjugation(self) -> str | None:
        return FORMS[self.form]

    @property
    def is_function(self) -> bool:
        return self.kind in "RPQ"

    def within(self, allowed: "Tag") -> "Tag | None":
        """What is left of this tag if it has to be `allowed`: E# within E9 is E9."""
        if self.kind != allowed.kind and not (allowed.kind == "1" and self.kind in NOUNS):
            return None
        if not allowed.form or self.form == allowed.form:
            return self
        if not self.form or allowed.form in _EITHER.get(self.form, ""):
            return Tag(self.kind, allowed.form)
        return self if self.form in _EITHER.get(allowed.form, "") else None


NOUN = Tag("1")


def parse_tags(row: Row, column: str) -> tuple[Tag, ...]:
    """A cell of codes, with spaces between them."""
    tags = tuple(Tag(code[0], code[1:]) for code in row.cells[column].split())
    for tag in tags:
        if tag.kind not in CLASSES or tag.form not in FORMS:
            raise row.error(
                Message(
                    "method1980.code",
                    "{column} holds {code!r}, but a code is one of {classes}, and then "
                    "perhaps one of {forms}",
                    column=column,
                    code=str(tag),
                    classes=" ".join(CLASSES),
                    forms=" ".join(FORMS).strip(),
                )
            )
    return tags
