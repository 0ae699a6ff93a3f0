"""The tables of a file: its orders, and perhaps its vehicles, its places and a matrix."""

from dataclasses import dataclass, field
from itertools import chain

from solvers.errors import InputError
from solvers.files.options import ReadOptions
from solvers.files.text import Document
from solvers.orders import roles
from solvers.orders.doubts import Doubts, quote
from solvers.orders.sheets.opening import sheets
from solvers.orders.sheets.rows import Row, Sheet
from solvers.orders.tables.header import Candidate
from solvers.orders.tables.joining import joined
from solvers.orders.tables.settings import add_settings, beside_header
from solvers.orders.tables.sheet_kinds import by_name, sheet_kinds
from solvers.orders.tables.table import Table

# The table to which vehicles are added when a file has none. Stored edits rely on its order.
NO_VEHICLES = (
    b"name,count,capacity,capacity_2,skills,shift_start,shift_end,fixed_cost,cost per km\n"
)


@dataclass
class Book:
    doubts: Doubts
    tables: dict[str, Table] = field(default_factory=dict)  # by their kind
    sheets: dict[str, str] = field(default_factory=dict)  # the kind of each sheet of a workbook
    matrix: Sheet | None = None
    unheeded: list[str] = field(default_factory=list)
    faults: list[InputError] = field(default_factory=list)

    @property
    def orders(self) -> Table:
        return self.tables[roles.ORDERS]

    @property
    def hidden_lines(self) -> list[int]:
        return [row.line for table in self.tables.values() for row in table.rows if row.hidden]


def candidates(document: Document) -> list[Candidate]:
    return [candidate for sheet in sheets(document) if (candidate := Candidate(sheet)).head]


def open_book(document: Document, options: ReadOptions) -> Book:
    book = Book(Doubts(options.answers))
    if not (found := candidates(document)):
        raise InputError("there is no table in it")
    if document.is_binary:
        book.sheets = sheet_kinds(found, options, book.doubts)
        _open_sheets(book, found)
    else:
        book.tables[roles.ORDERS] = _clearest(found).table(roles.ORDERS)
    if options.fleet is not None or roles.VEHICLES not in book.tables:
        book.tables[roles.VEHICLES] = _vehicles(options)
    add_settings(book.orders, [*book.orders.above, beside_header(book.orders)])
    for kind, table in book.tables.items():
        table.remarks += table.above * (kind != roles.ORDERS)
        table.edit(options.edits.get(kind, {}))
    return book


def _clearest(found: list[Candidate]) -> Candidate:
    # Split at its spaces, a row of long titles has many that seem to be known.
    marked = [c for c in found if c.sheet.delimiter != " " and (c.strength or c.width > 1)]
    return max(marked or found, key=lambda candidate: (candidate.strength, candidate.width))


def _vehicles(options: ReadOptions) -> Table:
    try:
        found = candidates(Document(options.fleet or NO_VEHICLES, encoding=options.encoding))
        marked = [c for c in found if c.sheet.delimiter != " "] or found
        return max(marked, key=lambda c: len(c.titles)).table(roles.VEHICLES)
    except ValueError as error:
        message = error.message if isinstance(error, InputError) else "there is no table in it"
        raise InputError(message, field="fleet") from error


def _open_sheets(book: Book, found: list[Candidate]) -> None:
    settings: list[Row] = []
    for candidate in found:
        name, kind = candidate.sheet.title, book.sheets[candidate.sheet.title]
        if kind == roles.VEHICLES and kind in book.tables:
            first, second = sorted((book.tables[kind], candidate.table(kind)), key=_of_people)
            whole = joined(first, second, book.doubts)
            book.tables[kind] = whole or first
            book.unheeded += [f"the sheet {quote(second.sheet.title)}"] * (whole is None)
        elif kind in book.tables:
            both = f"{book.tables[kind].sheet.title!r} and {name!r}"
            book.faults.append(
                InputError(f"the sheets {both} both hold {kind}; keep one", field="sheet")
            )
        elif kind in roles.MENUS:
            book.tables[kind] = candidate.table(kind)
        elif kind == roles.MATRIX:
            book.matrix = candidate.sheet._replace(rows=chain(candidate.head, candidate.sheet.rows))
        elif kind == roles.SETTINGS:
            settings += candidate.head
        else:
            book.unheeded.append(f"the sheet {quote(name)}")
    add_settings(book.orders, settings)


def _of_people(table: Table) -> bool:
    return not by_name(table.sheet.title)
