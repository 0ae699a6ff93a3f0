"""Everything that can be compared, by its key: `origin:name`."""

from collections import Counter
from dataclasses import replace
from typing import Any

from django.db.models import QuerySet

from instances_app.models import Experiment, Instance, PublishedResult, Run, Solution, Submission
from instances_app.standings.samples import (
    Entrant,
    entrant_of_runs,
    samples_of_claims,
    samples_of_solutions,
)
from instances_app.standings.scores import as_ranked, best_solutions, claim_scores
from solvers.registry import ALGORITHMS

ORIGINS = {
    "upload": "Submitted",
    "run": "pdsite",
    "published": "Published",
    "import": "Imported",
    "submission": "One submission",
    "experiment": "One experiment",
}
Choices = list[tuple[str, list[tuple[str, str]]]]


def method_choices() -> Choices:
    """Each key and its label, grouped by origin."""
    results = PublishedResult.objects.filter(role=PublishedResult.Role.RESULT)
    published = results.order_by("year", "method").values_list("method", flat=True).distinct()
    outside = Solution.objects.filter(origin__in=["import", "upload"]).exclude(method="")
    outside = outside.filter(instance__in=Instance.objects.listed())
    labels: dict[str, dict[object, str]] = {origin: {} for origin in ORIGINS}
    labels["published"] = {name: name for name in published}
    labels["run"] = {name: name for name in ALGORITHMS}
    for origin, name in outside.order_by("method").values_list("origin", "method").distinct():
        labels[origin][name] = name
    for pk, method, filename in Submission.objects.values_list("pk", "method", "filename"):
        labels["submission"][pk] = f"{method}: {filename} ({pk})"
    for pk, name, settings in Experiment.objects.values_list("pk", "name", "settings"):
        for number, setting in enumerate(settings, 1):
            labels["experiment"][f"{pk}.{number}"] = f"{name} ({pk}): {setting['label']}"
    return [
        (title, [(f"{origin}:{name}", label) for name, label in labels[origin].items()])
        for origin, title in ORIGINS.items()
        if labels[origin]
    ]


def entrants(
    keys: list[str], instances: QuerySet[Instance], within: dict[str, float]
) -> list[Entrant]:
    """Each has its plain name for a title, unless another has that name too."""
    found = [_entrant(key, instances, within) for key in keys]
    titles = Counter(entrant.title for entrant in found)
    return [
        replace(entrant, title=f"{entrant.title} ({_detail(key)})")
        if titles[entrant.title] > 1
        else entrant
        for key, entrant in zip(keys, found, strict=True)
    ]


def _detail(key: str) -> str:
    origin, _, name = key.partition(":")
    return f"{origin} {name}" if origin in ("submission", "experiment") else ORIGINS[origin].lower()


def _entrant(key: str, instances: QuerySet[Instance], within: dict[str, float]) -> Entrant:
    origin, _, name = key.partition(":")
    if origin == "published":
        claims = PublishedResult.objects.filter(
            instance__in=instances, role=PublishedResult.Role.RESULT, method=name, **within
        )
        # Where two tables print one method, the last row wins: not in doubt, and timed.
        scores = dict(claim_scores(claims.order_by("-doubt", "-table")))
        return Entrant(f"{key}:", name, scores, samples_of_claims(scores.items()))
    if origin == "experiment":
        pk, number = map(int, name.split("."))
        experiment = Experiment.objects.get(pk=pk)
        runs = experiment.runs.filter(setting=number - 1, instance__in=instances, **within)
        label = experiment.settings[number - 1]["label"]
        return entrant_of_runs(f"{key}:", label, runs)
    filters: dict[str, Any] = {"origin": origin, "method": name}
    if origin == "submission":
        filters, name = {"submission": name}, Submission.objects.get(pk=name).method
    sampled = Solution.objects.filter(instance__in=instances, **filters, **within)
    if origin == "run":
        # A warm start may be anyone's routes, so it says nothing of the algorithm.
        filters["run__warm_start__isnull"] = True
        sampled = sampled.filter(as_ranked("run__"), run__state=Run.State.DONE, **filters)
    scores = best_solutions(instances, **filters, **within)
    return Entrant(f"{key}:", name, scores, samples_of_solutions(sampled))
