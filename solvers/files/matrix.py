"""Reading the many numbers of a matrix quickly."""

from collections.abc import Iterator, Sequence

import numpy as np

from solvers.errors import InputError
from solvers.files.text import Document, Line
from solvers.problem.metrics import Floats
from solvers.problem.validation import MAX_MAGNITUDE

CHUNK_CHARACTERS = 1 << 16


def square_matrix(document: Document, lines: Sequence[Line], size: int, after: int) -> Floats:
    """A matrix written a row to a line, below line number `after`."""
    if len(lines) != size:
        where = lines[min(size, len(lines) - 1)].number if lines else after
        raise InputError(f"the matrix should have {size} rows, and has {len(lines)}", line=where)
    rows = []
    for line in lines:
        rows.append(_weights(document, [line]))
        if len(rows[-1]) != size:
            message = f"this row of the matrix has {len(rows[-1])} values, not {size}"
            raise InputError(message, line=line.number)
    return np.array(rows)


def flowing_weights(document: Document, lines: Sequence[Line]) -> Floats:
    """All the numbers of `lines`, however they are spread over them."""
    return np.concatenate([np.empty(0), *(_weights(document, chunk) for chunk in _chunks(lines))])


def _chunks(lines: Sequence[Line]) -> Iterator[Sequence[Line]]:
    start = length = 0
    for end, line in enumerate(lines, 1):
        length += len(line.text)
        if length > CHUNK_CHARACTERS or end == len(lines):
            yield lines[start:end]
            start, length = end, 0


def _weights(document: Document, lines: Sequence[Line]) -> Floats:
    values = _plain_numbers(" ".join(line.text for line in lines))
    if values is not None and ((values >= 0) & (values <= MAX_MAGNITUDE)).all():
        return values
    # The slow way reads decimal commas too, and finds the line of a fault.
    return np.array([weight(document, f, line.number) for line in lines for f in line.fields])


def _plain_numbers(text: str) -> Floats | None:
    separator = next((mark for mark in " \t;," if mark in text), " ")
    if separator == ";" and "." in text:
        return None  # a point may group thousands here
    try:
        delimiter = None if separator.isspace() else separator
        return np.loadtxt([text], delimiter=delimiter, comments=None, ndmin=1)
    except ValueError:
        return None


def weight(document: Document, token: str, line: int) -> float:
    value = document.numerals.parse(token, line)
    if value < 0:
        raise InputError(f"the matrix has a negative value, {token}", line=line)
    return value
