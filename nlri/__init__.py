"""Japanese word cutting, readings, concordances and word lists.

The names in `__all__` are the whole public library. Modules that begin with `_` are private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "2.0.0"

_HOMES = {
    "NlriError": "_model.errors",
    "NlriWarning": "_model.errors",
    "OptionError": "_model.errors",
    "SkippedInput": "_model.errors",
    "Settings": "_model.settings",
    "Word": "_model.word",
    "Text": "_sources.document",
    "install_thesaurus": "_dictionary.install",
    "Corpus": "_corpus.corpus",
    "Report": "_render.report",
    "analyze": "_api.analyze",
    "concordance": "_api.concordance",
    "wordlist": "_api.wordlist",
    "profile": "_api.profile",
    "index": "_api.index",
    "mark": "_api.mark",
    "collocates": "_api.collocates",
    "keywords": "_api.keywords",
    "romanize": "_api.romanize",
    "sort": "_api.sort",
    "explain": "_api.explain",
    "evaluate": "_api.evaluate",
    "review": "_api.review",
    "check": "_api.check",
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
    "index",
    "install_thesaurus",
    "keywords",
    "mark",
    "profile",
    "review",
    "romanize",
    "serve",
    "sort",
    "wordlist",
]

if TYPE_CHECKING:
    from nlri._api.analyze import analyze
    from nlri._api.check import check
    from nlri._api.collocates import collocates
    from nlri._api.concordance import concordance
    from nlri._api.evaluate import evaluate
    from nlri._api.explain import explain
    from nlri._api.index import index
    from nlri._api.keywords import keywords
    from nlri._api.mark import mark
    from nlri._api.profile import profile
    from nlri._api.review import review
    from nlri._api.romanize import romanize
    from nlri._api.sort import sort
    from nlri._api.wordlist import wordlist
    from nlri._corpus.corpus import Corpus
    from nlri._dictionary.install import install_thesaurus
    from nlri._model.errors import NlriError, NlriWarning, OptionError, SkippedInput
    from nlri._model.settings import Settings
    from nlri._model.word import Word
    from nlri._render.report import Report
    from nlri._sources.document import Text
    from nlri._web.server import serve
else:

    def __getattr__(name: str) -> object:
        """Import a public name on first use, so that no command pays for the others."""
        if name not in _HOMES:
            raise AttributeError(f"module 'nlri' has no attribute {name!r}")
        return getattr(import_module(f"nlri.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
