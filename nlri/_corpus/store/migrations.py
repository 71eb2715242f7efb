"""Brings a corpus file of an older format up to schema.sql, one format after the other."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from nlri._corpus.store.database import Database

FORMAT = 2

# The facts that format 1 does not state, as they are for any such file.
FORMAT_1_FACTS: dict[str, object] = {
    "ordered": False,
    "fields": {
        **dict.fromkeys(("surface", "reading", "pos", "conjugation", "origin")),
        **dict.fromkeys(("frequency", "thesaurus", "doubt")),
        "lemma": "surface",
        "headword": "surface",
        "phonetic": "reading",
        "headword_reading": "reading",
        "headword_phonetic": "phonetic",
    },
    "missing": [],
}

_FROM_1 = """
ALTER TABLE places RENAME TO old_places;
CREATE TABLE places (
    passage INTEGER NOT NULL REFERENCES passages ON DELETE CASCADE,
    correction INTEGER NOT NULL REFERENCES corrections ON DELETE CASCADE,
    hold TEXT NOT NULL,
    surface TEXT NOT NULL DEFAULT '',
    count INTEGER NOT NULL,
    starts BLOB NOT NULL,
    PRIMARY KEY (passage, correction, hold, surface)
) WITHOUT ROWID;
INSERT INTO places SELECT passage, correction, hold, '', count, starts FROM old_places;
DROP TABLE old_places;
CREATE INDEX places_by_correction ON places (correction);
CREATE INDEX documents_by_position ON documents (position);
CREATE INDEX passage_extents
    ON passages (document, start, characters, margin, line, sentence, words);
CREATE TABLE segments (
    passage INTEGER PRIMARY KEY REFERENCES passages ON DELETE CASCADE,
    forms BLOB NOT NULL,
    counts BLOB NOT NULL,
    lines BLOB NOT NULL,
    sentences BLOB NOT NULL,
    words BLOB NOT NULL
);
CREATE TABLE withdrawals (
    correction INTEGER PRIMARY KEY REFERENCES corrections ON DELETE CASCADE,
    step INTEGER NOT NULL
);
CREATE TABLE form_index (name TEXT PRIMARY KEY, content BLOB NOT NULL);
CREATE TABLE word_lists (name TEXT PRIMARY KEY, content BLOB NOT NULL)
"""


def _from_1(database: "Database") -> None:
    # Not as one script, which Python would commit.
    for statement in _FROM_1.split(";"):
        database.rows(statement)
    for name, value in FORMAT_1_FACTS.items():
        database.set_fact(name, value)


_STEPS = {1: _from_1}


def migrate(database: "Database") -> None:
    """Within the caller's transaction, so that it happens whole or not at all."""
    for old in range(database.format, FORMAT):
        _STEPS[old](database)
        database.rows(f"PRAGMA user_version = {old + 1}")
