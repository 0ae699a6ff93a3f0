"""Where addresses are: as the geocoder says, and as a user has set them."""

from django.db import models

from instances_app.models.owned import Owned


class AddressMatch(models.Model):
    """The geocoder's answer, kept so that it is asked once."""

    digest = models.CharField(max_length=64, primary_key=True, help_text="Of server and address.")
    candidates = models.JSONField()
    expires_at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return f"match {self.digest:.12}"


class Position(Owned):
    """One that a user set on the map. It holds for that user's later uploads too."""

    digest = models.CharField(max_length=64, db_index=True, help_text="Of the site's key.")
    latitude = models.FloatField()
    longitude = models.FloatField()

    def __str__(self) -> str:
        return f"position {self.pk}"
