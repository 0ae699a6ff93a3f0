"""The tables of a file: its orders, and perhaps its vehicles, its places and a matrix."""

import re
from dataclasses import dataclass, field
from itertools import chain, islice, pairwise

from solvers.errors import InputError
from solvers.files.options import ReadOptions
from solvers.files.text import Document
from solvers.orders import roles
from solvers.orders.notation.kinds import Kind, kind_of
from solvers.orders.sheets.opening import sheets
from solvers.orders.sheets.rows import Row, Sheet
from solvers.orders.tables.table import MAX_COLUMNS, Candidate, Table, distinct
from solvers.orders.titles import words as titles
from solvers.orders.titles.vehicle_titles import hours_role

# The table to which vehicles are added when a file has none.
NO_VEHICLES = (
    b"name,count,capacity,capacity_2,skills,shift_start,shift_end,fixed_cost,cost per km\n"
)
SHEET_TITLES = {
    roles.VEHICLES: r"vehicle|fleet|\bvans?\b|truck|lorr",
    roles.PLACES: r"place|location|\bsites\b|depot",
    roles.MATRIX: r"matrix|travel|distances",
    roles.SETTINGS: r"setting|parameter",
}
_SETTING = re.compile(r"([^\d:=]+?(?:\(.*\))?) ?[:= ] ?(-?[0-9].*)")


@dataclass
class Book:
    tables: dict[str, Table]  # by their kind
    sheets: dict[str, str] = field(default_factory=dict)  # the kind of each sheet of a workbook
    matrix: Sheet | None = None
    hidden_lines: list[int] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    faults: list[InputError] = field(default_factory=list)

    @property
    def orders(self) -> Table:
        return self.tables[roles.ORDERS]


def candidates(document: Document) -> list[Candidate]:
    return [candidate for sheet in sheets(document) if (candidate := Candidate(sheet)).head]


def open_book(document: Document, options: ReadOptions) -> Book:
    found = candidates(document)
    book = Book({})
    if document.is_binary:
        _sort_sheets(book, found, options)
    else:
        book.tables[roles.ORDERS] = _clearest(found).table(roles.ORDERS)
    if options.fleet is not None or roles.VEHICLES not in book.tables:
        book.tables[roles.VEHICLES] = _vehicles(options)
    _add_settings(book, [*book.orders.above, _beside_header(book.orders)])
    for kind, table in book.tables.items():
        _hide_rows(book, table, options.hidden_rows)
        table.edit(options.edits.get(kind, {}))
    return book


def _clearest(found: list[Candidate]) -> Candidate:
    if not found:
        raise InputError("there is no table in it")
    # Split at its spaces, a row of long titles has many that seem to be known.
    marked = [c for c in found if c.sheet.delimiter != " " and (c.strength or c.width > 2)]
    return max(marked or found, key=lambda candidate: (candidate.strength, candidate.width))


def _vehicles(options: ReadOptions) -> Table:
    try:
        found = candidates(Document(options.fleet or NO_VEHICLES, encoding=options.encoding))
        marked = [c for c in found if c.sheet.delimiter != " "] or found
        return max(marked, key=lambda c: len(c.titles)).table(roles.VEHICLES)
    except ValueError as error:
        message = error.message if isinstance(error, InputError) else "there is no table in it"
        raise InputError(message, field="fleet") from error


def _sort_sheets(book: Book, found: list[Candidate], options: ReadOptions) -> None:
    names = [candidate.sheet.title for candidate in found]
    for name, kind in options.sheets.items():
        if name not in names or kind not in roles.SHEETS:
            message = f"the sheets are {', '.join(names)}; their roles {', '.join(roles.SHEETS)}"
            raise InputError(message, field="sheet")
    shown = [candidate for candidate in found if not candidate.sheet.hidden] or found
    book.sheets = {
        c.sheet.title: _kind(c) if c in shown and len(shown) > 1 else roles.IGNORE for c in found
    } | dict(options.sheets)
    if roles.ORDERS not in book.sheets.values():
        free = [c for c in shown if book.sheets[c.sheet.title] == roles.IGNORE]
        book.sheets[_clearest(free or shown).sheet.title] = roles.ORDERS
    settings: list[Row] = []
    for candidate in found:
        name, kind = candidate.sheet.title, book.sheets[candidate.sheet.title]
        if kind in book.tables:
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
        elif name not in options.sheets:
            book.warnings.append(f"The sheet {name!r} was not read.")
    _add_settings(book, settings)


def _kind(candidate: Candidate) -> str:
    parsed = candidate.titles
    has_ends = any(title.has(set(titles.ENDS)) for title in parsed)
    if candidate.strength and has_ends:
        return roles.ORDERS
    for kind, pattern in SHEET_TITLES.items():
        if re.search(pattern, candidate.sheet.title, re.IGNORECASE):
            return kind
    of_stops = {titles.stop_role(title, Kind.NUMBER) for title in parsed}
    is_fleet = "capacity" in of_stops or any(t.has(titles.VEHICLE | {"shift"}) for t in parsed)
    if is_fleet and len(parsed) > 1 and not any(title.has(titles.ORDER) for title in parsed):
        is_list = kind_of([row.cell(1) for row in candidate.head[:1]]) not in (
            Kind.TEXT,
            Kind.EMPTY,
        )
        return roles.SETTINGS if is_list else roles.VEHICLES
    if candidate.strength:
        return roles.ORDERS
    if len(parsed) > 1 and ({"x", "y"} <= of_stops or {"lat", "lon"} <= of_stops):
        return roles.PLACES
    firsts = [titles.parse_title(row.cells[0]) for row in candidate.head if len(row.cells) == 2]
    return (
        roles.SETTINGS
        if any(titles.order_role(t, Kind.NUMBER) in roles.FLEET for t in firsts)
        else roles.IGNORE
    )


def _beside_header(table: Table) -> Row:
    """The last titles, if they stand over nothing and hold a value: `Capacity:`, `1000`."""
    used = [index for index in range(len(table.header.cells)) if table.values(index)]
    cells = table.header.cells[max(used, default=MAX_COLUMNS) + 1 :]
    cells = [cell for cell in cells if not cell.startswith("column ")]
    has_value = any(":" in cell or kind_of([cell]) is not Kind.TEXT for cell in cells)
    return Row(table.header.line, cells if has_value else [""])


def _add_settings(book: Book, rows: list[Row]) -> None:
    """Rows such as `Van capacity, 1000`. One that is not understood is named."""
    table = book.orders
    for row in rows:
        for title, value in islice(_pairs(row), MAX_COLUMNS):
            parsed, kind = titles.parse_title(title), kind_of([value])
            role = "depot" if parsed.squashed == "depot" else titles.order_role(parsed, kind)
            if role in (*roles.FLEET, "date", "service") or _are_hours(parsed, kind):
                table.settings.append(
                    (distinct([*table.titles, title])[-1], Row(row.line, [value]))
                )
            elif kind is not Kind.TEXT:
                book.warnings.append(
                    f"Line {row.line} has {title!r:.40} with {kind}, which was not used."
                )


def _are_hours(title: titles.Title, kind: Kind) -> bool:
    return bool(title.words and hours_role(title, kind))


def _pairs(row: Row) -> list[tuple[str, str]]:
    # A comma that groups digits also splits the cell: `Capacity: 1,000 kg`.
    joined = re.sub(r"(?<=[ :=\t][0-9])\t(?=[0-9]{3}\b)", "", "\t".join(row.cells))
    row = Row(row.line, joined.split("\t")) if row.cells[0].lower().rstrip(":") != "depot" else row
    cells = [
        cell
        for cell, before in zip(row.cells, ["", *row.cells], strict=False)
        if cell and cell != before
    ]
    if len(cells) == 3 and cells[0].lower().rstrip(":") == "depot":
        return [("depot", f"{cells[1]}; {cells[2]}")]
    pairs = []
    for cell, following in pairwise([*cells[:MAX_COLUMNS], ""]):
        if kind_of([cell]) is not Kind.TEXT:
            continue
        if match := _SETTING.fullmatch(cell[:100]):
            pairs.append((match[1].strip(), match[2]))
        elif kind_of([following]) not in (Kind.TEXT, Kind.EMPTY):
            pairs.append((cell.rstrip(":= "), following))
    return pairs


def _hide_rows(book: Book, table: Table, keep: bool) -> None:
    lines = [row.line for row in table.rows if row.hidden]
    book.hidden_lines += lines
    if lines and not keep:
        table.rows = [row for row in table.rows if not row.hidden]
        listed = ", ".join(map(str, lines[:20])) + ", …" * (len(lines) > 20)
        book.warnings.append(f"Hidden rows of the {table.kind} were left out: {listed}.")
