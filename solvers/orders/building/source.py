"""The cells that describe one stop, or one end of a vehicle's route."""

from typing import NamedTuple

from solvers.orders import roles
from solvers.orders.building.cells import Cells
from solvers.orders.mapping import Column
from solvers.orders.sheets.rows import Row


class Source(NamedTuple):
    cells: Cells
    row: Row
    prefix: str  # of their roles; a role without it serves too
    at_depot: bool = False  # the row is about its order's other stop, and gives this one no place

    def roles(self, attribute: str) -> list[str]:
        is_shared = not self.at_depot or attribute == "date"
        return [f"{self.prefix}_{attribute}", *[attribute] * is_shared]

    def column(self, attribute: str) -> Column | None:
        """If it has a value in this row."""
        return self.cells.filled(self.row, *self.roles(attribute))

    def text(self, attribute: str) -> str:
        texts = (self.cells.text(self.row, role) for role in self.roles(attribute))
        return next(filter(None, texts), "")

    def fault(self, attribute: str, message: str) -> None:
        present = [role for role in self.roles(attribute) if role in self.cells.by_role]
        self.cells.fault(self.row, self.column(attribute) or next(iter(present), None), message)

    def minutes(self, attribute: str) -> float | None:
        return self.cells.minutes(self.row, *self.roles(attribute))

    @property
    def where(self) -> list[str]:
        return [self.text(attribute) for attribute in roles.WHERE]
