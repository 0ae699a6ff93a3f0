"""The one detector: which format a file's content is in."""

from dataclasses import dataclass, field, replace
from pathlib import Path, PurePath
from typing import Any, Literal

from solvers.errors import InputError
from solvers.files.archive import load_file
from solvers.files.options import ReadOptions
from solvers.files.speed import speed_per_minute, with_traffic
from solvers.files.text import Document
from solvers.formats import (
    cordeau,
    grubhub,
    json_form,
    li_lim,
    renaud,
    sartori_buriol,
    ships,
    solomon,
    solutions,
    tsplib,
)
from solvers.formats.vroom import reader as vroom
from solvers.formats.vrplib import reader as vrplib
from solvers.orders import reader as request_table
from solvers.orders.details import Details
from solvers.orders.doubts import Doubt
from solvers.orders.plausibility import warnings
from solvers.orders.read_back import read_back
from solvers.problem import Problem
from solvers.problem.metrics import FROM_COORDINATES, Metric

# Each has a LABEL, recognises(document) and read(document, options). The first to recognise reads.
JSON_FORMATS = (vroom, json_form, grubhub)
BARE_FORMATS = (li_lim, cordeau, renaud, solomon)  # known only by how many numbers a line has
TEXT_FORMATS = (
    *(ships, grubhub, sartori_buriol, vrplib, tsplib, request_table),
    *BARE_FORMATS,
)
# These mark an instance in JSON that is broken.
INSTANCE_KEYS = (b'"requests"', b'"precedence"', b'"shipments"', b'"jobs"')
# In a folder, documentation and programs may quote a format without being in it.
PROSE_AND_CODE = (".md", ".rst", ".html", ".py", ".rs", ".c", ".cpp", ".h", ".hpp", ".sh", ".yml")


@dataclass(frozen=True)
class InstanceFile:
    problem: Problem
    format: str
    notes: list[str] = field(default_factory=list)  # what was understood or assumed
    warnings: list[str] = field(default_factory=list)  # those of the notes that need a look
    details: Details | None = None  # of a table of orders, or of VROOM's input
    reading: request_table.Reading | None = None  # of a table
    doubts: list[Doubt] = field(default_factory=list)  # each is a warning too

    def besides_doubts(self, notes: list[str]) -> list[str]:
        asked = set(map(str, self.doubts))
        return [note for note in notes if note not in asked]

    @property
    def read_back(self) -> list[str]:
        """A table's problem in sentences."""
        return read_back(self.problem, self.details) if self.reading and self.details else []


def read_instance(path: Path | str, options: ReadOptions | None = None) -> Problem:
    return parse_instance(load_file(Path(path)), Path(path).name, options).problem


def parse_instance(
    data: bytes, filename: str = "", options: ReadOptions | None = None
) -> InstanceFile:
    options = options or ReadOptions()
    document = Document(data, filename, options.encoding)
    module = _format_of(document)
    if module is None and not _is_other(document) and request_table.is_table(document):
        module = request_table
    if module is None:
        raise _not_an_instance(document)
    if module is request_table or (module in BARE_FORMATS and _is_list(module, document, options)):
        return _read_table(document, options)
    if options.for_a_table:
        message = f"goes with a request table, and this is {module.LABEL}"
        raise InputError(message, field=options.for_a_table[0])
    if module is json_form and options.roads and options.speed is None:
        options = replace(options, speed=60.0)  # until the roads take its place
    if module is vroom:
        return _read_vroom(document, options)
    problem = _overridden(module.read(document, options), options, document.name)
    return InstanceFile(problem, module.LABEL, document.notes + _of_travel(problem, options))


def _is_list(module: Any, document: Document, options: ReadOptions) -> bool:
    """Whether it is a table of numbers under a row of titles, which that format cannot read."""
    if not request_table.starts_with_titles(document):
        return False
    try:
        module.read(document, options)
    except InputError:
        return True
    return False


def _read_vroom(document: Document, options: ReadOptions) -> InstanceFile:
    problem, details, warned = vroom.read(document, options)
    # The reader has used the speed, in its own units.
    problem = _overridden(problem, replace(options, speed=None), document.name)
    return InstanceFile(problem, vroom.LABEL, [*warned, *document.notes], warned, details)


def _read_table(document: Document, options: ReadOptions) -> InstanceFile:
    problem, details, reading = request_table.read_table(document, options)
    try:
        speed = options.speed if options.metric else None  # the reader has used it
        problem = _overridden(problem, replace(options, speed=speed), document.name)
    except InputError as error:
        raise request_table.TableError([error], reading) from error
    if options.strict:
        request_table.refuse_doubts(reading)
    warned = [*map(str, reading.doubts), *reading.warnings, *warnings(problem, not options.roads)]
    notes = [*warned, *document.notes, *_of_travel(problem, options)]
    return InstanceFile(
        problem, request_table.LABEL, notes, warned, details, reading, reading.doubts
    )


def _of_travel(problem: Problem, options: ReadOptions) -> list[str]:
    allowance = f"Travel times have an allowance of {options.traffic or 0:g}% for traffic."
    return _of_lines(problem, options) + [allowance] * bool(options.traffic)


def _of_lines(problem: Problem, options: ReadOptions) -> list[str]:
    if (
        problem.metric is not Metric.GREAT_CIRCLE
        or problem.profile.durations is not None
        or options.roads
    ):
        return []
    each = [60 * profile.speed * (1 + (options.traffic or 0) / 100) for profile in problem.profiles]
    speeds = f"{min(each):g} to {max(each):g}" if each[3:] else " or ".join(f"{s:g}" for s in each)
    return [
        "Latitude and longitude without a matrix mean straight-line distance, not road "
        f"distance. Distances are in km and times in minutes, at {speeds} km/h."
    ]


def classify(data: bytes, filename: str = "") -> Literal["instance", "solution", "other"]:
    """What a file found in a folder is. A malformed instance or solution is still one."""
    if PurePath(filename).suffix.lower() in PROSE_AND_CODE:
        return "other"
    document = Document(data, filename)
    try:
        if not document.is_binary and solutions.recognises(document, filename):
            return "solution"
        return "instance" if _format_of(document) else "other"
    except InputError:
        return "instance" if any(key in data for key in INSTANCE_KEYS) else "other"


def _format_of(document: Document) -> Any:
    if document.is_binary:
        return request_table if request_table.recognises(document) else None
    candidates = JSON_FORMATS if document.is_json else TEXT_FORMATS
    return next((module for module in candidates if module.recognises(document)), None)


def _is_other(document: Document) -> bool:
    """Whether it is something that only looks like a table."""
    return not document.is_binary and (document.is_json or solutions.recognises(document))


def _not_an_instance(document: Document) -> InputError:
    if document.is_binary:
        return InputError("no sheet has a row of titles with orders below it")
    if not document.lines:
        return InputError("the file is empty")
    if solutions.recognises(document):
        return InputError("this is a solution, not an instance")
    return InputError(
        "this is the start of no known format, or the file is cut short. pdsite reads Li & Lim, "
        "Sartori & Buriol, Renaud/Dumitrescu, Grubhub, TSPLIB/LKH, VRPLIB, Solomon, Cordeau, "
        "ships, VROOM, its own JSON with `requests`, and tables with columns "
        "such as pickup_x, pickup_y, delivery_x and delivery_y",
        line=document.lines[0].number,
    )


def _overridden(problem: Problem, options: ReadOptions, file_name: str) -> Problem:
    if options.vehicles is not None or options.capacity is not None:
        problem = problem.with_limits(options.vehicles, options.capacity)
    changes: dict[str, Any] = {} if problem.name else {"name": file_name}
    profile = problem.profile
    if options.metric and options.metric != profile.metric:
        metric = _other_metric(problem, options.metric)
        profile = replace(profile, metric=metric, distances=None, speed=1.0)
        changes["geographic"] = metric in (Metric.GREAT_CIRCLE, Metric.GEO)
    if options.speed is not None:
        profile = replace(profile, speed=speed_per_minute(options.speed, profile.metric))
    if profile is not problem.profile:
        if problem.profiles[1:] or profile.durations is not None:
            field = "speed" if options.speed is not None else "metric"
            raise InputError("this file has its own travel times, or several profiles", field=field)
        changes["profiles"] = (profile,)
    problem = replace(problem, **changes) if changes else problem
    return problem if options.roads else with_traffic(problem, options.traffic)


def _other_metric(problem: Problem, name: str) -> Metric:
    if name not in FROM_COORDINATES:
        raise InputError(f"must be one of {', '.join(FROM_COORDINATES)}", field="metric")
    if problem.coords is None:
        raise InputError("this instance has no coordinates to measure", field="metric")
    return Metric(name)
