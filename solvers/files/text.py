"""From bytes to numbered lines and their fields: the one decoder under every text format."""

import json
import re
import unicodedata
from functools import cached_property
from itertools import dropwhile
from pathlib import PurePath
from typing import Any, NamedTuple

from solvers.errors import InputError
from solvers.files.encoding import decode
from solvers.files.limits import MAX_LINES, check_bytes
from solvers.files.numerals import Numerals, is_number

OLD_EXCEL = bytes.fromhex("d0cf11e0a1b11ae1")
HEAD_LINES = 30  # a format shows itself within this many lines

_LOOKALIKES = {0xFEFF: None, 0x200B: None, 0x2212: "-"} | dict.fromkeys((0xA0, 0x2009, 0x202F), " ")
_DECIMAL_COMMAS = re.compile(r"[^,\s]\s+[^,\s]")  # two fields with no comma between them


class Line(NamedTuple):
    number: int
    text: str

    @property
    def fields(self) -> list[str]:
        """Split at spaces and semicolons, and at commas where they are the only separator."""
        text = self.text.replace('"', "")
        if ";" in text:
            return text.replace(";", " ").split()
        if "," in text and not _DECIMAL_COMMAS.search(text):
            return text.replace(",", " ").split()
        return text.split()

    @property
    def is_numeric(self) -> bool:
        return any(map(is_number, self.fields[:1]))


class Document:
    """A file, read as far as a format asks. `notes` collects what had to be assumed."""

    def __init__(self, data: bytes, filename: str = "", encoding: str | None = None) -> None:
        check_bytes(len(data))
        self.data, self.name, self.encoding = data, PurePath(filename).stem, encoding
        self.notes: list[str] = []

    @property
    def is_zip(self) -> bool:
        return self.data.startswith(b"PK\x03\x04")

    @property
    def is_binary(self) -> bool:
        """As a workbook is."""
        return self.is_zip or self.data.startswith(OLD_EXCEL)

    @cached_property
    def text(self) -> str:
        text = decode(self.data, self.encoding, self.notes).rstrip("\x1a\0")
        if "\0" in text:
            raise InputError("this is not a text file; save a spreadsheet as xlsx or CSV")
        if not text.isascii():
            text = unicodedata.normalize("NFC", text.translate(_LOOKALIKES))
        text = text.replace("\r\n", "\n").replace("\r", "\n")
        if text.count("\n") > MAX_LINES:
            raise InputError(f"the file has more than the limit of {MAX_LINES:,} lines")
        return text

    @cached_property
    def lines(self) -> list[Line]:
        """Those that are neither blank, nor a spreadsheet's empty row, nor a comment."""
        stripped = (text.strip(' \t\f;,"') for text in self.text.split("\n"))
        return [Line(n, text) for n, text in enumerate(stripped, 1) if text and text[0] != "#"]

    @cached_property
    def numerals(self) -> Numerals:
        semicolons = any(";" in line.text for line in self.lines[-HEAD_LINES:])
        return Numerals(lambda: (f for line in self.lines for f in line.fields), semicolons)

    @cached_property
    def row_widths(self) -> list[int]:
        """How many fields each of the first lines has, of those that start with a number."""
        return [len(line.fields) for line in self.lines[:HEAD_LINES] if line.is_numeric]

    def below_title(self) -> list[Line]:
        """The lines from the first that starts with a number."""
        return list(dropwhile(lambda line: not line.is_numeric, self.lines))

    def numbers(self, line: Line, names: tuple[str, ...]) -> list[float]:
        """The numbers of a line that must have one for each of `names`."""
        if len(fields := line.text.split()) == len(names) and self.numerals.are_plain(line.text):
            return list(map(float, fields))
        fields = line.fields
        if len(fields) != len(names):
            message = f"expected {len(names)} values ({', '.join(names)}), found {len(fields)}"
            raise InputError(message, line=line.number)
        return [self.numerals.parse(f, line.number, n) for f, n in zip(fields, names, strict=True)]

    @property
    def is_json(self) -> bool:
        return re.match(r"\s*(\{|\[\s*[\[{])", self.text) is not None

    @cached_property
    def json(self) -> Any:
        try:
            return json.loads(self.text, object_pairs_hook=_without_repeats)
        except json.JSONDecodeError as error:
            raise InputError(f"the JSON is broken: {error.msg}", line=error.lineno) from error
        except InputError:
            raise
        except (RecursionError, ValueError) as error:
            raise InputError("the JSON is nested too deeply, or has a huge number") from error


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(f"the key {key!r:.40} is given twice")
        found[key] = value
    return found


def plain(number: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(number)).removesuffix(".0")
