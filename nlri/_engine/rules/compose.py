"""Step 6: from the units of a word to its form: reading, lemma, headword, origin and numbers."""

from collections.abc import Sequence
from os.path import commonprefix

from nlri._engine.kanji import KanjiTable
from nlri._engine.numbers import Numbers
from nlri._lexicon.thesaurus import Thesaurus
from nlri._lexicon.units import Unit
from nlri._script.characters import has_kanji, to_hiragana
from nlri._tables import Row, Tables, read_lines
from nlri._word import MORPHEME_BREAK, Form

_CONJUGATING = ("verb", "adjective", "auxiliary")
_LONGEST_COMPOUND = 4


class Composer:
    """Mends the readings of a word's units where they depend on each other, and joins them."""

    TABLES = (
        "compounds.tsv",
        "counters.tsv",
        "kanji.tsv",
        "kanji-codes.tsv",
        "numerals.tsv",
        "old-kanji.tsv",
    )

    def __init__(self, tables: Tables, new_forms: dict[int, int]) -> None:
        self.kanji = KanjiTable.load(tables)
        self.numbers = Numbers.load(tables)
        self._new_forms = new_forms
        self._changed_kanji = {row.cells["kanji"] for row in tables.changed_rows("kanji.tsv")}
        self._shipped_kanji = KanjiTable.load(Tables()) if self._changed_kanji else self.kanji
        # Each compound's line and readings, as one string: few objects load quickly.
        self.compounds: dict[str, str] = {}
        path = tables.paths["compounds.tsv"]
        for line, (compound, reading) in read_lines(path, "compound", "reading"):
            if not compound or not reading or has_kanji(reading):
                raise Row(path, line, {}).error("give a compound, and its reading in hiragana")
            self.compounds[compound] = f"{line} {reading}"

    def parts(self, units: Sequence[Unit], surfaces: Sequence[str], after: str) -> list[Unit]:
        """The units as the text spells them and as they sound in this word.

        An unknown unit has no reading yet. `after` is the character in front of the word.
        """
        parts = list(units)
        for index, (unit, surface) in enumerate(zip(units, surfaces, strict=True)):
            if not unit.reading:
                start = sum(map(len, surfaces[:index]))
                parts[index] = self._unknown(unit, "".join(surfaces), start, start + len(surface))
            elif surface != unit.surface:
                parts[index] = _respelt(unit, surface)
        if any(part.pos == "numeral" for part in parts):
            parts = self._count(parts, after)
        if len(parts) > 1:
            parts = self._compound(parts)
        return self._by_changed_kanji(parts) if self._changed_kanji else parts

    def _by_changed_kanji(self, parts: list[Unit]) -> list[Unit]:
        """Where a user's row of the kanji table reads otherwise than ours, it outranks the lexicon."""
        word, done, end = "".join(part.surface for part in parts), [], 0
        for part in parts:
            start, end = end, end + len(part.surface)
            changed = not self._changed_kanji.isdisjoint(part.surface)
            if changed and self.kanji.read(word, start, end) != self._shipped_kanji.read(
                word, start, end
            ):
                reading, row = self._by_kanji(word, start, end)
                base = part.headword_reading if part.conjugation else reading
                part = part._replace(
                    reading=reading, headword_reading=base, row=row, is_settled=True
                )
            done.append(part)
        return done

    def _by_kanji(self, word: str, start: int, end: int) -> tuple[str, str | None]:
        choices = self.kanji.choices(word, start, end)
        reading = "".join(MORPHEME_BREAK * bool(each.place) + each.reading for each in choices)
        return reading.lstrip(MORPHEME_BREAK), next((c.place for c in choices if c.place), None)

    def _unknown(self, unit: Unit, word: str, start: int, end: int) -> Unit:
        surface = word[start:end]
        reading, row = to_hiragana(surface), None
        if has_kanji(surface):
            reading, row = self._by_kanji(word.translate(self._new_forms), start, end)
        return Unit(
            surface,
            reading,
            unit.pos,
            None,
            surface,
            surface,
            reading,
            surface,
            surface,
            unit.origin,
            None,
            row,
        )

    def _count(self, parts: list[Unit], after: str) -> list[Unit]:
        """Read each run of numerals, with the counter behind it, by the tables of numbers."""
        numbers, done, start = self.numbers, [], 0
        while start < len(parts):
            end = start
            while (
                end < len(parts)
                and parts[end].pos == "numeral"
                and numbers.is_number(parts[end].surface)
            ):
                end += 1
            number = "".join(part.surface for part in parts[start:end])
            counter = parts[end] if end < len(parts) and _may_count(parts[end]) else None
            name = counter.surface.translate(self._new_forms) if counter else ""
            # One kanji before something that is no counter is as the lexicon reads it: 四|天王.
            if not number or (
                len(number) == 1 and not number.isdigit() and not numbers.is_counter(name)
            ):
                done.append(parts[start])
                start += 1
                continue
            front = done[-1].surface if done else after
            usual = _bare(counter.reading) if counter else ""
            sound, counter_sound = numbers.read(number, name, usual, after=front)
            done.append(
                _merged(parts[start:end], sound)._replace(headword=number, inflected=number)
            )
            if counter:
                done.append(
                    _reread([counter], [counter_sound], numbers.place(name, after=front))[0]
                )
            start = end + bool(counter)
        return done

    def _compound(self, parts: list[Unit]) -> list[Unit]:
        """Give listed compounds, the longest first, the reading that their parts do not give."""
        surfaces = [part.surface.translate(self._new_forms) for part in parts]
        done, start = [], 0
        while start < len(parts):
            for end in range(min(start + _LONGEST_COMPOUND, len(parts)), start + 1, -1):
                compound = "".join(surfaces[start:end])
                # Two kanji further on are a row of suffixes (者|数) more often than a compound.
                if (not start or len(compound) > 2) and (listed := self.compounds.get(compound)):
                    line, *readings = listed.split(" ")
                    done += _reread(parts[start:end], readings, f"compounds.tsv:{line}")
                    break
            else:
                done.append(parts[start])
                end = start + 1
            start = end
        return done


def form_of(parts: Sequence[Unit], pos: str, doubt: str | None, thesaurus: Thesaurus) -> Form:
    """The form of the word that `parts` make up."""
    *front, head = parts
    conjugates = pos in _CONJUGATING
    sounds = head.reading, _phonetic(head.surface, head.reading)
    if head.conjugation and not conjugates:
        lemma, headword, base = head.surface, head.inflected, sounds
    else:
        lemma, headword = head.lemma, head.headword
        base = sounds if front and not head.conjugation else _dictionary_sounds(head, bool(front))
    surface = stem = spoken = written = ""
    for part in front:
        surface += part.surface
        stem += part.inflected
        spoken += part.reading
        written += _phonetic(part.surface, part.reading) + MORPHEME_BREAK
    headword, headword_reading = stem + headword, _bare(spoken + base[0])
    listed = headword if front or head.headword != headword else head.listed_as
    return Form(
        surface + head.surface,
        sounds[0] if pos == "sign" else _bare(spoken + sounds[0]),
        written + sounds[1],
        surface + lemma,
        headword,
        headword if pos == "sign" else headword_reading,
        written + base[1],
        pos,
        head.conjugation if conjugates else None,
        _origin(parts, pos) if front else head.origin,
        _frequency(parts) if front else head.frequency,
        thesaurus.numbers(listed, headword_reading, pos) or _head_numbers(parts, pos, thesaurus),
        doubt,
    )


def _bare(reading: str) -> str:
    return reading.replace(MORPHEME_BREAK, "")


def _phonetic(surface: str, reading: str) -> str:
    """Digits and Latin letters are romanised as they stand."""
    return (
        surface
        if surface[0].isascii() and not has_kanji(surface) and surface.isascii()
        else reading
    )


def _dictionary_sounds(head: Unit, in_compound: bool) -> tuple[str, str]:
    reading = head.headword_reading
    if in_compound and reading[1:2] == head.reading[1:2] != "":
        reading = head.reading[0] + reading[1:]  # It may be voiced here: 裏|切る.
    return reading, _phonetic(head.headword, reading)


def _may_count(unit: Unit) -> bool:
    return unit.pos in ("noun", "suffix") or (unit.pos == "sign" and unit.surface != ".")


def _respelt(unit: Unit, surface: str) -> Unit:
    """A unit that the text spells with old kanji or other digits; its lemma follows the text."""
    stem = len(commonprefix([unit.surface, unit.lemma]))
    unit = unit._replace(surface=surface, lemma=surface[:stem] + unit.lemma[stem:])
    if unit.origin == "proper":
        return unit._replace(headword=surface, inflected=surface)
    return unit


def _merged(parts: Sequence[Unit], reading: str) -> Unit:
    if len(parts) == 1:
        return parts[0]._replace(reading=reading, headword_reading=reading)
    surface, headword = "".join(p.surface for p in parts), "".join(p.inflected for p in parts)
    pos = "numeral" if parts[-1].pos == "numeral" else "noun"
    origin, frequency = _origin(parts, pos), _frequency(parts)
    return Unit(
        surface,
        reading,
        pos,
        None,
        surface,
        headword,
        reading,
        headword,
        headword,
        origin,
        frequency,
    )


def _reread(parts: Sequence[Unit], readings: list[str], row: str | None) -> list[Unit]:
    """The parts as a row reads them; where it agrees, their own reading keeps its breaks."""
    if len(parts) != len(readings):
        readings = [MORPHEME_BREAK.join(readings)]
        parts = [_merged(parts, *readings)]
    return [
        part._replace(
            reading=part.reading if _bare(part.reading) == reading else reading,
            row=row,
            is_settled=bool(row),
        )
        for part, reading in zip(parts, readings, strict=True)
    ]


def _origin(parts: Sequence[Unit], pos: str) -> str | None:
    origins = {part.origin for part in parts} - {None}
    if "proper" in origins and pos == "noun":
        return "proper"
    return "mixed" if len(origins) > 1 else next(iter(origins), None)


def _frequency(parts: Sequence[Unit]) -> float | None:
    """The lexicon counts short units, and a compound is no commoner than its rarest part."""
    known = [part.frequency for part in parts if part.frequency is not None]
    return min(known) if len(known) == len(parts) else None


def _head_numbers(parts: Sequence[Unit], pos: str, thesaurus: Thesaurus) -> tuple[str, ...]:
    """The numbers of the last part that has any; an affix speaks only if it is in kanji."""
    if len(parts) == 1:
        part = parts[0]
        spellings = {part.headword, part.lemma} - {part.listed_as}
        found = (
            thesaurus.numbers(each, _bare(part.headword_reading), pos) for each in sorted(spellings)
        )
        return next(filter(None, found), ())
    for part in reversed(parts):
        if part.pos in ("prefix", "suffix") and not has_kanji(part.headword):
            continue
        if numbers := thesaurus.numbers(part.listed_as, _bare(part.headword_reading), part.pos):
            return numbers
    return ()
