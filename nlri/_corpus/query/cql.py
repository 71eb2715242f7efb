"""Parses CQL by recursive descent.

query     = ["<s>"] choice ["</s>"] ["within s"]
choice    = series {"|" series}
series    = item {item}
item      = [LABEL ":"] ("[" [either] "]" | STRING | "(" choice ")")
            ["?" | "*" | "+" | "{n}" | "{n,m}"]
either    = both {"|" both}
both      = condition {"&" condition}
condition = "!" condition | "(" either ")" | ATTRIBUTE ("=" | "!=") STRING ["%c"]
"""

import re
from collections.abc import Callable
from typing import TypeVar

import numpy as np

from nlri._corpus.query.base import MAX_DEPTH, MAX_WORDS, malformed
from nlri._corpus.query.conditions import ATTRIBUTES, combination, comparison, negation
from nlri._corpus.query.pattern import Alternation, Pattern, Repeat, Series, Term, Test, size
from nlri._corpus.query.words import WordQuery
from nlri._corpus.spelling import narrow
from nlri._model.errors import OptionError
from nlri._model.messages import Message

Parsed = TypeVar("Parsed")

_SPACE = re.compile(r"\s*")
_STRING = r""""(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'"""
_COUNTS = r"\{ *(\d{1,9} *(?:, *\d{0,9})?|, *\d{1,9}) *\}"
_REPEATS = {"?": (0, 1), "*": (0, None), "+": (1, None)}
# Every hit lies within a sentence, so saying so changes nothing.
_WITHIN = r"within\s+(?:s\b|<s\s*/>)"
_CLOSING = rf"</s>(?=\s*(?:{_WITHIN})?\s*\Z)"
_MISPLACED = Message(
    "query.structure",
    '<s> can only begin the query, and </s> end it; put ( ) around options: <s> ("本" | "水")',
)


def parse_cql(query: str) -> WordQuery:
    parser = _Parser(query)
    opens = parser.take("<s>")
    options = parser.separated(r"\|", parser.series)
    closes = parser.take(_CLOSING)
    # In CWB it would bind to just one of the options, which is hardly what is meant.
    if len(options) > 1 and (edge := opens or closes):
        raise malformed(query, edge.start(), _MISPLACED)
    pattern = _any_of(options)
    parser.take(_WITHIN)
    parser.expect(r"\Z", Message("query.want-end", "[ or the end of the query"))
    if size(pattern) > MAX_WORDS:
        raise _too_long(query, 0)
    return WordQuery(pattern, parser.fields, opens=bool(opens), closes=bool(closes))


def _any_of(options: list[Series]) -> Series:
    return options[0] if len(options) == 1 else Series((Alternation(tuple(options)),))


class _Parser:
    def __init__(self, query: str) -> None:
        self.query = query
        self.offset = 0
        self.depth = 0
        self.fields: set[str] = set()

    def peek(self, token: str) -> re.Match[str] | None:
        if space := _SPACE.match(self.query, self.offset):
            self.offset = space.end()
        return re.compile(token, re.DOTALL).match(self.query, self.offset)

    def take(self, token: str) -> re.Match[str] | None:
        if found := self.peek(token):
            self.offset = found.end()
        return found

    def expect(self, token: str, wanted: Message | list[str]) -> re.Match[str]:
        if found := self.take(token):
            return found
        sign = self.query[self.offset : self.offset + 1]
        cause = (
            Message(
                "query.expected-narrow",
                "expected {wanted}, not {sign}; type CQL's signs and straight quotes in half width",
            )
            if narrow(sign) != sign or sign in set("“”‘’「」")
            else Message("query.expected", "expected {wanted}")
        )
        if isinstance(wanted, list):
            wanted = Message("query.either", "{some} or {last}", some=wanted[:-1], last=wanted[-1])
        raise malformed(self.query, self.offset, cause.fill(wanted=wanted, sign=sign))

    def nested(self, parse: Callable[[], Parsed]) -> Parsed:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise malformed(
                self.query,
                self.offset,
                Message("query.deep", "nested more than {most} deep", most=MAX_DEPTH),
            )
        parsed = parse()
        self.depth -= 1
        return parsed

    def separated(self, separator: str, parse: Callable[[], Parsed]) -> list[Parsed]:
        parts = [parse()]
        while self.take(separator):
            parts.append(parse())
        return parts

    def choice(self) -> Series:
        return _any_of(self.separated(r"\|", self.series))

    def series(self) -> Series:
        items = self.item()
        while self.peek(r"""[\[("'<]|\w+:""") and not self.peek(_CLOSING):
            items += self.item()
        return Series(items)

    def item(self) -> tuple[Pattern, ...]:
        """The item; or those in its brackets, if these make no difference."""
        # A label names a word for CWB's global constraints, and changes no hit.
        self.take(r"\w+:")
        if self.peek("</?s>"):
            raise malformed(self.query, self.offset, _MISPLACED)
        items = self.atom()
        if not (sign := self.peek(r"[?*+{]")):
            return items
        repeat = Repeat(items[0] if len(items) == 1 else Series(items), *self.counts())
        if size(repeat) > MAX_WORDS:
            raise _too_long(self.query, sign.start())
        return (repeat,)

    def atom(self) -> tuple[Pattern, ...]:
        if self.take(r"\("):
            pattern = self.nested(self.choice)
            self.expect(r"\)", ["[", ")"])
            return pattern.items
        if self.peek("[\"']"):
            return (Term(self.value("surface")),)
        self.expect(r"\[", Message("query.want-bracket", '[, as in [lemma="読む"]'))
        if self.take("]"):
            return (Term(),)
        test = self.either()
        self.expect("]", ["&", "|", "]"])
        return (Term(test),)

    def counts(self) -> tuple[int, int | None]:
        if sign := self.take("[?*+]"):
            return _REPEATS[sign[0]]
        found = self.expect(_COUNTS, ["{n}", "{n,}", "{n,m}"])
        low, comma, high = (part.strip() for part in found[1].partition(","))
        least = int(low or 0)
        most = int(high) if high else None if comma else least
        if most is not None and most < max(least, 1):
            cause = Message(
                "query.counts", "the upper count must be at least 1, and not below the lower one"
            )
            raise malformed(self.query, found.start(), cause)
        return least, most

    def either(self) -> Test:
        return combination(np.logical_or, self.separated(r"\|", self.both))

    def both(self) -> Test:
        return combination(np.logical_and, self.separated("&", self.condition))

    def condition(self) -> Test:
        if self.take("!"):
            return negation(self.nested(self.condition))
        if self.take(r"\("):
            test = self.nested(self.either)
            self.expect(r"\)", ["&", "|", ")"])
            return test
        name = self.expect(
            r"\w+", Message("query.want-condition", 'a condition, such as lemma="読む"')
        )
        if name[0] not in ATTRIBUTES:
            cause = Message(
                "query.attribute",
                "unknown attribute {name!r}: choose from {choices}",
                name=name[0],
                choices=list(ATTRIBUTES),
            )
            raise malformed(self.query, name.start(), cause)
        operator = self.expect("!?=", ["=", "!="])
        test = self.value(ATTRIBUTES[name[0]])
        return test if operator[0] == "=" else negation(test)

    def value(self, field: str) -> Test:
        if self.peek("[\"']") and not self.peek(_STRING):
            raise malformed(
                self.query, self.offset, Message("query.open-quote", "this quote is never closed")
            )
        start, end = self.expect(
            _STRING, Message("query.want-value", 'a value in quotes, such as "読む"')
        ).span()
        self.fields.add(field)
        return comparison(field, self.query, start + 1, end - 1, bool(self.take("%c")))


def _too_long(query: str, offset: int) -> OptionError:
    cause = Message(
        "query.repetitions",
        "a query may name at most {most} words, repetitions included; use * or +",
        most=MAX_WORDS,
    )
    return malformed(query, offset, cause)
