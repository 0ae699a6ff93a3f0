"""Reading a table of orders, with all that is wrong with it at once."""

from dataclasses import dataclass

from solvers.errors import InputError
from solvers.files.options import ReadOptions
from solvers.files.text import Document
from solvers.orders import roles
from solvers.orders.building.builder import Builder
from solvers.orders.building.matrices.reader import read_matrices
from solvers.orders.building.sense import question_sense
from solvers.orders.details import Details
from solvers.orders.doubts import Doubt, first_few
from solvers.orders.guessing.guess import guess
from solvers.orders.guessing.odd_rows import label
from solvers.orders.mapping import Column, Mapping
from solvers.orders.sheets.rows import Sign
from solvers.orders.tables.book import Book, candidates, open_book
from solvers.problem import Problem
from solvers.problem.metrics import Metric

LABEL = "Request table"
LEAST_COLUMNS = 3  # for a table whose titles are all unknown
WHERE = "address position location gps lat latitude"  # with one of these, two will do
ERRORS_IN_MESSAGE = 20


@dataclass(frozen=True)
class Reading:
    """A file's tables, and how they were understood."""

    book: Book
    mapping: Mapping

    @property
    def columns(self) -> list[Column]:
        """Of the orders, and of the other tables that have rows."""
        tables = self.book.tables
        return [c for c in self.mapping.columns if c.table == roles.ORDERS or tables[c.table].rows]

    @property
    def doubts(self) -> list[Doubt]:
        return list(self.mapping.doubts.open.values())

    @property
    def warnings(self) -> list[str]:
        """Besides the doubts: what was left out, and what the plan knows nothing of."""
        mapping = self.mapping
        warnings = [
            f"Left out of the {kind}: {first_few([f'{label(r)} (line {r.line})' for r in rows])}."
            for kind, rows in mapping.left_out.items()
            if rows
        ]
        if mapping.unheeded:
            warnings.append(f"The plan knows nothing of {first_few(mapping.unheeded, most=12)}.")
        return list(dict.fromkeys([*warnings, *mapping.warnings]))


class TableError(InputError):
    """All the faults of a table. Its own line and field are the first one's."""

    def __init__(self, errors: list[InputError], reading: Reading) -> None:
        self.errors, self.reading = list({str(e): e for e in errors}.values()), reading
        first, *others = self.errors
        lines = [first.message, *map(str, others[:ERRORS_IN_MESSAGE])]
        if more := len(others[ERRORS_IN_MESSAGE:]):
            lines.append(f"and {more:,} more")
        super().__init__("\n".join(lines), line=first.line, field=first.field)

    @property
    def asks(self) -> bool:
        return bool(self.reading.doubts)


class DoubtsRefused(TableError):
    """The table is sound, but strict reading allows no doubt."""


def request_table_template() -> str:
    return (
        "request,pickup_x,pickup_y,delivery_x,delivery_y,load,pickup_early,pickup_late,"
        "delivery_early,delivery_late,pickup_service,delivery_service,capacity,vehicles\r\n"
        "depot,0,0,,,,08:00,17:00,,,,,8,3\r\n"
        "Timber for the yard,12,4,30,18,5,08:30,10:00,09:00,12:00,10,15,,\r\n"
        "Lab samples,-8,14,6,-20,1,09:00,09:45,,11:00,5,5,,\r\n"
        "Chairs for the hall,25,10,-12,-6,4,,,13:00,16:00,15,15,,\r\n"
    )


def recognises(document: Document) -> bool:
    """By its titles."""
    return any(candidate.strength for candidate in candidates(document))


def is_table(document: Document) -> bool:
    """By its shape alone, for titles in any language."""
    return any(
        c.width >= LEAST_COLUMNS or (c.width and any(t.has(WHERE) for t in c.titles))
        for c in candidates(document)
    )


def starts_with_titles(document: Document) -> bool:
    return any(c.width >= LEAST_COLUMNS and c.by_shape == 0 for c in candidates(document))


def read_table(document: Document, options: ReadOptions) -> tuple[Problem, Details, Reading]:
    book = open_book(document, options)
    reading = Reading(book, mapping := guess(book, options))
    faults = [*book.faults]
    faults += [InputError(c.fault, line=c.source.header.line) for c in mapping.columns if c.fault]
    try:
        source = book.matrix if options.matrix is None else options.matrix
        matrix = None if source is None else read_matrices(source, options.encoding)
        builder = Builder(mapping, matrix, options, faults)
        if not faults and builder.changes_a_unit():
            builder = Builder(mapping, matrix, options, faults)
        if not faults:
            problem = builder.problem()
            question_sense(builder, problem)
            details = builder.details(problem)
            document.notes += dict.fromkeys(
                [*_columns(reading), *mapping.notes, *_defaults(problem, options)]
            )
            return problem, details, reading
    except InputError as error:
        faults.append(error)
    raise TableError(sorted(faults, key=lambda fault: fault.line or 0), reading)


def refuse_doubts(reading: Reading) -> None:
    headers = {kind: table.header.line for kind, table in reading.book.tables.items()}
    errors = [InputError(d.message, line=d.line or headers.get(d.table)) for d in reading.doubts]
    if errors:
        raise DoubtsRefused(errors, reading)


def _columns(reading: Reading) -> list[str]:
    columns = reading.columns
    used = [c for c in columns if c.attribute not in (roles.NOTE, roles.IGNORE, "place")]
    groups = {
        "read": [
            f"{c.title} as {c.role}{f' ({c.unit})' * bool(c.unit)}"
            for c in used
            if c.title != c.role or c.unit
        ],
        "carried along": [c.title for c in columns if c.attribute in (roles.NOTE, "place")],
        "left out": [c.title for c in columns if c.role == roles.IGNORE and c.chosen],
    }
    notes = [f"Columns {verb}: {', '.join(titles)}." for verb, titles in groups.items() if titles]
    rows = (row for table in reading.book.tables.values() for row in table.rows)
    merged = any(row.marked(Sign.MERGED) for row in rows)
    return notes + ["A merged cell's value holds for each of its rows."] * merged


def _defaults(problem: Problem, options: ReadOptions) -> list[str]:
    notes = []
    unlimited = all(min(v.capacity) == float("inf") for v in problem.vehicle_types)
    if problem.largest_loads.any() and unlimited and options.capacity is None:
        notes.append("No capacity is given, so a vehicle can carry any load.")
    if problem.clock and problem.metric is Metric.EUCLIDEAN:
        notes.append(f"A vehicle covers {problem.speed:g} of x and y in a minute.")
    return notes
