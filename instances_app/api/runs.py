from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema, extend_schema_field, extend_schema_view
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import FormParser, MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from instances_app import access
from instances_app.api.base import IdField, InstanceField, Number, Strict, chart_response
from instances_app.api.policies import JSONParser
from instances_app.api.replan import ReplanSerializer, replan
from instances_app.api.roads import RoadFetchSerializer
from instances_app.api.routes import RoutedRows
from instances_app.api.schema import chart_schema, list_schema
from instances_app.api.uploads import DoubtSerializer
from instances_app.filters import ALGORITHM_CHOICES, RunFilter
from instances_app.jobs.cancel import cancel
from instances_app.jobs.status import waiting_for
from instances_app.jobs.submit import submit
from instances_app.models import RoadFetch, Run, Solution
from instances_app.models.instance import OBJECTIVES
from instances_app.models.run import STATUSES, in_full
from instances_app.pictures.charts import progress_chart
from instances_app.plans.matching import what_still_fits
from instances_app.standings.scores import best_known_of
from instances_app.tables.listings import runs_table
from solvers.registry import DEFAULT_ALGORITHM
from solvers.solve import MAX_ITERATIONS, MAX_SEED


class SummarySerializer(serializers.Serializer[Any]):
    status = serializers.ChoiceField(STATUSES)
    vehicles = serializers.IntegerField(allow_null=True)
    distance = serializers.FloatField(allow_null=True)
    cost = serializers.FloatField(allow_null=True)
    lower_bound = serializers.FloatField(allow_null=True)
    fleet_bound = serializers.IntegerField(allow_null=True)
    seconds = serializers.FloatField(allow_null=True)


class ResultSerializer(SummarySerializer):
    routes = serializers.ListField(child=serializers.ListField(child=serializers.IntegerField()))
    route_vehicles = serializers.ListField(child=serializers.IntegerField())
    unserved = serializers.ListField(child=serializers.DictField())
    notes = serializers.ListField(child=serializers.CharField())
    doubts = DoubtSerializer(many=True)


class ListedRunSerializer(serializers.ModelSerializer[Run]):
    instance_name = serializers.CharField(source="instance.name")
    vehicles = serializers.IntegerField(source="fleet", allow_null=True, help_text="The limit.")
    owner = serializers.CharField(allow_null=True)
    result = serializers.SerializerMethodField()
    refuted = serializers.BooleanField(
        help_text="A verified solution contradicts its bounds or its proof, which are left out."
    )

    class Meta:
        model = Run
        fields: tuple[str, ...] = (
            *("id", "state", "instance", "instance_name", "algorithm", "parameters", "objective"),
            *("seed", "time_limit", "iterations", "vehicles", "experiment", "owner", "error"),
            *("created_at", "finished_at", "result", "refuted"),
        )

    def to_representation(self, run: Run) -> dict[str, Any]:
        run.withdraw_false_claims()
        return super().to_representation(run)

    @extend_schema_field(SummarySerializer(allow_null=True))
    def get_result(self, run: Run) -> dict[str, Any] | None:
        if run.active or not run.status:
            return None
        return {key: getattr(run, key) for key in SummarySerializer._declared_fields}


class RunSerializer(ListedRunSerializer):
    solution = serializers.PrimaryKeyRelatedField[Solution](read_only=True, allow_null=True)
    waiting_for = serializers.SerializerMethodField(help_text="While it is queued.")

    class Meta(ListedRunSerializer.Meta):
        fields = (
            *ListedRunSerializer.Meta.fields,
            *("solution", "started_at", "attempts", "machine", "version", "trace", "waiting_for"),
        )

    def get_waiting_for(self, run: Run) -> str:
        return waiting_for(run)

    @extend_schema_field(ResultSerializer(allow_null=True))
    def get_result(self, run: Run) -> dict[str, Any] | None:
        if run.active or not run.result:
            return None
        request, orders = self.context["request"], run.instance.rest_of or run.instance
        return in_full(run.result) | {
            "notes": access.notes_for(request, orders),
            "doubts": access.doubts_for(request, orders),
        }


class SearchSerializer(Strict):
    algorithm = serializers.ChoiceField(ALGORITHM_CHOICES, default=DEFAULT_ALGORITHM)
    parameters = serializers.DictField(default=dict, help_text="See algorithms/.")
    time_limit = Number(
        min_value=0.01, max_value=settings.MAX_TIME_LIMIT, allow_null=True, default=None
    )
    iterations = serializers.IntegerField(
        min_value=1, max_value=MAX_ITERATIONS, allow_null=True, default=None
    )


class NewRunSerializer(SearchSerializer):
    instance = InstanceField()
    seed = serializers.IntegerField(min_value=0, max_value=MAX_SEED, default=1)
    objective = serializers.ChoiceField(
        OBJECTIVES, default="", help_text="By default, the instance's own."
    )
    vehicles = serializers.IntegerField(
        source="fleet", min_value=1, max_value=1_000_000, allow_null=True, default=None
    )
    warm_start = IdField[Solution](
        queryset=Solution.objects.all(), allow_null=True, default=None, help_text="A solution's id."
    )

    previous = IdField[Run](
        queryset=Run.objects.all(),
        allow_null=True,
        default=None,
        help_text="A run on an earlier version, to start from what still fits of its routes.",
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        start = attrs["warm_start"]
        if attrs["previous"] and not start:
            routes, vehicles = what_still_fits(attrs["previous"], attrs["instance"])
            return attrs | {"warm_start": routes or None, "warm_vehicles": vehicles or None}
        if start and start.instance_id != attrs["instance"].pk:
            raise serializers.ValidationError({"warm_start": "It solves another instance."})
        return attrs | {
            "warm_start": start and start.routes,
            "warm_vehicles": start and start.route_vehicles,
        }


@extend_schema_view(list=list_schema(ListedRunSerializer))
class Runs(RoutedRows):
    """Searches. `result` is null until a run ends, and has no routes in the list."""

    filterset_class = RunFilter
    as_table = staticmethod(runs_table)

    def get_queryset(self) -> QuerySet[Run]:
        if self.action == "list":
            return Run.objects.for_lists().prefetch_related("instance", "owner").judged()
        return Run.objects.judged()

    def get_serializer_class(self) -> type[ListedRunSerializer]:
        return ListedRunSerializer if self.action == "list" else RunSerializer

    def credits(self, row: Run) -> dict[str, Any]:
        reference = f"pdsite {row.version}, {row.algorithm}, seed {row.seed}"
        return {
            "authors": str(row.owner or ""),
            "date": row.created_at.date(),
            "reference": reference,
        }

    @extend_schema(request=NewRunSerializer, responses={201: RunSerializer})
    def create(self, request: Request) -> Response:
        """Queue a run. With neither limit, the algorithm stops by its own rule."""
        (run,) = submit([Run(**NewRunSerializer.parse(request), owner=access.owner_of(request))])
        return self.stored(run)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def cancel(self, request: Request, pk: str) -> Response:
        """Stop a run and keep its best routes. Does nothing to one that has ended."""
        access.require_manager(request, self.get_object())
        cancel(Run.objects.filter(pk=pk))
        return self.retrieve(request)

    @extend_schema(
        request=ReplanSerializer, responses={201: RunSerializer, 202: RoadFetchSerializer}
    )
    @action(
        ["post"],
        detail=True,
        parser_classes=[JSONParser, MultiPartParser, FormParser],
        throttle_classes=[access.UploadThrottle],
    )
    def replan(self, request: Request, pk: str) -> Response:
        """Plan the rest of the day again. The new run's `plan/` has the whole day.

        202 means that a worker first fetches addresses or road times for the new table.
        """
        outcome = replan(request, self.get_object())
        if isinstance(outcome, RoadFetch):
            return Response(RoadFetchSerializer(outcome).data, 202)
        return self.stored(outcome)

    @chart_schema
    @action(detail=True)
    def chart(self, request: Request, pk: str) -> HttpResponse:
        """Its progress over time as SVG."""
        run = self.get_object()
        run.withdraw_false_claims()
        return chart_response(progress_chart(run, best_known_of(run.instance)), str(run))
