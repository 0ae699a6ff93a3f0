"""A user's files, before and after they become an instance."""

import uuid
from typing import Any

from django.conf import settings
from django.db import models
from django.urls import reverse

from instances_app.models.instance import NAME_LENGTH, Instance
from instances_app.models.job import Job
from instances_app.models.owned import Owned
from instances_app.models.run import Run
from solvers.formats import ReadOptions
from solvers.orders.details import Details

FILES = ("matrix", "fleet")


class Source(models.Model):
    """Files, and all that is needed to read them again."""

    filename = models.CharField(max_length=255, blank=True)
    content = models.BinaryField()
    matrix = models.BinaryField(null=True, blank=True)
    fleet = models.BinaryField(null=True, blank=True)
    options = models.JSONField(default=dict, help_text="Those of ReadOptions that are not files.")

    class Meta:
        abstract = True

    @property
    def read_options(self) -> ReadOptions:
        files = {name: bytes(data) for name in FILES if (data := getattr(self, name)) is not None}
        depot = self.options.get("depot")
        more = {"depot": depot and tuple(depot), "geocoding": bool(settings.GEOCODER_URL)}
        return ReadOptions(**self.options | files | more)

    @property
    def source_fields(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in Source._meta.fields}


class Draft(Owned, Source):
    """An upload that is being previewed and corrected. Only its owner sees it."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    name = models.CharField(max_length=NAME_LENGTH, blank=True)
    private = models.BooleanField(default=False)
    titles = models.CharField(max_length=64, blank=True, help_text="As in Preference.")
    parent = models.ForeignKey(Instance, models.SET_NULL, null=True, blank=True, related_name="+")
    previous = models.ForeignKey(Run, models.SET_NULL, null=True, blank=True, related_name="+")
    news = models.JSONField(default=dict, blank=True, help_text="Of the day of `previous`.")

    def __str__(self) -> str:
        return f"draft {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("confirm-upload", args=[self.pk])


class OrderBook(Source):
    """The table or VROOM file behind an instance. It holds addresses, so `access` guards it."""

    instance = models.OneToOneField(Instance, models.CASCADE, primary_key=True, related_name="book")
    stored_details = models.JSONField()
    road_offsets = models.JSONField(null=True, blank=True, help_text="As in RoadTable, by place.")

    def __str__(self) -> str:
        return f"orders of instance {self.pk}"

    @property
    def details(self) -> Details:
        return Details(**self.stored_details)


class Preference(Owned):
    """How a user last chose to read a table with certain titles."""

    titles = models.CharField(max_length=64, db_index=True, help_text="A digest of them all.")
    options = models.JSONField()

    def __str__(self) -> str:
        return f"preference {self.pk}"


class RoadFetch(Job):
    """Looking up a draft's addresses or fetching its road times, and then storing it."""

    draft = models.ForeignKey(Draft, models.SET_NULL, null=True, blank=True, related_name="fetches")
    addresses = models.BooleanField(default=False, help_text="While they are to be looked up.")
    then_save = models.BooleanField(default=True)
    then_plan = models.BooleanField(default=False)
    message = models.TextField(blank=True, help_text="Its progress, and then its outcome.")
    instance = models.ForeignKey(Instance, models.SET_NULL, null=True, blank=True, related_name="+")
    run = models.ForeignKey(Run, models.SET_NULL, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Road fetch {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("road-fetch", args=[self.pk])

    def closing_fields(self, message: str) -> dict[str, object]:
        return {"message": message}
