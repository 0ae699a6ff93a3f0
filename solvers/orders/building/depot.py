"""The depot: its row is one of several places where a table may describe it."""

from solvers.orders.building.cells import Cells
from solvers.orders.building.places import Gazetteer, Place
from solvers.orders.building.source import Source
from solvers.orders.building.times.windows import OF_SHIFT, OF_STOP, Window, WindowReader
from solvers.orders.doubts import AS_IT_IS, Doubt, quote
from solvers.orders.mapping import Point
from solvers.orders.notation.stop_types import stop_type


def place(cells: Cells, row: Source | None, gazetteer: Gazetteer, given: Point | None) -> Place:
    """From the options, its row, a line above the header, or a place that is called so."""
    own = gazetteer.read(row) if row else Place("", None)
    if given:
        return Place(own.name, given)
    if row and any(row.where):
        return own
    if (column := cells.by_role.get("depot")) and cells.table.rows:
        with cells.blaming(first := cells.table.rows[0], column):
            return Place("", gazetteer.position(cells.text(first, column), column.unit))
    names = (*gazetteer.listed, *gazetteer.points)
    if len(gazetteer.listed) == 1 and "depot" in gazetteer.title.lower():
        return next(iter(gazetteer.listed.values()))
    if name := next((name for name in names if stop_type(name) == "depot"), ""):
        cells.mapping.notes.append("Vehicles start from the place that is named as a depot.")
    if name not in ("", "depot"):
        message = f"No row is called the depot, so vehicles start from {quote(name)}. Is it right?"
        line = cells.table.header.line
        cells.mapping.doubts.ask(
            Doubt(f"depot {name}", cells.table.kind, message, AS_IT_IS, line=line)
        )
    return Place(name, None)


def hours(
    cells: Cells, row: Source | None, listed: Source | None, reader: WindowReader
) -> Window | None:
    """From its row or that of its place, and from any setting of the fleet's hours."""
    window = reader.read(source) if (source := row or listed) else None
    if row and window and not window.others:
        reader.add_hours(row._replace(prefix="delivery"), OF_STOP, window)
    if window and window.others:
        window.source.fault("window", "the depot takes one range of hours")
    settings = {
        tuple(cells.text(other, role) for role in OF_SHIFT): other
        for other in reversed(cells.table.rows)
        if cells.filled(other, *OF_SHIFT)
    }
    for other in settings.values():
        window = reader.add_hours(Source(cells, other, "fleet"), OF_SHIFT, window)
    return window


def service(row: Source | None) -> float | None:
    """A service time for all stops, written above the header, is not the depot's."""
    column = row and (row.column("service") or row.column("setup"))
    if not row or not column or column.is_setting:
        return None
    return row.cells.minutes(row.row, column.role)
