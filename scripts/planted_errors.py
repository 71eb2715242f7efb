"""Measure `nlri check` on errors planted in sentences that its corpus does not hold.

    python scripts/planted_errors.py FOLDER [--thesaurus FILE] [--keep CORPUS] [--tuning]

Of every seven files in FOLDER, by name, the fifth is held out for tuning and the sixth for the
report; the others make the corpus. Half the sentences of each trial are left untouched. An error
is planted in the text, which is then analysed anew.
"""

import argparse
import copy
import gc
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

import nlri
from nlri._analysis.passage import Passage
from nlri._analysis.pipeline import Pipeline
from nlri._arrays.hashing import Ints, hash_strings
from nlri._arrays.memo import Memo
from nlri._corpus.store.snapshot import Snapshot
from nlri._model.fields import OPTIONAL_FIELDS
from nlri._sources.read import read_documents
from nlri._usage.candidates import Corrections
from nlri._usage.edits import NOTHING, Edits, ErrorKind
from nlri._usage.findings import findings, read
from nlri._usage.library import Library, Pairs
from nlri._usage.loading import corpus_reference
from nlri._usage.lookup import Floats, among, ranks
from nlri._usage.model import UsageModel
from nlri._usage.slots import Slots

PARTICLES = ("が", "を", "に", "で", "と", "の", "へ", "から")
PARTICLE_SENTENCES, PAIR_SENTENCES, PAPERS_LIBRARY = 4000, 900, 500
# Only a word that the corpus has so often, and that is no name, is swapped or swapped in.
ORDINARY = 10
DRAWS = 20


class PlantedError(NamedTuple):
    """A sentence as it is checked, and as it was. The word in question is `text[start:end]`.

    `right` is the key of the word that belongs there, in the given `trait`.
    """

    text: str
    original: str
    start: int
    end: int
    trait: str
    right: int

    @property
    def is_clean(self) -> bool:
        return self.text == self.original


class Trial:
    """The held-out sentences, the corpus, and its models."""

    def __init__(self, corpus: nlri.Corpus, files: list[Path]) -> None:
        self.corpus = corpus
        self.pipeline = Pipeline(corpus._pipeline().settings, OPTIONAL_FIELDS - {"thesaurus"})
        self.analysed = Memo(self._passages)
        snapshot = Snapshot.open(corpus.path)
        self.reference = corpus_reference(snapshot, self.pipeline.tables)
        self.model = self.reference.model
        self.stats = self.model.stats
        self.random = np.random.default_rng(1)
        lines = (line for file in files for line in file.read_text("utf-8").splitlines())
        # Headings and lists are no sentences, and a line with two would count twice.
        prose = [line for line in lines if line.find("。") == len(line) - 1 and " " not in line]
        self.stream, forms = read(self.reference, self.analysed["\n".join(prose)])
        surfaces = [form.surface for form in forms]
        self.surfaces = np.array(["", *snapshot.forms.column("surface"), "", *surfaces], object)
        self.slots = Slots.find(self.stream, self.stats.grammar)

    def _passages(self, text: str) -> list[Passage]:
        documents = read_documents(nlri.Text(text), nlri.Settings(lines="keep"))
        return list(self.pipeline.passages(documents))

    def cases(self, errors: Edits, trait: str, most: int) -> list[PlantedError]:
        """A case for the first errors, one to a sentence, of which every second is left out."""
        sentence = self.stream.sentence_of(errors.start)
        chosen = np.sort(np.unique(sentence, return_index=True)[1])[:most]
        firsts, lasts = self.stream.sentences()
        cases = []
        for number, index in enumerate(chosen):
            start, stop, new = errors.start[index], errors.stop[index], errors.new[index]
            left, old, right = (
                "".join(self.surfaces[self.stream.ids[a:b]])
                for a, b in [
                    (firsts[sentence[index]], start),
                    (start, stop),
                    (stop, lasts[sentence[index]]),
                ]
            )
            word = "".join(self.surfaces[new[new != NOTHING]]) if number % 2 else old
            key = self.stream.traits[trait][self.stream.ids[start]]
            span = len(left), len(left) + len(word)
            cases.append(PlantedError(left + word + right, left + old + right, *span, trait, key))
        return cases

    def wrong_particles(self) -> list[PlantedError]:
        """Each of PARTICLES after a noun may give way to another, drawn by their frequencies."""
        at = self.stream.at
        slots = self.slots.only(among(at("surface", self.slots.place), hash_strings(PARTICLES)))
        places = self.random.permutation(slots.place[at("is_noun", slots.place - 1)])
        others = self.random.choice(places, (len(places), DRAWS))
        differs = at("surface", others) != at("surface", places)[:, None]
        new = self.stream.ids[others[np.arange(len(places)), differs.argmax(axis=1)]]
        errors = Edits.of(ErrorKind.PARTICLE, places, places + 1, new).only(differs.any(axis=1))
        return self.cases(errors, "spelt", PARTICLE_SENTENCES)

    def swaps(self, word: str, alike: bool, answers: Library | None) -> list[PlantedError]:
        """Another noun or verb, which makes a pair that the corpus lacks.

        It is drawn from the held-out pairs; if `alike`, from those of its class, such as 2.34.
        With `answers`, only pairs of that library are spoilt, and each about equally often.
        """
        traits, slots = self.stream.traits, self.slots.collocations(self.stream, self.stats.grammar)
        slots = slots.only(self.stream.at("is_verb", slots.predicate))
        pool = getattr(Pairs.at(self.stream, slots), word)
        is_ordinary = ~traits["is_name"][pool] & (traits["count"][pool] >= ORDINARY)
        pool, slots = (
            pool[is_ordinary],
            slots.only(self.random.permutation(np.flatnonzero(is_ordinary))),
        )
        if answers:
            keys = Pairs.at(self.stream, slots).keys(traits)
            turn = np.argsort(ranks(keys, np.zeros(len(keys))), kind="stable")
            slots = slots.only(turn[among(keys[turn], answers.entries.keys(traits))])
        pairs = Pairs.at(self.stream, slots)
        classes = traits["senses"][:, 0] // 100 if alike else np.ones(len(traits["senses"]))
        pool, wanted = pool[np.argsort(classes[pool], kind="stable")], classes[getattr(pairs, word)]
        first, stop = (np.searchsorted(classes[pool], wanted, side) for side in ("left", "right"))
        other = np.full(len(wanted), NOTHING)
        for _ in range(DRAWS):
            drawn = pool[self.random.integers(first, stop)]
            keys = pairs._replace(**{word: drawn}).keys(traits)
            is_new = (self.stats.library.counts[keys] == 0) & (keys != pairs.keys(traits))
            other = np.where(is_new & (wanted > 0), drawn, other)
        slots, other = slots.only(other != NOTHING), other[other != NOTHING]
        if word == "noun":
            errors = Edits.of(ErrorKind.NOUN, slots.place - 1, slots.place, other)
        else:
            _, errors = self.stats.inflector.conjugated(
                ErrorKind.VERB, self.stream, slots.predicate, other
            )
        return self.cases(errors, "lemma", PAIR_SENTENCES)

    def weigh(
        self, model: UsageModel, cases: list[PlantedError]
    ) -> tuple[Corrections, Floats, Ints]:
        """The corrections, their scores, and the place of each case's word, or 0 if it is lost."""
        passages = self.analysed[as_text(cases)]
        stream, _ = read(self.reference, passages)
        starts = np.concatenate([passage.starts for passage in passages])
        wanted = offsets(cases) + [case.start for case in cases]
        index = np.searchsorted(starts, wanted).clip(max=len(starts) - 1)
        return *model.weigh(stream), np.where(starts[index] == wanted, stream.words()[index], 0)

    def check(self, cases: list[PlantedError]) -> str:
        """What the command reports: a finding counts if it marks the planted word."""
        flagged, found, mended, firsts = set(), set(), set(), offsets(cases)
        for _, _, finding in findings(self.reference, self.analysed[as_text(cases)]):
            line = finding.place.line - 1
            case = cases[line]
            start, end = finding.place.start - firsts[line], finding.place.end - firsts[line]
            if case.is_clean:
                flagged.add(line)
            elif start < case.end and case.start < end:
                found.add(line)
                for best in list(finding.suggestions)[:1]:
                    if self.same_words(case.text[:start] + best + case.text[end:], case.original):
                        mended.add(line)
        clean = sum(case.is_clean for case in cases)
        return (
            f"found {len(found) / (len(cases) - clean):.1%}, right first in "
            f"{len(mended) / max(len(found), 1):.1%} of those, "
            f"clean flagged {len(flagged) / clean:.1%}"
        )

    def same_words(self, one: str, other: str) -> bool:
        """Spelling aside: 行なう is as good as 行う."""
        words = ([form.headword for form in self.pipeline.forms(each)] for each in (one, other))
        return one == other or next(words) == next(words)


def as_text(cases: list[PlantedError]) -> str:
    return "\n".join(case.text for case in cases)


def offsets(cases: list[PlantedError]) -> Ints:
    return np.cumsum([0, *(len(case.text) + 1 for case in cases[:-1])])


def reciprocal_ranks(
    found: Corrections, scores: Floats, cases: list[PlantedError], places: Ints
) -> Floats:
    """For a particle, among all corrections of the sentence, and the sentence itself at 0.

    For a pair, as in the paper, among the library's pairs. The written one is first if it is there.
    """
    stream, result = found.stream, []
    sentences, wanted = stream.sentence_of(found.edits.start), stream.sentence_of(places)
    firsts, stops = (np.searchsorted(sentences, wanted, side) for side in ("left", "right"))
    for case, place, first, stop in zip(cases, places, firsts, stops, strict=True):
        edits, own = found.edits.only(np.arange(first, stop)), scores[first:stop]
        rivals, as_written = np.ones(len(own), np.bool_), 0.0
        if case.trait != "spelt":
            is_here = (edits.slot == place + 1) | (edits.predicate == place)
            rivals = is_here & np.isin(edits.kind, [ErrorKind.NOUN, ErrorKind.VERB])
            as_written = -np.inf
        new = stream.traits[case.trait][edits.new[:, 0]]
        is_right = rivals & (edits.start == place) & (new == case.right) & (edits.size > 0)
        if case.is_clean or is_right.any():
            right = as_written if case.is_clean else own[is_right].max()
            result.append(1 / (1 + (own[rivals] > right).sum() + (as_written > right)))
        else:
            result.append(0)
    return np.array(result)


def ranking(trial: Trial, model: UsageModel, cases: list[PlantedError]) -> str:
    found, reranked, places = trial.weigh(model, cases)
    is_clean = np.array([case.is_clean for case in cases])
    lines = []
    for name, scores in (("trigrams", found.base), ("reranked", reranked)):
        each = reciprocal_ranks(found, scores, cases, places)
        parts = (("all", each), ("errors", each[~is_clean]), ("clean", each[is_clean]))
        cells = (f"{label} {np.mean(part == 1):6.1%} {part.mean():.3f}" for label, part in parts)
        lines.append(f"  {name}, rank 1 and MRR: {'   '.join(cells)}")
    return "\n".join(lines)


def drops_alone(trial: Trial, cases: list[PlantedError]) -> str:
    """With the threshold that suits these very sentences best, and flags a tenth of the clean."""
    found, _, places = trial.weigh(trial.model, cases)
    suspects, is_clean = found.suspects, np.array([case.is_clean for case in cases])
    line = np.cumsum(found.stream.at("surface") == hash_strings(["。"]))[suspects.bigram - 1]
    steepest, at_error = np.zeros((2, len(cases)))
    np.maximum.at(steepest, line, suspects.excess)
    marks_it = np.isin(places[line] - suspects.bigram, [0, 1])
    np.maximum.at(at_error, line, suspects.excess * marks_it)
    return f"found {np.mean(at_error[~is_clean] > np.quantile(steepest[is_clean], 0.9)):.1%}"


def measure(trial: Trial) -> None:
    cases = trial.wrong_particles()
    print(f"Corpus: {trial.stats.size:,} words, {len(trial.stats.library.entries.noun):,} pairs")
    print(f"\nWrong particles, {len(cases):,} sentences\n  check: {trial.check(cases)}")
    print(f"  drops alone, with 10% of clean flagged: {drops_alone(trial, cases)}")
    print(ranking(trial, trial.model, cases), flush=True)

    small = copy.copy(trial.stats)
    small.library = small.library.commonest(small.traits, PAPERS_LIBRARY)
    models = {f"{PAPERS_LIBRARY} pairs": replace(trial.model, stats=small), "whole": trial.model}
    for word in ("verb", "noun"):
        for alike in (True, False):
            title = f"Swapped {word}s, for {'one of its class' if alike else 'any other'}"
            cases = trial.swaps(word, alike, small.library)
            for name, model in models.items():
                print(f"\n{title}, {len(cases)} sentences of the commonest pairs; library: {name}")
                print(ranking(trial, model, cases))
            if not alike:
                continue
            print(f"  check: {trial.check(cases)}")
            cases = trial.swaps(word, alike, None)
            print(f"\n{title}, {len(cases)} sentences of any pairs; library: whole")
            print(
                f"{ranking(trial, trial.model, cases)}\n  check: {trial.check(cases)}", flush=True
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="UTF-8 text files, a sentence a line")
    parser.add_argument("--thesaurus", type=Path, help="a Bunrui Goi Hyo database")
    parser.add_argument("--keep", type=Path, help="keep the corpus in this file, or use it again")
    parser.add_argument("--tuning", action="store_true", help="measure on the files for tuning")
    arguments = parser.parse_args()
    files = sorted(arguments.folder.glob("*.txt"))
    tuning, reported = files[4::7], files[5::7]
    if not reported:
        parser.error(f"{arguments.folder} needs at least six .txt files")
    held = tuning if arguments.tuning else reported
    print("Held out:", *(file.name for file in held))
    with tempfile.TemporaryDirectory() as folder:
        corpus = nlri.Corpus(arguments.keep or Path(folder, "corpus.nlri"))
        if not corpus.path.exists():
            kept = [file for file in files if file not in tuning + reported]
            corpus.add(kept, settings=nlri.Settings(thesaurus=arguments.thesaurus))
        measure(Trial(corpus, held))
        gc.collect()  # This closes the corpus file; Windows deletes none that is open.


if __name__ == "__main__":
    main()
