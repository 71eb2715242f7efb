"""Users' regular expressions, run by the `regex` package because it can be told to give up."""

import math
import re

import regex

from nlri._corpus.query.base import malformed
from nlri._errors import OptionError

PATIENCE = 2.0  # seconds for one word, or for 100,000 characters of text
_MAX_REPEATS = 100_000
# A call without an end takes a gigabyte before it is timed out.
_RECURSION = re.compile(r"(?<!\\)\(\?(?:R|[-+]?\d|&|P[>&])")
_COUNT = re.compile(r"\{\s*(\d{1,12})")


def compile_expression(query: str, start: int, end: int, flags: int = 0) -> regex.Pattern[str]:
    """Compile `query[start:end]`."""
    source = query[start:end]
    # Compiling writes out the least count of each repetition, and cannot be timed out.
    counts = [max(int(count), 1) for count in _COUNT.findall(source)]
    if (math.prod if ")" in source else sum)(counts) > _MAX_REPEATS:
        raise malformed(query, start, f"the counts in {{}} come to over {_MAX_REPEATS:,}")
    if recursion := _RECURSION.search(source):
        raise malformed(query, start + recursion.start(), "a pattern may not call itself")
    try:
        return regex.compile(source, flags)
    except regex.error as error:
        offset, cause = start + (vars(error)["pos"] or 0), vars(error)["msg"]
    except RecursionError:
        offset, cause = start, "too many brackets within brackets"
    except (ValueError, KeyError, OverflowError):
        offset, cause = start, "flags or counts that cannot be used"
    advice = "put \\ before a sign that stands for itself"
    raise malformed(query, min(offset, end), f"{cause} in the regular expression; {advice}")


def too_slow(expression: regex.Pattern[str]) -> OptionError:
    return OptionError(
        f"the regular expression {expression.pattern!r} takes too long: "
        "avoid a repetition within a repetition, such as (.+)+"
    )
