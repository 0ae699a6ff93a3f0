"""Filtering and sorting the stored rows, alike on the pages and in the API."""

from typing import Any

import django_filters as filters
from django import forms
from django.db.models import Case, QuerySet, When

from instances_app.models import Family, Instance, Run, Solution
from instances_app.models.instance import KINDS, is_name
from instances_app.models.refuting import having_status
from instances_app.models.run import STATUSES, RunQuerySet
from instances_app.models.solution import RANK
from solvers.registry import ALGORITHMS

ALGORITHM_CHOICES = [(name, name) for name in ALGORITHMS]


class WholeFilter(filters.Filter):
    field_class = forms.IntegerField

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"min_value": 1, "max_value": 2**63 - 1} | kwargs)


class InstanceKeyField(forms.CharField):
    """An id, or a public instance's name, as an id."""

    def clean(self, value: Any) -> int | None:
        if not is_name(value):
            return forms.IntegerField(min_value=1, max_value=2**63 - 1, required=False).clean(value)
        if instance := Instance.objects.named(value):
            return instance.pk
        raise forms.ValidationError(f"No public instance is named {value!r:.60}.")


class InstanceKeyFilter(filters.CharFilter):
    field_class = InstanceKeyField


class SortFilter(filters.OrderingFilter):
    """Breaks ties by id, so that pages neither repeat nor skip a row."""

    def filter(self, qs: QuerySet[Any], value: list[str] | None) -> QuerySet[Any]:
        keys = [self.get_ordering_value(key) for key in value or [] if key]
        return qs.order_by(*keys, "-id") if keys else qs


class InstanceFilter(filters.FilterSet):
    name = filters.CharFilter(lookup_expr="iexact", help_text="The whole name, in any letter case.")
    q = filters.CharFilter("name", "icontains", label="Search", help_text="Part of a name.")
    set = filters.ChoiceFilter("family", choices=Family.choices, empty_label="All sets")
    size = WholeFilter()
    kind = filters.ChoiceFilter(choices=KINDS, label="Problem", empty_label="Both")
    fingerprint = filters.CharFilter()

    class Meta:
        model = Instance
        fields: list[str] = []


InstanceFilter.base_filters["class"] = filters.CharFilter("category")


class RunFilter(filters.FilterSet):
    q = filters.CharFilter(method="search", label="Instance", help_text="Part of its name.")
    algorithm = filters.ChoiceFilter(choices=ALGORITHM_CHOICES, empty_label="Any")
    state = filters.ChoiceFilter(choices=Run.State.choices, empty_label="Any")
    status = filters.ChoiceFilter(
        method="with_status", choices=STATUSES, label="Result", empty_label="Any"
    )
    instance = InstanceKeyFilter("instance_id", help_text="An id, or a public name.")
    experiment = WholeFilter("experiment_id")
    sort = SortFilter(
        fields={key: key for key in ("id", "vehicles", "distance", "cost")}
        | {"sound_bound": "lower_bound", "seconds": "seconds"}
    )

    class Meta:
        model = Run
        fields: list[str] = []

    def filter_queryset(self, runs: RunQuerySet) -> QuerySet[Run]:
        if {"lower_bound", "-lower_bound"} & set(self.form.cleaned_data.get("sort") or ()):
            runs = runs.judged().alias(sound_bound=Case(When(refuted=False, then="lower_bound")))
        return super().filter_queryset(runs)

    def with_status(self, runs: RunQuerySet, name: str, value: str) -> QuerySet[Run]:
        return runs.judged().filter(having_status(value))

    def search(self, runs: QuerySet[Run], name: str, value: str) -> QuerySet[Run]:
        return runs.filter(instance__in=Instance.objects.filter(name__icontains=value))


class SolutionFilter(filters.FilterSet):
    instance = InstanceKeyFilter(
        method="best_first", help_text="An id, or a public name. Its best solutions come first."
    )
    run = WholeFilter("run_id")
    submission = WholeFilter("submission_id")
    origin = filters.ChoiceFilter(choices=Solution.Origin.choices)
    method = filters.CharFilter()

    class Meta:
        model = Solution
        fields: list[str] = []

    def best_first(self, solutions: QuerySet[Solution], name: str, pk: int) -> QuerySet[Solution]:
        return solutions.filter(instance_id=pk).order_by(*RANK)
