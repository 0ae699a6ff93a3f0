"""What goes into a reader."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from solvers.errors import InputError


class UnsupportedProblem(InputError):
    """A well-formed file of another routing problem."""

    def __init__(self, what: str) -> None:
        super().__init__(f"this is {what}; pdsite does not read such problems")


@dataclass(frozen=True)
class ReadOptions:
    """What a file does not say, or should say otherwise."""

    capacity: float | None = None
    vehicles: int | None = None
    metric: str | None = None
    speed: float | None = None  # km/h on the globe; otherwise distance per unit of time
    # For a table of orders:
    depot: tuple[float, float] | None = None
    matrix: bytes | None = None  # travel times or distances
    fleet: bytes | None = None  # a table of vehicles
    columns: Mapping[str, str] = field(default_factory=dict)  # ROLE or ROLE:UNIT, by title
    sheets: Mapping[str, str] = field(default_factory=dict)  # what each holds, by title
    times: str | None = None  # what a bare number among the times means
    dates: str | None = None  # the order of day and month
    time_zone: str | None = None
    hidden_rows: bool = False  # whether they count
    # By the kind of table and then by line: the cells instead, or None to drop the row.
    edits: Mapping[str, Mapping[str, Sequence[str] | None]] = field(default_factory=dict)
    # By a site's key: its latitude and longitude; and if it was looked up, any doubt about that.
    positions: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    geocoding: bool = False  # whether addresses can be looked up
    # For any file:
    encoding: str | None = None
    roads: bool = False  # road times will replace straight lines, so no speed is needed
    traffic: float | None = None  # percent, by which travel takes longer
    strict: bool = False  # any doubt is a refusal
    # For a table's doubts:
    answers: Mapping[str, str] = field(default_factory=dict)  # by their keys
    leave_out: Sequence[str] = ()  # the rows with these values, each as TITLE=VALUE

    @property
    def for_a_table(self) -> list[str]:
        """The names of those that are set, and that only a table takes."""
        names = ("depot", "matrix", "fleet", "columns", "sheets", "times", "dates", "time_zone")
        return [n for n in (*names, "leave_out") if getattr(self, n) not in (None, {}, [], ())]
