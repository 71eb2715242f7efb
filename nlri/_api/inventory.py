"""A corpus's documents and corrections as reports."""

from collections.abc import Callable
from itertools import starmap

from nlri._corpus.corpus import Corpus
from nlri._corpus.listing import DOCUMENT_FIELDS
from nlri._corpus.open import Texts
from nlri._model.settings import DEFAULT_SETTINGS
from nlri._render.fields import Fields, with_fields
from nlri._render.report import Record, Report
from nlri._render.review import CorrectionList


def documents(corpus: Corpus, pair: Callable[[str, str], str] = "{}={}".format) -> Report[Record]:
    """`pair` writes a field with its value."""
    rows = [
        row | {"metadata": list(starmap(pair, row["metadata"].items()))}
        for row in corpus.documents()
    ]
    return Report("documents", DOCUMENT_FIELDS, rows, texts=[Texts(corpus, DEFAULT_SETTINGS)])


def corrections(records: list[Record], fields: Fields | None = None) -> Report[Record]:
    """Of records with their details."""
    return with_fields(CorrectionList(records), fields)
