"""Choosing instances by set, size, class and name."""

from typing import Any

from django import forms
from django.db.models import Q, QuerySet

from instances_app.models import Family, Instance
from instances_app.models.instance import KINDS


class Selection(forms.Form):
    """The filters of every table of instances. Its field names are the query parameters."""

    set = forms.ChoiceField(choices=[("", "All sets"), *Family.choices], required=False)
    size = forms.IntegerField(
        min_value=1, max_value=1_000_000, required=False, help_text="The nominal number of stops."
    )
    kind = forms.ChoiceField(choices=[("", "Both"), *KINDS], required=False)
    q = forms.CharField(
        label="Search",
        max_length=500,
        required=False,
        help_text="Part of a name; separate several with commas.",
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["class"] = forms.CharField(max_length=20, required=False)

    def instances(self) -> QuerySet[Instance]:
        data = self.cleaned_data
        wanted = {"family": "set", "size": "size", "category": "class", "kind": "kind"}
        names = Q()
        for term in filter(None, map(str.strip, data["q"].split(","))):
            names |= Q(name__icontains=term)
        return Instance.objects.listed().filter(
            names, **{f: data[k] for f, k in wanted.items() if data[k]}
        )

    def caption(self) -> str:
        data = self.cleaned_data
        parts = [
            Family(data["set"]).label if data["set"] else "All sets",
            data["kind"].upper(),
            data["size"] and f"{data['size']} stops",
            data["class"] and f"class {data['class']}",
            data["q"] and f"matching {data['q']}",
        ]
        return ", ".join(str(part) for part in parts if part)


class TimedSelection(Selection):
    within = forms.FloatField(
        label="Within seconds",
        min_value=0,
        required=False,
        help_text="Count only solutions that took at most this long.",
    )

    def time_filter(self) -> dict[str, float]:
        # A search returns a moment after its limit: 2% or 0.1 s at most.
        within = self.cleaned_data["within"]
        return {} if within is None else {"seconds__lte": within + max(0.1, 0.02 * within)}
