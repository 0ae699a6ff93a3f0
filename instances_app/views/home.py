from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from instances_app.models import Family, Instance, Run
from instances_app.standings.leaderboard import LeaderboardQuery
from instances_app.tables.listings import runs_table
from instances_app.views.tables import Shown

RECENT_RUNS = 6
SET_NOTES = {
    Family.LI_LIM: "Time windows and capacities, 100 to 1,000 stops.",
    Family.SARTORI_BURIOL: "Time windows in real cities, with road travel times.",
    Family.DUMITRESCU: "One vehicle, 5 to 35 requests: the test of exact methods.",
    Family.RENAUD: "One vehicle, up to 493 stops.",
    Family.GRUBHUB: "One courier's meal deliveries, on a matrix.",
    Family.GENERATED: "Generated here, so that there is something to try.",
    Family.UPLOADED: "Brought by this site's users.",
}


def home(request: HttpRequest) -> HttpResponse:
    counted = Instance.objects.order_by().values_list("family")
    counts = counted.annotate(all=Count("*"), here=Count("pk", filter=Q(available=True)))
    found = {family: (total, here) for family, total, here in counts}
    sets = [(family, SET_NOTES[family], *found[family]) for family in Family if family in found]
    samples = LeaderboardQuery({"set": Family.GENERATED})
    samples.is_valid()
    context = {
        "sets": sets,
        "files_missing": any(here < total for total, here in found.values()),
        "samples": Shown(samples.table(), f"{reverse('api:leaderboard')}?set={Family.GENERATED}"),
        "runs": Shown(runs_table(Run.objects.all()[:RECENT_RUNS]), f"{reverse('api:run-list')}?"),
        "live": Run.objects.active().exists(),
    }
    return render(request, "home.html", context)
