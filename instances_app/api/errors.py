"""Bad input as an API response."""

from typing import Any

from django.core.exceptions import RequestDataTooBig
from rest_framework import status
from rest_framework.response import Response
from rest_framework.views import exception_handler

from instances_app.api.uploads import ColumnSerializer, DoubtSerializer
from instances_app.catalog.solutions import Rejected
from instances_app.catalog.submissions.storing import NothingAccepted
from instances_app.catalog.uploads import too_much_text
from instances_app.jobs.submit import QuotaExceeded
from solvers.errors import InputError
from solvers.orders.reader import TableError

MOST_ERRORS = 1000


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, RequestDataTooBig):
        return Response({"detail": too_much_text()}, status.HTTP_413_REQUEST_ENTITY_TOO_LARGE)
    if not isinstance(error, InputError):
        return exception_handler(error, context)
    body: dict[str, Any] = {"detail": str(error), "line": error.line, "field": error.field}
    if isinstance(error, TableError):
        body["errors"] = [
            {"detail": str(e), "line": e.line, "field": e.field} for e in error.errors[:MOST_ERRORS]
        ]
        body["columns"] = ColumnSerializer(error.reading.columns, many=True).data
        body["doubts"] = DoubtSerializer(error.reading.doubts, many=True).data
    if isinstance(error, Rejected):
        body["violations"] = [vars(violation) for violation in error.violations]
    if isinstance(error, NothingAccepted):
        body |= {"accepted": 0, "rejected": error.rejected, "skipped": error.skipped}
    over_quota = isinstance(error, QuotaExceeded)
    code = status.HTTP_429_TOO_MANY_REQUESTS if over_quota else status.HTTP_400_BAD_REQUEST
    return Response(body, code)
