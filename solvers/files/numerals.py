"""Numbers as people write them: with a decimal point or comma, and perhaps grouped digits."""

import math
import re
from collections.abc import Callable, Iterable
from functools import cached_property

from solvers.errors import InputError
from solvers.problem.validation import MAX_MAGNITUDE


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"[0-9]+|[1-9][0-9]{{0,2}}(?:[{group} '][0-9]{{3}})+"
    return re.compile(
        rf"[+-]?(?:(?:{whole})(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:[eE][+-]?[0-9]+)?"
    )


_INTEGER = re.compile(r"-?[0-9]{1,12}")
_PLAIN = r"-?[0-9]{1,12}+(?:\.[0-9]++)?"
_PLAIN_NUMBERS = re.compile(rf"{_PLAIN}(?:[ \t]++{_PLAIN})*+")
_THOUSANDS = re.compile(r"\.[0-9]{3}\b")  # perhaps
_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_SHAPE = str.maketrans("23456789", "1" * 8)
_TO_PLAIN = {".": str.maketrans("", "", ", '"), ",": str.maketrans(",", ".", ". '")}


def _marks(token: str) -> list[str]:
    """The decimal marks under which `token` is a number."""
    return [mark for mark, pattern in _PATTERNS.items() if pattern.fullmatch(token)]


def is_number(token: str) -> bool:
    return bool(_marks(token))


class Numerals:
    """Reads one file's numbers. Its other numbers decide what 1,234 means, if they can."""

    def __init__(
        self, tokens: Callable[[], Iterable[str]], semicolons: bool, commas: bool = False
    ) -> None:
        """The flags say what separates the cells of a table."""
        self.tokens, self.semicolons, self.commas = tokens, semicolons, commas
        self.grouped = ""  # a number whose comma was taken to group digits, for lack of evidence

    @cached_property
    def _used_marks(self) -> set[str]:
        # Only a token's shape counts, and a file has few.
        shapes = {token.translate(_SHAPE) for token in self.tokens() if not token.isdigit()}
        readings = map(_marks, shapes)
        return {marks[0] for marks in readings if len(marks) == 1}

    def are_plain(self, text: str) -> bool:
        """Whether it is numbers between spaces that `float` reads rightly, as most lines are."""
        if not _PLAIN_NUMBERS.fullmatch(text):
            return False
        return not _THOUSANDS.search(text) or self._mark_for(".") == "."

    def parse(self, token: str, line: int | None, field: str | None = None) -> float:
        if _INTEGER.fullmatch(token):
            return float(token)
        values = {mark: float(token.translate(_TO_PLAIN[mark])) for mark in _marks(token)}
        if not values:
            raise InputError(f"{token!r:.40} is not a number", line=line, field=field)
        mark = next(iter(values)) if len(set(values.values())) == 1 else self._mark_for(token)
        if mark is None:
            small, large = sorted(values.values(), key=abs)
            fix = f"write {token}0 for {small:g}, or {large:.0f} without the mark"
            raise InputError(f"{token} is ambiguous: {fix}", line=line, field=field)
        if not abs(values[mark]) <= MAX_MAGNITUDE:
            raise InputError(f"{token:.40} is past ±{MAX_MAGNITUDE:.0e}", line=line, field=field)
        return values[mark]

    def whole(self, token: str, line: int | None, field: str | None = None) -> int:
        value = self.parse(token, line, field)
        if value != math.floor(value):
            raise InputError(f"{token} is not a whole number", line=line, field=field)
        return int(value)

    def _mark_for(self, token: str) -> str | None:
        if len(self._used_marks) == 1:
            return next(iter(self._used_marks))
        if self.commas and "," in token and not self._used_marks:
            self.grouped = token
            return "."
        return "." if "." in token and not self._used_marks and not self.semicolons else None
