"""How a file's tables are to be read: their rows, each column's role, and how times are written."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from solvers.files.numerals import is_number
from solvers.orders import roles
from solvers.orders.doubts import AS_IT_IS, Doubt, Doubts, first_few, quote
from solvers.orders.notation.kinds import Kind
from solvers.orders.notation.written_times import is_blank
from solvers.orders.sheets.rows import Row
from solvers.orders.tables.table import Table
from solvers.orders.titles.words import Title, parse_title

DEPOT = "depot"  # the key of its site, if it has no address

Point = tuple[float, float]


class Site(NamedTuple):
    """A place on the globe, whose position may come from outside the file."""

    key: str  # its address or name, with any position that the file gives
    label: str
    address: str  # that may be sent to a geocoder, if it needs one
    point: Point | None
    origin: str  # "set" by the user, "looked up", or empty for the file's own
    doubt: str  # about the match
    table: str
    line: int | None

    @property
    def doubt_key(self) -> str:
        return f"address {self.key:.150}"


@dataclass(eq=False)
class Column:
    source: Table = field(repr=False)
    index: int
    title: str
    kind: Kind
    role: str = ""
    unit: str = ""  # for values that have none of their own
    chosen: bool = False  # by the user
    certain: bool = False  # without that: by its title, or because other doubts cover it
    screened: bool = False  # the user has named the values whose rows are left out
    meanings: dict[str, str] = field(default_factory=dict)  # what to read in place of a cell
    units: "Column | None" = None  # that has each row's unit
    doubt: str = ""  # the question about its role, while that is open
    fault: str = ""  # of the user's choice
    # While it is being guessed:
    rank: int = 0  # of the rule that suggested its role; the least wins among rivals
    measure: str = ""  # what a load shares with its capacity, if no unit says
    link: "Column | None" = None  # the vehicles' column that it seems to be about
    others: list[str] = field(default_factory=list)  # other choices to offer
    why: str = ""  # what makes it doubtful, as a sentence
    _known: tuple[object, tuple[list[str], list[str]]] = field(default=(None, ([], [])), repr=False)

    @property
    def table(self) -> str:
        return self.source.kind

    @property
    def key(self) -> str:
        """By which the user's choices name it."""
        return self.title if self.table == roles.ORDERS else f"{self.table}:{self.title}"

    @property
    def attribute(self) -> str:
        return roles.attribute(self.role)

    @property
    def choice(self) -> str:
        """As the user would write it."""
        return f"{self.role}:{self.unit}" if self.unit else self.role

    @property
    def words(self) -> Title:
        return parse_title(self.title)

    @property
    def is_unused(self) -> bool:
        return self.attribute in ("", roles.NOTE, roles.IGNORE)

    @property
    def is_text(self) -> bool:
        """Whether its cells are names or notes, in which anything may be written."""
        return self.is_unused or self.attribute in ("request", "name", "place")

    @property
    def is_setting(self) -> bool:
        return self.index >= len(self.source.header.cells)

    @property
    def line(self) -> int | None:
        """Of a setting."""
        setting = self.index - len(self.source.header.cells)
        return self.source.settings[setting][1].line if self.is_setting else None

    def text(self, row: Row) -> str:
        text = self.source.cell(row, self.index)
        text = self.meanings.get(text, text)
        return f"{text} {self.units.text(row)}".strip() if self.units and is_number(text) else text

    @property
    def values(self) -> list[str]:
        return self._texts()[0]

    @property
    def distinct(self) -> list[str]:
        """Without the blanks and dashes."""
        return self._texts()[1]

    def _texts(self) -> tuple[list[str], list[str]]:
        """They are asked for often, and change only with the rows, the meanings or the units."""
        state = len(self.source.rows), self.meanings.copy(), self.units
        if self._known[0] != state:
            values = [text for row in self.source.rows if (text := self.text(row))]
            self._known = state, (values, [v for v in dict.fromkeys(values) if not is_blank(v)])
        return self._known[1]

    def assign(self, role: str, why: str = "") -> None:
        """A guess, and so a doubt. What it was before stays on offer."""
        if self.role and self.role != role:
            self.others.append(self.choice)
            self.unit = self.unit if self.unit in roles.units(role) else ""
        self.role, self.certain, self.why = role, False, why or self.why

    def question(self, about: str, message: str, answers: dict[str, str]) -> Doubt:
        """A doubt about one of its values, or about something else in it."""
        return Doubt(f"{self.key}: {about:.150}", self.table, message, answers, self.title)

    def question_blanks(self, names: list[str], question: str, what: str = "value") -> Doubt:
        """A blank may be an oversight, so the answer holds for these rows alone."""
        message = f"{quote(self.title)} has no {what} for {first_few(list(map(quote, names)))}."
        return self.question(f"no {what} for {first_few(names)}", f"{message} {question}", AS_IT_IS)


@dataclass
class Mapping:
    tables: dict[str, Table]  # by their kind, with the rows that count
    doubts: Doubts
    columns: list[Column] = field(default_factory=list)
    times: str = ""  # what a bare number among the times means
    dates: str = ""  # the order of day and month, where that is known
    one_each: set[str] = field(default_factory=set)  # the capacities of which each order takes one
    by_address: bool = False  # whether no column has positions, and no matrix stands in
    sites: dict[str, Site] = field(default_factory=dict)  # by their keys
    crew: Column | None = None  # that has the vehicles of the table's own plan
    keeps_crew: bool = False  # whether every plan must keep to those
    left_out: dict[str, list[Row]] = field(default_factory=dict)  # by table
    unheeded: list[str] = field(default_factory=list)  # what the plan knows nothing of
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def of(self, table: str) -> list[Column]:
        return [column for column in self.columns if column.table == table]

    def free(self, table: str) -> list[Column]:
        """Its columns that hold something, and have no role yet."""
        return [c for c in self.of(table) if not c.role and c.kind is not Kind.EMPTY]

    def having(self, *attributes: str, table: str = "") -> list[Column]:
        columns = self.of(table) if table else self.columns
        return [column for column in columns if column.attribute in attributes]

    def leave_out(self, table: Table, rows: Iterable[Row]) -> None:
        lines = {row.line for row in rows}
        self.left_out.setdefault(table.kind, []).extend(r for r in table.rows if r.line in lines)
        table.rows = [row for row in table.rows if row.line not in lines]

    def ends_with(self, *attributes: str) -> set[str]:
        """Those of an order that have such a column. The empty one is for a role without an end."""
        return {roles.end(c.role) for c in self.having(*attributes, table=roles.ORDERS)}

    @property
    def has_both_ends(self) -> bool:
        return set(roles.ENDS) <= self.ends_with(*roles.WHERE)

    @property
    def row_per_stop(self) -> bool:
        return bool(self.having("type"))

    @property
    def is_list(self) -> bool:
        """Whether each row has one place, and nothing says what happens there."""
        return not self.row_per_stop and self.ends_with(*roles.WHERE) == {""}

    @property
    def geographic(self) -> bool:
        positions = self.having("position")
        has_degrees = self.having("lat", "lon") or any("lat" in c.unit for c in positions)
        return bool(has_degrees) or self.by_address
