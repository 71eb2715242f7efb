"""Check 1: a run of particles and auxiliaries that Japanese does not allow is cut anew."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from nlri._engine.method1980.connections import ConnectionTable
from nlri._engine.method1980.gaps import Gaps, must_cut
from nlri._engine.method1980.joins import ONE_KANA_WORDS
from nlri._engine.method1980.strings import RowMatch, StringTable
from nlri._text.characters import Script, script_of

# How the connection table names the start of a sentence or quotation, and of a clause.
STOPS = dict.fromkeys("。!?「『(“", "。") | dict.fromkeys("、,", "、")
# A word that stands alone anyway, like を, outweighs any other.
_FIRM = 1000
_FRAGMENT = 2


class _Chain(NamedTuple):
    """Matches that may follow each other, linked from the last to the first."""

    weight: int = 0
    match: RowMatch | None = None
    front: "_Chain | None" = None


class RunCheck(NamedTuple):
    line: str
    gaps: Gaps
    strings: StringTable
    connections: ConnectionTable

    def recut(self, matches: list[RowMatch]) -> list[RowMatch]:
        """The matches, with each faulty run replaced by the best one that is allowed."""
        mended: list[RowMatch] = []
        for run in runs(matches):
            mended += self._best_run(run[0].start, run[-1].end) if self.fault(run) else run
        return mended

    def fault(self, run: list[RowMatch]) -> tuple[str, str] | None:
        """The first two neighbours in a run of which the second may not follow the first."""
        fronts: list[RowMatch | None] = [None, *run]
        return next(filter(None, map(self._clash, fronts, run)), None)

    def _clash(self, front: RowMatch | None, match: RowMatch) -> tuple[str, str] | None:
        if not match.row.tags[0].is_function:
            return None
        if front:
            before = front.row.words[-1] if front.row.tags[-1].is_function else None
        else:
            before = None if must_cut(self.gaps, match.end) else self._stop_before(match.start)
        word = match.row.words[0]
        return (before, word) if before and not self.connections.allows(before, word) else None

    def _stop_before(self, at: int) -> str | None:
        if at == 0:
            return "。"
        # Books for small children put spaces between phrases.
        if self.line[at - 1].isspace() and script_of(self.line[at - 2]) is Script.HIRAGANA:
            return "、"
        return STOPS.get(self.line[at - 1])

    def _best_run(self, start: int, end: int) -> list[RowMatch]:
        """The allowed matches between `start` and `end` that are longest and leave out least."""
        ending_at: dict[int, list[_Chain]] = defaultdict(list)
        # The best chain that ends two or more characters back.
        far = _Chain()
        for at in range(start, end):
            near = [self._skip(chain, at - 1) for chain in ending_at[at - 1]]
            apart = max([far, *near], key=_weight)
            for match in self.strings.matches_at(self.line, at, self.gaps):
                fronts = [chain for chain in ending_at[at] if not self._clash(chain.match, match)]
                fronts += [] if self._clash(None, match) else [apart]
                if fronts:
                    front = max(fronts, key=_weight)
                    chain = _Chain(front.weight + self._worth(match), match, front)
                    ending_at[match.end].append(chain)
            far = max([far, *ending_at[at - 1]], key=_weight)
        return _unwind(max([far, *ending_at[end - 1], *ending_at[end]], key=_weight))

    def _skip(self, chain: _Chain, at: int) -> _Chain:
        """A chain that leaves the one kana at `at` unclaimed, which check 2 would have to mend."""
        return chain._replace(
            weight=chain.weight - _FRAGMENT * (self.line[at] not in ONE_KANA_WORDS)
        )

    def _worth(self, match: RowMatch) -> int:
        settled = [must_cut(self.gaps, match.start + offset) for offset in match.row.bounds]
        return len(match.row.string) ** 2 + _FIRM * sum(map(all, pairwise(settled)))


def runs(matches: list[RowMatch]) -> Iterator[list[RowMatch]]:
    """The groups of matches that touch each other."""
    run: list[RowMatch] = []
    for match in matches:
        if run and run[-1].end != match.start:
            yield run
            run = []
        run.append(match)
    if run:
        yield run


def _weight(chain: _Chain) -> int:
    return chain.weight


def _unwind(chain: _Chain) -> list[RowMatch]:
    matches = []
    while chain.match and chain.front:
        matches.append(chain.match)
        chain = chain.front
    return matches[::-1]
