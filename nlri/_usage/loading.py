"""What a text is judged by: the built-in model, a corpus's own, or the first with the second added.

Each is built on first use, kept in the user's cache, and rebuilt when its corpus changes. Nothing
is kept beside a corpus or read from there, so a corpus from a stranger brings no model.
"""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, partial
from pathlib import Path

import numpy as np

from nlri._analysis.passage import Passage
from nlri._arrays.hashing import Ints
from nlri._corpus.columns import Columns
from nlri._corpus.store.snapshot import Snapshot
from nlri._files.cache import cached
from nlri._files.tables import Tables
from nlri._model.errors import NlriError
from nlri._model.fields import Form
from nlri._model.messages import Message
from nlri._usage.builtin import FILE, BuiltIn, Quotations
from nlri._usage.counts import UsageCounts
from nlri._usage.excerpts import Excerpt, ExcerptFinder
from nlri._usage.grammar import TABLES, UsageGrammar
from nlri._usage.model import STAGES, UsageModel
from nlri._usage.packed import PackedList
from nlri._usage.stream import Stream, describe

# Called with a stage's name, the number of stages that are done, and the number of all.
Progress = Callable[[str, int, int], None]

# Words on each side of an example from a corpus.
_EXAMPLE_CONTEXT = 9


@dataclass(frozen=True)
class _Compiled:
    """A `model`, and what it needs beside a corpus, whose sentences have these `bounds`."""

    model: UsageModel
    bounds: tuple[Ints, Ints] | None = None
    forms: Sequence[Form] = ()
    quotations: Quotations | None = None


class Reference:
    """A model, with the words and the examples that it refers to by number.

    The built-in model's come first, and then those of the corpus in `snapshot`.
    """

    def __init__(self, compiled: _Compiled, snapshot: Snapshot | None) -> None:
        self._compiled, self._snapshot = compiled, snapshot
        self.model, self.is_builtin = compiled.model, compiled.quotations is not None
        self.language = snapshot.provenance.get("language", "ja") if snapshot else "ja"
        # A corpus is slow to put a form together. A cached method would keep its file open.
        self.form = cache(partial(_form, compiled, snapshot))

    def example(self, places: range | None) -> Excerpt | None:
        if places is None:
            return None
        quotations = self._compiled.quotations
        shift = len(quotations.lines) if quotations else 0
        if quotations and places.start < shift:
            credit, *texts = quotations.at(places.start)
            return Excerpt(credit, 0, 0, 0, *texts)
        return self._corpus.excerpt(
            range(places.start - shift, places.stop - shift), _EXAMPLE_CONTEXT
        )

    @cached_property
    def _corpus(self) -> ExcerptFinder:
        assert self._snapshot and self._compiled.bounds
        return ExcerptFinder(list(self._snapshot.passages()), *self._compiled.bounds)


def _form(compiled: _Compiled, snapshot: Snapshot | None, id: int) -> Form:
    # Each list of forms has an EDGE before it.
    own = compiled.forms
    if id <= len(own) or not snapshot:
        return own[id - 1]
    return snapshot.forms[id - 1 - len(own) - (compiled.quotations is not None)]


def builtin_reference(snapshot: Snapshot | None = None) -> Reference:
    """With the counts of the corpus in `snapshot` added, if one is given."""
    tables = Tables()
    path = tables.paths[TABLES[0]].parent / FILE

    def compile() -> _Compiled:
        grammar = UsageGrammar(tables)
        shipped, added, bounds = BuiltIn.load(path, grammar), None, None
        if snapshot:
            stream, surfaces = _stream(snapshot, grammar)
            added, bounds = UsageCounts.of(stream, surfaces, grammar), stream.sentences()
        quotations = shipped.quotations._replace(lines=PackedList(shipped.quotations.lines))
        return _Compiled(
            shipped.model(grammar, added), bounds, PackedList(shipped.forms), quotations
        )

    kind, revision = ("usage", _revision(snapshot)) if snapshot else ("builtin-usage", "")
    return Reference(cached(kind, [revision, *_digests(tables, path)], compile), snapshot)


def corpus_reference(
    snapshot: Snapshot, tables: Tables, progress: Progress | None = None
) -> Reference:
    def begin(stage: str) -> None:
        if progress:
            progress(stage, STAGES.index(stage), len(STAGES))

    def learn() -> _Compiled:
        grammar = UsageGrammar(tables)
        begin("read")
        stream, surfaces = _stream(snapshot, grammar)
        return _Compiled(UsageModel.learn(stream, surfaces, grammar, begin), stream.sentences())

    return Reference(cached("usage", [_revision(snapshot), *_digests(tables)], learn), snapshot)


def sentence_lengths(passage: Passage) -> Ints:
    return np.unique(passage.sentences, return_counts=True)[1]


def _revision(snapshot: Snapshot) -> str:
    if not any(map(len, snapshot.passages())):
        raise NlriError(
            Message(
                "check.empty-corpus",
                "{path}: it has no text to judge by; first run: nlri corpus add {path} SOURCE",
                path=snapshot.database.path,
            )
        )
    return snapshot.revision


def _digests(tables: Tables, *more: Path) -> list[str]:
    code = sorted(Path(__file__).parent.glob("*.py"))
    files = [*code, *(tables.paths[name] for name in TABLES), *filter(Path.is_file, more)]
    return [hashlib.sha256(file.read_bytes()).hexdigest() for file in files]


def _stream(snapshot: Snapshot, grammar: UsageGrammar) -> tuple[Stream, list[str]]:
    """A corpus's words, and the surfaces of their forms."""
    parts = [(passage.ids, sentence_lengths(passage)) for passage in snapshot.passages()]
    ids, lengths = map(np.concatenate, zip(*parts, strict=True))
    forms = Columns(snapshot.forms)
    return Stream.of_sentences(describe(forms, grammar), ids + 1, lengths), ["", *forms["surface"]]
