"""The flags that say how to read an instance."""

import os
import re
import shlex
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from solvers.errors import InputError
from solvers.formats import InstanceFile, ReadOptions, load_file, parse_instance
from solvers.orders.doubts import Doubt, counted
from solvers.orders.notation.dates import ORDERS
from solvers.orders.notation.time_forms import FORMS
from solvers.orders.reader import DoubtsRefused, TableError
from solvers.orders.roles import SHEETS
from solvers.problem.metrics import FROM_COORDINATES
from solvers.roads.network import on_roads, points_of
from solvers.roads.osrm import fetch_table

HOW_TO_ANSWER = 'Answer with these flags, or with --column "TITLE=ROLE": see docs/orders.md.'


def add_read_options(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("what the file does not say, or should say otherwise")
    group.add_argument("--vehicles", metavar="K", type=int, help="the fleet size")
    group.add_argument("--capacity", metavar="Q", type=float, help="of each vehicle")
    metrics = [metric.value for metric in FROM_COORDINATES]
    group.add_argument("--metric", choices=metrics, help="the distance convention")
    group.add_argument(
        "--speed",
        type=float,
        help="km/h with latitude and longitude; else distance per unit of time",
    )
    group.add_argument("--encoding", metavar="NAME", help="of a text file; by default detected")
    group.add_argument("--roads", action="store_true", help="ask PDSITE_OSRM_URL for road times")
    group.add_argument("--traffic", metavar="PERCENT", type=float, help="lengthens travel times")
    _add_table_options(parser)


def _add_table_options(parser: ArgumentParser) -> None:
    # So that argparse takes -33.9,151.2 for a value, as it does -33.9.
    parser._negative_number_matcher = re.compile(r"-\.?[0-9]")
    add = parser.add_argument_group("for a table of orders").add_argument
    add("--depot", metavar="X,Y", type=_point, help="or latitude,longitude")
    add("--matrix", metavar="FILE", type=Path, help="travel times or distances")
    add("--fleet", metavar="FILE", type=Path, help="a table of vehicles")
    repeated: dict[str, Any] = {"type": _choice, "action": "append", "default": []}
    add(
        "--column",
        metavar="TITLE=ROLE",
        help="or TITLE=ROLE:UNIT; note carries it along",
        **repeated,
    )
    add("--answer", metavar="KEY=ANSWER", help="to a doubt, as the doubt spells them", **repeated)
    add("--leave-out", metavar="TITLE=VALUE", help="the rows with that value", **repeated)
    add("--strict", action="store_true", help="refuse a table that has any doubt")
    add("--sheet", metavar="TITLE=ROLE", help=", ".join(SHEETS), **repeated)
    add("--times", choices=FORMS, help="what a bare number among the times means")
    add("--dates", choices=ORDERS)
    add("--time-zone", metavar="ZONE", help="such as +01:00 or Europe/Berlin")
    add("--hidden-rows", action="store_true", help="read a workbook's hidden rows too")


def read_options(options: dict[str, Any]) -> ReadOptions:
    names = ["vehicles", "capacity", "metric", "speed", "traffic", "depot", "encoding"]
    names += ["times", "dates", "time_zone", "hidden_rows", "strict"]
    given = {name: options[name] for name in names}
    given |= {name: options[name] and load_file(options[name]) for name in ("matrix", "fleet")}
    return ReadOptions(
        **given,
        columns=dict(options["column"]),
        sheets=dict(options["sheet"]),
        answers=dict(options["answer"]),
        leave_out=["=".join(choice) for choice in options["leave_out"]],
        roads=options["roads"],
    )


def read_instance_file(path: Path, options: dict[str, Any]) -> InstanceFile:
    data, reading = load_file(path), read_options(options)
    with naming(path):
        file = parse_instance(data, path.name, reading)
        if not reading.roads:
            return file
        table = fetch_table(os.environ.get("PDSITE_OSRM_URL", ""), points_of(file.problem))
        return on_roads(file, table, reading.traffic)[0]


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Put the file's name before an InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {explained(error)}") from error


def explained(error: InputError) -> str:
    """With the table's doubts, since a wrong guess may be the cause."""
    if not isinstance(error, TableError) or not error.asks:
        return str(error)
    doubts = error.reading.doubts
    are_doubts = isinstance(error, DoubtsRefused)
    first = f"--strict refuses {counted(len(doubts), 'doubt')}" if are_doubts else str(error)
    return "\n".join([first, *doubt_lines(doubts)])


def doubt_lines(doubts: list[Doubt]) -> list[str]:
    lines = []
    for doubt in doubts:
        lines.append(f"Doubt{f' in line {doubt.line}' * bool(doubt.line)}: {doubt.message}")
        for answer, words in doubt.answers.items():
            flag = shlex.quote(f"{doubt.key}={answer}")
            lines.append(f"  --answer {flag}  {words}{' (proposed)' * (answer == doubt.proposal)}")
    return lines + [HOW_TO_ANSWER] * bool(doubts)


def _choice(text: str) -> tuple[str, str]:
    title, mark, role = text.rpartition("=")
    if not mark:
        raise ArgumentTypeError("expected two parts, as in TITLE=ROLE")
    return title, role


def _point(text: str) -> tuple[float, float]:
    try:
        x, y = map(float, text.split(","))
    except ValueError:
        raise ArgumentTypeError("expected two numbers, as in 12.5,40") from None
    return x, y
