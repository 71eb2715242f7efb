"""Checks 2 and 3: the supervisor joins what was cut too small."""

from nlri._engine.paper.gaps import Gaps, must_cut
from nlri._engine.paper.tags import Tag
from nlri._engine.paper.token import Token
from nlri._script.characters import Script, script_of

# The only kana that are often words, and yet no particles or auxiliaries.
_ONE_KANA_WORDS = "しい"
_RENYO = Tag("E", "9")
# A renyo form in these kana needs た or て, and begins no compound.
_EUPHONIC = "っん"
UNKNOWN_KANA = "unknown word in kana"


def join_fragments(line: str, tokens: list[Token], gaps: Gaps) -> list[Token]:
    """Check 2: join each lone kana that is no word to the neighbour that it likelier belongs to."""
    joined: list[Token] = []
    waiting = tokens[::-1]
    while waiting:
        token = waiting.pop()
        if _is_fragment(line, token):
            front = joined[-1] if joined and not must_cut(gaps, token.start) else None
            behind = waiting[-1] if waiting and not must_cut(gaps, token.end) else None
            if front and not (behind and _leans_back(line, front, token, behind)):
                token = Token(joined.pop().start, token.end, doubt=UNKNOWN_KANA)
                if joined and _runs_on(line, joined[-1], token, gaps):
                    token = token._replace(start=joined.pop().start)
            elif behind:
                token = waiting.pop()._replace(start=token.start, listed=False, doubt=UNKNOWN_KANA)
                if behind.listed:
                    token = Token(token.start, token.end, doubt=UNKNOWN_KANA)
                if behind.listed and waiting and _runs_on(line, token, waiting[-1], gaps):
                    token = waiting.pop()._replace(start=token.start, doubt=UNKNOWN_KANA)
        joined.append(token)
    return joined


def join_compound_verbs(line: str, tokens: list[Token], gaps: Gaps) -> list[Token]:
    """Check 3: a verb in renyo form and the verb behind it are one compound verb."""
    joined: list[Token] = []
    for token in tokens:
        if (
            joined
            and token.tags[0].kind == "E"
            and joined[-1].tags[0].within(_RENYO)
            and line[token.start - 1] not in _EUPHONIC
            and not must_cut(gaps, token.start)
        ):
            token = token._replace(start=joined.pop().start, listed=False)
        joined.append(token)
    return joined


def _is_fragment(line: str, token: Token) -> bool:
    return (
        token.end - token.start == 1
        and not token.tags
        and script_of(line[token.start]) is Script.HIRAGANA
        and line[token.start] not in _ONE_KANA_WORDS
    )


def _leans_back(line: str, front: Token, token: Token, behind: Token) -> bool:
    return script_of(line[front.end - 1]) is not Script.HIRAGANA or (
        front.end - front.start > 1 and script_of(line[behind.start]) is Script.HIRAGANA
    )


def _runs_on(line: str, front: Token, behind: Token, gaps: Gaps) -> bool:
    """Whether two unlisted words were parted only by a claim that has now been given up."""
    return (
        not (front.tags or behind.listed or must_cut(gaps, behind.start))
        and script_of(line[behind.start]) is Script.HIRAGANA
        and script_of(line[front.end - 1]) in (Script.HIRAGANA, Script.KANJI)
    )
