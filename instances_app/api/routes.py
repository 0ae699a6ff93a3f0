"""The downloads of anything that has routes."""

import json
from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.exceptions import NotFound
from rest_framework.request import Request

from instances_app.api.base import Rows, attachment, table_response
from instances_app.api.schema import table_schema
from instances_app.tables.schedule import Trips, schedule_table, trips_of, vehicles_table
from solvers.formats import to_vroom, write_solution
from solvers.problem import Problem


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
        """The routes as a SINTEF-style solution file."""
        row = self._with_routes()
        text = write_solution(
            row.routes,
            instance_name=row.instance.name,
            route_vehicles=row.route_vehicles,
            **self.credits(row),
        )
        return attachment(text, f"{row.instance.name}-{self.basename}-{pk}", "txt", "text/plain")

    @table_schema()
    @action(detail=True)
    def schedule(self, request: Request, pk: str) -> HttpResponse:
        """The timetable: a row for each visit."""
        return table_response(request, schedule_table(*self._trips()))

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
        content = json.dumps(to_vroom(row.instance.problem, row.routes, row.route_vehicles))
        return attachment(content, f"{row.instance.name}-vroom", "json", "application/json")

    def _trips(self) -> tuple[Problem, Trips]:
        row = self._with_routes()
        problem = row.instance.problem
        return problem, trips_of(problem, row.routes, row.route_vehicles)
