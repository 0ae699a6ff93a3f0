from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from instances_app import access
from instances_app.api.base import InstanceField, Number, Strict
from instances_app.api.policies import JSONParser
from instances_app.api.routes import RoutedRows
from instances_app.api.schema import list_schema
from instances_app.catalog.solutions import NOTE_LENGTH
from instances_app.catalog.uploads import store_solution_upload
from instances_app.filters import SolutionFilter
from instances_app.models import Solution
from instances_app.models.instance import NAME_LENGTH
from instances_app.tables.listings import solutions_table


class ListedSolutionSerializer(serializers.ModelSerializer[Solution]):
    holder = serializers.CharField()
    date = serializers.DateField(allow_null=True)
    owner = serializers.CharField(allow_null=True)

    class Meta:
        model = Solution
        fields: tuple[str, ...] = (
            *("id", "instance", "vehicles", "distance", "duration", "waiting", "cost", "seconds"),
            *("origin", "method", "holder", "authors", "reference", "date", "run", "owner"),
            *("seed", "submission"),
        )


class SolutionSerializer(ListedSolutionSerializer):
    record = serializers.BooleanField(
        source="is_record", help_text="Whether it is the instance's best verified solution."
    )

    route_vehicles = serializers.ListField(child=serializers.IntegerField())

    class Meta(ListedSolutionSerializer.Meta):
        fields = (*ListedSolutionSerializer.Meta.fields, "record", "routes", "route_vehicles")


class NewSolutionSerializer(Strict):
    instance = InstanceField()
    routes = serializers.ListField(
        child=serializers.ListField(child=serializers.IntegerField()), required=False
    )
    route_vehicles = serializers.ListField(
        child=serializers.IntegerField(),
        required=False,
        help_text="For each route, its vehicle's number. By default, the route's own.",
    )
    text = serializers.CharField(required=False, help_text="The content of a solution file.")
    file = serializers.FileField(required=False)
    method = serializers.CharField(
        max_length=NAME_LENGTH, required=False, help_text="The solver's name in comparisons."
    )
    reference = serializers.CharField(max_length=NOTE_LENGTH, required=False)
    seconds = Number(min_value=0, max_value=1e9, required=False)
    seed = serializers.IntegerField(
        min_value=0, max_value=10**18, required=False, help_text="Another seed is another result."
    )


@extend_schema_view(list=list_schema(ListedSolutionSerializer))
class Solutions(RoutedRows):
    """Verified routes that serve all they must, with the checker's numbers."""

    filterset_class = SolutionFilter
    parser_classes = [JSONParser, MultiPartParser]
    throttle_classes = [access.UploadThrottle]
    as_table = staticmethod(solutions_table)

    def get_queryset(self) -> QuerySet[Solution]:
        if self.action == "list":
            return Solution.objects.defer("routes").prefetch_related("owner")
        return Solution.objects.all()

    def get_serializer_class(self) -> type[ListedSolutionSerializer]:
        return ListedSolutionSerializer if self.action == "list" else SolutionSerializer

    def credits(self, row: Solution) -> dict[str, Any]:
        return {"authors": row.authors or row.method, "date": row.date, "reference": row.reference}

    @extend_schema(
        request=NewSolutionSerializer, responses={200: SolutionSerializer, 201: SolutionSerializer}
    )
    def create(self, request: Request) -> Response:
        """Check and store `routes`, `text` or a `file`. A rejection lists its `violations`."""
        fields = NewSolutionSerializer.parse(request)
        owner = access.owner_of(request)
        return self.stored(*store_solution_upload(fields["instance"], fields, owner))
