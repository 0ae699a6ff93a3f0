"""What the API's views and serializers share."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from django.db.models import Model, QuerySet
from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from drf_spectacular.utils import extend_schema_field
from rest_framework import mixins, serializers, viewsets
from rest_framework.exceptions import NotFound, ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from instances_app import access
from instances_app.api.policies import Pagination
from instances_app.models import Instance
from instances_app.models.instance import is_name
from instances_app.pictures.charts import profile_chart
from instances_app.pictures.step_chart import Chart
from instances_app.standings.head_to_head import HeadToHead
from instances_app.tables.classes import by_class
from instances_app.tables.exports import to_csv, to_latex
from instances_app.tables.table import Table

EXPORTS = {"csv": (to_csv, "text/csv"), "tex": (to_latex, "application/x-tex")}
PAGING = ("page", "page_size")
TABLE_OPTIONS = ("download", "sort", "by", *PAGING)
ID_OR_NAME = "An id, or a public instance's name."
MAX_EXPORTED_ROWS = 10_000
M = TypeVar("M", bound=Model)


def refuse_unknown(given: Iterable[str], known: Iterable[str]) -> None:
    known = sorted(known)
    if unknown := set(given).difference(known):
        hint = f"Unknown key. The keys are: {', '.join(known)}." if known else "Unknown key."
        raise ValidationError({key: [hint] for key in sorted(unknown)})


class Strict(serializers.Serializer[Any]):
    """Refuses keys that it does not know: a misspelt one must not pass for a default."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping):
            refuse_unknown(data, self.fields)
        return super().to_internal_value(data)

    @classmethod
    def parse(cls, request: Request) -> dict[str, Any]:
        serializer = cls(data=request.data, context={"request": request})
        serializer.is_valid(raise_exception=True)
        return dict(serializer.validated_data)


class Number(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        if isinstance(data, bool) or not math.isfinite(value := super().to_internal_value(data)):
            self.fail("invalid")
        return value


class IdField(serializers.PrimaryKeyRelatedField[M]):
    """The id of a row that the user may see."""

    def __init__(self, **options: Any) -> None:
        key = serializers.IntegerField(min_value=1, max_value=2**63 - 1)
        super().__init__(pk_field=key, **options)

    def get_queryset(self) -> QuerySet[M]:
        rows: Any = super().get_queryset()
        request = self.context.get("request")
        return access.visible(request, rows) if request else rows.none()


@extend_schema_field(
    {"oneOf": [{"type": "integer"}, {"type": "string"}], "description": ID_OR_NAME}
)
class InstanceField(IdField[Instance]):
    def __init__(self, **options: Any) -> None:
        super().__init__(queryset=Instance.objects.available(), **options)

    def to_internal_value(self, data: Any) -> Instance:
        if not is_name(data):
            return super().to_internal_value(data)
        instance = Instance.objects.named(data)
        if instance is None:
            raise ValidationError(f"No public instance is named {data!r:.60}.")
        if not instance.available:
            raise ValidationError(f"The file of {instance} has not been imported yet.")
        return instance


def attachment(content: str | bytes, name: str, suffix: str, content_type: str) -> HttpResponse:
    charset = "; charset=utf-8" * isinstance(content, str)
    response = HttpResponse(content, content_type=content_type + charset)
    filename = f"{slugify(name)[:80] or 'pdsite'}.{suffix}"
    response["Content-Disposition"] = content_disposition_header(True, filename) or ""
    return response


def download(table: Table, form: str) -> HttpResponse:
    if form not in EXPORTS:
        raise ValidationError({"download": [f"Must be {' or '.join(EXPORTS)}."]})
    write, content_type = EXPORTS[form]
    return attachment(write(table), table.title, form, content_type)


def table_response(request: Request, table: Table, filters: Iterable[str] = ()) -> HttpResponse:
    """A page of the table as JSON, or the whole of it as a download."""
    refuse_unknown(request.query_params, [*filters, *TABLE_OPTIONS])
    if "by" in request.query_params:
        if request.query_params["by"] != "class" or not any("class" in row for row in table.rows):
            raise ValidationError({"by": ["Must be class, and the table one of instances."]})
        table = by_class(table)
    table = table.sorted_by(request.query_params.get("sort", ""))
    if "download" in request.query_params:
        return download(table, request.query_params["download"])
    pagination = Pagination()
    rows = pagination.paginate_queryset(table.rows, request) or []
    response = pagination.get_paginated_response([table.values(row) for row in rows])
    totals = {key: cell.value for key, cell in table.totals.items() if cell.value is not None}
    response.data |= {"title": table.title, "totals": totals, "note": table.note}
    return response


def chart_response(chart: Chart | None, name: str) -> HttpResponse:
    if chart is None:
        raise NotFound("There is nothing to draw yet.")
    return attachment(chart.as_file(), f"{name} {chart.title}", "svg", "image/svg+xml")


def profile_response(request: Request, head_to_head: HeadToHead) -> HttpResponse:
    """A performance profile as its gaps, or with `download=svg` as a chart."""
    gaps = head_to_head.profile()
    if request.query_params.get("download") == "svg":
        return chart_response(profile_chart(gaps), head_to_head.title)
    return Response(gaps)


class Rows(
    mixins.ListModelMixin,
    mixins.RetrieveModelMixin,
    mixins.DestroyModelMixin,
    viewsets.GenericViewSet[Any],
):
    """Stored rows: listed, downloaded as a table, read, and deleted by those who may."""

    lookup_value_regex = r"[0-9]{1,18}"
    filterset_class: Any = None
    as_table: Callable[[Any], Table]

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        queryset = access.visible(self.request, queryset)
        return super().filter_queryset(queryset) if self.action == "list" else queryset

    def list(self, request: Request, *args: Any, **kwargs: Any) -> Any:
        filters = self.filterset_class.base_filters if self.filterset_class else ()
        refuse_unknown(request.query_params, [*filters, "download", *PAGING])
        if "download" in request.query_params:
            rows = self.filter_queryset(self.get_queryset())[:MAX_EXPORTED_ROWS]
            return download(self.as_table(rows), request.query_params["download"])
        return super().list(request, *args, **kwargs)

    def perform_destroy(self, instance: Any) -> None:
        access.delete(self.request, instance)

    def stored(self, row: Any, is_new: bool = True) -> Response:
        return Response(self.get_serializer(row).data, 201 if is_new else 200)
