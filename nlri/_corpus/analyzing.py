"""The two jobs that run the engine for a corpus: adding texts, and analysing them all anew."""

from collections.abc import Callable, Collection, Iterator
from itertools import chain, islice

from nlri._corpus.ingest import SourceReader
from nlri._corpus.store import catalog
from nlri._corpus.store.catalog import Address
from nlri._corpus.store.config import (
    ANALYSIS_OPTIONS,
    READING_OPTIONS,
    AnalysisConfig,
    given,
)
from nlri._corpus.store.database import Database
from nlri._corpus.writer import Item, Progress, Writer, analysed
from nlri._model.errors import OptionError, check_choice
from nlri._model.messages import Message, OptionName
from nlri._model.settings import Settings

_SAVED_AT_ONCE = 300_000  # characters
_FOR_READING = Message(
    "corpus.reading-option", "{option} is for reading files; add them again with it"
)


def add_documents(
    reader: SourceReader, settings: Settings, progress: Progress | None
) -> dict[str, str]:
    """Say of each document whether it was added, replaced or unchanged."""
    database = reader.database
    config = AnalysisConfig.read(database)
    if catalog.next_position(database) > 1:
        config.check(settings, database.path)
    config = config.overridden(settings)
    config.warn_of_edits()
    pipeline = config.pipeline(settings)
    provenance = pipeline.provenance()
    writer = Writer(database, lambda: pipeline, progress)
    with writer.transaction():
        config.adopt(database, provenance)
    outcomes: dict[Address, str] = {}
    incoming = analysed(reader, lambda each: each.document, pipeline)
    for group in _in_groups(incoming, lambda each: len(each[0].document.text)):
        with writer.transaction():
            config.adopt(database, provenance)
            outcomes |= {each.address: writer.put(each, passages) for each, passages in group}
    with writer.transaction():
        entries = reader.arrange()
        if outcomes:
            writer.index()
    return {entry.name: outcomes.get(each, "unchanged") for each, entry in entries.items()}


def reanalyze_documents(
    database: Database, settings: Settings, reset: bool | Collection[str], progress: Progress | None
) -> None:
    for name in given(settings, READING_OPTIONS):
        raise OptionError(_FOR_READING.fill(option=OptionName(name)))
    forgotten = ANALYSIS_OPTIONS if reset is True else reset or ()
    for name in forgotten:
        check_choice("reset", name, ANALYSIS_OPTIONS)
    config = AnalysisConfig.read(database).without(forgotten).overridden(settings)
    config.warn_of_edits()
    pipeline = config.pipeline(settings)
    if not settings.thesaurus:
        config.check_thesaurus(database, pipeline.provenance())
    writer = Writer(database, lambda: pipeline, progress)
    with writer.transaction():
        config.write(database, pipeline.provenance())
        writer.reanalyze()


def _in_groups(items: Iterator[Item], size_of: Callable[[Item], int]) -> Iterator[Iterator[Item]]:
    """The items that are saved together: one at a time, and then more, if they are small.

    Saving costs as much as analysing many short texts. A kill loses a twentieth at most.
    """
    done = 0

    def group(first: Item) -> Iterator[Item]:
        nonlocal done
        size = 0
        for item in chain([first], islice(items, done // 20)):
            yield item
            done, size = done + 1, size + size_of(item)
            if size > _SAVED_AT_ONCE:
                return

    return map(group, items)
