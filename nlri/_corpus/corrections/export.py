"""Corrections as a user's dictionary, and corrected text as a gold file or as CoNLL-U."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from nlri._corpus.columns import unwrapped
from nlri._corpus.corrections import history
from nlri._corpus.corrections.correction import BASIC_FIELDS, Correction
from nlri._corpus.fingerprints import cell_of
from nlri._corpus.store.snapshot import Snapshot
from nlri._files.output import open_output, write_chunks
from nlri._files.places import Located
from nlri._files.tables import Tables
from nlri._model.errors import OptionError, check_choice, warn
from nlri._model.fields import Form
from nlri._model.messages import Message
from nlri._model.settings import StrPath
from nlri._text.characters import HIRAGANA, without_spaces

KINDS = ("dictionary", "gold", "conllu")

_NOT_A_TABLE = Message(
    "export.not-a-table", "this export is tab-separated text; name it .tsv or .conllu"
)
_NO_SENTENCES = Message(
    "export.no-sentences", "{--checked} chooses sentences, and a dictionary has none"
)
_FORMULA_LEFT_OUT = Message(
    "export.formula", "{surface} is left out, since Excel would take it for a formula; export .tsv"
)
_SPLIT = Message(
    "export.split",
    "a split became a row for each part, which makes it a word in other compounds too",
)
_LEFT_OUT = Message(
    "export.left-out",
    "left out, as a dictionary cannot say them: {count} confirmed or for one place, "
    "some places or a row",
)
_IN_DOUBT = Message(
    "export.in-doubt",
    "{count:,} of these words are still in doubt; {--checked} leaves their sentences out",
)
_NONE_CHECKED = Message(
    "export.none-checked", "no sentence has both a correction and no word left in doubt"
)

# A dictionary row would make this a word wherever it stands, even inside other words.
_FRAGMENT = re.compile(f".|[{HIRAGANA}]{{2}}")
_FORMULA = re.compile("[-=+@－＝＋＠]")


class _Sentence(NamedTuple):
    """`spaced` says of each word whether a space follows it."""

    document: str
    number: int
    forms: list[Form]
    spaced: list[bool]

    def text(self, spell: Callable[[str], str]) -> str:
        words = zip(self.forms, self.spaced, strict=True)
        return "".join(spell(form.surface) + " " * spaced for form, spaced in words)


def export(snapshot: Snapshot, kind: str, output: StrPath | None, *, checked: bool) -> None:
    check_choice("export", kind, KINDS)
    ending = Path(output or "").suffix.lower()
    if ending == ".xlsx" or (ending == ".csv" and kind != "dictionary"):
        raise OptionError(Located(str(output), _NOT_A_TABLE))
    if kind == "dictionary":
        if checked:
            raise OptionError(_NO_SENTENCES)
        chunks = _dictionary(history.in_force(snapshot.database), as_csv=ending == ".csv")
    else:
        chunks = (_gold if kind == "gold" else _conllu)(_sentences(snapshot, checked))
    with open_output(output, inputs=[snapshot.database.path]) as file:
        write_chunks(file, chunks)


def _dictionary(corrections: list[Correction], *, as_csv: bool) -> Iterator[str]:
    text = io.StringIO("\ufeff" if as_csv else "")
    text.seek(0, io.SEEK_END)
    writer = csv.writer(text) if as_csv else csv.writer(text, delimiter="\t", lineterminator="\n")
    writer.writerow(["surface", *BASIC_FIELDS])
    for surface, values in _entries(corrections).items():
        cells = [surface, *(values.get(name, "") for name in BASIC_FIELDS)]
        if as_csv and any(map(_FORMULA.match, cells)):
            warn(_FORMULA_LEFT_OUT.fill(surface=surface))
        else:
            writer.writerow(cells)
    yield text.getvalue()


def _entries(corrections: list[Correction]) -> dict[str, dict[str, str]]:
    """A row of a dictionary holds everywhere, so only corrections that do can become rows."""
    entries: dict[str, dict[str, str]] = {}
    general = [
        each for each in corrections if each.scope in ("all", "word") and each.kind != "confirm"
    ]
    for correction in general:
        if len(correction.pieces) > 1:
            entries.pop(correction.text, None)
        for piece in correction.pieces:
            if (
                piece.values
                or len(correction.pieces) == 1
                or not _FRAGMENT.fullmatch(piece.surface)
            ):
                entries.setdefault(piece.surface, {}).update(
                    (name, cell_of(value)) for name, value in piece.said
                )
    if any(len(each.pieces) > 1 for each in general):
        warn(_SPLIT)
    if left_out := len(corrections) - len(general):
        warn(_LEFT_OUT.fill(count=left_out))
    return entries


def _sentences(snapshot: Snapshot, checked: bool) -> Iterator[_Sentence]:
    doubted = np.fromiter(snapshot.forms.column("doubt"), bool)
    doubts = written = 0
    for passage in snapshot.passages():
        ids, sentences = passage.ids, passage.sentences
        spaced = passage.starts[1:] > passage.ends[:-1]
        corrected = set(passage.patch.words[2].tolist())
        firsts = np.flatnonzero(np.diff(sentences, prepend=-1)).tolist()
        for first, stop in pairwise([*firsts, len(passage)]):
            number, own_doubts = int(sentences[first]), int(doubted[ids[first:stop]].sum())
            if checked and (own_doubts or number not in corrected):
                continue
            doubts, written = doubts + own_doubts, written + 1
            forms = [snapshot.forms[id] for id in ids[first:stop].tolist()]
            gaps = [*spaced[first : stop - 1].tolist(), False]
            yield _Sentence(passage.outline.name, number, forms, gaps)
    if doubts:
        warn(_IN_DOUBT.fill(count=doubts))
    if checked and not written:
        warn(_NONE_CHECKED)


def _gold(sentences: Iterable[_Sentence]) -> Iterator[str]:
    for sentence in sentences:
        yield f"# {sentence.text(without_spaces)}\n"
        for form in sentence.forms:
            yield (
                "\t".join(map(without_spaces, (form.surface, form.reading, form.lemma, form.pos)))
                + "\n"
            )
        yield "\n"


def _conllu(sentences: Iterable[_Sentence]) -> Iterator[str]:
    """With no syntax: heads and relations are left open."""
    rows = Tables().rows("pos-names.tsv", "pos", "unidic", "universal")
    tags = {row.text("pos"): (row.text("universal"), row.cells["unidic"] or "_") for row in rows}
    document, count = None, 0
    for sentence in sentences:
        if sentence.document != document:
            document, count = sentence.document, count + 1
            yield f"# newdoc id = {_token(document)}\n"
        yield f"# sent_id = d{count}-s{sentence.number}\n# text = {sentence.text(_token)}\n"
        for number, (form, spaced) in enumerate(
            zip(sentence.forms, sentence.spaced, strict=True), 1
        ):
            words = _token(form.surface), _token(form.lemma) or "_"
            universal, unidic = tags[form.pos]
            classes = "PROPN" if form.origin == "proper" else universal, unidic
            yield "\t".join([str(number), *words, *classes, *"____", _remarks(form, spaced)]) + "\n"
        yield "\n"


def _token(text: str) -> str:
    """Universal Dependencies wants NFC, and allows single spaces within a word: New York."""
    return unicodedata.normalize("NFC", " ".join(unwrapped(text).split()))


def _remarks(form: Form, spaced: bool) -> str:
    remarks = {
        "Headword": form.headword,
        "LUWBILabel": "B",
        "Reading": form.reading,
        "SpaceAfter": "" if spaced else "No",
        "Thesaurus": ",".join(form.thesaurus),
    }
    # The escapes are those that Universal Dependencies uses in this column.
    escaped = {k: _token(v).replace("\\", r"\\").replace("|", r"\p") for k, v in remarks.items()}
    return "|".join(f"{name}={value}" for name, value in escaped.items() if value) or "_"
