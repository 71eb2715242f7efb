"""Wording that the built-in model, or a corpus, speaks against."""

from pathlib import Path

from nlri._api.command import command
from nlri._corpus.open import SUFFIX, Sources, Texts, is_corpus
from nlri._corpus.selection import Selection, Where
from nlri._corpus.store.config import AnalysisConfig
from nlri._corpus.store.snapshot import Snapshot
from nlri._model.errors import NlriError, OptionError, warn
from nlri._model.messages import Message
from nlri._model.options import Option
from nlri._model.settings import DEFAULT_SETTINGS, Settings, StrPath
from nlri._render.check import CheckReport
from nlri._render.fields import Fields, with_fields
from nlri._render.report import Record, Report
from nlri._usage.findings import findings
from nlri._usage.loading import Progress, builtin_reference, corpus_reference


@command(
    Message("help.check", "Find wrong particles, verbs and endings, and show what is usual."),
    corpus=Option(
        Message(
            "help.check.corpus",
            "A corpus file of good text to judge by, in place of the built-in model.",
        ),
        "CORPUS",
    ),
    with_builtin=Option(
        Message(
            "help.check.with-builtin", "Judge by the built-in model, with the corpus added to it."
        )
    ),
)
def check(
    sources: Sources,
    *,
    corpus: StrPath | None = None,
    with_builtin: bool = False,
    where: Where | None = None,
    fields: Fields | None = None,
    settings: Settings = DEFAULT_SETTINGS,
    progress: Progress | None = None,
) -> Report[Record]:
    """Find unusual wording. Each finding is a dict.

    It is judged by the built-in model of Japanese, or by the corpus file `corpus`, or with
    `with_builtin` by the model and the corpus's counts together. With a corpus, the sources are
    analysed with its options. One that stands alone has its models built on first use, and after
    it has changed; `progress` is then called with each stage's name, the number of stages that are
    done, and the number of all.
    """
    selection, snapshot = Selection(where=where), None
    texts = Texts(sources, settings, ["thesaurus"])
    if corpus is not None:
        snapshot = _open(corpus)
        config = AnalysisConfig.read(snapshot.database)
        config.check(settings, Path(corpus))
        texts._pipeline = config.pipeline(settings)
    # A fault in the sources shows now, and not after the models are built.
    passages = list(selection.passages(texts))
    if snapshot:
        _warn_if_unlike(texts, snapshot)
    if snapshot and not with_builtin:
        reference = corpus_reference(snapshot, texts._pipeline.tables, progress)
    else:
        _check_fits_builtin(texts)
        reference = builtin_reference(snapshot)
    report = CheckReport(
        [
            finding
            for passage, word, finding in findings(reference, passages)
            if selection.within(passage)[word]
        ],
        sentences=sum(
            len(set(each.sentences[selection.within(each)].tolist())) for each in passages
        ),
        size=reference.model.stats.size,
        language=reference.language,
        is_builtin=reference.is_builtin,
        texts=[texts],
        inputs=[corpus] if corpus else [],
        facts={
            "basis": ["builtin"] * reference.is_builtin + ([Path(corpus).name] if corpus else []),
            **selection.facts,
        },
    )
    return with_fields(report, fields)


def _open(corpus: StrPath) -> Snapshot:
    if not is_corpus(corpus):
        raise NlriError(
            Message(
                "check.no-corpus",
                "{path}: {--corpus} takes a corpus file; make one with: "
                "nlri corpus add NAME{suffix} {path}",
                path=corpus,
                suffix=SUFFIX,
            )
        )
    return Snapshot.open(Path(corpus))


def _warn_if_unlike(texts: Texts, snapshot: Snapshot) -> None:
    if snapshot.provenance and texts.provenance() != [snapshot.provenance]:
        warn(
            Message(
                "check.unlike",
                "{path} was not analysed as the checked text is, which can cause false alarms; "
                "run: nlri corpus reanalyze {path}",
                path=snapshot.database.path,
            )
        )


def _check_fits_builtin(texts: Texts) -> None:
    made = texts.provenance()
    if any("language" in each or each["unit"] != DEFAULT_SETTINGS.unit for each in made):
        raise OptionError(
            Message(
                "check.builtin-unfit",
                "the built-in model is for Japanese in whole words; for another language or for "
                "short units, judge by a corpus of such text alone, given with {--corpus}",
            )
        )
    if any(each["engine"] != DEFAULT_SETTINGS.engine for each in made):
        warn(
            Message(
                "check.builtin-engine",
                "the built-in model was made with the default engine; "
                "another can cause false alarms",
            )
        )
