"""The run form, whose parameter fields come from the algorithms' declarations."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.db.models import F, QuerySet

from instances_app.filters import ALGORITHM_CHOICES
from instances_app.forms.base import InputForm, LongSelect, time_limit_field
from instances_app.jobs.submit import submit
from instances_app.models import Family, Instance, Run, Solution
from instances_app.models.instance import OWN_OBJECTIVE, features_named
from solvers.algorithm import Algorithm, Parameter
from solvers.exact import likeliest_proof
from solvers.registry import ALGORITHMS, DEFAULT_ALGORITHM
from solvers.solve import MAX_ITERATIONS, MAX_SEED

# Fields that the form and the run have alike.
COPIED = (
    "algorithm",
    "time_limit",
    "iterations",
    "seed",
    "objective",
    "fleet",
    "warm_start",
    "warm_vehicles",
)


class RunForm(InputForm):
    instance = forms.TypedChoiceField(coerce=int, widget=LongSelect)
    algorithm = forms.ChoiceField(choices=ALGORITHM_CHOICES, initial=DEFAULT_ALGORITHM)
    time_limit = time_limit_field(
        initial=10, help_text="With neither limit, the algorithm stops by its own rule."
    )
    iterations = forms.IntegerField(
        label="Iteration limit",
        min_value=1,
        max_value=MAX_ITERATIONS,
        required=False,
        help_text="The same seed and iteration limit give the same routes.",
    )
    seed = forms.IntegerField(min_value=0, max_value=MAX_SEED, initial=1, required=False)
    objective = forms.ChoiceField(choices=OWN_OBJECTIVE, required=False)
    fleet = forms.IntegerField(
        label="Vehicle limit",
        min_value=1,
        max_value=1_000_000,
        required=False,
        help_text="Requests that do not fit are listed as unserved.",
    )
    warm_start = forms.JSONField(required=False, widget=forms.HiddenInput)
    warm_vehicles = forms.JSONField(required=False, widget=forms.HiddenInput)

    def __init__(self, offered: QuerySet[Instance], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        sets = dict(Family.choices)
        fields = ("pk", "name", "family", "requests", "kind", "objective", "feature_names")
        counted = offered.annotate(length=2 * F("requests") - F("lone_requests"))
        instances = counted.values_list(*fields, "length", named=True)
        self.instances = [
            (i.pk, f"{i.name} · {sets[i.family]} · {i.length} stops") for i in instances
        ]
        self.fields["instance"].choices = self.instances  # type: ignore[attr-defined]
        fitting = {str(i.pk): _offers(i) for i in instances}
        self.fields["instance"].widget.notes = fitting
        # Only the widget's choices narrow, so that any other gets the reason why it does not fit.
        if names := fitting.get(str(self["instance"].value())):
            self.fields["algorithm"].widget.choices = [(n.split()[0], n) for n in names.split(";")]
        for algorithm in ALGORITHMS.values():
            for parameter in algorithm.parameters:
                self.fields[_key(algorithm.name, parameter.name)] = _field(parameter)

    def parameter_groups(self) -> Iterator[tuple[Algorithm, list[forms.BoundField]]]:
        for algorithm in ALGORITHMS.values():
            yield algorithm, [self[_key(algorithm.name, p.name)] for p in algorithm.parameters]

    def submit(self, owner: User | None) -> Run | None:
        """Queue the run, or say on the form why not."""
        data = self.cleaned_data
        algorithm = ALGORITHMS[data["algorithm"]]
        given = {p.name: data[_key(algorithm.name, p.name)] for p in algorithm.parameters}
        settings = {key: data[key] for key in COPIED if _is_set(data[key])}
        run = Run(
            instance=Instance.objects.get(pk=data["instance"]),
            parameters={name: value for name, value in given.items() if _is_set(value)},
            owner=owner,
            **settings,
        )
        with self.showing_input_errors():
            return submit([run])[0]
        return None


def initial_from_run(run: Run) -> dict[str, Any]:
    parameters = {_key(run.algorithm, name): value for name, value in run.parameters.items()}
    return {"instance": run.instance_id, **{key: getattr(run, key) for key in COPIED}, **parameters}


def initial_from_routes(row: Run | Solution) -> dict[str, Any]:
    start = {"warm_start": row.routes or None, "warm_vehicles": row.route_vehicles or None}
    return {"instance": row.instance_id, **start}


def prover_for(instance: Any) -> str | None:
    """The exact method that is likeliest to prove an instance, or a row of its fields."""
    fitting = _fitting(instance.kind, instance.objective, *instance.feature_names)
    name = likeliest_proof(instance.kind, instance.requests)
    return name if name in fitting else None


def _offers(instance: Any) -> str:
    """The labels of the algorithms that take it. Each starts with the algorithm's name."""
    names, prover = (
        _fitting(instance.kind, instance.objective, *instance.feature_names),
        prover_for(instance),
    )
    return ";".join(f"{name} (likeliest to prove it)" if name == prover else name for name in names)


@cache
def _fitting(kind: str, objective: str, *feature_names: str) -> list[str]:
    features = features_named(feature_names)
    return [a.name for a in ALGORITHMS.values() if not a.refusal(kind, features, objective)]


def _is_set(value: object) -> bool:
    return value is not None and value != ""


def _key(algorithm: str, parameter: str) -> str:
    return f"{algorithm}-{parameter}"


def _field(parameter: Parameter) -> forms.Field:
    options: dict[str, Any] = {
        "label": parameter.name,
        "initial": parameter.default,
        "help_text": parameter.help,
        "required": False,
    }
    if parameter.choices:
        return forms.ChoiceField(choices=[(c, c) for c in parameter.choices], **options)
    options |= {"min_value": parameter.minimum, "max_value": parameter.maximum}
    return (forms.IntegerField if parameter.type == "integer" else forms.FloatField)(**options)
