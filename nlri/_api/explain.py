"""Each stage's decisions about a short text, and the table rows behind them."""

from nlri._analysis.pipeline import Pipeline
from nlri._api.command import command
from nlri._model.errors import NlriError
from nlri._model.messages import Message
from nlri._model.options import READING_FILES, Option
from nlri._model.settings import DEFAULT_SETTINGS, Settings
from nlri._render.engine import Explanation
from nlri._render.fields import Fields, with_fields
from nlri._render.report import Record, Report
from nlri._sources.document import Text

MOST_CHARACTERS = 10_000


@command(
    Message("help.explain", "Show each stage's result, and the table row behind each decision."),
    without=[READING_FILES, "jobs"],
    text=Option(
        Message("help.explain.text", "A sentence or two; not a file."), "TEXT", positional=True
    ),
)
def explain(
    text: str | Text, *, fields: Fields | None = None, settings: Settings = DEFAULT_SETTINGS
) -> Report[Record]:
    """How `text` itself (not a file of that name) is analysed, with a row for each decision.

    The fields are `stage`, `text`, `result`, `reason` and `row`: the table and line that decided.
    """
    text = text.text if isinstance(text, Text) else text
    if not text.strip():
        raise NlriError(
            Message(
                "explain.empty", "there is no text to explain; give a sentence, such as 川で泳ぐ。"
            )
        )
    if len(text) > MOST_CHARACTERS:
        raise NlriError(
            Message(
                "explain.long",
                "the text has {count:,} characters, and explain takes {most:,}; "
                "give just the sentence in question",
                count=len(text),
                most=MOST_CHARACTERS,
            )
        )
    pipeline = Pipeline(settings)
    return with_fields(Explanation(text, pipeline), fields)
