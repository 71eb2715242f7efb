"""The training texts, normalised as the engine sees them, with their gold labels."""

import json
import re
from bisect import bisect_left
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from nlri._files.tables import Tables
from nlri._text.characters import KANJI, has_kanji, without_spaces
from nlri._text.normalize import normalize

from ..paper_readings import Dictionaries
from ..paper_teacher import gold_sentences
from .teacher import plain

FRAMES = "{}には、それがある。", "その{}を、どうする。", "ぼくは{}のことをいう。", "あれも{}だ。"
WRITTEN = Path(__file__).parents[1] / "written"
_MARKED = re.compile(r"\{(.+?)\|(.+?)\}|(.)")
_GLOSSED = re.compile(f"([{KANJI}]{{2,7}})\\(([ぁ-ゖ]+)[、)]")


class LabelledSpan(NamedTuple):
    """A stretch of a sentence, and what is known of it; an empty field is unknown."""

    surface: str
    reading: str = ""
    tag: str = ""
    headword: str = ""


Sentence = list[LabelledSpan]


def text_of(sentence: Sentence) -> str:
    return "".join(piece.surface for piece in sentence)


class TrainingTexts:
    def __init__(self, data: Path) -> None:
        self.data = data

    @cached_property
    def dictionaries(self) -> Dictionaries:
        return Dictionaries(self.data)

    @cached_property
    def old_kanji(self) -> dict[str, str]:
        rows = json.loads((self.data / "kanji" / "joyo-readings.json").read_text("utf-8"))
        forms = (row["漢字"] for row in rows)
        pairs = ((plain(old), each["通用字体"][0]) for each in forms for old in each["康熙字典体"])
        return {old: new for old, new in sorted(pairs) if has_kanji(old) and old != new}

    @cached_property
    def new_forms(self) -> dict[int, str]:
        variants = {row.text("old"): row.text("new") for row in Tables().rows("variants.tsv")}
        return str.maketrans(self.old_kanji | variants)

    @cached_property
    def words(self) -> list[Sentence]:
        """UD Japanese GSD in our words; the tag is the part of speech."""
        rows = gold_sentences(self.data / "gold" / "gsd-train.tsv")
        return _clean(
            [LabelledSpan(cells[0], tag=cells[3]) for cells in words] for _, words in rows
        )

    @cached_property
    def drills(self) -> list[str]:
        """Everyday nouns, each in a few sentences that favour no meaning."""
        rows = Tables().rows("starter-thesaurus.tsv", "spelling", "classes")
        nouns = [row.text("spelling") for row in rows if row.text("classes")[0] == "1"]
        nouns = dict.fromkeys(nouns + " ".join(_lines("compounds.txt")).split())
        return [frame.format(noun) for noun in filter(has_kanji, nouns) for frame in FRAMES]

    @property
    def speech(self) -> list[list[tuple[str, str]]]:
        """Our own lines of talk in short units, some with a hint at their tag or lexeme."""
        return [
            [unit.partition("/")[::2] for unit in line.split()] for line in _lines("speech.txt")
        ]

    def stories(self, name: str) -> Path:
        return self.data / "stories" / f"{name}.txt.xz"

    @cached_property
    def everyday_lines(self) -> list[tuple[str, str]]:
        """The sentences of jsut-label, each with its sound."""
        lines = (self.data / "gold" / "lines-everyday-train.tsv").read_text("utf-8").splitlines()
        return [(plain(text), sound) for text, sound in (line.split("\t") for line in lines)]

    @cached_property
    def readings(self) -> list[Sentence]:
        """The Wikipedia Annotated Corpus."""
        rows = gold_sentences(self.data / "gold" / "readings-train.tsv")
        return _clean([LabelledSpan(*cells[:2]) for cells in words] for _, words in rows)

    @cached_property
    def everyday_senses(self) -> list[Sentence]:
        """Our own sentences: {開|あ}ける gives a reading, and {はし|橋} a headword."""
        return _clean(list(map(_marked, _MARKED.finditer(line))) for line in _lines("senses.txt"))

    @cached_property
    def everyday_words(self) -> list[Sentence]:
        """Our own sentences, cut into words."""
        return _clean([LabelledSpan(word) for word in line.split()] for line in _lines("words.txt"))

    @cached_property
    def encyclopedia(self) -> list[str]:
        paths = sorted((self.data / "corpus").glob("*.txt"))
        texts = (normalize(path.read_text("utf-8")).text for path in paths)
        lines = (without_spaces(line) for text in texts for line in text.split("\n"))
        return list(dict.fromkeys(filter(None, lines)))

    @cached_property
    def glossed(self) -> list[Sentence]:
        """The names and terms that the encyclopedia gives with their readings in brackets."""
        found = (_GLOSSED.match(text) for text in self.encyclopedia)
        return [[LabelledSpan(each[1], each[2]), LabelledSpan("は")] for each in found if each]


def _lines(name: str) -> list[str]:
    lines = (WRITTEN / name).read_text("utf-8").splitlines()
    return [line for line in lines if not line.startswith("#")]


def _marked(found: re.Match[str]) -> LabelledSpan:
    surface, label, unmarked = found.groups()
    if unmarked:
        return LabelledSpan(unmarked)
    return (
        LabelledSpan(surface, label)
        if has_kanji(surface)
        else LabelledSpan(surface, headword=label)
    )


def _clean(sentences: Iterable[Sentence]) -> list[Sentence]:
    """Normalise each sentence whole, since ゝ and the like depend on their neighbours."""
    cleaned = []
    for sentence in sentences:
        text, starts, _ = normalize(text_of(sentence))
        origins, pieces, start, end = starts.tolist(), [], 0, 0
        for piece in sentence:
            start, end = end, end + len(piece.surface)
            surface = text[bisect_left(origins, start) : bisect_left(origins, end)]
            if surface := "".join(surface.split()):
                pieces.append(piece._replace(surface=surface))
        if pieces:
            cleaned.append(pieces)
    return cleaned
