"""What the pages share."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import RequestDataTooBig
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views import defaults

from instances_app import access
from instances_app.catalog.uploads import too_much_text
from instances_app.forms.base import InputForm
from instances_app.jobs.status import worker_state
from instances_app.models import Day, Instance
from instances_app.models.owned import Owned
from solvers.installation import VERSION

View = Callable[..., HttpResponse]


def site_context(request: HttpRequest) -> dict[str, Any]:
    # The template calls `worker_state`, so a page that does not show it makes no query.
    return {"shared_mode": settings.SHARED_MODE, "worker_state": worker_state, "version": VERSION}


def writer_required(view: View) -> View:
    @wraps(view)
    def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if access.may_write(request):
            return view(request, *args, **kwargs)
        back = request.get_full_path() if request.method == "GET" else reverse("home")
        return redirect_to_login(back)

    return guarded


def within_upload_rate(request: HttpRequest, form: InputForm) -> bool:
    allowed = access.UploadThrottle().allow_request(request, None)
    if not allowed:
        limit = settings.UPLOADS_PER_HOUR
        form.add_error(None, f"You may upload {limit} files an hour. Try again later.")
    return allowed


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if not isinstance(exception, RequestDataTooBig):
        return defaults.bad_request(request, exception)
    return render(request, "413.html", {"message": too_much_text()}, status=413)


@writer_required
def delete(request: HttpRequest, pk: int, model: type[Owned], then: str) -> HttpResponse:
    row = access.get_visible(request, model._default_manager.all(), pk)
    is_table = isinstance(row, Instance) and row.format == access.TABLE
    for_dispatcher = is_table or model is Day
    if request.method == "POST":
        name = str(row) if for_dispatcher else f"{model._meta.verbose_name} {row.pk}"
        access.delete(request, row)
        messages.success(request, f"Deleted {name}.")
        return redirect("days" if for_dispatcher else then)
    context = {
        "row": row,
        "kind": "table of orders" if is_table else model._meta.model_name,
        "layout": "dispatcher.html" if for_dispatcher else "base.html",
    }
    return render(
        request, "delete.html", context | {"refusal": access.deletion_refusal(request, row)}
    )
