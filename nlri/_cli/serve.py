"""The command that opens the workbench."""

from typing import Annotated, Literal

import typer
from typer import Option

from nlri._cli.corpus import CorpusArgument

app = typer.Typer()


@app.command()
def serve(
    corpus: CorpusArgument,
    port: Annotated[
        int | None,
        Option(metavar="N", help="The port; 0 takes any.", show_default="1980, or a free one"),
    ] = None,
    no_browser: Annotated[bool, Option("--no-browser", help="Only print the address.")] = False,
    lang: Annotated[
        Literal["ja", "en"] | None,
        Option(help="Language of the pages.", show_default="the browser's"),
    ] = None,
) -> None:
    """Open a corpus in the browser, to add, search, count and correct. Creates it if need be."""
    import nlri

    nlri.serve(corpus, port=port, browser=not no_browser, lang=lang)
