"""Solution files: `Route 1 : 5 3 7` lines under a free-form header, or JSON."""

import datetime
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePath, PureWindowsPath
from typing import Any

from solvers.errors import InputError
from solvers.files.archive import load_file
from solvers.files.text import HEAD_LINES, Document, Line
from solvers.problem import Problem
from solvers.problem.solution import Routes

NO_ROUTES = "no routes were found; write each as in 'Route 1 : 3 1 4 2'"

_ROUTE = re.compile(r'route[\s;,#]*(?:([0-9]+)[\s;,"]*[:=.)]?|:)(.*)', re.IGNORECASE)
_HEADER = re.compile(
    r'(instance(?: name)?|authors?|date|reference)[\s;,"]*:[\s;,"]*(.*)', re.IGNORECASE
)
_SEED = re.compile(r'(?:random )?seed[\s;,":=]+([0-9]{1,18})', re.IGNORECASE)
_SECONDS = re.compile(
    r'(?:seconds|(?:cpu|run|running|wall)?[ _]?time)(?: ?\(s\))?[\s;,":=]+'
    r"([0-9]{1,9}(?:[.,][0-9]+)?(?:e-[0-9]+)?) ?(s|secs?|seconds?|ms|min|h)?",
    re.IGNORECASE,
)
_SECONDS_IN = {"ms": 0.001, "min": 60, "h": 3600}
_STATED = re.compile(
    r"\.([0-9]{1,6})_([0-9]{1,12}(?:\.[0-9]+)?)\.[A-Za-z]+$"
)  # lc101.10_828.94.txt
_EMAIL = re.compile(r"\s?[(<\[]?[^\s(<\[@]{0,64}@[\w-]+(?:\.[\w-]+)*[)>\]]?")
# Forms like 03-04-2019 are left out, since the day and the month could be either way round.
_DATE_FORMS = ("%Y-%m-%d", "%d.%m.%Y", "%d-%b-%Y", "%d-%b-%y", "%d %B %Y", "%b %d %Y")


@dataclass(frozen=True)
class SolutionFile:
    routes: Routes
    instance_name: str
    authors: str = ""
    date: datetime.date | None = None
    reference: str = ""
    stated_vehicles: int | None = None  # what the file's name claims
    stated_distance: float | None = None
    header_names: tuple[str, ...] = ()  # the instance in its header: as written, and as a bare name
    seed: int | None = None
    seconds: float | None = None
    route_numbers: list[int] | None = None  # as written; in JSON, `route_vehicles` or the positions

    def vehicles_in(self, problem: Problem) -> list[int] | None:
        """Where there are several vehicle types, a route's number is its vehicle's."""
        return self.route_numbers if problem.vehicle_types[1:] else None

    def with_routes(self) -> "SolutionFile":
        """Itself, where an empty file will not do."""
        if not self.routes:
            raise InputError(NO_ROUTES)
        return self


def recognises(document: Document, filename: str = "") -> bool:
    if document.is_json:
        routes = _json_routes(document.json)
        return isinstance(routes, list) and any(map(_is_list_of_numbers, routes))
    head = document.lines[:HEAD_LINES]
    if any(_ROUTE.match(line.text) and ":" in line.text for line in head):
        return True
    return _STATED.search(filename) is not None and not document.row_widths


def _is_list_of_numbers(route: Any) -> bool:
    return isinstance(route, list) and any(type(stop) is int for stop in route)


def read_solution(path: Path | str) -> SolutionFile:
    return parse_solution(load_file(Path(path)), Path(path).name)


def parse_solution(data: bytes, filename: str = "") -> SolutionFile:
    """The routes without the depot. An empty file has none: it is a claim."""
    document, stated = Document(data), _STATED.search(filename)
    routes, header = _read_json(document.json) if document.is_json else _read_text(document.lines)
    routes = list(map(_without_depot, routes))
    numbers = header.get("vehicles") or range(1, len(routes) + 1)
    if len(numbers) != len(routes):
        raise InputError("must have one vehicle for each route", field="route_vehicles")
    return SolutionFile(
        routes=[route for route in routes if route],
        route_numbers=[number for number, route in zip(numbers, routes, strict=True) if route],
        instance_name=header.get("instance") or PurePath(filename).name.partition(".")[0],
        authors=_without_emails(header.get("author", "")),
        date=_date(header.get("date", "")),
        reference=_without_emails(header.get("reference", "")),
        stated_vehicles=int(stated[1]) if stated else None,
        stated_distance=float(stated[2]) if stated else None,
        header_names=_spellings(header.get("instance", "")),
        seed=header.get("seed"),
        seconds=header.get("seconds"),
    )


def _spellings(name: str) -> tuple[str, ...]:
    """A header may hold the path that the solver was given, as in `data/lc101.txt`."""
    return tuple(filter(None, dict.fromkeys([name, PureWindowsPath(name).stem])))


def write_solution(
    routes: Routes,
    *,
    instance_name: str,
    authors: str = "",
    date: datetime.date | None = None,
    reference: str = "",
    route_vehicles: Sequence[int] = (),
) -> str:
    """In the style of SINTEF's record files. Each route has the number of its vehicle."""
    header = {
        "Instance name": instance_name,
        "Authors": authors,
        "Date": date,
        "Reference": reference,
    }
    lines = [f"{key:<13} : {' '.join(str(value or '').split())}" for key, value in header.items()]
    lines.append("Solution")
    numbers = route_vehicles or range(1, len(routes) + 1)
    lines += [
        f"Route {n} : {' '.join(map(str, route))}" for n, route in zip(numbers, routes, strict=True)
    ]
    return "".join(f"{line.rstrip()}\n" for line in lines)


def _read_text(lines: list[Line]) -> tuple[Routes, dict[str, Any]]:
    routes: Routes = []
    header: dict[str, Any] = {"vehicles": []}
    for line in lines:
        if match := _ROUTE.match(line.text):
            tokens = re.split(r'(?:[\s,;"\[\]]|->|→)+', match[2])
            header["vehicles"].append(int((match[1] or "0")[:9]))
            routes.append([_stop(token, line.number) for token in tokens if token not in ("", "-")])
        elif match := _HEADER.match(line.text):
            header[match[1].lower().split()[0].removesuffix("s")] = match[2]
        elif match := _SEED.fullmatch(line.text):
            header["seed"] = int(match[1])
        elif match := _SECONDS.fullmatch(line.text):
            unit = _SECONDS_IN.get((match[2] or "").lower(), 1)
            header["seconds"] = float(match[1].replace(",", ".")) * unit
        elif line.is_numeric and all(field.isdigit() for field in line.fields):
            raise InputError("a route must start like 'Route 1 :', on one line", line=line.number)
    return routes, header


def _stop(token: str, line: int) -> int:
    if not (token.isascii() and token.isdigit() and len(token) <= 9):
        raise InputError(f"{token!r:.40} is not the number of a stop", line=line)
    return int(token)


def _json_routes(data: Any) -> Any:
    """Ours, a run's from the API, or the single route of a PDTSP file."""
    if isinstance(data, list):
        return data
    fields = {key.lower(): value for key, value in data.items()}
    if isinstance(fields.get("result"), dict):
        return fields["result"].get("routes")
    return [fields["route"]] if "route" in fields else fields.get("routes")


def _read_json(data: Any) -> tuple[Routes, dict[str, Any]]:
    routes = _json_routes(data)
    if not isinstance(routes, list):
        raise InputError("must be a list of routes", field="routes")
    for index, route in enumerate(routes):
        if not isinstance(route, list) or any(type(stop) is not int for stop in route):
            raise InputError("must be a list of whole numbers", field=f"routes[{index}]")
    return routes, _json_header(data) if isinstance(data, dict) else {}


def _json_header(data: dict[str, Any]) -> dict[str, Any]:
    fields = data | data["result"] if isinstance(data.get("result"), dict) else data
    name = data.get("instance_name") or data.get("instance")
    seed, seconds = fields.get("seed"), fields.get("seconds", fields.get("time", -1))
    header: dict[str, Any] = {"instance": name} if isinstance(name, str) else {}
    if (vehicles := fields.get("route_vehicles")) is not None:
        if not isinstance(vehicles, list) or any(type(number) is not int for number in vehicles):
            raise InputError("must be a list of whole numbers", field="route_vehicles")
        header["vehicles"] = vehicles
    if type(seed) is int and 0 <= seed < 10**18:
        header["seed"] = seed
    if type(seconds) in (int, float) and 0 <= seconds <= 1e9:
        header["seconds"] = float(seconds)
    return header


def _without_depot(route: list[int]) -> list[int]:
    route = route[1:] if route[:1] == [0] else route
    return route[:-1] if route[-1:] == [0] else route


def _without_emails(text: str) -> str:
    return " ".join(_EMAIL.sub("", text[:2000]).split())


def _date(text: str) -> datetime.date | None:
    day = re.sub(r"[ T][0-9]{1,2}:[0-9:]+$", "", text[:40])
    for form in _DATE_FORMS:
        with suppress(ValueError):
            return datetime.datetime.strptime(day, form).date()
    return None
