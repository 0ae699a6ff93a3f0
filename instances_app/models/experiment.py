from django.db import models
from django.urls import reverse

from instances_app.models.instance import NAME_LENGTH, OWN_OBJECTIVE
from instances_app.models.owned import Owned


class Experiment(Owned):
    """Instances × settings × seeds. Each run's `setting` is an index into `settings`."""

    name = models.CharField(max_length=NAME_LENGTH)
    settings = models.JSONField()
    seeds = models.JSONField()
    objective = models.CharField(max_length=10, choices=OWN_OBJECTIVE, blank=True)
    preset = models.CharField(max_length=20, blank=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("experiment", args=[self.pk])
