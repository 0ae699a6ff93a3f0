"""How an instance's record came down over the years."""

from functools import reduce

from django.db.models import Min

from instances_app.models import Instance, PublishedResult, Solution
from instances_app.models.solution import SCORE
from instances_app.standings import cells
from instances_app.standings.scores import Score, claim_scores, solution_scores
from instances_app.tables.table import RECORD, Cell, Column, Table


def record_history(instance: Instance) -> list[Score]:
    """Each solution and undoubted record that beat all before it; oldest first."""
    claims = instance.published.filter(role=PublishedResult.Role.RECORD, doubt="")
    candidates = _verified_records(instance) + [score for _, score in claim_scores(claims)]
    candidates.sort(key=lambda score: score.when.day)  # stable: on one day, solutions come first
    history: list[Score] = []
    for score in candidates:
        if not history or score.beats(history[-1]):
            history.append(reduce(Score.after, history, score))
    return history


def _verified_records(instance: Instance) -> list[Score]:
    solutions = Solution.objects.filter(instance=instance)
    # Nothing after the first solution with the best score can be a record.
    best = solutions.order_by(*SCORE).values(*SCORE).first()
    if best is None:
        return []
    last_day = solutions.filter(**best).aggregate(day=Min("found_on"))["day"]
    in_order = solutions.filter(found_on__lte=last_day).order_by("found_on", "id")
    ids, standing = [], None
    for pk, *score in in_order.values_list("pk", *SCORE):
        if standing is None or score < standing:
            ids.append(pk)
            standing = score
    return [score for _, score in solution_scores(in_order.filter(pk__in=ids))]


def history_table(instance: Instance, history: list[Score]) -> Table:
    columns = [
        Column("date", "Date"),
        *cells.score_columns("", "", cells.Measures.of([instance])),
        Column("holder", "Holder"),
        Column("source", "Routes by, or source of the claim"),
        Column("verified", "Verified", shown=False),
        Column("holder_name", "Holder's name", shown=False),
    ]
    ids = [score.solution for score in history if score.solution]
    credited = Solution.objects.filter(pk__in=ids).exclude(method="")
    authors = dict(credited.values_list("pk", "authors"))
    rows = [
        cells.score_cells("", score, RECORD if score is history[-1] and score.verified else None)
        | {
            "date": cells.date_cell(score) if score.when.text else Cell("undated"),
            "holder": cells.holder_cell(score),
            "source": Cell(score.source or authors.get(score.solution or 0, "")),
            "verified": Cell(score.verified),
            "holder_name": Cell(score.holder_name),
        }
        for score in history
    ]
    return Table(f"Record history of {instance.name}", columns, rows)
