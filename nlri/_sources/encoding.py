"""Bytes to text. Of the encodings that fit, the one that gives the likeliest Japanese wins."""

import codecs
import re
import warnings
from collections import Counter
from functools import cache
from typing import NamedTuple

from nlri._errors import NlriError, NlriWarning, OptionError

_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_WIDE = ("utf-16-le", "utf-16-be")
_WESTERN = "cp1252"
_RIVALS = ("utf-8", "cp932", "shift_jis_2004", "euc_jis_2004", *_WIDE, _WESTERN)
# The members of a family agree on all everyday characters; the commoner comes first.
_SHIFT_JIS = ("cp932", "shift_jis_2004")
_FAMILIES = (
    _SHIFT_JIS,
    ("euc_jp", "euc_jis_2004"),
    ("iso2022_jp", "iso2022_jp_ext", "iso2022_jp_2004"),
)
_ALIASES = {"windows-31j": "cp932", "x-sjis": "cp932", "x-euc-jp": "euc_jp", "jis": "iso2022_jp"}

_SAMPLE_BYTES = 4096
_JIS_ESCAPE = re.compile(rb"\x1b(?:\$[@B]|\$\([DOPQ]|\(I)")
_DECLARATION = re.compile(rb"""(?i)<(?:\?xml|meta)[^<>]*?(?:encoding|charset)=["']?([\w-]+)""")
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_NOT_ASCII = re.compile(rb"[\x80-\xff]")
_PRIVATE = re.compile("[\x80\ue000-\uf8ff]")

# What a character costs, in bits: roughly, how surprising it is in a Japanese file.
_COSTS = (
    (re.compile("[ -~\t\r\n\f]"), 6),
    (re.compile("[ぁ-ん、。「」ー　]"), 6),
    (re.compile("[ｦ-ﾟ]"), 7),
    (re.compile("[ァ-ヶ々・『』！-～…]"), 9),
    (re.compile("[｡-･ß-öø-ü’“”]"), 11),
    (re.compile("[\x00-\x1f\x7f-\x9f\ue000-\uf8ff\ufffd]"), 40),
)
_COMMON_KANJI, _RARE, _FOREIGN = 12, 17, 24
# Half-width kana that no word has: a voicing mark or a small kana after the wrong letter.
_MISSPELT = re.compile("(?<![ｳｶ-ﾄﾊ-ﾎ])ﾞ|(?<![ﾊ-ﾎ])ﾟ|(?<![ｷｼﾁﾃﾆﾋﾌﾐﾘﾞﾟ])[ｬ-ｮ]|(?<![ｱ-ﾟ])[ｧ-ｫｯｰﾝ]")
# The winner must be this many bits ahead, or the file is ambiguous.
_MARGIN = 4
# Where the two Shift_JIS read the same bytes as different kanji, these are the ones in daily use.
_EVERYDAY = {
    "cp932": "髙﨑德濵瀨栁彅桒槗賴郞黑靑淸敎寬橫綠緖薰鄧",
    "shift_jis_2004": "蠟醬萊簞繡蟬軀蔣禱神社祥福祐視諸謹賓逸都",
}


class Decoded(NamedTuple):
    """A file's text with its line ends as they were, and how it was saved."""

    text: str
    encoding: str = "utf-8"
    mark: bytes = b""

    def encode(self, text: str) -> bytes:
        """Save `text` in the same way. Raises UnicodeEncodeError if the encoding cannot."""
        return self.mark + text.encode(self.encoding)


def decode(data: bytes, name: str, encoding: str | None = None) -> Decoded:
    """Decode by the byte-order mark, else by `encoding`, else by detection."""
    chosen = None if encoding is None else check_encoding(encoding)
    for mark, marked in _MARKS.items():
        if data.startswith(mark):
            return Decoded(_strictly(memoryview(data)[len(mark) :], name, marked), marked, mark)
    if chosen == "utf-16":
        chosen = min(_WIDE, key=lambda wide: _cost(_sample(data, wide)))
    if chosen:
        return Decoded(_strictly(data, name, chosen), chosen)
    if data.isascii() and _JIS_ESCAPE.search(data):
        return _in_family(data, name, "iso2022_jp")
    if not _may_be_wide(data[:_SAMPLE_BYTES]):
        try:
            return Decoded(data.decode())
        except UnicodeDecodeError:
            pass
    return _in_family(data, name, _likeliest(data, name))


def unify_line_ends(text: str) -> str:
    for ending in ("\r\n", "\r", "\x85", "\u2028", "\u2029"):
        if ending[0] in text:
            text = text.replace(ending, "\n")
    return text


def check_encoding(encoding: str) -> str:
    """The codec for a user's name of an encoding."""
    if codec := _codec(encoding):
        return codec
    examples = "utf-8, utf-16, cp932, shift_jis_2004, euc-jp or iso-2022-jp"
    raise OptionError(f"unknown encoding {encoding!r}: give one such as {examples}")


def _codec(encoding: str) -> str | None:
    try:
        codec = codecs.lookup(_ALIASES.get(encoding.lower(), encoding)).name
        "a".encode(codec)
    except (LookupError, ValueError):
        return None
    # What Windows calls Shift_JIS is CP932, and a mark has been looked for already.
    return {"shift_jis": "cp932", "utf-8-sig": "utf-8"}.get(codec, codec)


def _strictly(data: bytes | memoryview, name: str, encoding: str) -> str:
    try:
        return str(data, encoding)
    except UnicodeDecodeError as error:
        line = str(data[: error.start], encoding, "replace").count("\n") + 1
        raise NlriError(
            f"{name}, line {line}: the byte {data[error.start]:02X} cannot be decoded as "
            f"{encoding}; mend the file there, or name its encoding with --encoding"
        ) from None


def _may_be_wide(head: bytes) -> bool:
    """Whether this may be UTF-16, in which あい is the bytes of "B0D0"."""
    if _CONTROL.search(head):
        return True
    readings = [head.decode(wide, "replace") for wide in _WIDE]
    return any(
        len(re.findall("[あ-んァ-ヶ]", text)) >= max(2, len(text) / 4)
        and all(_character_cost(character) <= _RARE for character in text)
        for text in readings
    )


def _likeliest(data: bytes, name: str) -> str:
    texts = {encoding: _sample(data, encoding) for encoding in _RIVALS}
    costs = {encoding: _cost(text) for encoding, text in texts.items()}
    best = min(costs, key=costs.__getitem__)
    if best not in _WIDE and not texts["utf-8"].isascii() and _is_utf8(data):
        return "utf-8"
    # Editors leave old declarations behind, so one counts only where the bytes leave a doubt.
    found = _DECLARATION.search(data, 0, _SAMPLE_BYTES)
    declared = _codec(found[1].decode()) if found else None
    if declared and not declared.startswith("utf") and not re.search("[ぁ-ん]{2}", texts[best]):
        return declared
    if _is_noise(texts[best]) or (best == _WESTERN and _CONTROL.search(data)):
        if _is_utf8(data) and b"\0" not in data:
            return "utf-8"
        raise NlriError(
            f"{name}: a binary file, or text in an unknown encoding; "
            "save it as UTF-8 text, or name its encoding with --encoding"
        )
    if best == _WESTERN:
        raise NlriError(
            f"{name}: cannot be decoded as Japanese or Unicode; "
            f"name its encoding with --encoding, such as {_WESTERN} for Western text"
        )
    for rival in _RIVALS:
        close = costs[rival] < costs[best] + _MARGIN and "\ufffd" not in texts[rival]
        if close and texts[rival] != texts[best] and _family(rival) != _family(best):
            first, second = (f"{texts[e].strip()[:12]!r} in {_family(e)[0]}" for e in (best, rival))
            raise NlriError(
                f"{name}: the encoding is ambiguous, {first} or {second}; name it with --encoding"
            )
    return best


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _sample(data: bytes, encoding: str) -> str:
    """The first stretch that tells encodings apart, decoded whatever its faults."""
    first = None if b"\0" in data[:_SAMPLE_BYTES] else _NOT_ASCII.search(data)
    start = max(first.start() - 64, 0) // 2 * 2 if first else 0
    decoder = codecs.getincrementaldecoder(encoding)("replace")
    return decoder.decode(data[start : start + _SAMPLE_BYTES], start + _SAMPLE_BYTES >= len(data))


def _cost(text: str) -> int:
    characters = sum(_character_cost(each) * count for each, count in Counter(text).items())
    return characters + _RARE * len(_MISSPELT.findall(text))


@cache
def _character_cost(character: str) -> int:
    for pattern, cost in _COSTS:
        if pattern.match(character):
            return cost
    code = character.encode("euc_jis_2004", "ignore")
    if not code or character < "\u0370":
        return _RARE if character in _EVERYDAY["cp932"] else _FOREIGN
    # JIS puts the 2,965 commonest kanji in its rows 16 to 47.
    return _COMMON_KANJI if 16 <= code[0] - 0xA0 <= 47 else _RARE


def _is_noise(text: str) -> bool:
    """Whether even the best reading has more controls and oddities than any text would."""
    unusual = re.sub("[ -~\t\r\n\f]", "", text)
    if "\0" in text and not re.search("[ぁ-んァ-ヶ]{2}", text):
        return True
    return len(unusual) > 1 and _cost(unusual) > (_RARE + 1) * len(unusual)


def _family(encoding: str) -> tuple[str, ...]:
    return next((family for family in _FAMILIES if encoding in family), (encoding,))


def _in_family(data: bytes, name: str, encoding: str) -> Decoded:
    """Decode the whole file, since one character anywhere may need a rarer member."""
    fits = []
    for member in _family(encoding):
        try:
            fits.append(Decoded(data.decode(member), member))
        except UnicodeDecodeError:
            continue
    if not fits:
        return Decoded(_strictly(data, name, _family(encoding)[0]))
    if tuple(fit.encoding for fit in fits) == _SHIFT_JIS:
        return _choose_shift_jis(name, *fits)
    if encoding.startswith("euc") and re.match("[^ぁ-ヶ]{400}", fits[0].text[-400:]):
        _warn_if_foreign(name, fits[0])
    return fits[0]


def _choose_shift_jis(name: str, windows: Decoded, jis: Decoded) -> Decoded:
    if _PRIVATE.search(windows.text):
        choice, other = jis, windows
        # A company's own characters are private in CP932; 2004 has rare kanji in their place.
        settled = False
    else:
        choice, other = windows, jis
        settled = len(windows.text) != len(jis.text)
    ours, theirs = (
        {
            each
            for each in set(one.text) - set(two.text)
            if "\u3400" <= each < "\uff00" or each > "\uffff"
        }
        for one, two in ((choice, other), (other, choice))
    )
    if settled or not theirs or ours & set(_EVERYDAY[choice.encoding]):
        return choice
    if theirs & set(_EVERYDAY[other.encoding]):
        return other
    message = (
        f"{name}: read as {choice.encoding}, which gives {''.join(sorted(ours)[:5])}; "
        f"if that is wrong, give --encoding {other.encoding}"
    )
    warnings.warn(NlriWarning(message), stacklevel=2)
    return choice


def _warn_if_foreign(name: str, decoded: Decoded) -> None:
    """Chinese and Korean files are valid EUC-JP too, but have no kana."""
    if not decoded.text.isascii() and not re.search("[ぁ-ヶ]", decoded.text):
        message = (
            f"{name}: read as {decoded.encoding}, but it has no kana; "
            "if it is Chinese or Korean, give --encoding gb18030 or cp949"
        )
        warnings.warn(NlriWarning(message), stacklevel=2)
