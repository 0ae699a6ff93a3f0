"""Planning and queueing an experiment: instances × settings × seeds."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction

from instances_app.catalog import thesis
from instances_app.jobs.status import queue_status
from instances_app.jobs.submit import check, submit
from instances_app.models import Experiment, Instance, PublishedResult, Run
from solvers.errors import InputError
from solvers.registry import get_algorithm

MAX_RUNS = 10_000
MAX_SETTINGS = 8
MAX_SEEDS = 100
OVERHEAD_SECONDS = 2.0
GUESSED_SECONDS = 10.0  # for a run with no time limit


@dataclass(frozen=True)
class Setting:
    algorithm: str
    parameters: dict[str, Any] = field(default_factory=dict)
    time_limit: float | None = None
    iterations: int | None = None
    label: str = ""

    def described(self) -> str:
        parts = [self.algorithm, *(f"{key}={value}" for key, value in self.parameters.items())]
        parts += [f"{self.time_limit:g} s"] if self.time_limit else []
        parts += [f"{self.iterations:,} iterations"] if self.iterations else []
        return ", ".join(parts)


@dataclass(frozen=True)
class Estimate:
    runs: int
    total_seconds: float
    slots: int
    wall_seconds: float
    guessed: bool  # some runs have no time limit


@dataclass(frozen=True)
class Plan:
    name: str
    instances: Sequence[Instance]
    settings: Sequence[Setting]
    seeds: Sequence[int]
    objective: str = ""  # each instance's own
    preset: str = ""

    def estimate(self) -> Estimate:
        """The time on the live workers, or on one. Refuses a plan that cannot run."""
        runs = self._runs()
        for run in runs:
            if run.seed == self.seeds[0]:
                check(run)
        total = sum((run.time_limit or GUESSED_SECONDS) + OVERHEAD_SECONDS for run in runs)
        slots = max(1, queue_status().slots)
        guessed = any(setting.time_limit is None for setting in self.settings)
        return Estimate(len(runs), total, slots, total / min(slots, len(runs)), guessed)

    @transaction.atomic
    def queue(self, owner: User | None) -> Experiment:
        runs, own = self._runs(), {instance.objective for instance in self.instances}
        experiment = Experiment.objects.create(
            name=self.name,
            settings=[asdict(setting) for setting in self._labelled_settings()],
            seeds=list(self.seeds),
            objective=self.objective or (own.pop() if len(own) == 1 else ""),
            preset=self.preset,
            owner=owner,
        )
        for run in runs:
            run.experiment, run.owner = experiment, owner
        submit(runs)
        return experiment

    def _labelled_settings(self) -> list[Setting]:
        labels = [setting.label or setting.described() for setting in self.settings]
        if len(set(labels)) < len(labels):
            raise InputError("two settings are the same, or have the same label", field="settings")
        return [
            replace(s, label=label, parameters=get_algorithm(s.algorithm).settings(s.parameters))
            for s, label in zip(self.settings, labels, strict=True)
        ]

    def _runs(self) -> list[Run]:
        """Seed by seed, so that an unfinished experiment can already be compared."""
        self._check_size()
        labelled = self._labelled_settings()
        return [
            Run(
                instance=instance,
                algorithm=setting.algorithm,
                parameters=setting.parameters,
                time_limit=setting.time_limit,
                iterations=setting.iterations,
                objective=self.objective,
                seed=seed,
                setting=index,
                background=True,
            )
            for seed in self.seeds
            for instance in self.instances
            for index, setting in enumerate(labelled)
        ]

    def _check_size(self) -> None:
        if not self.instances:
            raise InputError("no imported instance is selected", field="instances")
        if settings.SHARED_MODE and any(instance.private for instance in self.instances):
            raise InputError(
                "everyone sees an experiment, so it takes no private instance", field="instances"
            )
        if not 1 <= len(self.settings) <= MAX_SETTINGS:
            raise InputError(f"give 1 to {MAX_SETTINGS} settings", field="settings")
        if not 1 <= len(self.seeds) <= MAX_SEEDS or len(set(self.seeds)) < len(self.seeds):
            raise InputError(f"give 1 to {MAX_SEEDS} different seeds", field="seeds")
        if (count := len(self.instances) * len(self.settings) * len(self.seeds)) > MAX_RUNS:
            raise InputError(f"that is {count:,} runs, and an experiment has at most {MAX_RUNS:,}")


def thesis_plan() -> Plan:
    """ILS-MRD with the published settings, on those of the thesis's instances that are imported."""
    printed = PublishedResult.objects.filter(method=thesis.HEURISTIC)
    instances = list(Instance.objects.available().filter(pk__in=printed.values("instance")))
    if not instances:
        raise InputError("the thesis's instances are not imported yet; fetch the public sets first")
    published = {"construction": "c1", "max_iter": 100, "kp_max": 10, "delta": 2}
    setting = Setting("ils-mrd", published, label="ils-mrd (pdsite)")
    return Plan("Reproduce the thesis", instances, [setting], [1], preset="thesis")
