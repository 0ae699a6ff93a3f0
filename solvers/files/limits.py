"""Limits on input, far above real use. Each is checked before the memory is taken."""

from solvers.errors import InputError
from solvers.problem.validation import MAX_PLACES, MAX_STOPS, MAX_TYPES

MAX_FILE_BYTES = 512 << 20
MAX_LINES = 5_000_000
MAX_ARCHIVE_BYTES = 2 << 30  # unpacked
MAX_ARCHIVE_ENTRIES = 50_000
MAX_WORKBOOK_BYTES = 64 << 20  # unpacked


def check_bytes(size: int, limit: int = MAX_FILE_BYTES, what: str = "the file") -> None:
    if size > limit:
        raise InputError(f"{what} has {size >> 20:,} MB, and the limit is {limit >> 20:,} MB")


def check_stops(stops: int, line: int | None = None) -> None:
    if stops > MAX_STOPS:
        raise InputError(f"{stops:,} stops are more than the limit of {MAX_STOPS:,}", line=line)
    if stops < 1:
        raise InputError("there must be a depot and at least one request", line=line)


def check_places(places: int, field: str | None = None) -> None:
    if places > MAX_PLACES:
        message = f"{places:,} places are more than the limit of {MAX_PLACES:,}"
        raise InputError(message, field=field)


def check_types(types: int, field: str | None = None, why: str = "") -> None:
    if types > MAX_TYPES:
        message = f"{types:,} vehicle types are more than the limit of {MAX_TYPES:,}"
        raise InputError(f"{message}. {why}" if why else message, field=field)
