import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from instances_app.management import base, describing
from instances_app.management.reading import (
    add_read_options,
    doubt_lines,
    naming,
    read_instance_file,
)
from solvers.formats import SolutionFile, read_solution
from solvers.problem import Problem
from solvers.verify import verify
from solvers.verify.mismatch import FEW, explained, of_another_instance


class Command(base.Command):
    help = "Check a solution against its instance, and list every violation."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("instance", metavar="INSTANCE", type=Path)
        parser.add_argument("solution", metavar="SOLUTION", type=Path)
        parser.add_argument("--json", action="store_true", help="print the verdict as JSON")
        add_read_options(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        read = read_instance_file(options["instance"], options)
        for line in doubt_lines(read.doubts):
            self.stderr.write(line, style_func=str)
        problem, doubts = read.problem, [doubt.as_dict() for doubt in read.doubts]
        with naming(options["solution"]):
            file = read_solution(options["solution"]).with_routes()
        routes = file.routes
        verdict = verify(problem, routes, file.vehicles_in(problem))
        status = "feasible" if verdict.feasible else "infeasible"
        violations = explained(problem, routes, verdict.violations)
        if len(verdict.violations) > FEW and _names_another(file, problem, options["instance"]):
            violations = [of_another_instance(file.instance_name, problem)]
        foreign = violations is not verdict.violations
        if options["json"]:
            self.stdout.write(
                json.dumps({"status": status} | verdict.as_dict() | {"doubts": doubts})
            )
        elif foreign:
            self.stdout.write(status)
        else:
            totals = describing.totals(verdict.vehicles, verdict.distance, verdict.cost)
            times = f"duration {verdict.duration:.2f}, waiting {verdict.waiting:.2f}"
            if left := len(verdict.unserved) - verdict.missing:
                times += f", {left} optional left"
            self.stdout.write(
                "\n".join([f"{status}: {totals}, {times}", *map(str, verdict.violations)])
            )
        if foreign:
            raise CommandError(str(violations[0]), returncode=1)
        if not verdict.feasible:
            raise CommandError(f"violations: {len(verdict.violations)}", returncode=1)


def _names_another(file: SolutionFile, problem: Problem, path: Path) -> bool:
    own = {problem.name.lower(), path.stem.lower()}
    return bool(file.header_names) and own.isdisjoint(name.lower() for name in file.header_names)
