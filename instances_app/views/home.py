from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from instances_app import access
from instances_app.catalog.samples import sample_plan
from instances_app.catalog.sets import SETS, needs_fetching
from instances_app.models import Download, Family, Instance, Run
from instances_app.models.job import ACTIVE
from instances_app.standings.leaderboard import LeaderboardQuery
from instances_app.tables.listings import runs_table
from instances_app.views.tables import Shown

RECENT_RUNS = 6


def home(request: HttpRequest) -> HttpResponse:
    counted = Instance.objects.listed().order_by().values_list("family")
    counts = counted.annotate(all=Count("*"), here=Count("pk", filter=Q(available=True)))
    found = {family: (total, here) for family, total, here in counts}
    sets = [(family, SETS[family].summary, *found[family]) for family in Family if family in found]
    samples = LeaderboardQuery({"set": Family.GENERATED})
    samples.is_valid()
    fetching = Download.objects.filter(ACTIVE).exists()
    context = {
        "sets": sets,
        "sample_plan": sample_plan(),
        "files_missing": needs_fetching(),
        "samples": Shown(samples.table(), f"{reverse('api:leaderboard')}?set={Family.GENERATED}"),
        "runs": Shown(
            runs_table(access.visible(request, Run.objects.all())[:RECENT_RUNS]),
            f"{reverse('api:run-list')}?",
        ),
        "live": Run.objects.active().exists() or fetching,
        "fetching": fetching,
    }
    return render(request, "home.html", context)
