"""The commands that show words one by one: analyze and concordance."""

import typer

from nlri._cli.options import (
    FormatOption,
    LangOption,
    OutputOption,
    SourcesArgument,
    with_settings,
)
from nlri._settings import Settings

app = typer.Typer()


@app.command()
@with_settings()
def analyze(
    sources: SourcesArgument = None,
    output: OutputOption = None,
    format: FormatOption = None,
    lang: LangOption = "ja",
    *,
    settings: Settings,
) -> None:
    """Print one record for each word: its place, reading, lemma and part of speech."""
    import nlri

    nlri.analyze(sources or ["-"], settings=settings).write(output, format=format, lang=lang)
