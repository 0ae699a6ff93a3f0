"""The map, timelines and timetable that a run's page and a solution's page share."""

from typing import Any

from django.http import HttpRequest
from django.urls import reverse

from instances_app.models import Instance, Run, Solution
from instances_app.pictures.route_map import route_map
from instances_app.pictures.timeline import Axis, fleet_timeline, lanes_of_trips, vehicle_timeline
from instances_app.standings.cells import gap_cell
from instances_app.standings.scores import best_known_of, score_of
from instances_app.tables.schedule import schedule_table, trips_of, vehicles_table
from instances_app.views.tables import Shown
from solvers.problem import Kind
from solvers.problem.solution import Objective


def routes_context(request: HttpRequest, row: Run | Solution) -> dict[str, Any]:
    problem = row.instance.problem
    trips = trips_of(problem, row.routes, row.route_vehicles)
    if not trips:
        return {"map": route_map(problem)}
    chosen = {str(number): number for number in trips}.get(
        request.GET.get("vehicle", ""), min(trips)
    )
    name = problem.vehicle_name(chosen)

    def address(part: str) -> str:
        return reverse(f"api:{row._meta.model_name}-{part}", args=[row.pk])

    context = {
        "map": route_map(problem, trips),
        "vehicle": name,
        "chosen": chosen,
        "schedule": Shown(
            schedule_table(problem, {chosen: trips[chosen]}),
            f"{address('schedule')}?vehicle={chosen}",
        ),
        "whole_plan": address("plan"),
        "whole_schedule": address("schedule"),
        "sheets": reverse(f"{row._meta.model_name}-sheets", args=[row.pk]),
        "download": address("download"),
        "as_json": address("detail"),
        "as_vroom": address("vroom"),
    }
    if problem.features:
        context["vehicles"] = Shown(vehicles_table(problem, trips), f"{address('vehicles')}?")
    if problem.kind is not Kind.TSPPD:
        lanes, axis = lanes_of_trips(problem, trips), Axis(problem.clock)
        context["fleet_timeline"] = fleet_timeline(lanes, chosen, axis)
        context["vehicle_timeline"] = vehicle_timeline(lanes[chosen], axis)
    return context


def standing(instance: Instance, solution: Solution | None) -> dict[str, Any]:
    """The instance's best known, and how `solution` compares with it."""
    best = best_known_of(instance)
    if best is None or solution is None:
        return {"best": best}
    gap = gap_cell(score_of(instance.objective, solution, solution=solution.pk), best)
    if best.is_held_by(solution.pk):
        verdict = "This is the best known"
    elif gap.value == 0 and not best.record:
        verdict = "The best here. The published value is loose, so this need not be a record"
    elif gap.value == 0:
        verdict = "Matches the best known"
    else:
        measure = "cost" if instance.objective == Objective.COST else "distance"
        verdict = gap.text or (f"{gap.value:+.2f}% {measure}" if gap.value else "")
    return {"best": best, "verdict": verdict, "matched": gap.value == 0}
