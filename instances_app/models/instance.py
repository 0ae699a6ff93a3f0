from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

from django.conf import settings
from django.db import models
from django.urls import reverse

from instances_app.models.owned import Owned
from instances_app.models.packing import unpack
from solvers.problem import Kind, Problem
from solvers.problem.features import Feature
from solvers.problem.metrics import Metric
from solvers.problem.solution import Objective

NAME_LENGTH = 100
KINDS = [(kind.value, kind.upper()) for kind in Kind]
OBJECTIVES = [
    (Objective.VEHICLES.value, "Fewest vehicles, then distance"),
    (Objective.DISTANCE.value, "Distance only"),
    (Objective.COST.value, "Least cost"),
]
OWN_OBJECTIVE = [("", "The instance's own"), *OBJECTIVES]


class Family(models.TextChoices):
    LI_LIM = "li-lim", "Li & Lim"
    GEHRING_HOMBERGER = "gehring-homberger", "Gehring & Homberger"
    SARTORI_BURIOL = "sartori-buriol", "Sartori & Buriol"
    ROPKE_CORDEAU = "ropke-cordeau", "Ropke & Cordeau"
    DIAL_A_RIDE = "dial-a-ride", "Dial-a-ride"
    SHIPS = "ships", "Ships"
    DUMITRESCU = "dumitrescu", "Dumitrescu"
    RENAUD = "renaud", "Renaud"
    PDP_X = "pdp-x", "PDP-X"
    GRUBHUB = "grubhub", "Grubhub"
    GENERATED = "generated", "Generated samples"
    UPLOADED = "uploaded", "Uploaded"


def features_named(names: Iterable[str]) -> frozenset[Feature]:
    return frozenset(Feature[name.upper()] for name in names)


def is_name(key: object) -> bool:
    """Whether an id or a name is the latter. Every public name starts with a letter."""
    return isinstance(key, str) and key[:1].isalpha()


class InstanceQuerySet(models.QuerySet["Instance"]):
    def available(self) -> "InstanceQuerySet":
        return self.filter(available=True)

    def whole(self) -> "InstanceQuerySet":
        """Without those that are only what a day has left."""
        return self.filter(rest_of=None)

    def listed(self) -> "InstanceQuerySet":
        """Those that may be in tables for everyone. In local mode, nothing is private."""
        return self.whole().filter(private=False) if settings.SHARED_MODE else self.whole()

    def named(self, name: str) -> "Instance | None":
        """The public instance of that name, in any letter case. An upload may have any name."""
        public = self.exclude(family=Family.UPLOADED)
        return public.filter(name__iexact=name).first() if name.isprintable() else None


class Instance(Owned):
    """An immutable problem, known by its fingerprint.

    A row that is not `available` stands for a public file that has published values, and that has
    not been imported yet. A private upload, a new version and one with carried columns each have a
    `variant`, so that an equal problem of someone else's is another row.
    """

    name = models.CharField(max_length=NAME_LENGTH, db_index=True)
    fingerprint = models.CharField(max_length=64)
    variant = models.CharField(
        max_length=64, blank=True, help_text="Set if it is not shared with equal problems."
    )
    private = models.BooleanField(default=False, help_text="For its owner and staff alone.")
    parent = models.ForeignKey(
        "self", models.SET_NULL, null=True, blank=True, related_name="versions"
    )
    rest_of = models.ForeignKey(
        "self",
        models.CASCADE,
        null=True,
        blank=True,
        related_name="+",
        help_text="The orders of which it is what a day has left.",
    )
    notes = models.JSONField(default=list, blank=True, help_text="What the reader assumed.")
    warnings = models.JSONField(default=list, blank=True, help_text="The notes that need a look.")
    doubts = models.JSONField(default=list, blank=True, help_text="Those that were not answered.")
    kind = models.CharField(max_length=8, choices=KINDS)
    family = models.CharField("set", max_length=20, choices=Family)
    size = models.PositiveIntegerField(help_text="The nominal number of stops.")
    category = models.CharField("class", max_length=20, blank=True)
    requests = models.PositiveIntegerField()
    lone_requests = models.PositiveIntegerField(default=0, help_text="Those with one stop.")
    objective = models.CharField(
        max_length=10, choices=OBJECTIVES, default=Objective.VEHICLES.value
    )
    feature_names = models.JSONField(default=list, blank=True, help_text="Beyond a plain problem.")
    position = models.PositiveIntegerField(help_text="The place in its set's usual order.")
    available = models.BooleanField(default=False)
    metric = models.CharField(max_length=16, blank=True)
    format = models.CharField(max_length=40, blank=True)
    imported = models.ForeignKey(
        "Import", models.SET_NULL, null=True, blank=True, related_name="instances"
    )

    objects = InstanceQuerySet.as_manager()

    class Meta:
        ordering = ["position", "id"]
        constraints = [
            models.UniqueConstraint(fields=["fingerprint", "variant"], name="instance_stored_once")
        ]
        indexes = [
            models.Index(
                fields=["owner"], condition=models.Q(private=True), name="instance_private"
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("instance", args=[self.pk])

    @property
    def public(self) -> bool:
        return self.family != Family.UPLOADED

    @property
    def features(self) -> frozenset[Feature]:
        return features_named(self.feature_names)

    @property
    def stops(self) -> int:
        return 2 * self.requests - self.lone_requests

    @property
    def convention(self) -> str:
        return Metric(self.metric).description if self.metric else ""

    @property
    def problem(self) -> Problem:
        return _load_problem(self.fingerprint, self.variant, self.name)


class InstanceData(models.Model):
    """An instance's numbers, in a table of their own so that no list can load them."""

    instance = models.OneToOneField(Instance, models.CASCADE, primary_key=True, related_name="data")
    content = models.BinaryField()

    def __str__(self) -> str:
        return f"data of instance {self.pk}"


@lru_cache(maxsize=4)
def _load_problem(fingerprint: str, variant: str, name: str) -> Problem:
    data = InstanceData.objects.get(instance__fingerprint=fingerprint, instance__variant=variant)
    problem = unpack(data.content)
    return problem if problem.name == name else replace(problem, name=name)
