"""The derived tables of the default engine as text, each with its credits."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from nlri._dictionary.units import LexiconRow
from nlri._engine.lattice.connections import NARROW
from nlri._engine.lattice.vectors import SINGLE_INPUTS

from ..paper_teacher import write_table
from .vocabulary import FUNCTION_TAGS

_WEIGHT_COLUMNS = ("template", "values", "label", "weight")
_COLUMNS = {
    "old-kanji": ("old", "new"),
    "lexicon": LexiconRow._fields,
    "costs": ("class", "after_space", "costs"),
    "pairs": ("word", "cost", "followers"),
    "styles": ("style", "spelling", "cost"),
    "genres": ("surface", "weight"),
    "compounds": ("compound", "reading"),
    "vectors": ("kind", "name", "values"),
} | dict.fromkeys(("senses", "joins", "tags", "doubts"), _WEIGHT_COLUMNS)
_GSD = "UD Japanese GSD (NINJAL and Megagon Labs; CC BY-SA 4.0)"
_UNIDIC = "UniDic 3.1.1 (the UniDic Consortium; BSD)"
_EDICT = "EDICT (EDRDG; CC BY-SA 4.0)"
_TEXTS = "the training text that ../README.md names with its licences (CC BY-SA 4.0 as a whole)"
_NOTES = {
    "old-kanji": "Old kanji, which are looked up under their new forms. From the jōyō kanji list.",
    "lexicon": f"Short units. From {_UNIDIC} and {_EDICT}, with frequencies from TUBELEX and"
    f" wikipedia-word-frequency-clean (BSD-3-Clause), and costs learnt from {_TEXTS}.",
    "costs": f"What each class costs behind each other. Learnt from {_TEXTS}.",
    "pairs": f"What each word costs behind each other. Learnt from {_TEXTS}, and from {_EDICT}.",
    "styles": f"What each way of spelling costs in each kind of sentence. Learnt from {_TEXTS}.",
    "genres": f"How much a unit speaks for a report against a story. Counted in {_TEXTS}.",
    "senses": f"Which reading or headword a spelling has. Learnt from {_TEXTS}.",
    "vectors": f"What a sentence says of a reading or headword in it. Learnt from {_TEXTS}.",
    "compounds": "Compounds that are not read as their parts are. From SudachiDict (Works"
    f" Applications; Apache-2.0), {_EDICT}, Japan Post's addresses, and {_TEXTS}.",
    "joins": f"Whether a unit continues the word in front of it. Learnt from {_GSD} and our"
    " model-labelled sentences.",
    "tags": f"The part of speech of a word. Learnt from {_GSD}.",
    "doubts": f"How likely a unit is to be wrong. Fitted to the held-out part of {_TEXTS}.",
}
_AFTER_SPACE = 40


def write(out: Path, name: str, rows: Iterable[Iterable[object]]) -> None:
    notes = f"{_NOTES[name]}\nMade by scripts/tables; ../README.md explains the columns."
    write_table(out / "derived" / f"{name}.tsv", notes, [_COLUMNS[name], *rows])


def write_matrix(out: Path, classes: Sequence[str], matrix: np.ndarray) -> None:
    costs = (
        " ".join(map(str, row)) for row in matrix.clip(-NARROW, NARROW).round().astype(int).tolist()
    )
    after_space = (_AFTER_SPACE * name.startswith((*FUNCTION_TAGS, "接尾辞")) for name in classes)
    write(out, "costs", zip(classes, after_space, costs, strict=True))


def write_blank_model(out: Path, rows: Sequence[LexiconRow], classes: Sequence[str]) -> None:
    """A model that has its words, and has learnt nothing."""
    for name in _COLUMNS.keys() - {"old-kanji"}:
        write(out, name, rows if name == "lexicon" else ())
    kinds = "word", "sense", "output", *["hidden"] * (SINGLE_INPUTS + 2)
    write(out, "vectors", ((kind, "", 0) for kind in kinds))
    write_matrix(out, classes, np.zeros((len(classes),) * 2))
