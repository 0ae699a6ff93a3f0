"""How an instance's record came down over the years."""

import datetime
from dataclasses import dataclass

from django.db.models import Min

from instances_app.catalog import thesis
from instances_app.models import Instance, PublishedResult, Solution
from instances_app.models.solution import SCORE, UNDATED
from instances_app.standings import cells
from instances_app.standings.scores import Score
from instances_app.tables.table import RECORD, Cell, Column, Table


@dataclass(frozen=True)
class Milestone:
    date: datetime.date | None  # a claim has only a year, and counts from its last day
    score: Score
    authors: str = ""

    @property
    def when(self) -> str:
        if self.date is None:
            return "undated"
        return self.date.isoformat() if self.score.verified else str(self.date.year)


def record_history(instance: Instance) -> list[Milestone]:
    """Verified records, claims that beat all before them, and the thesis's result; oldest first."""
    records = _verified_records(instance)
    candidates = records + _claims(instance)
    candidates.sort(key=lambda milestone: milestone.date or UNDATED)
    history: list[Milestone] = []
    for milestone in candidates:
        score = milestone.score
        improves = all(score.beats(past.score) for past in history if not past.score.doubt)
        from_thesis = score.holder == thesis.HEURISTIC and score.seconds is not None
        if score.verified or from_thesis or (improves and not score.doubt):
            history.append(milestone)
    return history


def _verified_records(instance: Instance) -> list[Milestone]:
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
    return [_milestone(solution) for solution in in_order.filter(pk__in=ids).defer("routes")]


def _milestone(s: Solution) -> Milestone:
    score = Score(s.vehicles, s.distance, s.holder, s.seconds, s.pk, s.run_id)
    return Milestone(s.date, score, s.authors if s.method else "")


def _claims(instance: Instance) -> list[Milestone]:
    claims = instance.published.exclude(role=PublishedResult.Role.BOUND)
    return [
        Milestone(
            datetime.date(c.year, 12, 31) if c.year else None,
            Score(c.vehicles or 0, c.distance, c.method, c.seconds, doubt=c.doubt, source=c.source),
        )
        for c in claims
    ]


def history_table(instance: Instance, history: list[Milestone]) -> Table:
    columns = [
        Column("date", "Date"),
        *cells.score_columns("", ""),
        Column("holder", "Holder"),
        Column("source", "Routes by, or source of the claim"),
        Column("verified", "Verified", shown=False),
    ]
    record = next((m for m in reversed(history) if m.score.verified), None)
    rows = [
        cells.score_cells("", m.score, RECORD if m is record and _unbeaten(m, history) else None)
        | {
            "date": Cell(m.when),
            "holder": Cell(m.score.holder),
            "source": Cell(m.score.source or m.authors),
            "verified": Cell(m.score.verified),
        }
        for m in history
    ]
    return Table(f"Record history of {instance.name}", columns, rows)


def _unbeaten(milestone: Milestone, history: list[Milestone]) -> bool:
    return not any(m.score.beats(milestone.score) for m in history if not m.score.doubt)
