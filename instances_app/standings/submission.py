"""What a submission's accepted solutions are worth."""

from django.db.models import QuerySet

from instances_app.models import Instance, Submission
from instances_app.standings import cells
from instances_app.standings.scores import best_known, best_solutions, solution_scores
from instances_app.tables.table import RECORD, Cell, Column, Table


def submitted_instances(submission: Submission) -> QuerySet[Instance]:
    return Instance.objects.listed().filter(pk__in=submission.solutions.values("instance"))


def results_table(submission: Submission) -> Table:
    """A row for each accepted file, with the seed and the seconds that were understood."""
    instances = submitted_instances(submission)
    best = best_known(instances, best_solutions(instances))
    listed = {instance.pk: instance for instance in cells.listed(instances)}
    solutions = submission.solutions.filter(instance__in=instances).order_by(
        "instance__position", "instance", "seed", "pk"
    )
    files = {pk: rest for pk, *rest in solutions.values_list("pk", "filename", "seed")}
    rows = []
    for instance, score in solution_scores(solutions):
        record, (filename, seed) = best[instance], files[score.solution or 0]
        matched = not record.beats(score)
        rows.append(
            cells.instance_cells(listed[instance])
            | cells.score_cells("", score, RECORD if matched else None)
            | cells.score_cells("best_", record)
            | {"file": Cell(filename), "seed": Cell(seed), "gap": cells.gap_cell(score, record)}
            | {"matched": Cell(matched), "record": Cell(record.is_held_by(score.solution))}
        )
    measures = cells.Measures.of(list(listed.values()))
    columns = [
        *cells.INSTANCE_COLUMNS,
        Column("file", "File", "Submitted"),
        Column("seed", "Seed", "Submitted", 0),
        Column("seconds", "Seconds", "Submitted", 2),
        *cells.score_columns("", "Submitted", measures),
        Column("gap", "Gap %", "Submitted", 2),
        Column("matched", "Matched", "Submitted", shown=False),
        Column("record", "Holds the record", "Submitted", shown=False),
        *cells.score_columns("best_", "Best known", measures),
    ]
    return Table(str(submission), columns, rows)


def tally(results: Table) -> dict[str, int]:
    """How many instances it covers, matches and holds; and how many files have no seconds."""
    rows = [results.values(row) for row in results.rows]
    return {
        "instances": len({row["instance_id"] for row in rows}),
        "matched": len({row["instance_id"] for row in rows if row["matched"]}),
        "records": sum(row["record"] for row in rows),
        "untimed": sum(row["seconds"] is None for row in rows),
    }
