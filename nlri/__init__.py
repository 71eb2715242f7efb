"""Japanese word cutting, readings, concordances and word lists.

The names in `__all__` are the whole public library. Modules that begin with `_` are private.
"""

from importlib import import_module
from typing import Any

__version__ = "1.0.0"

_HOMES = {
    "NlriError": "_errors",
    "NlriWarning": "_errors",
    "OptionError": "_errors",
    "SkippedInput": "_errors",
    "Settings": "_settings",
    "Text": "_sources.document",
    "Word": "_word",
    "analyze": "_report.analyze",
    "concordance": "_report.concordance",
    "wordlist": "_report.wordlist",
    "profile": "_report.profile",
    "collocates": "_report.collocates",
    "keywords": "_report.keywords",
    "romanize": "_report.romanize",
    "sort": "_report.sort",
    "explain": "_report.explain",
    "evaluate": "_report.evaluate",
    "review": "_report.review",
    "Report": "_report.report",
    "Corpus": "_corpus.corpus",
    "install_thesaurus": "_lexicon.install",
    "check": "_usage.check",
    "serve": "_web.server",
}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    """Import a public name on first use, so that no command pays for the others."""
    if name not in _HOMES:
        raise AttributeError(f"module 'nlri' has no attribute {name!r}")
    return getattr(import_module(f"nlri.{_HOMES[name]}"), name)
