import json
from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field, extend_schema_view
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.exceptions import NotFound
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from instances_app import access
from instances_app.api.base import Rows, attachment, chart_response, table_response
from instances_app.api.policies import JSONParser
from instances_app.api.roads import RoadFetchSerializer
from instances_app.api.schema import chart_schema, list_schema, table_schema
from instances_app.api.uploads import UPLOAD, DoubtSerializer, PreviewSerializer, draft_of
from instances_app.catalog import drafts, positions
from instances_app.filters import InstanceFilter
from instances_app.jobs import addresses, roads
from instances_app.models import Family, Instance, RoadFetch
from instances_app.models.instance import is_name
from instances_app.pictures.charts import history_chart
from instances_app.standings.history import history_table, record_history
from instances_app.tables.listings import instances_table
from solvers import formats


class InstanceSerializer(serializers.ModelSerializer[Instance]):
    set = serializers.ChoiceField(Family.choices, source="family")
    stops = serializers.IntegerField()
    features = serializers.ListField(child=serializers.CharField(), source="feature_names")
    public = serializers.BooleanField()
    owner = serializers.CharField(allow_null=True)
    notes = serializers.SerializerMethodField(help_text="What the reader assumed.")
    doubts = serializers.SerializerMethodField(help_text="Those that were not answered.")

    class Meta:
        model = Instance
        fields = (
            *("id", "name", "fingerprint", "kind", "set", "size", "class", "requests", "stops"),
            *("objective", "features", "metric", "format", "public", "owner", "created_at"),
            *("private", "parent", "notes", "doubts"),
        )
        extra_kwargs = {"class": {"source": "category"}}

    def get_notes(self, instance: Instance) -> list[str]:
        return access.notes_for(self.context["request"], instance)

    @extend_schema_field(DoubtSerializer(many=True))
    def get_doubts(self, instance: Instance) -> list[dict[str, Any]]:
        return access.doubts_for(self.context["request"], instance)


@extend_schema_view(list=list_schema(InstanceSerializer))
class Instances(Rows):
    """Problems. Each is immutable. A public one's name may stand in place of its id."""

    queryset = Instance.objects.available().prefetch_related("owner")
    serializer_class = InstanceSerializer
    filterset_class = InstanceFilter
    parser_classes = [JSONParser, MultiPartParser]
    throttle_classes = [access.UploadThrottle]
    as_table = staticmethod(instances_table)
    lookup_value_regex = r"[0-9]{1,18}|[A-Za-z][\w-]*"

    def get_object(self) -> Instance:
        if not is_name(key := self.kwargs["pk"]):
            return super().get_object()
        if instance := self.get_queryset().named(key):  # type: ignore[attr-defined]
            return instance
        raise NotFound(f"No public instance named {key!r:.60} has been imported.")

    @extend_schema(
        request=UPLOAD,
        responses={200: InstanceSerializer, 201: InstanceSerializer, 202: RoadFetchSerializer},
    )
    def create(self, request: Request) -> Response:
        """Upload a file, or post the JSON form. 200 means that it was here already.

        202 means that a worker is fetching its addresses or road times: see road-fetches/.
        """
        if job := addresses.look_up(draft := draft_of(request), then_save=True):
            return Response(RoadFetchSerializer(job).data | {"doubts": []}, 202)
        saved = roads.save(draft, file := drafts.read(draft))
        if isinstance(saved, RoadFetch):
            response = Response(RoadFetchSerializer(saved).data, 202)
        else:
            response = self.stored(saved.instance, saved.is_new)
        # This file's, even if an equal problem was here already.
        response.data["doubts"] = DoubtSerializer(file.doubts, many=True).data
        return response

    @extend_schema(request=UPLOAD, responses=PreviewSerializer)
    @action(["post"], detail=False)
    def preview(self, request: Request) -> Response:
        """What an upload would be understood as. Stores nothing."""
        positions.locate(draft := draft_of(request))
        return Response(PreviewSerializer(drafts.read(draft)).data)

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=True)
    def download(self, request: Request, pk: str) -> HttpResponse:
        """The JSON form, which imports to the same fingerprint."""
        instance = self.get_object()
        content = json.dumps(formats.problem_to_json(instance.problem))
        return attachment(content, instance.name, "json", "application/json")

    @table_schema()
    @action(detail=True, queryset=Instance.objects.all())
    def history(self, request: Request, pk: str) -> HttpResponse:
        """The record history, oldest first."""
        instance = self.get_object()
        return table_response(request, history_table(instance, record_history(instance)))

    @chart_schema
    @action(detail=True, queryset=Instance.objects.all())
    def chart(self, request: Request, pk: str) -> HttpResponse:
        """The record history as SVG."""
        instance = self.get_object()
        return chart_response(history_chart(record_history(instance)), instance.name)
