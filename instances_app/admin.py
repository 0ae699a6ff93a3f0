"""The admin. It cannot make or change a number that the checker vouches for."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from instances_app import access
from instances_app.jobs.cancel import cancel
from instances_app.models import Experiment, Instance, Method, PublishedResult, Run, Solution

admin.site.site_header = admin.site.site_title = "pdsite"


class ReadOnlyAdmin(admin.ModelAdmin):
    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        allowed = obj is None or not access.deletion_refusal(request, obj)
        return allowed and super().has_delete_permission(request, obj)


@admin.register(Instance)
class InstanceAdmin(ReadOnlyAdmin):
    list_display = ["name", "family", "kind", "requests", "available", "owner"]
    list_filter = ["family", "kind", "available"]
    list_select_related = ["owner"]
    search_fields = ["name", "fingerprint"]


@admin.register(Run)
class RunAdmin(ReadOnlyAdmin):
    list_display = ["id", "instance", "algorithm", "state", "vehicles", "distance", "owner"]
    list_filter = ["state", "algorithm"]
    list_select_related = ["instance", "owner"]
    exclude = ["token"]
    actions = ["cancel_runs"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Run]:
        return Run.objects.for_lists().judged()

    def get_object(self, *arguments: Any, **options: Any) -> Run | None:
        if run := super().get_object(*arguments, **options):
            run.withdraw_false_claims()
        return run

    @admin.action(description="Cancel the selected runs")
    def cancel_runs(self, request: HttpRequest, runs: QuerySet[Run]) -> None:
        self.message_user(request, f"Cancelled {cancel(runs)} runs.")


@admin.register(Solution)
class SolutionAdmin(ReadOnlyAdmin):
    list_display = ["id", "instance", "vehicles", "distance", "origin", "holder", "owner"]
    list_filter = ["origin"]
    list_select_related = ["instance", "owner"]
    search_fields = ["instance__name"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Solution]:
        return Solution.objects.defer("routes", "vehicle_numbers")


@admin.register(Experiment)
class ExperimentAdmin(ReadOnlyAdmin):
    list_display = ["name", "owner", "created_at"]
    list_select_related = ["owner"]


@admin.register(Method)
class MethodAdmin(admin.ModelAdmin):
    """Staff may hand a method's name to another account."""

    list_display = ["key", "owner"]
    list_select_related = ["owner"]
    readonly_fields = ["key"]
    search_fields = ["key"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(PublishedResult)
class PublishedResultAdmin(admin.ModelAdmin):
    """Staff may enter claims from other papers. The thesis's stay as printed."""

    list_display = ["instance", "method", "role", "vehicles", "distance", "source", "doubt"]
    list_filter = ["role", "table"]
    search_fields = ["instance__name", "method"]
    autocomplete_fields = ["instance"]
    readonly_fields = ["table"]

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return not (obj and obj.table) and super().has_change_permission(request, obj)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return not (obj and obj.table) and super().has_delete_permission(request, obj)
