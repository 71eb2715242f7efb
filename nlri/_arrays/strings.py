"""Strings as arrays of code points, and back."""

import numpy as np
from numpy.typing import NDArray


def code_points(text: str) -> NDArray[np.uint32]:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32)


def is_among(codes: NDArray[np.uint32], characters: str) -> NDArray[np.bool_]:
    """For a few characters, this is several times as fast as `np.isin`."""
    found: NDArray[np.bool_] = (code_points(characters)[:, None] == codes).any(axis=0)
    return found


def from_code_points(codes: NDArray[np.uint32]) -> str:
    return str(codes.data, "utf-32-le", "surrogatepass")
