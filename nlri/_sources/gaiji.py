"""The characters that Aozora Bunko spells out because Shift_JIS lacks them."""

import re
import sys
import unicodedata

from nlri._script.normalize import repetition

UNKNOWN = "〓"

# Aozora files say 面-区-点 of JIS X 0213, or a Unicode number; a page and line may follow either.
_JIS = re.compile(r"(?:水準|[、，,]\s*)([12])-(\d\d?)-(\d\d?)(?![-\d])")
_UNICODE = re.compile(r"U\+([0-9A-Fa-f]{4,6})")
_SMALL_KANA = re.compile("小書き(?:平|片)仮名「?([ぁ-ヺ])")

_ACCENTS = {
    "`": "\u0300",
    "'": "\u0301",
    "^": "\u0302",
    "~": "\u0303",
    "_": "\u0304",
    ":": "\u0308",
    "&": "\u030a",
    ",": "\u0327",
}
_LIGATURES = {
    "ae&": "æ",
    "AE&": "Æ",
    "oe&": "œ",
    "OE&": "Œ",
    "s&": "ß",
    "o/": "ø",
    "O/": "Ø",
    "!@": "¡",
    "?@": "¿",
}
_ACCENTED = re.compile(
    "|".join(map(re.escape, _LIGATURES)) + "|(?i:[aeiou][`'^_:]|[ano]~|y[':]|a&|c,)"
)


def resolve_gaiji(description: str) -> str:
    """The character that a note such as 「てへん＋劣」、第3水準1-84-77 describes, or 〓."""
    # A description may name other characters as parts; the whole's own code comes after them.
    codes = description.rpartition("］")[2]
    if jis := _JIS.search(codes):
        plane, row, cell = map(int, jis.groups())
        if 1 <= row <= 94 and 1 <= cell <= 94:
            code = b"\x8f" * (plane - 1) + bytes([0xA0 + row, 0xA0 + cell])
            return code.decode("euc_jis_2004", "ignore") or UNKNOWN
    if (unicode := _UNICODE.search(codes)) and int(unicode[1], 16) <= sys.maxunicode:
        character = chr(int(unicode[1], 16))
        return UNKNOWN if unicodedata.category(character) in ("Cc", "Cs") else character
    small = _SMALL_KANA.match(description)
    return small[1] if small else UNKNOWN


def compose_accents(text: str) -> str:
    """〔cafe'〕 is café. Brackets with no accent in them are the author's own, and stay."""

    def compose(spelt: re.Match[str]) -> str:
        letter, accent = spelt[0][0], spelt[0][-1]
        return _LIGATURES.get(spelt[0]) or unicodedata.normalize("NFC", letter + _ACCENTS[accent])

    inside, count = _ACCENTED.subn(compose, text[1:-1])
    return inside if count else text


def spell_repeats(text: str, before: str = "") -> str:
    """Spell out ／＼ and ／″＼, the long iteration marks, which may repeat the end of `before`."""
    first, *rest = re.split("(／[″゛]?＼)", text)
    pieces, before = [first], before + first
    for mark, following in zip(rest[::2], rest[1::2], strict=True):
        pieces.append((repetition(before, voiced=len(mark) == 3) or mark) + following)
        before = before[-8:] + pieces[-1]
    return "".join(pieces)
