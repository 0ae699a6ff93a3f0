"""Reading the matrix that may come with a table: a square, a list of pairs, or OSRM's JSON."""

import math
import re
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from solvers.errors import InputError
from solvers.formats import json_values
from solvers.formats.matrix import square_matrix
from solvers.formats.numerals import Numerals, is_number
from solvers.formats.requests.rows import Row, Sheet
from solvers.formats.requests.sheets import sheets
from solvers.formats.requests.titles import parse_title
from solvers.formats.requests.units import (
    LENGTH,
    TIME,
    UNITS,
    Unit,
    convert,
    parse_duration,
    split_amount,
    unit_named,
)
from solvers.formats.text import Document
from solvers.metrics import Floats
from solvers.validation import MAX_PLACES

NO_WAY = {
    "",
    "-",
    "–",
    "x",
    "na",
    "n/a",
    "#n/a",
    "nan",
    "null",
    "none",
    "inf",
    "+inf",
    "infinity",
    "∞",
}
HUGE = 1e8  # from here on a value means no way
OUTLIER = 50  # times the next value: 9999 or 10000 that stands out so far does too


@dataclass
class Travel:
    """Matrices over the same places. Those with a unit are in km and in minutes."""

    rows: list[str]  # the labels, if any
    columns: list[str]
    distances: Floats | None = None
    times: Floats | None = None
    plain: Floats | None = None  # without a unit
    length_unit: str = "km"  # as the user gave the distances
    notes: list[str] = field(default_factory=list)

    def add(self, matrix: Floats, unit: Unit | None) -> None:
        matrix = self._with_gaps(matrix)
        if unit is None:
            self.plain = matrix
        elif unit.measure == TIME:
            self.times = matrix / (1 / unit.size) if unit.size < 1 else matrix * unit.size
        else:
            self.distances = matrix / 1000 if unit.name == "m" else matrix * unit.size
            self.length_unit = "mi" if unit.name == "mi" else "km"

    @property
    def shape(self) -> tuple[int, ...]:
        return next(m.shape for m in (self.plain, self.times, self.distances) if m is not None)

    def _with_gaps(self, matrix: Floats) -> Floats:
        matrix = np.where(matrix >= HUGE, math.inf, matrix)
        top = matrix.max(where=np.isfinite(matrix), initial=0)
        rest = matrix.max(where=matrix < top, initial=0)
        if re.fullmatch(r"9{4,}|10{4,}|65535|32767", f"{top:.12g}") and top > OUTLIER * rest > 0:
            self.notes.append(f"In the matrix, {top:.0f} was read as no way.")
            matrix[matrix == top] = math.inf
        return matrix


def read_travel(source: bytes | Sheet, encoding: str | None) -> Travel:
    try:
        if isinstance(source, Sheet):
            return _from_rows(source, list(source.rows))
        document = Document(source, encoding=encoding)
        if not document.is_zip and document.is_json:
            return _from_json(document.json)
        if not document.is_zip and (travel := _bare(document)):
            return travel
        return _from_rows(*_widest(sheets(document)))
    except InputError as error:
        message = f"{error.field}: {error.message}" if error.field else error.message
        raise InputError(message, line=error.line, field="matrix") from error


def _from_json(data: object) -> Travel:
    travel = Travel([], [])
    given = data if isinstance(data, dict) else {"": data}
    for key, unit in (("durations", UNITS["s"]), ("distances", UNITS["m"]), ("", None)):
        if isinstance(rows := given.get(key), list):
            size = len(rows if travel.times is None else travel.times)
            travel.add(json_values.matrix(rows, size, key or "rows", gaps=True), unit)
    if travel.times is None and travel.distances is None and travel.plain is None:
        raise InputError("as JSON it needs OSRM's `durations` or `distances`")
    return travel


def _bare(document: Document) -> Travel | None:
    """The quick way, for a square of numbers alone."""
    lines = document.lines
    if not lines or not all(len(line.fields) == len(lines) for line in (lines[0], lines[-1])):
        return None
    if (
        not lines[0].is_numeric
        or lines[0].text != document.text.lstrip("\n").partition("\n")[0].strip()
    ):
        return None
    try:
        matrix = square_matrix(document, lines, len(lines), after=1)
    except InputError:
        return None
    travel = Travel([], [])
    travel.add(matrix, None)
    return travel


def _widest(candidates: list[Sheet]) -> tuple[Sheet, list[Row]]:
    """The sheet or delimiter that gives the most numbers in its first rows."""
    if not candidates:
        raise InputError("it is not a table of numbers")
    heads = [list(islice(sheet.rows, 4)) for sheet in candidates]
    counts = [sum(_is_value(cell) for row in head for cell in row.cells) for head in heads]
    best = counts.index(max(counts))
    return candidates[best], [*heads[best], *candidates[best].rows]


def _is_value(cell: str) -> bool:
    return is_number(split_amount(cell)[0]) or parse_duration(cell) is not None


def _unit_of(text: str) -> Unit | None:
    title = parse_title(text)
    words = [title.unit, *(word for word in title.words if len(word) > 1)]
    measures = [TIME] if title.has("time times duration durations") else [TIME, LENGTH]
    return next(filter(None, (unit_named(word, measures) for word in words)), None)


def _from_rows(sheet: Sheet, rows: list[Row]) -> Travel:
    """A title may stand above it, and give its unit."""
    first = next((k for k, row in enumerate(rows) if _is_matrix_row(row)), None)
    if first is None:
        raise InputError("it is not a table of numbers")
    said = " ".join([sheet.title, *(row.cells[0] for row in rows[:first])])
    rows = rows[first:]
    numerals = Numerals(lambda: (c for row in rows for c in row.cells), sheet.delimiter == ";")
    if _is_list(rows):
        return _Pairs(rows, numerals).travel()
    return _square(rows, numerals, said, bool(sheet.delimiter))


def _is_matrix_row(row: Row) -> bool:
    return len(set(filter(None, row.cells))) > 1 or _is_value(row.cells[0])


def _is_list(rows: list[Row]) -> bool:
    header = rows[0].cells
    if not 3 <= len(header) <= 6 or len(rows) < 2:
        return False
    first, second = map(parse_title, header[:2])
    titled = first.has("from origin source") and second.has("to destination dest target")
    return titled or _is_label(rows[-1].cell(1))


def _is_label(cell: str) -> bool:
    return not _is_value(cell) and cell.lower() not in NO_WAY


def _value(text: str, numerals: Numerals, line: int, unit: Unit | None) -> float:
    if text.lower() in NO_WAY:
        return math.inf
    number, name = split_amount(text)
    if (
        not is_number(text)
        and (minutes := parse_duration(text)) is not None
        and (not unit or unit.measure == TIME)
    ):
        return convert(minutes, UNITS["min"], unit) if unit else minutes
    if is_number(number) and re.search(r"[0-9]{13}|[eE]\+?[1-9][0-9]", number):
        return math.inf
    value, own = (
        numerals.parse(number if unit else text, line),
        unit and unit_named(name, [unit.measure]),
    )
    if value < 0 or (name and not own):
        raise InputError(f"{text!r:.40} is negative, or has a unit that does not fit", line=line)
    return convert(value, own, unit) if own and unit else value


def _labels(rows: list[Row]) -> tuple[list[str], list[str]]:
    """Those of the rows, and those of the columns. Numbers are labels if both have the same."""
    corner, *across = rows[0].cells
    down, across = [row.cells[0] for row in rows[1:]], list(filter(None, across))
    blank_diagonal = not any(row.cell(index) for index, row in enumerate(rows))
    alike = sorted(set(down)) == sorted(across) and not _is_value(corner) and not blank_diagonal
    if not alike and not any(map(_is_label, across)):
        return [corner, *down] if any(map(_is_label, down)) else [], []
    if not alike and not any(map(_is_label, down)):
        return [], [corner, *across]
    return down, [corner, *across] if len(across) < len(down) and corner in down else across


def _square(rows: list[Row], numerals: Numerals, said: str, delimited: bool) -> Travel:
    travel = Travel(*_labels(rows))
    body, skip = rows[bool(travel.columns) :], bool(travel.rows)
    size = len(travel.columns) or len(body)
    if not body:
        raise InputError("it is not a table of numbers")
    if max(size, len(body)) > MAX_PLACES:
        raise InputError(f"it has more than the limit of {MAX_PLACES:,} places")
    corner = rows[0].cells[0] if travel.rows and travel.columns else ""
    unit = _unit_of(said) or _unit_of(corner if corner not in travel.rows else "")
    is_triangle = len(body[0].cells) <= 1 + skip
    matrix = []
    for row in body:
        cells = row.cells[skip:]
        if any(cells[size:]) or (len(cells) < size and delimited and not is_triangle):
            raise InputError(f"this row has {len(cells)} values, not {size}", line=row.line)
        values = (_value(row.cell(skip + k), numerals, row.line, unit) for k in range(size))
        matrix.append(np.fromiter(values, float))
    travel.add(_mirrored(np.array(matrix), travel), unit)
    return travel


def _mirrored(matrix: Floats, travel: Travel) -> Floats:
    """If no pair is given in both directions, each holds for both."""
    if matrix.shape[0] != matrix.shape[1] or len(matrix) < 3:
        return matrix
    given = np.isfinite(matrix) & ~np.eye(len(matrix), dtype=bool)
    if (given & given.T).any() or not (given | given.T | np.eye(len(matrix), dtype=bool)).all():
        return matrix
    travel.notes.append("The matrix gives each pair once, so both directions are alike.")
    return np.minimum(matrix, matrix.T)


class _Pairs:
    """A row for each pair: from, to, and a time, a distance or both."""

    def __init__(self, rows: list[Row], numerals: Numerals) -> None:
        titled = not _is_value(rows[0].cell(2))
        self.titles = [cell for cell in rows[0].cells[2:] if cell] if titled else [""]
        self.rows, self.numerals = rows[titled:], numerals
        labels = dict.fromkeys(label for row in self.rows for label in row.cells[:2])
        self.index = {label: number for number, label in enumerate(labels)}
        if len(labels) > MAX_PLACES:
            raise InputError(f"it has more than the limit of {MAX_PLACES:,} places")

    def travel(self) -> Travel:
        travel = Travel(list(self.index), list(self.index))
        units = [_unit_of(title) for title in self.titles]
        measures = [unit.measure for unit in units if unit]
        if len(units) > 1 and len(set(measures)) < len(units):
            listed = ", ".join(map(repr, self.titles))
            raise InputError(
                f"of {listed}, one title must give a unit of time, and one of distance"
            )
        for index, unit in enumerate(units, 2):
            travel.add(_mirrored(self._matrix(index, unit), travel), unit)
        return travel

    def _matrix(self, index: int, unit: Unit | None) -> Floats:
        matrix = np.full((len(self.index),) * 2, math.nan)
        for row in self.rows:
            if len(row.cells) < 2:
                raise InputError("this row names no pair of places", line=row.line)
            pair = self.index[row.cells[0]], self.index[row.cells[1]]
            value = _value(row.cell(index), self.numerals, row.line, unit)
            if not math.isnan(matrix[pair]) and matrix[pair] != value:
                raise InputError("this pair was given before, with another value", line=row.line)
            matrix[pair] = value
        return np.nan_to_num(matrix, nan=math.inf, posinf=math.inf)
