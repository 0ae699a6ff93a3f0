"""The experiment form: a selection of instances, some settings, and a number of seeds."""

from typing import Any

from django import forms

from instances_app.filters import ALGORITHM_CHOICES
from instances_app.forms.base import InputForm, time_limit_field
from instances_app.jobs.experiments import MAX_SEEDS, MAX_SETTINGS, Plan, Setting
from instances_app.models.instance import NAME_LENGTH, OWN_OBJECTIVE
from instances_app.standings.selection import Selection
from solvers.registry import ALGORITHMS, DEFAULT_ALGORITHM


class SettingForm(InputForm):
    algorithm = forms.ChoiceField(choices=[("", "Not used"), *ALGORITHM_CHOICES], required=False)
    time_limit = time_limit_field()
    parameters = forms.CharField(
        required=False, widget=forms.TextInput({"placeholder": "name=value name=value"})
    )
    label = forms.CharField(max_length=NAME_LENGTH, required=False)

    def clean_parameters(self) -> dict[str, str]:
        pairs = [
            item.split("=") for item in self.cleaned_data["parameters"].replace(",", " ").split()
        ]
        if any(len(pair) != 2 for pair in pairs):
            raise forms.ValidationError("Write each parameter as name=value, without spaces.")
        if algorithm := ALGORITHMS.get(self.cleaned_data.get("algorithm", "")):
            with self.showing_input_errors("parameters"):
                algorithm.settings(dict(pairs))
        return dict(pairs)


SettingForms = forms.formset_factory(SettingForm, extra=3, max_num=MAX_SETTINGS, validate_max=True)


class ExperimentForm(InputForm, Selection):
    name = forms.CharField(max_length=NAME_LENGTH)
    seeds = forms.IntegerField(
        label="Seeds per setting", min_value=1, max_value=MAX_SEEDS, initial=3
    )
    objective = forms.ChoiceField(choices=OWN_OBJECTIVE, required=False)

    def __init__(self, data: Any = None, **kwargs: Any) -> None:
        super().__init__(data, **kwargs)
        first = {"algorithm": DEFAULT_ALGORITHM, "time_limit": 5} | dict(self.initial)
        self.settings = SettingForms(data, initial=None if data else [first])

    def is_valid(self) -> bool:
        return super().is_valid() & self.settings.is_valid()

    def plan(self) -> Plan:
        data = self.cleaned_data
        return Plan(
            name=data["name"],
            instances=list(self.instances().filter(available=True)),
            settings=[Setting(**row) for row in self.settings.cleaned_data if row.get("algorithm")],
            seeds=range(1, data["seeds"] + 1),
            objective=data["objective"],
        )
