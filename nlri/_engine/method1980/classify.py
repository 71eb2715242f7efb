"""Classification. Method 1, the string table, has had its say during segmentation."""

import re
from itertools import pairwise

from nlri._engine.method1980.connections import Connection, ConnectionTable
from nlri._engine.method1980.endings import EndingRules
from nlri._engine.method1980.joins import UNKNOWN_KANA
from nlri._engine.method1980.token import Token
from nlri._model import doubts
from nlri._model.messages import Message
from nlri._text.characters import HIRAGANA

UNSURE_CLASS = doubts.pos_guessed()
# A word in hiragana, or too long an ending, is where the string table most often lacks a row.
_UNCLAIMED_KANA = re.compile(f"^[{HIRAGANA}]{{2}}|[{HIRAGANA}]{{3}}")


def by_ending(line: str, tokens: list[Token], endings: EndingRules) -> list[Token]:
    """Method 2: give each word that has no class yet those that its ending allows."""
    classified = []
    for token in tokens:
        if not token.tags:
            word = line[token.start : token.end]
            rule = endings.classify(word)
            doubt = UNKNOWN_KANA if _UNCLAIMED_KANA.search(word) else token.doubt
            doubt = doubt or (UNSURE_CLASS if rule.doubtful else None)
            token = Token(token.start, token.end, rule.tags, rule.reason, rule.place, False, doubt)
        classified.append(token)
    return classified


def by_connection(line: str, tokens: list[Token], connections: ConnectionTable) -> list[Token]:
    """Method 3: make each word fit the particle or auxiliary behind it."""
    corrected = list(tokens)
    for at, (token, behind) in enumerate(pairwise(tokens)):
        word = line[behind.start : behind.end]
        if behind.is_function and word in connections and token.tags[0].kind not in "RPQY":
            corrected[at] = _connect(token, word, connections[word])
    return corrected


def _connect(token: Token, word: str, connection: Connection) -> Token:
    if tag := connection.fit(token.tags):
        reason = Message("why.may-precede", "this class may precede {word}", word=word)
        doubt = None if token.doubt == UNSURE_CLASS else token.doubt
    elif token.listed:
        return token
    else:
        tag, doubt = connection.forced, token.doubt
        reason = Message("why.may-not-precede", "its class may not precede {word}", word=word)
    if tag == token.tags[0]:
        return token if doubt == token.doubt else token._replace(doubt=doubt)
    return token._replace(tags=(tag,), reason=reason, place=connection.place, doubt=doubt)
