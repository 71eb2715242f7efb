"""An engine's accuracy on a gold file."""

from collections.abc import Iterator
from dataclasses import replace

from nlri._analysis.pipeline import Pipeline
from nlri._api.command import command
from nlri._model.errors import NlriError, check_choice, warn
from nlri._model.messages import Message
from nlri._model.options import Option
from nlri._model.settings import DEFAULT_SETTINGS, Settings, StrPath
from nlri._render.engine import EngineReport
from nlri._render.evaluation import Evaluation
from nlri._render.fields import Fields, with_fields
from nlri._render.report import Record, Report
from nlri._sources.document import Document, Outline
from nlri._stats.accuracy import treebank
from nlri._stats.accuracy.gold import Label, Sentence, check_words, read_lines, read_tsv
from nlri._stats.accuracy.scores import MEASURES, Figure, Miss, Scores, is_by_lexeme
from nlri._text.characters import without_spaces

_NO_MISSES = "doubted", "rows"


@command(
    Message("help.evaluate", "Measure an engine's accuracy on text whose right analysis is known."),
    without=["lines", "column", "page_pattern", "spaces", "sheet", "pages", "lesson_level"],
    gold=Option(
        Message("help.evaluate.gold", "A gold TSV or UD Japanese CoNLL-U file."),
        "GOLD",
        positional=True,
    ),
    misses=Option(
        Message(
            "help.evaluate.list-misses",
            "List where a measure fails, such as words, reading, pos, lemma, counted or tag.",
        ),
        "MEASURE",
    ),
    allow_q=Option(Message("help.evaluate.allow-q", "Let auxiliary-or-particle pass for either.")),
)
def evaluate(
    gold: StrPath,
    *,
    misses: str | None = None,
    allow_q: bool = False,
    fields: Fields | None = None,
    settings: Settings = DEFAULT_SETTINGS,
) -> Report[Record]:
    """Measure an engine on a gold TSV or a UD Japanese CoNLL-U file, perhaps packed (.gz, .xz).

    There is a row for each measure that the file allows: `measure`, `percent`, `hits`, `out_of`.
    A TSV of UniDic's lexemes is measured in short units, whatever the settings' `unit`.
    With `misses`, the name of a measure, the rows are instead the places where it fails.
    `allow_q` lets the 1980 engine's auxiliary-or-particle pass for either in `pos_paper`.
    """
    if misses is not None:
        check_choice("misses", misses, [each for each in MEASURES if each not in _NO_MISSES])
    sentences = _read(gold, settings)
    if is_by_lexeme(sentences):
        settings = replace(settings, unit="short")
    pipeline = Pipeline(settings)
    scores = Scores(sentences, list(_found_words(sentences, pipeline)), allow_q=allow_q)
    facts = {"gold": str(gold).replace("\\", "/").rpartition("/")[2], "misses": misses}
    if misses is None:
        rows = [figure._asdict() for figure in scores.figures()]
        return with_fields(
            Evaluation("evaluate", Figure._fields, rows, pipeline, gold, facts), fields
        )
    rows = [miss._asdict() for miss in scores.misses(misses)]
    return with_fields(EngineReport("misses", Miss._fields, rows, pipeline, gold, facts), fields)


def _read(path: StrPath, settings: Settings) -> list[Sentence]:
    lines, name = read_lines(path, settings.encoding), str(path)
    if not treebank.is_conllu(lines):
        sentences = list(read_tsv(lines, name))
    else:
        sentences = list(treebank.read_conllu(lines, name, short=settings.unit == "short"))
        if settings.unit == "word" and not treebank.has_long_units(lines):
            warn(
                Message(
                    "gold.no-long-units",
                    "{name}: no long-unit labels, so its short units were joined by plain rules,"
                    " which err too; {--unit} short measures against the file as it is",
                    name=name,
                )
            )
    for sentence in sentences:
        check_words(sentence, name)
    if not any(
        word.pos or word.reading or word.tag for sentence in sentences for word in sentence.words
    ):
        raise NlriError(
            Message(
                "gold.empty",
                "{name}: nothing to measure; give words with readings or parts of speech",
                name=name,
            )
        )
    return sentences


def _found_words(sentences: list[Sentence], pipeline: Pipeline) -> Iterator[Label]:
    lines = "".join(f"{sentence.text}\n" for sentence in sentences)
    for passage in pipeline.passages([Document(Outline("gold"), lines)]):
        for form in map(passage.form, range(len(passage))):
            word = Label(
                without_spaces(form.surface), form.reading, form.lemma, form.pos, form.doubt or ""
            )
            yield word._replace(lexeme=form.lexeme, tag=form.tag or "")
