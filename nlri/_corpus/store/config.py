"""The analysis options of a corpus, kept in it with the files that they name."""

import hashlib
import re
import shutil
import tempfile
import weakref
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path, PureWindowsPath
from typing import TYPE_CHECKING, Any

from nlri._corpus.store.blobs import pack_bytes, unpack_bytes
from nlri._corpus.store.database import Database
from nlri._files.places import error_at
from nlri._files.tables import Tables
from nlri._model.errors import warn
from nlri._model.messages import Message, OptionName
from nlri._model.options import READING_FILES
from nlri._model.settings import DEFAULT_SETTINGS, SETTINGS_OPTIONS, Settings, StrPath
from nlri._sources.files import load

if TYPE_CHECKING:
    from nlri._analysis.pipeline import Pipeline

READING_OPTIONS = tuple(
    name for name, option in SETTINGS_OPTIONS.items() if option.group == READING_FILES
)
_CHOICES = ("engine", "unit", "language")
_FILES = ("dictionary", "tables", "thesaurus")
ANALYSIS_OPTIONS = _CHOICES + _FILES

_NOT_ALIKE = Message(
    "corpus.not-alike",
    "new texts would not be analysed as the old ones were (changed: {changed}); "
    "first run: nlri corpus reanalyze {path}",
)
_THESAURUS_GONE = Message(
    "corpus.thesaurus-gone",
    "its thesaurus {file} is gone; name it with {--thesaurus}, "
    "or do without it by: nlri corpus reanalyze --reset",
)
_OTHER_OPTION = Message(
    "corpus.other-option",
    "the corpus was analysed {how}; leave the option out, "
    "or first give it to: nlri corpus reanalyze {path}",
)
_OTHER_VALUE = Message("corpus.other-value", "with {option} {own}, not {wanted}")
_OTHER_FILE = Message("corpus.other-file", "with another {option}")
_NO_FILE = Message("corpus.no-file", "without {option}")
_FILE_CHANGED = Message(
    "corpus.file-changed",
    "{file} has changed, but the corpus uses its own copy; "
    "to use the new one, reanalyze with {option}",
)


def given(settings: Settings, names: tuple[str, ...] = ANALYSIS_OPTIONS) -> dict[str, Any]:
    """Those of some options that the caller has set."""
    return {name: getattr(settings, name) for name in names if name in settings._given}


@dataclass(frozen=True)
class KeptFile:
    """Two files are equal if their contents are. Of a thesaurus, only a hash is kept."""

    path: str = field(compare=False)
    content: bytes = field(repr=False)

    @property
    def name(self) -> str:
        """Safe to create in a folder, whatever system or person wrote the corpus."""
        name = re.sub(r'[\0-\x1f<>:"|?*]', "_", PureWindowsPath(self.path).name)
        return name if name.strip(". ") else "file"


@dataclass(frozen=True)
class AnalysisConfig:
    engine: str = DEFAULT_SETTINGS.engine
    unit: str = DEFAULT_SETTINGS.unit
    language: str = DEFAULT_SETTINGS.language
    dictionary: tuple[KeptFile, ...] = ()
    tables: tuple[KeptFile, ...] = ()
    thesaurus: tuple[KeptFile, ...] = ()

    @classmethod
    def read(cls, database: Database) -> "AnalysisConfig":
        query = "SELECT path, content FROM files WHERE option = ? ORDER BY id"
        files: dict[str, Any] = {
            option: tuple(
                KeptFile(path, database.unpack(unpack_bytes, content))
                for path, content in database.rows(query, option)
            )
            for option in _FILES
        }
        return cls(**database.fact("settings"), **files)

    def write(self, database: Database, provenance: dict[str, str]) -> None:
        database.set_fact("settings", {name: getattr(self, name) for name in _CHOICES})
        database.set_fact("provenance", provenance)
        database.rows("DELETE FROM files")
        for option in _FILES:
            for file in getattr(self, option):
                content = pack_bytes(file.content)
                database.put("files", option=option, path=storable(file.path), content=content)

    def adopt(self, database: Database, provenance: dict[str, str]) -> None:
        """Become the config of an empty corpus; any other must have been analysed just so."""
        stored = database.fact("provenance")
        if not database.value("SELECT EXISTS (SELECT 1 FROM passages)"):
            if stored != provenance or self != AnalysisConfig.read(database):
                self.write(database, provenance)
            return
        if stored == provenance:
            return
        self.check_thesaurus(database, provenance)
        pairs = ((key, stored.get(key), provenance.get(key)) for key in stored | provenance)
        changed = [f"{key} {old or '-'} → {new or '-'}" for key, old, new in pairs if old != new]
        raise error_at(database.path, _NOT_ALIKE.fill(changed=changed[:5], path=database.path))

    def check_thesaurus(self, database: Database, provenance: dict[str, str]) -> None:
        """Refuse to let another thesaurus quietly stand in for one whose file is gone."""
        same = database.fact("provenance").get("thesaurus") == provenance.get("thesaurus")
        if self.thesaurus and not self._thesaurus_path() and not same:
            raise error_at(database.path, _THESAURUS_GONE.fill(file=self.thesaurus[0].path))

    def without(self, options: Iterable[str]) -> "AnalysisConfig":
        """This config, with the defaults for some options."""
        return replace(self, **{name: getattr(AnalysisConfig(), name) for name in options})

    def overridden(self, settings: Settings) -> "AnalysisConfig":
        """This config, with the options that the caller has set in place of its own."""
        options = given(settings)
        if "dictionary" in options:
            options["dictionary"] = tuple(map(_keep, settings._dictionaries))
        if settings.tables:
            paths = Tables(settings.tables).paths
            own = [paths[name] for name, path in Tables().paths.items() if paths[name] != path]
            options["tables"] = tuple(map(_keep, own))
        if settings.thesaurus:
            options["thesaurus"] = (_fingerprint(settings.thesaurus),)
        return replace(self, **options)

    def check(self, settings: Settings, corpus: Path) -> None:
        """Refuse an option that the corpus was not analysed with."""
        wanted = self.overridden(settings)
        for name in given(settings):
            if (own := getattr(self, name)) != getattr(wanted, name):
                how = _OTHER_VALUE if name in _CHOICES else _OTHER_FILE if own else _NO_FILE
                how = how.fill(option=OptionName(name), own=own, wanted=getattr(wanted, name))
                raise error_at(corpus, _OTHER_OPTION.fill(how=how, path=corpus))

    def warn_of_edits(self) -> None:
        """Say so if a file has changed since the corpus took its copy."""
        for option in ("dictionary", "tables"):
            for file in getattr(self, option):
                if Path(file.path).is_file() and _keep(file.path) != file:
                    warn(_FILE_CHANGED.fill(file=file.path, option=OptionName(option)))

    def pipeline(self, settings: Settings = DEFAULT_SETTINGS) -> "Pipeline":
        """`settings` must agree with the config. Its files are used, so that errors name them."""
        from nlri._analysis.pipeline import Pipeline

        options = {name: getattr(self, name) for name in _CHOICES}
        copies = Path(tempfile.mkdtemp(prefix="nlri-")) if self.dictionary or self.tables else None
        try:
            if copies:
                options |= self._unpack(copies)
            options |= {"thesaurus": self._thesaurus_path(), **given(settings)}
            pipeline = Pipeline(Settings(**options, jobs=settings.jobs))
        except BaseException:
            _remove(copies)
            raise
        weakref.finalize(pipeline, _remove, copies)
        return pipeline

    def _unpack(self, folder: Path) -> dict[str, Any]:
        dictionaries = [_copy(each, folder / str(n)) for n, each in enumerate(self.dictionary)]
        tables = [_copy(each, folder / "tables") for each in self.tables]
        return {"dictionary": dictionaries, "tables": tables[0].parent if tables else None}

    def _thesaurus_path(self) -> str | None:
        """If the file is gone, the installed thesaurus may be the same: provenance will tell."""
        return next((each.path for each in self.thesaurus if Path(each.path).is_file()), None)


def storable(text: str) -> str:
    """A file's name may hold bytes that are no characters, and SQLite takes only characters."""
    return text.encode("utf-8", "backslashreplace").decode()


def _keep(path: StrPath) -> KeptFile:
    return KeptFile(str(Path(path).resolve()), load(path))


def _fingerprint(path: StrPath) -> KeptFile:
    """The licence of the thesaurus does not let it travel with a corpus."""
    file = _keep(path)
    return replace(file, content=hashlib.sha256(file.content).digest())


def _copy(file: KeptFile, folder: Path) -> Path:
    folder.mkdir(exist_ok=True)
    (folder / file.name).write_bytes(file.content)
    return folder / file.name


def _remove(folder: Path | None) -> None:
    if folder:
        shutil.rmtree(folder, ignore_errors=True)
