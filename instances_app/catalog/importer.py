"""Importing instances and solutions from files, folders and zip archives."""

import csv
import datetime
import io
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path, PurePosixPath

from django.utils import timezone

from instances_app.catalog import drafts
from instances_app.catalog.solutions import Rejected, store_imported
from instances_app.catalog.text import one_line
from instances_app.models import Draft, Import, Instance, PublishedResult
from instances_app.models.instance import NAME_LENGTH
from solvers import formats
from solvers.errors import InputError
from solvers.orders.doubts import Doubt

Progress = Callable[[str], object]

HOLDER_TABLE_HEADER = b"benchmark,clients,instance,when,routes,distance,who,"
OTHER_PROBLEM = "another type of problem"
ORPHAN = "solutions of instances that are not here"
OTHER_FILE = "neither instance nor solution"


@dataclass
class ImportReport:
    row: Import | None = None  # unless nothing was added
    instances: int = 0
    solutions: int = 0
    claims: int = 0
    known: int = 0
    skipped: dict[str, list[str]] = field(default_factory=dict)  # the files, by reason
    errors: list[tuple[str, InputError]] = field(default_factory=list)
    doubts: dict[str, list[Doubt]] = field(default_factory=dict)  # by file

    def __str__(self) -> str:
        rest = {
            "Already stored": self.known,
            **{f"Skipped, {reason}": len(files) for reason, files in self.skipped.items()},
            "With doubts": len(self.doubts),
            "Refused": len(self.errors),
        }
        added = (
            f"Imported {self.instances:,} instances, {self.solutions:,} verified solutions "
            f"and {self.claims:,} unverified claims."
        )
        return " ".join([added, *(f"{what}: {count:,}." for what, count in rest.items() if count)])


@dataclass(frozen=True)
class _Entry:
    path: PurePosixPath
    label: str  # its path within what the user named
    named: bool  # by the user, rather than found in a folder or an archive


def import_paths(
    paths: Sequence[Path],
    options: formats.ReadOptions | None = None,
    progress: Progress = lambda message: None,
    name: str = "",
) -> ImportReport:
    """Import all that can be. Each file is stored whole or not at all, and only once."""
    name = name or ", ".join(path.resolve().name for path in paths)
    row = Import.objects.create(name=one_line(name, 300), summary="It has not finished.")
    importer = _Importer(row, options, progress)
    for path in paths:
        with importer.reporting(str(path)):
            importer.read(path)
    importer.store_solutions()
    report = importer.report
    if report.instances or report.solutions or report.claims:
        refused = [one_line(f"{PurePosixPath(n).name}: {e}", 500) for n, e in report.errors]
        row.summary = str(report)
        row.skipped = report.skipped | ({"refused": refused} if refused else {})
        row.save()
        report.row = row
    else:
        row.delete()
    return report


class _Importer:
    """Stores instances as it meets them, and solutions last, when their instances are in."""

    def __init__(
        self, row: Import, options: formats.ReadOptions | None, progress: Progress
    ) -> None:
        self.row, self.options, self.progress = row, options, progress
        self.report = ImportReport()
        self.files = 0
        # By name, each with the folder of its file.
        self.imported: dict[str, list[tuple[Instance, PurePosixPath]]] = defaultdict(list)
        self.other_problems: set[str] = set()
        self.solutions: list[tuple[_Entry, formats.SolutionFile]] = []
        self.holders: dict[str, str] = {}

    @contextmanager
    def reporting(self, name: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.report.errors.append((name, error))

    def read(self, root: Path) -> None:
        for name, load in formats.walk(root):
            named = name == root.as_posix()
            label = root.name if named else name.removeprefix(f"{root.as_posix()}/")
            with self.reporting(name):
                self._read_file(_Entry(PurePosixPath(name), label, named), load())
            self.files += 1
            self.progress(f"Read {self.files:,} files")

    def _read_file(self, entry: _Entry, data: bytes) -> None:
        name = entry.path.name
        content = formats.classify(data, name)
        if data.startswith(HOLDER_TABLE_HEADER):
            self.holders |= _record_holders(data)
        elif content == "solution":
            self.solutions.append((entry, formats.parse_solution(data, name)))
        elif content == "instance" or entry.named:
            try:
                self._store_instance(entry.path, drafts.of_file(data, name, self.options))
            except formats.UnsupportedProblem:
                if entry.named:
                    raise
                self.other_problems.add(entry.path.stem.lower())
                self._skip(entry, OTHER_PROBLEM)
        else:
            self._skip(entry, OTHER_FILE)

    def _skip(self, entry: _Entry, reason: str) -> None:
        self.report.skipped.setdefault(reason, []).append(one_line(entry.label, 300))

    def _store_instance(self, path: PurePosixPath, draft: Draft) -> None:
        file, offsets = drafts.with_roads(draft, drafts.read(draft))
        instance, is_new = drafts.store(draft, file, offsets, imported=self.row)
        if file.doubts:
            self.report.doubts[str(path)] = file.doubts
        for name in {file.problem.name.lower(), path.stem.lower()}:
            self.imported[name].append((instance, path.parent))
        self.report.instances += is_new
        self.report.known += not is_new

    def store_solutions(self) -> None:
        self.solutions.sort(key=lambda pair: (pair[1].instance_name.lower(), pair[0].path))
        for done, (entry, file) in enumerate(self.solutions, 1):
            with self.reporting(str(entry.path)):
                self._store_solution(entry, file)
            self.progress(f"Checked {done:,} of {len(self.solutions):,} solutions")

    def _store_solution(self, entry: _Entry, file: formats.SolutionFile) -> None:
        names = _names(entry, file)
        candidates = next(
            filter(None, (self._candidates(name, entry.path.parent) for name in names)), None
        )
        if not candidates and entry.named:
            raise InputError(f"no instance is named {file.instance_name!r}; import its file too")
        if not candidates:
            foreign = any(name.lower() in self.other_problems for name in names)
            self._skip(entry, OTHER_PROBLEM if foreign else ORPHAN)
            return
        if file.routes:
            is_new = self._store_routes(candidates, entry.path, file)
            self.report.solutions += is_new
        else:
            is_new = self._store_claim(candidates[0], entry.path, file)
            self.report.claims += is_new
        self.report.known += not is_new

    def _candidates(self, name: str, folder: PurePosixPath) -> list[Instance]:
        """The instances that a solution may be for: those imported with it, public ones first.

        One in its own folder shuts out the others, since the sets reuse names.
        """
        if found := self.imported.get(name.lower()):
            beside = [instance for instance, home in found if home == folder]
            return sorted(beside or [i for i, _ in found], key=lambda instance: instance.position)
        return self.stored.get(name.lower(), [])

    @cached_property
    def stored(self) -> dict[str, list[Instance]]:
        """The instances that solutions may name, by those names."""
        names = {name.lower() for pair in self.solutions for name in _names(*pair)}
        wanted = names - self.imported.keys()
        rows = Instance.objects.available().values_list("pk", "name")
        found = defaultdict(list)
        for instance in Instance.objects.filter(pk__in=[k for k, n in rows if n.lower() in wanted]):
            found[instance.name.lower()].append(instance)
        return found

    def _store_routes(
        self, candidates: list[Instance], path: PurePosixPath, file: formats.SolutionFile
    ) -> bool:
        """Store the routes with the first candidate that they solve."""
        holder = self.holders.get(path.name, "")
        if not holder and not file.authors:
            from_pdtsp = any(part.startswith("PDTSP") for part in path.parent.parts)
            holder = "PDTSP collection" if from_pdtsp else "Imported"
        rejections = []
        for instance in candidates:
            try:
                return store_imported(instance, file, holder, _date(path, file), self.row)[1]
            except Rejected as rejection:
                rejections.append(rejection)
        raise rejections[0]

    def _store_claim(
        self, instance: Instance, path: PurePosixPath, file: formats.SolutionFile
    ) -> bool:
        if file.stated_vehicles is None or file.stated_distance is None:
            raise InputError("the file has no routes")
        date, holder = _date(path, file), self.holders.get(path.name) or file.authors
        return PublishedResult.objects.get_or_create(
            instance=instance,
            role=PublishedResult.Role.RECORD,
            source=f"{one_line(path.name, NAME_LENGTH)}, a record file without routes",
            defaults={
                "method": one_line(holder, NAME_LENGTH) or "Record file",
                "year": date.year if date else None,
                "date": date or timezone.localdate(),
                "dated": date is not None,
                "vehicles": file.stated_vehicles,
                "distance": file.stated_distance,
                "imported": self.row,
            },
        )[1]


def _names(entry: _Entry, file: formats.SolutionFile) -> list[str]:
    """Those that its instance may have."""
    names = [*file.header_names, entry.path.stem, entry.path.name.partition(".")[0]]
    return list(dict.fromkeys(one_line(name, NAME_LENGTH) for name in names))


def _date(path: PurePosixPath, file: formats.SolutionFile) -> datetime.date | None:
    """A record's folder is named after the day that it was set; its header may be years later."""
    with suppress(ValueError):
        return datetime.datetime.strptime(path.parent.name, "%Y-%m-%d").date()
    return file.date


def _record_holders(table: bytes) -> dict[str, str]:
    """Who set each record, by file name. A file's authors only supplied its routes."""
    try:
        rows = list(csv.DictReader(io.StringIO(table.decode(errors="replace"), newline="")))
    except csv.Error as error:
        raise InputError(f"the table of records is damaged: {error}") from error
    return {PurePosixPath(row.get("url") or "").name: row["who"] or "" for row in rows}
