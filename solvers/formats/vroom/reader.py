"""Reading VROOM's input. What cannot be honoured is refused by name."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from solvers.errors import InputError
from solvers.files.json_values import storable
from solvers.files.limits import check_types
from solvers.files.options import ReadOptions
from solvers.files.text import Document
from solvers.formats.vroom import keys
from solvers.formats.vroom.keys import Row
from solvers.formats.vroom.tasks import Tasks
from solvers.formats.vroom.travel import Travel
from solvers.formats.vroom.vehicles import LIMITS, Vehicles
from solvers.model import build_problem
from solvers.orders.details import Details
from solvers.orders.doubts import first_few
from solvers.problem import Problem
from solvers.problem.solution import Objective
from solvers.verify import verify

LABEL = "VROOM"


class Read(NamedTuple):
    problem: Problem
    details: Details
    warnings: list[str]


def recognises(document: Document) -> bool:
    if not document.is_json or not isinstance(document.json, dict):
        return False
    given = {key.lower() for key in document.json}
    return "requests" not in given and bool({"shipments", "jobs"} & given)


def read(document: Document, options: ReadOptions) -> Read:
    data = Row(document.json, "", keys.TOP)
    check_types(len(data.list("vehicles")), "vehicles", "Each of VROOM's vehicles is a type.")
    travel = Travel(data, options, document.notes)
    tasks = Tasks(data, travel)
    vehicles = Vehicles(data, travel, tasks)
    problem = _build(tasks, vehicles, travel)
    details = Details(
        distance_unit="m" * travel.has_distances,
        named=True,
        stops=tasks.carried(),
        vehicle_types=[row.carried for row in vehicles.rows],
        in_seconds=True,
        start=vehicles.start(),
        locations=travel.own_locations(),
    )
    document.notes += [
        *_of_options(data),
        *_of_own_keys(data, tasks, vehicles),
        *_of_start(details),
    ]
    warnings = [
        *travel.warnings,
        *_of_doubtful_keys(data),
        *_of_jobs(tasks),
        *_of_vehicles(vehicles),
    ]
    if not options.roads:
        warnings += _of_faulty_start(problem, details)
    return Read(problem, details if details.carries else details.without_carried(), warnings)


def _build(tasks: Tasks, vehicles: Vehicles, travel: Travel) -> Problem:
    coords, geographic = travel.coords()
    requests = tasks.requests(vehicles.dimensions)
    try:
        return build_problem(
            requests,
            vehicles.types,
            coords=coords,
            profiles=list(vehicles.profiles.values()),
            objective=Objective.COST,
            geographic=geographic,
        )
    except InputError as error:
        field = error.field or ""
        for theirs, ours in {"vehicles": "vehicle_types", **LIMITS}.items():
            field = field.replace(ours, theirs)
        raise InputError(error.message, field=field or None) from error


def _of_options(data: Row) -> Iterator[str]:
    """They are the flags of VROOM's command, which its server takes this way."""
    options = data.values.get("options") or {}
    if not isinstance(options, dict):
        raise data.error("options", "must be an object")
    if options.get("c"):
        message = "pdsite has no plan mode, which times given routes and lets them break limits"
        raise data.error("options.c", message)
    if options.get("g"):
        yield "The option g asks for each route's geometry, which the output does not have."
    if others := [repr(key)[:40] for key in options if key not in ("c", "g")]:
        yield f"These options steer VROOM's own search, and are not used: {first_few(others)}."


def _of_own_keys(data: Row, tasks: Tasks, vehicles: Vehicles) -> Iterator[str]:
    carrying = {*tasks.rows, *tasks.shipments, *vehicles.rows}
    for carried, fate in ((True, "carried along and change nothing"), (False, "skipped")):
        rows = (row for row in data.walk() if (row in carrying) == carried)
        if own := dict.fromkeys(_short(key) for row in rows for key in row.own):
            yield f"These keys are not VROOM's, so they are {fate}: {', '.join(own)[:1000]}."


def _of_doubtful_keys(data: Row) -> Iterator[str]:
    """Each is named where it first stands."""
    idle: dict[str, str] = {}
    recased: dict[str, str] = {}
    for row in data.walk():
        for key, value in row.own.items():
            if key not in idle and keys.sounds_like_limit(key, value):
                idle[key] = row.field(_short(key))
        for key in row.recased:
            recased.setdefault(key, row.field(key))
    if idle:
        listed = first_few(list(idle.values()))
        yield f"These keys sound like limits, but here they do nothing, as in VROOM: {listed}."
    if recased:
        listed = first_few(list(recased.values()))
        yield f"These keys count, though VROOM would skip them for their capitals: {listed}."


def _short(key: str) -> str:
    return storable(key)[:40]


def _of_jobs(tasks: Tasks) -> Iterator[str]:
    both = (job for job in tasks.jobs if "amount" in job and ("delivery" in job or "pickup" in job))
    if jobs := [job.path for job in both if job.values["amount"] != job.values.get("delivery")]:
        yield f"Beside a `delivery` or a `pickup`, `amount` has no effect: {first_few(jobs)}."


def _of_vehicles(vehicles: Vehicles) -> Iterator[str]:
    lacking = [row.path for row in vehicles.rows if not row.numbers("capacity")]
    if lacking and vehicles.dimensions:
        yield f"Without a `capacity` a vehicle has no room, as in VROOM: {first_few(lacking)}."
    if len({vehicle.id for vehicle in vehicles.types}) < len(vehicles.types):
        yield "Several vehicles have the same id. Each is planned, and the output has that id."


def _of_start(details: Details) -> Iterator[str]:
    if details.start:
        yield "The search starts from the vehicles' `steps`, and may change them."


def _of_faulty_start(problem: Problem, details: Details) -> Iterator[str]:
    for vehicle, route in details.start:
        if faults := verify(problem, [route], [vehicle], partial=True).violations:
            fault = replace(faults[0], route=None)
            yield f"Only the part of vehicles[{vehicle - 1}].steps that fits is used ({fault})."
