"""A report about an engine, and not about a body of texts."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from operator import itemgetter
from typing import Any

from nlri._analysis.pipeline import Pipeline
from nlri._engine.base import Step
from nlri._model.messages import LabelledValue, Message
from nlri._model.settings import StrPath
from nlri._render.labels import Labels
from nlri._render.report import Record, Report, Row
from nlri._render.writers.cells import Cells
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
    """Programs get the steps in English, and people in the language of the labels."""

    def __init__(self, text: str, pipeline: Pipeline) -> None:
        self._steps = pipeline.explain(text)
        rows = [
            dict(zip(Step._fields, map(_in_english, step), strict=True)) for step in self._steps
        ]
        super().__init__("explain", Step._fields, rows, pipeline, None, {"text": text})

    def _shown_cells(self, labels: Labels, fields: Sequence[str] = ()) -> Iterator[Cells]:
        for step in self._steps:
            cells = (_with_labels(getattr(step, field), labels) for field in fields or self.fields)
            yield [labels.message(each) if isinstance(each, Message) else each for each in cells]

    def _text(self, labels: Labels) -> Iterator[str]:
        """The steps under the names of their stages, each stage aligned on its own."""
        headings = list(map(labels.field, self.fields[1:]))
        for index, (stage, steps) in enumerate(groupby(self._shown_cells(labels), itemgetter(0))):
            rows = ([harmless(cell or "") for cell in step[1:]] for step in steps)
            yield "\n" * bool(index) + f"[{labels.value('stage', stage)}]\n"
            yield from (f"  {line}" for line in aligned(headings, rows, [False] * len(headings)))
        yield from self._text_footer(labels)


def _in_english(value: Message | str | None) -> str | None:
    return value.text("en") if isinstance(value, Message) else value


def _with_labels(value: Any, labels: Labels) -> Any:
    """The same value, with each term in it replaced by its label."""
    if isinstance(value, LabelledValue):
        return labels.value(value.field, value.value)
    if isinstance(value, Message):
        return value.fill(**{key: _with_labels(each, labels) for key, each in value.values.items()})
    return [_with_labels(each, labels) for each in value] if isinstance(value, list) else value
