"""The fields of a word, each declared once. Reports, queries, sheets and storage follow."""

from collections.abc import Iterable, Mapping, Sequence, Set
from enum import Enum, auto
from itertools import repeat
from typing import Annotated, Any, NamedTuple, get_type_hints


class Kind(Enum):
    """What a field holds, and so how it is stored, searched, and joined from a word's parts."""

    SPELLING = auto()
    READING = auto()
    # One of a few values, or None.
    CATEGORY = auto()
    # A number, or None.
    NUMBER = auto()
    # A tuple of strings without spaces.
    LIST = auto()


class Field(NamedTuple):
    """A field's labels and storage. One without labels is not shown, and cannot be asked for.

    `repeats` names a field that mostly has the same value, which is then stored only once.
    `since` is the corpus format that brought it: an older file gives the field's default.
    An `optional` field keeps its default in an analysis that nobody asks it of.
    """

    kind: Kind
    ja: str = ""
    en: str = ""
    repeats: str | None = None
    since: int = 1
    optional: bool = False

    @property
    def is_text(self) -> bool:
        return self.kind in (Kind.SPELLING, Kind.READING)


SPELLING, READING, CATEGORY, NUMBER, LIST = Kind


class Form(NamedTuple):
    """What is known of a word apart from its place: one Form serves all its occurrences.

    `phonetic` is the reading as romanising and sorting need it: digits stay digits (3か for 3日),
    and MORPHEME_BREAK stands where two vowels must not merge.
    """

    surface: Annotated[str, Field(SPELLING, "表記", "Surface")]
    reading: Annotated[str, Field(READING, "読み", "Reading")]
    phonetic: Annotated[str, Field(READING, repeats="reading")]
    lemma: Annotated[str, Field(SPELLING, "基本形", "Lemma", repeats="surface")]
    headword: Annotated[str, Field(SPELLING, "見出し語", "Headword", repeats="surface")]
    headword_reading: Annotated[
        str, Field(READING, "見出し語の読み", "Headword reading", repeats="reading")
    ]
    headword_phonetic: Annotated[str, Field(READING, repeats="phonetic")]
    pos: Annotated[str, Field(CATEGORY, "品詞", "Part of speech")]
    conjugation: Annotated[str | None, Field(CATEGORY, "活用形", "Conjugation")] = None
    origin: Annotated[str | None, Field(CATEGORY, "語種", "Origin")] = None
    frequency: Annotated[float | None, Field(NUMBER, "頻度（百万語あたり）", "Per million")] = None
    thesaurus: Annotated[tuple[str, ...], Field(LIST, "分類番号", "Thesaurus", optional=True)] = ()
    doubt: Annotated[str | None, Field(CATEGORY, "要確認", "Doubt", optional=True)] = None
    lexeme: Annotated[
        str, Field(SPELLING, "語彙素", "Lexeme", repeats="headword", since=2, optional=True)
    ] = ""
    lexeme_reading: Annotated[
        str, Field(READING, "語彙素読み", "Lexeme reading", since=2, optional=True)
    ] = ""
    tag: Annotated[
        str | None, Field(CATEGORY, "品詞（UniDic）", "UniDic tag", since=2, optional=True)
    ] = None
    conjugation_type: Annotated[
        str | None, Field(CATEGORY, "活用型", "Conjugation type", since=2, optional=True)
    ] = None
    conjugation_form: Annotated[
        str | None, Field(CATEGORY, "活用形（UniDic）", "Conjugation form", since=2, optional=True)
    ] = None
    doubt_probability: Annotated[
        float | None, Field(NUMBER, "誤りの確率", "Chance of error", since=2, optional=True)
    ] = None


FORM_FIELDS: dict[str, Field] = {
    name: hint.__metadata__[0] for name, hint in get_type_hints(Form, include_extras=True).items()
}
# What a report works out from a form.
DERIVED_FIELDS = {
    "roman": Field(READING, "ローマ字", "Roman"),
    "level": Field(CATEGORY, "レベル", "Level"),
}
# Where a word stands: what holds for a stretch of text, and what for the word alone.
HEADING_FIELDS = {
    "document": Field(CATEGORY, "文書", "Document"),
    "section": Field(CATEGORY, "見出し", "Section"),
    "page": Field(CATEGORY, "ページ", "Page"),
    "lesson": Field(CATEGORY, "課", "Lesson"),
}
POSITION_FIELDS = {
    "line": Field(NUMBER, "行", "Line"),
    "start": Field(NUMBER, "開始", "Start"),
    "end": Field(NUMBER, "終了", "End"),
    "sentence": Field(NUMBER, "文", "Sentence"),
    "number": Field(NUMBER, "語番号", "No."),
}
# All that a report can show of a word.
WORD_FIELDS = {
    name: field
    for name, field in (HEADING_FIELDS | POSITION_FIELDS | FORM_FIELDS | DERIVED_FIELDS).items()
    if field.en
}
OPTIONAL_FIELDS = frozenset(name for name, field in FORM_FIELDS.items() if field.optional)
# An analysis that is asked for no other field of a form need not work out headwords.
BASIC_FIELDS = frozenset(("surface", "reading", "lemma", "pos", "conjugation"))


def dispensable_beside(asked: Set[str]) -> Set[str]:
    """The fields of a form that need not be worked out unless they are among those `asked`."""
    is_basic = asked <= {*BASIC_FIELDS, *HEADING_FIELDS, *POSITION_FIELDS}
    return FORM_FIELDS.keys() - BASIC_FIELDS if is_basic else OPTIONAL_FIELDS


def fields_of(*kinds: Kind) -> tuple[str, ...]:
    """The names of a form's fields of some kinds."""
    return tuple(name for name, field in FORM_FIELDS.items() if field.kind in kinds)


def forms_from(columns: Mapping[str, Sequence[Any]]) -> list[Form]:
    """Forms from a column for each field. A field without one gets its default, or if it has
    none, the value of the field that it repeats."""
    whole: dict[str | None, Iterable[Any]] = {}
    for name, field in FORM_FIELDS.items():
        if name in columns:
            whole[name] = columns[name]
        elif name in Form._field_defaults:
            whole[name] = repeat(Form._field_defaults[name])
        else:
            whole[name] = whole[field.repeats]
    return list(map(tuple.__new__, repeat(Form), zip(*whole.values(), strict=False)))
