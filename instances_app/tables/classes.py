"""A table of instances summed up as papers print it: a row of means for each class."""

from dataclasses import replace

from instances_app.tables.table import Cell, Column, Row, Table, column_means


def by_class(table: Table) -> Table:
    """It has the columns that have a total, over the instances that the totals cover."""
    measures = [c for c in table.columns if c.key in table.totals and c.digits is not None]
    classes: dict[str, list[Row]] = {}
    for row in table.totalled:
        classes.setdefault(row["class"].value, []).append(row)
    rows = [
        {"class": Cell(name), "instances": Cell(len(members))}
        | column_means(members, [column.key for column in measures])
        for name, members in classes.items()
    ]
    totals = {"class": Cell(text="Total"), "instances": Cell(len(table.totalled))}
    for column in measures:
        total = table.totals[column.key]
        totals[column.key] = Cell(total.value, text=column.display(total))
    columns = [Column("class", "Class"), Column("instances", "n", digits=0)]
    columns += [replace(column, digits=2) for column in measures]
    note = f"Each class has the means of its n instances. {table.note}"
    return Table(f"{table.title}, by class", columns, rows, totals if rows else {}, note)
