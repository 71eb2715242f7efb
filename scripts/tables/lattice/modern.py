"""What today's prose needs that old stories do not teach: its nouns, and its usual readings."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from nlri._dictionary.units import LexiconRow
from nlri._model.word import bare
from nlri._text.characters import has_kanji

from .corpus import LabelledSentences, Trust, sound
from .dictionaries import Edict
from .readers import agreed_sound
from .teacher import EDGE
from .vocabulary import TrainingVocabulary, WordSpelling, base_reading

_FRAMES = ("{} は 、", "その {} を 、", "また 、 {} の", "それ と {} が", "{} に", "これ も {} と")
# A noun stands in one frame for each of these rates, per million words of Wikipedia, that it has.
_RATES = (0.05, 0.5, 5)
_APART = ("名詞-固有名詞", "名詞-数詞", "接尾辞")
# In tenths of a nat: how much more than the usual reading another one costs at least.
_SURCHARGE = 25
# A reading is usual too if labelled text of today has it in this share of the usual one's places.
_ALSO_USUAL = 0.3


def nouns_in_frames(vocabulary: TrainingVocabulary) -> LabelledSentences:
    """Wikipedia's nouns, which teach that 晩春 is one unit although 晩 and 春 are far commoner."""
    tokens, seen = vocabulary.tokens, vocabulary.seen
    commonest = {tokens[n].surface: n for n in seen.argsort(stable=True)[-2000:].tolist()}
    by_rate = vocabulary.rates.argsort(stable=True)
    nouns = {
        tokens[n].surface: n
        for n in by_rate[vocabulary.rates[by_rate] >= _RATES[0]].tolist()
        if tokens[n].tag.startswith(("名詞-普通名詞", "名詞-固有名詞"))
        and len(tokens[n].surface) > 1
        and has_kanji(tokens[n].surface[-1])
    }
    drawn = [n for n in nouns.values() for least in _RATES if vocabulary.rates[n] >= least]
    numbers = []
    for index, noun in enumerate(drawn):
        frame = _FRAMES[index % len(_FRAMES)].split()
        numbers += [*(noun if each == "{}" else commonest[each] for each in frame), EDGE]
    return LabelledSentences.of(numbers, Trust.TAG)


def usual_readings(
    vocabulary: TrainingVocabulary, edict: Edict, labelled: LabelledSentences
) -> dict[str, set[str]]:
    """For spellings that stories also read in a way of their own: 他人 ひと, 眼球 めだま.

    An author who means such a reading gives ruby. `labelled` is text of today.
    """
    given = Counter[tuple[str, str]]()
    for number in labelled.tokens[labelled.trust == Trust.GOLD].tolist():
        given[vocabulary.tokens[number].lemma, base_reading(vocabulary.tokens[number])] += 1
    homographs: dict[str, list[WordSpelling]] = defaultdict(list)
    for word in vocabulary.wanted():
        token = word.token
        if len(token.lemma) > 1 and has_kanji(token.lemma) and not token.tag.startswith(_APART):
            homographs[token.lemma].append(word)
    found = {}
    for spelling, words in homographs.items():
        readings = {base_reading(word.token): word for word in words}
        usual = {each for each in readings if (spelling, each) in edict.common}
        if not usual and sum(w.rate - w.seen / vocabulary.millions for w in words) > 0:
            listed = readings.keys() & edict.readings.get(spelling, ())
            usual = {each for each in listed if readings[each].token.headword == spelling}
        usual = {
            each for each in usual if len(readings) > 1 and sound(each) == agreed_sound(spelling)
        }
        if usual:
            least = max(1, *(_ALSO_USUAL * given[spelling, each] for each in usual))
            found[spelling] = usual | {each for each in readings if given[spelling, each] >= least}
    return found


def with_usual_readings_first(
    rows: Sequence[LexiconRow], usual: Mapping[str, set[str]]
) -> list[LexiconRow]:
    """A usual reading becomes as cheap as any, so that its spelling is as likely as before."""
    homographs: dict[str, list[int]] = defaultdict(list)
    for at, row in enumerate(rows):
        is_bound = row.lemma or row.spelling or row.group.endswith("連濁")
        if row.surface in usual and not is_bound and not row.tag.startswith(_APART):
            homographs[row.surface].append(at)
    costs = [int(row.cost) for row in rows]
    for spelling, places in homographs.items():
        rare = [at for at in places if bare(rows[at].reading) not in usual[spelling]]
        best = min({*places} - {*rare}, key=lambda at: (costs[at], at), default=None)
        if best is not None:
            costs[best] = min(costs[at] for at in places)
            for at in rare:
                costs[at] = max(costs[at], costs[best] + _SURCHARGE)
    return [row._replace(cost=str(cost)) for row, cost in zip(rows, costs, strict=True)]
