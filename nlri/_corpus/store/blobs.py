"""Values as the blobs of a corpus file. SQLite has no checksums, so each blob ends in its own."""

import codecs
import contextlib
import json
import zlib
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

try:
    # The same streams and sums as zlib's, several times faster; but not on every processor.
    from isal import isal_zlib as quick_zlib
except ImportError:
    import zlib as quick_zlib  # type: ignore[no-redef]

Ints = NDArray[np.int32]
# In the width that they were written in.
Narrow = NDArray[np.unsignedinteger[Any]]

# No honest blob comes near this; a crafted one must not fill the memory.
_LARGEST = 1 << 29
_CHECKSUM = 4
# In bytes. No zlib stream begins with one of these.
_WIDTHS = (1, 2, 4)


class CorruptBlob(Exception):
    """A blob is not what was written."""


def seal(data: bytes) -> bytes:
    return data + quick_zlib.crc32(data).to_bytes(_CHECKSUM, "little")


def unseal(blob: object) -> memoryview:
    if not isinstance(blob, bytes) or len(blob) <= _CHECKSUM:
        raise CorruptBlob
    data = memoryview(blob)[:-_CHECKSUM]
    if quick_zlib.crc32(data) != int.from_bytes(blob[-_CHECKSUM:], "little"):
        raise CorruptBlob
    return data


def pack_bytes(data: bytes) -> bytes:
    return seal(zlib.compress(data))


def unpack_bytes(blob: object) -> bytes:
    return _inflate(unseal(blob))


def pack_text(text: str) -> bytes:
    """Japanese is shorter in UTF-16, and quicker to decode; but that has no lone surrogates."""
    encodings = [text.encode("utf-8", "surrogatepass")]
    with contextlib.suppress(UnicodeEncodeError):
        encodings.append(codecs.BOM_UTF16_LE + text.encode("utf-16-le"))
    return pack_bytes(min(encodings, key=len))


def unpack_text(blob: object) -> str:
    data = unpack_bytes(blob)
    is_wide = data.startswith(codecs.BOM_UTF16_LE)
    return data.decode("utf-16") if is_wide else data.decode("utf-8", "surrogatepass")


def pack_json(value: object) -> bytes:
    return pack_text(json.dumps(value, ensure_ascii=False, separators=(",", ":")))


def unpack_json(blob: object) -> Any:
    return json.loads(unpack_text(blob))


def pack_ints(values: ArrayLike) -> bytes:
    return seal(quick_zlib.compress(_narrow(values), 1))


def pack_plain_ints(values: ArrayLike) -> bytes:
    """Not compressed, for the numbers that every question reads."""
    return seal(_narrow(values))


def unpack_ints(blob: object) -> Ints:
    return view_ints(blob).astype(np.int32)


def view_ints(blob: object) -> Narrow:
    """Of either kind. The view is not aligned in memory, so copy one that is often taken from."""
    data: bytes | memoryview = unseal(blob)
    if data[0] not in _WIDTHS:
        data = _inflate(data)
    return np.frombuffer(data, f"<u{data[0]}", offset=1)


def pack_keys(keys: NDArray[np.uint64]) -> bytes:
    """Hashes do not compress. Their number stands first, so that no blob is empty."""
    return seal(len(keys).to_bytes(8, "little") + keys.astype("<u8").tobytes())


def view_keys(blob: object) -> NDArray[np.uint64]:
    return np.frombuffer(unseal(blob), "<u8", offset=8)


def _narrow(values: ArrayLike) -> bytes:
    """A byte that gives the width, then the numbers, which are not negative, in that width."""
    numbers = np.asarray(values)
    width = np.min_scalar_type(int(numbers.max(initial=0))).itemsize
    return bytes([width]) + numbers.astype(f"<u{width}").tobytes()


def _inflate(stream: bytes | memoryview) -> bytes:
    inflater = quick_zlib.decompressobj()
    try:
        data = inflater.decompress(stream, _LARGEST)
    except quick_zlib.error as error:  # type: ignore[misc]
        raise CorruptBlob from error
    if not inflater.eof:
        raise CorruptBlob
    return data
