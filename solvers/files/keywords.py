"""Files of `KEY: value` lines and named sections, as TSPLIB and its relatives are."""

import re
from collections.abc import Collection
from difflib import get_close_matches

from solvers.errors import InputError
from solvers.files.limits import check_stops
from solvers.files.text import HEAD_LINES, Document, Line

_KEYWORD = re.compile(r'([A-Za-z][A-Za-z_-]+)[\s;,"]*(?:[:=][\s;,"]*(.*))?')


def keys_in_head(document: Document) -> set[str]:
    matches = (_KEYWORD.fullmatch(line.text) for line in document.lines[:HEAD_LINES])
    return {match[1].upper() for match in matches if match}


def suggestion(word: str, known: Collection[str]) -> str:
    close = get_close_matches(word, list(known), n=1)
    return f"; did you mean {close[0]}?" if close else ""


class Keywords:
    """The values and sections of a file. An unknown key is refused: it may change the problem."""

    def __init__(
        self, document: Document, keys: Collection[str], sections: Collection[str]
    ) -> None:
        self.document = document
        self.values: dict[str, Line] = {}  # for a section, the line of its name
        self.sections: dict[str, list[Line]] = {}
        section: list[Line] | None = None
        for line in document.lines:
            match = _KEYWORD.fullmatch(line.text) if line.text[0].isalpha() else None
            key = match[1].upper() if match else ""
            if key == "EOF":
                break
            if match and (key in keys or key in sections):
                self._add(key, Line(line.number, match[2] or ""))
                section = self.sections.setdefault(key, []) if key in sections else None
            elif match and (self.values or suggestion(key, keys)):
                hint = suggestion(key, [*keys, *sections])
                raise InputError(f"{key:.40} is not a key of this format{hint}", line=line.number)
            elif section is not None:
                section.append(line)
            elif self.values:  # above the first key, a title does no harm
                raise InputError("expected KEY: value, or the name of a section", line=line.number)

    def _add(self, key: str, value: Line) -> None:
        if key in self.values and key != "COMMENT":
            raise InputError(f"{key} is given twice", line=value.number)
        self.values[key] = value

    def text(self, key: str) -> str:
        return self.values[key].text if key in self.values else ""

    def error(self, key: str, message: str) -> InputError:
        line = self.values[key].number if key in self.values else None
        return InputError(message, line=line, field=key)

    def require(self, *keys: str) -> None:
        for key in keys:
            if key not in self.values:
                raise self.error(key, "is missing; is the file cut short?")

    def number(self, key: str, default: float) -> float:
        if key not in self.values:
            return default
        value = self.document.numerals.parse(self.text(key), self.values[key].number, key)
        if value < 0:
            raise self.error(key, "cannot be negative")
        return value

    def count(self, key: str) -> int:
        self.require(key)
        return self.document.numerals.whole(self.text(key), self.values[key].number, key)

    def size(self, key: str) -> int:
        """The announced number of nodes, refused at once if it is past the limit."""
        size = self.count(key)
        check_stops(size - 1, self.values[key].number)
        return size

    def rows(self, section: str, size: int) -> list[Line]:
        self.require(section)
        if (found := len(self.sections[section])) != size:
            raise self.error(section, f"has {found} rows, but {size} nodes are announced")
        return self.sections[section]
