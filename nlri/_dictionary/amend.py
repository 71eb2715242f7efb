"""Changes to a form that keep its dependent fields in step."""

from functools import cache
from typing import Any

from nlri._files.tables import Tables
from nlri._model.fields import Form
from nlri._model.word import bare
from nlri._text.characters import to_hiragana, to_katakana

CONJUGATING = ("verb", "adjective", "auxiliary", "auxiliary-or-particle")
NAME_TAG = "名詞-固有名詞"
# The last level of a noun's tag may allow another part of speech.
_ALSO = {"adverb": "副詞可能", "adjectival-noun": "形状詞可能"}


def amend(form: Form, **fields: Any) -> Form:
    """`form` with the given fields changed, and no doubt left. A field that is None stays.

    A reading may hold MORPHEME_BREAK between vowels that are not one long vowel.
    """
    said = {name: value for name, value in fields.items() if value not in (None, "")}
    old, said = form, _with_implied(form, said)
    if said.get("pos", CONJUGATING[0]) not in CONJUGATING and form.conjugation:
        form = _uninflected(form)
    if (lemma := said.pop("lemma", form.lemma)) != form.lemma:
        form = _with_lemma(form, lemma)
    if (reading := to_hiragana(said.pop("reading", form.reading))) != form.reading:
        form = _with_reading(form, reading)
    if (base := said.pop("headword_reading", form.headword_reading)) != form.headword_reading:
        form = form._replace(headword_reading=bare(base), headword_phonetic=base)
    form = form._replace(headword=said.pop("headword", form.headword))
    if old.lexeme and form.headword != old.headword:
        form = form._replace(lexeme=form.headword)
    if old.lexeme and form.headword_reading != old.headword_reading:
        form = form._replace(lexeme_reading=to_katakana(form.headword_reading))
        if old.origin == "proper" and form.lexeme == old.lexeme_reading:
            form = form._replace(lexeme=form.lexeme_reading)  # UniDic spells a name by its sound
    if "lexeme_reading" in said:
        said["lexeme_reading"] = to_katakana(said["lexeme_reading"])
    return form._replace(**said, doubt=None, doubt_probability=None)


def as_name(form: Form, spelling: str, lexeme: str, lexeme_reading: str, tag: str) -> Form:
    """`form` as a name that the lexicon lacks. The fields that it leaves empty stay so."""
    return amend(form, pos="noun", origin="proper", thesaurus=())._replace(
        lemma=spelling,
        headword=spelling,
        headword_reading=form.reading,
        headword_phonetic=form.phonetic,
        frequency=None,
        lexeme=form.lexeme and lexeme,
        lexeme_reading=form.lexeme_reading and lexeme_reading,
        tag=form.tag and tag,
    )


@cache
def pos_of_tag() -> dict[str, str]:
    """Each of UniDic's tags, and each of their upper levels, with its part of speech."""
    tags: dict[str, str] = {}
    for row in Tables().rows("unidic-tags.tsv", "tag", "pos"):
        levels = row.text("tag").split("-")
        for depth in range(len(levels), 0, -1):
            tags.setdefault("-".join(levels[:depth]), row.text("pos"))
    return tags


def _with_implied(form: Form, said: dict[str, Any]) -> dict[str, Any]:
    """Part of speech, tag and origin must not contradict each other."""
    implied = {}
    if tag := said.get("tag"):
        if not _allows(tag, form.pos):
            implied["pos"] = pos_of_tag().get(tag, form.pos)
        if tag.startswith(NAME_TAG):
            implied["origin"] = "proper"
    elif form.tag:
        pos = said.get("pos", form.pos)
        if said.get("origin") == "proper" and pos == "noun" and NAME_TAG not in form.tag:
            implied["tag"] = f"{NAME_TAG}-一般"
        elif pos != form.pos and not _allows(form.tag, pos):
            implied["tag"] = _plain_tag(pos)
    return implied | said


def _allows(tag: str, pos: str) -> bool:
    return pos_of_tag().get(tag) == pos or (pos in _ALSO and tag.endswith(_ALSO[pos]))


def _plain_tag(pos: str) -> Any:
    """The most general tag of a part of speech, if it has any."""
    tags = [tag for tag, own in pos_of_tag().items() if own == pos and "助動詞語幹" not in tag]
    return next((tag for tag in tags if tag.endswith("-一般")), min(tags, key=len, default=None))


def _uninflected(form: Form) -> Form:
    return form._replace(
        lemma=form.surface,
        headword=form.surface,
        headword_reading=form.reading,
        headword_phonetic=form.phonetic,
        conjugation=None,
        conjugation_type=None,
        conjugation_form=None,
    )


def _with_lemma(form: Form, lemma: str) -> Form:
    phonetic = swap_ending(form.phonetic, form.surface, lemma) or form.headword_phonetic
    return form._replace(
        lemma=lemma,
        headword=lemma,
        headword_reading=bare(phonetic),
        headword_phonetic=phonetic,
    )


def _with_reading(form: Form, phonetic: str) -> Form:
    base = swap_ending(phonetic, form.surface, form.lemma) or form.headword_phonetic
    has_digits = any(map(str.isdigit, form.phonetic))
    return form._replace(
        reading=bare(phonetic),
        phonetic=form.phonetic if has_digits else phonetic,
        headword_reading=bare(base),
        headword_phonetic=form.headword_phonetic if has_digits else base,
    )


def shared_length(one: str, other: str) -> int:
    """How many characters two strings have in common at their start."""
    pairs = enumerate(zip(one, other, strict=False))
    return next((at for at, (a, b) in pairs if a != b), min(len(one), len(other)))


def swap_ending(reading: str, surface: str, lemma: str) -> str | None:
    """The lemma's reading, from the surface's: おこなっ, 行っ and 行う give おこなう."""
    stem = shared_length(surface, lemma)
    old, new = to_hiragana(surface[stem:]), to_hiragana(lemma[stem:])
    if not reading.endswith(old) or any(not "ぁ" <= kana <= "ゖ" for kana in new):
        return None
    return reading.removesuffix(old) + new
