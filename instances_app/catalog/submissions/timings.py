"""A table in the zip that gives each result's seconds, by file or by instance and seed."""

import csv
import re
from pathlib import PurePosixPath

from solvers.errors import InputError
from solvers.files.text import Document

TITLES = {
    "file": "file",
    "filename": "file",
    "instance": "instance",
    "name": "instance",
    "seed": "seed",
    "run": "seed",
    "seconds": "seconds",
    **dict.fromkeys(("time", "times", "runtime", "runtimes", "cputime", "cputimes"), "seconds"),
}
MAX_SECONDS = 1e9


class Timings:
    def __init__(self) -> None:
        self.by_file: dict[str, tuple[int | None, float]] = {}
        self.by_run: dict[tuple[str, int | None], float] = {}

    def read(self, data: bytes) -> bool:
        """Take in a CSV file's rows. False means that it is some other table."""
        document = Document(data)
        lines = document.text.split("\n")
        rows = csv.reader(lines, delimiter=max(",;\t", key=document.text.count))
        roles: list[str | None] = []
        try:
            for row in rows:
                if not roles:
                    roles = _roles(row)
                elif any(cell.strip() for cell in row):
                    self._add(document, roles, row, rows.line_num)
        except csv.Error as error:
            raise InputError(str(error), line=rows.line_num) from error
        return bool(roles)

    def _add(self, document: Document, roles: list[str | None], row: list[str], line: int) -> None:
        if any(row[len(roles) :]) or len(row) < len(roles):
            raise InputError(f"expected {len(roles)} cells, found {len(row)}", line=line)
        cells = {role: cell.strip() for role, cell in zip(roles, row, strict=False) if role}
        seconds = document.numerals.parse(cells["seconds"], line, "seconds")
        if not 0 <= seconds <= MAX_SECONDS:
            raise InputError(f"must be from 0 to {MAX_SECONDS:,.0f}", line=line, field="seconds")
        if not re.fullmatch("[0-9]{0,18}", cells.get("seed", "")):
            raise InputError("must be a whole number", line=line, field="seed")
        seed = int(cells["seed"]) if cells.get("seed") else None
        file = cells.get("file", "").replace("\\", "/").removeprefix("./").lower()
        run = cells.get("instance", "").lower().removesuffix(".txt"), seed
        if file in self.by_file or (not file and run in self.by_run):
            raise InputError(f"{file or run[0]} is given twice; add a seed or a file", line=line)
        if file:
            self.by_file[file] = seed, seconds
        else:
            self.by_run[run] = seconds

    def of(
        self, path: PurePosixPath, instance: str, seed: int | None
    ) -> tuple[int | None, float | None]:
        """A file's seed and seconds. The table may leave out the folders above it."""
        for depth in range(len(path.parts)):
            if listed := self.by_file.get("/".join(path.parts[depth:]).lower()):
                return seed if listed[0] is None else listed[0], listed[1]
        name = instance.lower()
        return seed, self.by_run.get((name, seed), self.by_run.get((name, None)))


def _roles(titles: list[str]) -> list[str | None]:
    """What each column holds, if this is the header of such a table."""
    roles = [TITLES.get(re.sub("[^a-z]", "", title.lower())) for title in titles]
    return roles if "seconds" in roles and ("file" in roles or "instance" in roles) else []
