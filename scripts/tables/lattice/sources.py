"""All the training text, labelled by the teacher and bettered by what people and haqumei say."""

import lzma
import re
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from nlri._analysis.word_lists import WordLists
from nlri._dictionary.unidic import UnidicToken
from nlri._files.tables import Tables
from nlri._text.characters import has_kanji, to_hiragana

from . import new_words
from .aozora import Work, works
from .conventions import Conventions
from .corpus import LabelledSentences, Ruby, Trust, rubies_of, sound
from .dictionaries import Edict
from .old_kana import spelt_out
from .referee import Referee
from .relabelling import Reading, Relabeller
from .teacher import EDGE, Teacher, Tokens, plain
from .texts import LabelledSpan, Sentence, TrainingTexts, text_of

# Of the works, one in so many is never learnt from, and one in so many is read by haqumei too.
_HELD_OUT, _REREAD = 25, 8
# Ruby on less of a work's kanji stands where a reading is unexpected.
_DENSE = 0.3
_FULL_STOPS = ("。", "!", "?")
_CLOSERS = ("」", "』", ")", "!", "?", "と", "っ")


class Story(NamedTuple):
    """A work as the teacher cuts it. `kind` is children or prose."""

    kind: str
    is_held_out: bool
    cut: np.ndarray
    readings: list[Reading]
    trust: Trust

    @property
    def corpus_name(self) -> str:
        return f"held-out {self.kind}" if self.is_held_out else self.kind


def is_held_out(work: Work) -> bool:
    return zlib.crc32(work.title.encode()) % _HELD_OUT == 0


class Sources:
    def __init__(self, texts: TrainingTexts, root: Path, tokens: Tokens, edict: Edict) -> None:
        self._texts, self._tokens, self._edict = texts, tokens, edict
        self._teacher = Teacher(root, tokens, texts.new_forms)
        self._relabeller = Relabeller(tokens)
        self._by_place = WordLists.load(Tables()).read_by_place

    def corpora(self) -> dict[str, LabelledSentences]:
        texts, tokens, relabeller = self._texts, self._tokens, self._relabeller
        stories = [
            self._story(kind, work)
            for kind in ("children", "prose")
            for work in works(texts.stories(kind))
        ]
        self._add_new_words([each for each in stories if not each.is_held_out])
        labelled = self._labelled_by_people()
        read = [relabeller.read(each.cut, each.readings, each.trust) for each in stories]
        encyclopedia = LabelledSentences.of(self._teacher.cut(texts.encyclopedia))
        witnesses = [encyclopedia, *map(labelled.get, ("wikipedia", "everyday", "written"))]
        witnesses += (c for each, c in zip(stories, read, strict=True) if not each.is_held_out)
        referee = Referee(tokens, relabeller, self._edict, LabelledSentences.joined(witnesses))
        conventions = Conventions(tokens, relabeller, self._teacher, labelled["news"])
        long = self._mended_long_texts(stories, read, encyclopedia, referee, conventions)
        return self._mended_sentences(labelled, referee, conventions) | {
            name: self._in_sentences(LabelledSentences.joined(each)) for name, each in long.items()
        }

    def _add_new_words(self, stories: Sequence[Story]) -> None:
        tokens, relabeller, edict = self._tokens, self._relabeller, self._edict
        rubies = [(each.cut, each.readings) for each in stories]
        relabeller.add([*new_words.from_edict(edict, tokens, relabeller, self._texts.dictionaries)])
        relabeller.add([*new_words.from_ruby(rubies, tokens, relabeller, edict)])

    def _mended_long_texts(
        self,
        stories: Sequence[Story],
        read: Sequence[LabelledSentences],
        encyclopedia: LabelledSentences,
        referee: Referee,
        conventions: Conventions,
    ) -> dict[str, list[LabelledSentences]]:
        """The second reader is slow, and reads only a part of them."""
        parts = defaultdict(list)
        for index, story in enumerate(stories):
            corpus = referee.mended(read[index])
            if index % _REREAD == 0 and story.trust == Trust.RUBY:
                corpus = referee.with_second_reader(corpus)
            parts[story.corpus_name].append(conventions.applied(corpus, is_story=True))
        whole = referee.mended(encyclopedia)
        parts["encyclopedia"] = [
            conventions.applied(referee.with_second_reader(whole.share(0, 1, 3))),
            conventions.applied(whole.share(1, 3, 3)),
        ]
        return parts

    def _mended_sentences(
        self, labelled: dict[str, LabelledSentences], referee: Referee, conventions: Conventions
    ) -> dict[str, LabelledSentences]:
        corpora = labelled | {"nouns": LabelledSentences.of(self._teacher.cut(self._texts.drills))}
        for name in ("news", "nouns"):
            corpora[name] = referee.with_second_reader(referee.mended(corpora[name]))
        for name in corpora:
            if name.endswith(("wikipedia", "everyday", "written", "nouns", "edict")):
                corpora[name] = conventions.applied(referee.mended(corpora[name]))
        return corpora

    def _story(self, kind: str, work: Work) -> Story:
        cut, kanji = self._teacher.cut(work.lines), re.findall("[一-龥]", "".join(work.lines))
        readings = list(self._relabeller.readings(cut, work.rubies))
        is_dense = sum(end - start for start, end, _ in work.rubies) > _DENSE * len(kanji)
        if not is_dense:
            readings = self._relabeller.spread(cut, readings, self._by_place)
        is_gold = is_dense or is_held_out(work)
        return Story(kind, is_held_out(work), cut, readings, Trust.GOLD if is_gold else Trust.RUBY)

    def _labelled_by_people(self) -> dict[str, LabelledSentences]:
        texts = self._texts
        gold = {
            "news": LabelledSentences.joined(self._news()),
            "speeches": self._speeches(),
            "wikipedia": self._with_pieces(texts.readings),
            "everyday": self._with_sounds(texts.everyday_lines),
        }
        corpora = {
            "glossed": self._with_pieces(texts.glossed),
            "written": self._written(),
            "speech": self._speech(),
            "edict": self._with_pieces([[LabelledSpan(*each)] for each in self._edict.phrases()]),
        }
        # The last tenth of each is never learnt from.
        for name, corpus in gold.items():
            is_kept = corpus.sentence_ids() < 0.9 * corpus.sentence_ids()[-1]
            corpora |= {name: corpus.take(is_kept), f"held-out {name}": corpus.take(~is_kept)}
        return corpora

    def _read(self, cut: np.ndarray, rubies: Sequence[Ruby]) -> LabelledSentences:
        readings = self._relabeller.readings(cut, rubies)
        return self._relabeller.read(cut, readings, Trust.GOLD, coin=True)

    def _in_sentences(self, corpus: LabelledSentences) -> LabelledSentences:
        """With an edge behind each sentence of a paragraph, and without empty lines."""
        surfaces = np.array([token.surface for token in self._tokens], object)
        stops, closes = (np.isin(surfaces, each)[corpus.tokens] for each in (_FULL_STOPS, _CLOSERS))
        at = np.flatnonzero(stops[:-1] & ~closes[1:]) + 1
        corpus = LabelledSentences(
            np.insert(corpus.tokens, at, EDGE), np.insert(corpus.trust, at, Trust.TEACHER)
        )
        is_edge = corpus.tokens == EDGE
        return corpus.take(~(is_edge & np.append(True, is_edge[:-1])))

    def _with_sounds(self, lines: Iterable[tuple[str, str]]) -> LabelledSentences:
        parts = []
        for text, heard in lines:
            cut = self._teacher.cut([text])
            rubies = list(rubies_of([self._tokens[number] for number in cut], heard))
            parts.append(self._read(cut, rubies))
        return LabelledSentences.joined(parts)

    def _with_pieces(self, sentences: Sequence[Sentence]) -> LabelledSentences:
        rubies = [
            (start, start + len(piece.surface), piece.reading)
            for start, piece in _placed(sentences)
            if piece.reading and has_kanji(piece.surface)
        ]
        cut = self._teacher.cut(map(text_of, sentences))
        return self._read(cut, rubies)

    def _written(self) -> LabelledSentences:
        """Our own sentences. A word in kana whose headword they give is put into kanji."""
        sentences = self._texts.everyday_senses + self._texts.everyday_words
        corpus, by_lemma = self._with_pieces(sentences), defaultdict(list)
        for number in self._tokens.costs:
            by_lemma[self._tokens[number].lemma].append(number)
        lengths = [len(self._tokens[number].surface) for number in corpus.tokens]
        places = {start: place for place, start in enumerate(accumulate(lengths, initial=0))}
        for start, piece in _placed(sentences):
            if piece.headword and (at := places.get(start)) is not None:
                number = self._relabeller.in_kanji(corpus.tokens[at], piece.headword, by_lemma)
                corpus.tokens[at] = number or corpus.tokens[at]
                corpus.trust[at] = Trust.GOLD if number else Trust.NOTHING
        return corpus

    def _speech(self) -> LabelledSentences:
        """Our own lines of talk. The teacher names each unit, between the cuts that they give."""
        parts = []
        for line in self._texts.speech:
            cut = self._teacher.cut(["".join(surface for surface, _ in line)])
            parts.append(self._relabeller.cut_so(cut.tolist(), line))
        return LabelledSentences.joined(parts)

    def _news(self) -> Iterator[LabelledSentences]:
        path = self._texts.data / "gold" / "gsd-train-short-units.conllu.xz"
        for block in lzma.decompress(path.read_bytes()).decode().split("\n\n"):
            rows = (line.split("\t") for line in block.split("\n") if line[:1].isdigit())
            if gold := [(plain(row[1]), row[2], row[4]) for row in rows if plain(row[1])]:
                cut = self._teacher.cut(["".join(surface for surface, _, _ in gold)])
                yield self._relabeller.tagged(cut.tolist(), gold)

    def _speeches(self) -> LabelledSentences:
        """OpenCHJ's speeches of the 1880s."""
        path, numbers = self._texts.data / "gold" / "old-train.tsv.xz", []
        lines = lzma.decompress(path.read_bytes()).decode().splitlines()
        rows = [line.split("\t") for line in lines]
        for front, row in pairwise([rows[0], *rows]):
            if row[0] != front[0] or front[5] == "。":
                numbers += [EDGE] * (numbers[-1] != EDGE)
            # An iteration mark needs the character in front of it.
            if surface := plain(front[5][-1:] + row[5])[len(plain(front[5][-1:])) :]:
                numbers.append(self._relabeller.known_as(_spoken_token(surface, *row[6:13])))
        return LabelledSentences.of([*numbers, EDGE], Trust.GOLD)


def _spoken_token(surface: str, lexeme: str, *cells: str) -> UnidicToken:
    lexeme_reading, tag, kind, form, pronounced, origin = cells
    base, heard = to_hiragana(lexeme_reading), to_hiragana(pronounced)
    reading = base if sound(base) == sound(heard) else spelt_out(heard)
    lexeme, origin = lexeme.partition("-")[0], origin if len(origin) == 1 else ""
    lemma = (lexeme, base, "") if form else (surface, reading, heard)
    return UnidicToken(surface, reading, heard, tag, kind, form, *lemma, lexeme, base, origin)


def _placed(sentences: Sequence[Sentence]) -> Iterator[tuple[int, LabelledSpan]]:
    at = 0
    for sentence in sentences:
        for piece in sentence:
            yield at, piece
            at += len(piece.surface)
        at += 1
