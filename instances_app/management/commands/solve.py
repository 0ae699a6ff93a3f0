import datetime
import json
import signal
import sys
import threading
from argparse import ArgumentParser, RawDescriptionHelpFormatter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, DjangoHelpFormatter

from instances_app.management import base, describing, output
from instances_app.management.reading import (
    add_read_options,
    doubt_lines,
    naming,
    read_instance_file,
)
from solvers.errors import InputError, SolverError
from solvers.formats import InstanceFile, read_solution, to_vroom, write_solution
from solvers.formats.vrplib.reader import LABEL as VRPLIB
from solvers.formats.vrplib.writer import to_vrplib
from solvers.problem.solution import Objective, Progress, Result, Status
from solvers.registry import DEFAULT_ALGORITHM
from solvers.solve import solve
from solvers.verify.warm_start import fitting_start

PROGRESS_SECONDS = 0.5


class HelpFormatter(DjangoHelpFormatter, RawDescriptionHelpFormatter):
    pass


class Command(base.Command):
    help = "Solve an instance. Progress goes to standard error; Ctrl-C keeps the best so far."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.formatter_class, parser.epilog = HelpFormatter, describing.algorithms()
        add = parser.add_argument
        add("file", metavar="FILE", type=Path)
        add("--algorithm", metavar="A", default=DEFAULT_ALGORITHM, help="default: %(default)s")
        add("--time-limit", metavar="S", type=float, help="in seconds")
        add("--iterations", metavar="N", type=int, help="with a seed, this fixes the routes")
        add("--seed", metavar="N", type=int, default=1)
        add("--objective", choices=[o.value for o in Objective], help="default: the problem's own")
        add("--param", metavar="KEY=VALUE", action="append", default=[], help="see below")
        add("--warm-start", metavar="FILE", type=Path, help="a solution to start from")
        add("--output", metavar="FILE", type=Path, help="a solution file; JSON for a .json name")
        add("--vroom", metavar="FILE", type=Path, help="write the routes as VROOM's output too")
        add("--json", action="store_true", help="print the result as JSON")
        add_read_options(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        read = read_instance_file(options["file"], options)
        for line in [*read.read_back, *read.besides_doubts(read.notes), *doubt_lines(read.doubts)]:
            self.say(line)
        for path in filter(None, (options["output"], options["vroom"])):
            output.require_writable(path)
        result = self.search(read, options)
        reading = {"notes": read.notes, "doubts": [doubt.as_dict() for doubt in read.doubts]}
        as_json = json.dumps({"instance": read.problem.name, **result.as_dict(), **reading})
        self.stdout.write(as_json if options["json"] else describing.result(read.problem, result))
        if path := options["output"]:
            text = f"{as_json}\n" if output.wants_json(path) else _solution_file(read, result)
            output.write_file(path, text)
        if path := options["vroom"]:
            written = to_vroom(
                read.problem, result.routes, result.route_vehicles, read.details, result.seconds
            )
            output.write_file(path, f"{json.dumps(written)}\n")
        if result.status in (Status.INFEASIBLE, Status.UNKNOWN):
            raise CommandError(f"no complete solution (status {result.status})", returncode=1)

    def search(self, read: InstanceFile, options: dict[str, Any]) -> Result:
        from solvers.jit import on_first_compile  # Numba is slow to import, and --help needs none

        problem, start, vehicles = read.problem, None, None
        if path := options["warm_start"]:
            with naming(path):
                file = read_solution(path)
            start, vehicles = file.routes, file.vehicles_in(problem)
        elif read.details and read.details.start:
            start, vehicles = fitting_start(problem, read.details.start)
        passed_on = ("algorithm", "time_limit", "iterations", "seed", "objective")
        compiling = "Compiling the solver. This happens once, and may take a minute."
        announcing = on_first_compile(lambda: self.say(compiling))
        with _interruptible() as interrupted, announcing, _as_solver_errors():
            return solve(
                problem,
                **{name: options[name] for name in passed_on},
                parameters=_parameters(options["param"]),
                warm_start=start,
                warm_vehicles=vehicles,
                on_progress=self.show_progress,
                cancelled=interrupted,
            )

    shown_at = -PROGRESS_SECONDS

    def show_progress(self, progress: Progress) -> None:
        if progress.seconds >= self.shown_at + PROGRESS_SECONDS:
            self.shown_at = progress.seconds
            self.say(describing.progress(progress))

    def say(self, message: str) -> None:
        self.stderr.write(message, style_func=str)


def _parameters(given: list[str]) -> dict[str, str]:
    for item in given:
        if "=" not in item:
            raise InputError(f"expected KEY=VALUE, not {item!r}", field="--param")
    return {key.strip(): value.strip() for key, _, value in (i.partition("=") for i in given)}


def _solution_file(read: InstanceFile, result: Result) -> str:
    if read.format == VRPLIB:
        return to_vrplib(read.problem, result.routes, result.route_vehicles)
    reference = f"pdsite {result.version}, {result.algorithm}, seed {result.seed}"
    today = datetime.date.today()
    return write_solution(
        result.routes,
        instance_name=read.problem.name,
        date=today,
        reference=reference,
        route_vehicles=result.route_vehicles,
    )


@contextmanager
def _as_solver_errors() -> Iterator[None]:
    """Whatever else goes wrong in a solver is its failure too. `--traceback` shows where."""
    try:
        yield
    except (InputError, SolverError, MemoryError):
        raise
    except Exception as error:
        raise SolverError(f"{type(error).__name__}: {error}") from error


@contextmanager
def _interruptible() -> Iterator[Callable[[], bool]]:
    """The first Ctrl-C sets a flag for the search, and the second ends the program."""
    pressed = threading.Event()

    def on_interrupt(*_: object) -> None:
        if pressed.is_set():
            sys.exit(130)
        pressed.set()

    usual = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield pressed.is_set
    finally:
        signal.signal(signal.SIGINT, usual)
