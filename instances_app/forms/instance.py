"""The forms that upload an instance, correct how it is read, and change one of its rows."""

from typing import Any

from django import forms
from django.conf import settings

from instances_app.catalog.drafts import METRICS
from instances_app.forms.base import InputForm
from instances_app.forms.doubts import MOST_DOUBTS, doubt_field, field_name, field_name_of
from instances_app.forms.uploads import PointField, file_field
from instances_app.models import Draft
from instances_app.models.instance import NAME_LENGTH
from instances_app.models.upload import FILES
from solvers.files.encoding import ENCODINGS
from solvers.files.speed import MOST_TRAFFIC
from solvers.orders import roles
from solvers.orders.mapping import Column, Site
from solvers.orders.notation.dates import ORDERS
from solvers.orders.notation.time_forms import FORMS
from solvers.orders.reader import Reading
from solvers.orders.sheets.rows import Row
from solvers.orders.tables.table import Table

DETECTED = ("", "As detected")
FIRST_VALUES = 3


def _menu(label: str, choices: Any, **options: Any) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=choices, required=False, **options)


def _site_in_words(site: Site) -> str:
    state = "no position" if site.point is None else "doubtful" if site.doubt else site.origin
    return f"{site.label:.80}" + f" ({state})" * bool(state)


class InstanceForm(InputForm):
    file = file_field(help_text="The format is recognised from the content.")
    name = forms.CharField(
        max_length=NAME_LENGTH, required=False, help_text="By default, the file's."
    )
    visibility = _menu(
        "Who sees it",
        [
            ("", "Private if a table or VROOM's"),
            ("private", "Only me and staff"),
            ("public", "Everyone"),
        ],
        help_text="Addresses and other carried columns are never shown to others.",
    )
    capacity = forms.FloatField(label="Vehicle capacity", min_value=0, required=False)
    vehicles = forms.IntegerField(label="Fleet size", min_value=1, required=False)
    depot_x = forms.FloatField(label="Depot x or latitude", required=False)
    depot_y = forms.FloatField(label="Depot y or longitude", required=False)
    speed = forms.FloatField(
        required=False,
        help_text="In km/h with latitude and longitude; otherwise distance per unit of time.",
    )
    traffic = forms.FloatField(
        label="Allowance for traffic, %",
        min_value=0,
        max_value=MOST_TRAFFIC,
        required=False,
        help_text="With 20, every drive takes a fifth longer.",
    )
    metric = _menu("Distances", [("", "As the format has them"), *METRICS])
    matrix = file_field(
        label="Travel-time matrix",
        required=False,
        help_text="A square, a list of pairs, or OSRM's JSON.",
    )
    fleet = file_field(
        label="Table of vehicles", required=False, help_text="Unless it is a sheet of the workbook."
    )


class PreviewForm(InstanceForm):
    """Besides the upload's fields, it has a role and a unit for each column of a table."""

    file = file_field(label="Replace the file", required=False)
    visibility = _menu("Who sees it", [("private", "Only me and staff"), ("public", "Everyone")])
    roads = forms.BooleanField(label="Use road times and distances", required=False)
    encoding = _menu("Encoding", [DETECTED, *ENCODINGS.items()])
    times = _menu(
        "A time written as a number",
        [DETECTED, *((k, v[0].upper() + v[1:]) for k, v in FORMS.items())],
    )
    dates = _menu("Dates", [DETECTED, *ORDERS.items()])
    time_zone = forms.CharField(
        max_length=60, required=False, help_text="Such as +01:00 or Europe/Berlin."
    )
    hidden_rows = forms.BooleanField(label="Read hidden rows too", required=False)
    point = PointField(
        label="Its position",
        required=False,
        widget=forms.TextInput({"form": "preview"}),
        help_text="Click on the map, or paste a latitude and a longitude.",
    )
    remove_matrix = forms.BooleanField(label="Remove the matrix that was uploaded", required=False)
    remove_fleet = forms.BooleanField(
        label="Remove the table of vehicles that was uploaded", required=False
    )

    def __init__(
        self, draft: Draft, reading: Reading | None, data: Any = None, files: Any = None
    ) -> None:
        depot = dict(zip(("depot_x", "depot_y"), draft.options.get("depot", ()), strict=False))
        visibility = "private" if draft.private else "public"
        super().__init__(
            data,
            files,
            initial=draft.options | depot | {"name": draft.name, "visibility": visibility},
        )
        self.draft, self.reading = draft, reading
        self.columns = reading.columns if reading else []
        self.sheets = reading.book.sheets if reading and len(reading.book.sheets) > 1 else {}
        for name in FILES:
            if getattr(draft, name) is None:
                del self.fields[f"remove_{name}"]
        if not settings.OSRM_URL and not draft.options.get("roads"):
            del self.fields["roads"]
        self.sites = list(reading.mapping.sites.values()) if reading else []
        self.sites.sort(key=lambda site: (site.point is not None, not site.doubt))
        choices = [(field_name_of(site.key), _site_in_words(site)) for site in self.sites]
        self.fields["site"] = _menu("Place", choices, widget=forms.Select({"form": "preview"}))
        self.doubts = reading.doubts[:MOST_DOUBTS] if reading else []
        self.fields |= {field_name(doubt): doubt_field(doubt) for doubt in self.doubts}
        for number, column in enumerate(self.columns):
            self._add_column(number, column)
        for number, (title, kind) in enumerate(self.sheets.items()):
            choices = [(role, role.title()) for role in roles.SHEETS]
            self.fields[f"sheet-{number}"] = _menu(f"Sheet “{title}”", choices, initial=kind)

    def _add_column(self, number: int, column: Column) -> None:
        groups = [
            (title, list(group.items())) for title, group in roles.MENUS[column.table].items()
        ]
        units = dict.fromkeys(filter(None, [*roles.units(column.role), column.unit]))
        menus = {
            "role": (groups, column.role),
            "unit": (
                [("", "–"), *((unit, roles.unit_in_words(unit)) for unit in units)],
                column.unit,
            ),
        }
        for name, (choices, initial) in menus.items():
            label = f"{name.title()} of {column.title}"
            widget = forms.Select({"aria-label": label})
            self.fields[f"{name}-{number}"] = _menu(label, choices, initial=initial, widget=widget)

    def column_rows(self) -> list[dict[str, Any]]:
        rows = []
        for number, column in enumerate(self.columns):
            values = column.source.values(column.index)
            rows.append(
                {"column": column, "values": list(dict.fromkeys(values))[:FIRST_VALUES]}
                | {name: self[f"{name}-{number}"] for name in ("role", "unit")}
            )
        return rows

    def doubt_fields(self) -> list[tuple[forms.BoundField, tuple[str, int] | None, str]]:
        """Each with the table and the line of the row that it is about, and its site, if any."""
        tables = self.reading.book.tables if self.reading else {}
        rows = {(kind, row.line) for kind, table in tables.items() for row in table.rows}
        about = [(doubt.table, doubt.line or 0) for doubt in self.doubts]
        pairs = zip(self.doubts, about, strict=True)
        sites = {site.doubt_key: field_name_of(site.key) for site in self.sites}
        return [
            (self[field_name(doubt)], row if row in rows else None, sites.get(doubt.key, ""))
            for doubt, row in pairs
        ]

    @property
    def answers(self) -> dict[str, str]:
        """To the doubts that were shown, by their keys."""
        given = {doubt.key: self.cleaned_data.get(field_name(doubt)) for doubt in self.doubts}
        return {key: answer for key, answer in given.items() if answer}

    @property
    def site(self) -> Site | None:
        """The one that was chosen."""
        return next(
            (s for s in self.sites if field_name_of(s.key) == self.cleaned_data["site"]), None
        )

    def sheet_fields(self) -> list[forms.BoundField]:
        return [self[f"sheet-{number}"] for number in range(len(self.sheets))]

    def clean(self) -> dict[str, Any]:
        """Only what the user changes becomes a choice. The rest stays open to a better guess."""
        data, options = self.cleaned_data, self.draft.options
        columns, sheets = dict(options.get("columns", {})), dict(options.get("sheets", {}))
        proposed = {doubt.key: doubt.proposal for doubt in self.doubts}
        others = {key: answer for key, answer in self.answers.items() if answer != proposed[key]}
        for number, column in enumerate(self.columns):
            if column.key in others:
                columns[column.key] = others.pop(column.key)
            role, unit = data.get(f"role-{number}"), data.get(f"unit-{number}")
            if role and (role, unit) != (column.role, column.unit):
                columns[column.key] = f"{role}:{unit}" if unit in roles.units(role) else role
        for number, (title, kind) in enumerate(self.sheets.items()):
            if data.get(f"sheet-{number}") not in (None, "", kind):
                sheets[title] = data[f"sheet-{number}"]
        if sheets != options.get("sheets", {}) or data.get("fleet") or data.get("remove_fleet"):
            of_orders = {column.key for column in self.columns if column.table == roles.ORDERS}
            same = sheets.get(self._orders_sheet, roles.ORDERS) == roles.ORDERS
            columns = {key: role for key, role in columns.items() if same and key in of_orders}
        return data | {
            "answers": options.get("answers", {}) | others,
            "columns": columns,
            "sheets": sheets,
            "private": data.get("visibility") != "public",
        }

    @property
    def _orders_sheet(self) -> str:
        return self.reading.book.orders.sheet.title if self.reading else ""

    @property
    def changes_titles(self) -> bool:
        return bool(self.cleaned_data["file"]) or "encoding" in self.changed_data


class RowForm(InputForm):
    """A row's cells as text, to be read like the rest of its table."""

    def __init__(self, table: Table, row: Row, data: Any, prefix: str = "") -> None:
        super().__init__(data, prefix=prefix)
        for index, title in enumerate(table.header.cells):
            example = next(iter(table.values(index)[-1:]), "")
            self.fields[f"cell-{index}"] = forms.CharField(
                label=title,
                initial=row.cell(index),
                required=False,
                help_text=f"Such as {example:.40}" if example and not row.cell(index) else "",
            )

    @property
    def cells(self) -> list[str]:
        return [" ".join(self.cleaned_data[name].split()) for name in self.fields]
