"""What the usage check knows of Japanese and of its learners, from the tables usage-*.tsv."""

from itertools import product
from typing import NamedTuple

import numpy as np

from nlri._arrays.hashing import hash_strings
from nlri._files.tables import Row, Tables

TABLES = tuple(
    f"usage-{name}.tsv"
    for name in ("particles", "confusions", "verbs", "endings", "patterns", "words")
)
# The words that a pattern may begin with, and what may follow it.
WORD_CLASSES = ("adjective", "adjectival-noun", "verb", "time")
FOLLOWERS = ("", "noun", "verb", "sign")
_ROLES = ("light", "polite", "compound", "core", "object", "stem", *WORD_CLASSES)
_EXCEPTIONS = ("never_before", "never_after")
_NO_PARTICLE = "-"


class VerbEnding(NamedTuple):
    """`other` is what stands for it after the other verbs: で for て, and て for で."""

    group: str
    is_twin: bool
    other: str
    voice: str


class Pattern(NamedTuple):
    """The stem of a word of some class and an `ending`, `before` a kind of word, or any."""

    word_class: str
    ending: str
    before: str
    never_before: tuple[str, ...]
    never_after: tuple[str, ...]


class Rule(NamedTuple):
    """A `written` pattern is an error of some `kind`. `reason` is the end of a label's key."""

    written: Pattern
    correct: Pattern
    kind: str
    reason: str


class UsageGrammar:
    """A particle is known by its index in `particles`, where 0 is for none.

    `confusion[correct, written]` is how readily a learner writes one particle for another.
    A row of `confused_verbs` has the keys of two headwords: the written one, and the one meant.
    """

    def __init__(self, tables: Tables) -> None:
        rows = list(tables.rows("usage-particles.tsv", "particle", "case", "may_replace"))
        self.particles = ["", *(row.text("particle") for row in rows)]
        self.is_case = np.array([False, *(row.choice("case", ("yes", "")) != "" for row in rows)])
        self.may_replace = np.eye(len(self.particles), dtype=np.bool_)
        for written, row in enumerate(rows, 1):
            for other in row.choices("may_replace", self.particles[1:]):
                self.may_replace[written, self.particles.index(other)] = True

        # の and な tie a noun to another noun.
        self.is_adnominal = ~(self.may_replace & self.is_case).any(axis=1)
        self.is_adnominal[0] = False

        self.confusion = np.zeros(self.may_replace.shape)
        names = [_NO_PARTICLE, *self.particles[1:]]
        for row in tables.rows("usage-confusions.tsv", "correct", "written", "weight"):
            both = row.text("correct"), row.text("written")
            # A user's table of particles may lack some.
            if set(both) <= set(names):
                self.confusion[*map(names.index, both)] = max(row.number("weight"), 0)

        verbs = [
            verb
            for row in tables.rows("usage-verbs.tsv", "written", "meant")
            for both in product(row.text("written").split(), row.text("meant").split())
            for verb in both
        ]
        self.confused_verbs = hash_strings(verbs).reshape(-1, 2)

        self.endings: dict[str, VerbEnding] = {}
        for row in tables.rows("usage-endings.tsv", "group", "ending", "twin", "voice"):
            group, ending, voice = row.text("group"), row.text("ending"), row.cells["voice"]
            twin = row.cells["twin"] or ending
            self.endings[twin] = VerbEnding(group, True, ending, voice)
            self.endings[ending] = VerbEnding(group, False, twin, voice)

        columns = ("class", "written", "correct", "before", *_EXCEPTIONS, "kind", "reason")
        self.rules = [_rule(row) for row in tables.rows("usage-patterns.tsv", *columns)]
        sides = (each for rule in self.rules for each in (rule.written, rule.correct))
        self.patterns = list(dict.fromkeys(sides))

        words: dict[str, list[str]] = {role: [] for role in _ROLES}
        for row in tables.rows("usage-words.tsv", "role", "words"):
            words[row.choice("role", words)].append(row.text("words"))
        self.light, self.polite = frozenset(words["light"]), frozenset(words["polite"])
        self.compounds = [each.split() for each in words["compound"]]
        self.is_core = np.array([each in words["core"] for each in self.particles])
        self.is_object = np.array([each in words["object"] for each in self.particles])
        self.stems = dict(each.partition(" ")[::2] for each in words["stem"])
        self.word_classes = {word: role for role in WORD_CLASSES for word in words[role]}


def _rule(row: Row) -> Rule:
    written = Pattern(
        row.choice("class", WORD_CLASSES),
        row.text("written"),
        row.choice("before", FOLLOWERS),
        *(tuple(row.cells[column].split()) for column in _EXCEPTIONS),
    )
    correct = written._replace(ending=row.cells["correct"])
    return Rule(
        written, correct, row.choice("kind", ("form", "extra", "particle")), row.text("reason")
    )
