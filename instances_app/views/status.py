"""The workers, the queue, the download of the public sets and the imports."""

from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from instances_app import access
from instances_app.jobs.fetch import start_fetch
from instances_app.jobs.status import queue_status
from instances_app.models import Download, Import, Run
from instances_app.tables.listings import imports_table, runs_table
from instances_app.views.common import writer_required
from instances_app.views.tables import ROWS_PER_PAGE, Shown, show_rows


def status(request: HttpRequest) -> HttpResponse:
    queue, download = queue_status(), Download.objects.order_by("pk").last()
    running = access.visible(request, Run.objects.filter(state=Run.State.RUNNING))[:ROWS_PER_PAGE]
    context = {
        "queue": queue,
        "download": download,
        "running": Shown(runs_table(running), f"{reverse('api:run-list')}?state=running"),
        "imports": show_rows(
            request,
            Import.objects.defer("skipped"),
            imports_table,
            f"{reverse('api:import-list')}?",
        ),
        "live": not all(worker.ready for worker in queue.workers)
        or queue.queued
        or queue.running
        or not queue.workers
        or (download and download.active),
    }
    return render(request, "status.html", context)


def import_detail(request: HttpRequest, pk: int) -> HttpResponse:
    row = get_object_or_404(Import, pk=pk)
    context = {"import": row, "deletable": access.may_manage(request, row)}
    return render(request, "import.html", context)


@never_cache
def health(request: HttpRequest) -> HttpResponse:
    """200 when the database answers and a worker is alive; otherwise 503."""
    try:
        queue = queue_status()
    except DatabaseError:
        return JsonResponse({"status": "no database"}, status=503)
    counts = {"workers": len(queue.workers), "queued": queue.queued, "running": queue.running}
    if not queue.workers:
        return JsonResponse({"status": "no worker", **counts}, status=503)
    return JsonResponse({"status": "ok", **counts})


@require_POST
@writer_required
def fetch(request: HttpRequest) -> HttpResponse:
    start_fetch(access.owner_of(request))
    return redirect("status")
