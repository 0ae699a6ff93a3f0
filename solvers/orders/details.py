"""What a file says beyond its problem: the user's units, dates and carried columns."""

from dataclasses import asdict, dataclass, field, replace
from typing import Any

Carried = list[tuple[str, str]]  # titles and values
LATER_FIELDS = ("in_seconds", "start", "locations", "given")


@dataclass(frozen=True)
class Details:
    """It is stored as JSON, so a later field needs a default."""

    load_titles: list[str] = field(default_factory=list)  # for each dimension
    load_units: list[str] = field(default_factory=list)
    distance_unit: str = ""  # for people
    distance_scale: float = 1.0  # of that unit, in one of the problem's
    first_day: str = ""  # ISO, if it is known
    named: bool = False  # whether the orders' names are the user's, and not their rows' numbers
    # The carried columns:
    places: list[str] = field(default_factory=list)  # each place's name or address
    stops: list[Carried] = field(default_factory=list)  # for each node
    vehicle_types: list[Carried] = field(default_factory=list)
    # Of VROOM's input:
    in_seconds: bool = False  # whether the times are
    start: list[tuple[int, list[int]]] = field(default_factory=list)  # vehicles and their stops
    # Where the places' coordinates do not say them all: each stop's location, and then each
    # vehicle's start and end. One that was not given is empty.
    locations: list[list[float]] = field(default_factory=list)
    # A table's own plan: vehicles, and their stops in order.
    given: list[tuple[int, list[int]]] = field(default_factory=list)

    def stored(self) -> dict[str, Any]:
        """Its digest tells uploads apart, so the later fields are there only if they are set."""
        unset = [key for key in LATER_FIELDS if not getattr(self, key)]
        return {key: value for key, value in asdict(self).items() if key not in unset}

    @property
    def adds_to_problem(self) -> bool:
        """Whether two files with the same problem could differ in what comes of them."""
        return self.carries or bool(self.start or self.locations or self.given)

    @property
    def carries(self) -> bool:
        return any(self.places) or any(self.stops) or any(self.vehicle_types)

    def without_carried(self) -> "Details":
        return replace(self, places=[], stops=[], vehicle_types=[])
