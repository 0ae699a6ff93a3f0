"""Checking a submission file by file. No solution is stored here."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from django.contrib.auth.models import User

from instances_app.catalog.instances import public_instances, store_instance
from instances_app.catalog.solutions import Rejected, uploaded_fields
from instances_app.catalog.submissions.naming import InstanceNames, seed_of
from instances_app.catalog.submissions.timings import Timings
from instances_app.catalog.text import one_line
from instances_app.models import Solution
from solvers import formats
from solvers.errors import InputError
from solvers.files.archive import Entry

MAX_SOLUTIONS = 10_000
PATH_LENGTH = 300
SOLUTION_SUFFIXES = ("", ".txt", ".sol", ".json")
PROSE = ("readme", "license", "licence", "notes")


@dataclass
class Checked:
    solutions: list[Solution] = field(default_factory=list)  # verified, and not saved
    rejected: list[dict[str, str]] = field(default_factory=list)
    skipped: list[dict[str, str]] = field(default_factory=list)

    def reject(self, path: object, reason: object) -> None:
        self.rejected.append(_note(path, reason))

    def skip(self, path: object, reason: object) -> None:
        self.skipped.append(_note(path, reason))


def _note(path: object, reason: object) -> dict[str, str]:
    return {"file": one_line(str(path), PATH_LENGTH), "reason": one_line(str(reason), 500)}


def check_files(entries: Iterable[Entry], owner: User | None) -> Checked:
    checker = _Checker(owner)
    for name, load in entries:
        checker.read(PurePosixPath(name), load())
    checker.check_solutions()
    return checker.checked


class _Checker:
    def __init__(self, owner: User | None) -> None:
        self.owner, self.checked, self.timings = owner, Checked(), Timings()
        self.files: list[tuple[PurePosixPath, formats.SolutionFile]] = []
        self.seen: dict[tuple[int, int], str] = {}  # the file of each instance and seed

    def read(self, path: PurePosixPath, data: bytes) -> None:
        suffix = path.suffix.lower()
        if suffix in (".csv", ".tsv") and self._read_timings(path, data):
            return
        content = formats.classify(data, path.name)
        expected = suffix in SOLUTION_SUFFIXES and path.stem.lower() not in PROSE
        if content == "instance":
            self._read_instance(path, data)
        elif content == "solution" or expected:
            self._read_solution(path, data)
        else:
            self.checked.skip(path, "not a solution")

    def _read_timings(self, path: PurePosixPath, data: bytes) -> bool:
        """A fault here would put wrong seconds on many results, so it stops everything."""
        try:
            return self.timings.read(data)
        except InputError as error:
            raise InputError(f"{path}: {error}", field="file") from error

    def _read_instance(self, path: PurePosixPath, data: bytes) -> None:
        """A public instance may come along, for sets that the site cannot fetch."""
        try:
            file = formats.parse_instance(data, path.name)
        except InputError as error:
            self.checked.reject(path, f"it is no solution, and as an instance: {error}")
            return
        is_public = file.problem.fingerprint in public_instances()
        if is_public and store_instance(file.problem, file.format)[1]:
            self.checked.skip(path, "a public instance, which is now on this site")
        else:
            self.checked.skip(path, "an instance, not a solution")

    def _read_solution(self, path: PurePosixPath, data: bytes) -> None:
        if len(self.files) == MAX_SOLUTIONS:
            raise InputError(f"a submission has at most {MAX_SOLUTIONS:,} solutions", field="file")
        try:
            self.files.append((path, formats.parse_solution(data, path.name).with_routes()))
        except InputError as error:
            self.checked.reject(path, error)

    def check_solutions(self) -> None:
        names, named = InstanceNames(), []
        for path, file in self.files:
            try:
                named.append((names.candidates(path, file), path, file))
            except InputError as error:
                self.checked.reject(path, error)
        # Instance by instance, so that each problem is loaded once.
        named.sort(key=lambda item: (item[0][0].position, item[0][0].pk, item[1]))
        for candidates, path, file in named:
            rejections = []
            for instance in candidates:
                vehicles = file.vehicles_in(instance.problem)
                try:
                    given = (file.routes, vehicles, self.owner, file.authors, file.reference)
                    self._accept(Solution(**uploaded_fields(instance, *given)), path, file)
                    break
                except Rejected as rejection:
                    rejections.append(rejection)
            else:
                self.checked.reject(path, rejections[0])

    def _accept(self, solution: Solution, path: PurePosixPath, file: formats.SolutionFile) -> None:
        instance = solution.instance
        seed, seconds = self.timings.of(path, instance.name, seed_of(path, file, instance.name))
        solution.seed, solution.seconds = seed, file.seconds if seconds is None else seconds
        solution.filename = one_line(str(path), PATH_LENGTH)
        if seed is not None:
            if first := self.seen.get((instance.pk, seed)):
                self.checked.reject(path, f"seed {seed} of {instance} is already in {first}")
                return
            self.seen[instance.pk, seed] = solution.filename
        self.checked.solutions.append(solution)
