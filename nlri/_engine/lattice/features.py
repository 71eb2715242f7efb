"""What weighted rows can ask about a unit or a word, each answer as the key of a string."""

from collections.abc import Callable
from functools import cache
from itertools import product

import numpy as np

from nlri._arrays.hashing import Ints, Keys, Mask, hash_characters, hash_runs, hash_strings
from nlri._dictionary.lexicon import RARITIES, Lexicon
from nlri._dictionary.units import ORIGIN_MARKS, SPELLINGS
from nlri._engine.lattice.buffer import InputBuffer
from nlri._engine.lattice.builder import Lattice
from nlri._engine.lattice.genres import GENRES, Genres
from nlri._text.characters import Script

Attributes = Callable[[str], Keys]

OF_TEXT = ("surface", "first", "last", "shape", "begins", "ends")
OF_CLASS = ("class", "group", "tag", "pos", "form")
OF_ENTRY = ("sense", "headword", "word", "origin", "voicing", "spelling", "rarity")
OF_UNIT = (*OF_TEXT, *OF_CLASS, *OF_ENTRY)
# The headwords of the nearest two content words on each side, and their distances in those.
OF_PATH = {"earlier": -2, "before": -1, "after": 1, "later": 2}
# Besides those, what the rows for doubts may ask.
OF_EVIDENCE = ("lead", "cut_lead", "word_lead", "link")
# A word also has the attributes of its first unit (lead_tag) and of its last (head_tag).
OF_WORD = (*OF_TEXT, *(f"{end}_{name}" for end in ("lead", "head") for name in OF_UNIT))

_LONGEST = 5
# A shape is the scripts of the first and last character, and the length: KH3 for 走った.
SHAPES = ["".join(shape) for shape in product("KHTANS_", "KHTANS_", "12345")]
# A side of a unit is a kanji, a katakana, a letter, a digit, or else -.
SIDES = list("K-TAN--")
CONTENT_TAGS = ("名詞-普通", "名詞-固有", "動詞", "形容詞", "形状詞-一般", "副詞", "文境界")


class FeatureExtractor:
    def __init__(self, lexicon: Lexicon, genres: Genres) -> None:
        self._lexicon, self._genres = lexicon, genres
        parts = [name.split("/") for name in lexicon.classes]
        self.names = {
            "class": lexicon.classes,
            "group": [f"{tag}/{group}" for tag, group, _ in parts],
            "tag": [tag for tag, _, _ in parts],
            "pos": [tag.partition("-")[0] for tag, _, _ in parts],
            "form": [form.partition("-")[0] for _, _, form in parts],
            "origin": list(ORIGIN_MARKS),
            "voicing": ["plain", "voiced"],
            "spelling": [name or "usual" for name in SPELLINGS],
            "rarity": [str(least) for least in RARITIES],
            "shape": SHAPES,
            "begins": SIDES,
            "ends": SIDES,
            "genre": GENRES,
        }
        self._keys: dict[str, Keys] = {
            name: hash_strings(values) for name, values in self.names.items()
        }
        self._tagged: dict[tuple[str, ...], Mask] = {}

    def tagged(self, beginnings: tuple[str, ...]) -> Mask:
        """For each class, whether its tag has one of these beginnings."""
        if beginnings not in self._tagged:
            self._tagged[beginnings] = np.array(
                [t.startswith(beginnings) for t in self.names["tag"]]
            )
        return self._tagged[beginnings]

    def of_ids(self, name: str, units: Ints) -> Keys:
        """An attribute that depends on the unit alone, and not on the text."""
        if name in OF_CLASS:
            values = self._lexicon.connection_id.take(units)
        else:
            values = self._lexicon.of_entry[name].take(self._lexicon.entry.take(units))
        keys: Keys = self._keys[name].take(values) if name in self._keys else values
        return keys

    def units(self, buffer: InputBuffer, path: Lattice) -> Attributes:
        # If `attribute` called itself, that cycle would keep each batch's arrays alive.
        of_ids = cache(lambda name: self.of_ids(name, path.units))
        classes = self._lexicon.connection_id
        is_content = cache(lambda: self.tagged(CONTENT_TAGS).take(classes.take(path.units)))
        of_text = cache(lambda name: self._of_text(name, buffer, path.starts, path.ends))

        @cache
        def attribute(name: str) -> Keys:
            if name in OF_TEXT:
                return of_text(name)
            if name == "genre":
                return self._genres.of(of_text("surface"))
            if name in OF_PATH:
                return of_ids("headword").take(_content_at(is_content(), OF_PATH[name]))
            if name == "content":
                return is_content().astype(np.uint64)
            return of_ids(name)

        return attribute

    def words(
        self, buffer: InputBuffer, path: Lattice, units: Attributes, firsts: Ints
    ) -> Attributes:
        """For the words that begin at the units `firsts`."""
        lasts = np.append(firsts[1:], len(path.units)) - 1

        @cache
        def attribute(name: str) -> Keys:
            end, _, rest = name.partition("_")
            if rest:
                return units(rest).take(firsts if end == "lead" else lasts)
            return self._of_text(name, buffer, path.starts.take(firsts), path.ends.take(lasts))

        return attribute

    def _of_text(self, name: str, buffer: InputBuffer, starts: Ints, ends: Ints) -> Keys:
        if name == "surface":
            return hash_runs(buffer.codes, starts)
        if name == "shape":
            scripts = buffer.scripts.take(starts) * np.intp(7) + buffer.scripts.take(ends - 1)
            shapes: Ints = scripts * _LONGEST + np.minimum(ends - starts, _LONGEST) - 1
            return self._keys[name].take(shapes)
        at = starts if name in ("first", "begins") else ends - 1
        if name in ("first", "last"):
            return hash_characters(buffer.codes.take(at))
        spaced = buffer.spaced.take(starts if name == "begins" else ends)
        return self._keys[name].take(np.where(spaced, Script.SPACE, buffer.scripts.take(at)))


def _content_at(is_content: Mask, distance: int) -> Ints:
    """A sentence's edges count as content words, so that no search leaves the sentence."""
    passed = is_content.cumsum() - (is_content if distance < 0 else 1)
    places: Ints = np.flatnonzero(is_content).take(passed + distance, mode="clip")
    return places
