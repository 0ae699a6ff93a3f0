"""The numbers that a VRPLIB file gives for each node or for each vehicle."""

from solvers.errors import InputError
from solvers.files.keywords import Keywords
from solvers.files.text import Line


def numbered_rows(file: Keywords, section: str, count: int) -> list[Line]:
    """The rows of a section, which count from 1, or from 0."""
    lines, parse = file.sections[section], file.document.numerals.parse
    if len(lines) != count:
        raise file.error(section, f"has {len(lines):,} rows, and needs {count:,}")
    numbers = [parse(line.fields[0], line.number, section) for line in lines]
    for expected, (number, line) in enumerate(zip(numbers, lines, strict=True), numbers[0] != 0):
        if number != expected:
            message = f"expected row {expected:d} here, found {number:g}"
            raise InputError(message, line=line.number, field=section)
    return lines


def table(file: Keywords, section: str, count: int, names: tuple[str, ...]) -> list[list[float]]:
    """Each row's numbers after its own. None may be negative."""
    rows = []
    for line in numbered_rows(file, section, count):
        rows.append(file.document.numbers(line, ("id", *names))[1:])
        if min(rows[-1]) < 0:
            raise InputError("cannot be negative", line=line.number, field=section)
    return rows


def column(file: Keywords, key: str, count: int, default: float) -> list[float]:
    """From the section of this name, or from the key that gives one value for all."""
    section = f"{key}_SECTION"
    if section not in file.sections:
        return [file.number(key, default)] * count
    if key in file.values:
        raise file.error(key, f"give it or {section}, not both")
    return [value for (value,) in table(file, section, count, (key.lower(),))]
