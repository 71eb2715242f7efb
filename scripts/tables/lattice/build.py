"""Builds the tables of the default engine, from the public data to the files that are shipped."""

import lzma
import os
import shutil
import tempfile
from pathlib import Path
from unittest.mock import patch

from .dictionaries import Edict
from .material import Material
from .sources import Sources
from .teacher import Tokens
from .texts import TrainingTexts
from .training import Trainer

# Bytes, from which a table is stored compressed.
_LARGE = 500_000


def build(data: Path, out: Path) -> None:
    texts, root = TrainingTexts(data), data / "debian"
    tokens, edict = Tokens.read(root), Edict(root)
    corpora = Sources(texts, root, tokens, edict).corpora()
    # Half-made tables stay out of the project, and their compiled forms out of the cache.
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        patch.dict(os.environ, NLRI_CACHE=str(Path(folder, "cache"))),
    ):
        blank, learnt = Path(folder, "blank"), Path(folder, "learnt")
        material = Material.of(tokens, tokens.costs, corpora, texts, edict, blank)
        shutil.copytree(blank, learnt)
        Trainer(texts, edict, material, blank, learnt).train()
        install(learnt, out)


def install(learnt: Path, out: Path) -> None:
    for path in sorted((learnt / "derived").iterdir()):
        table, target = path.read_bytes(), out / "derived" / path.name
        if len(table) >= _LARGE:
            table, target = lzma.compress(table), target.with_suffix(".tsv.xz")
        target.write_bytes(table)
        for stale in {*target.parent.glob(f"{path.name}*")} - {target}:
            stale.unlink()
