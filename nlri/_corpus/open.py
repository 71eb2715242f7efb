"""Passages from any mix of sources: corpus files are read, anything else is analysed."""

from collections.abc import Iterable, Iterator
from os import PathLike

from nlri._analysis.passage import Passage
from nlri._analysis.pipeline import Pipeline
from nlri._settings import Settings
from nlri._sources.document import Source, Text
from nlri._sources.read import read_documents

Sources = Source | Iterable[Source]


class Texts:
    """The analysed texts of some sources. Each iteration reads them anew, in order."""

    def __init__(self, sources: Sources, settings: Settings) -> None:
        self.sources: list[Source] = (
            [sources] if isinstance(sources, str | PathLike | Text) else list(sources)
        )
        self.settings = settings

    def __iter__(self) -> Iterator[Passage]:
        settings = self.settings
        documents = (each for source in self.sources for each in read_documents(source, settings))
        return Pipeline(settings).passages(documents)

    def provenance(self) -> list[dict[str, str]]:
        """Each distinct `Pipeline.provenance` behind the passages, for a report to cite."""
        return [Pipeline(self.settings).provenance()]
