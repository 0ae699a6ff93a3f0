from django.http import HttpRequest, JsonResponse
from django.urls import path, re_path
from django.views.decorators.csrf import csrf_exempt
from django.views.generic import RedirectView
from drf_spectacular.views import SpectacularAPIView
from rest_framework.routers import SimpleRouter

from instances_app.api import (
    algorithms,
    experiments,
    imports,
    instances,
    roads,
    runs,
    schema,
    solutions,
    standings,
    submissions,
)

app_name = "api"

router = SimpleRouter()
router.register("instances", instances.Instances, "instance")
router.register("road-fetches", roads.RoadFetches, "road-fetch")
router.register("runs", runs.Runs, "run")
router.register("solutions", solutions.Solutions, "solution")
router.register("submissions", submissions.Submissions, "submission")
router.register("imports", imports.Imports, "import")
router.register("experiments", experiments.Experiments, "experiment")


@csrf_exempt
def not_found(request: HttpRequest) -> JsonResponse:
    return JsonResponse({"detail": "Not found. The routes are listed at docs/."}, status=404)


urlpatterns = [
    *router.urls,
    path("algorithms/", algorithms.Algorithms.as_view(), name="algorithms"),
    path("leaderboard/", standings.Leaderboard.as_view(), name="leaderboard"),
    path("comparison/", standings.Comparison.as_view(), name="comparison"),
    path("comparison/pairs/", standings.ComparisonPairs.as_view(), name="comparison-pairs"),
    path("comparison/profile/", standings.ComparisonProfile.as_view(), name="comparison-profile"),
    path("thesis-tables/<int:number>/", standings.ThesisTable.as_view(), name="thesis-table"),
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    path("docs/", schema.Docs.as_view(url_name="api:schema"), name="docs"),
    path("", RedirectView.as_view(pattern_name="api:docs")),
    re_path(r"^[\s\S]*/$", not_found),
]
