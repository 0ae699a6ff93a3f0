"""Stored rows as tables. None of these reads a matrix or a route."""

from dataclasses import replace
from typing import Any

from django.db.models import Count, QuerySet

from instances_app.catalog.published import holder_name
from instances_app.models import Experiment, Family, Import, Instance, Run, Solution
from instances_app.models.refuting import sound_status
from instances_app.tables.table import MISSING, Cell, Column, Mark, Row, Table

STATE_MARKS = {state: Mark(f"state {state}", "", "") for state in Run.State.values}
MINUTE = "%Y-%m-%d %H:%M"


def instances_table(instances: QuerySet[Instance]) -> Table:
    columns = [
        Column("id", "Id", digits=0, shown=False),
        Column("name", "Instance"),
        Column("set", "Set"),
        Column("class", "Class"),
        Column("kind", "Problem"),
        Column("requests", "Requests", digits=0),
        Column("format", "Read as"),
    ]
    sets = dict(Family.choices)
    fields = ("pk", "name", "family", "category", "kind", "requests", "format", "available")
    rows = [
        {
            "id": Cell(i.pk),
            "name": Cell(i.name, ("instance", i.pk), None if i.available else MISSING),
            "set": Cell(i.family, text=sets[i.family]),
            "class": Cell(i.category),
            "kind": Cell(i.kind, text=i.kind.upper()),
            "requests": Cell(i.requests),
            "format": Cell(i.format),
        }
        for i in instances.values_list(*fields, named=True)
    ]
    return Table("Instances", columns, rows)


def runs_table(runs: Any) -> Table:
    columns = [
        Column("id", "Run"),
        Column("instance", "Instance"),
        Column("algorithm", "Algorithm"),
        Column("seed", "Seed", digits=0),
        Column("state", "State"),
        Column("status", "Result"),
        Column("vehicles", "V", digits=0),
        Column("distance", "T", digits=2),
        Column("cost", "Cost", digits=2),
        Column("lower_bound", "Bound", digits=2),
        Column("seconds", "Seconds", digits=2),
        Column("created_at", "Submitted (UTC)"),
    ]
    found = list(runs.judged().values(*(column.key for column in columns), "refuted"))
    instances = Instance.objects.filter(pk__in={run["instance"] for run in found})
    names = dict(instances.values_list("pk", "name"))
    rows = [
        {key: Cell(value) for key, value in run.items()}
        | {
            "id": Cell(run["id"], ("run", run["id"]), text=f"Run {run['id']}"),
            "instance": Cell(names.get(run["instance"]), ("instance", run["instance"])),
            "state": Cell(run["state"], mark=STATE_MARKS[run["state"]]),
            "status": Cell(sound_status(run["status"], run["refuted"])),
            "lower_bound": Cell(None if run["refuted"] else run["lower_bound"]),
            "created_at": Cell(run["created_at"].strftime(MINUTE)),
        }
        for run in found
    ]
    return _without_idle_cost(Table("Runs", columns, rows))


def solutions_table(solutions: QuerySet[Solution]) -> Table:
    columns = [
        Column("id", "Solution"),
        Column("instance", "Instance id", digits=0, shown=False),
        Column("vehicles", "V", digits=0),
        Column("distance", "T", digits=2),
        Column("cost", "Cost", digits=2),
        Column("duration", "Duration", digits=2),
        Column("waiting", "Waiting", digits=2),
        Column("seconds", "Seconds", digits=2),
        Column("holder", "By"),
        Column("origin", "Origin"),
        Column("date", "Date"),
        Column("seed", "Seed", digits=0, shown=False),
    ]
    return _without_idle_cost(Table("Solutions", columns, [_solution_row(s) for s in solutions]))


def _without_idle_cost(table: Table) -> Table:
    """The cost is shown only where it is not just the distance."""
    differs = any(row["cost"].value != row["distance"].value for row in table.rows)
    columns = [replace(c, shown=differs) if c.key == "cost" else c for c in table.columns]
    return replace(table, columns=columns)


def _solution_row(solution: Solution) -> Row:
    plain = ("vehicles", "distance", "cost", "duration", "waiting", "seconds", "origin", "seed")
    published = solution.origin == Solution.Origin.IMPORT
    return {key: Cell(getattr(solution, key)) for key in plain} | {
        "holder": Cell(solution.holder, text=holder_name(solution.holder) if published else None),
        "id": Cell(solution.pk, ("solution", solution.pk), text=f"Solution {solution.pk}"),
        "instance": Cell(solution.instance_id),
        "date": Cell(solution.date and solution.date.isoformat()),
    }


def run_counts(experiments: list[Experiment]) -> dict[int, dict[str, int]]:
    """For each experiment, how many of its runs are in each state."""
    counts = {experiment.pk: dict.fromkeys(Run.State.values, 0) for experiment in experiments}
    runs = Run.objects.filter(experiment__in=counts).order_by()
    for experiment, state, count in runs.values_list("experiment", "state").annotate(n=Count("*")):
        counts[experiment][state] = count
    return counts


def experiments_table(experiments: QuerySet[Experiment]) -> Table:
    columns = [
        Column("id", "Id", digits=0, shown=False),
        Column("name", "Experiment"),
        *(Column(state, title, "Runs", 0) for state, title in Run.State.choices),
        Column("created_at", "Submitted (UTC)"),
    ]
    counts = run_counts(list(experiments))
    rows = [
        {state: Cell(count) for state, count in counts[e.pk].items()}
        | {
            "id": Cell(e.pk),
            "name": Cell(e.name, ("experiment", e.pk)),
            "created_at": Cell(e.created_at.strftime(MINUTE)),
        }
        for e in experiments
    ]
    return Table("Experiments", columns, rows)


def submissions_table(submissions: QuerySet[Any]) -> Table:
    """Of `Submission.objects.counted()`."""
    columns = [
        Column("id", "Submission"),
        Column("method", "Method"),
        Column("filename", "File"),
        Column("accepted", "Accepted", digits=0),
        Column("rejected", "Rejected", digits=0),
        Column("owner", "Owner"),
        Column("created_at", "Submitted (UTC)"),
    ]
    rows = [
        {
            "id": Cell(s.pk, ("submission", s.pk), text=f"Submission {s.pk}"),
            "method": Cell(s.method),
            "filename": Cell(s.filename),
            "accepted": Cell(s.accepted),
            "rejected": Cell(len(s.rejected)),
            "owner": Cell(s.owner and s.owner.username),
            "created_at": Cell(s.created_at.strftime(MINUTE)),
        }
        for s in submissions
    ]
    return Table("Submissions", columns, rows)


def imports_table(imports: QuerySet[Import]) -> Table:
    columns = [
        Column("id", "Import"),
        Column("name", "Of"),
        Column("summary", "Outcome"),
        Column("created_at", "Made (UTC)"),
    ]
    rows = [
        {
            "id": Cell(i.pk, ("import", i.pk), text=f"Import {i.pk}"),
            "name": Cell(i.name),
            "summary": Cell(i.summary),
            "created_at": Cell(i.created_at.strftime(MINUTE)),
        }
        for i in imports
    ]
    return Table("Imports", columns, rows)
