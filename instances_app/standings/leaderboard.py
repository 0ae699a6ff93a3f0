"""The leaderboard: the best known beside our best, and our best lower bound."""

from django import forms

from instances_app.filters import ALGORITHM_CHOICES
from instances_app.models import Solution
from instances_app.standings import cells
from instances_app.standings.scores import Bound, Score, best_bounds, best_known, best_solutions
from instances_app.standings.selection import TimedSelection
from instances_app.tables.table import PROVEN, RECORD, Cell, Column, Row, Table
from solvers.problem import Kind
from solvers.solve import bound_gap


class LeaderboardQuery(TimedSelection):
    algorithm = forms.ChoiceField(choices=[("", "Any"), *ALGORITHM_CHOICES], required=False)

    def table(self) -> Table:
        instances = self.instances()
        algorithm = self.cleaned_data["algorithm"]
        solution_filters = self.time_filter() | ({"method": algorithm} if algorithm else {})
        run_filters = self.time_filter() | ({"algorithm": algorithm} if algorithm else {})
        verified = best_solutions(instances)
        best = best_known(instances, verified)
        ours = best_solutions(instances, origin=Solution.Origin.RUN, **solution_filters)
        bounds = best_bounds(instances, **run_filters)
        listed = cells.listed(instances)
        rows = [
            _row(i, best.get(i.pk), verified.get(i.pk), ours.get(i.pk), bounds.get(i.pk))
            for i in listed
        ]
        tours = {instance.kind for instance in listed} == {Kind.TSPPD}
        outclaimed = any(not best[pk].verified and verified[pk] != ours.get(pk) for pk in verified)
        columns = _columns(tours, show_verified=outclaimed, show_bounds=tours or bool(bounds))
        return Table(f"Leaderboard: {self.caption()}", columns, rows, *_totals(rows))


def _columns(tours: bool, show_verified: bool, show_bounds: bool) -> list[Column]:
    return [
        *cells.INSTANCE_COLUMNS,
        *cells.score_columns("best_", "Best known", tours=tours),
        Column("best_source", "Source", "Best known"),
        Column("best_verified", "Verified", "Best known", shown=False),
        Column("verified_vehicles", "V", "Best verified", 0, show_verified and not tours),
        Column("verified_distance", "Cost" if tours else "T", "Best verified", 2, show_verified),
        *cells.score_columns("", "Our best", tours=tours),
        Column("gap", "Gap %", "Our best", 2),
        Column("seconds", "Seconds", "Our best", 2),
        Column("algorithm", "Algorithm", "Our best"),
        Column("run", "Run", "Our best", 0, shown=False),
        Column("matched", "Matched", "Our best", shown=False),
        Column("lower_bound", "Bound", "Our lower bound", 2, show_bounds),
        Column("bound_gap", "Gap %", "Our lower bound", 2, show_bounds),
        Column("bound_seconds", "Seconds", "Our lower bound", 2, show_bounds),
        Column("cuts", "Cuts", "Our lower bound", 0, show_bounds),
        Column("proven", "Proven", "Our lower bound", shown=False),
    ]


def _row(
    instance: cells.Listed,
    best: Score | None,
    verified: Score | None,
    ours: Score | None,
    bound: Bound | None,
) -> Row:
    row = cells.instance_cells(instance) | cells.score_cells("verified_", verified)
    proven = bool(bound and bound.proven)
    row["proven"] = Cell(proven)
    if best:
        row |= cells.score_cells("best_", best, PROVEN if proven and best.verified else None)
        row |= {"best_source": Cell(best.holder), "best_verified": Cell(best.verified)}
    if best and ours:
        matched = not best.beats(ours)
        row |= cells.score_cells("", ours, RECORD if matched else None)
        row |= {"gap": cells.gap_cell(ours, best), "matched": Cell(matched)}
        row |= {"algorithm": Cell(ours.holder), "run": Cell(ours.run)}
    if bound:
        row["lower_bound"] = Cell(bound.value, ("run", bound.run))
        row |= {"bound_seconds": Cell(bound.seconds), "cuts": Cell(bound.cuts)}
        if best:
            row["bound_gap"] = Cell(bound_gap(best.distance, bound.value))
    return row


def _totals(rows: list[Row]) -> tuple[Row, str]:
    solved = [row for row in rows if "distance" in row]
    covered = solved or [row for row in rows if "best_distance" in row]
    if not covered:
        return {}, ""
    totals = cells.total_label(len(covered))
    totals |= cells.column_sums(
        covered, ["best_vehicles", "best_distance", "vehicles", "distance", "matched", "proven"]
    )
    totals |= cells.column_means(covered, ["gap", "seconds", "bound_gap", "bound_seconds"])
    if not solved:
        return (
            totals,
            f"Totals cover the {len(covered)} of {len(rows)} instances with a best known.",
        )
    level = sum(row["gap"].value is not None for row in solved)
    return totals, (
        f"Totals cover the {len(solved)} of {len(rows)} instances that a run here has solved: "
        f"{totals['matched'].value} match the best known. Gaps and seconds are means; "
        f"our gap covers the {level} at equal vehicles."
    )
