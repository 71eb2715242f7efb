"""The teacher: the full UniDic, and text as MeCab cuts it by that."""

import csv
import tempfile
from collections.abc import Iterable
from pathlib import Path

import fugashi
import numpy as np

from nlri._dictionary.unidic import UnidicToken
from nlri._text.normalize import normalize

EDGE = 0
RARE_COST = 12_000
_EDGE_TOKEN = UnidicToken("\n", "", "", "文境界", "", "", "\n", "", "", "\n", "", "")
# UniDic lists signs in full width only.
_WIDE = {code: code + 0xFEE0 for code in range(0x21, 0x7F) if not chr(code).isalnum()}
_NARROW = {wide: narrow for narrow, wide in _WIDE.items()}
# Each node is printed as its surface and its id, or if it is unknown, its tag.
_SETTINGS = r"""cost-factor = 700
bos-feature = BOS/EOS
output-format-type = id
node-format-id = %m\t%f[27]\n
unk-format-id = %m\t%F-[0,1,2,3]\n
eos-format-id = EOS
"""


def plain(text: str) -> str:
    return "".join(normalize(text).text.split())


def unlisted(surface: str, tag: str) -> UnidicToken:
    """A token that UniDic does not have. It has no lexeme."""
    return UnidicToken(surface, "", "", tag, "", "", surface, "", "", "", "", "")


class Tokens(list[UnidicToken]):
    """Every form of every word that the training knows, numbered. `costs` are UniDic's."""

    def __init__(self) -> None:
        super().__init__()
        self._numbers: dict[UnidicToken, int] = {}
        self.costs: dict[int, int] = {}
        self.by_id: dict[str, int] = {}

    @classmethod
    def read(cls, root: Path) -> "Tokens":
        """`root` holds the unpacked Debian package unidic-mecab."""
        tokens = cls()
        tokens.number(_EDGE_TOKEN)
        with (root / "usr/share/mecab/dic/unidic/lex_3_1.csv").open(encoding="utf-8") as file:
            for _, _, _, cost, *cells in csv.reader(file):
                number = tokens.number(UnidicToken.parse(cells[:17] + cells[20:22]))
                tokens.by_id[cells[27]] = number
                tokens.costs[number] = min(int(cost), tokens.costs.get(number, 99_999))
        return tokens

    def listed(self, token: UnidicToken) -> int:
        """Take in a word that UniDic lacks, as if it were a rare one of its own."""
        self.costs.setdefault(self.number(token), RARE_COST)
        return self.number(token)

    def number(self, token: UnidicToken) -> int:
        number = self._numbers.setdefault(token, len(self))
        if number == len(self):
            self.append(token)
        return number


class Teacher:
    def __init__(self, root: Path, tokens: Tokens, new_forms: dict[int, str]) -> None:
        # The package's own settings are a link that only an installation resolves.
        with tempfile.TemporaryDirectory() as folder:
            for name in ("sys.dic", "unk.dic", "char.bin", "matrix.bin"):
                Path(folder, name).symlink_to(root.resolve() / "var/lib/mecab/dic/unidic" / name)
            Path(folder, "dicrc").write_text(_SETTINGS)
            self._tagger = fugashi.GenericTagger(f'-d "{folder}" -r "{folder}/dicrc"')
        self._tokens = tokens
        # The engine sees old kanji as new ones. UniDic has only odd words for many of them.
        self._spelling = _WIDE | new_forms
        self._numbers: dict[str, int] = {}

    def cut(self, lines: Iterable[str]) -> np.ndarray:
        """The tokens of normalised lines, with an EDGE behind each line."""
        numbers, found = self._numbers, []
        for line in lines:
            nodes = self._tagger.parse(line.translate(self._spelling)).removesuffix("EOS").split()
            for surface, name in zip(nodes[::2], nodes[1::2], strict=True):
                found.append(numbers.get(surface + name) or self._learn(surface, name))
            found.append(EDGE)
        return np.array(found, np.int32)

    def _learn(self, surface: str, name: str) -> int:
        tokens, spelt = self._tokens, surface.translate(_NARROW)
        token = tokens[tokens.by_id[name]] if name in tokens.by_id else unlisted(spelt, name)
        self._numbers[surface + name] = number = tokens.number(token._replace(surface=spelt))
        return number
