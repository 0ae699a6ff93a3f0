"""The parts of the OpenAPI schema that cannot be read off the serializers."""

import re
from collections.abc import Callable
from typing import Any

from csp.decorators import csp_update
from django import forms
from django.utils.decorators import method_decorator
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from drf_spectacular.views import SpectacularSwaggerSplitView
from rest_framework import serializers

from instances_app.api.base import EXPORTS

DOWNLOAD = OpenApiParameter(
    "download", str, enum=list(EXPORTS), description="The table as CSV or as LaTeX, unpaged."
)
EXPORTED = {(200, content_type): str for _, content_type in EXPORTS.values()}
SVG = (200, "image/svg+xml")
NUMBER_FIELDS: dict[type, type] = {forms.IntegerField: int, forms.FloatField: float}
STANDARD = {
    ("get", ""): "List the {rows}",
    ("get", "{id}/"): "One {one}",
    ("delete", "{id}/"): "Delete one {one}",
}
REFUSALS = {
    "400": "Bad input. Each key names a wrong field, or `detail` says what is wrong.",
    "401": "The API token is missing or wrong.",
    "403": "Not allowed.",
    "404": "Not found.",
    "413": "The body is over the size limit.",
    "415": "The body's media type is not accepted.",
    "429": "Over the limit on uploads or on queued time.",
}


class TableSerializer(serializers.Serializer[Any]):
    count = serializers.IntegerField()
    next = serializers.URLField(allow_null=True)
    previous = serializers.URLField(allow_null=True)
    results = serializers.ListField(child=serializers.DictField())
    title = serializers.CharField()
    totals = serializers.DictField()
    note = serializers.CharField(help_text="Which rows the totals cover.")


def table_schema(query: type[forms.Form] | None = None, **options: Any) -> Callable[[Any], Any]:
    """Describes a view that answers with `table_response`, and takes `query` as its filters."""
    parameters = [
        DOWNLOAD,
        OpenApiParameter("sort", str, description="A key of the rows; descending after `-`."),
        OpenApiParameter("by", str, enum=["class"], description="Means for each class instead."),
        OpenApiParameter("page", int),
        OpenApiParameter("page_size", int),
        *_filters(query),
        *options.pop("parameters", []),
    ]
    responses = {(200, "application/json"): TableSerializer, **EXPORTED}
    return extend_schema(parameters=parameters, responses=responses, filters=False, **options)


chart_schema = extend_schema(responses={SVG: str})


def profile_schema(query: type[forms.Form] | None = None, *more: Any) -> Callable[[Any], Any]:
    """Describes a view that answers with `profile_response`."""
    as_chart = OpenApiParameter("download", str, enum=["svg"], description="As a chart.")
    responses = {(200, "application/json"): OpenApiTypes.OBJECT, SVG: str}
    return extend_schema(parameters=[as_chart, *_filters(query), *more], responses=responses)


def _filters(query: type[forms.Form] | None) -> list[OpenApiParameter]:
    return [_parameter(name, field) for name, field in (query().fields if query else {}).items()]


def list_schema(serializer: type[serializers.BaseSerializer[Any]]) -> Callable[[Any], Any]:
    responses = {(200, "application/json"): serializer, **EXPORTED}
    return extend_schema(parameters=[DOWNLOAD], responses=responses)


def _parameter(name: str, field: forms.Field) -> OpenApiParameter:
    kind = NUMBER_FIELDS.get(type(field), str)
    choices = [value for value, _ in getattr(field, "choices", []) if value]
    many = isinstance(field, forms.MultipleChoiceField)
    description = str(field.help_text)
    return OpenApiParameter(name, kind, enum=choices or None, many=many, description=description)


def add_refusals(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    """Any operation may refuse a request, always with a JSON object."""
    content = {"application/json": {"schema": {"type": "object"}}}
    for operations in result["paths"].values():
        for operation in operations.values():
            for code, description in REFUSALS.items():
                operation["responses"][code] = {"description": description, "content": content}
    return result


def add_summaries(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    """What an operation does to its rows, or else the first sentence of its own description."""
    for path, operations in result["paths"].items():
        rows, rest = path.removeprefix("/api/v1/").split("/", 1)
        for method, operation in operations.items():
            first = re.split(r"\.\s", operation["description"], maxsplit=1)[0]
            summary = first.removesuffix(".").replace("`", "")
            if f"/api/v1/{rows}/{{id}}/" in result["paths"] and (method, rest) in STANDARD:
                one = re.sub("(?<=ch)es$|s$", "", rows).replace("-", " ")
                summary = STANDARD[method, rest].format(rows=rows, one=one)
            operation["summary"] = summary
    return result


@method_decorator(csp_update({"style-src": ["'self'", "'unsafe-inline'"]}), name="dispatch")
class Docs(SpectacularSwaggerSplitView):
    """Swagger UI, which styles its own icons inline."""

    template_name = "api.html"
