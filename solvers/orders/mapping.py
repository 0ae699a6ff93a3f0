"""How a table is to be read: each column's role and unit, and how times are written."""

from dataclasses import dataclass, field

from solvers.orders import roles
from solvers.orders.notation.kinds import Kind

CHOOSE = "choose its role, or note to carry it along"


@dataclass
class Column:
    table: str
    index: int
    title: str
    kind: Kind
    role: str = ""  # empty while it is in doubt
    unit: str = ""  # for values that have none of their own
    chosen: bool = False  # by the user
    doubt: str = ""

    @property
    def key(self) -> str:
        """By which the user's choices name it."""
        return self.title if self.table == roles.ORDERS else f"{self.table}:{self.title}"

    @property
    def attribute(self) -> str:
        return roles.attribute(self.role)

    def question(self, doubt: str) -> None:
        self.role, self.doubt = "", doubt


@dataclass
class Mapping:
    columns: list[Column]
    times: str = ""  # what a bare number among the times means
    dates: str = ""  # the order of day and month, where that is known
    doubts: dict[str, str] = field(default_factory=dict)  # about those two, by their names
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def of(self, table: str) -> list[Column]:
        return [column for column in self.columns if column.table == table]

    def having(self, *attributes: str) -> list[Column]:
        return [column for column in self.columns if column.attribute in attributes]

    @property
    def row_per_stop(self) -> bool:
        return bool(self.having("type"))

    @property
    def geographic(self) -> bool:
        positions = self.having("position")
        return bool(self.having("lat", "lon")) or any("lat" in column.unit for column in positions)
