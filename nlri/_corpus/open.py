"""Passages from any mix of sources: corpus files are read, anything else is analysed."""

from collections.abc import Iterable, Iterator, Sequence
from os import PathLike
from typing import Any

from nlri._analysis.passage import Passage
from nlri._analysis.pipeline import Pipeline
from nlri._settings import Settings
from nlri._sources.document import Source, Text
from nlri._sources.read import read_documents
from nlri._word import Form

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


def form_column(forms: Sequence[Form], name: str) -> list[Any]:
    """One field of all `forms`. A corpus file gives it without loading the other fields."""
    if hasattr(forms, "column"):
        return list(forms.column(name))
    return [getattr(form, name) for form in forms]
