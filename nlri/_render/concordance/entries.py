"""What a concordance for people says of a keyword: the columns of the 1980 paper."""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from nlri._analysis.per_form import PerForm
from nlri._files.tables import Tables
from nlri._model.fields import Form
from nlri._model.word import CONJUGATIONS, PARTS_OF_SPEECH
from nlri._render.concordance.lines import Line, LineBuilder
from nlri._render.labels import Labels
from nlri._stats.concordance.hits import Hits
from nlri._stats.concordance.order import initial
from nlri._text.display import harmless
from nlri._text.roman import Romanizer

_CODED = {"pos": PARTS_OF_SPEECH, "conjugation": CONJUGATIONS}
_UNREAD = "漢字"
_CLASSES = {initial("0"): "0–9", initial("a"): "A–Z"}


class Keyword(NamedTuple):
    """`letter` is the heading of the kana index under which the word stands."""

    word: str
    reading: str
    roman: str
    code: str
    pos: str
    thesaurus: str
    doubt: str
    letter: str


class KeywordFormatter:
    """Gives what is shown of a form; if `plain`, without its doubt."""

    def __init__(
        self, tables: Tables, romanizer: Romanizer, labels: Labels, by_headword: bool, plain: bool
    ) -> None:
        self._codes = _load_codes(tables)
        self._romanizer = romanizer
        self._labels = labels
        self._by_headword = by_headword
        self._plain = plain
        self._tags = cache(self._spell_tags)

    def __call__(self, form: Form) -> Keyword:
        code, pos = self._tags(form.pos, form.conjugation or "")
        return Keyword(
            harmless(form.headword),
            harmless(form.reading),
            harmless(self._romanizer.word(form.phonetic, form.pos, form.conjugation)),
            code,
            pos,
            harmless(" ".join(form.thesaurus)),
            harmless(self._labels.value("doubt", form.doubt))
            if form.doubt and not self._plain
            else "",
            self._letter(form.headword_phonetic if self._by_headword else form.phonetic),
        )

    def _spell_tags(self, pos: str, conjugation: str) -> tuple[str, str]:
        tags = [("pos", pos), ("conjugation", conjugation)]
        code = "".join(self._codes.get(tag, "") for tag in tags)
        return code, " ".join(self._labels.value(*tag) for tag in tags).rstrip()

    def _letter(self, sound: str) -> str:
        first = initial(sound)
        if "あ" <= first <= "ん":
            return first
        return _CLASSES.get(first) or (_UNREAD if first > "ん" else "")


class KwicRow(NamedTuple):
    entry: Keyword
    line: Line

    def place(self, folder: str = "") -> str:
        """The document, without `folder`, and the line, page and section."""
        line = self.line
        parts = f"{line.document.removeprefix(folder)}:{line.line}", line.page and f"p.{line.page}"
        return harmless(" ".join(filter(None, [*parts, line.section])))


class KwicRows:
    """Turns hits into lines, each with the entry of its keyword."""

    def __init__(self, lines: LineBuilder, entries: KeywordFormatter) -> None:
        self._lines = lines
        self._entries = PerForm(entries)

    def __call__(self, hits: Hits) -> Iterator[KwicRow]:
        passage = hits.passage
        entries = self._entries(passage.forms, passage.ids[hits.first])
        return map(KwicRow, entries, self._lines(hits))


def kana_index(entries: Iterable[Keyword]) -> list[str]:
    """The letters that some entries stand under, in order; none if there is only one."""
    letters = {entry.letter for entry in entries} - {""}
    return sorted(letters, key=initial) if len(letters) > 1 else []


def _load_codes(tables: Tables) -> dict[tuple[str, str], str]:
    codes = {}
    for row in tables.rows("pos-codes.tsv", "field", "value", "code"):
        field = row.choice("field", _CODED)
        codes[field, row.choice("value", _CODED[field])] = row.text("code")
    return codes
