"""Method 2: the class of a word by its ending."""

from typing import NamedTuple, Self

from nlri._engine.method1980.classes import SCRIPTS, percent
from nlri._engine.method1980.tags import NOUN, Tag, parse_tags
from nlri._files.tables import Row, Tables
from nlri._model.messages import Message
from nlri._text.characters import Script, script_of

# A rule is doubtful if the paper found it right less often than this, in percent.
_SURE = 80


class EndingRule(NamedTuple):
    """`tags` are the classes that a word with this ending may have, likeliest first."""

    tags: tuple[Tag, ...]
    reason: Message
    place: str | None = None
    doubtful: bool = True
    scripts: frozenset[Script] = frozenset()
    endings: tuple[str, ...] = ()
    front: Script | None = None

    def fits(self, word: str) -> bool:
        lengths = [len(ending) for ending in self.endings if word.endswith(ending)]
        lengths += [1] * (script_of(word[-1]) in self.scripts)
        if self.front is None:
            return bool(lengths)
        return any(n < len(word) and script_of(word[-n - 1]) is self.front for n in lengths)


_NO_RULE = EndingRule((NOUN,), Message("why.no-ending-rule", "no ending rule fits"))


class EndingRules:
    def __init__(self, rules: list[EndingRule]) -> None:
        self._rules = rules
        self._reach = 1 + max((len(end) for rule in rules for end in rule.endings), default=1)
        self._by_ending: dict[str, EndingRule] = {}

    @classmethod
    def load(cls, tables: Tables) -> Self:
        columns = "rule", "front", "last", "codes", "percent"
        return cls([_parse(row) for row in tables.rows("endings.tsv", *columns)])

    def classify(self, surface: str) -> EndingRule:
        """The first rule that fits a word."""
        ending = _without_tail(surface)[-self._reach :]
        if ending not in self._by_ending:
            fitting = (rule for rule in self._rules if rule.fits(ending))
            self._by_ending[ending] = next(fitting, _NO_RULE)
        return self._by_ending[ending]


def _without_tail(word: str) -> str:
    """Figures and signs decide the class only where a word has nothing else: not in B2 or C++."""
    for tail in ((Script.SIGN, Script.NUMERAL), (Script.SIGN,)):
        for end in range(len(word), 0, -1):
            if script_of(word[end - 1]) not in tail:
                return word[:end]
    return word


def _parse(row: Row) -> EndingRule:
    last = row.text("last").split()
    for item in last:
        if item.isascii() and item not in SCRIPTS:
            raise row.error(
                Message(
                    "method1980.last",
                    "last holds {item!r}, which is none of {scripts}",
                    item=item,
                    scripts=list(SCRIPTS),
                )
            )
    if not (tags := parse_tags(row, "codes")):
        raise row.error(Message("method1980.no-codes", "codes is empty"))
    return EndingRule(
        tags,
        reason=Message("why.ending-rule", "ending rule {rule}", rule=row.text("rule")),
        place=row.place,
        doubtful=percent(row) < _SURE,
        scripts=frozenset(SCRIPTS[item] for item in last if item in SCRIPTS),
        endings=tuple(item for item in last if item not in SCRIPTS),
        front=SCRIPTS.get(row.choice("front", ("", *SCRIPTS))),
    )
