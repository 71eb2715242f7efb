"""Values as the blobs of a corpus file. SQLite has no checksums, so each blob ends in its own."""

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

# No honest blob comes near this; a crafted one must not fill the memory.
_LARGEST = 1 << 29
_CHECKSUM = 4


class Damage(Exception):
    """A blob is not what was written."""


def seal(data: bytes) -> bytes:
    return data + quick_zlib.crc32(data).to_bytes(_CHECKSUM, "little")


def unseal(blob: object) -> memoryview:
    if not isinstance(blob, bytes) or len(blob) <= _CHECKSUM:
        raise Damage
    data = memoryview(blob)[:-_CHECKSUM]
    if quick_zlib.crc32(data) != int.from_bytes(blob[-_CHECKSUM:], "little"):
        raise Damage
    return data


def pack_bytes(data: bytes) -> bytes:
    return seal(zlib.compress(data))


def unpack_bytes(blob: object) -> bytes:
    stream = quick_zlib.decompressobj()
    try:
        data = stream.decompress(unseal(blob), _LARGEST)
    except quick_zlib.error as error:  # type: ignore[misc]
        raise Damage from error
    if not stream.eof:
        raise Damage
    return data


def pack_text(text: str) -> bytes:
    return pack_bytes(text.encode("utf-8", "surrogatepass"))


def unpack_text(blob: object) -> str:
    return unpack_bytes(blob).decode("utf-8", "surrogatepass")


def pack_json(value: object) -> bytes:
    return pack_text(json.dumps(value, ensure_ascii=False, separators=(",", ":")))


def unpack_json(blob: object) -> Any:
    return json.loads(unpack_text(blob))


def pack_ints(values: ArrayLike) -> bytes:
    return seal(quick_zlib.compress(_narrow(values), 1))


def unpack_ints(blob: object) -> Ints:
    return _widen(unpack_bytes(blob))


def unpack_keys(blob: object) -> NDArray[np.unsignedinteger[Any]]:
    return _view(unpack_bytes(blob))


def pack_plain_ints(values: ArrayLike) -> bytes:
    """Not compressed, for the numbers that every query scans."""
    return seal(_narrow(values))


def unpack_plain_ints(blob: object) -> Ints:
    return _widen(unseal(blob))


def view_plain_ints(blob: object) -> NDArray[np.unsignedinteger[Any]]:
    """The same numbers in the width that they were written in, with no copy made."""
    return _view(unseal(blob))


def _narrow(values: ArrayLike) -> bytes:
    """A byte that gives the width, then the numbers, which are not negative, in that width."""
    numbers = np.asarray(values)
    width = np.min_scalar_type(int(numbers.max(initial=0))).itemsize
    return bytes([width]) + numbers.astype(f"<u{width}").tobytes()


def _widen(data: bytes | memoryview) -> Ints:
    return _view(data).astype(np.int32)


def _view(data: bytes | memoryview) -> NDArray[np.unsignedinteger[Any]]:
    return np.frombuffer(data, f"<u{data[0]}", offset=1)
