"""The tables that span many instances."""

from typing import TypeVar

from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter
from rest_framework.exceptions import NotFound, ValidationError
from rest_framework.request import Request
from rest_framework.views import APIView

from instances_app.api.base import profile_response, refuse_unknown, table_response
from instances_app.api.schema import profile_schema, table_schema
from instances_app.standings.comparison import ComparisonQuery
from instances_app.standings.leaderboard import LeaderboardQuery
from instances_app.standings.selection import TimedSelection
from instances_app.standings.thesis import CAPTIONS, thesis_table

METHOD = OpenApiParameter(
    "method",
    str,
    many=True,
    description="run:ALGORITHM, upload:METHOD, published:METHOD, import:HOLDER, submission:ID "
    "or experiment:ID.SETTING, the settings counting from 1.",
)

Query = TypeVar("Query", bound=TimedSelection)


class Leaderboard(APIView):
    @table_schema(LeaderboardQuery)
    def get(self, request: Request) -> HttpResponse:
        """For each instance: the best known, the best verified, the best run and the best bound."""
        query = _valid(LeaderboardQuery(request.query_params))
        return table_response(request, query.table(), query.fields)


class Comparison(APIView):
    @table_schema(TimedSelection, parameters=[METHOD])
    def get(self, request: Request) -> HttpResponse:
        """Methods side by side, with best, mean and deviation."""
        query = _valid(ComparisonQuery(request.query_params))
        return table_response(request, query.table(), query.fields)


class ComparisonPairs(APIView):
    @table_schema(TimedSelection, parameters=[METHOD])
    def get(self, request: Request) -> HttpResponse:
        """Wins, ties, losses and a paired test for each pair of methods."""
        query = _valid(ComparisonQuery(request.query_params))
        return table_response(request, query.head_to_head.pairs, query.fields)


class ComparisonProfile(APIView):
    @profile_schema(TimedSelection, METHOD)
    def get(self, request: Request) -> HttpResponse:
        """Each method's gaps in percent to the best method; null for more vehicles."""
        query = _valid(ComparisonQuery(request.query_params))
        refuse_unknown(request.query_params, [*query.fields, "download"])
        return profile_response(request, query.head_to_head)


class ThesisTable(APIView):
    @table_schema()
    def get(self, request: Request, number: int) -> HttpResponse:
        """One of the thesis's tables, 1 to 16, with pdsite's results beside the printed ones."""
        if number not in CAPTIONS:
            raise NotFound("The tables are numbered from 1 to 16.")
        return table_response(request, thesis_table(number))


def _valid(query: Query) -> Query:
    if not query.is_valid():
        raise ValidationError({key: list(map(str, texts)) for key, texts in query.errors.items()})
    return query
