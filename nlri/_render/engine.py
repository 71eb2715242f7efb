"""A report about an engine, and not about a body of texts."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from nlri._analysis.pipeline import Pipeline
from nlri._model.settings import StrPath
from nlri._render.labels import Labels
from nlri._render.report import Record, Report, Row
from nlri._render.writers.cells import TableColumns
from nlri._render.writers.text import aligned
from nlri._text.display import harmless


class EngineReport(Report[Row]):
    """Cites the pipeline that it was made with, and never overwrites what that has read."""

    def __init__(
        self,
        name: str,
        fields: Sequence[str],
        rows: Sequence[Row],
        pipeline: Pipeline,
        source: StrPath | None,
        facts: Mapping[str, object],
    ) -> None:
        settings = pipeline.settings
        inputs = [source, *settings._files]
        super().__init__(name, fields, rows, inputs=inputs, facts=facts)
        self._made_with = pipeline.provenance()

    def _provenance(self) -> list[dict[str, str]]:
        return [self._made_with]


class Explanation(EngineReport[Record]):
    def _text(self, labels: Labels) -> Iterator[str]:
        """The steps under the names of their stages, each stage aligned on its own."""
        fields = self.fields[1:]
        headings = TableColumns(fields, labels, {}).headings
        for index, (stage, steps) in enumerate(groupby(self, lambda step: step["stage"])):
            rows = ([harmless(step[field] or "") for field in fields] for step in steps)
            yield "\n" * bool(index) + f"[{labels.value('stage', stage)}]\n"
            yield from (f"  {line}" for line in aligned(headings, rows, [False] * len(fields)))
        yield from self._text_footer(labels)
