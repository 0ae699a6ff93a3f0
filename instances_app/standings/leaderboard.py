"""The leaderboard: the best known beside the best run here, and the best lower bound."""

from dataclasses import replace

from django import forms

from instances_app.filters import ALGORITHM_CHOICES
from instances_app.models import Solution
from instances_app.standings import cells
from instances_app.standings.bounds import Proof, proofs
from instances_app.standings.scores import Score, best_known, best_solutions
from instances_app.standings.selection import TimedSelection
from instances_app.tables.table import (
    DISPUTED,
    PROVEN,
    RECORD,
    SHORTEST,
    Cell,
    Column,
    Row,
    Table,
    column_means,
    column_sums,
)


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
        bounds = proofs(instances, verified, **run_filters)
        listed = cells.listed(instances)
        rows = [
            _row(i, best.get(i.pk), verified.get(i.pk), ours.get(i.pk), bounds.get(i.pk))
            for i in listed
        ]
        measures = cells.Measures.of(listed)
        outclaimed = any(not best[pk].verified and verified[pk] != ours.get(pk) for pk in verified)
        columns = _columns(
            measures, show_verified=outclaimed, show_bounds=measures.tours or bool(bounds)
        )
        return Table(f"Leaderboard: {self.caption()}", columns, rows, *_totals(rows))


def _columns(measures: cells.Measures, show_verified: bool, show_bounds: bool) -> list[Column]:
    verified = cells.score_columns("verified_", "Best verified", measures)
    return [
        *cells.INSTANCE_COLUMNS,
        *cells.score_columns("best_", "Best known", measures),
        Column("best_source", "Holder", "Best known"),
        Column("best_date", "Date", "Best known"),
        Column("best_holder", "Holder's name", "Best known", shown=False),
        Column("best_verified", "Verified", "Best known", shown=False),
        *(replace(column, shown=column.shown and show_verified) for column in verified),
        *cells.score_columns("", "Best pdsite run", measures),
        Column("gap", "Gap %", "Best pdsite run", 2),
        Column("seconds", "Seconds", "Best pdsite run", 2),
        Column("algorithm", "Algorithm", "Best pdsite run"),
        Column("run", "Run", "Best pdsite run", 0, shown=False),
        Column("matched", "Matched", "Best pdsite run", shown=False),
        Column("fleet_bound", "V ≥", "Best pdsite bound", 0, show_bounds and not measures.tours),
        Column(
            "lower_bound", "Bound" if measures.tours else "T ≥", "Best pdsite bound", 2, show_bounds
        ),
        Column(
            "bound_vehicles", "for V ≤", "Best pdsite bound", 0, show_bounds and not measures.tours
        ),
        Column("bound_gap", "Gap %", "Best pdsite bound", 2, show_bounds),
        Column("bound_seconds", "Seconds", "Best pdsite bound", 2, show_bounds),
        Column("cuts", "Cuts", "Best pdsite bound", 0, show_bounds and measures.tours),
        Column("proven", "Proven", "Best pdsite bound", shown=False),
        Column("fleet_proven", "Fleet proven", "Best pdsite bound", shown=False),
        Column("distance_proven", "Distance proven", "Best pdsite bound", shown=False),
    ]


def _row(
    instance: cells.Listed,
    best: Score | None,
    verified: Score | None,
    ours: Score | None,
    proof: Proof | None,
) -> Row:
    row = cells.instance_cells(instance) | cells.score_cells("verified_", verified)
    if best:
        row |= cells.score_cells("best_", best)
        row |= {"best_source": cells.holder_cell(best), "best_holder": Cell(best.holder_name)}
        row |= {"best_date": cells.date_cell(best), "best_verified": Cell(best.verified)}
    if best and ours:
        matched = not best.beats(ours)
        row |= cells.score_cells("", ours, RECORD if matched else None)
        row |= {"gap": cells.gap_cell(ours, best), "matched": Cell(matched)}
        row |= {"algorithm": Cell(ours.holder), "run": Cell(ours.run)}
    return row | _proof_cells(row, proof or Proof(None, None, None), best)


def _proof_cells(row: Row, proof: Proof, best: Score | None) -> Row:
    """The bounds, and the best known with the marks that they earn it."""
    flags = {
        "proven": proof.optimal,
        "fleet_proven": proof.fewest,
        "distance_proven": proof.shortest,
    }
    added = {key: Cell(flag) for key, flag in flags.items()}
    if fleet := proof.fleet:
        doubt = DISPUTED if fleet.disputed_by(best) else None
        added["fleet_bound"] = Cell(fleet.vehicles, ("run", fleet.run), doubt)
    if bound := proof.distance:
        added["lower_bound"], added["bound_gap"] = cells.bound_cells(bound, best)
        added["bound_vehicles"] = Cell(bound.vehicles, text=str(bound.vehicles or "any"))
        added |= {"bound_seconds": Cell(bound.seconds), "cuts": Cell(bound.cuts)}
    if best and proof.fewest and proof.verified and best.vehicles == proof.verified.vehicles:
        added["best_vehicles"] = row["best_vehicles"]._replace(mark=PROVEN)
    if best and best.verified and proof.shortest:
        mark = PROVEN if proof.optimal or proof.fewest else SHORTEST
        added["best_distance"] = row["best_distance"]._replace(mark=mark)
    return added


def _totals(rows: list[Row]) -> tuple[Row, str, list[Row]]:
    solved = [row for row in rows if "distance" in row]
    covered = solved or [row for row in rows if "best_distance" in row]
    if not covered:
        return {}, "", []
    totals = cells.total_label(len(covered))
    totals |= cells.score_sums(covered, ["best_", ""])
    totals |= column_sums(covered, ["matched", "proven", "fleet_proven", "distance_proven"])
    totals |= column_means(covered, ["gap", "seconds", "bound_gap", "bound_seconds"])
    note = f"Totals cover the {len(covered)} of {len(rows)} instances"
    if not solved:
        return totals, f"{note} with a best known.", covered
    level = sum(row["gap"].value is not None for row in solved)
    note += (
        f" that a pdsite run has solved: {totals['matched'].value} match the best known. "
        f"Gaps and seconds are means; the runs' gap covers the {level} at equal vehicles."
    )
    if fleets := totals["fleet_proven"].value:
        note += f" Proven here: {fleets} minimal in vehicles, {totals['proven'].value} optimal."
    return totals, note, covered
