"""Japanese word cutting, readings, concordances and word lists.

The names in `__all__` are the whole public library. Modules that begin with `_` are private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "1.0.0"

_HOMES = {
    "NlriError": "_errors",
    "NlriWarning": "_errors",
    "OptionError": "_errors",
    "SkippedInput": "_errors",
    "Settings": "_settings",
    "Word": "_word",
    "Text": "_sources.document",
    "install_thesaurus": "_lexicon.install",
    "Corpus": "_corpus.corpus",
    "Report": "_report.report",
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
    "check": "_usage.check",
    "serve": "_web.server",
}
__all__ = [
    "Corpus",
    "NlriError",
    "NlriWarning",
    "OptionError",
    "Report",
    "Settings",
    "SkippedInput",
    "Text",
    "Word",
    "analyze",
    "check",
    "collocates",
    "concordance",
    "evaluate",
    "explain",
    "install_thesaurus",
    "keywords",
    "profile",
    "review",
    "romanize",
    "serve",
    "sort",
    "wordlist",
]

if TYPE_CHECKING:
    from nlri._corpus.corpus import Corpus
    from nlri._errors import NlriError, NlriWarning, OptionError, SkippedInput
    from nlri._lexicon.install import install_thesaurus
    from nlri._report.analyze import analyze
    from nlri._report.collocates import collocates
    from nlri._report.concordance import concordance
    from nlri._report.evaluate import evaluate
    from nlri._report.explain import explain
    from nlri._report.keywords import keywords
    from nlri._report.profile import profile
    from nlri._report.report import Report
    from nlri._report.review import review
    from nlri._report.romanize import romanize
    from nlri._report.sort import sort
    from nlri._report.wordlist import wordlist
    from nlri._settings import Settings
    from nlri._sources.document import Text
    from nlri._usage.check import check
    from nlri._web.server import serve
    from nlri._word import Word
else:

    def __getattr__(name: str) -> object:
        """Import a public name on first use, so that no command pays for the others."""
        if name not in _HOMES:
            raise AttributeError(f"module 'nlri' has no attribute {name!r}")
        return getattr(import_module(f"nlri.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
