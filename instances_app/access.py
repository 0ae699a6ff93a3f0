"""Who may see, write, cancel or delete what."""

import ipaddress
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from django.conf import settings
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db.models import Model, QuerySet
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from rest_framework.permissions import SAFE_METHODS
from rest_framework.throttling import UserRateThrottle

from instances_app.dispatch.days import delete_day, is_run_by
from instances_app.models import (
    Day,
    Experiment,
    Import,
    Instance,
    PlanVersion,
    Run,
    Solution,
    Submission,
)
from instances_app.models.owned import Owned
from instances_app.plans.plan import Plan, plan_of
from solvers.orders.reader import LABEL as TABLE

PROXY_HEADERS = (
    "Forwarded",
    "Via",
    "X-Forwarded-For",
    "X-Forwarded-Host",
    "X-Forwarded-Proto",
    "X-Real-IP",
)
PRIVATE_BY: dict[type[Model], str] = {Instance: "pk", Run: "instance", Solution: "instance"}
M = TypeVar("M", bound=Model)
View = Callable[[HttpRequest], HttpResponse]


def local_mode_middleware(get_response: View) -> View:
    """Local mode has no sign-in, so only this machine's own user may write."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if not settings.SHARED_MODE and request.method not in SAFE_METHODS and _is_foreign(request):
            message = (
                "In local mode pdsite refuses writes from other sites, other machines and proxies. "
                "To share it, set PDSITE_ALLOWED_HOSTS and sign in."
            )
            if request.path.startswith("/api/"):
                return JsonResponse({"detail": message}, status=403)
            raise PermissionDenied(message)
        return get_response(request)

    return middleware


def _is_foreign(request: HttpRequest) -> bool:
    own_origin = f"{request.scheme}://{request.get_host()}"
    return (
        not _is_loopback(request.META.get("REMOTE_ADDR", ""))
        or any(header in request.headers for header in PROXY_HEADERS)
        or request.headers.get("Origin", own_origin) != own_origin
        or request.headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin")
    )


def _is_loopback(address: str) -> bool:
    with suppress(ValueError):
        return ipaddress.ip_address(address).is_loopback
    return False


def may_write(request: HttpRequest) -> bool:
    return not settings.SHARED_MODE or request.user.is_authenticated


def owner_of(request: HttpRequest) -> User | None:
    return request.user if isinstance(request.user, User) else None


def may_manage(request: HttpRequest, row: Owned) -> bool:
    if not settings.SHARED_MODE:
        return True
    user = owner_of(request)
    return user is not None and (user.is_staff or row.owner_id == user.pk)


def visible(request: HttpRequest, rows: QuerySet[M]) -> QuerySet[M]:
    """Without other people's days and private instances, and the runs and solutions of those."""
    user = owner_of(request)
    if not settings.SHARED_MODE or (user and user.is_staff) or rows.model not in (*PRIVATE_BY, Day):
        return rows
    if rows.model is Day:
        return own(request, rows)
    hidden = Instance.objects.filter(private=True)
    return rows.exclude(
        **{f"{PRIVATE_BY[rows.model]}__in": hidden.exclude(owner=user) if user else hidden}
    )


def own(request: HttpRequest, rows: QuerySet[M]) -> QuerySet[M]:
    user = owner_of(request)
    if not settings.SHARED_MODE:
        return rows
    return rows.filter(owner=user) if user else rows.none()


def get_visible(request: HttpRequest, rows: QuerySet[M], pk: object) -> M:
    """To anyone else, a private row is not there."""
    return get_object_or_404(visible(request, rows), pk=pk)


def may_see_carried(request: HttpRequest, instance: Instance) -> bool:
    """The columns that a table carries along, and the file itself. A sample's are made up."""
    return instance.public or may_manage(request, instance)


def plan_for(request: HttpRequest, row: Run | Solution) -> Plan:
    return plan_of(row, may_see_carried(request, row.instance.rest_of or row.instance))


def may_run(request: HttpRequest, version: PlanVersion | None) -> bool:
    """Whether the user may change its day, and see its drivers' links."""
    return version is not None and is_run_by(version.day, owner_of(request))


def notes_for(request: HttpRequest, instance: Instance) -> list[str]:
    return instance.notes if _may_see_reading(request, instance) else []


def doubts_for(request: HttpRequest, instance: Instance) -> list[dict[str, Any]]:
    return instance.doubts if instance.doubts and _may_see_reading(request, instance) else []


def _may_see_reading(request: HttpRequest, instance: Instance) -> bool:
    """Notes name the carried columns, and a table's warnings and doubts quote its cells."""
    is_telling = instance.variant or (instance.format == TABLE and instance.warnings)
    return not is_telling or may_see_carried(request, instance)


def require_manager(request: HttpRequest, row: Owned) -> None:
    if not may_manage(request, row):
        raise PermissionDenied("Only its owner or staff may do that.")


def deletion_refusal(request: HttpRequest, row: Owned) -> str | None:
    """Why `row` may not be deleted, if so. Not even staff may remove another person's record."""
    if not may_manage(request, row):
        return "Only its owner or staff may delete it."
    if isinstance(row, Instance) and row.public:
        return "A public instance cannot be deleted."
    if isinstance(row, Solution) and row.origin == Solution.Origin.IMPORT and row.instance.public:
        return "An imported solution of a public instance goes only with its whole import."
    if not settings.SHARED_MODE or isinstance(row, Import | Day):
        return None
    user = owner_of(request)
    assert user is not None
    if isinstance(row, Instance) and not user.is_staff and _used_by_others(row, user):
        return "Other people have runs or solutions on this instance."
    path = {
        Instance: "instance",
        Solution: "pk",
        Run: "run",
        Experiment: "run__experiment",
        Submission: "submission",
    }
    others = Solution.objects.filter(**{path[type(row)]: row.pk}).exclude(owner=user)
    if others.records().exists():
        return "That would delete another person's record."
    return None


def _used_by_others(instance: Instance, user: User) -> bool:
    return any(rows.exclude(owner=user).exists() for rows in (instance.runs, instance.solutions))


def delete(request: HttpRequest, row: Owned) -> None:
    if refusal := deletion_refusal(request, row):
        raise PermissionDenied(refusal)
    if isinstance(row, Day):
        delete_day(row)
    else:
        row.delete()
    Day.objects.filter(versions=None).delete()


class UploadThrottle(UserRateThrottle):
    """Counts each user's uploads, previews and rejected files too: all take time to read."""

    scope = "uploads"

    def get_rate(self) -> str:
        return f"{settings.UPLOADS_PER_HOUR}/hour"

    def allow_request(self, request: Any, view: Any) -> bool:
        exempt = not settings.SHARED_MODE or request.method != "POST" or request.user.is_staff
        return exempt or super().allow_request(request, view)
