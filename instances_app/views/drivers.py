"""A driver's own page. It needs no account: the link's secret is exchanged for a cookie."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from instances_app.dispatch import links
from instances_app.dispatch.versions import working_plan
from instances_app.forms.day import MarkForm
from instances_app.models import DriverLink, Mark
from instances_app.plans.calls import UNDER_WAY, Round
from instances_app.plans.sheets import driver_sheet

COOKIE = "drive"
POLL_SECONDS = 10
NO_LONGER_YOURS = (
    "Not marked: the plan has changed, and that stop is no longer yours. "
    "If you have made it, call your dispatcher."
)


@never_cache
@sensitive_post_parameters("key")
def drive(request: HttpRequest, pk: int) -> HttpResponse:
    """A link that is wrong, one that has ended and one that never was all get the same answer."""
    given = request.POST.get("key", request.COOKIES.get(COOKIE, "")).rpartition("=")[2].strip()
    link = DriverLink.objects.select_related("day").filter(pk=pk).first()
    if not (link and link.works and constant_time_compare(given, link.secret)):
        return render(request, "drive_locked.html", {"is_refused": bool(given)})
    if "key" in request.POST:
        response = redirect(link)
        options = {"path": request.path, "httponly": True, "secure": settings.BEHIND_TLS}
        response.set_cookie(COOKIE, link.secret, expires=link.expires_at, samesite="Lax", **options)  # type: ignore[arg-type]
        return response
    version = link.day.newest()
    plan = working_plan(version.run) if version else None
    one = plan.by_key.get(link.vehicle) if plan else None
    if request.method == "POST":
        return redirect(f"{link.get_absolute_url()}{_mark(request, link, one)}")
    if version and link.seen_number != version.number:
        DriverLink.objects.filter(pk=pk).update(seen_number=version.number)
    sheet = driver_sheet(plan, one) if plan and one else None
    context: dict[str, Any] = {"plan": plan, "sheet": sheet, "live": POLL_SECONDS}
    if plan and one:
        context["now"] = plan.now_in_words
        ahead = (c.number for c in one.calls if c.number and c.progress in ("", UNDER_WAY))
        context["next_stop"] = next(ahead, None)
    return render(request, "drive.html", context)


def _mark(request: HttpRequest, link: DriverLink, one: Round | None) -> str:
    """Returns the place on the page to go back to. Of a loading, only some orders may fail."""
    ids, form = request.POST.getlist("call"), MarkForm(request.POST)
    calls = [call for call in one.calls if call.id and call.id in ids] if one else []
    if not form.is_valid():
        messages.error(request, "Not marked: the note may have 200 characters at most.")
    elif one is None or not calls or len(calls) < len(set(ids)):
        messages.error(request, NO_LONGER_YOURS)
    else:
        outcome, note = form.cleaned_data["outcome"], form.cleaned_data["note"]
        has_failed = outcome == Mark.Outcome.FAILED
        chosen = request.POST.getlist("failed") if has_failed else []
        others = [call for call in calls if chosen and call.id not in chosen]
        links.mark(link, one, others, Mark.Outcome.DONE)
        meant = [call for call in calls if call not in others]
        links.mark(link, one, meant, outcome, note if has_failed else "")
        return f"#stop-{calls[0].number}"
    return ""
