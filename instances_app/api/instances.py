import json
from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.exceptions import NotFound
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from instances_app import access
from instances_app.api.base import Number, Rows, Strict, attachment, chart_response, table_response
from instances_app.api.policies import JSONParser
from instances_app.api.schema import chart_schema, list_schema, table_schema
from instances_app.catalog.instances import store_instance
from instances_app.catalog.uploads import METRICS, read_instance_upload
from instances_app.filters import InstanceFilter
from instances_app.models import Family, Instance
from instances_app.models.instance import NAME_LENGTH, is_name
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

    class Meta:
        model = Instance
        fields = (
            *("id", "name", "fingerprint", "kind", "set", "size", "class", "requests", "stops"),
            *("objective", "features", "metric", "format", "public", "owner", "created_at"),
        )
        extra_kwargs = {"class": {"source": "category"}}


class InstanceUploadSerializer(Strict):
    file = serializers.FileField()
    name = serializers.CharField(max_length=NAME_LENGTH, required=False)
    capacity = Number(min_value=0, required=False)
    vehicles = serializers.IntegerField(min_value=1, required=False)
    metric = serializers.ChoiceField(METRICS, required=False)
    speed = Number(required=False, help_text="km/h with latitude and longitude.")
    depot_x = Number(required=False, help_text="Or latitude.")
    depot_y = Number(required=False, help_text="Or longitude.")
    matrix = serializers.FileField(required=False, help_text="Travel times for a request table.")


class PreviewSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(source="problem.name")
    kind = serializers.CharField(source="problem.kind")
    objective = serializers.CharField(source="problem.objective")
    requests = serializers.IntegerField(source="problem.requests")
    fingerprint = serializers.CharField(source="problem.fingerprint")
    format = serializers.CharField()
    notes = serializers.ListField(child=serializers.CharField())


UPLOAD = {"multipart/form-data": InstanceUploadSerializer, "application/json": OpenApiTypes.OBJECT}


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

    @extend_schema(request=UPLOAD, responses={200: InstanceSerializer, 201: InstanceSerializer})
    def create(self, request: Request) -> Response:
        """Upload a file, or post the JSON form. 200 means that it was here already."""
        read = _read(request)
        return self.stored(*store_instance(read.problem, read.format, access.owner_of(request)))

    @extend_schema(request=UPLOAD, responses=PreviewSerializer)
    @action(["post"], detail=False)
    def preview(self, request: Request) -> Response:
        """What an upload would be understood as. Stores nothing."""
        return Response(PreviewSerializer(_read(request)).data)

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


def _read(request: Request) -> formats.InstanceFile:
    if request.content_type.startswith(JSONParser.media_type):
        return formats.parse_instance(request.body)
    return read_instance_upload(InstanceUploadSerializer.parse(request))
