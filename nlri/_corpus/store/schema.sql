-- Format 2 of the corpus file. docs/corpus-format.md describes it; migrations.py leads here from format 1.
PRAGMA page_size = 16384;
PRAGMA auto_vacuum = FULL;
PRAGMA application_id = 0x4E4C5249;
PRAGMA user_version = 2;

CREATE TABLE facts (name TEXT PRIMARY KEY, value BLOB NOT NULL) WITHOUT ROWID;

CREATE TABLE files (
    id INTEGER PRIMARY KEY,
    option TEXT NOT NULL,
    path TEXT NOT NULL,
    content BLOB NOT NULL
);

CREATE TABLE documents (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    position INTEGER,
    name TEXT NOT NULL UNIQUE,
    path TEXT,
    relative_path TEXT,
    digest TEXT NOT NULL,
    characters INTEGER NOT NULL,
    options BLOB NOT NULL,
    outline BLOB NOT NULL,
    marks BLOB NOT NULL
);
CREATE INDEX documents_by_position ON documents (position);
CREATE INDEX documents_by_path ON documents (path);
CREATE INDEX documents_by_relative_path ON documents (relative_path);

CREATE TABLE passages (
    id INTEGER PRIMARY KEY,
    document INTEGER NOT NULL REFERENCES documents ON DELETE CASCADE,
    start INTEGER NOT NULL,
    characters INTEGER NOT NULL,
    margin INTEGER NOT NULL,
    line INTEGER NOT NULL,
    sentence INTEGER NOT NULL,
    words INTEGER NOT NULL,
    sentences BLOB NOT NULL,
    forms BLOB NOT NULL,
    spans BLOB NOT NULL,
    text BLOB NOT NULL,
    UNIQUE (document, start)
);
CREATE INDEX passage_extents ON passages (document, start, characters, margin, line, sentence, words);

CREATE TABLE segments (
    passage INTEGER PRIMARY KEY REFERENCES passages ON DELETE CASCADE,
    forms BLOB NOT NULL,
    counts BLOB NOT NULL,
    lines BLOB NOT NULL,
    sentences BLOB NOT NULL,
    words BLOB NOT NULL
);

CREATE TABLE forms (
    field TEXT NOT NULL,
    block INTEGER NOT NULL,
    content BLOB NOT NULL,
    UNIQUE (field, block)
);

CREATE TABLE form_index (name TEXT PRIMARY KEY, content BLOB NOT NULL);

CREATE TABLE corrections (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    batch INTEGER NOT NULL,
    content BLOB NOT NULL
);

CREATE TABLE withdrawals (
    correction INTEGER PRIMARY KEY REFERENCES corrections ON DELETE CASCADE,
    step INTEGER NOT NULL
);

CREATE TABLE places (
    passage INTEGER NOT NULL REFERENCES passages ON DELETE CASCADE,
    correction INTEGER NOT NULL REFERENCES corrections ON DELETE CASCADE,
    hold TEXT NOT NULL,
    surface TEXT NOT NULL DEFAULT '',
    count INTEGER NOT NULL,
    starts BLOB NOT NULL,
    PRIMARY KEY (passage, correction, hold, surface)
) WITHOUT ROWID;
CREATE INDEX places_by_correction ON places (correction);

CREATE TABLE strays (
    id INTEGER PRIMARY KEY,
    document INTEGER NOT NULL REFERENCES documents,
    correction INTEGER NOT NULL REFERENCES corrections ON DELETE CASCADE,
    anchor BLOB NOT NULL
);

CREATE TABLE patches (
    passage INTEGER PRIMARY KEY REFERENCES passages ON DELETE CASCADE,
    words INTEGER NOT NULL,
    dropped BLOB NOT NULL,
    added BLOB NOT NULL
);

CREATE TABLE word_lists (name TEXT PRIMARY KEY, content BLOB NOT NULL);
