"""The map, timelines and timetable that a run's page and a solution's page share."""

from typing import Any

from django.http import HttpRequest
from django.urls import reverse

from instances_app.models import Instance, Run, Solution
from instances_app.pictures.route_map import route_map
from instances_app.pictures.timeline import fleet_timeline, vehicle_timeline
from instances_app.standings.cells import gap_cell
from instances_app.standings.scores import Score, best_known_of
from instances_app.tables.schedule import schedule_table, schedules_of
from instances_app.views.tables import Shown
from solvers.problem import Kind


def routes_context(request: HttpRequest, row: Run | Solution) -> dict[str, Any]:
    problem = row.instance.problem
    schedules = schedules_of(problem, row.routes)
    chosen = {str(number): number for number in schedules}.get(request.GET.get("vehicle", ""), 1)
    api = f"api:{row._meta.model_name}"
    context = {
        "map": route_map(problem, row.routes),
        "vehicle": chosen,
        "schedule": Shown(
            schedule_table(problem, {chosen: schedules[chosen]}),
            f"{reverse(f'{api}-schedule', args=[row.pk])}?",
        ),
        "download": reverse(f"{api}-download", args=[row.pk]),
        "as_json": reverse(f"{api}-detail", args=[row.pk]),
    }
    if problem.kind is Kind.PDPTW:
        context["fleet_timeline"] = fleet_timeline(problem, schedules, chosen)
        context["vehicle_timeline"] = vehicle_timeline(problem, chosen, schedules[chosen])
    return context


def standing(instance: Instance, solution: Solution | None) -> dict[str, Any]:
    """The instance's best known, and how `solution` compares with it."""
    best = best_known_of(instance)
    if best is None or solution is None:
        return {"best": best}
    gap = gap_cell(Score(solution.vehicles, solution.distance, "", solution=solution.pk), best)
    if best.is_held_by(solution.pk):
        verdict = "This is the best known"
    elif gap.value == 0:
        verdict = "Matches the best known"
    else:
        verdict = gap.text or (f"{gap.value:+.2f}% distance" if gap.value else "")
    return {"best": best, "verdict": verdict, "matched": gap.value == 0}
