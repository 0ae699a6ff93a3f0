from functools import cached_property
from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema, extend_schema_field, extend_schema_view
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from instances_app import access
from instances_app.api.base import InstanceField, Rows, Strict, profile_response, table_response
from instances_app.api.runs import SearchSerializer
from instances_app.api.schema import list_schema, profile_schema, table_schema
from instances_app.jobs.cancel import cancel
from instances_app.jobs.experiments import MAX_RUNS, Plan, Setting, thesis_plan
from instances_app.models import Experiment
from instances_app.models.instance import NAME_LENGTH, OBJECTIVES
from instances_app.standings.report import Report
from instances_app.tables.listings import experiments_table, run_counts
from solvers.solve import MAX_SEED


class ExperimentSerializer(serializers.ModelSerializer[Experiment]):
    owner = serializers.CharField(allow_null=True)
    runs = serializers.SerializerMethodField(help_text="How many are in each state.")

    class Meta:
        model = Experiment
        fields = (
            *("id", "name", "settings", "seeds", "objective", "preset", "runs"),
            *("owner", "created_at"),
        )

    @extend_schema_field(serializers.DictField(child=serializers.IntegerField()))
    def get_runs(self, experiment: Experiment) -> dict[str, int]:
        return self._counts[experiment.pk]

    @cached_property
    def _counts(self) -> dict[int, dict[str, int]]:
        """In one query for a whole page."""
        rows: Any = self.root.instance
        return run_counts(rows if self.parent else [rows])


class SettingSerializer(SearchSerializer):
    label = serializers.CharField(max_length=NAME_LENGTH, default="")  # type: ignore[assignment]


class PlanSerializer(Strict):
    preset = serializers.ChoiceField(
        ["thesis"], required=False, help_text="Stands for all the other keys."
    )
    name = serializers.CharField(max_length=NAME_LENGTH, default="Experiment")
    instances = serializers.ListField(child=InstanceField(), default=list, max_length=MAX_RUNS)
    settings = serializers.ListField(child=SettingSerializer(), default=list)
    seeds = serializers.ListField(
        child=serializers.IntegerField(min_value=0, max_value=MAX_SEED), default=[1]
    )
    objective = serializers.ChoiceField(
        OBJECTIVES, default="", help_text="By default, each instance's own."
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "preset" in attrs and len(self.initial_data) > 1:
            raise serializers.ValidationError({"preset": "A preset takes no other key."})
        return attrs


class EstimateSerializer(serializers.Serializer[Any]):
    runs = serializers.IntegerField()
    total_seconds = serializers.FloatField()
    slots = serializers.IntegerField(help_text="How many runs the workers take at once.")
    wall_seconds = serializers.FloatField()
    guessed = serializers.BooleanField(help_text="Some runs have no time limit.")


@extend_schema_view(list=list_schema(ExperimentSerializer))
class Experiments(Rows):
    """Instances × settings × seeds. Their runs wait for all runs that were submitted singly."""

    queryset = Experiment.objects.prefetch_related("owner")
    serializer_class = ExperimentSerializer
    as_table = staticmethod(experiments_table)

    @extend_schema(request=PlanSerializer, responses={201: ExperimentSerializer})
    def create(self, request: Request) -> Response:
        """Queue every run of an experiment, or none."""
        return self.stored(_plan(request).queue(access.owner_of(request)))

    @extend_schema(request=PlanSerializer, responses=EstimateSerializer)
    @action(["post"], detail=False)
    def estimate(self, request: Request) -> Response:
        """How long an experiment would take. Queues nothing."""
        return Response(EstimateSerializer(_plan(request).estimate()).data)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def cancel(self, request: Request, pk: str) -> Response:
        """Cancel every run that has not ended."""
        experiment = self.get_object()
        access.require_manager(request, experiment)
        cancel(experiment.runs.all())
        return self.retrieve(request)

    @table_schema()
    @action(detail=True)
    def results(self, request: Request, pk: str) -> HttpResponse:
        """Best, mean and spread of each setting on each instance."""
        return table_response(request, Report(self.get_object()).results())

    @table_schema()
    @action(detail=True)
    def pairs(self, request: Request, pk: str) -> HttpResponse:
        """Wins, ties, losses and a paired test for each pair of settings."""
        return table_response(request, Report(self.get_object()).head_to_head.pairs)

    @profile_schema()
    @action(detail=True)
    def profile(self, request: Request, pk: str) -> HttpResponse:
        """Each setting's gaps in percent to the best setting; null for more vehicles."""
        return profile_response(request, Report(self.get_object()).head_to_head)


def _plan(request: Request) -> Plan:
    fields = PlanSerializer.parse(request)
    if "preset" in fields:
        return thesis_plan()
    fields["instances"] = list(dict.fromkeys(fields["instances"]))
    fields["settings"] = [Setting(**setting) for setting in fields["settings"]]
    return Plan(**fields)
