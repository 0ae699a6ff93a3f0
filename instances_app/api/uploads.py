"""An instance's upload in the API, and what it is understood as."""

from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request

from instances_app import access
from instances_app.api.base import InstanceField, Number, Strict
from instances_app.api.policies import JSONParser
from instances_app.catalog.drafts import METRICS, new_draft
from instances_app.models import Draft
from instances_app.models.instance import NAME_LENGTH
from solvers.formats import InstanceFile
from solvers.orders.notation.dates import ORDERS
from solvers.orders.notation.time_forms import FORMS


class Choice(serializers.RegexField):
    def __init__(self) -> None:
        super().__init__(
            "=", error_messages={"invalid": "Write it in two parts, as in TITLE=ROLE."}
        )


class InstanceUploadSerializer(Strict):
    file = serializers.FileField()
    name = serializers.CharField(max_length=NAME_LENGTH, required=False)
    private = serializers.BooleanField(required=False, help_text="For its owner and staff alone.")
    version_of = InstanceField(required=False, help_text="It becomes the new one's `parent`.")
    capacity = Number(min_value=0, required=False)
    vehicles = serializers.IntegerField(min_value=1, required=False)
    metric = serializers.ChoiceField(METRICS, required=False)
    speed = Number(required=False, help_text="km/h with latitude and longitude.")
    roads = serializers.BooleanField(required=False, help_text="Ask the site's road server.")
    traffic = Number(required=False, help_text="Percent, by which travel takes longer.")
    encoding = serializers.CharField(max_length=40, required=False)
    depot_x = Number(required=False, help_text="Or latitude.")
    depot_y = Number(required=False, help_text="Or longitude.")
    matrix = serializers.FileField(required=False, help_text="Travel times for a request table.")
    fleet = serializers.FileField(required=False, help_text="A table of vehicles.")
    column = serializers.ListField(child=Choice(), required=False, help_text="Each TITLE=ROLE.")
    sheet = serializers.ListField(child=Choice(), required=False, help_text="Each TITLE=ROLE.")
    answer = serializers.ListField(child=Choice(), required=False, help_text="Each KEY=ANSWER.")
    leave_out = serializers.ListField(child=Choice(), required=False, help_text="Each TITLE=VALUE.")
    strict = serializers.BooleanField(required=False, help_text="Refuse it if it has any doubt.")
    times = serializers.ChoiceField(list(FORMS), required=False)
    dates = serializers.ChoiceField(list(ORDERS), required=False)
    time_zone = serializers.CharField(max_length=60, required=False)
    hidden_rows = serializers.BooleanField(required=False)


class ColumnSerializer(serializers.Serializer[Any]):
    title = serializers.CharField(source="key")
    role = serializers.CharField()
    unit = serializers.CharField()
    doubt = serializers.CharField()


class DoubtSerializer(serializers.Serializer[Any]):
    key = serializers.CharField(help_text="For `answer`.")
    table = serializers.CharField()
    column = serializers.CharField(allow_null=True)
    line = serializers.IntegerField(allow_null=True)
    message = serializers.CharField()
    proposal = serializers.CharField(help_text="The answer that was taken.")
    answers = serializers.DictField(child=serializers.CharField(), help_text="Each, in words.")


class PreviewSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(source="problem.name")
    kind = serializers.CharField(source="problem.kind")
    objective = serializers.CharField(source="problem.objective")
    requests = serializers.IntegerField(source="problem.requests")
    fingerprint = serializers.CharField(source="problem.fingerprint")
    format = serializers.CharField()
    notes = serializers.ListField(child=serializers.CharField())
    warnings = serializers.ListField(child=serializers.CharField())
    read_back = serializers.ListField(child=serializers.CharField())
    doubts = DoubtSerializer(many=True)
    columns = serializers.SerializerMethodField()

    @extend_schema_field(ColumnSerializer(many=True))
    def get_columns(self, file: InstanceFile) -> Any:
        return ColumnSerializer(file.reading.columns if file.reading else [], many=True).data


UPLOAD = {"multipart/form-data": InstanceUploadSerializer, "application/json": OpenApiTypes.OBJECT}


def draft_of(request: Request) -> Draft:
    owner = access.owner_of(request)
    if request.content_type.startswith(JSONParser.media_type):
        return Draft(content=request.body, owner=owner)
    fields = InstanceUploadSerializer.parse(request)
    for key in ("column", "sheet", "answer"):
        fields[f"{key}s"] = dict(choice.rsplit("=", 1) for choice in fields.get(key, []))
    draft = new_draft(fields, owner)
    if parent := fields.get("version_of"):
        draft.parent, draft.private = parent, draft.private or parent.private
    return draft
