"""The downloads of anything that has routes."""

import json
from collections.abc import Callable, Iterable
from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.exceptions import NotFound, ValidationError
from rest_framework.request import Request

from instances_app import access
from instances_app.api.base import Rows, attachment, refuse_unknown, table_response
from instances_app.api.schema import TableSerializer, table_schema
from instances_app.plans import exports
from instances_app.plans.breaches import breaches
from instances_app.plans.orders import details_of
from instances_app.plans.plan import Plan
from instances_app.plans.tables import stops_table
from instances_app.plans.workbook import to_xlsx
from instances_app.tables.schedule import Trips, schedule_table, trips_of, vehicles_table
from solvers.formats import to_vroom, write_solution
from solvers.formats.vrplib.reader import LABEL as VRPLIB
from solvers.formats.vrplib.writer import to_vrplib
from solvers.problem import Problem

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
GEOJSON = "application/geo+json"
PLAN_EXPORTS: dict[str, tuple[Callable[[Plan], str | bytes], str]] = {
    "csv": (exports.to_csv, "text/csv"),
    "xlsx": (to_xlsx, XLSX),
    "geojson": (exports.to_geojson, GEOJSON),
}
PLAN_FORMS = list(PLAN_EXPORTS)
VEHICLE = OpenApiParameter("vehicle", int, description="Only this one, by its number.")


class PlanSerializer(TableSerializer):
    version = serializers.IntegerField(allow_null=True, help_text="Within its day.")
    superseded_by = serializers.IntegerField(allow_null=True, help_text="The newest version's run.")
    now = serializers.CharField(allow_null=True, help_text="From which it was planned again.")
    breaches = serializers.ListField(child=serializers.CharField(), help_text="Limits it breaks.")
    notes = serializers.ListField(child=serializers.CharField())

    @staticmethod
    def facts(plan: Plan) -> dict[str, Any]:
        totals = {"vehicles": len(plan.rounds), "distance": plan.distance}
        return {
            "version": plan.version and plan.version.number,
            "superseded_by": plan.successor and plan.successor.pk,
            "now": plan.now_in_words,
            "breaches": breaches(plan),
            "notes": plan.situation.notes,
            "totals": totals | ({"cost": plan.cost} if plan.has_costs else {}),
        }


class RoutedRows(Rows):
    def credits(self, row: Any) -> dict[str, Any]:
        """The authors, date and reference for the header of a solution file."""
        raise NotImplementedError

    def _with_routes(self) -> Any:
        row = self.get_object()
        if not row.routes:
            raise NotFound("There are no routes.")
        return row

    @extend_schema(responses={(200, "text/plain"): str})
    @action(detail=True)
    def download(self, request: Request, pk: str) -> HttpResponse:
        """The routes as a solution file: VRPLIB's for such an instance, and otherwise SINTEF's."""
        row = self._with_routes()
        name = f"{row.instance.name}-{self.basename}-{pk}"
        if row.instance.format == VRPLIB:
            text = to_vrplib(row.instance.problem, row.routes, row.route_vehicles)
            return attachment(text, name, "sol", "text/plain")
        text = write_solution(
            row.routes,
            instance_name=row.instance.name,
            route_vehicles=row.route_vehicles,
            **self.credits(row),
        )
        return attachment(text, name, "txt", "text/plain")

    @table_schema(parameters=[VEHICLE])
    @action(detail=True)
    def schedule(self, request: Request, pk: str) -> HttpResponse:
        """The timetable: a row for each visit."""
        problem, trips = self._trips()
        if vehicle := _chosen_vehicle(request, trips):
            trips = {vehicle: trips[vehicle]}
        return table_response(request, schedule_table(problem, trips), ["vehicle"])

    @extend_schema(
        parameters=[VEHICLE, OpenApiParameter("download", str, enum=PLAN_FORMS)],
        responses={
            (200, "application/json"): PlanSerializer,
            (200, "text/csv"): str,
            (200, XLSX): bytes,
            (200, GEOJSON): OpenApiTypes.OBJECT,
        },
    )
    @action(detail=True)
    def plan(self, request: Request, pk: str) -> HttpResponse:
        """The whole day's stops in the user's names and units, with the unserved orders last."""
        row, form = self.get_object(), request.query_params.get("download")
        if row.distance is None or getattr(row, "active", False):
            raise NotFound("There is no plan yet.")
        if form is not None and form not in PLAN_FORMS:
            raise ValidationError({"download": [f"Must be one of {', '.join(PLAN_FORMS)}."]})
        plan = access.plan_for(request, row)
        name = f"plan {plan.title}"
        if vehicle := _chosen_vehicle(request, [one.vehicle for one in plan.rounds]):
            plan.only(vehicle)
            name += f" {plan.rounds[0].name}"
        if form is None:
            response: Any = table_response(request, stops_table(plan), ["vehicle"])
            response.data |= PlanSerializer.facts(plan)
            return response
        refuse_unknown(request.query_params, ["vehicle", "download"])
        write, content_type = PLAN_EXPORTS[form]
        return attachment(write(plan), name, form, content_type)

    @table_schema()
    @action(detail=True)
    def vehicles(self, request: Request, pk: str) -> HttpResponse:
        """Each vehicle's stops, distance, duration and cost."""
        return table_response(request, vehicles_table(*self._trips()))

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=True)
    def vroom(self, request: Request, pk: str) -> HttpResponse:
        """The routes in the form of VROOM's output."""
        row = self._with_routes()
        details = details_of(row.instance, access.may_see_carried(request, row.instance))
        found = row.routes, row.route_vehicles, details, row.seconds or 0.0
        content = json.dumps(to_vroom(row.instance.problem, *found))
        return attachment(content, f"{row.instance.name}-vroom", "json", "application/json")

    def _trips(self) -> tuple[Problem, Trips]:
        row = self._with_routes()
        problem = row.instance.problem
        return problem, trips_of(problem, row.routes, row.route_vehicles)


def _chosen_vehicle(request: Request, used: Iterable[int]) -> int | None:
    given = request.query_params.get("vehicle")
    if given is not None and given not in map(str, used):
        raise NotFound("That vehicle has no route.")
    return None if given is None else int(given)
