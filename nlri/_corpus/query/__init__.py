"""Queries: plain words and phrases, CQL, and patterns over the bare text."""

import re

from nlri._corpus.query.base import MAX_LENGTH, Query, Spans, malformed
from nlri._corpus.query.words import WordQuery
from nlri._model.errors import OptionError
from nlri._model.messages import Message

__all__ = ["Query", "Spans", "WordQuery", "either_query", "parse_query", "text_query"]

# What is clearly meant as CQL counts too, so that it is corrected, not looked for in vain.
_CQL = re.compile(
    r"""[\s(]*(?:\w+:)?(<s>\s*(?:\w+:)?[\[("]|\[|"[^"]*"(.*(\[|</s>)|[\s?*+]+")|"""
    r"""［?\s*[a-z]+\s*!?[=＝]\s*["“”])"""
)


def parse_query(query: str) -> WordQuery:
    """A query for words: CQL if it starts with `[`, else plain words."""
    _check_length(query)
    if not query.strip():
        raise OptionError(
            Message("query.empty", "the query is empty: give a word, a phrase or CQL")
        )
    if _CQL.match(query):
        from nlri._corpus.query.cql import parse_cql

        return parse_cql(query)
    from nlri._corpus.query.plain import parse_plain

    return WordQuery(parse_plain(query), filters_gap=True)


def text_query(regex: str) -> Query:
    """A query for the words that a regular expression touches in the text."""
    from nlri._corpus.query.text import TextQuery

    _check_length(regex)
    if not regex:
        raise OptionError(
            Message(
                "query.empty-text",
                "the text to find is empty: give a string or a regular expression",
            )
        )
    if regex.startswith("*"):
        raise malformed(
            regex,
            0,
            Message(
                "query.text-star",
                "in {--text}, any characters are .* and not *; for any word, use {--query}",
            ),
        )
    return TextQuery(regex)


def either_query(query: str | None, text: str | None) -> Query | None:
    """The query of the options `--query` and `--text`, if one was given."""
    if query is not None and text is not None:
        raise OptionError(
            Message(
                "query.both", "give either {--query} (words) or {--text} (characters), not both"
            )
        )
    if text is not None:
        return text_query(text)
    return None if query is None else parse_query(query)


def _check_length(query: str) -> None:
    if len(query) > MAX_LENGTH:
        raise malformed(
            query,
            MAX_LENGTH,
            Message(
                "query.characters", "a query may have at most {most:,} characters", most=MAX_LENGTH
            ),
        )
