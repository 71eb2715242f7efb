"""Brings up to date what a corpus keeps only to answer faster. No answer depends on it."""

import numpy as np

from nlri._corpus.columns import SOUNDS, Indexes, array
from nlri._corpus.store import passages
from nlri._corpus.store.blobs import pack_ints
from nlri._corpus.store.database import Database
from nlri._corpus.store.form_index import write_index
from nlri._corpus.store.forms import StoredForms
from nlri._corpus.store.segments import segments, write_summary
from nlri._corpus.store.snapshot import StoredDocument
from nlri._model.fields import FORM_FIELDS
from nlri._text.order import sort_keys

# Less than this is read quickly enough as it is, and a small file would swell.
INDEXED_FROM = 100_000  # forms of a corpus
SUMMARIZED_FROM = 500_000  # words of a corpus
SHORTEST_SUMMARIZED = 2000  # words of a segment
_FEW_FORMS = 5000
_KEYS_AT_ONCE = 8192
# Their entries would be among the largest.
_SELDOM_ASKED = {"lexeme", "lexeme_reading", "frequency"}


def summarize_segments(database: Database) -> None:
    """Write the summaries that are missing: a change to a segment's words deletes its summary."""
    if database.value("SELECT total(words) FROM passages") < SUMMARIZED_FROM:
        return
    missing = database.rows(
        """SELECT document, min(id) FROM passages GROUP BY document, start / ?
           HAVING sum(words) >= ? AND min(id) NOT IN (SELECT passage FROM segments)""",
        *(passages.SEGMENT, SHORTEST_SUMMARIZED),
    )
    firsts = {first for _, first in missing}
    for document in dict(missing):
        for segment in segments(StoredDocument(database, document).passages(), ()):
            if segment.extent.id in firsts:
                write_summary(segment)


def index_forms(database: Database) -> None:
    """Write the index anew, if the corpus is large and has forms that it does not cover."""
    forms = StoredForms(database)
    if len(forms) < INDEXED_FROM or len(forms) == forms.form_index.size:
        return
    entries: dict[str, bytes] = {}
    # Each field is read by a `StoredForms` of its own, so that one at a time is in memory.
    for field in sorted(FORM_FIELDS.keys() - _SELDOM_ASKED):
        entries |= StoredForms(database, keep=False).column(field).index_entries()
    for field in SOUNDS:
        entries[f"{field} ranks"] = pack_ints(_ranks(StoredForms(database, keep=False), field))
    write_index(database, len(forms), entries)


def _ranks(forms: StoredForms, field: str) -> Indexes:
    """A few new forms are fitted in among the old ones, which is quicker than sorting all."""
    spellings, sounds = forms.column(field), forms.column(SOUNDS[field])
    is_few = len(forms) - forms.form_index.size <= _FEW_FORMS
    if is_few and (ranks := spellings.ranks()) is not None:
        return np.unique(ranks, return_inverse=True)[1]
    keys: list[str] = []
    for start in range(0, len(forms), _KEYS_AT_ONCE):
        ids = np.arange(start, min(start + _KEYS_AT_ONCE, len(forms)))
        keys += sort_keys(sounds.take(ids).tolist(), spellings.take(ids).tolist())
    return np.unique(array(keys), return_inverse=True)[1]
