"""Passages from any mix of sources: corpus files are read, anything else is analysed."""

import contextlib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Set, Sized
from functools import cached_property
from itertools import groupby
from os import PathLike, fspath
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeGuard

from nlri._analysis.passage import Passage
from nlri._corpus.word_fields import form_fields
from nlri._model.errors import NlriError, warn
from nlri._model.fields import OPTIONAL_FIELDS, dispensable_beside
from nlri._model.messages import Message, OptionName, some_of
from nlri._model.settings import Settings, StrPath
from nlri._sources.document import Document, Source, Text

if TYPE_CHECKING:
    from nlri._analysis.pipeline import Pipeline
    from nlri._corpus.store.snapshot import Snapshot

Sources = Source | Iterable[Source]

SUFFIX = ".nlri"


class Texts:
    """The analysed texts of some sources, in order.

    Each iteration analyses the files anew, but sees a corpus file as the first one did.
    Of a form's optional fields, only those among `fields`, or that `need` names, are worked out.
    """

    def __init__(self, sources: Sources, settings: Settings, fields: Iterable[str] = ()) -> None:
        self._needed: set[str] = set()
        self._optional: Set[str] = OPTIONAL_FIELDS
        self.need(*fields)
        self.sources: list[Source] = listed(sources)
        self.settings = settings

    def need(self, *fields: str) -> None:
        """Ask for more fields, before the texts are first read."""
        self._needed.update(fields, *map(form_fields, fields))

    def need_only(self, *fields: str) -> None:
        """The same, for a reader that looks at no field of a form that it has not asked for."""
        self.need(*fields)
        self._optional = dispensable_beside(self._needed)

    def __iter__(self) -> Iterator[Passage]:
        return self._watched(self._passages(lambda snapshot: snapshot.passages()))

    def segments(self) -> Iterator[Passage]:
        """The same words in longer passages: faster to scan, but slower to quote from."""
        return self._watched(self._passages(lambda snapshot: snapshot.segments()))

    def _watched(self, passages: Iterator[Passage]) -> Iterator[Passage]:
        """Sources may overlap, as a folder and a file in it do, or a corpus and its texts."""
        files = [source for source in self.sources if not isinstance(source, Text)]
        if len(files) < 2:
            yield from passages
            return
        names: Counter[str] = Counter()
        for passage in passages:
            names[passage.outline.name] += passage.offset == 0
            yield passage
        if repeated := [name for name, count in names.items() if count > 1]:
            warn(
                Message(
                    "sources.overlap",
                    "{names}: in several of the sources, and counted each time",
                    names=some_of(repeated, 1),
                )
            )

    def _passages(self, read: "Callable[[Snapshot], Iterator[Passage]]") -> Iterator[Passage]:
        for snapshot in self.snapshots.values():
            if missing := sorted(self._needed & snapshot.missing_fields):
                warn(
                    Message(
                        "sources.missing-fields",
                        "{path}: an earlier release analysed it, so it has no {fields}; "
                        "to fill them in, run: nlri corpus reanalyze {path}",
                        path=snapshot.database.path,
                        fields=missing,
                    )
                )
        if self.snapshots and len(self.sources) > 1 and len(self.provenance()) > 1:
            warn(
                Message(
                    "sources.unlike",
                    "the sources were not all analysed alike, so their counts may not compare",
                )
            )
        for stored, sources in groupby(self.sources, is_corpus):
            if stored:
                for source in sources:
                    yield from read(self.snapshots[source])
            else:
                yield from self._pipeline.passages(self._documents(list(sources)))

    def provenance(self) -> list[dict[str, str]]:
        """Each distinct `Pipeline.provenance` behind the passages, for a report to cite."""
        found = [each.provenance for each in self.snapshots.values() if each.provenance]
        if not all(map(is_corpus, self.sources)):
            found.append(self._pipeline.provenance())
        return [each for index, each in enumerate(found) if each not in found[:index]]

    @cached_property
    def _pipeline(self) -> "Pipeline":
        from nlri._analysis.pipeline import Pipeline

        return Pipeline(self.settings, self._optional - self._needed)

    @cached_property
    def snapshots(self) -> dict[Source, "Snapshot"]:
        paths = list(filter(is_corpus, self.sources))
        only_corpora = len(paths) == len(self.sources)
        return {path: _open(Path(path), self.settings, only_corpora) for path in paths}

    def _documents(self, sources: list[Source]) -> Iterator[Document]:
        from nlri._sources.read import read_documents

        for source in sources:
            with one_of(self.sources):
                yield from read_documents(source, self.settings)


def listed(sources: Any) -> list[Any]:
    """One source or many, as a list."""
    return [sources] if isinstance(sources, str | PathLike | Text | Document) else list(sources)


def is_corpus(source: object) -> TypeGuard[StrPath]:
    if not isinstance(source, str | PathLike):
        return False
    return fspath(source).lower().endswith(SUFFIX) and not Path(source).is_dir()


def one_of(sources: Sized) -> contextlib.AbstractContextManager[None]:
    """Around reading a source: if it is one of several, its failure does not stop the rest."""
    from nlri._sources.files import skipping

    return skipping() if len(sources) > 1 else contextlib.nullcontext()


def _open(path: Path, settings: Settings, only_corpora: bool) -> "Snapshot":
    from nlri._corpus.store.snapshot import Snapshot

    snapshot = Snapshot.open(path)
    if settings._given:
        _check_options(snapshot, settings, only_corpora)
    return snapshot


def _check_options(snapshot: "Snapshot", settings: Settings, only_corpora: bool) -> None:
    """Refuse an option that asks for what the corpus does not hold."""
    from nlri._corpus.store.config import ANALYSIS_OPTIONS, READING_OPTIONS, AnalysisConfig, given

    path = snapshot.database.path
    if given(settings, ANALYSIS_OPTIONS):
        AnalysisConfig.read(snapshot.database).check(settings, path)
    # With files among the sources, the options for reading are meant for those.
    for name, value in given(settings, READING_OPTIONS).items() if only_corpora else ():
        default = getattr(Settings(), name)
        if any(
            each.options["reading"].get(name, default) != value for each in snapshot.documents()
        ):
            raise NlriError(
                Message(
                    "sources.read-otherwise",
                    "{path}: its texts were not read with {option} {value}; leave the option "
                    "out, or give it with the files to: nlri corpus add {path}",
                    path=path,
                    option=OptionName(name),
                    value=value,
                )
            )
