from django.http import HttpResponse
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from instances_app import access
from instances_app.api.base import Number, Rows, Strict, table_response
from instances_app.api.schema import list_schema, table_schema
from instances_app.catalog.solutions import NOTE_LENGTH
from instances_app.catalog.submissions.storing import submit_upload
from instances_app.catalog.submissions.timings import MAX_SECONDS
from instances_app.models import Submission
from instances_app.models.instance import NAME_LENGTH
from instances_app.standings.submission import results_table
from instances_app.tables.listings import submissions_table


class FileNoteSerializer(serializers.Serializer[dict[str, str]]):
    file = serializers.CharField()
    reason = serializers.CharField()


class SubmissionSerializer(serializers.ModelSerializer[Submission]):
    accepted = serializers.IntegerField()
    rejected = FileNoteSerializer(many=True)
    skipped = FileNoteSerializer(many=True, help_text="Files that are no solutions.")
    owner = serializers.CharField(allow_null=True)

    class Meta:
        model = Submission
        fields = (
            "id",
            "method",
            "filename",
            "accepted",
            "rejected",
            "skipped",
            "owner",
            "created_at",
        )


class NewSubmissionSerializer(Strict):
    file = serializers.FileField(help_text="A zip of solution files.")
    method = serializers.CharField(
        max_length=NAME_LENGTH, help_text="The solver's name in comparisons."
    )
    seconds = Number(
        min_value=0, max_value=MAX_SECONDS, required=False, help_text="For files that state none."
    )
    reference = serializers.CharField(max_length=NOTE_LENGTH, required=False)


@extend_schema_view(list=list_schema(SubmissionSerializer))
class Submissions(Rows):
    """Zips of solutions from outside solvers. Deleting one deletes its solutions."""

    queryset = Submission.objects.counted()
    serializer_class = SubmissionSerializer
    parser_classes = [MultiPartParser]
    throttle_classes = [access.UploadThrottle]
    as_table = staticmethod(submissions_table)

    @extend_schema(
        request=NewSubmissionSerializer,
        responses={200: SubmissionSerializer, 201: SubmissionSerializer},
    )
    def create(self, request: Request) -> Response:
        """Check each file, and store those that pass. 200 means that all were here already."""
        fields = NewSubmissionSerializer.parse(request)
        submission, is_new = submit_upload(fields, access.owner_of(request))
        return self.stored(self.get_queryset().get(pk=submission.pk), is_new)

    @table_schema()
    @action(detail=True)
    def results(self, request: Request, pk: str) -> HttpResponse:
        """Each accepted file with its seed, its seconds and its gap to the best known."""
        return table_response(request, results_table(self.get_object()))
