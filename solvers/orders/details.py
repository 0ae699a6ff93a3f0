"""What a table says beyond its problem: the user's units, dates and carried columns."""

from dataclasses import dataclass, field, replace

Carried = list[tuple[str, str]]  # titles and values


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

    @property
    def carries(self) -> bool:
        return any(self.places) or any(self.stops) or any(self.vehicle_types)

    def without_carried(self) -> "Details":
        return replace(self, places=[], stops=[], vehicle_types=[])
