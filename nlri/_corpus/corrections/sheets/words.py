"""A row of a review sheet, read back: finds its word, and makes an edit of the changed cells."""

import re
from collections.abc import Iterator
from functools import cache, cached_property
from typing import Any

import numpy as np

from nlri._corpus.corrections import history
from nlri._corpus.corrections.correction import BASIC_FIELDS, FIELDS, Correction, Piece, Scope
from nlri._corpus.corrections.edit import Edit
from nlri._corpus.corrections.locator import Case, Cases, Locator
from nlri._corpus.corrections.places import read_places
from nlri._corpus.corrections.sheets import excel
from nlri._corpus.corrections.sheets.cells import (
    AGAIN,
    BAD_ID,
    CellReader,
    Cells,
    is_edited,
    is_marked,
)
from nlri._corpus.corrections.sheets.excel import CUT
from nlri._corpus.corrections.sheets.row_id import COLUMNS, ReviewRowId, cells_of
from nlri._corpus.corrections.unspaced import UnspacedText
from nlri._corpus.corrections.values import (
    LONGEST,
    FieldName,
    InvalidEdit,
    checked,
    keyword,
    named,
    numbers_in,
)
from nlri._corpus.fingerprints import cell_of
from nlri._corpus.query.base import Indexes
from nlri._corpus.store.passages import StoredPassage
from nlri._corpus.store.snapshot import StoredDocument
from nlri._model.messages import Message, Plural
from nlri._text.characters import without_spaces

_SCOPES: dict[str, Scope] = {
    **{"": "here", "here": "here", "like": "like", "all": "all", "word": "word"},
    **{"この箇所": "here", "同じ例": "like", "すべて": "all", "この語": "word"},
}
_WIDTHS = {"row": -1, "here": 0, "like": 1, "all": 2, "word": 2}

_LONG_CELL = Message(
    "sheet.long-cell", "a cell has more than {most:,} characters", most=4 * LONGEST
)
_NO_PLACE = Message(
    "sheet.no-place", "the corpus does not have this place (any more); {again}", again=AGAIN
)
_BAD_SCOPE = Message("sheet.bad-scope", "scope is {cell!r}, but must be like, word, here or all")
_BAD_SURFACE = Message(
    "sheet.bad-surface",
    "surface is {cell!r}, but must be {surface} with | at each cut, or with as much of the text "
    "beside it as shows which words to join",
)
_CORRECTED_SINCE = Message(
    "sheet.corrected-since",
    "{surface} has been corrected since the sheet was written; {again}",
    again=AGAIN,
)
_MORE_CASES = Message(
    "sheet.more-cases",
    "the row counted {counted:,} like cases, but now there are {now:,}; {again}",
    again=AGAIN,
)


class WordSheet:
    def __init__(self, reader: CellReader, locator: Locator) -> None:
        self.reader, self.locator = reader, locator
        self._spans = cache(self._corrected_spans)

    def edit(self, cells: Cells) -> Edit | None:
        row_id = ReviewRowId.parse(keyword(cells["id"]))
        if not row_id:
            raise InvalidEdit(BAD_ID.fill(id=cells["id"][:50]))
        cells = {name: named(name, cell) for name, cell in cells.items() if name != "id"}
        if any(len(cell) > 4 * LONGEST and not row_id.length > LONGEST for cell in cells.values()):
            raise InvalidEdit(_LONG_CELL)
        document = self.locator.document(row_id.document)
        surface = excel.plain(cells.get("surface", ""))
        if document and (start := self._start(document, row_id, surface)) is not None:
            passage = self.locator.passage(document, start)
            return _Row(self, row_id._replace(start=start), cells, passage).edit()
        lossy = self.reader.lossy
        kept = [row_id.may_have_said(n, cells[n], lossy=lossy) for n in COLUMNS if n in cells]
        others = (name for name in FIELDS if name in cells and name not in COLUMNS)
        kept += [not is_edited(name, cells[name], row_id.marks, None) for name in others]
        if is_marked(cells) or not all(kept):
            raise InvalidEdit(_NO_PLACE)
        return None

    def latest(self, passage: StoredPassage, start: int, end: int) -> Correction | None:
        """The newest correction that touches a span."""
        ids, starts, ends = self._spans(passage)
        return self._corrections.get(int(ids[(starts < end) & (ends > start)].max(initial=0)))

    @cached_property
    def _corrections(self) -> dict[int, Correction]:
        return {each.id: each for each in history.in_force(self.locator.snapshot.database)}

    def _corrected_spans(self, passage: StoredPassage) -> Indexes:
        found = read_places(passage.database, self._corrections, "passage = ?", passage.extent.id)
        spans = [
            (id, start, start + len(text))
            for id, places in found.items()
            for text, starts in places.items()
            for start in starts.tolist()
        ]
        return np.array(spans, np.intp).reshape(-1, 3).T

    def _start(self, document: StoredDocument, row_id: ReviewRowId, surface: str) -> int | None:
        """Where the row's word stands now, which an edit of its document may have changed."""
        if row_id.is_at(self.locator.passage(document, row_id.start).excerpt, row_id.start):
            return row_id.start
        text, typed = document.whole.text, surface.replace(CUT, "")
        words = {typed[at : at + row_id.length] for at in range(len(typed) - row_id.length + 1)}
        starts = [each.start() for word in words for each in re.finditer(re.escape(word), text)]
        found = [at for at in starts if row_id.is_at(lambda start, end: text[start:end], at)]
        return found[0] if len(found) == 1 else None


class _Row:
    """A row beside its word. `now` has the cells that a new sheet would show, if it is a word."""

    def __init__(
        self, sheet: WordSheet, row_id: ReviewRowId, cells: Cells, passage: StoredPassage
    ) -> None:
        self.sheet, self.row_id, self.cells, self.passage = sheet, row_id, cells, passage
        self.reader = sheet.reader
        self.start, self.end = row_id.start, row_id.start + row_id.length
        self.surface = without_spaces(passage.excerpt(self.start, self.end))
        index = int(np.searchsorted(passage.starts, np.int32(self.start), "right")) - 1
        self.word = Case(passage, index)
        is_word = index >= 0 and (self.word.start, self.word.end) == (self.start, self.end)
        self.form = self.word.form if is_word else None
        self.now = cells_of(self.form) if self.form else {}
        self.is_stale = not is_word or not all(row_id.said(*each) for each in self.now.items())
        typed = excel.plain(cells.get("surface", ""))
        self.is_respelt = typed != self.surface and all(map(excel.is_number, (typed, self.surface)))

    def edit(self) -> Edit | None:
        start, surfaces = self._cuts()
        edited = [name for name in FIELDS if name in self.cells and self._is_edited(name)]
        confirms = not edited and surfaces == [self.surface]
        if confirms and not is_marked(self.cells):
            return None
        if (scope := _SCOPES.get(keyword(self.cells.get("scope", "")))) is None:
            raise InvalidEdit(_BAD_SCOPE.fill(cell=self.cells["scope"]))
        if confirms and self.is_stale:
            # What the person found right is what the sheet shows, not what the corpus has now.
            edited, scope = [name for name in BASIC_FIELDS[:-1] if name in self.cells], "here"
        columns = {name: self._values(name, len(surfaces)) for name in edited}
        pieces = [
            checked(Piece.of(surface, **{name: values[index] for name, values in columns.items()}))
            for index, surface in enumerate(surfaces)
        ]
        if not confirms and pieces == [Piece(self.surface)]:
            return None  # a cell was only emptied
        latest = self.sheet.latest(self.passage, self.start, self.end)
        if latest and self._is_done(latest, pieces, scope, confirms):
            return None
        cases = self._like_cases(latest) if scope == "like" else None
        return Edit(self.passage.outline.name, start, pieces, scope, at=self.start, cases=cases)

    def _like_cases(self, latest: Correction | None) -> Cases:
        """The cases that the row counted, also if an earlier run of the sheet has changed some."""
        row_id, locator = self.row_id, self.sheet.locator
        if self.form is None:
            return Cases([])
        cases = locator.alike(self.form)
        if latest and (self.is_stale or not row_id.was_corrected):
            cases = cases.where(lambda case: self.sheet.latest(*case.span) == latest)
            if not row_id.was_corrected and (analysed := self.word.analysed):
                cases += row_id.case_filter.of(locator.alike(analysed))
        else:
            cases = row_id.case_filter.of(cases)
        if row_id.newest is not None:
            cases = cases.up_to(row_id.newest)
        elif not latest:  # release 1.0 gave each reason for doubt a row of its own
            cases = cases.where(lambda case: case.form.doubt == self.word.form.doubt)
        if row_id.count_of_cases is not None and len(cases) > row_id.count_of_cases:
            raise InvalidEdit(_MORE_CASES.fill(counted=row_id.count_of_cases, now=len(cases)))
        return cases

    def _is_edited(self, name: str) -> bool:
        cell, original = self.cells[name], self.now.get(name)
        if name not in COLUMNS:
            is_split = CUT in excel.plain(self.cells.get("surface", ""))
            return is_edited(name, cell, self.row_id.marks, None if is_split else self.form)
        if original is None or not self.row_id.said(name, original):
            return not self.row_id.may_have_said(name, cell, lossy=self.reader.lossy)
        if name == "thesaurus":
            return numbers_in(cell) not in (original.split(), [original.rstrip("0")])
        typed, original = excel.plain(cell), without_spaces(original)
        if self.reader.spells(typed, original):
            return False
        # A number that Excel has respelt here, it has respelt in the surface too.
        numbers = excel.is_number(typed) and excel.is_number(original)
        return not (numbers and (self.is_respelt or original != self.surface))

    def _cuts(self) -> tuple[int, list[str]]:
        """Where the text in the surface cell starts, and its words as the text spells them."""
        typed = excel.plain(self.cells.get("surface", self.surface))
        if self.reader.spells(typed, self.surface):
            return self.start, [self.surface]
        readings = dict(self._placements(typed))
        if len(readings) > 1:
            starts = set(self.passage.starts.tolist())
            readings = {start: each for start, each in readings.items() if start in starts}
        if len(readings) == 1:
            return readings.popitem()
        if self.is_respelt:
            return self.start, [self.surface]
        raise InvalidEdit(_BAD_SURFACE.fill(cell=typed, surface=self.surface))

    def _placements(self, typed: str) -> Iterator[tuple[int, list[str]]]:
        """Each way in which the typed text covers the row's word."""
        opening = max(self.start - 2 * len(typed), self.passage.offset)
        near = UnspacedText(self.passage.excerpt(opening, self.end + 2 * len(typed)), opening)
        first = int(near.indexes(self.start)[0])
        for at in range(max(first - len(typed), 0), first + 1):
            pieces = excel.pieces_in(typed, near.text[at:], lossy=self.reader.lossy)
            if pieces and at + len("".join(pieces)) >= first + len(self.surface):
                yield int(near.offsets[at]), pieces

    def _values(self, name: str, count: int) -> list[Any]:
        """A cell's value for each of the words, or None where it leaves one to the engine."""
        cell = self.cells[name].replace("｜", CUT)
        if name == "thesaurus" and count == 1 and not without_spaces(cell):
            return [()]
        cell = self.reader.restored(name, cell, self.now.get(name, ""), self.surface)
        parts = cell.split(CUT) if without_spaces(cell) else [""] * count
        if len(parts) != count:
            cause = Plural(
                "sheet.other-parts",
                "surface has {count} word, but {field} has {parts}; part it with | in the same "
                "way, or leave it as it was",
                "surface has {count} words, but {field} has {parts}; part it with | in the same "
                "way, or leave it as it was",
                count=count,
            )
            raise InvalidEdit(cause.fill(field=FieldName(name), parts=len(parts)))
        return [self.reader.value(name, part) if without_spaces(part) else None for part in parts]

    def _is_done(
        self, latest: Correction, pieces: list[Piece], scope: Scope, confirms: bool
    ) -> bool:
        """Whether the corpus has the edit already. A newer correction is not overwritten."""
        is_as_wide = _WIDTHS[latest.scope] >= _WIDTHS[scope]
        if confirms:
            return self.is_stale or (is_as_wide and not (self.form and self.form.doubt))
        is_cut_so = pieces[1:] or not self.now
        if set(pieces) <= set(latest.pieces) and (is_cut_so or pieces[0].said):
            return is_as_wide
        if not self.now and self._has_words(pieces):
            return True  # and they have been checked since
        if not self.now or any(map(self._overwrites, pieces)):
            raise InvalidEdit(_CORRECTED_SINCE.fill(surface=self.surface))
        return is_as_wide and pieces[0].surface == self.surface and not self._new(pieces[0])

    def _has_words(self, pieces: list[Piece]) -> bool:
        start = int(self.passage.starts.searchsorted(self._cuts()[0]))
        words = range(start, min(start + len(pieces), len(self.passage)))
        surfaces = [without_spaces(self.passage.form(word).surface) for word in words]
        return surfaces == [piece.surface for piece in pieces]

    def _overwrites(self, piece: Piece) -> bool:
        if piece.surface != self.surface:
            return self.is_stale
        new = (name for name in self._new(piece) if name in COLUMNS)
        return any(not self.row_id.said(name, self.now[name]) for name in new)

    def _new(self, piece: Piece) -> list[str]:
        """The fields in which the word is not yet as the piece says."""
        now = {name: cell_of(getattr(self.form, name)) for name in piece.values}
        return [name for name, value in piece.said if cell_of(value) != now[name]]
